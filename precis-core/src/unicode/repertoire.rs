//! The flags and the combining class of each character, in the two versions of Unicode that profiles use.

use super::lookup::Packed;
use super::tables::{current, legacy};

/// The bits of a packed value that hold Canonical_Combining_Class.
pub const COMBINING_CLASS: u32 = 0xFF;

/// The data of one Unicode version.
pub struct Repertoire {
    pub packed: &'static Packed,
    /// The decompositions in which this version differs from `unicode-normalization`.
    pub own_decompositions: &'static [(char, char)],
}

/// The version that PRECIS and IDNA2008 use.
pub static CURRENT: Repertoire = Repertoire { packed: &current::PACKED, own_decompositions: &[] };
/// Unicode 3.2, which stringprep uses.
pub static LEGACY: Repertoire = Repertoire { packed: &legacy::PACKED, own_decompositions: legacy::UNCORRECTED };

impl Repertoire {
    /// The combining class of a character, and its `tables::flags`.
    #[inline(always)]
    pub const fn packed(&self, character: char) -> u32 {
        self.packed.get(character as u32)
    }

    /// Whether a character has any of `flags`.
    #[inline(always)]
    pub const fn has(&self, character: char, flags: u32) -> bool {
        self.packed(character) & flags != 0
    }

    #[inline(always)]
    pub const fn combining_class(&self, character: char) -> u8 {
        self.packed(character) as u8
    }

    /// Every flag that some character has.
    pub fn flags_in(&self, text: &str) -> u32 {
        text.chars().fold(0, |seen, character| seen | self.packed(character))
    }
}
