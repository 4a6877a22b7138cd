//! The inner loop of the scan: it skips over characters that need nothing done, validating their UTF-8 on the way.

use super::utf8::{get_packed, three_bytes, two_bytes};
use crate::unicode::lookup::{DIRECT, Packed};
use crate::unicode::repertoire::{CURRENT, LEGACY, Repertoire};
use crate::unicode::tables::flags::UNASSIGNED;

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

/// What is done with each character that is skipped.
pub trait Action: Copy {
    /// What to take in place of a code point below `DIRECT`. It has the same length in UTF-8.
    #[inline(always)]
    fn map(self, code_point: usize) -> usize {
        code_point
    }

    /// # Safety
    ///
    /// The character is at `at` in the input, and has as many bytes there.
    #[inline(always)]
    unsafe fn put(self, _at: usize, _bytes: &[u8]) {}
}

/// Writes nothing.
#[derive(Clone, Copy)]
pub struct ReadOnly;

impl Action for ReadOnly {}

/// Writes each character at its input offset from the pointer, which leaves room for the rest of the input.
#[derive(Clone, Copy)]
pub struct Write(pub *mut u8);

impl Action for Write {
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
pub struct WriteMappingCase(pub Write, pub &'static [u16; DIRECT]);

impl Action for WriteMappingCase {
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

// `skip` counts on this to stop at an encoded surrogate, and so needs no test of its own for one.
const _: () = {
    let mut surrogate = 0xD800;
    while surrogate < 0xE000 {
        assert!(CURRENT.packed.get(surrogate) & LEGACY.packed.get(surrogate) & UNASSIGNED != 0);
        surrogate += 1;
    }
};

/// Skips all but the characters with certain flags, marks whose classes fall, four-byte characters and bad UTF-8.
#[derive(Clone, Copy)]
pub struct Skipper {
    packed: &'static Packed,
    ascii: u32,
    others: u32,
}

impl Skipper {
    /// Stops at an ASCII character with one of the flags `ascii`, and at any other with one of `others`.
    pub const fn new(repertoire: &Repertoire, ascii: u32, others: u32) -> Self {
        Self { packed: repertoire.packed, ascii, others: others | UNASSIGNED }
    }

    #[inline(always)]
    pub fn packed(&self, character: char) -> u32 {
        self.packed.get(character.into())
    }

    /// Moves `cursor` on as far as it can.
    #[inline(always)]
    pub fn skip<A: Action>(&self, input: &[u8], cursor: &mut Cursor, action: A) {
        let (at, flags) =
            self.skip_from(input, cursor.at, u64::from(cursor.seen) << 32 | u64::from(cursor.last), action);
        *cursor = Cursor { at, seen: (flags >> 32) as u32, last: flags as u32 };
    }

    /// Takes and gives a cursor as two words, which travel in registers. Scripts come in runs, so each length has a loop
    /// of its own.
    ///
    /// Inlined, it would have to share the registers that it needs all of.
    #[inline(never)]
    fn skip_from<A: Action>(&self, input: &[u8], at: usize, flags: u64, action: A) -> (usize, u64) {
        let (mut seen, mut last) = ((flags >> 32) as u32, flags as u32);
        let Some(mut rest) = input.get(at..) else { return (at, flags) };
        // SAFETY: the code points given to this are below `DIRECT`, and `Action::map` keeps them so.
        let direct = |code_point: usize| unsafe { *self.packed.direct.get_unchecked(code_point) };
        // The class of a starter, 0, wraps to the highest.
        let must_stop = |value: u32, last: u32| value & self.others != 0 || (value as u8).wrapping_sub(1) < last as u8;
        macro_rules! pass {
            ($value:ident, $($byte:expr),+) => {
                let bytes = [$($byte),+];
                // SAFETY: each use gives as many bytes as it has just read from `rest`.
                unsafe {
                    action.put(input.len() - rest.len(), &bytes);
                    rest = rest.get_unchecked(bytes.len()..);
                }
                (seen, last) = (seen | last, $value);
            };
        }

        'stop: while let Some(&lead) = rest.first() {
            if lead < 0x80 {
                while let Some(&byte @ ..0x80) = rest.first() {
                    let code_point = action.map(byte.into());
                    let value = direct(code_point);
                    if value & self.ascii != 0 {
                        break 'stop;
                    }
                    pass!(value, code_point as u8);
                }
            } else if lead < 0xE0 {
                let Some(mut code_point) = two_bytes(rest) else { break };
                loop {
                    let mapped = action.map(code_point);
                    let value = direct(mapped);
                    if must_stop(value, last) {
                        break 'stop;
                    }
                    pass!(value, 0xC0 | (mapped >> 6) as u8, 0x80 | mapped as u8 & 0x3F);
                    let Some(next) = two_bytes(rest) else { break };
                    code_point = next;
                }
            } else {
                let Some(mut parts) = three_bytes(rest) else { break };
                loop {
                    let value = get_packed(self.packed, parts);
                    if must_stop(value, last) {
                        break 'stop;
                    }
                    pass!(value, rest[0], rest[1], rest[2]);
                    let Some(next) = three_bytes(rest) else { break };
                    parts = next;
                }
            }
        }
        (input.len() - rest.len(), u64::from(seen) << 32 | u64::from(last))
    }
}
