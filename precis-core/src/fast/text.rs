//! PRECIS and stringprep: runs the scan, and decides whether its answer stands.

use super::plan::{Customized, TextRules, is_custom_mapped};
use crate::error::reason::Fault;
use crate::error::refusal::{Error, Part};
use crate::fast::ascii::find_non_ascii;
use crate::fast::output::Output;
use crate::fast::scan::{Halt, ScanPlan, Scanned};
use crate::fast::skip::first_character;
use crate::rules::ascii_set::AsciiSet;
use crate::rules::precis;
use crate::rules::tailoring::Tailoring;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};

/// What a fast path made of a text.
pub enum Attempt<'a> {
    Borrowed(Output<'a>),
    /// The result is at the end of the buffer.
    Appended,
    /// The error has an offset, in that text.
    Refused(Error),
    /// The buffer is as it was.
    Undecided,
}

#[derive(Clone, Copy)]
pub struct TextEngine {
    scan: ScanPlan,
    /// What the scan gives is the result, unless it has one of these flags.
    doubts: u32,
    /// Or unless this is set.
    always_doubts: bool,
    /// The ASCII characters that are the fault of any ASCII text in which all before them are plain.
    refused_in_place: AsciiSet,
    customized: bool,
    rules: TextRules,
}

impl TextEngine {
    pub const fn new(rules: TextRules, customized: &Customized) -> Self {
        let has_last_step = rules.insignificant().is_some() || rules.falls_back_to_input();
        let always_doubts = customized.any || has_last_step || rules.needs_check(0);
        let is_simple = !customized.has_mappings && !has_last_step;
        Self {
            scan: ScanPlan::new(rules.scan_terms(!always_doubts)),
            doubts: rules.checked_flags(),
            always_doubts,
            refused_in_place: if is_simple { rules.refused_ascii() } else { AsciiSet::EMPTY },
            customized: customized.any,
            rules,
        }
    }

    pub fn has_userparts(&self) -> bool {
        matches!(self.rules, TextRules::Precis(rules) if rules.userparts)
    }

    /// # Safety
    ///
    /// The first `plain` bytes of `input` are plain ASCII.
    #[inline(always)]
    pub unsafe fn attempt<'a>(
        &self,
        tailoring: &Tailoring,
        input: &'a [u8],
        plain: usize,
        out: &mut Buffer,
    ) -> Attempt<'a> {
        let start = out.len();
        let refused = input.get(plain).is_some_and(|&byte| self.refused_in_place.contains(byte.into()));
        let (is_admitted, offset) = match if refused { Some(find_non_ascii(input)) } else { None } {
            Some(None) => (true, plain),
            Some(Some(other)) if !self.always_doubts && self.scan.is_inert(input[plain].into()) => {
                (self.scan.admits(input, other), plain)
            }
            // SAFETY: a plain character is no stop.
            _ => match unsafe { self.scan.scan(input, plain, out) } {
                Ok(scanned) if self.always_doubts || scanned.seen & self.doubts != 0 => {
                    return self.judge(tailoring, scanned, plain, start, out);
                }
                Ok(scanned) if scanned.appended => return Attempt::Appended,
                Ok(scanned) => return Attempt::Borrowed(self.scan.unwritten(scanned.input)),
                Err(Halt::GiveUp) => return Attempt::Undecided,
                Err(Halt::Refused(offset)) => (self.scan.admits(input, offset), offset),
            },
        };

        // The character at `offset` is the first fault of the output, so the rest need not be mapped.
        let (true, Some(character)) = (is_admitted, first_character(&input[offset..])) else {
            return Attempt::Undecided;
        };
        let offender = if character.is_ascii() { self.rules.map_ascii(character as u8) } else { character };
        match self.rules.refuses(offender) {
            Some(reason) => {
                Attempt::Refused(Error::from_parts(reason, Part::Whole, Some(offset), Some(character), Some(offender)))
            }
            None => Attempt::Undecided,
        }
    }

    /// The steps that follow mapping and normalization. If the scan appended, that was at `start`.
    #[inline(never)]
    fn judge<'a>(
        &self,
        tailoring: &Tailoring,
        mut scanned: Scanned<'a>,
        plain: usize,
        start: usize,
        out: &mut Buffer,
    ) -> Attempt<'a> {
        let unwritten = self.scan.unwritten(scanned.input);
        // The checks need the text itself, and the flags of all of it.
        let is_padded = self.rules.insignificant().is_some();
        if !scanned.appended && (is_padded || unwritten.as_finished().is_none()) {
            unwritten.push_to(out);
            scanned.appended = true;
        }
        scanned.seen |= self.rules.repertoire().flags_in(scanned.input.bytes().take(plain).map(char::from));
        let verdict = self.check(tailoring, &scanned, if scanned.appended { &out[start..] } else { scanned.input });
        match verdict {
            Some(Ok(())) if !scanned.appended => Attempt::Borrowed(Output::of(scanned.input)),
            Some(Ok(())) => {
                self.rules.insignificant().inspect(|handling| handling.apply(start, out));
                Attempt::Appended
            }
            Some(Err(Fault { reason, offset, character })) if scanned.aligned => {
                out.truncate(start);
                Attempt::Refused(Error::blaming(reason, Part::Whole, scanned.input, offset, Some(character)))
            }
            _ => {
                out.truncate(start);
                Attempt::Undecided
            }
        }
    }

    /// What the checks say of `text`, which the scan gave. `None` if the rules may map the input to something else.
    #[inline(always)]
    fn check(&self, tailoring: &Tailoring, scanned: &Scanned, text: &str) -> Option<Result<(), Fault>> {
        match &self.rules {
            TextRules::Precis(rules)
                if self.customized && Self::is_overruled(rules, tailoring, scanned.input, text) =>
            {
                None
            }
            TextRules::Precis(rules) => Some(rules.check(text, scanned.seen, tailoring, Err)),
            // Where nothing changes, the result is the input whether PostgreSQL's checks pass or not.
            TextRules::Stringprep(rules) if rules.as_postgres => (!scanned.appended).then_some(Ok(())),
            TextRules::Stringprep(rules) => Some(rules.check(text, scanned.seen, Err)),
        }
    }

    /// Whether the pin or a custom mapping, which the scan knows nothing of, acts on `input` or on its `result`.
    fn is_overruled(rules: &precis::Rules, tailoring: &Tailoring, input: &str, result: &str) -> bool {
        let locale = rules.active_locale();
        let acts_on = |character| tailoring.is_too_new(character) || is_custom_mapped(tailoring, locale, character);
        (tailoring.pin.is_some() || locale.is_some() || !tailoring.map.is_empty())
            && (input.chars().any(acts_on) || (input != result && result.chars().any(acts_on)))
    }

    /// Appends the result for `span`, with no fast path.
    pub fn follow_rules(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        match &self.rules {
            TextRules::Precis(rules) => rules.enforce(job, span, out),
            TextRules::Stringprep(rules) => rules.enforce(job, span, out),
        }
    }
}
