//! The derived properties of PRECIS and IDNA2008.

use core::fmt;

use super::lookup::Property;
use super::record::Details;
use super::tables::category::Category;
use super::version::UnicodeVersion;
use crate::error::reason::Reason;

/// The PRECIS derived property (RFC 8264 section 8) of a code point, or `None` above U+10FFFF.
///
/// ```
/// assert_eq!(precis_core::derived_property(0xAA), Some(precis_core::Property::FreePval));
/// ```
pub fn derived_property(code_point: u32) -> Option<Property> {
    UnicodeVersion::CURRENT.derived_property(code_point)
}

/// The IDNA2008 derived property (RFC 5892 section 3) of a code point, or `None` above U+10FFFF.
pub fn idna_property(code_point: u32) -> Option<Property> {
    UnicodeVersion::CURRENT.idna_property(code_point)
}

impl UnicodeVersion {
    /// [`derived_property`], with the code points that are newer than this version `UNASSIGNED`.
    pub fn derived_property(self, code_point: u32) -> Option<Property> {
        self.property(code_point, |details| details.precis)
    }

    /// [`idna_property`], with the code points that are newer than this version `UNASSIGNED`.
    pub fn idna_property(self, code_point: u32) -> Option<Property> {
        self.property(code_point, |details| details.idna)
    }

    fn property(self, code_point: u32, category: fn(&Details) -> Category) -> Option<Property> {
        (code_point <= char::MAX.into())
            .then(|| self.details_of(code_point).map_or(Category::Unassigned, category).property())
    }
}

impl Property {
    /// The name in the RFCs, such as `FREE_PVAL`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Pvalid => "PVALID",
            Self::FreePval => "FREE_PVAL",
            Self::ContextJ => "CONTEXTJ",
            Self::ContextO => "CONTEXTO",
            Self::Disallowed => "DISALLOWED",
            Self::Unassigned => "UNASSIGNED",
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl Category {
    /// Why a character of this category is refused, where it is. `other` is for one that no category took.
    pub const fn reason(self, other: Reason) -> Reason {
        match self {
            Self::Unassigned => Reason::Unassigned,
            Self::ExceptionDisallowed => Reason::Exceptions,
            Self::OldHangulJamo => Reason::OldHangulJamo,
            Self::PrecisIgnorableProperties => Reason::PrecisIgnorable,
            Self::Controls => Reason::Controls,
            Self::HasCompat => Reason::HasCompat,
            Self::OtherLetterDigits => Reason::OtherLetterDigits,
            Self::Spaces => Reason::Spaces,
            Self::Symbols => Reason::Symbols,
            Self::Punctuation => Reason::Punctuation,
            Self::Unstable => Reason::IdnaUnstable,
            Self::IgnorableProperties => Reason::IgnorableProperties,
            Self::IgnorableBlocks => Reason::IgnorableBlocks,
            _ => other,
        }
    }
}
