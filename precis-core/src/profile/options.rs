//! The vocabulary of a profile line.

use core::fmt;

use crate::MAX_BYTES;
use crate::rules::ldap::Substring;
use crate::rules::precis::{Case, Spaces};
use crate::rules::security::restriction::Restriction;
use crate::unicode::casing::Locale;
use crate::unicode::normalize::Normalization;
use crate::unicode::tables::details::GENERAL_CATEGORIES;
use crate::unicode::version::UnicodeVersion;

/// The longest profile line, in bytes.
pub const MAX_LINE: usize = 4096;

macro_rules! keys {
    ($($variant:ident $name:literal,)*) => {
        /// The name of an option.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Key {
            $($variant,)*
        }

        impl Choice for Key {
            const WORDS: &[(&str, Self)] = &[$(($name, Self::$variant),)*];
        }
    };
}

keys! {
    Query "query",
    Substring "substring",
    Ascii "ascii",
    Unicode "unicode",
    Exclude "exclude",
    Map "map",
    Width "width",
    Spaces "spaces",
    Case "case",
    Locale "locale",
    Normalize "normalize",
    Bidi "bidi",
    Userparts "userparts",
    Scripts "scripts",
    Restriction "restriction",
    MaxBytes "max-bytes",
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct KeySet(pub u32);

impl KeySet {
    pub fn of(keys: &[Key]) -> Self {
        Self::default().with(keys)
    }

    pub fn with(self, keys: &[Key]) -> Self {
        Self(keys.iter().fold(self.0, |set, &key| set | 1 << key as u32))
    }

    pub fn contains(self, key: Key) -> bool {
        self.with(&[key]) == self
    }

    pub fn words(self) -> impl Iterator<Item = &'static str> {
        Key::WORDS.iter().filter(move |&&(_, key)| self.contains(key)).map(|&(word, _)| word)
    }
}

/// A value that is written as one of a few words.
pub trait Choice: Copy + PartialEq + 'static {
    const WORDS: &[(&str, Self)];

    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map(|&(_, value)| value)
    }

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|&&(_, value)| value == self).map_or("", |&(word, _)| word)
    }

    fn write_words(f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_list(f, ", ", Self::WORDS.iter().map(|&(word, _)| word))
    }
}

impl Choice for bool {
    const WORDS: &[(&str, Self)] = &[("on", true), ("off", false)];
}

impl Choice for Substring {
    const WORDS: &[(&str, Self)] = &[("initial", Self::Initial), ("any", Self::Any), ("final", Self::Final)];
}

impl Choice for Spaces {
    const WORDS: &[(&str, Self)] = &[("keep", Self::Keep), ("map", Self::Map), ("collapse", Self::Collapse)];
}

impl Choice for Case {
    const WORDS: &[(&str, Self)] = &[
        ("keep", Self::Keep),
        ("lower", Self::Lower),
        ("lower-no-final-sigma", Self::LowerNoFinalSigma),
        ("fold", Self::Fold),
    ];
}

impl Choice for Locale {
    const WORDS: &[(&str, Self)] = &[("tr", Self::Turkish), ("az", Self::Azerbaijani), ("lt", Self::Lithuanian)];
}

impl Choice for Normalization {
    const WORDS: &[(&str, Self)] =
        &[("NFC", Self::Nfc), ("NFD", Self::Nfd), ("NFKC", Self::Nfkc), ("NFKD", Self::Nfkd)];
}

impl Choice for Restriction {
    const WORDS: &[(&str, Self)] =
        &[("ascii", Self::Ascii), ("single", Self::Single), ("high", Self::High), ("moderate", Self::Moderate)];
}

impl Key {
    /// Says what the option accepts, as the object of "takes".
    pub fn write_accepted(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let one_of = |f: &mut fmt::Formatter<'_>, words: fn(&mut fmt::Formatter<'_>) -> fmt::Result| {
            f.write_str("one of: ").and_then(|()| words(f))
        };
        match self {
            Self::Query | Self::Ascii | Self::Userparts => f.write_str("no value"),
            Self::Substring => one_of(f, Substring::write_words),
            Self::Unicode => one_of(f, |f| write_list(f, ", ", UnicodeVersion::all())),
            Self::Width | Self::Bidi => one_of(f, bool::write_words),
            Self::Spaces => one_of(f, Spaces::write_words),
            Self::Case => one_of(f, Case::write_words),
            Self::Locale => one_of(f, Locale::write_words),
            Self::Normalize => one_of(f, Normalization::write_words),
            Self::Restriction => one_of(f, Restriction::write_words),
            Self::MaxBytes => write!(f, "a number from 1 to {MAX_BYTES}"),
            Self::Scripts => f.write_str("Unicode script names or codes joined by +, as in Latin+Greek or Latn+Grek"),
            Self::Map => f.write_str(
                "mappings joined by +, as in 3002:002E+00AD:, each from a different character to an assigned one or \
                 to nothing, in hex of four or more digits",
            ),
            Self::Exclude => {
                f.write_str(
                    "a list joined by +, as in 0040+0030-0039+Sm, of code points in hex of four or more digits, \
                     rising ranges of them, and the general categories ",
                )?;
                write_list(f, ", ", GENERAL_CATEGORIES.iter())
            }
        }
    }
}

#[inline(never)]
pub fn write_list(
    f: &mut fmt::Formatter<'_>,
    separator: &str,
    items: impl Iterator<Item: fmt::Display>,
) -> fmt::Result {
    items.enumerate().try_for_each(|(index, item)| write!(f, "{}{item}", if index == 0 { "" } else { separator }))
}
