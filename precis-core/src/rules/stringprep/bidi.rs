//! Bidirectional characters: RFC 3454 section 6.

use crate::error::reason::{Fault, Reason};
use crate::unicode::repertoire::LEGACY;
use crate::unicode::tables::flags::{LEFT_TO_RIGHT, RIGHT_TO_LEFT};

/// Requirements 2 and 3, for text that has a right-to-left character.
#[inline(always)]
pub fn check(text: &str, seen: u32) -> Result<(), Fault> {
    let runs_otherwise = |&(_, character): &(usize, char)| !LEGACY.has(character, RIGHT_TO_LEFT);
    if seen & LEFT_TO_RIGHT != 0 {
        // The direction that comes second is the intruder.
        let first_of = |flag| text.char_indices().find(|&(_, character)| LEGACY.has(character, flag));
        if let Some(later) = first_of(LEFT_TO_RIGHT).max(first_of(RIGHT_TO_LEFT)) {
            return Err(Reason::BidiMixed.at(later));
        }
    }
    if let Some(first) = text.char_indices().next().filter(runs_otherwise) {
        return Err(Reason::BidiStart.at(first));
    }
    text.char_indices().next_back().filter(runs_otherwise).map_or(Ok(()), |last| Err(Reason::BidiEnd.at(last)))
}
