//! One string on its way through the rules, and the steps that several specifications have in common.

use super::tailoring::Tailoring;
use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::text::buffer::Buffer;
use crate::text::limits::MAX_BYTES;
use crate::text::reporter::{Reporter, Span};
use crate::text::working::{ANY, Replacement, WorkingText};
use crate::unicode::normalize::Normalization;
use crate::unicode::repertoire::Repertoire;
use crate::unicode::tables::flags::UNASSIGNED;

pub struct Enforcement<'a, 'room> {
    pub tailoring: &'a Tailoring,
    /// It has the input.
    pub reporter: Reporter<'a>,
    pub text: &'a mut WorkingText<'room>,
}

impl Enforcement<'_, '_> {
    pub fn whole_input(&self) -> Span {
        0..self.reporter.input.len()
    }

    /// Makes `span` of the input the working text.
    pub fn load(&mut self, repertoire: &'static Repertoire, span: Span) {
        self.text.load(repertoire, &self.reporter.input[span.clone()], span.start);
        self.reporter.note_start(self.text.as_str());
    }

    /// Follows each step that may have changed the working text.
    pub fn end_step(&mut self, name: &'static str) -> Result<(), Error> {
        if self.text.is_overgrown() {
            return Err(self.reporter.too_long());
        }
        self.reporter.note(name, self.text.as_str());
        Ok(())
    }

    /// Refuses what the working text's version of Unicode has not assigned, or the pinned version had not.
    pub fn require_assigned(&mut self) -> Result<(), Error> {
        if self.text.flags() & (UNASSIGNED | self.tailoring.pinned_flags()) == 0 {
            return Ok(());
        }
        let (repertoire, tailoring) = (self.text.repertoire(), self.tailoring);
        let is_unassigned = |character| repertoire.has(character, UNASSIGNED) || tailoring.is_too_new(character);
        let mut unassigned = self.text.characters().filter(|&(_, character)| is_unassigned(character));
        unassigned.try_for_each(|found| self.reporter.refuse(Reason::Unassigned, found))
    }

    /// The option `map`, which is what RFC 8264 section 5.2.2 calls an additional mapping.
    pub fn map_as_tailored(&mut self) -> Result<(), Error> {
        let replacements = &self.tailoring.map;
        if replacements.is_empty() {
            return Ok(());
        }
        self.text.map(ANY, &|_, character, _| replacements.get(character).map(Replacement::from));
        self.end_step("additional mapping")
    }

    pub fn normalize(&mut self, form: Normalization) -> Result<(), Error> {
        self.text.normalize(form);
        self.end_step(match form {
            Normalization::Nfc => "normalization (NFC)",
            Normalization::Nfd => "normalization (NFD)",
            Normalization::Nfkc => "normalization (NFKC)",
            Normalization::Nfkd => "normalization (NFKD)",
        })
    }

    /// Runs `apply` until it changes nothing, which must be so within `applications`. The end of `scratch` holds the
    /// text from before each.
    pub fn until_stable(
        &mut self,
        applications: usize,
        scratch: &mut Buffer,
        apply: &dyn Fn(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let start = scratch.len();
        for _ in 0..applications {
            // Text that is too long to be a result is not worth the memory of a copy: unless it shrinks, it is refused.
            let (rewrites, length) = (self.text.rewrites(), self.text.as_str().len());
            if length <= MAX_BYTES {
                scratch.push_str(self.text.as_str());
            }
            apply(self)?;
            let text = self.text.as_str();
            let is_stable = self.text.rewrites() == rewrites
                || if length <= MAX_BYTES {
                    scratch[start..] == *text
                } else {
                    // Only a custom mapping shortens text after an application that did not.
                    text.len() == length && self.tailoring.map.is_empty()
                };
            scratch.truncate(start);
            if is_stable {
                return Ok(());
            }
        }
        if self.text.as_str().len() <= MAX_BYTES { Err(self.reporter.error(Reason::NotStable)) } else { Ok(()) }
    }

    /// Appends the working text, if it is within the limit.
    pub fn append_text(&self, out: &mut Buffer) -> Result<(), Error> {
        self.reporter.check_length(self.text.as_str().len())?;
        out.push_str(self.text.as_str());
        Ok(())
    }
}
