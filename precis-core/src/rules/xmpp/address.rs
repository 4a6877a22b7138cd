//! Whole addresses: RFC 7622, and RFC 6122 before it.

use crate::error::reason::Reason;
use crate::error::refusal::{Error, Part};
use crate::rules::domain::name::{self as domain, Standard};
use crate::rules::enforcement::Enforcement;
use crate::rules::precis::profiles::{JID_LOCALPART, OPAQUE_STRING};
use crate::rules::stringprep::profiles::{NODEPREP, RESOURCEPREP};
use crate::rules::text_rules::TextRules;
use crate::text::buffer::Buffer;
use crate::text::reporter::Span;

/// RFC 7622 section 3.1, in bytes after mapping.
pub const MAX_PART: usize = 1023;

/// RFC 7622 section 3.2.
pub const DOMAINPART: domain::Rules = domain::Rules { takes_ip_literal: true, ..domain::IDNA2008 };

/// How each part of an address is enforced.
#[derive(Clone, Copy)]
pub struct Rules {
    pub local: TextRules,
    pub domain: domain::Rules,
    pub resource: TextRules,
}

impl Rules {
    pub const RFC_7622: Self = Self {
        local: TextRules::Precis(JID_LOCALPART),
        domain: DOMAINPART,
        resource: TextRules::Precis(OPAQUE_STRING),
    };

    pub const fn rfc_6122(query: bool) -> Self {
        Self {
            local: TextRules::Stringprep(NODEPREP.for_query(query)),
            domain: domain::Rules { standard: Standard::Idna2003 { query }, ..DOMAINPART },
            resource: TextRules::Stringprep(RESOURCEPREP.for_query(query)),
        }
    }

    /// Writes the enforced form of the input.
    pub fn enforce(&self, work: &mut Enforcement, out: &mut Buffer) -> Result<(), Error> {
        let Layout { local, domain, resource } = Layout::of(work.reporter.input.as_bytes());
        if let Some(span) = local {
            enforce_part(Part::Localpart, MAX_PART, work, out, |work, out| self.local.enforce(work, span, out))?;
            out.push('@');
        }
        enforce_part(Part::Domainpart, MAX_PART, work, out, |work, out| self.domain.enforce(work, domain, out))?;
        if let Some(span) = resource {
            out.push('/');
            enforce_part(Part::Resourcepart, MAX_PART, work, out, |work, out| self.resource.enforce(work, span, out))?;
        }
        Ok(())
    }
}

/// Runs `append`, which appends one part of at most `limit` bytes, so that its errors name that part.
pub fn enforce_part(
    part: Part,
    limit: usize,
    work: &mut Enforcement,
    out: &mut Buffer,
    append: impl FnOnce(&mut Enforcement, &mut Buffer) -> Result<(), Error>,
) -> Result<(), Error> {
    let (start, whole_limit) = (out.len(), work.reporter.limit);
    (work.reporter.part, work.reporter.limit) = (part, limit);
    // Stringprep allows an empty result; an address does not.
    let result = append(work, out)
        .and_then(|()| if out.len() == start { Err(work.reporter.error(Reason::Empty)) } else { Ok(()) });
    (work.reporter.part, work.reporter.limit) = (Part::Whole, whole_limit);
    work.reporter.go_on_after(result.inspect_err(|_| out.truncate(start)))
}

/// Where the parts of an address are, as byte offsets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    /// The localpart, if there is an `@`.
    pub local: Option<Span>,
    /// The domainpart.
    pub domain: Span,
    /// The resourcepart, if there is a `/`.
    pub resource: Option<Span>,
}

impl Layout {
    /// RFC 7622 section 3.2: the first `/`, then the first `@` before it.
    ///
    /// No enforced localpart or domainpart holds either, so an enforced address splits where its input did.
    pub fn of(address: &[u8]) -> Self {
        Self::found_by(address, |text, wanted| text.iter().position(|&byte| byte == wanted))
    }

    /// As `of`, given a way to find the first of a byte.
    #[inline(always)]
    pub(crate) fn found_by(address: &[u8], find: impl Fn(&[u8], u8) -> Option<usize>) -> Self {
        let slash = find(address, b'/');
        let end = slash.unwrap_or(address.len());
        let at = find(&address[..end], b'@');
        Self {
            local: at.map(|at| 0..at),
            domain: at.map_or(0, |at| at + 1)..end,
            resource: slash.map(|slash| slash + 1..address.len()),
        }
    }
}
