//! The domain names of RFC 6122 section 2.2: each label passes ToASCII of RFC 3490 with UseSTD3ASCIIRules, and is
//! given as ToUnicode gives it.

use super::label::{self, ACE_PREFIX, Label, NameLength};
use crate::error::reason::{Fault, Reason};
use crate::error::refusal::Error;
use crate::rules::enforcement::Enforcement;
use crate::rules::stringprep::framework as stringprep;
use crate::rules::stringprep::profiles::NAMEPREP;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Reporter, Span};

/// RFC 3490 section 3.1.
pub const DOTS: [char; 4] = ['.', '\u{3002}', '\u{FF0E}', '\u{FF61}'];

/// Appends the enforced form of `span`.
pub fn enforce(
    query: bool,
    is_lenient: bool,
    work: &mut Enforcement,
    span: Span,
    out: &mut Buffer,
) -> Result<(), Error> {
    let nameprep = NAMEPREP.for_query(query);
    let name = &work.reporter.input[span.clone()];
    let name = name.strip_suffix(DOTS).unwrap_or(name);
    if name.is_empty() {
        return Err(work.reporter.error(Reason::Empty));
    }
    let end = span.start + name.len();
    let dots = name.match_indices(DOTS).map(|(at, dot)| span.start + at..span.start + at + dot.len());
    let (mut length, mut offset) = (NameLength::default(), span.start);
    for dot in dots.chain(core::iter::once(end..end)) {
        nameprep.enforce(work, offset..dot.start)?;
        let (label, reporter) = (work.text.as_str(), &mut work.reporter);
        if label.is_empty() {
            return Err(reporter.error_at(Reason::EmptyLabel, offset));
        }
        if !(is_lenient && label::is_deployed(label)) {
            check_std3(label, reporter.for_faults_in(work.text.characters()))?;
        }
        let is_encoded = label.starts_with(ACE_PREFIX);
        if is_encoded && !label.is_ascii() {
            return Err(reporter.error_at(Reason::BadALabel, offset));
        }
        length.add(reporter, label, offset, out)?;
        let start = out.len();
        out.push_str(label);
        if is_encoded {
            convert_ace_label(&nameprep, work, start, out);
        }
        out.push_str(if dot.is_empty() { "" } else { "." });
        offset = dot.end;
    }
    Ok(())
}

/// Step 3 of ToASCII.
fn check_std3<E>(label: &str, mut report: impl FnMut(Fault) -> Result<(), E>) -> Result<(), E> {
    let is_allowed = |character: char| !character.is_ascii() || character.is_ascii_alphanumeric() || character == '-';
    let mut refused = label.char_indices().filter(|&(_, character)| !is_allowed(character));
    refused.try_for_each(|found| report(Reason::NotLetterDigit.at(found)))?;
    label::check_edge_hyphens(label, report)
}

/// The rest of ToUnicode: replaces the label that `out` holds from `start` on with what it encodes, if that is prepared.
#[inline(never)]
fn convert_ace_label(nameprep: &stringprep::Rules, work: &mut Enforcement, start: usize, out: &mut Buffer) {
    let (mut label, end) = (Label::EMPTY, out.len());
    if label.decode(&out[start..]).is_none() {
        return;
    }
    label.push_to(out);
    let decoded = &out[end..];
    let reporter = Reporter { input: decoded, trace: None, ..work.reporter };
    let trial = &mut Enforcement { tailoring: work.tailoring, reporter, text: work.text };
    // A decoded dot would split the label when the result is read again.
    let is_prepared = !decoded.contains(DOTS)
        && !decoded.starts_with(ACE_PREFIX)
        && nameprep.enforce(trial, trial.whole_input()).is_ok()
        && trial.text.as_str() == decoded
        && check_std3(decoded, Err).is_ok();
    out.truncate(if is_prepared { start } else { end });
    if is_prepared {
        label.push_to(out);
        work.reporter.note("A-label decoding", &out[start..]);
    }
}
