//! ASCII, a vector at a time.

use super::output::Output;
use super::{Block, ByteRange, WIDTH, word_offsets};
use crate::rules::ascii_set::AsciiSet;

/// As many as the profiles for XMPP localparts need.
const MAX_HOLES: usize = 7;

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
    pub const NONE: Self = Self::new(AsciiSet::EMPTY, false, 0);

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

    /// The result, if `input` is plain, not empty and within the limit. Otherwise the length of a plain prefix, which
    /// is the longest unless the length ruled `input` out.
    #[inline(always)]
    pub fn accept<'a>(&self, input: &'a [u8]) -> Result<Output<'a>, usize> {
        if !self.fits(input.len()) {
            return Err(0);
        }
        match self.find_other(input) {
            // SAFETY: plain bytes are ASCII.
            None => Ok(unsafe { Output::of_ascii(input, if self.lowercases { input.len() } else { 0 }) }),
            Some(offset) => Err(offset),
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

/// The offset of the first byte that is not ASCII.
#[inline(always)]
pub fn find_non_ascii(input: &[u8]) -> Option<usize> {
    find(input, Block::lanes)
}

#[inline(always)]
pub(super) fn has_capitals(input: &[u8]) -> bool {
    find(input, |block| block.within(&ByteRange::CAPITALS).lanes()).is_some()
}

/// The offset of the first byte whose lane `select` picks. It never reads outside `input`.
#[inline(always)]
fn find(input: &[u8], select: impl Fn(Block) -> u16) -> Option<usize> {
    let first_lane = |lanes: u16| (lanes != 0).then(|| lanes.trailing_zeros() as usize);
    let length = input.len();
    if (4..=WIDTH).contains(&length) {
        // SAFETY: `word_offsets` keeps each word within the length.
        let word = |offset| unsafe { input.as_ptr().add(offset).cast::<[u8; 4]>().read() };
        let [a, b, c, d] = word_offsets(length);
        let lane = first_lane(select(Block::from_words([word(a), word(b), word(c), word(d)])))?;
        Some((lane & !3).min(d) + lane % 4)
    } else if length > WIDTH {
        let last = length - WIDTH;
        // SAFETY: the offset is at most `last`, so the block ends within the length.
        let block = |offset| Block::from_bytes(unsafe { input.as_ptr().add(offset).cast::<[u8; WIDTH]>().read() });
        let mut offset = 0;
        while offset < last {
            if let Some(lane) = first_lane(select(block(offset))) {
                return Some(offset + lane);
            }
            offset += WIDTH;
        }
        first_lane(select(block(last))).map(|lane| last + lane)
    } else {
        let (&first, &last) = (input.first()?, input.last()?);
        first_lane(select(Block::from_words([[first, input[length / 2], last, last]; 4])))
    }
}
