//! Errors as plain data, so that a C struct can carry one and its message can be written later.

use core::ffi::CStr;

use crate::error::reason::Reason;
use crate::error::refusal::{Bound, Error, Part};
use crate::profile::error::{Problem, ProfileError};
use crate::profile::options::{Key, KeySet};
use crate::profile::values::Choice;
use crate::profile::word::Word;

/// The size of `Flat::detail`.
pub const DETAIL_BYTES: usize = 40;

/// The first byte of the detail says what it describes. Zero is nothing.
const REFUSAL: u8 = 1;
const PROFILE: u8 = 2;

/// An error as plain data.
pub struct Flat {
    /// The stable name of the reason.
    pub reason: &'static CStr,
    /// What the message needs beyond the code point and the offset. Its layout is not stable.
    pub detail: [u8; DETAIL_BYTES],
}

impl Flat {
    #[inline(always)]
    fn new(reason: &'static CStr, [tag, first, second]: [u8; 3], number: u32, word: Word) -> Self {
        let mut detail = [0; DETAIL_BYTES];
        detail[..4].copy_from_slice(&[tag, first, second, 0]);
        detail[4..8].copy_from_slice(&number.to_le_bytes());
        detail[8..].copy_from_slice(&word.0);
        Self { reason, detail }
    }

    /// Flattens a refusal.
    #[inline(always)]
    pub fn of_refusal(error: &Error) -> Self {
        let offender = error.offender().map_or(u32::MAX, u32::from);
        let mut flat = Self::new(
            error.rule().c_name(),
            [REFUSAL, error.rule() as u8, error.part() as u8],
            offender,
            Word([0; 32]),
        );
        flat.detail[8..12].copy_from_slice(&error.bound().0.to_le_bytes());
        flat
    }

    /// Flattens a bad profile.
    pub fn of_profile_error(error: &ProfileError) -> Self {
        let (reason, problem, number) = match error.problem {
            Problem::UnknownProfile(meant) => (c"unknown_profile", 0, meant.map_or(0, |row| row as u32 + 1)),
            Problem::UnknownOption(accepted) => (c"unknown_option", 1, accepted.0),
            Problem::UnfitOption(accepted) => (c"unfit_option", 2, accepted.0),
            Problem::RepeatedOption => (c"repeated_option", 3, 0),
            Problem::BadValue(key) => (c"bad_value", 4, key as u32),
            Problem::LineTooLong => (c"line_too_long", 5, 0),
        };
        Self::new(reason, [PROFILE, problem, 0], number, error.word)
    }

    /// The refusal that gave `detail`, if one did. Any bytes are safe to pass.
    pub fn to_refusal(detail: &[u8; DETAIL_BYTES], code_point: Option<char>, offset: Option<usize>) -> Option<Error> {
        let &[REFUSAL, reason, part, _, a, b, c, d, e, f, g, h, ..] = detail else { return None };
        let (reason, part) = (*Reason::ALL.get(usize::from(reason))?, *Part::ALL.get(usize::from(part))?);
        let error =
            Error::from_parts(reason, part, offset, code_point, char::from_u32(u32::from_le_bytes([a, b, c, d])));
        Some(error.held_to(Bound(u32::from_le_bytes([e, f, g, h]))))
    }

    /// The bad profile that gave `detail`, if one did. Any bytes are safe to pass.
    pub fn to_profile_error(detail: &[u8; DETAIL_BYTES]) -> Option<ProfileError> {
        let &[PROFILE, problem, _, _, a, b, c, d, word @ ..] = detail else { return None };
        let number = u32::from_le_bytes([a, b, c, d]);
        let problem = match problem {
            0 => Problem::UnknownProfile((number as usize).checked_sub(1)),
            1 => Problem::UnknownOption(KeySet(number)),
            2 => Problem::UnfitOption(KeySet(number)),
            3 => Problem::RepeatedOption,
            4 => Problem::BadValue(Key::WORDS.get(number as usize)?.1),
            5 => Problem::LineTooLong,
            _ => return None,
        };
        Some(ProfileError { problem, word: Word::new(Word(word).characters()) })
    }
}
