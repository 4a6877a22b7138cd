//! Unicode properties and algorithms, on the generated tables. The standard library's tables are never used: they
//! move with the compiler.

pub mod casing;
pub mod lookup;
pub mod normalize;
pub mod property;
pub mod scripts;
pub mod tables;
pub mod version;

use crate::unicode::lookup::{Details, Mapping, Packed};
use crate::unicode::tables::{current, details, legacy};

/// The bits of a packed value that hold Canonical_Combining_Class.
pub const COMBINING_CLASS: u32 = 0xFF;

/// The data of one Unicode version.
pub struct Repertoire {
    pub packed: &'static Packed,
    /// The decompositions in which this version differs from `unicode-normalization`.
    pub own_decompositions: Option<&'static Mapping>,
}

/// The version that PRECIS and IDNA2008 use.
pub static CURRENT: Repertoire = Repertoire { packed: &current::PACKED, own_decompositions: None };
/// Unicode 3.2, which stringprep uses.
pub static LEGACY: Repertoire = Repertoire { packed: &legacy::PACKED, own_decompositions: Some(&legacy::UNCORRECTED) };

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
    pub fn flags_in(&self, text: impl Iterator<Item = char>) -> u32 {
        text.fold(0, |seen, character| seen | self.packed(character))
    }
}

/// The rarely needed properties of a code point up to U+10FFFF, in the current version.
#[inline]
pub const fn details_of(code_point: u32) -> &'static Details {
    &details::RECORDS[details::INDEX.get(code_point) as usize]
}

/// The two-letter General_Category.
pub fn general_category(character: char) -> &'static str {
    details::GENERAL_CATEGORIES[usize::from(details_of(character.into()).general_category)]
}
