//! The mapping rules of RFC 8264 section 5.2, in the order of section 7.

use super::Rules;
use crate::error::refusal::Error;
use crate::text::reporter::Job;
use crate::text::working::{Cell, Cells, Draft, characters};
use crate::unicode::CURRENT;
use crate::unicode::casing::{CAPITAL_SIGMA, FINAL_SIGMA, Locale, reaches_cased};
use crate::unicode::lookup::CaseMapping;
use crate::unicode::tables::current::{CASE_FOLDING, LOWERCASE, WIDTH};
use crate::unicode::tables::flags::{OTHER_SPACE, WIDE_OR_NARROW};

/// What a PRECIS profile does with spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Spaces {
    /// Nothing, as in `UsernameCaseMapped`.
    Keep,
    /// Every space (general category Zs) becomes U+0020, as in `OpaqueString`.
    Map,
    /// As `Map`; then those at the ends go and each run becomes one, as in `Nickname`.
    Collapse,
}

/// What a PRECIS profile does with letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Case {
    /// Nothing.
    Keep,
    /// Unicode's full toLowerCase, as RFC 8264 recommends.
    Lower,
    /// As `Lower`, but U+03A3 always gives U+03C3, as in Go's `x/text` and the `precis-profiles` crate.
    LowerNoFinalSigma,
    /// Unicode's full default case folding, as the earlier RFC 7564 recommended.
    Fold,
}

impl Case {
    pub(crate) const fn mapping(self) -> Option<&'static CaseMapping> {
        match self {
            Self::Keep => None,
            Self::Lower | Self::LowerNoFinalSigma => Some(&LOWERCASE),
            Self::Fold => Some(&CASE_FOLDING),
        }
    }
}

impl Rules {
    /// The language whose case mapping applies. It refines `case`, so there is none where case is kept.
    pub const fn active_locale(&self) -> Option<Locale> {
        if matches!(self.case, Case::Keep) { None } else { self.locale }
    }

    /// One application of every mapping.
    pub(super) fn apply_mappings(&self, job: &mut Job, draft: &mut Draft) -> Result<(), Error> {
        if self.width {
            map_width(job, draft);
        }
        if self.additional && !job.tailoring.map.is_empty() {
            draft.map(|cell, out| cell.push_replaced(job.tailoring.replacement(cell.character), out));
            job.note_draft("additional mapping", draft);
        }
        if self.spaces != Spaces::Keep {
            draft.rewrite(|text, out| map_spaces(self.spaces, text, out));
            job.note_draft("space mapping", draft);
        }
        if let Some(locale) = self.active_locale() {
            draft.rewrite(|text, out| map_local_case(locale, text, out));
            job.note_draft("local case mapping", draft);
        }
        if let Some(mapping) = self.case.mapping() {
            draft.rewrite(|text, out| map_case(mapping, self.case == Case::Lower, text, out));
            job.note_draft("case mapping", draft);
        }
        self.form.map_or(Ok(()), |form| job.normalize(form, &CURRENT, draft))
    }
}

/// The Width Mapping Rule: one step of a `<wide>` or `<narrow>` decomposition.
pub fn map_width(job: &mut Job, draft: &mut Draft) {
    draft.map(|cell, out| {
        let is_mapped = CURRENT.has(cell.character, WIDE_OR_NARROW);
        cell.push_replaced(if is_mapped { WIDTH.get(cell.character) } else { None }, out);
    });
    job.note_draft("width mapping", draft);
}

/// The Additional Mapping Rules of RFC 8265 section 4.2.2 and RFC 8266 section 2.1.
fn map_spaces(spaces: Spaces, text: &[Cell], out: &mut Cells) {
    let is_space = |cell: &Cell| cell.character == ' ';
    let collapses = spaces == Spaces::Collapse;
    for &cell in text {
        let cell = if CURRENT.has(cell.character, OTHER_SPACE) { cell.becomes(' ') } else { cell };
        if !(collapses && is_space(&cell) && out.last().is_none_or(is_space)) {
            out.push(cell);
        }
    }
    if collapses && out.last().is_some_and(is_space) {
        out.pop();
    }
}

fn map_local_case(locale: Locale, text: &[Cell], out: &mut Cells) {
    for (at, cell) in text.iter().enumerate() {
        let (before, after) = (characters(&text[..at]).rev(), characters(&text[at + 1..]));
        cell.push_replaced(locale.lowercase(before, cell.character, after), out);
    }
}

fn map_case(mapping: &CaseMapping, final_sigma: bool, text: &[Cell], out: &mut Cells) {
    let ends_word = |at| reaches_cased(characters(&text[..at]).rev()) && !reaches_cased(characters(&text[at + 1..]));
    for (at, &cell) in text.iter().enumerate() {
        if !CURRENT.has(cell.character, mapping.flag) {
            out.push(cell);
        } else if final_sigma && cell.character == CAPITAL_SIGMA && ends_word(at) {
            out.push(cell.becomes(FINAL_SIGMA));
        } else {
            mapping.push(cell, out);
        }
    }
}
