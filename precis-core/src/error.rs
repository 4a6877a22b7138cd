//! The error for a refused string.

use core::fmt;

use crate::reason::{ErrorKind, Reason};

/// What an error is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Whole,
    Localpart,
    Domainpart,
    Resourcepart,
}

impl Part {
    pub const fn name(self) -> Option<&'static str> {
        match self {
            Self::Whole => None,
            Self::Localpart => Some("localpart"),
            Self::Domainpart => Some("domainpart"),
            Self::Resourcepart => Some("resourcepart"),
        }
    }
}

/// Why a string was refused.
///
/// It never holds or prints the input, which may be a password: only the one character at fault.
///
/// ```
/// use precis_core::{ErrorKind, USERNAME_CASE_MAPPED};
///
/// let error = USERNAME_CASE_MAPPED.enforce("henry\u{2163}").unwrap_err();
/// assert_eq!((error.kind(), error.reason()), (ErrorKind::Disallowed, "has_compat"));
/// assert_eq!((error.code_point(), error.offset()), (Some('\u{2163}'), Some(5)));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Error {
    pub(crate) reason: Reason,
    pub(crate) part: Part,
    /// `NO_OFFSET` for none, which keeps the error to 16 bytes.
    pub(crate) offset: u32,
    pub(crate) code_point: Option<char>,
    /// The character that broke the rule: `code_point`, or what mapping made of it.
    pub(crate) offender: Option<char>,
}

impl Error {
    pub(crate) const NO_OFFSET: u32 = u32::MAX;

    pub(crate) const fn new(reason: Reason) -> Self {
        Self { reason, part: Part::Whole, offset: Self::NO_OFFSET, code_point: None, offender: None }
    }

    pub(crate) const fn at(self, offset: usize) -> Self {
        Self { offset: offset as u32, ..self }
    }

    /// Blames the character of `input` at `offset`. `offender` is what mapping made of it, if that may differ.
    #[inline]
    pub(crate) fn blaming(self, input: &str, offset: usize, offender: Option<char>) -> Self {
        let code_point = input[offset..].chars().next();
        Self { code_point, offender: offender.or(code_point), ..self.at(offset) }
    }

    /// The broad kind of refusal.
    #[inline]
    pub const fn kind(&self) -> ErrorKind {
        self.reason.kind()
    }

    /// A short stable name for the category or rule, such as `has_compat` or `middle_dot`.
    pub const fn reason(&self) -> &'static str {
        self.reason.name()
    }

    /// The input character at fault, if one is. Where mapping made the offender, it is the first that went into it.
    #[inline]
    pub const fn code_point(&self) -> Option<char> {
        self.code_point
    }

    /// The byte offset in the input of that character, or of the first byte that is not UTF-8.
    #[inline]
    pub const fn offset(&self) -> Option<usize> {
        if self.offset == Self::NO_OFFSET { None } else { Some(self.offset as usize) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let predicate = self.reason.predicate();
        let Some(code_point) = self.code_point else {
            write!(f, "the {} {predicate}", self.part.name().unwrap_or("text"))?;
            return self.offset().map_or(Ok(()), |offset| write!(f, " (at offset {offset})"));
        };
        write!(f, "U+{:04X} at offset {}", u32::from(code_point), self.offset)?;
        if let Some(part) = self.part.name() {
            write!(f, ", in the {part},")?;
        }
        if let Some(offender) = self.offender.filter(|&offender| offender != code_point) {
            write!(f, " leads to U+{:04X}, which", u32::from(offender))?;
        }
        write!(f, " {predicate}")
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("reason", &self.reason())
            .field("code_point", &self.code_point.map(u32::from))
            .field("offset", &self.offset())
            .finish()
    }
}

impl core::error::Error for Error {}
