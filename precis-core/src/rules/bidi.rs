//! The Bidi Rule of RFC 5893 section 2, which PRECIS and IDNA2008 share.

use crate::error::reason::{Fault, Reason};
use crate::unicode::repertoire::CURRENT;
use crate::unicode::tables::flags::{
    ARABIC_NUMBER, EUROPEAN_NUMBER, LEFT_TO_RIGHT, NONSPACING_MARK, OTHER_DIRECTION, RIGHT_TO_LEFT,
};

/// The rule applies to text with one of these classes: R, AL or AN (RFC 5893 section 1.4).
pub const TRIGGERS: u32 = RIGHT_TO_LEFT | ARABIC_NUMBER;

/// The first of the six conditions that `text` fails. `seen` has at least the flags of all its characters, and spares
/// valid text a walk.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check(text: &str, seen: u32) -> Result<(), Fault> {
    let Some(first) = text.char_indices().next() else { return Ok(()) };
    let first_with = |flags| text.char_indices().find(|&(_, character)| CURRENT.has(character, flags));
    let find = |flags| if seen & flags == 0 { None } else { first_with(flags) };

    // Condition 1.
    let (foreign, endings) = match CURRENT.packed(first.1) & (LEFT_TO_RIGHT | RIGHT_TO_LEFT) {
        RIGHT_TO_LEFT => (LEFT_TO_RIGHT, RIGHT_TO_LEFT | EUROPEAN_NUMBER | ARABIC_NUMBER),
        LEFT_TO_RIGHT => (TRIGGERS, LEFT_TO_RIGHT | EUROPEAN_NUMBER),
        _ => return Err(Reason::BidiStart.at(first)),
    };
    // Conditions 2 and 5.
    if let Some(found) = find(foreign | OTHER_DIRECTION) {
        return Err(Reason::BidiMixed.at(found));
    }
    // Conditions 3 and 6.
    for last in text.char_indices().rev() {
        match CURRENT.packed(last.1) {
            packed if packed & NONSPACING_MARK != 0 => {}
            packed if packed & endings != 0 => break,
            _ => return Err(Reason::BidiEnd.at(last)),
        }
    }
    // Condition 4.
    match find(ARABIC_NUMBER).and_then(|arabic| Some(arabic.max(find(EUROPEAN_NUMBER)?))) {
        Some(later) => Err(Reason::BidiDigits.at(later)),
        None => Ok(()),
    }
}
