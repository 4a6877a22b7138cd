//! Sets of scripts.

use super::details_of;
pub use crate::unicode::lookup::ScriptSet;
use crate::unicode::tables::details::{COMMON, INHERITED, SCRIPT_EXTENSIONS, SCRIPTS};

impl ScriptSet {
    pub const EMPTY: Self = Self([0; 3]);
    pub const ALL: Self = Self([u64::MAX; 3]);

    pub const fn of(scripts: &[u8]) -> Self {
        let mut words = Self::EMPTY.0;
        let mut at = 0;
        while at < scripts.len() {
            words[scripts[at] as usize / 64] |= 1 << (scripts[at] % 64);
            at += 1;
        }
        Self(words)
    }

    /// The script with this name or four-letter code, in any letter case.
    pub fn named(wanted: &str) -> Option<Self> {
        let row =
            SCRIPTS.iter().position(|(name, code)| [name, code].iter().any(|n| n.eq_ignore_ascii_case(wanted)))?;
        Some(Self::of(&[row as u8]))
    }

    /// Script_Extensions, with Common and Inherited standing for every script (UTS #39 section 5.1).
    pub fn used_with(character: char) -> Self {
        let set = SCRIPT_EXTENSIONS[usize::from(details_of(character.into()).script_extensions)];
        if set.meets(const { Self::of(&[COMMON, INHERITED]) }) { Self::ALL } else { set }
    }

    pub fn union(self, other: Self) -> Self {
        Self(core::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(core::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn without(self, other: Self) -> Self {
        Self(core::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    pub fn meets(self, other: Self) -> bool {
        self.intersection(other) != Self::EMPTY
    }

    /// The names of the members, sorted.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        SCRIPTS.iter().zip(0..).filter(move |&(_, row)| self.meets(Self::of(&[row]))).map(|(names, _)| names.0)
    }
}
