//! The bits of the packed lookups.
//
// Written by tools/generate: do not edit.
// Derived from data of Unicode, Inc., under the Unicode License v3 (LICENSE-UNICODE).

/// NFC must decompose it.
pub const NEEDS_NFC: u32 = 1 << 8;
/// NFKC must decompose it.
pub const NEEDS_NFKC: u32 = 1 << 9;
/// It has a canonical decomposition.
pub const DECOMPOSES: u32 = 1 << 10;
/// It can compose with what precedes it.
pub const COMBINES_BACKWARD: u32 = 1 << 11;
/// It can compose with what follows it.
pub const COMBINES_FORWARD: u32 = 1 << 12;
/// It is unassigned, or a surrogate.
pub const UNASSIGNED: u32 = 1 << 13;
/// Bidi class L.
pub const LEFT_TO_RIGHT: u32 = 1 << 14;
/// Bidi class R or AL.
pub const RIGHT_TO_LEFT: u32 = 1 << 15;
/// Some profile names it on its own. All ASCII punctuation has this, but for the usual separators in names.
pub const SINGLED_OUT: u32 = 1 << 16;
/// Bidi class AN.
pub const ARABIC_NUMBER: u32 = 1 << 17;
/// Bidi class EN.
pub const EUROPEAN_NUMBER: u32 = 1 << 18;
/// Bidi class NSM.
pub const NONSPACING_MARK: u32 = 1 << 19;
/// A bidi class that the Bidi Rule allows nowhere.
pub const OTHER_DIRECTION: u32 = 1 << 20;
/// DISALLOWED or ID_DIS.
pub const NOT_IDENTIFIER: u32 = 1 << 21;
/// DISALLOWED.
pub const NOT_FREEFORM: u32 = 1 << 22;
/// CONTEXTJ or CONTEXTO.
pub const CONTEXTUAL: u32 = 1 << 23;
/// Width mapping changes it.
pub const WIDE_OR_NARROW: u32 = 1 << 24;
/// U+0020.
pub const ASCII_SPACE: u32 = 1 << 25;
/// General category Zs, but for U+0020.
pub const OTHER_SPACE: u32 = 1 << 26;
/// toLowerCase changes it.
pub const LOWERCASES: u32 = 1 << 27;
/// toCaseFold changes it.
pub const FOLDS: u32 = 1 << 28;
/// IDNA2008 does not call it PVALID.
pub const NOT_IDNA: u32 = 1 << 29;
/// It is newer than the oldest version that a profile can be pinned to.
pub const RECENT: u32 = 1 << 30;
/// Default_Ignorable_Code_Point.
pub const DEFAULT_IGNORABLE: u32 = 1 << 31;
/// RFC 3454 table B.1.
pub const B_1: u32 = 1 << 17;
/// RFC 3454 table B.2.
pub const B_2: u32 = 1 << 18;
/// RFC 3454 table C.1.1.
pub const C_1_1: u32 = 1 << 19;
/// RFC 3454 table C.1.2.
pub const C_1_2: u32 = 1 << 20;
/// RFC 3454 table C.2.1.
pub const C_2_1: u32 = 1 << 21;
/// RFC 3454 table C.2.2.
pub const C_2_2: u32 = 1 << 22;
/// RFC 3454 table C.3.
pub const C_3: u32 = 1 << 23;
/// RFC 3454 table C.4.
pub const C_4: u32 = 1 << 24;
/// RFC 3454 table C.6.
pub const C_6: u32 = 1 << 25;
/// RFC 3454 table C.7.
pub const C_7: u32 = 1 << 26;
/// RFC 3454 table C.8.
pub const C_8: u32 = 1 << 27;
/// RFC 3454 table C.9.
pub const C_9: u32 = 1 << 28;
/// RFC 4518 maps it to nothing.
pub const LDAP_NOTHING: u32 = 1 << 29;
/// RFC 4518 maps it to U+0020.
pub const LDAP_SPACE: u32 = 1 << 30;
/// A combining mark of RFC 4518 appendix A.
pub const LDAP_MARK: u32 = 1 << 31;
