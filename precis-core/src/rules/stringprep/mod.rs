//! Stringprep: RFC 3454, on Unicode 3.2.

mod check;
pub mod profiles;

use super::ldap::Insignificant;
use crate::error::refusal::Error;
use crate::rules::ascii_set::AsciiSet;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};
use crate::text::working::{Draft, characters};
use crate::unicode::lookup::CaseMapping;
use crate::unicode::normalize::Normalization;
use crate::unicode::tables::flags::UNASSIGNED;
use crate::unicode::tables::legacy::CASE_FOLDING;
use crate::unicode::{CURRENT, LEGACY};

/// A profile, as RFC 3454 section 1.2 has one declare itself. The numbers are sets of `tables::flags`.
#[derive(Clone, Copy)]
pub struct Rules {
    /// Section 3: the tables to replace, each with a character or with nothing. The first that applies wins.
    pub mappings: &'static [(u32, Option<char>)],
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
    /// RFC 4518 section 2.6.
    pub insignificant: Option<Insignificant>,
    /// PostgreSQL's order of steps, and its fallback to the input.
    pub as_postgres: bool,
}

impl Rules {
    pub const fn for_query(self) -> Self {
        Self { allows_unassigned: true, ..self }
    }

    pub const fn case_mapping(&self) -> Option<&'static CaseMapping> {
        if self.folds_case { Some(&CASE_FOLDING) } else { None }
    }

    /// The flags of the characters that `mappings` replace.
    pub const fn replaced_flags(&self) -> u32 {
        let (mut flags, mut at) = (0, 0);
        while at < self.mappings.len() {
            flags |= self.mappings[at].0;
            at += 1;
        }
        flags
    }

    /// Appends the prepared form of `span`.
    pub fn enforce(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        if self.as_postgres {
            return self.enforce_as_postgres(job, span, out);
        }
        let start = out.len();
        self.enforce_then(job, span, out, |_, _| Ok(()))?;
        if let Some(handling) = self.insignificant {
            handling.apply(start, out);
            job.note("insignificant character handling", out[start..].chars());
        }
        Ok(())
    }

    /// The four steps of section 2. Appends the result, and lends its cells to `then`.
    pub fn enforce_then<R>(
        &self,
        job: &mut Job,
        span: Span,
        out: &mut Buffer,
        then: impl FnOnce(&mut Job, &Draft) -> Result<R, Error>,
    ) -> Result<R, Error> {
        if !self.allows_unassigned {
            job.require_assigned(&LEGACY, job.cells(&span))?;
        }
        job.with_draft(&span, |job, draft| {
            self.map(job, draft);
            self.form.map_or(Ok(()), |form| job.normalize(form, &LEGACY, draft))?;
            let start = out.len();
            out.extend(characters(draft.cells()));
            let text = &out[start..];
            self.check(text, LEGACY.flags_in(text.chars()), job.reporter(draft.cells()))?;
            then(job, draft)
        })
    }

    /// PostgreSQL checks the mapped text before it normalizes, uses current data for that, and hashes the input as it
    /// is if a check fails.
    fn enforce_as_postgres(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        job.with_draft(&span, |job, draft| {
            self.map(job, draft);
            let start = out.len();
            out.extend(characters(draft.cells()));
            let text = &out[start..];
            let seen = LEGACY.flags_in(text.chars());
            let passes = !text.is_empty() && seen & UNASSIGNED == 0 && self.check(text, seen, Err).is_ok();
            out.truncate(start);
            if passes {
                job.normalize(Normalization::Nfkc, &CURRENT, draft)?;
                out.extend(characters(draft.cells()));
            } else {
                out.push_str(job.text(&span));
                job.note("fallback to the input", out[start..].chars());
            }
            Ok(())
        })
    }

    fn map(&self, job: &mut Job, draft: &mut Draft) {
        let case = self.case_mapping();
        draft.map(|cell, out| {
            let packed = LEGACY.packed(cell.character);
            if let Some((_, replacement)) = self.mappings.iter().find(|(table, _)| packed & table != 0) {
                cell.push_replaced(Some(replacement.as_slice()), out);
            } else if let Some(case) = case.filter(|case| packed & case.flag != 0) {
                case.push(cell, out);
            } else {
                out.push(cell);
            }
        });
        job.note_draft("mapping", draft);
    }
}
