//! ASCII, a vector at a time.

use core::marker::PhantomData;

use super::output::Output;
use super::vector::range::ByteRange;
use super::vector::search::find;
use crate::rules::ascii_set::AsciiSet;
use crate::text::limits::MAX_BYTES;

/// Input within the limit that an `AsciiPlan` did not accept. Like `Output`, it is two words.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Unfinished<'a> {
    start: *const u8,
    /// The length of the input, and in the upper half that of a prefix which is plain, and so is ASCII.
    lengths: u64,
    input: PhantomData<&'a [u8]>,
}

impl<'a> Unfinished<'a> {
    /// Input that no plan has looked at. Of input over the limit, just enough is kept to show that.
    #[inline(always)]
    pub(crate) fn new(input: &'a [u8]) -> Self {
        Self { start: input.as_ptr(), lengths: input.len().min(MAX_BYTES + 1) as u64, input: PhantomData }
    }

    #[inline(always)]
    fn with_plain(self, plain: usize) -> Self {
        Self { lengths: u64::from(self.lengths as u32) | (plain as u64) << 32, ..self }
    }

    /// The input, and the length of its plain prefix.
    #[inline(always)]
    pub(crate) fn parts(self) -> (&'a [u8], usize) {
        // SAFETY: this is no more than `new` was given.
        (
            unsafe { core::slice::from_raw_parts(self.start, self.lengths as u32 as usize) },
            (self.lengths >> 32) as usize,
        )
    }
}

/// Recognizes text made of a profile's plain characters: those that it accepts anywhere, and at most lowercases.
#[derive(Clone, Copy)]
pub struct AsciiPlan {
    /// The runs of plain bytes around a letter, a digit and the dot, which is what most names are made of.
    runs: [ByteRange; 3],
    plain: AsciiSet,
    /// At most `MAX_BYTES`.
    max_length: usize,
    pub lowercases: bool,
    /// Whether the first run has every plain byte.
    is_one_run: bool,
}

impl AsciiPlan {
    pub const fn new(plain: AsciiSet, lowercases: bool, max_length: usize) -> Self {
        assert!(max_length <= MAX_BYTES);
        let (mut runs, mut found) = ([ByteRange::CAPITALS; 3], 0);
        let (mut wanted, mut in_first_run) = (b"a0.".as_slice(), AsciiSet::EMPTY);
        while let &[middle, ref rest @ ..] = wanted {
            let (mut first, mut last) = (middle, middle);
            while first > 0 && plain.contains((first - 1) as char) {
                first -= 1;
            }
            while plain.contains((last + 1) as char) {
                last += 1;
            }
            if plain.contains(middle as char) && found == 0 {
                (runs, in_first_run, found) = ([ByteRange::new(first, last); 3], AsciiSet::range(first, last), 1);
            } else if plain.contains(middle as char) {
                (runs[found], found) = (ByteRange::new(first, last), found + 1);
            }
            wanted = rest;
        }
        // Without a run the plan takes no text.
        let max_length = if found == 0 { 0 } else { max_length };
        Self { runs, plain, max_length, lowercases, is_one_run: in_first_run.has_all(plain) }
    }

    /// The result, if `input` is made of the usual plain bytes, not empty and within the limit.
    #[inline(always)]
    pub fn accept<'a>(&self, input: &'a [u8]) -> Result<Output<'a>, Unfinished<'a>> {
        if !self.fits(input.len()) {
            return Err(Unfinished::new(input));
        }
        match self.find_other(input) {
            None => Ok(self.output(input)),
            Some(plain) => {
                Err(Unfinished { start: input.as_ptr(), lengths: input.len() as u64, input: PhantomData }
                    .with_plain(plain))
            }
        }
    }

    /// Goes on where `accept` stopped, over the rarer plain bytes too.
    #[inline(always)]
    pub fn accept_rest<'a>(&self, unfinished: Unfinished<'a>) -> Result<Output<'a>, Unfinished<'a>> {
        let (input, mut plain) = unfinished.parts();
        if self.is_one_run {
            return Err(unfinished);
        }
        while input.get(plain).is_some_and(|&byte| self.plain.contains(byte.into())) {
            plain += 1;
        }
        match plain < input.len() {
            true => Err(unfinished.with_plain(plain)),
            false if self.fits(plain) => Ok(self.output(input)),
            false => Err(unfinished),
        }
    }

    /// For input that is all plain, and fits.
    #[inline(always)]
    fn output<'a>(&self, input: &'a [u8]) -> Output<'a> {
        // SAFETY: plain bytes are ASCII, and the length is within the limit.
        unsafe { Output::new(input, if self.lowercases { input.len() } else { 0 }) }
    }

    /// Whether plain text of this length is neither empty nor over the limit.
    #[inline(always)]
    pub fn fits(&self, length: usize) -> bool {
        length.wrapping_sub(1) < self.max_length
    }

    /// The offset of the first byte that is not one of the usual plain ones. It means nothing unless some length fits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_other(&self, input: &[u8]) -> Option<usize> {
        if self.is_one_run {
            find(
                input,
                #[inline(always)]
                |block| !block.within(&self.runs[0]).lanes(),
            )
        } else {
            find(
                input,
                #[inline(always)]
                |block| !block.within_any(&self.runs).lanes(),
            )
        }
    }
}
