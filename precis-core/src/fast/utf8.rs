//! Reading characters from bytes that are not yet known to be UTF-8, and looking them up without bounds checks.

use crate::unicode::lookup::{BASIC_BLOCKS, DIRECT, FAN, Packed, Trie};

/// The six bits of a continuation byte. Any other byte gives more than 0x3F.
#[inline(always)]
fn payload(byte: u8) -> usize {
    usize::from(byte ^ 0x80)
}

/// The code point of the well-formed two-byte sequence that `bytes` start with.
#[inline(always)]
pub fn two_bytes(bytes: &[u8]) -> Option<usize> {
    let [lead @ 0xC2..0xE0, second, ..] = bytes else { return None };
    (payload(*second) < 0x40).then(|| usize::from(lead - 0xC0) * 0x40 + payload(*second))
}

/// The code point of the three-byte sequence that `bytes` start with, as its upper ten bits and its lower six. It is
/// well-formed unless it is a surrogate.
#[inline(always)]
pub fn three_bytes(bytes: &[u8]) -> Option<(usize, usize)> {
    let [lead, second, third, ..] = bytes else { return None };
    let block = (usize::from(*lead) * 0x40 + payload(*second)).wrapping_sub(0xE0 * 0x40);
    (payload(*second) | payload(*third) < 0x40 && (DIRECT / 0x40..0x400).contains(&block))
        .then(|| (block, payload(*third)))
}

/// The character that `bytes` start with, if it is well-formed.
#[inline(always)]
pub fn first_character(bytes: &[u8]) -> Option<char> {
    match *bytes.first()? {
        ascii @ ..0x80 => Some(ascii.into()),
        0x80..0xE0 => char::from_u32(two_bytes(bytes)? as u32),
        0xE0..0xF0 => three_bytes(bytes).and_then(|(block, low)| char::from_u32((block * 0x40 + low) as u32)),
        0xF0.. => core::str::from_utf8(bytes.get(..4)?).ok()?.chars().next(),
    }
}

/// The value of a code point of the first plane, given as its upper ten bits and its lower six.
#[inline(always)]
pub fn get_in_block<T: Copy>(trie: &Trie<T>, (block, low): (usize, usize)) -> T {
    let (blocks, values) = trie.basic_plane();
    // SAFETY: `basic_plane` promises that both are within bounds.
    unsafe { *values.get_unchecked(usize::from(*blocks.get_unchecked(block % BASIC_BLOCKS)) * FAN + low % FAN) }
}

/// As `get_in_block`, for the packed value.
#[inline(always)]
pub fn get_packed(packed: &Packed, parts: (usize, usize)) -> u32 {
    packed.palette[usize::from(get_in_block(&packed.trie, parts))]
}
