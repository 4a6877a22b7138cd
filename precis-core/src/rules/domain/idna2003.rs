//! The domain names of RFC 6122 section 2.2: each label passes ToASCII of RFC 3490 with UseSTD3ASCIIRules, and is
//! given as ToUnicode gives it.

use super::label::{self, NameLength};
use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::rules::stringprep::{self, profiles::NAMEPREP};
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};
use crate::text::working::{Cell, characters};

/// RFC 3490 section 3.1.
pub const DOTS: [char; 4] = ['.', '\u{3002}', '\u{FF0E}', '\u{FF61}'];

pub fn enforce(query: bool, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
    let nameprep = if query { NAMEPREP.for_query() } else { NAMEPREP };
    let name = job.text(&span);
    let name = name.strip_suffix(DOTS).unwrap_or(name);
    if name.is_empty() {
        return Err(job.error(Reason::Empty));
    }
    let end = span.start + name.len();
    let dots = name.match_indices(DOTS).map(|(at, dot)| span.start + at..span.start + at + dot.len());
    let mut length = NameLength::default();
    let mut offset = span.start;
    for dot in dots.chain(core::iter::once(end..end)) {
        let start = out.len();
        let decoded = nameprep.enforce_then(job, offset..dot.start, out, |job, draft| {
            let label = draft.cells();
            if label.is_empty() {
                return Err(job.error_at(Reason::EmptyLabel, offset));
            }
            check_std3(job, label)?;
            if label::has_ace_prefix(label) && !label::is_ascii(label) {
                return Err(job.error_at(Reason::BadALabel, offset));
            }
            length.add(job, label, offset)?;
            Ok(if label::has_ace_prefix(label) { label::decode(label) } else { None })
        })?;
        if let Some(decoded) = decoded {
            convert_ace_label(&nameprep, job, &decoded, start, out);
        }
        if !dot.is_empty() {
            out.push('.');
        }
        offset = dot.end;
    }
    Ok(())
}

/// Step 3 of ToASCII.
fn check_std3(job: &mut Job, label: &[Cell]) -> Result<(), Error> {
    job.refuse_each(label.iter().copied(), |character| {
        let is_allowed = !character.is_ascii() || character.is_ascii_alphanumeric() || character == '-';
        (!is_allowed).then_some(Reason::NotLetterDigit)
    })?;
    label::check_edge_hyphens(job, label)
}

/// The rest of ToUnicode: replaces the label that `out` holds from `start` on with `decoded`, if that is prepared.
fn convert_ace_label(nameprep: &stringprep::Rules, job: &mut Job, decoded: &[Cell], start: usize, out: &mut Buffer) {
    let mut text = Buffer::new();
    text.extend(characters(decoded));
    // A decoded dot would split the label when the result is read again.
    if text.contains(DOTS) || label::has_ace_prefix(decoded) {
        return;
    }
    let end = out.len();
    let trial = &mut Job::new(&text, job.tailoring);
    let result = nameprep.enforce_then(trial, 0..text.len(), out, |trial, draft| check_std3(trial, draft.cells()));
    let is_prepared = result.is_ok() && out[end..] == *text;
    out.truncate(if is_prepared { start } else { end });
    if is_prepared {
        out.push_str(&text);
        job.note("A-label decoding", text.chars());
    }
}
