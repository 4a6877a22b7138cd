//! The normalization forms of UAX #15, on text that remembers where each character came from.
//!
//! `unicode-normalization` supplies the decompositions and the compositions. Our own tables decide which characters
//! it is asked about, so it never sees one that the profile's version of Unicode had not assigned.

use unicode_normalization::char as library;

use super::{COMBINING_CLASS, Repertoire};
use crate::MAX_BYTES;
use crate::text::working::{Cell, Cells};
use crate::unicode::tables::flags::{COMBINES_BACKWARD, COMBINES_FORWARD, DECOMPOSES, NEEDS_NFC, NEEDS_NFKC};

/// Composition turns at most three code points into two bytes, so more than this cannot shrink to `MAX_BYTES`.
const MAX_DECOMPOSED: usize = 2 * MAX_BYTES;

/// A Unicode normalization form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Normalization {
    /// Canonical composition.
    Nfc,
    /// Canonical decomposition.
    Nfd,
    /// Compatibility composition.
    Nfkc,
    /// Compatibility decomposition.
    Nfkd,
}

/// The text grew so much that no result within `MAX_BYTES` can come of it.
pub struct Overgrown;

impl Normalization {
    pub(crate) const fn composes(self) -> bool {
        matches!(self, Self::Nfc | Self::Nfkc)
    }

    const fn is_compatibility(self) -> bool {
        matches!(self, Self::Nfkc | Self::Nfkd)
    }

    /// The flags of the characters that this form cannot leave standing: Quick_Check=No.
    pub(crate) const fn changes(self) -> u32 {
        match self {
            Self::Nfc => NEEDS_NFC,
            Self::Nfkc => NEEDS_NFKC,
            Self::Nfd => DECOMPOSES,
            Self::Nfkd => DECOMPOSES | NEEDS_NFKC,
        }
    }

    /// The flags of the characters that may change or interact with what precedes them. Any other starts a segment.
    pub(crate) const fn concerns(self) -> u32 {
        self.changes() | COMBINING_CLASS | if self.composes() { COMBINES_BACKWARD } else { 0 }
    }

    /// Appends `text` in this form. Linear time, but for the n log n sort of each run of marks.
    pub(crate) fn apply(self, repertoire: &Repertoire, text: &[Cell], out: &mut Cells) -> Result<(), Overgrown> {
        let is_concerned = |cell: &Cell| repertoire.has(cell.character, self.concerns());
        for segment in text.chunk_by(|_, next| is_concerned(next)) {
            match segment {
                [alone] if !is_concerned(alone) => out.push(*alone),
                _ => self.apply_to_segment(repertoire, segment, out)?,
            }
        }
        Ok(())
    }

    fn apply_to_segment(self, repertoire: &Repertoire, segment: &[Cell], out: &mut Cells) -> Result<(), Overgrown> {
        let start = out.len();
        for &cell in segment {
            self.decompose(repertoire, cell.character, &mut |part| out.push(cell.becomes(part)));
            if out.len() > MAX_DECOMPOSED {
                return Err(Overgrown);
            }
        }
        let class = |cell: &Cell| repertoire.combining_class(cell.character);
        for marks in out[start..].split_mut(|cell| class(cell) == 0) {
            marks.sort_by_key(class);
        }
        if self.composes() {
            let kept = compose_in_place(repertoire, &mut out[start..]);
            out.truncate(start + kept);
        }
        Ok(())
    }

    /// Gives `take` each character of the full decomposition that this form uses.
    pub(crate) fn decompose(self, repertoire: &Repertoire, character: char, take: &mut dyn FnMut(char)) {
        let form = if self.is_compatibility() { Self::Nfkd } else { Self::Nfd };
        if !repertoire.has(character, form.changes()) {
            take(character);
        } else if let Some(own) = repertoire.own_decompositions.and_then(|table| table.get(character)) {
            own.iter().copied().for_each(take);
        } else if self.is_compatibility() {
            library::decompose_compatible(character, take);
        } else {
            library::decompose_canonical(character, take);
        }
    }
}

/// The primary composite of two characters, each given with its packed value.
#[inline]
pub fn compose((first, first_packed): (char, u32), (second, second_packed): (char, u32)) -> Option<char> {
    let possible = first_packed & COMBINES_FORWARD != 0 && second_packed & COMBINES_BACKWARD != 0;
    if possible { library::compose(first, second) } else { None }
}

/// The canonical composition algorithm, with blocking as Corrigendum 5 defines it. Returns the new length.
fn compose_in_place(repertoire: &Repertoire, text: &mut [Cell]) -> usize {
    let looked_up = |cell: Cell| (cell.character, repertoire.packed(cell.character));
    let (mut kept, mut starter, mut last_class) = (0, None::<usize>, 0);
    for at in 0..text.len() {
        let cell = text[at];
        let class = repertoire.combining_class(cell.character);
        if let Some(starter) = starter.filter(|starter| starter + 1 == kept || last_class < class) {
            if let Some(composite) = compose(looked_up(text[starter]), looked_up(cell)) {
                text[starter].character = composite;
                continue;
            }
        }
        if class == 0 {
            starter = Some(kept);
        }
        last_class = class;
        text[kept] = cell;
        kept += 1;
    }
    kept
}
