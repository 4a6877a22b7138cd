//! IDNA2008: the mapping of RFC 5895, then the label rules of RFC 5891 section 4.2.

use smallvec::SmallVec;

use super::label::{self, Label, MAX_LABEL, NameLength};
use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::rules::bidi;
use crate::rules::context::Context;
use crate::rules::precis::map_width;
use crate::text::buffer::Buffer;
use crate::text::reporter::{Job, Span};
use crate::text::working::{Cell, Cells, Draft, characters};
use crate::unicode::lookup::Property;
use crate::unicode::normalize::Normalization::Nfc;
use crate::unicode::tables::current::LOWERCASE;
use crate::unicode::{CURRENT, details_of, general_category};

/// Appends the name in U-labels, or in A-labels if `ascii`.
pub fn enforce(ascii: bool, job: &mut Job, span: Span, out: &mut Buffer) -> Result<(), Error> {
    job.require_assigned(&CURRENT, job.cells(&span))?;
    job.with_draft(&span, |job, draft| {
        map(job, draft)?;
        if draft.cells().is_empty() {
            return Err(job.error(Reason::Empty));
        }
        let name = to_checked_u_labels(job, draft, span.end, out)?;
        job.note("A-label decoding", characters(&name));

        let labels = || name.split(is_dot);
        if CURRENT.flags_in(characters(&name)) & bidi::TRIGGERS != 0 {
            for label in labels() {
                with_text(label, out, |text| bidi::check(text, u32::MAX).or_else(job.reporter(label)))?;
            }
        }
        if !ascii {
            out.extend(characters(&name));
            return Ok(());
        }
        let start = out.len();
        for (index, encoded) in labels().filter_map(label::to_ascii).enumerate() {
            out.extend((index > 0).then_some('.').into_iter().chain(encoded));
        }
        job.note("A-label encoding", out[start..].chars());
        Ok(())
    })
}

fn is_dot(cell: &Cell) -> bool {
    cell.character == '.'
}

/// RFC 5895 section 2, and the removal of one final dot.
fn map(job: &mut Job, draft: &mut Draft) -> Result<(), Error> {
    draft.map(|cell, out| {
        // Cherokee is valid in capitals only, so lowercasing it would refuse every such name.
        let is_valid = || details_of(cell.character.into()).idna.property() == Property::Pvalid;
        if CURRENT.has(cell.character, LOWERCASE.flag) && !is_valid() {
            LOWERCASE.push(cell, out)
        } else {
            out.push(cell)
        }
    });
    job.note_draft("case mapping", draft);
    map_width(job, draft);
    job.normalize(Nfc, &CURRENT, draft)?;
    draft.rewrite(|text, out| {
        out.extend(text.iter().map(|&cell| if cell.character == '\u{3002}' { cell.becomes('.') } else { cell }));
        if out.last().is_some_and(is_dot) {
            out.pop();
        }
    });
    job.note_draft("dot mapping", draft);
    Ok(())
}

/// Decodes the A-labels of `draft`, which ends at `end` in the input, and applies every rule but the Bidi Rule.
fn to_checked_u_labels(
    job: &mut Job,
    draft: &mut Draft,
    end: usize,
    scratch: &mut Buffer,
) -> Result<SmallVec<[Cell; 256]>, Error> {
    let (mapped, spare) = draft.with_spare();
    let mut name = SmallVec::new();
    let mut length = NameLength::default();
    let mut start = 0;
    for written in mapped.split(is_dot) {
        let offset = mapped.get(start).map_or_else(|| end - last_width(job, end), |cell| cell.origin as usize);
        if written.is_empty() {
            return Err(job.error_at(Reason::EmptyLabel, offset));
        } else if written.len() > MAX_LABEL {
            return Err(job.error_at(Reason::LabelTooLong, offset));
        }
        let label =
            if label::has_ace_prefix(written) { decode(job, written, spare)? } else { Label::from_slice(written) };
        check(job, &label, scratch)?;
        length.add(job, &label, offset)?;
        name.extend_from_slice(&label);
        start += written.len();
        name.extend(mapped.get(start).copied());
        start += 1;
    }
    Ok(name)
}

/// The length of the input character before `end`: the final dot, where the last label is empty.
fn last_width(job: &Job, end: usize) -> usize {
    job.input[..end].chars().next_back().map_or(0, char::len_utf8)
}

/// RFC 5891 section 5.3.
fn decode(job: &Job, a_label: &[Cell], spare: &mut Cells) -> Result<Label<Cell>, Error> {
    let invalid = job.error_at(Reason::BadALabel, a_label[0].origin as usize);
    let Some(label) = label::decode(a_label) else { return Err(invalid) };
    spare.clear();
    let is_nfc = Nfc.apply(&CURRENT, &label, spare).is_ok() && characters(spare).eq(characters(&label));
    if is_nfc { Ok(label) } else { Err(invalid) }
}

/// RFC 5891 sections 4.2.2 to 4.2.3.3.
fn check(job: &mut Job, label: &[Cell], scratch: &mut Buffer) -> Result<(), Error> {
    job.require_assigned(&CURRENT, label.iter().copied())?;
    label::check_edge_hyphens(job, label)?;
    if label.get(2..4).is_some_and(|pair| characters(pair).eq(['-', '-'])) {
        job.refuse(Reason::ReservedHyphens, label[2])?;
    }
    if general_category(label[0].character).starts_with('M') {
        job.refuse(Reason::LeadingMark, label[0])?;
    }
    with_text(label, scratch, |text| {
        let mut context = Context::new(text);
        for ((offset, character), &cell) in text.char_indices().zip(label) {
            let category = details_of(character.into()).idna;
            let reason = match category.property() {
                Property::Pvalid => None,
                Property::ContextJ | Property::ContextO => context.refuses(offset, character),
                _ => Some(category.reason(Reason::NotLetterDigit)),
            };
            reason.map_or(Ok(()), |reason| job.refuse(reason, cell))?;
        }
        Ok(())
    })
}

/// Lends the text of `label` to `work`, from the end of `scratch`.
fn with_text<R>(label: &[Cell], scratch: &mut Buffer, work: impl FnOnce(&str) -> R) -> R {
    let start = scratch.len();
    scratch.extend(characters(label));
    let result = work(&scratch[start..]);
    scratch.truncate(start);
    result
}
