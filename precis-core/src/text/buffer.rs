//! Buffers that start on the stack, move to the heap when they must, and wipe what they held: it may be a password.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::ops::Deref;

use super::limits::SHORT_RESULT_BYTES;

/// The widest thing that takes one volatile write.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
type Lane = core::arch::x86_64::__m128i;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
type Lane = u128;

/// Memory is held and wiped in these.
type Unit = [Lane; 2];
const UNIT: usize = size_of::<Unit>();

/// Stack memory for a buffer to start in. It is apart from the buffer so that moving the buffer copies no text.
#[repr(C, align(16))]
pub struct Room<const BYTES: usize = SHORT_RESULT_BYTES>(MaybeUninit<[u8; BYTES]>);

impl<const BYTES: usize> Room<BYTES> {
    pub const NEW: Self = {
        assert!(BYTES % UNIT == 0);
        Self(MaybeUninit::uninit())
    };
}

/// Any bytes.
pub struct Bytes<'room> {
    /// Aligned for a `Unit`, and writable for `capacity` bytes, of which the first `length` are initialized.
    start: *mut u8,
    length: usize,
    /// A multiple of `UNIT`.
    capacity: usize,
    /// Nothing was ever written past this or `length`, whichever is more. At most `capacity`.
    used: usize,
    is_on_heap: bool,
    room: PhantomData<&'room mut [u8]>,
}

impl<'room> Bytes<'room> {
    #[inline(always)]
    pub fn new<const BYTES: usize>(room: &'room mut Room<BYTES>) -> Self {
        let start = room.0.as_mut_ptr().cast();
        Self { start, length: 0, capacity: BYTES, used: 0, is_on_heap: false, room: PhantomData }
    }

    #[inline(always)]
    pub fn extend(&mut self, bytes: &[u8]) {
        let end = self.reserve(bytes.len());
        // SAFETY: that many bytes are reserved, and `bytes` cannot borrow from `self`.
        unsafe { copy(bytes, end) };
        self.length += bytes.len();
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.used = self.used.max(self.length);
        self.length = self.length.min(length);
    }

    #[inline(always)]
    fn reserve(&mut self, count: usize) -> *mut u8 {
        if self.capacity - self.length < count {
            self.grow(count);
        }
        self.start.wrapping_add(self.length)
    }

    /// Not by `realloc`, which may free the old memory unwiped.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, count: usize) {
        let units = (self.length + count).div_ceil(UNIT).next_power_of_two();
        let mut memory = ManuallyDrop::new(Vec::<Unit>::with_capacity(units));
        let (start, capacity) = (memory.as_mut_ptr().cast(), memory.capacity() * UNIT);
        let mut grown = Self { start, length: 0, capacity, used: 0, is_on_heap: true, room: PhantomData };
        grown.extend(self);
        *self = grown;
    }

    #[cold]
    #[inline(never)]
    fn free(&mut self) {
        // SAFETY: `grow` took this memory from a vector of this capacity, and only `drop` comes here.
        drop(unsafe { Vec::<Unit>::from_raw_parts(self.start.cast(), 0, self.capacity / UNIT) });
    }
}

/// A word is too short to repay a call to `memcpy`, so it is copied as two pieces that may overlap.
///
/// # Safety
///
/// `out` is writable for as many bytes, apart from `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn copy(bytes: &[u8], out: *mut u8) {
    let (source, length) = (bytes.as_ptr(), bytes.len());
    // SAFETY: no piece is longer than the whole.
    unsafe {
        macro_rules! in_pieces_of {
            ($size:literal) => {{
                out.copy_from_nonoverlapping(source, $size);
                out.add(length - $size).copy_from_nonoverlapping(source.add(length - $size), $size);
            }};
        }
        match length {
            8..=16 => in_pieces_of!(8),
            4..8 => in_pieces_of!(4),
            2..4 => in_pieces_of!(2),
            1 => out.write(*source),
            _ => out.copy_from_nonoverlapping(source, length),
        }
    }
}

impl Drop for Bytes<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        let mut unit = self.start.cast::<Lane>();
        let end = self.start.wrapping_add(self.used.max(self.length)).cast();
        while unit < end {
            // SAFETY: the unit starts within the capacity, and so ends there. A volatile write is never optimized away.
            unsafe {
                unit.write_volatile(core::mem::zeroed());
                unit.add(1).write_volatile(core::mem::zeroed());
                unit = unit.add(2);
            }
        }
        if self.is_on_heap {
            self.free();
        }
    }
}

impl Deref for Bytes<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        // SAFETY: that many bytes are initialized.
        unsafe { core::slice::from_raw_parts(self.start, self.length) }
    }
}

/// Always valid UTF-8.
pub struct Buffer<'room>(Bytes<'room>);

impl<'room> Buffer<'room> {
    #[inline(always)]
    pub fn new<const BYTES: usize>(room: &'room mut Room<BYTES>) -> Self {
        Self(Bytes::new(room))
    }

    #[inline(always)]
    pub fn push(&mut self, character: char) {
        let end = self.0.reserve(character.len_utf8());
        // SAFETY: the bytes of the character are reserved.
        unsafe { write_utf8(character, end) };
        self.0.length += character.len_utf8();
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) {
        self.0.extend(text.as_bytes());
    }

    /// Lowercases the ASCII letters from the offset `start` on.
    #[inline]
    pub fn lowercase_ascii_from(&mut self, start: usize) {
        // SAFETY: that many bytes are initialized, and changing ASCII to ASCII keeps them UTF-8.
        unsafe { core::slice::from_raw_parts_mut(self.0.start, self.0.length)[start..].make_ascii_lowercase() }
    }

    /// Drops everything from the character boundary `length` on.
    #[inline]
    pub fn truncate(&mut self, length: usize) {
        assert!(self.is_char_boundary(length));
        self.0.truncate(length);
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.0.truncate(0);
    }

    /// The memory after the text, and its size, which is at least `count`. It lasts until the buffer next grows. What is
    /// written there must be covered by `commit` or by `mark_used`, or it is not wiped.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize) -> (*mut u8, usize) {
        (self.0.reserve(count), self.0.capacity - self.0.length)
    }

    /// Notes that `count` bytes after the text are to be wiped too.
    #[inline(always)]
    pub fn mark_used(&mut self, count: usize) {
        self.0.used = self.0.used.max(self.0.length + count).min(self.0.capacity);
    }

    /// Makes `count` reserved bytes part of the text.
    ///
    /// # Safety
    ///
    /// They must have been written since the last `reserve`, and be valid UTF-8.
    #[inline(always)]
    pub unsafe fn commit(&mut self, count: usize) {
        self.0.length += count;
    }
}

/// # Safety
///
/// `out` is writable for the length of `character`.
#[inline(always)]
pub unsafe fn write_utf8(character: char, out: *mut u8) {
    let code_point = u32::from(character);
    let lead = |marker: u8, shift: u32| marker | (code_point >> shift) as u8;
    let tail = |shift: u32| 0x80 | (code_point >> shift) as u8 & 0x3F;
    // SAFETY: each arm writes that length, and arrays of bytes need no alignment.
    unsafe {
        match character.len_utf8() {
            1 => out.write(lead(0, 0)),
            2 => out.cast::<[u8; 2]>().write([lead(0xC0, 6), tail(0)]),
            3 => out.cast::<[u8; 3]>().write([lead(0xE0, 12), tail(6), tail(0)]),
            _ => out.cast::<[u8; 4]>().write([lead(0xF0, 18), tail(12), tail(6), tail(0)]),
        }
    }
}

impl Deref for Buffer<'_> {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        debug_assert!(self.0.len() > 64 || core::str::from_utf8(&self.0).is_ok());
        // SAFETY: every method keeps the bytes valid UTF-8.
        unsafe { core::str::from_utf8_unchecked(&self.0) }
    }
}

impl fmt::Write for Buffer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}

/// Wipes the frame of the call that has just returned, where the compiler may have saved registers that held text.
#[cfg(feature = "internal")]
#[inline(never)]
pub fn wipe_last_frame() {
    const FRAME: usize = 1024;
    let mut room = Room::<FRAME>::NEW;
    Buffer::new(&mut room).mark_used(FRAME);
}
