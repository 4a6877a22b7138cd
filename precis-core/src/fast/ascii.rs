//! ASCII, a vector at a time.

use super::output::Output;
use super::vector::range::ByteRange;
use super::vector::search::find;
use crate::rules::ascii_set::AsciiSet;

/// As many as the profiles for XMPP localparts need.
const MAX_HOLES: usize = 7;

/// Input that an `AsciiPlan` did not accept.
#[derive(Clone, Copy)]
pub struct Unfinished<'a> {
    input: &'a [u8],
    plain: usize,
}

impl<'a> Unfinished<'a> {
    /// Input that no plan has looked at.
    #[inline(always)]
    pub fn new(input: &'a [u8]) -> Self {
        Self { input, plain: 0 }
    }

    /// The input, and the length of a prefix that is plain, and so is ASCII.
    #[inline(always)]
    pub fn parts(self) -> (&'a [u8], usize) {
        (self.input, self.plain)
    }
}

/// Recognizes text made of a profile's plain characters: those that it accepts anywhere, and at most lowercases.
#[derive(Clone, Copy)]
pub struct AsciiPlan {
    /// From the least plain byte to the greatest.
    extent: ByteRange,
    /// Zero if the plan takes no text.
    max_length: usize,
    pub lowercases: bool,
    has_holes: bool,
    /// They cover every byte of `extent` that is not plain. Those to spare lie outside ASCII.
    holes: [ByteRange; MAX_HOLES],
}

impl AsciiPlan {
    const NO_RANGE: ByteRange = ByteRange::new(0xFF, 0xFF);

    pub const fn new(plain: AsciiSet, lowercases: bool, max_length: usize) -> Self {
        let holes = [Self::NO_RANGE; MAX_HOLES];
        let mut plan = Self { extent: Self::NO_RANGE, max_length: 0, lowercases, has_holes: false, holes };
        let (mut previous, mut count, mut byte) = (None, 0, 0);
        while byte < 0x80 {
            if plain.contains(byte as char) {
                match previous {
                    None => plan.extent = ByteRange::new(byte, byte),
                    Some(previous) if previous + 1 == byte => {}
                    Some(previous) if count < MAX_HOLES => {
                        plan.holes[count] = ByteRange::new(previous + 1, byte - 1);
                        count += 1;
                    }
                    // The last hole grows over plain bytes, which are then left to the scan.
                    Some(_) => plan.holes[count - 1] = ByteRange::new(plan.holes[count - 1].first[0], byte - 1),
                }
                plan.extent = ByteRange::new(plan.extent.first[0], byte);
                plan.max_length = max_length;
                previous = Some(byte);
            }
            byte += 1;
        }
        plan.has_holes = count > 0;
        plan
    }

    /// The result, if `input` is plain, not empty and within the limit. Otherwise the plain prefix is the longest,
    /// unless the length ruled `input` out.
    #[inline(always)]
    pub fn accept<'a>(&self, input: &'a [u8]) -> Result<Output<'a>, Unfinished<'a>> {
        if !self.fits(input.len()) {
            return Err(Unfinished::new(input));
        }
        match self.find_other(input) {
            // SAFETY: plain bytes are ASCII.
            None => Ok(unsafe { Output::of_ascii(input, if self.lowercases { input.len() } else { 0 }) }),
            Some(plain) => Err(Unfinished { input, plain }),
        }
    }

    /// Whether plain text of this length is neither empty nor over the limit.
    #[inline(always)]
    pub fn fits(&self, length: usize) -> bool {
        length.wrapping_sub(1) < self.max_length
    }

    /// The offset of the first byte that is not plain.
    #[inline(always)]
    pub fn find_other(&self, input: &[u8]) -> Option<usize> {
        if self.has_holes {
            find(
                input,
                #[inline(always)]
                |block| !block.within(&self.extent).without(block.within_any(&self.holes)).lanes(),
            )
        } else {
            find(
                input,
                #[inline(always)]
                |block| !block.within(&self.extent).lanes(),
            )
        }
    }
}
