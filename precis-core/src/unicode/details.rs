//! The properties that few strings need, in the current version.

use super::record::Details;
use super::tables::details::{GENERAL_CATEGORIES, INDEX, RECORDS};

/// The record of a code point up to U+10FFFF.
#[inline(always)]
pub const fn details_of(code_point: u32) -> &'static Details {
    &RECORDS[INDEX.get(code_point) as usize]
}

/// The two-letter General_Category.
pub fn general_category(character: char) -> &'static str {
    GENERAL_CATEGORIES[usize::from(details_of(character.into()).general_category)]
}

/// Whether the General_Category is Mn, Mc or Me.
#[inline]
pub fn is_mark(character: char) -> bool {
    const MARKS: u32 = {
        let (mut rows, mut row) = (0, 0);
        while row < GENERAL_CATEGORIES.len() {
            rows |= ((GENERAL_CATEGORIES[row].as_bytes()[0] == b'M') as u32) << row;
            row += 1;
        }
        rows
    };
    MARKS >> details_of(character.into()).general_category & 1 != 0
}
