//! A string that stays on the stack for every result of a short input.

use core::fmt;
use core::ops::Deref;

use smallvec::SmallVec;

/// Room for the longest address, and for 256 bytes of U+FDFA with LDAP's doubled spaces.
const INLINE_BYTES: usize = 3072;

/// Always valid UTF-8.
pub struct Buffer(SmallVec<[u8; INLINE_BYTES]>);

impl Buffer {
    #[inline(always)]
    pub fn new() -> Self {
        Self(SmallVec::new())
    }

    #[inline]
    pub fn push(&mut self, character: char) {
        if character.is_ascii() {
            self.0.push(character as u8);
        } else {
            character.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| self.0.push(byte));
        }
    }

    pub fn push_str(&mut self, text: &str) {
        self.0.extend_from_slice(text.as_bytes());
    }

    pub fn extend(&mut self, text: impl Iterator<Item = char>) {
        text.for_each(|character| self.push(character));
    }

    /// Drops everything from the character boundary `length` on.
    #[inline]
    pub fn truncate(&mut self, length: usize) {
        assert!(self.is_char_boundary(length));
        self.0.truncate(length);
    }

    /// A pointer to at least `count` writable bytes after the text.
    #[inline(always)]
    pub fn reserve(&mut self, count: usize) -> *mut u8 {
        if self.0.capacity() - self.0.len() < count {
            self.grow(count);
        }
        let length = self.0.len();
        self.0.as_mut_ptr().wrapping_add(length)
    }

    #[cold]
    fn grow(&mut self, count: usize) {
        self.0.reserve(count);
    }

    /// Makes `count` reserved bytes part of the text.
    ///
    /// # Safety
    ///
    /// They must have been written since the last `reserve`, and be valid UTF-8.
    #[inline(always)]
    pub unsafe fn commit(&mut self, count: usize) {
        // SAFETY: the caller initialized these bytes, within the capacity.
        unsafe { self.0.set_len(self.0.len() + count) }
    }
}

impl Deref for Buffer {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        debug_assert!(self.0.len() > 64 || core::str::from_utf8(&self.0).is_ok());
        // SAFETY: every method keeps the bytes valid UTF-8.
        unsafe { core::str::from_utf8_unchecked(&self.0) }
    }
}

impl fmt::Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.push_str(text);
        Ok(())
    }
}
