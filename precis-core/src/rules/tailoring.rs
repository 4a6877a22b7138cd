//! The options of a custom profile that are lists or limits on the repertoire, and not a choice between mappings.

use alloc::vec::Vec;

use crate::error::reason::Reason;
use crate::rules::security::restriction::Restriction;
use crate::unicode::details_of;
use crate::unicode::scripts::ScriptSet;
use crate::unicode::version::UnicodeVersion;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tailoring {
    pub pin: Option<UnicodeVersion>,
    /// Inclusive ranges, sorted and apart.
    pub excluded: Vec<(u32, u32)>,
    /// One bit for each row of `GENERAL_CATEGORIES`.
    pub excluded_categories: u32,
    /// Sorted by source.
    pub map: Vec<(char, Option<char>)>,
    pub scripts: Option<ScriptSet>,
    pub restriction: Option<Restriction>,
}

impl Tailoring {
    pub const NONE: Self = Self {
        pin: None,
        excluded: Vec::new(),
        excluded_categories: 0,
        map: Vec::new(),
        scripts: None,
        restriction: None,
    };

    /// Whether the pin refuses `character`.
    pub fn is_too_new(&self, character: char) -> bool {
        self.pin.is_some_and(|pin| pin.details_of(character.into()).is_none())
    }

    /// Whether `refuses` can refuse anything.
    pub fn refuses_some(&self) -> bool {
        self.pin.is_some() || !self.excluded.is_empty() || self.excluded_categories != 0
    }

    /// Why the pin or an exclusion refuses `character` in the output.
    pub fn refuses(&self, character: char) -> Option<Reason> {
        let code_point = u32::from(character);
        let range = self.excluded.get(self.excluded.partition_point(|&(_, last)| last < code_point));
        if self.is_too_new(character) {
            Some(Reason::Unassigned)
        } else if range.is_some_and(|&(first, _)| first <= code_point)
            || self.excluded_categories >> details_of(code_point).general_category & 1 != 0
        {
            Some(Reason::Excluded)
        } else {
            None
        }
    }

    pub fn allows_script_of(&self, character: char) -> bool {
        self.scripts.is_none_or(|scripts| scripts.meets(ScriptSet::used_with(character)))
    }

    /// What the `map` option replaces `character` with.
    pub fn replacement(&self, character: char) -> Option<&[char]> {
        let row = self.map.binary_search_by_key(&character, |&(source, _)| source).ok()?;
        Some(self.map[row].1.as_slice())
    }
}
