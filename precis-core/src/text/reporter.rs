//! One call's work on one input: it turns faults into errors, and keeps a record when asked to explain.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::reason::{Fault, Reason};
use crate::error::refusal::{Error, Part};
use crate::rules::tailoring::Tailoring;
use crate::text::working::{Cell, Draft, Locator, characters};
use crate::unicode::Repertoire;
use crate::unicode::normalize::{Normalization, Overgrown};
use crate::unicode::tables::flags::UNASSIGNED;

/// Byte offsets in the input, on character boundaries.
pub type Span = Range<usize>;

/// The text after one step.
#[cfg_attr(not(feature = "internal"), expect(dead_code, reason = "only `internal::explain` reads a trace"))]
pub struct Step {
    /// The part of an address that the step worked on.
    pub part: Option<&'static str>,
    /// What the step does.
    pub name: &'static str,
    /// The text that it was given.
    pub before: String,
    /// Its result.
    pub after: String,
    /// Whether it already ran on this text, as the steps of PRECIS do until the text is stable.
    pub is_repeat: bool,
}

#[derive(Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    pub faults: Vec<Error>,
    /// The text that the next step will be given, and the steps that have run on it.
    current: String,
    ran: Vec<&'static str>,
}

impl Trace {
    #[cold]
    fn add(&mut self, part: Part, name: &'static str, after: String) {
        let before = core::mem::replace(&mut self.current, after.clone());
        self.steps.push(Step { part: part.name(), name, before, after, is_repeat: self.ran.contains(&name) });
        self.ran.push(name);
    }
}

pub struct Job<'a> {
    pub input: &'a str,
    pub tailoring: &'a Tailoring,
    pub part: Part,
    /// With a trace, no fast path is taken, and the work goes on after a fault wherever it can.
    pub trace: Option<&'a mut Trace>,
}

impl<'a> Job<'a> {
    pub fn new(input: &'a str, tailoring: &'a Tailoring) -> Self {
        Self { input, tailoring, part: Part::Whole, trace: None }
    }

    pub fn text(&self, span: &Span) -> &'a str {
        &self.input[span.clone()]
    }

    pub fn cells(&self, span: &Span) -> impl Iterator<Item = Cell> + Clone + use<'a> {
        Cell::split(self.text(span), span.start)
    }

    /// An error that no one character is to blame for.
    pub fn error(&self, reason: Reason) -> Error {
        Error::new(reason).placed(self.part, None)
    }

    /// An error that blames the input character at `offset`.
    pub fn error_at(&self, reason: Reason, offset: usize) -> Error {
        Error::blaming(reason, self.part, self.input, offset, None)
    }

    /// Passes `result` on, unless there is a trace to note its error in.
    pub fn go_on_after(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        match (result, &mut self.trace) {
            (Err(error), Some(trace)) => {
                trace.faults.push(error);
                Ok(())
            }
            (result, _) => result,
        }
    }

    /// Blames the input character that `cell` came from.
    pub fn refuse(&mut self, reason: Reason, cell: Cell) -> Result<(), Error> {
        self.go_on_after(Err(Error::blaming(reason, self.part, self.input, cell.origin as usize, Some(cell.character))))
    }

    /// Takes the faults that a check finds in the text that `cells` spell.
    pub fn reporter(&mut self, cells: &[Cell]) -> impl FnMut(Fault) -> Result<(), Error> {
        let mut locator = Locator::new(cells);
        move |fault| self.refuse(fault.reason, locator.find(fault.offset))
    }

    /// Refuses each character that `refuses` has a reason against.
    pub fn refuse_each(
        &mut self,
        mut cells: impl Iterator<Item = Cell>,
        refuses: impl Fn(char) -> Option<Reason>,
    ) -> Result<(), Error> {
        cells.try_for_each(|cell| refuses(cell.character).map_or(Ok(()), |reason| self.refuse(reason, cell)))
    }

    /// Refuses what `repertoire` has not assigned, or the pinned version had not.
    pub fn require_assigned(
        &mut self,
        repertoire: &Repertoire,
        cells: impl Iterator<Item = Cell>,
    ) -> Result<(), Error> {
        let tailoring = self.tailoring;
        self.refuse_each(cells, |character| {
            (repertoire.has(character, UNASSIGNED) || tailoring.is_too_new(character)).then_some(Reason::Unassigned)
        })
    }

    pub fn normalize(&mut self, form: Normalization, repertoire: &Repertoire, draft: &mut Draft) -> Result<(), Error> {
        if repertoire.flags_in(characters(draft.cells())) & form.concerns() != 0 {
            let result = draft.rewrite(|text, out| form.apply(repertoire, text, out));
            result.map_err(|Overgrown| self.error(Reason::OutputTooLong))?;
        }
        let name = match form {
            Normalization::Nfc => "normalization (NFC)",
            Normalization::Nfd => "normalization (NFD)",
            Normalization::Nfkc => "normalization (NFKC)",
            Normalization::Nfkd => "normalization (NFKD)",
        };
        self.note_draft(name, draft);
        Ok(())
    }

    /// Notes that the steps that follow work on `span`, if there is a trace.
    pub fn note_start(&mut self, span: &Span) {
        let text = self.text(span);
        if let Some(trace) = &mut self.trace {
            trace.current = text.into();
            trace.ran.clear();
        }
    }

    /// Lends `work` a draft of `span`.
    pub fn with_draft<R>(&mut self, span: &Span, work: impl FnOnce(&mut Self, &mut Draft) -> R) -> R {
        self.note_start(span);
        Draft::with(self.cells(span), |draft| work(self, draft))
    }

    /// Notes the text after a step, if there is a trace.
    pub fn note(&mut self, name: &'static str, text: impl Iterator<Item = char>) {
        if let Some(trace) = &mut self.trace {
            trace.add(self.part, name, text.collect());
        }
    }

    pub fn note_draft(&mut self, name: &'static str, draft: &Draft) {
        self.note(name, characters(draft.cells()));
    }
}
