//! Status numbers. They are fixed, and never reused.

use std::ffi::c_int;

use precis_core::ErrorKind;

/// PRECIS_OK, PRECIS_MISMATCH or a PRECIS_ERR_ constant.
pub type precis_status = c_int;

/// ---- Statuses --------------------------------------------------------------------------------------
///
/// Success. From precis_compare: the strings match.
pub const PRECIS_OK: precis_status = 0;
/// From precis_compare: both strings are valid, and they differ.
pub const PRECIS_MISMATCH: precis_status = 1;
/// The text is not UTF-8.
pub const PRECIS_ERR_INVALID_UTF8: precis_status = 2;
/// Nothing is left of the text, or of a part that must not be empty.
pub const PRECIS_ERR_EMPTY: precis_status = 3;
/// The text, the result or a part of it is over a limit.
pub const PRECIS_ERR_TOO_LONG: precis_status = 4;
/// The profile never allows a character.
pub const PRECIS_ERR_DISALLOWED: precis_status = 5;
/// The profile's version of Unicode has no such character.
pub const PRECIS_ERR_UNASSIGNED: precis_status = 6;
/// A character is allowed, but not next to these others.
pub const PRECIS_ERR_CONTEXT: precis_status = 7;
/// Right-to-left text would display ambiguously.
pub const PRECIS_ERR_BIDI: precis_status = 8;
/// Applying the mappings again keeps changing the text.
pub const PRECIS_ERR_UNSTABLE: precis_status = 9;
/// The structure of a domain name, an address or a name with several parts is wrong.
pub const PRECIS_ERR_SYNTAX: precis_status = 10;
/// A script, or a mix of scripts, that the profile does not allow.
pub const PRECIS_ERR_SCRIPT: precis_status = 11;
/// The text is valid, but the result and its NUL do not fit in the buffer.
pub const PRECIS_ERR_BUFFER_TOO_SMALL: precis_status = 100;
/// A profile line or a Unicode version is wrong, or the profile does not suit the function.
pub const PRECIS_ERR_PROFILE: precis_status = 101;
/// A pointer that must not be NULL is, or a code point is above 0x10FFFF.
pub const PRECIS_ERR_ARGUMENT: precis_status = 102;
/// A bug in the library was caught, or malloc failed. Treat the text as refused.
pub const PRECIS_ERR_INTERNAL: precis_status = 103;

#[inline]
pub(crate) fn of_kind(kind: ErrorKind) -> precis_status {
    match kind {
        ErrorKind::InvalidUtf8 => PRECIS_ERR_INVALID_UTF8,
        ErrorKind::Empty => PRECIS_ERR_EMPTY,
        ErrorKind::TooLong => PRECIS_ERR_TOO_LONG,
        ErrorKind::Disallowed => PRECIS_ERR_DISALLOWED,
        ErrorKind::Unassigned => PRECIS_ERR_UNASSIGNED,
        ErrorKind::Context => PRECIS_ERR_CONTEXT,
        ErrorKind::Bidi => PRECIS_ERR_BIDI,
        ErrorKind::Unstable => PRECIS_ERR_UNSTABLE,
        ErrorKind::Syntax => PRECIS_ERR_SYNTAX,
        ErrorKind::Script => PRECIS_ERR_SCRIPT,
        _ => PRECIS_ERR_INTERNAL,
    }
}
