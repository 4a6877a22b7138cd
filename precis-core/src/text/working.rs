//! Text in the middle of mapping, where each character remembers its place in the caller's input.

use smallvec::SmallVec;

/// Room for 256 bytes of input at the greatest growth: U+FDFA is 3 bytes, and decomposes to 18 characters.
const INLINE_CELLS: usize = 256 / 3 * 18 + 6;

/// A character, and the byte offset of the input character that it came from.
#[derive(Clone, Copy)]
pub struct Cell {
    pub character: char,
    /// Input is at most `MAX_BYTES` long, so this cannot overflow.
    pub origin: u32,
}

pub type Cells = SmallVec<[Cell; INLINE_CELLS]>;

impl Cell {
    /// The characters of `text`, which starts at `offset` in the input.
    pub fn split(text: &str, offset: usize) -> impl Iterator<Item = Self> + Clone {
        text.char_indices().map(move |(at, character)| Self { character, origin: (offset + at) as u32 })
    }

    pub fn becomes(self, character: char) -> Self {
        Self { character, ..self }
    }

    /// Appends `replacement` in place of this character, or the character itself if there is none.
    #[inline(never)]
    pub fn push_replaced(self, replacement: Option<&[char]>, out: &mut Cells) {
        match replacement {
            Some(characters) => characters.iter().for_each(|&character| out.push(self.becomes(character))),
            None => out.push(self),
        }
    }
}

pub fn characters(cells: &[Cell]) -> impl DoubleEndedIterator<Item = char> + Clone {
    cells.iter().map(|cell| cell.character)
}

/// The text being mapped, and a second buffer for each step to write to.
pub struct Draft<'a> {
    text: &'a mut Cells,
    spare: &'a mut Cells,
}

impl Draft<'_> {
    /// Lends a draft of `cells` to `work`. The buffers take 24 KiB of stack, which this frame keeps from its callers.
    #[inline(never)]
    pub fn with<R>(cells: impl Iterator<Item = Cell>, work: impl FnOnce(&mut Draft<'_>) -> R) -> R {
        let (mut text, mut spare) = (Cells::new(), Cells::new());
        text.extend(cells);
        work(&mut Draft { text: &mut text, spare: &mut spare })
    }

    pub fn cells(&self) -> &[Cell] {
        self.text
    }

    /// The text, and a buffer to use meanwhile.
    pub fn with_spare(&mut self) -> (&[Cell], &mut Cells) {
        (self.text, self.spare)
    }

    /// Replaces the text with what `step` writes.
    pub fn rewrite<R>(&mut self, step: impl FnOnce(&[Cell], &mut Cells) -> R) -> R {
        self.spare.clear();
        let result = step(self.text, self.spare);
        core::mem::swap(&mut self.text, &mut self.spare);
        result
    }

    /// Replaces each character with what `step` writes for it.
    pub fn map(&mut self, mut step: impl FnMut(Cell, &mut Cells)) {
        self.rewrite(|text, out| text.iter().for_each(|&cell| step(cell, out)));
    }
}

/// Finds the cell at a byte offset of the text that the cells spell. Rising offsets take linear time together.
pub struct Locator<'a> {
    cells: &'a [Cell],
    index: usize,
    offset: usize,
}

impl<'a> Locator<'a> {
    pub fn new(cells: &'a [Cell]) -> Self {
        Self { cells, index: 0, offset: 0 }
    }

    pub fn find(&mut self, offset: usize) -> Cell {
        if offset < self.offset {
            *self = Self::new(self.cells);
        }
        while self.offset < offset {
            self.offset += self.cells[self.index].character.len_utf8();
            self.index += 1;
        }
        self.cells[self.index]
    }
}
