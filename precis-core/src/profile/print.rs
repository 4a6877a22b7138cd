//! Writes a profile line: the options in one fixed order, and each list sorted.

use core::fmt::{self, Display};

use super::Profile;
use super::options::{Choice, Key, write_list};
use crate::unicode::tables::details::GENERAL_CATEGORIES;

/// An item of `map`.
pub struct Replacement(pub char, pub Option<char>);

impl Display for Replacement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}:", u32::from(self.0))?;
        self.1.map_or(Ok(()), |to| write!(f, "{:04X}", u32::from(to)))
    }
}

/// An item of `exclude`.
enum Exclusion {
    Range(u32, u32),
    Category(&'static str),
}

impl Display for Exclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Range(first, last) if first == last => write!(f, "{first:04X}"),
            Self::Range(first, last) => write!(f, "{first:04X}-{last:04X}"),
            Self::Category(name) => f.write_str(name),
        }
    }
}

fn flag(f: &mut fmt::Formatter<'_>, key: Key, is_set: bool) -> fmt::Result {
    if is_set { write!(f, ",{}", key.word()) } else { Ok(()) }
}

fn values(f: &mut fmt::Formatter<'_>, key: Key, items: impl IntoIterator<Item: Display>) -> fmt::Result {
    let mut items = items.into_iter().peekable();
    if items.peek().is_some() {
        write!(f, ",{}=", key.word())?;
    }
    write_list(f, "+", items)
}

fn choice(f: &mut fmt::Formatter<'_>, key: Key, value: Option<impl Choice>) -> fmt::Result {
    values(f, key, value.map(Choice::word))
}

impl Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (settings, tailoring) = (&self.definition.settings, &self.tailoring);
        let ranges = tailoring.excluded.iter().map(|&(first, last)| Exclusion::Range(first, last));
        let categories =
            GENERAL_CATEGORIES.iter().enumerate().filter(|(row, _)| tailoring.excluded_categories >> row & 1 != 0);

        f.write_str(self.definition.name)?;
        flag(f, Key::Query, settings.query)?;
        choice(f, Key::Substring, settings.substring)?;
        flag(f, Key::Ascii, settings.ascii)?;
        values(f, Key::Unicode, tailoring.pin)?;
        values(f, Key::Exclude, ranges.chain(categories.map(|(_, name)| Exclusion::Category(name))))?;
        values(f, Key::Map, tailoring.map.iter().map(|&(from, to)| Replacement(from, to)))?;
        choice(f, Key::Width, settings.width)?;
        choice(f, Key::Spaces, settings.spaces)?;
        choice(f, Key::Case, settings.case)?;
        choice(f, Key::Locale, settings.locale)?;
        choice(f, Key::Normalize, settings.normalize)?;
        choice(f, Key::Bidi, settings.bidi)?;
        flag(f, Key::Userparts, settings.userparts)?;
        values(f, Key::Scripts, tailoring.scripts.iter().flat_map(|scripts| scripts.names()))?;
        choice(f, Key::Restriction, tailoring.restriction)?;
        values(f, Key::MaxBytes, settings.max_bytes)
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Profile({self})")
    }
}
