//! The internal skeleton of UTS #39 section 4.

use alloc::string::String;

use crate::error::reason::Reason;
use crate::error::refusal::Error;
use crate::rules::tailoring::Tailoring;
use crate::text::reporter::Job;
use crate::text::working::characters;
use crate::unicode::lookup::DIRECT;
use crate::unicode::normalize::Normalization::Nfd;
use crate::unicode::tables::confusables::PROTOTYPES;
use crate::unicode::tables::details::DEFAULT_IGNORABLE;
use crate::unicode::{CURRENT, details_of};
use crate::{MAX_BYTES, text::limits as input};

/// For each code point below `DIRECT`, its row of `PROTOTYPES` plus one, or 0. It spares most names any search.
static DIRECT_ROWS: [u16; DIRECT] = {
    let (mut rows, mut row) = ([0; DIRECT], 0);
    while (PROTOTYPES.sources[row] as usize) < DIRECT {
        rows[PROTOTYPES.sources[row] as usize] = row as u16 + 1;
        row += 1;
    }
    rows
};

fn prototype(character: char) -> Option<&'static [char]> {
    match DIRECT_ROWS.get(character as usize) {
        Some(&row) => Some(PROTOTYPES.row(usize::from(row).checked_sub(1)?)),
        None => PROTOTYPES.get(character),
    }
}

/// A key that is the same for strings that look alike: the internal skeleton of UTS #39.
///
/// Take it of an enforced name, and keep it in an index of its own. It is not for display, and unlike a profile's
/// output it may change with the Unicode version. The only error is a text or a skeleton of more than 1 MiB.
///
/// ```
/// use precis_core::skeleton;
///
/// assert_eq!(skeleton("p\u{430}ypal")?, skeleton("paypal")?);
/// # Ok::<(), precis_core::Error>(())
/// ```
pub fn skeleton(text: &str) -> Result<String, Error> {
    input::measure(text.len())?;
    let tailoring = Tailoring::NONE;
    let job = &mut Job::new(text, &tailoring);
    job.with_draft(&(0..text.len()), |job, draft| {
        job.normalize(Nfd, &CURRENT, draft)?;
        draft.map(|cell, out| {
            if details_of(cell.character.into()).traits & DEFAULT_IGNORABLE == 0 {
                cell.push_replaced(prototype(cell.character), out);
            }
        });
        job.normalize(Nfd, &CURRENT, draft)?;
        let mut skeleton = String::with_capacity(characters(draft.cells()).map(char::len_utf8).sum());
        skeleton.extend(characters(draft.cells()));
        if skeleton.len() > MAX_BYTES { Err(Error::new(Reason::OutputTooLong)) } else { Ok(skeleton) }
    })
}
