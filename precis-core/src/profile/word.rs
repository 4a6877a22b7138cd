//! The word that an error in a profile line quotes.

use core::fmt::{self, Write};

/// The start of the offending word, in printable ASCII and padded with zeros. It has a fixed size so that it fits the
/// C error struct, which owns no memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Word(pub [u8; 32]);

impl Word {
    pub fn new(characters: impl Iterator<Item = char>) -> Self {
        let mut word = Self([0; 32]);
        let mut printable =
            characters.map(|character| if matches!(character, ' '..='~') { character as u8 } else { b'?' });
        word.0.iter_mut().zip(&mut printable).for_each(|(slot, byte)| *slot = byte);
        if printable.next().is_some() {
            word.0[29..].copy_from_slice(b"...");
        }
        word
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.0.iter().take_while(|&&byte| byte != 0).map(|&byte| char::from(byte))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.characters().try_for_each(|character| f.write_char(character))
    }
}

impl From<&str> for Word {
    #[cold]
    #[inline(never)]
    fn from(text: &str) -> Self {
        Self::new(text.chars())
    }
}
