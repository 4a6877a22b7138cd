//! The caller's output buffer.

use std::ffi::c_char;
use std::ops::Range;

use precis_core::Profile;
use precis_core::internal::{self, MAX_BYTES, Operation, Output};

use crate::call::{read, store};
use crate::error::{Failure, PRECIS_NO_OFFSET};
use crate::status::PRECIS_ERR_BUFFER_TOO_SMALL;

/// A part of the output, in bytes. An absent part has the offset PRECIS_NO_OFFSET and the length 0.
#[repr(C)]
pub struct precis_span {
    /// Where it starts.
    pub offset: usize,
    /// How long it is.
    pub length: usize,
}

impl precis_span {
    pub(crate) fn of(part: Option<Range<usize>>) -> Self {
        part.map_or(Self { offset: PRECIS_NO_OFFSET, length: 0 }, |part| Self {
            offset: part.start,
            length: part.len(),
        })
    }
}

/// Whether a result was written.
#[must_use]
pub struct Fitted(bool);

impl Fitted {
    #[inline(always)]
    pub fn or_fail(self) -> Result<(), Failure> {
        if self.0 { Ok(()) } else { Err(Failure::Plain(PRECIS_ERR_BUFFER_TOO_SMALL, &c"buffer_too_small")) }
    }
}

#[derive(Clone, Copy)]
pub struct Destination {
    out: *mut u8,
    size: usize,
    length: *mut usize,
}

impl Destination {
    /// As `new`, but it writes nothing yet.
    #[inline(always)]
    pub unsafe fn untouched(out: *mut c_char, size: usize, length: *mut usize) -> Self {
        Self { out: out.cast(), size, length }
    }

    /// Sets `*length` to 0, which stands unless there is a result.
    ///
    /// # Safety
    ///
    /// While this is in use, `out` is NULL or writable for `size` bytes, and `length` is NULL or writable.
    #[inline(always)]
    pub unsafe fn new(out: *mut c_char, size: usize, length: *mut usize) -> Self {
        // SAFETY: the caller vouches for `length`.
        unsafe { store(length, 0) };
        Self { out: out.cast(), size, length }
    }

    #[inline(always)]
    pub fn check(self) -> Result<(), Failure> {
        if self.out.is_null() && self.size > 0 { Err(Failure::NULL) } else { Ok(()) }
    }

    /// Writes `output` and a NUL, or nothing if they do not fit.
    ///
    /// # Safety
    ///
    /// `check` passed, and the buffer is apart from the text that `output` borrows.
    #[inline(always)]
    pub unsafe fn write(self, output: Output) -> Fitted {
        let fits = output.len() < self.size;
        // SAFETY: `new` has the caller's word for the pointers, and the size is checked here.
        unsafe {
            store(self.length, output.len());
            if fits {
                output.write_to(self.out);
                self.out.add(output.len()).write(0);
            }
        }
        Fitted(fits)
    }

    /// Whether this is the usual case: the length of `text` is given, and it would fit in the buffer and is apart from it.
    #[inline(always)]
    pub fn is_usual_for(self, text: *const c_char, length: usize) -> bool {
        !text.is_null()
            && !self.out.is_null()
            && length < self.size
            && length <= MAX_BYTES
            && !self.overlaps(text.cast(), length)
    }

    /// Writes the result of an operation on `text`, which may lie in this buffer.
    ///
    /// # Safety
    ///
    /// As for `call::read`.
    #[inline(always)]
    pub unsafe fn fill(
        self,
        profile: &Profile,
        operation: Operation,
        text: *const c_char,
        length: usize,
    ) -> Result<(), Failure> {
        self.check()?;
        // SAFETY: the caller vouches for the text, and it is only borrowed across a write if it is apart from `out`.
        unsafe {
            let input = read(text, length)?;
            if self.overlaps(input.as_ptr(), input.len()) {
                let result = Self::fill_in_place((self.out, self.size), self.length, profile, operation, input);
                internal::wipe_last_frame();
                return result;
            }
            self.fill_from(profile, operation, input)
        }
    }

    #[inline(always)]
    fn overlaps(self, text: *const u8, length: usize) -> bool {
        let (from, to) = (text.addr(), self.out.addr());
        from.wrapping_sub(to) < self.size || to.wrapping_sub(from) < length
    }

    /// Lends `work` the bytes of `text`, or a copy of them if they lie in this buffer, so that it may `write`.
    ///
    /// # Safety
    ///
    /// As for `call::read`.
    #[inline(always)]
    pub unsafe fn with_input(
        self,
        text: *const c_char,
        length: usize,
        work: impl FnOnce(&[u8]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.check()?;
        // SAFETY: the caller vouches for the text.
        let input = unsafe { read(text, length)? };
        if !self.overlaps(input.as_ptr(), input.len()) {
            return work(input);
        }
        let input = std::ptr::from_ref(input);
        // SAFETY: it has just been read, and is not borrowed again once it is copied.
        internal::with_copy(|| unsafe { &*input }, work)
    }

    /// # Safety
    ///
    /// As for `write`.
    #[inline(always)]
    unsafe fn fill_from(self, profile: &Profile, operation: Operation, input: &[u8]) -> Result<(), Failure> {
        // Taken apart, the fields stay in registers until a slower path needs them.
        let Self { out, size, length } = self;
        // SAFETY: the caller's promises are those of `write`.
        internal::apply(
            profile,
            operation,
            input,
            #[inline(always)]
            move |output| unsafe { Self { out, size, length }.write(output) },
        )?
        .or_fail()
    }

    /// Rust lets no one write to memory that a slice borrows, so this works from a copy. It takes the fields
    /// apart, or every call would store them for it.
    #[inline(never)]
    unsafe fn fill_in_place(
        (out, size): (*mut u8, usize),
        length: *mut usize,
        profile: &Profile,
        operation: Operation,
        input: *const [u8],
    ) -> Result<(), Failure> {
        // SAFETY: `fill` has just read the input, and the copy is apart from `out`.
        unsafe {
            internal::with_copy(|| &*input, |copy| Self { out, size, length }.fill_from(profile, operation, copy))
        }
    }
}
