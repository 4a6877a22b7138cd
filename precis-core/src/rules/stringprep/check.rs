//! Prohibited output and bidirectional characters: RFC 3454 sections 5 and 6.

use super::Rules;
use crate::error::reason::{Fault, Reason};
use crate::unicode::LEGACY;
use crate::unicode::tables::flags::{
    C_1_1, C_1_2, C_2_1, C_2_2, C_3, C_4, C_6, C_7, C_8, LEFT_TO_RIGHT, RIGHT_TO_LEFT,
};

impl Rules {
    /// Whether text with the flags `seen` can hold a character that these rules refuse.
    #[inline]
    const fn may_refuse(&self, seen: u32) -> bool {
        seen & self.prohibited != 0 || self.excluded_ascii.may_occur(seen) || self.excluded_other.is_some()
    }

    #[inline]
    const fn checks_direction(&self, seen: u32) -> bool {
        self.bidi && seen & RIGHT_TO_LEFT != 0
    }

    /// Whether `check` has anything to do for text with the flags `seen`.
    pub const fn needs_check(&self, seen: u32) -> bool {
        self.may_refuse(seen) || self.checks_direction(seen)
    }

    /// Why these rules refuse `character` in the output.
    #[inline(always)]
    pub const fn refuses(&self, character: char) -> Option<Reason> {
        let tables = LEGACY.packed(character) & self.prohibited;
        Some(match tables {
            0 if self.excluded_ascii.contains(character) => Reason::Excluded,
            0 if matches!(self.excluded_other, Some(excluded) if excluded == character) => Reason::Excluded,
            0 => return None,
            _ if tables & (C_1_1 | C_1_2) != 0 => Reason::Spaces,
            _ if tables & (C_2_1 | C_2_2) != 0 => Reason::Controls,
            _ if tables & C_3 != 0 => Reason::PrivateUse,
            _ if tables & C_4 != 0 => Reason::Noncharacter,
            _ if tables & C_6 != 0 => Reason::NotPlainText,
            _ if tables & C_7 != 0 => Reason::NotCanonical,
            _ if tables & C_8 != 0 => Reason::ChangesDisplay,
            // C.9 is all that is left.
            _ => Reason::Tagging,
        })
    }

    /// Reports each fault of the normalized `text`. `seen` has the flags of all its characters.
    #[inline(always)]
    pub fn check<E>(&self, text: &str, seen: u32, mut report: impl FnMut(Fault) -> Result<(), E>) -> Result<(), E> {
        if self.may_refuse(seen) {
            for found in text.char_indices() {
                self.refuses(found.1).map_or(Ok(()), |reason| report(reason.at(found)))?;
            }
        }
        if self.checks_direction(seen) { check_bidi(text, seen).or_else(report) } else { Ok(()) }
    }
}

/// Requirements 2 and 3, for text that has a right-to-left character.
#[inline(always)]
fn check_bidi(text: &str, seen: u32) -> Result<(), Fault> {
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
