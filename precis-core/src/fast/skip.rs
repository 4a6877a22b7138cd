//! The inner loop of the scan: it passes characters that need nothing done, validating their UTF-8 on the way.

use crate::unicode::lookup::{DIRECT, Packed};
use crate::unicode::tables::flags::UNASSIGNED;
use crate::unicode::{CURRENT, LEGACY, Repertoire};

/// How far a scan has come.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// The input before this offset is valid UTF-8, and dealt with.
    pub at: usize,
    /// The flags of the result so far, but for its last character, which may yet be composed.
    pub seen: u32,
    /// The packed value of that character.
    pub last: u32,
}

/// What a glide does with each character that it passes.
pub trait Sink: Copy {
    /// Whether the order of marks and the flags that were seen matter.
    const NORMALIZES: bool = true;

    /// What to take in place of a code point below `DIRECT`. It has the same length in UTF-8.
    #[inline(always)]
    fn map(self, code_point: usize) -> usize {
        code_point
    }

    /// # Safety
    ///
    /// The character is at `at` in the input, and has as many bytes there.
    unsafe fn put(self, at: usize, bytes: &[u8]);
}

/// Writes nothing.
#[derive(Clone, Copy)]
pub struct Look;

impl Sink for Look {
    #[inline(always)]
    unsafe fn put(self, _: usize, _: &[u8]) {}
}

/// Writes nothing, and minds nothing but the stops.
#[derive(Clone, Copy)]
pub struct Skim;

impl Sink for Skim {
    const NORMALIZES: bool = false;

    #[inline(always)]
    unsafe fn put(self, _: usize, _: &[u8]) {}
}

/// Writes each character at its input offset from the pointer, which leaves room for the rest of the input.
#[derive(Clone, Copy)]
pub struct Write(pub *mut u8);

impl Sink for Write {
    #[inline(always)]
    unsafe fn put(self, at: usize, bytes: &[u8]) {
        for (index, &byte) in bytes.iter().enumerate() {
            // SAFETY: there is room for the input character, which is as long.
            unsafe { self.0.wrapping_add(at + index).write(byte) }
        }
    }
}

/// Also maps case, by `CaseMapping::direct`.
#[derive(Clone, Copy)]
pub struct WriteCase(pub Write, pub &'static [u16; DIRECT]);

impl Sink for WriteCase {
    #[inline(always)]
    fn map(self, code_point: usize) -> usize {
        self.1[code_point].into()
    }

    #[inline(always)]
    unsafe fn put(self, at: usize, bytes: &[u8]) {
        // SAFETY: the caller's promise is the same.
        unsafe { self.0.put(at, bytes) }
    }
}

/// The six bits of a continuation byte. Any other byte gives more than 0x3F.
#[inline(always)]
fn payload(byte: u8) -> usize {
    usize::from(byte ^ 0x80)
}

/// The code point of the well-formed two-byte sequence that `bytes` start with.
#[inline(always)]
fn two_bytes(bytes: &[u8]) -> Option<usize> {
    let [lead @ 0xC2..0xE0, second, ..] = bytes else { return None };
    (payload(*second) < 0x40).then(|| usize::from(lead - 0xC0) * 0x40 + payload(*second))
}

/// The code point of the three-byte sequence that `bytes` start with, as its upper ten bits and its lower six. It is
/// well-formed unless it is a surrogate.
#[inline(always)]
fn three_bytes(bytes: &[u8]) -> Option<(usize, usize)> {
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

// A glide counts on this to stop at an encoded surrogate, and so needs no test of its own for one.
const _: () = {
    let mut surrogate = 0xD800;
    while surrogate < 0xE000 {
        assert!(CURRENT.packed.get(surrogate) & LEGACY.packed.get(surrogate) & UNASSIGNED != 0);
        surrogate += 1;
    }
};

/// Which characters a glide stops at, beside marks whose classes fall, four-byte characters and bad UTF-8.
#[derive(Clone, Copy)]
pub struct Stops {
    packed: &'static Packed,
    ascii: u32,
    others: u32,
}

impl Stops {
    /// Stops at an ASCII character with one of the flags `ascii`, and at any other with one of `others`.
    pub const fn new(repertoire: &Repertoire, ascii: u32, others: u32) -> Self {
        Self { packed: repertoire.packed, ascii, others: others | UNASSIGNED }
    }

    #[inline(always)]
    pub fn packed(&self, character: char) -> u32 {
        self.packed.get(character.into())
    }

    /// Moves `cursor` on to the first stop, or to the end. Scripts come in runs, so each length has a loop of its own.
    ///
    /// Inlined, it would have to share the registers that it needs all of.
    #[inline(never)]
    pub fn glide<S: Sink>(&self, input: &[u8], cursor: &mut Cursor, sink: S) {
        let Cursor { at, mut seen, mut last } = *cursor;
        let Some(mut rest) = input.get(at..) else { return };
        // SAFETY: the code points given to this are below `DIRECT`, and `Sink::map` keeps them so.
        let direct = |code_point: usize| unsafe { *self.packed.direct.get_unchecked(code_point) };
        // The class of a starter, 0, wraps to the highest.
        let is_stop = |value: u32, last: u32| {
            value & self.others != 0 || (S::NORMALIZES && (value as u8).wrapping_sub(1) < last as u8)
        };
        macro_rules! pass {
            ($value:ident, $($byte:expr),+) => {
                let bytes = [$($byte),+];
                // SAFETY: each use gives as many bytes as it has just read from `rest`.
                unsafe {
                    sink.put(input.len() - rest.len(), &bytes);
                    rest = rest.get_unchecked(bytes.len()..);
                }
                if S::NORMALIZES {
                    (seen, last) = (seen | last, $value);
                }
            };
        }

        'stop: while let Some(&lead) = rest.first() {
            if lead < 0x80 {
                while let Some(&byte @ ..0x80) = rest.first() {
                    let code_point = sink.map(byte.into());
                    let value = direct(code_point);
                    if value & self.ascii != 0 {
                        break 'stop;
                    }
                    pass!(value, code_point as u8);
                }
            } else if lead < 0xE0 {
                let Some(mut code_point) = two_bytes(rest) else { break };
                loop {
                    let mapped = sink.map(code_point);
                    let value = direct(mapped);
                    if is_stop(value, last) {
                        break 'stop;
                    }
                    pass!(value, 0xC0 | (mapped >> 6) as u8, 0x80 | mapped as u8 & 0x3F);
                    let Some(next) = two_bytes(rest) else { break };
                    code_point = next;
                }
            } else {
                let Some(mut parts) = three_bytes(rest) else { break };
                loop {
                    let value = self.packed.get_in_block(parts.0, parts.1);
                    if is_stop(value, last) {
                        break 'stop;
                    }
                    pass!(value, rest[0], rest[1], rest[2]);
                    let Some(next) = three_bytes(rest) else { break };
                    parts = next;
                }
            }
        }
        *cursor = Cursor { at: input.len() - rest.len(), seen, last };
    }
}
