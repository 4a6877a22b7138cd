//! Fullwidth and halfwidth characters.

use super::tables::current::WIDTH;

/// One step of a `<wide>` or `<narrow>` decomposition, or the character itself if it has none.
pub fn ordinary_width(character: char) -> char {
    WIDTH.get(character).and_then(|mapped| mapped.chars().next()).unwrap_or(character)
}
