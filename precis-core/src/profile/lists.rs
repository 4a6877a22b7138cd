//! The options whose values are lists: `exclude`, `map` and `scripts`.

use alloc::format;
use core::fmt::{self, Display, Formatter};

use super::values::{Value, write_list};
use super::word::Word;
use crate::rules::tailoring::{Exclusions, Replaced, Replacements};
use crate::unicode::lookup::ScriptSet;
use crate::unicode::repertoire::CURRENT;
use crate::unicode::tables::details::GENERAL_CATEGORIES;
use crate::unicode::tables::flags::UNASSIGNED;

/// The code points from the first to the last.
struct CodePoints(u32, u32);

impl CodePoints {
    /// `text` is an item of a list, so it holds no `+` for `from_str_radix` to take as a sign.
    fn parse(text: &str) -> Option<Self> {
        let one = |text: &str| {
            u32::from_str_radix(text, 16).ok().filter(|&value| text.len() >= 4 && value <= char::MAX.into())
        };
        let (first, last) = split_pair(text, '-').unwrap_or((text, text));
        Some(Self(one(first)?, one(last)?))
    }
}

impl Display for CodePoints {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:04X}", self.0)?;
        if self.0 == self.1 { Ok(()) } else { write!(f, "-{:04X}", self.1) }
    }
}

impl Exclusions {
    pub fn add_range(&mut self, first: u32, last: u32) -> Result<(), Word> {
        if first > last {
            return Err(format!("{}", CodePoints(first, last)).as_str().into());
        }
        let from = self.ranges.partition_point(|range| range.1 + 1 < first);
        let to = self.ranges.partition_point(|range| range.0 <= last + 1);
        let joined =
            self.ranges.drain(from..to).fold((first, last), |all, range| (all.0.min(range.0), all.1.max(range.1)));
        self.ranges.insert(from, joined);
        Ok(())
    }

    pub fn add_category(&mut self, name: &str) -> Result<(), Word> {
        let is_named = |category: &str| [category, &category[..1]].iter().any(|known| known.eq_ignore_ascii_case(name));
        let rows = GENERAL_CATEGORIES.iter().enumerate().filter(|(_, category)| is_named(category));
        self.categories |= rows.map(|(row, _)| 1 << row).reduce(|set, bit| set | bit).ok_or(name)?;
        Ok(())
    }
}

impl Value for Exclusions {
    fn read(&mut self, text: Option<&str>) -> Result<(), Word> {
        items(text).try_for_each(|item| match CodePoints::parse(item) {
            Some(CodePoints(first, last)) => self.add_range(first, last),
            None => self.add_category(item),
        })
    }

    fn is_set(&self) -> bool {
        !self.is_empty()
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("=")?;
        write_list(f, "+", self.ranges.iter().map(|&(first, last)| CodePoints(first, last)))?;
        f.write_str(if self.ranges.is_empty() || self.categories == 0 { "" } else { "+" })?;
        let categories = GENERAL_CATEGORIES.iter().enumerate().filter(|(row, _)| self.categories >> row & 1 != 0);
        write_list(f, "+", categories.map(|(_, name)| name))
    }

    fn write_accepted(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(
            "a list joined by +, as in 0040+0030-0039+Sm, of code points in hex of four or more digits, \
             rising ranges of them, and the general categories ",
        )?;
        write_list(f, ", ", GENERAL_CATEGORIES.iter())
    }
}

impl Display for Replaced {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:", CodePoints(self.first.into(), self.last.into()))?;
        self.with.map_or(Ok(()), |with| write!(f, "{:04X}", u32::from(with)))
    }
}

impl Replacements {
    pub fn add(&mut self, new: Replaced) -> Result<(), Word> {
        let is_sound = match new.with {
            Some(with) => new.first == new.last && !CURRENT.has(with, UNASSIGNED),
            None => new.first <= new.last,
        };
        let row = self.0.partition_point(|known| known.last < new.first);
        match self.0.get(row).filter(|known| known.first <= new.last) {
            Some(&known) if known == new => {}
            None if is_sound => self.0.insert(row, new),
            _ => return Err(format!("{new}").as_str().into()),
        }
        Ok(())
    }
}

impl Value for Replacements {
    fn read(&mut self, text: Option<&str>) -> Result<(), Word> {
        let parse = |item| {
            let (from, to) = split_pair(item, ':')?;
            let CodePoints(first, last) = CodePoints::parse(from)?;
            let with = match to {
                "" => None,
                _ => Some(char::from_u32(CodePoints::parse(to).filter(|_| !to.contains('-'))?.0)?),
            };
            Some(Replaced { first: char::from_u32(first)?, last: char::from_u32(last)?, with })
        };
        items(text).try_for_each(|item| self.add(parse(item).ok_or(item)?))
    }

    fn is_set(&self) -> bool {
        !self.is_empty()
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("=")?;
        write_list(f, "+", self.0.iter())
    }

    fn write_accepted(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(
            "mappings joined by +, as in 3002:002E+00AD:+FE00-FE0F:, each from a different character to an assigned one \
             or to nothing, or from a range to nothing, in hex of four or more digits",
        )
    }
}

/// Adds the scripts with these names, of which there is at least one.
pub fn add_scripts(scripts: &mut Option<ScriptSet>, names: &mut dyn Iterator<Item = &str>) -> Result<(), Word> {
    let mut listed = ScriptSet::EMPTY;
    for name in names {
        listed = listed.union(ScriptSet::named(name).ok_or(name)?);
    }
    *scripts = Some(listed.union(scripts.unwrap_or(listed)));
    if listed.is_empty() { Err("".into()) } else { Ok(()) }
}

impl Value for Option<ScriptSet> {
    fn read(&mut self, text: Option<&str>) -> Result<(), Word> {
        add_scripts(self, &mut items(text))
    }

    fn is_set(&self) -> bool {
        self.is_some()
    }

    fn write(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("=")?;
        write_list(f, "+", self.iter().flat_map(|scripts| scripts.names()))
    }

    fn write_accepted(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Unicode script names or codes joined by +, as in Latin+Greek or Latn+Grek")
    }
}

fn items(text: Option<&str>) -> impl Iterator<Item = &str> {
    text.unwrap_or_default().split('+').map(str::trim_ascii)
}

pub fn split_pair(text: &str, separator: char) -> Option<(&str, &str)> {
    text.split_once(separator).map(|(left, right)| (left.trim_ascii(), right.trim_ascii()))
}
