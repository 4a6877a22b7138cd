//! A result on its way to the caller's memory.

use alloc::string::String;
use alloc::vec::Vec;

use super::ascii::has_capitals;
use super::{Block, WIDTH, word_offsets};
use crate::text::buffer::Buffer;

/// Text of which a prefix is yet to be lowercased as ASCII. That is put off until the text is copied to where it is
/// wanted, so that it is written once.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    text: &'a str,
    /// At most the length of `text`.
    pending: usize,
}

#[allow(clippy::len_without_is_empty, reason = "callers only size buffers by it")]
impl<'a> Output<'a> {
    /// Text that is finished.
    #[inline(always)]
    pub fn of(text: &'a str) -> Self {
        Self { text, pending: 0 }
    }

    /// Text of which the first `pending` bytes are to be lowercased.
    #[inline(always)]
    pub(crate) fn lowercasing(text: &'a str, pending: usize) -> Self {
        Self { text, pending: pending.min(text.len()) }
    }

    /// # Safety
    ///
    /// `text` must be ASCII.
    #[inline(always)]
    pub(super) unsafe fn of_ascii(text: &'a [u8], pending: usize) -> Self {
        debug_assert!(text.is_ascii());
        // SAFETY: ASCII is UTF-8.
        Self::lowercasing(unsafe { core::str::from_utf8_unchecked(text) }, pending)
    }

    /// The result, unless there are capitals to lowercase.
    #[inline(always)]
    pub(crate) fn as_finished(&self) -> Option<&'a str> {
        (self.pending == 0 || !has_capitals(&self.text.as_bytes()[..self.pending])).then_some(self.text)
    }

    /// The length in bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.text.len()
    }

    /// Whether the result is the same as `input`, the text that it was made from.
    #[inline(always)]
    pub fn equals_input(&self, input: &[u8]) -> bool {
        if core::ptr::eq(self.text.as_bytes(), input) {
            return self.as_finished().is_some();
        }
        // Only the input itself is ever pending.
        self.text.as_bytes() == input
    }

    /// Writes the result, which is UTF-8.
    ///
    /// # Safety
    ///
    /// `out` must be valid for `len()` bytes, and must not overlap the input.
    #[inline(always)]
    pub unsafe fn write_to(&self, out: *mut u8) {
        let text = self.text.as_bytes();
        // SAFETY: each copy stays within the `len()` bytes that the caller vouches for.
        unsafe {
            if self.pending == 0 {
                copy(text, out, |block| block);
            } else {
                let (head, tail) = text.split_at_unchecked(self.pending);
                copy(head, out, Block::lowercase);
                if !tail.is_empty() {
                    copy(tail, out.add(self.pending), |block| block);
                }
            }
        }
    }

    /// Appends the result.
    #[inline(always)]
    pub fn append_to(&self, out: &mut String) {
        // SAFETY: the new length covers what `write_to` wrote, which is UTF-8, in reserved memory of `out`'s own.
        unsafe {
            let bytes = out.as_mut_vec();
            bytes.reserve(self.len());
            let length = bytes.len();
            self.write_to(bytes.as_mut_ptr().add(length));
            bytes.set_len(length + self.len());
        }
    }

    /// The result, in an allocation of its own.
    #[inline(always)]
    pub fn into_string(self) -> String {
        let mut bytes = Vec::with_capacity(self.len());
        // SAFETY: as in `append_to`.
        unsafe {
            self.write_to(bytes.as_mut_ptr());
            bytes.set_len(self.len());
            String::from_utf8_unchecked(bytes)
        }
    }

    /// Lends the result to `work`.
    #[inline]
    pub fn with_str<R>(&self, work: impl FnOnce(&str) -> R) -> R {
        if self.pending == 0 {
            return work(self.text);
        }
        let mut buffer = Buffer::new();
        self.push_to(&mut buffer);
        work(&buffer)
    }

    #[inline]
    pub(crate) fn push_to(&self, out: &mut Buffer) {
        // SAFETY: as in `append_to`.
        unsafe {
            self.write_to(out.reserve(self.len()));
            out.commit(self.len());
        }
    }
}

/// Copies `text` through `convert`, which must treat each lane alone. A name is too short to repay a call to `memcpy`.
///
/// # Safety
///
/// `out` must be valid for `text.len()` bytes, apart from `text`.
#[inline(always)]
pub(super) unsafe fn copy(text: &[u8], out: *mut u8, convert: impl Fn(Block) -> Block) {
    let (source, length) = (text.as_ptr(), text.len());
    // SAFETY: every word and block below ends within `length`, and arrays of bytes need no alignment.
    unsafe {
        if (4..=WIDTH).contains(&length) {
            let word = |offset| source.add(offset).cast::<[u8; 4]>().read();
            let offsets @ [a, b, c, d] = word_offsets(length);
            let words = convert(Block::from_words([word(a), word(b), word(c), word(d)])).to_words();
            for (offset, word) in offsets.into_iter().zip(words) {
                out.add(offset).cast::<[u8; 4]>().write(word);
            }
        } else if length > WIDTH {
            let copy_block = |offset| {
                let block = convert(Block::from_bytes(source.add(offset).cast::<[u8; WIDTH]>().read()));
                out.add(offset).cast::<[u8; WIDTH]>().write(block.to_bytes());
            };
            let (mut offset, last) = (0, length - WIDTH);
            while offset < last {
                copy_block(offset);
                offset += WIDTH;
            }
            copy_block(last);
        } else if length > 0 {
            let offsets = [0, length / 2, length - 1, 0];
            let [bytes, ..] = convert(Block::from_words([offsets.map(|offset| *source.add(offset)); 4])).to_words();
            for (offset, byte) in offsets.into_iter().zip(bytes) {
                out.add(offset).write(byte);
            }
        }
    }
}
