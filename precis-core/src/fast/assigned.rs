//! Once a fault is found, all that is asked of the rest of the input is that it be UTF-8 and assigned.

use super::utf8::first_character;
use crate::unicode::lookup::{BASIC_BLOCKS, DIRECT, FAN, Packed};
use crate::unicode::repertoire::{CURRENT, LEGACY, Repertoire};
use crate::unicode::tables::flags::UNASSIGNED;

/// A bit for each code point of the first plane, in a word for each block, which is set if it is assigned.
type Bits = [u64; BASIC_BLOCKS];

const fn bits_of(packed: &Packed) -> Bits {
    let ((blocks, values), mut bits, mut block) = (packed.trie.basic_plane(), [0; BASIC_BLOCKS], 0);
    while block < BASIC_BLOCKS {
        let mut low = 0;
        while low < FAN {
            bits[block] |=
                ((packed.palette[values[blocks[block] as usize * FAN + low] as usize] & UNASSIGNED == 0) as u64) << low;
            low += 1;
        }
        block += 1;
    }
    bits
}

static CURRENT_BITS: Bits = bits_of(CURRENT.packed);
static LEGACY_BITS: Bits = bits_of(LEGACY.packed);

/// Whether `input` is UTF-8 of which `repertoire` has assigned every code point.
#[inline(never)]
pub fn is_assigned_text(repertoire: &Repertoire, input: &[u8]) -> bool {
    let bits = if core::ptr::eq(repertoire.packed, CURRENT.packed) { &CURRENT_BITS } else { &LEGACY_BITS };
    let is_set = |block: usize, last: u8| last as i8 <= -0x41 && bits[block % BASIC_BLOCKS] >> (last % 64) & 1 != 0;
    // Scripts come in runs, so each length has a loop of its own.
    let mut rest = input;
    loop {
        let before = rest.len();
        while let &[lead @ 0xC2..=0xDF, last, ref after @ ..] = rest {
            if !is_set(usize::from(lead - 0xC0), last) {
                return false;
            }
            rest = after;
        }
        while let &[lead @ 0xE0..=0xEF, second @ 0x80..=0xBF, last, ref after @ ..] = rest {
            let block = usize::from(lead) * 64 + usize::from(second) - (0xE0 * 64 + 0x80);
            if block < DIRECT / FAN || !is_set(block, last) {
                return false;
            }
            rest = after;
        }
        while let [..0x80, after @ ..] = rest {
            rest = after;
        }
        if rest.is_empty() {
            return true;
        } else if rest.len() == before {
            let Some(character) = first_character(rest).filter(|&found| !repertoire.has(found, UNASSIGNED)) else {
                return false;
            };
            rest = &rest[character.len_utf8()..];
        }
    }
}
