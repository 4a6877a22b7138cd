//! XMPP addresses: RFC 7622, and RFC 6122 before it.

use crate::error::reason::Reason;
use crate::error::refusal::{Error, Part};
use crate::fast::plan::{Customized, TextRules};
use crate::profile::engine::Engine;
use crate::rules::precis::profiles::{JID_LOCALPART, OPAQUE_STRING};
use crate::rules::stringprep::profiles::{NODEPREP, RESOURCEPREP};
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};
use crate::{rules::domain, rules::stringprep};

/// RFC 7622 section 3.1, in bytes after mapping.
pub const MAX_PART: usize = 1023;

/// How each part of an address is enforced.
pub struct Format {
    pub local: Engine,
    domain: Engine,
    pub resource: Engine,
}

pub static RFC_7622: Format =
    Format::new(TextRules::Precis(JID_LOCALPART), domain::Rules::Domainpart, TextRules::Precis(OPAQUE_STRING));
pub static RFC_6122: Format = Format::legacy(false);
pub static RFC_6122_QUERY: Format = Format::legacy(true);

impl Format {
    const fn new(local: TextRules, domain: domain::Rules, resource: TextRules) -> Self {
        Self {
            local: Engine::for_text(local, &Customized::PINNED, MAX_PART),
            domain: Engine::for_domain(domain, MAX_PART),
            resource: Engine::for_text(resource, &Customized::PINNED, MAX_PART),
        }
    }

    const fn legacy(query: bool) -> Self {
        Self::new(
            TextRules::Stringprep(stringprep::Rules { allows_unassigned: query, ..NODEPREP }),
            domain::Rules::LegacyDomainpart { query },
            TextRules::Stringprep(stringprep::Rules { allows_unassigned: query, ..RESOURCEPREP }),
        )
    }

    /// Appends the enforced form of the whole input.
    pub fn enforce(&self, job: &mut Job, out: &mut Buffer) -> Result<(), Error> {
        let Layout { local, domain, resource } = Layout::of(job.input.as_bytes());
        if let Some(span) = local {
            enforce_part(&self.local, Part::Localpart, job, span, out)?;
            out.push('@');
        }
        enforce_part(&self.domain, Part::Domainpart, job, domain, out)?;
        if let Some(span) = resource {
            out.push('/');
            enforce_part(&self.resource, Part::Resourcepart, job, span, out)?;
        }
        job.part = Part::Whole;
        Ok(())
    }
}

fn enforce_part(engine: &Engine, part: Part, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
    job.part = part;
    let start = out.len();
    // Stringprep allows an empty result; an address does not.
    let result = engine
        .append(job, span.clone(), out)
        .and_then(|()| if out.len() == start { Err(job.error(Reason::Empty)) } else { Ok(()) });
    job.go_on_after(result)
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
        let slash = address.iter().position(|&byte| byte == b'/');
        let end = slash.unwrap_or(address.len());
        let at = address[..end].iter().position(|&byte| byte == b'@');
        Self {
            local: at.map(|at| 0..at),
            domain: at.map_or(0, |at| at + 1)..end,
            resource: slash.map(|slash| slash + 1..address.len()),
        }
    }
}
