//! Sets of scripts.

use super::details::details_of;
use super::lookup::ScriptSet;
use super::tables::details::{COMMON, INHERITED, SCRIPT_EXTENSIONS, SCRIPTS};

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
        Self::of_extensions(details_of(character.into()).script_extensions.into())
    }

    /// As `used_with`, for a row of `SCRIPT_EXTENSIONS`.
    pub const fn of_extensions(row: usize) -> Self {
        let set = SCRIPT_EXTENSIONS[row];
        if set.meets(const { Self::of(&[COMMON, INHERITED]) }) { Self::ALL } else { set }
    }

    pub const fn union(self, Self([a, b, c]): Self) -> Self {
        Self([self.0[0] | a, self.0[1] | b, self.0[2] | c])
    }

    pub const fn intersection(self, Self([a, b, c]): Self) -> Self {
        Self([self.0[0] & a, self.0[1] & b, self.0[2] & c])
    }

    pub const fn without(self, Self([a, b, c]): Self) -> Self {
        self.intersection(Self([!a, !b, !c]))
    }

    pub const fn is_empty(self) -> bool {
        self.0[0] | self.0[1] | self.0[2] == 0
    }

    pub const fn meets(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// The names of the members, sorted.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        SCRIPTS.iter().zip(0..).filter(move |&(_, row)| self.meets(Self::of(&[row]))).map(|(names, _)| names.0)
    }
}
