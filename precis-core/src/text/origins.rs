//! The origin of each character of mapped text: the byte offset of the input character that it came from.
//!
//! Only an error needs one, so they are recorded only when a refused string is enforced a second time. A record is the
//! step from the origin before, with its sign in the lowest bit, in groups of seven bits: nearly always one byte.

use core::str::CharIndices;

use super::buffer::Bytes;

const MORE: u8 = 0x80;

/// Appends the record of a character whose origin is `origin`, after one whose origin is `previous`.
pub fn record(previous: usize, origin: usize, records: &mut Bytes) {
    let mut step = origin.abs_diff(previous) << 1 | usize::from(origin < previous);
    while step >= usize::from(MORE) {
        records.extend(&[step as u8 | MORE]);
        step >>= 7;
    }
    records.extend(&[step as u8]);
}

/// What is known of the origins of a text.
#[derive(Clone)]
pub enum Origins<'a> {
    /// The text is the input from this offset on.
    Unmoved(usize),
    Recorded {
        records: &'a [u8],
        previous: usize,
    },
    /// Every origin reads as 0.
    Lost,
}

impl Origins<'_> {
    /// The origin of the next character, which is at `offset` in the text.
    #[inline(always)]
    fn next(&mut self, offset: usize) -> usize {
        match self {
            Self::Unmoved(start) => *start + offset,
            Self::Recorded { records, previous } => read(records, previous),
            Self::Lost => 0,
        }
    }
}

#[inline(never)]
fn read(records: &mut &[u8], previous: &mut usize) -> usize {
    let groups;
    (groups, *records) = records.split_at(records.iter().take_while(|&&group| group >= MORE).count() + 1);
    let step = groups.iter().rfold(0, |step, group| step << 7 | usize::from(group & !MORE));
    *previous = if step & 1 == 0 { *previous + (step >> 1) } else { *previous - (step >> 1) };
    *previous
}

/// Each character of a text, after its origin.
#[derive(Clone)]
pub struct Characters<'a> {
    text: CharIndices<'a>,
    origins: Origins<'a>,
}

impl<'a> Characters<'a> {
    pub fn new(text: &'a str, origins: Origins<'a>) -> Self {
        Self { text: text.char_indices(), origins }
    }

    /// The offset in the text of the next character.
    pub fn offset(&self) -> usize {
        self.text.offset()
    }
}

impl Iterator for Characters<'_> {
    type Item = (usize, char);

    #[inline]
    fn next(&mut self) -> Option<(usize, char)> {
        self.text.next().map(|(offset, character)| (self.origins.next(offset), character))
    }
}

/// Finds the origin of the character at a byte offset of a text. Rising offsets take linear time together.
pub struct Locator<'a> {
    start: Characters<'a>,
    reached: Characters<'a>,
}

impl<'a> Locator<'a> {
    pub fn new(start: Characters<'a>) -> Self {
        Self { reached: start.clone(), start }
    }

    /// `None` at the end of the text.
    #[inline(never)]
    pub fn origin_at(&mut self, offset: usize) -> Option<usize> {
        if offset < self.reached.offset() {
            self.reached = self.start.clone();
        }
        while self.reached.offset() < offset {
            self.reached.next()?;
        }
        self.reached.clone().next().map(|(origin, _)| origin)
    }
}
