//! Domain names, and the IP literals that stand in for them in an address.

mod idna2003;
mod idna2008;
mod ip;
mod label;
pub mod punycode;

use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};

pub use label::MAX_LABEL;

#[derive(Clone, Copy)]
pub enum Rules {
    Idna2008 {
        ascii: bool,
    },
    /// RFC 7622 section 3.2.
    Domainpart,
    /// RFC 6122 section 2.2.
    LegacyDomainpart {
        query: bool,
    },
}

impl Rules {
    /// Appends the enforced form of `span`.
    pub fn enforce(self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        match self {
            Self::Idna2008 { ascii } => idna2008::enforce(ascii, job, span, out),
            _ if job.text(&span).starts_with('[') => self.enforce_ip_literal(job, span, out),
            Self::Domainpart => idna2008::enforce(false, job, span, out),
            Self::LegacyDomainpart { query } => idna2003::enforce(query, job, span, out),
        }
    }

    fn enforce_ip_literal(self, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
        // Both RFCs strip a final dot before any other step.
        let (literal, dots) =
            (job.text(&span), if matches!(self, Self::Domainpart) { &['.'][..] } else { &idna2003::DOTS });
        let literal = literal.strip_suffix(dots).unwrap_or(literal);
        let Some(address) = ip::parse(literal) else { return Err(job.error_at(Reason::BadIpLiteral, span.start)) };
        let start = out.len();
        if matches!(self, Self::Domainpart) {
            // Writing to a buffer cannot fail.
            let _ = ip::write(address, out);
        } else {
            // RFC 6122 has no canonical form for an address; servers apply Nameprep, which lowercases it.
            out.extend(literal.chars().map(|character| character.to_ascii_lowercase()));
        }
        job.note_start(&span);
        job.note("IPv6 address", out[start..].chars());
        Ok(())
    }
}
