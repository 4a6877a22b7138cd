//! Unicode versions.

use core::fmt;

use super::details::details_of;
use super::record::Details;
use super::tables::current;
use super::tables::details::VERSIONS;

/// The version of Unicode that PRECIS and IDNA2008 use here, such as `18.0.0`.
pub const UNICODE_VERSION: &str = match current::VERSION.to_str() {
    Ok(version) => version,
    Err(_) => panic!("the generator writes ASCII"),
};

/// A released version of Unicode that a profile or a property can be pinned to: 5.2, on which IDNA2008 was defined,
/// or later.
///
/// ```
/// use precis_core::{Property, UnicodeVersion};
///
/// let pin: UnicodeVersion = "6.3".parse()?;
/// assert_eq!(pin.derived_property(0x1F916), Some(Property::Unassigned));
/// # Ok::<(), precis_core::ProfileError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct UnicodeVersion(u8);

impl UnicodeVersion {
    pub(crate) const CURRENT: Self = Self(VERSIONS.len() as u8 - 1);

    /// The version `major.minor`, or `None` if there is no such version from 5.2 to [`UNICODE_VERSION`].
    pub fn new(major: u8, minor: u8) -> Option<Self> {
        Self::all().find(|version| version.number() == (major, minor))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..=Self::CURRENT.0).map(Self).filter(|version| version.number() >= current::OLDEST_PIN)
    }

    pub(crate) fn number(self) -> (u8, u8) {
        VERSIONS[usize::from(self.0)]
    }

    /// The properties of a code point up to U+10FFFF, if this version had assigned it.
    pub(crate) fn details_of(self, code_point: u32) -> Option<&'static Details> {
        Some(details_of(code_point)).filter(|details| details.age <= self.0)
    }
}

impl fmt::Display for UnicodeVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (major, minor) = self.number();
        write!(f, "{major}.{minor}")
    }
}

impl fmt::Debug for UnicodeVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "UnicodeVersion({self})")
    }
}

// An older crate would lack decompositions that the tables count on.
const _: () = {
    let (major, minor, _) = unicode_normalization::UNICODE_VERSION;
    let ours = VERSIONS[VERSIONS.len() - 1];
    assert!(major > ours.0 || (major == ours.0 && minor >= ours.1), "unicode-normalization is too old");
};
