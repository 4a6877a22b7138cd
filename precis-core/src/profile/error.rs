//! The error for a profile that cannot be made.

use core::fmt;

use super::builtin::statics::PROFILES;
use super::options::{Accepted, Key, KeySet, MAX_LINE};
use super::values::{Choice, write_list};
use super::word::Word;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    /// With the row of `PROFILES` that was probably meant. The name is not kept: a caller who swaps two arguments
    /// passes a password as one.
    UnknownProfile(Option<usize>),
    /// With the options that the profile takes.
    UnknownOption(KeySet),
    UnfitOption(KeySet),
    RepeatedOption,
    BadValue(Key),
    LineTooLong,
}

/// Why a profile line or a builder does not describe a profile. The message says what would be accepted.
#[derive(Clone, PartialEq, Eq)]
pub struct ProfileError {
    pub(crate) problem: Problem,
    pub(crate) word: Word,
}

impl ProfileError {
    pub(crate) fn new(problem: Problem, word: impl Into<Word>) -> Self {
        Self { problem, word: word.into() }
    }
}

impl fmt::Display for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = self.word;
        match self.problem {
            Problem::UnknownProfile(meant) => {
                match meant.and_then(|row| PROFILES.get(row)) {
                    Some(meant) => write!(f, "unknown profile; did you mean \"{meant}\"? The profiles are: ")?,
                    None => f.write_str("unknown profile; the profiles are: ")?,
                }
                write_list(f, ", ", PROFILES.iter())
            }
            Problem::UnknownOption(accepted) => {
                write!(f, "unknown option \"{word}\"; this profile takes: ")?;
                write_list(f, ", ", accepted.words())
            }
            Problem::UnfitOption(accepted) => {
                write!(f, "option \"{word}\" does not fit this profile, which takes: ")?;
                write_list(f, ", ", accepted.words())
            }
            Problem::RepeatedOption => {
                write!(f, "option \"{word}\" is given twice; give it once, and join a list with +")
            }
            Problem::BadValue(key) => {
                write!(f, "bad value \"{word}\" for option \"{}\", which takes {}", key.word(), Accepted(key))
            }
            Problem::LineTooLong => {
                write!(f, "a profile line is at most {MAX_LINE} bytes long, as given and as printed")
            }
        }
    }
}

impl fmt::Debug for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ProfileError({self})")
    }
}

impl core::error::Error for ProfileError {}
