//! Runs one operation of one profile: the fast paths first, then the rules.

use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::fast::ascii::AsciiPlan;
use crate::fast::domain as hostname;
use crate::fast::output::Output;
use crate::fast::plan::{Customized, TextRules};
use crate::fast::text::{Attempt, TextEngine};
use crate::rules::tailoring::Tailoring;
use crate::rules::xmpp::address::Format;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};
use crate::{rules::domain, text::limits as input};

#[derive(Clone, Copy)]
#[repr(u8)]
enum Procedure {
    Text(TextEngine),
    Domain(domain::Rules),
    Address(&'static Format),
}

#[derive(Clone, Copy)]
pub struct Engine {
    ascii: AsciiPlan,
    procedure: Procedure,
    /// The longest result, in bytes.
    limit: usize,
}

impl Engine {
    pub const fn for_text(rules: TextRules, customized: &Customized, limit: usize) -> Self {
        let procedure = Procedure::Text(TextEngine::new(rules, customized));
        Self { ascii: rules.ascii_plan(customized, limit), procedure, limit }
    }

    pub const fn for_domain(rules: domain::Rules, limit: usize) -> Self {
        Self { ascii: AsciiPlan::NONE, procedure: Procedure::Domain(rules), limit }
    }

    pub const fn for_address(format: &'static Format, limit: usize) -> Self {
        Self { ascii: AsciiPlan::NONE, procedure: Procedure::Address(format), limit }
    }

    /// Gives the result for `input` to `deliver`.
    ///
    /// The steps go from the commonest text to the rarest, and are separate functions so that each needs only the
    /// registers and the stack of its own case.
    #[inline(always)]
    pub fn apply<R>(&self, tailoring: &Tailoring, input: &[u8], deliver: impl FnOnce(Output) -> R) -> Result<R, Error> {
        match self.ascii.accept(input) {
            Ok(output) => Ok(deliver(output)),
            Err(plain) => self.apply_to_other(tailoring, input, plain, deliver),
        }
    }

    /// `plain` is what `self.ascii` gave for `input`.
    #[inline(never)]
    fn apply_to_other<R>(
        &self,
        tailoring: &Tailoring,
        input: &[u8],
        plain: usize,
        deliver: impl FnOnce(Output) -> R,
    ) -> Result<R, Error> {
        input::measure(input.len())?;
        let mut buffer = Buffer::new();
        let output = match self.attempt(tailoring, input, plain, &mut buffer) {
            Attempt::Borrowed(output) => output,
            Attempt::Appended => Output::of(&buffer),
            Attempt::Refused(error) => return Err(error),
            Attempt::Undecided => {
                self.apply_rules(tailoring, input, &mut buffer)?;
                Output::of(&buffer)
            }
        };
        if output.len() > self.limit { Err(Error::new(Reason::OutputTooLong)) } else { Ok(deliver(output)) }
    }

    #[inline(never)]
    fn apply_rules(&self, tailoring: &Tailoring, input: &[u8], out: &mut Buffer) -> Result<(), Error> {
        self.follow_rules(&mut Job::new(input::decode(input)?, tailoring), 0..input.len(), out)
    }

    /// `plain` is what `self.ascii` gave for `input`.
    #[inline(always)]
    fn attempt<'a>(&self, tailoring: &Tailoring, input: &'a [u8], plain: usize, out: &mut Buffer) -> Attempt<'a> {
        let accepted = match &self.procedure {
            Procedure::Text(_) if input.is_empty() => None,
            // SAFETY: the plan of these rules found that many bytes plain.
            Procedure::Text(engine) => return unsafe { engine.attempt(tailoring, input, plain, out) },
            Procedure::Domain(_) => hostname::accept_name(input),
            Procedure::Address(format) => hostname::accept_address(&format.local.ascii, &format.resource.ascii, input),
        };
        accepted.map_or(Attempt::Undecided, Attempt::Borrowed)
    }

    /// Appends the result for `span`, which may be a part of the input.
    pub fn append(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        let start = out.len();
        self.attempt_or(job, span.clone(), out, &|job, span, out| self.follow_rules(job, span, out))?;
        if out.len() - start > self.limit { Err(job.error(Reason::OutputTooLong)) } else { Ok(()) }
    }

    /// Appends the result for `span` by a fast path, or else by `rules`.
    #[inline(never)]
    fn attempt_or(
        &self,
        job: &mut Job,
        span: Span,
        out: &mut Buffer,
        rules: &dyn Fn(&mut Job, Span, &mut Buffer) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if job.trace.is_some() {
            return rules(job, span, out);
        }
        let text = job.text(&span).as_bytes();
        match self
            .ascii
            .accept(text)
            .map_or_else(|plain| self.attempt(job.tailoring, text, plain, out), Attempt::Borrowed)
        {
            Attempt::Borrowed(output) => output.push_to(out),
            Attempt::Appended => {}
            Attempt::Refused(error) => {
                let offset = error.offset().map(|offset| span.start + offset);
                return Err(error.placed(job.part, offset));
            }
            Attempt::Undecided => return rules(job, span, out),
        }
        Ok(())
    }

    #[inline(never)]
    fn follow_rules(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        match &self.procedure {
            Procedure::Text(engine) => {
                let rules = |job: &mut Job, span, out: &mut Buffer| engine.follow_rules(job, span, out);
                if !engine.has_userparts() {
                    return rules(job, span, out);
                }
                crate::rules::precis::userparts::enforce(job, span, out, |job, part, out| {
                    self.attempt_or(job, part, out, &rules)
                })
            }
            Procedure::Domain(rules) => rules.enforce(job, span, out),
            Procedure::Address(format) => format.enforce(job, out),
        }
    }
}
