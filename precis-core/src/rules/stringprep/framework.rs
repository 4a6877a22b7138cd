//! The four steps of RFC 3454 section 2: map, normalize, prohibit, check the direction.

use super::bidi;
use crate::error::reason::{Fault, Reason};
use crate::error::refusal::Error;
use crate::rules::ascii_set::AsciiSet;
use crate::rules::enforcement::Enforcement;
use crate::text::reporter::Span;
use crate::text::working::Replacement;
use crate::unicode::lookup::CaseMapping;
use crate::unicode::normalize::Normalization;
use crate::unicode::repertoire::LEGACY;
use crate::unicode::tables::flags::{C_1_1, C_1_2, C_2_1, C_2_2, C_3, C_4, C_6, C_7, C_8, RIGHT_TO_LEFT, SINGLED_OUT};
use crate::unicode::tables::legacy::CASE_FOLDING;

/// The characters with some flags, each set to be replaced with one character or with nothing.
#[derive(Clone, Copy)]
pub struct MappingTables(pub &'static [(u32, Option<char>)]);

impl MappingTables {
    pub const fn flags(self) -> u32 {
        let (mut flags, mut at) = (0, 0);
        while at < self.0.len() {
            flags |= self.0[at].0;
            at += 1;
        }
        flags
    }

    /// What replaces a character with this packed value. The first table that has it wins.
    #[inline]
    pub fn get(self, packed: u32) -> Option<Option<char>> {
        self.0.iter().find(|(table, _)| packed & table != 0).map(|&(_, replacement)| replacement)
    }
}

/// A profile, as section 1.2 has one declare itself. The numbers are sets of `tables::flags`.
#[derive(Clone, Copy)]
pub struct Rules {
    /// Section 3.
    pub mappings: MappingTables,
    /// Section 3.2: table B.2.
    pub folds_case: bool,
    /// Section 4.
    pub form: Option<Normalization>,
    /// Section 5: tables of appendix C.
    pub prohibited: u32,
    /// What the profile prohibits beyond those tables.
    pub excluded_ascii: AsciiSet,
    pub excluded_other: Option<char>,
    /// Section 6.
    pub bidi: bool,
    /// Section 7: a query, as opposed to a stored string.
    pub allows_unassigned: bool,
}

impl Rules {
    pub const fn for_query(self, query: bool) -> Self {
        Self { allows_unassigned: self.allows_unassigned || query, ..self }
    }

    pub const fn case_mapping(&self) -> Option<&'static CaseMapping> {
        if self.folds_case { Some(&CASE_FOLDING) } else { None }
    }

    /// Leaves the prepared form of `span` as the working text.
    pub fn enforce(&self, work: &mut Enforcement, span: Span) -> Result<(), Error> {
        work.load(&LEGACY, span);
        self.enforce_loaded(work)
    }

    /// As `enforce`, for the text that `work` has.
    pub fn enforce_loaded(&self, work: &mut Enforcement) -> Result<(), Error> {
        let require_assigned =
            |work: &mut Enforcement| if self.allows_unassigned { Ok(()) } else { work.require_assigned() };
        require_assigned(work)?;
        if !work.tailoring.map.is_empty() {
            work.map_as_tailored()?;
            require_assigned(work)?;
        }
        self.map(work)?;
        self.form.map_or(Ok(()), |form| work.normalize(form))?;
        self.check(work.text.as_str(), work.text.flags(), work.reporter.for_faults_in(work.text.characters()))
    }

    pub(super) fn map(&self, work: &mut Enforcement) -> Result<(), Error> {
        let case = self.case_mapping();
        work.text.map(self.mappings.flags() | case.map_or(0, |case| case.flag), &|_, character, _| {
            let replacement = self.mappings.get(LEGACY.packed(character)).map(Replacement::from);
            replacement.or_else(|| case?.full.get(character).map(Replacement::Text))
        });
        work.end_step("mapping")
    }

    /// Whether text with the flags `seen` can hold a character that these rules refuse.
    #[inline]
    const fn may_refuse(&self, seen: u32) -> bool {
        seen & self.prohibited != 0
            || self.excluded_ascii.may_occur(seen)
            || matches!(self.excluded_other, Some(excluded) if LEGACY.packed(excluded) & !seen & SINGLED_OUT == 0)
    }

    #[inline]
    const fn checks_direction(&self, seen: u32) -> bool {
        self.bidi && seen & RIGHT_TO_LEFT != 0
    }

    /// Whether `check` has anything to do for text with the flags `seen`.
    pub const fn needs_check(&self, seen: u32) -> bool {
        self.may_refuse(seen) || self.checks_direction(seen)
    }

    /// Why these rules refuse `character` in the output.
    #[inline(always)]
    pub const fn refuses(&self, character: char) -> Option<Reason> {
        let tables = LEGACY.packed(character) & self.prohibited;
        Some(match tables {
            0 if self.excluded_ascii.contains(character) => Reason::Excluded,
            0 if matches!(self.excluded_other, Some(excluded) if excluded == character) => Reason::Excluded,
            0 => return None,
            _ if tables & (C_1_1 | C_1_2) != 0 => Reason::Spaces,
            _ if tables & (C_2_1 | C_2_2) != 0 => Reason::Controls,
            _ if tables & C_3 != 0 => Reason::PrivateUse,
            _ if tables & C_4 != 0 => Reason::Noncharacter,
            _ if tables & C_6 != 0 => Reason::NotPlainText,
            _ if tables & C_7 != 0 => Reason::NotCanonical,
            _ if tables & C_8 != 0 => Reason::ChangesDisplay,
            // C.9 is all that is left.
            _ => Reason::Tagging,
        })
    }

    /// Reports each fault of the normalized `text`. `seen` has the flags of all its characters.
    #[inline(always)]
    pub fn check<E>(&self, text: &str, seen: u32, mut report: impl FnMut(Fault) -> Result<(), E>) -> Result<(), E> {
        if self.may_refuse(seen) {
            for found in text.char_indices() {
                self.refuses(found.1).map_or(Ok(()), |reason| report(reason.at(found)))?;
            }
        }
        if self.checks_direction(seen) { bidi::check(text, seen).or_else(report) } else { Ok(()) }
    }
}
