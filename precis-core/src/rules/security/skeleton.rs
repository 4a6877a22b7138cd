//! The internal skeleton of UTS #39 section 4.

use crate::error::refusal::Error;
use crate::rules::enforcement::Enforcement;
use crate::text::buffer::Buffer;
use crate::text::working::{ANY, Replacement};
use crate::unicode::normalize::Normalization::Nfd;
use crate::unicode::repertoire::CURRENT;
use crate::unicode::tables::confusables::SKELETONS;

/// Writes the skeleton of the input.
pub fn write(work: &mut Enforcement, out: &mut Buffer) -> Result<(), Error> {
    work.load(&CURRENT, work.whole_input());
    work.normalize(Nfd)?;
    // The table maps a Default_Ignorable code point to nothing, and any other decomposed one to its prototype.
    work.text.map(ANY, &|_, character, _| SKELETONS.get(character).map(Replacement::Text));
    work.end_step("prototypes")?;
    work.normalize(Nfd)?;
    work.append_text(out)
}
