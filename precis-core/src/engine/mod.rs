//! Runs one operation of one profile: the fast paths first, then the rules.

pub mod address;
pub mod text;

use crate::buffer::Buffer;
use crate::error::Error;
use crate::fast::ascii::AsciiPlan;
use crate::fast::hostname;
use crate::fast::output::Output;
use crate::job::{Job, Span};
use crate::reason::Reason;
use crate::tailoring::Tailoring;
use crate::{domain, input};
use address::Format;
use text::{Attempt, Customized, TextEngine, TextRules};

#[derive(Clone, Copy)]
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
    #[inline(always)]
    pub fn apply<R>(&self, tailoring: &Tailoring, input: &[u8], deliver: impl FnOnce(Output) -> R) -> Result<R, Error> {
        match self.ascii.accept(input) {
            Ok(output) => Ok(deliver(output)),
            Err(plain) => self.apply_with_buffer(tailoring, input, plain, deliver),
        }
    }

    /// Apart from `apply`, so that plain ASCII needs no large stack frame.
    #[inline(never)]
    fn apply_with_buffer<R>(
        &self,
        tailoring: &Tailoring,
        input: &[u8],
        plain: usize,
        deliver: impl FnOnce(Output) -> R,
    ) -> Result<R, Error> {
        let mut buffer = Buffer::new();
        self.run(tailoring, input, plain, &mut buffer).map(deliver)
    }

    /// The first `plain` bytes of `input` are plain ASCII, and `buffer` is empty.
    fn run<'a>(
        &self,
        tailoring: &Tailoring,
        input: &'a [u8],
        plain: usize,
        buffer: &'a mut Buffer,
    ) -> Result<Output<'a>, Error> {
        input::measure(input.len())?;
        let output = match self.attempt(tailoring, input, plain, buffer) {
            Attempt::Borrowed(output) => output,
            Attempt::Appended => Output::of(buffer),
            Attempt::Refused(error) => return Err(error),
            Attempt::Undecided => {
                self.follow_rules(&mut Job::new(input::decode(input)?, tailoring), 0..input.len(), buffer)?;
                Output::of(buffer)
            }
        };
        if output.len() > self.limit { Err(Error::new(Reason::OutputTooLong)) } else { Ok(output) }
    }

    #[inline(always)]
    fn attempt<'a>(&self, tailoring: &Tailoring, input: &'a [u8], plain: usize, out: &mut Buffer) -> Attempt<'a> {
        let accepted = match &self.procedure {
            Procedure::Text(engine) => return engine.attempt(tailoring, input, plain, out),
            Procedure::Domain(_) => hostname::accept_name(input),
            Procedure::Address(format) => hostname::accept_address(&format.local.ascii, &format.resource.ascii, input),
        };
        accepted.map_or(Attempt::Undecided, Attempt::Borrowed)
    }

    /// Appends the result for `span`, which may be a part of the input.
    pub fn append(&self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        let start = out.len();
        self.attempt_or(job, span.clone(), out, |job, span, out| self.follow_rules(job, span, out))?;
        if out.len() - start > self.limit { Err(job.error(Reason::OutputTooLong)) } else { Ok(()) }
    }

    fn attempt_or(
        &self,
        job: &mut Job,
        span: Span,
        out: &mut Buffer,
        rules: impl FnOnce(&mut Job, Span, &mut Buffer) -> Result<(), Error>,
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
                let offset = span.start + error.offset as usize;
                return Err(Error { part: job.part, ..error.at(offset) });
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
                crate::precis::userparts::enforce(job, span, out, |job, part, out| {
                    self.attempt_or(job, part, out, rules)
                })
            }
            Procedure::Domain(rules) => rules.enforce(job, span, out),
            Procedure::Address(format) => format.enforce(job, out),
        }
    }
}
