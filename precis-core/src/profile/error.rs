//! The error for a profile that cannot be made.

use core::fmt;

use super::builtin::statics::PROFILES;
use super::options::{Choice, Key, KeySet, MAX_LINE, write_list};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    UnknownProfile,
    /// With the options that the profile takes.
    UnknownOption(KeySet),
    UnfitOption(KeySet),
    RepeatedOption,
    BadValue(Key),
    LineTooLong,
}

/// The start of the offending word, in printable ASCII and padded with zeros. It has a fixed size so that it fits the
/// C error struct, which owns no memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Word(pub [u8; 32]);

impl Word {
    pub fn new(characters: impl Iterator<Item = char>) -> Self {
        let mut word = Self([0; 32]);
        let mut printable =
            characters.map(|character| if matches!(character, ' '..='~') { character as u8 } else { b'?' });
        word.0.iter_mut().zip(&mut printable).for_each(|(slot, byte)| *slot = byte);
        if printable.next().is_some() {
            word.0[29..].copy_from_slice(b"...");
        }
        word
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.0.iter().take_while(|&&byte| byte != 0).map(|&byte| char::from(byte))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, "", self.characters())
    }
}

/// Why a profile line or a builder does not describe a profile. The message says what would be accepted.
#[derive(Clone, PartialEq, Eq)]
pub struct ProfileError {
    pub(crate) problem: Problem,
    pub(crate) word: Word,
}

impl ProfileError {
    #[cold]
    #[inline(never)]
    pub(crate) fn new(problem: Problem, word: &str) -> Self {
        Self { problem, word: Word::new(word.chars()) }
    }
}

impl fmt::Display for ProfileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = self.word;
        match self.problem {
            Problem::UnknownProfile => {
                write!(f, "unknown profile \"{word}\"; the profiles are: ")?;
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
                write!(f, "bad value \"{word}\" for option \"{}\", which takes ", key.word())?;
                key.write_accepted(f)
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
