//! What the bindings and the command in this repository need beyond the public interface. Any release may change it.

mod explain;
mod flat;

use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::CStr;

pub use crate::fast::output::Output;
pub use crate::profile::Operation;
use crate::profile::builtin::{ALIASES, PURPOSES};
pub use crate::rules::xmpp::address::Layout;
pub use crate::text::reporter::Step;
use crate::unicode::details_of;
use crate::unicode::tables::details::DEFAULT_IGNORABLE;
use crate::{Error, PROFILES, Profile, text::limits as input};
pub use explain::{Explanation, explain};
pub use flat::{DETAIL_BYTES, Flat};

/// The limit on input and on output.
pub const MAX_BYTES: usize = crate::MAX_BYTES;
/// `UNICODE_VERSION`, for C.
pub const UNICODE_VERSION: &CStr = crate::unicode::tables::current::VERSION;

/// Runs an operation on bytes, and gives the result to `deliver`.
#[inline(always)]
pub fn apply<R>(
    profile: &Profile,
    operation: Operation,
    input: &[u8],
    deliver: impl FnOnce(Output) -> R,
) -> Result<R, Error> {
    profile.apply(operation, input, deliver)
}

/// `Profile::compare` on bytes.
pub fn compare(profile: &Profile, a: &[u8], b: &[u8]) -> Result<bool, Error> {
    profile.compare_bytes(a, b)
}

/// The error of `compare_key`, if there is one.
#[inline(never)]
pub fn check_key(profile: &Profile, input: &[u8]) -> Result<(), Error> {
    profile.apply(Operation::CompareKey, input, |_| ())
}

/// Bytes as text, or the error that every operation gives for them.
pub fn decode(input: &[u8]) -> Result<&str, Error> {
    input::decode(input)
}

/// The error that every operation gives for input of this many bytes, for a caller that need not look at them.
#[inline]
pub fn measure(length: usize) -> Result<(), Error> {
    input::measure(length)
}

/// Whether the profile is for whole XMPP addresses, whose output has a `Layout`.
pub fn is_address(profile: &Profile) -> bool {
    profile.definition.is_address()
}

/// Whether `compare_key` can differ from `enforce`.
pub fn has_own_key(profile: &Profile) -> bool {
    profile.definition.has_own_key()
}

/// Whether the profile is one of the statics, as opposed to an equal copy.
pub fn is_built_in(profile: *const Profile) -> bool {
    PROFILES.iter().chain(ALIASES.iter().map(|(_, profile)| profile)).any(|&known| core::ptr::eq(known, profile))
}

/// Each built-in profile, with what it is for and the options that it takes.
pub fn catalogue() -> impl Iterator<Item = (&'static Profile, &'static str, Vec<&'static str>)> {
    PROFILES
        .iter()
        .zip(PURPOSES)
        .map(|(&profile, &purpose)| (profile, purpose, profile.definition.options().words().collect()))
}

/// The same error with its offset in other units, for its message.
pub fn with_offset(error: Error, offset: usize) -> Error {
    let part = error.part();
    error.placed(part, Some(offset))
}

/// The character that broke the rule: `Error::code_point`, or what mapping made of it.
pub fn offender(error: &Error) -> Option<char> {
    error.offender()
}

/// The part of an address that the error is in.
pub fn part(error: &Error) -> Option<&'static str> {
    error.part().name()
}

/// What the error's message says of the offender, or of the text if there is none.
pub fn predicate(error: &Error) -> &'static str {
    error.rule().predicate()
}

/// The two-letter General_Category.
pub fn general_category(character: char) -> &'static str {
    crate::unicode::general_category(character)
}

/// Default_Ignorable_Code_Point: whether the character is drawn as nothing.
pub fn is_invisible(character: char) -> bool {
    details_of(character.into()).traits & DEFAULT_IGNORABLE != 0
}

/// The Punycode of a short text, without the ACE prefix. It takes quadratic time.
pub fn punycode_encode(text: &str) -> Option<String> {
    let mut encoded = String::new();
    crate::rules::domain::punycode::encode(text.chars(), |digit| {
        encoded.push(digit);
        Some(())
    })?;
    Some(encoded)
}

/// The reverse of `punycode_encode`.
pub fn punycode_decode(encoded: &str) -> Option<String> {
    let mut text = Vec::new();
    crate::rules::domain::punycode::decode(&encoded.chars().collect::<Vec<_>>(), |at, character| {
        text.insert(at, character)
    })?;
    Some(text.into_iter().collect())
}
