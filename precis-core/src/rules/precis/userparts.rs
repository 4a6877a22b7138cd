//! Usernames of several parts: `username = userpart *(1*SP userpart)`, RFC 8265 section 3.1.

use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};

/// Appends what `enforce_part` makes of each part of `span`, and the spaces between them as they are.
pub fn enforce(
    job: &mut Job,
    span: Span,
    out: &mut Buffer,
    enforce_part: impl Fn(&mut Job, Span, &mut Buffer) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut start = span.start;
    for space in job.cells(&span).filter(|cell| cell.character == ' ') {
        let at = space.origin as usize;
        if start < at {
            let result = enforce_part(job, start..at, out);
            job.go_on_after(result)?;
        }
        start = at + 1;
        let at_edge = at == span.start || start == span.end;
        if let Some(reason) = if at_edge { Some(Reason::EdgeSpace) } else { job.tailoring.refuses(' ') } {
            job.refuse(reason, space)?;
        }
        out.push(' ');
    }
    if start < span.end || span.is_empty() { enforce_part(job, start..span.end, out) } else { Ok(()) }
}
