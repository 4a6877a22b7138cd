//! Which rules a domain name is held to.

use super::{idna2003, idna2008, ip};
use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::rules::enforcement::Enforcement;
use crate::text::buffer::Buffer;
use crate::text::reporter::Span;

#[derive(Clone, Copy)]
pub enum Standard {
    /// With A-labels as the output if `ascii`.
    Idna2008 { ascii: bool },
    /// As RFC 6122 section 2.2 uses it.
    Idna2003 { query: bool },
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub standard: Standard,
    /// Whether an IPv6 address in brackets may stand for a name.
    pub takes_ip_literal: bool,
    /// Whether the labels of `label::is_deployed` are held to nothing but the lengths.
    pub is_lenient: bool,
}

pub const IDNA2008: Rules =
    Rules { standard: Standard::Idna2008 { ascii: false }, takes_ip_literal: false, is_lenient: false };

impl Rules {
    /// Appends the enforced form of `span`, which is at most 1,012 bytes: four for each of an ASCII form's 253.
    pub fn enforce(self, work: &mut Enforcement, span: Span, out: &mut Buffer) -> Result<(), Error> {
        match self.standard {
            _ if self.takes_ip_literal && work.reporter.input[span.clone()].starts_with('[') => {
                self.enforce_ip_literal(work, span, out)
            }
            Standard::Idna2008 { ascii } => idna2008::enforce(ascii, self.is_lenient, work, span, out),
            Standard::Idna2003 { query } => idna2003::enforce(query, self.is_lenient, work, span, out),
        }
    }

    fn enforce_ip_literal(self, work: &mut Enforcement, span: Span, out: &mut Buffer) -> Result<(), Error> {
        let (written, start) = (&work.reporter.input[span.clone()], out.len());
        let is_legacy = matches!(self.standard, Standard::Idna2003 { .. });
        // Both RFCs strip a final dot before any other step.
        let literal = written.strip_suffix(if is_legacy { &idna2003::DOTS[..] } else { &['.'] }).unwrap_or(written);
        let address = ip::parse(literal).ok_or_else(|| work.reporter.error_at(Reason::BadIpLiteral, span.start))?;
        if is_legacy {
            // RFC 6122 has no canonical form for an address; servers apply Nameprep, which lowercases it.
            literal.chars().for_each(|character| out.push(character.to_ascii_lowercase()));
        } else {
            // Writing to a buffer cannot fail.
            let _ = ip::write(address, out);
        }
        work.reporter.note_start(written);
        work.reporter.note("IPv6 address", &out[start..]);
        Ok(())
    }
}
