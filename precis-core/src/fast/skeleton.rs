//! The skeleton of a text as those of its characters in a row, which it is unless marks would change places.

use super::utf8::{first_character, get_in_block, three_bytes, two_bytes};
use crate::text::buffer::{Buffer, write_utf8};
use crate::text::limits::MAX_BYTES;
use crate::unicode::normalize::Normalization::Nfd;
use crate::unicode::repertoire::{COMBINING_CLASS, CURRENT};
use crate::unicode::tables::confusables::{FIRST_ATTACHING, PADDING, SKELETONS};
use crate::unicode::tables::flags::DECOMPOSES;

const SYLLABLES: core::ops::RangeInclusive<usize> = 0xAC00..=0xD7A3;
const SURROGATES: core::ops::RangeInclusive<usize> = 0xD800..=0xDFFF;
/// The most that is written for one character: a Hangul syllable has three parts.
const MOST: usize = 3 * PADDING;

/// The skeleton of each ASCII character in seven bytes, and then its length.
static ASCII: [[u8; 8]; 0x80] = {
    let (mut table, mut byte) = ([[0; 8]; 0x80], 0);
    while byte < table.len() {
        table[byte] = [byte as u8, 0, 0, 0, 0, 0, 0, 1];
        if let Some(row) = (SKELETONS.rows.get(byte as u32) as usize).checked_sub(1) {
            let (start, mut length) = (SKELETONS.starts[row] as usize, 0);
            while start + length < SKELETONS.starts[row + 1] as usize {
                table[byte][length] = SKELETONS.text.as_bytes()[start + length];
                length += 1;
            }
            assert!(length < 8);
            table[byte][7] = length as u8;
        }
        byte += 1;
    }
    table
};

/// Writes the skeleton of `input` to `out`, which is empty, unless it is left to the rules.
#[inline(never)]
pub fn write(input: &[u8], out: &mut Buffer) -> Option<()> {
    let mut rest = input;
    while !rest.is_empty() {
        let (room, size) = out.reserve(MOST);
        // SAFETY: the room is reserved, and is committed as far as whole skeletons were written.
        let is_full = unsafe {
            let length = write_run(&mut rest, room, size - MOST);
            out.mark_used(length + 16);
            out.commit(length);
            length > size - MOST
        };
        if out.len() > MAX_BYTES {
            return None;
        } else if !is_full && !rest.is_empty() {
            // SAFETY: `rest` has only moved past well-formed characters.
            let before = unsafe { core::str::from_utf8_unchecked(&input[..input.len() - rest.len()]) };
            let character = first_character(rest)?;
            push_with_care(before, character, out)?;
            rest = &rest[character.len_utf8()..];
        }
    }
    Some(())
}

/// Writes skeletons until they are longer than `limit`, and gives their length. It stops early at a character that is
/// attaching, takes four bytes or is not well-formed.
///
/// # Safety
///
/// `room` is writable for `limit` and `MOST` bytes.
#[inline(always)]
unsafe fn write_run(input: &mut &[u8], room: *mut u8, limit: usize) -> usize {
    let (mut rest, mut length) = (*input, 0);
    // SAFETY: no turn starts past `limit`, or writes more than `MOST`.
    unsafe {
        while let (Some(&lead), true) = (rest.first(), length <= limit) {
            let end = room.add(length);
            if lead.is_ascii() {
                let mut taken = 0;
                for &byte in rest.iter().take(MOST / 8).take_while(|byte| byte.is_ascii()) {
                    let skeleton = u64::from_le_bytes(ASCII[usize::from(byte)]);
                    room.add(length).cast::<u64>().write_unaligned(skeleton.to_le());
                    (taken, length) = (taken + 1, length + (skeleton >> 56) as usize);
                }
                rest = &rest[taken..];
            } else if let Some(code_point) = two_bytes(rest) {
                let row @ ..FIRST_ATTACHING = get_in_block(&SKELETONS.rows, (code_point >> 6, code_point)) else {
                    break;
                };
                end.copy_from_nonoverlapping(rest.as_ptr(), 2);
                (rest, length) = (&rest[2..], length + if row == 0 { 2 } else { write_row(row, end) });
            } else if let Some(parts) = three_bytes(rest) {
                let code_point = parts.0 << 6 | parts.1;
                length += match get_in_block(&SKELETONS.rows, parts) {
                    0 if SYLLABLES.contains(&code_point) => write_syllable(code_point, end),
                    0 if !SURROGATES.contains(&code_point) => {
                        end.copy_from_nonoverlapping(rest.as_ptr(), 3);
                        3
                    }
                    row @ 1..FIRST_ATTACHING => write_row(row, end),
                    _ => break,
                };
                rest = &rest[3..];
            } else {
                break;
            }
        }
    }
    *input = rest;
    length
}

/// # Safety
///
/// `row` is a row of `SKELETONS`, and `out` is writable for `PADDING` bytes.
#[inline(always)]
unsafe fn write_row(row: u16, out: *mut u8) -> usize {
    let start = usize::from(SKELETONS.starts[usize::from(row) - 1]);
    let length = usize::from(SKELETONS.starts[usize::from(row)]) - start;
    let padded = &SKELETONS.text.as_bytes()[start..][..PADDING];
    // SAFETY: neither copy is longer than `PADDING`.
    unsafe {
        out.copy_from_nonoverlapping(padded.as_ptr(), 16);
        if length > 16 {
            out.copy_from_nonoverlapping(padded.as_ptr(), length);
        }
    }
    length
}

/// # Safety
///
/// `out` is writable for `MOST` bytes.
#[inline(never)]
unsafe fn write_syllable(syllable: usize, out: *mut u8) -> usize {
    let mut length = 0;
    // SAFETY: a syllable is a character, and each of its parts takes at most `PADDING` bytes.
    unsafe {
        Nfd.decompose_one(&CURRENT, char::from_u32_unchecked(syllable as u32), &mut |jamo| {
            length += match SKELETONS.rows.get(jamo.into()) {
                0 => {
                    write_utf8(jamo, out.add(length));
                    jamo.len_utf8()
                }
                row => write_row(row, out.add(length)),
            };
        });
    }
    length
}

/// Appends the skeleton of any character but a syllable, unless a mark of it could change places with one before it,
/// in the decomposed input or in the result.
#[inline(never)]
fn push_with_care(before: &str, character: char, out: &mut Buffer) -> Option<()> {
    let Some(skeleton) = SKELETONS.get(character) else {
        out.push(character);
        return Some(());
    };
    let ends_with = |text: &str, flags| text.chars().next_back().is_some_and(|last| CURRENT.has(last, flags));
    let may_have_marks = COMBINING_CLASS | DECOMPOSES;
    let may_move = (CURRENT.has(character, may_have_marks) && ends_with(before, may_have_marks))
        || (skeleton.starts_with(|first| CURRENT.has(first, COMBINING_CLASS)) && ends_with(out, COMBINING_CLASS));
    (!may_move).then(|| out.push_str(skeleton))
}
