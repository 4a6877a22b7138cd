//! The kinds of refusal.

use core::fmt;

/// The broad kind of a refusal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not UTF-8.
    InvalidUtf8,
    /// Nothing is left of the string, or of a part that must not be empty.
    Empty,
    /// The input, the result or a part of it is over a limit.
    TooLong,
    /// The profile never allows this character.
    Disallowed,
    /// The profile's version of Unicode has no such character.
    Unassigned,
    /// The character is allowed, but not next to these others.
    Context,
    /// Right-to-left text is arranged in a way that would display ambiguously.
    Bidi,
    /// Applying the mappings again keeps changing the string.
    Unstable,
    /// The structure of a domain name, an address or a name with several parts is wrong.
    Syntax,
    /// A script, or a mix of scripts, that the profile does not allow.
    Script,
}

impl ErrorKind {
    /// The name that every language uses, such as `too_long`.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::InvalidUtf8 => "invalid_utf8",
            Self::Empty => "empty",
            Self::TooLong => "too_long",
            Self::Disallowed => "disallowed",
            Self::Unassigned => "unassigned",
            Self::Context => "context",
            Self::Bidi => "bidi",
            Self::Unstable => "unstable",
            Self::Syntax => "syntax",
            Self::Script => "script",
        }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
