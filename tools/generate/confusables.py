"""The skeleton of each character alone: UTS #39 section 4."""

import rust
from characters import SYLLABLES
from current import Current
from sources import sequence

# The fast path copies a replacement as this many bytes.
PADDING = 48


def source(current: Current) -> str:
    """confusables.rs"""
    characters = current.characters
    prototypes = {int(row[0], 16): sequence(row[1]) for row in current.folder.rows("security/confusables.txt")}

    def nfd(text: list[int]) -> list[int]:
        return characters.reorder(characters.decompose(text, compatibility=False))

    skeletons, attaching = {}, set()
    # A syllable is taken apart by arithmetic.
    for cp in {*prototypes, *characters.canonical, *characters.combining_class, *current.ignorable} - {*SYLLABLES}:
        parts = nfd([cp])
        skeleton = nfd(
            [each for part in parts if part not in current.ignorable for each in prototypes.get(part, [part])]
        )
        if not skeleton or characters.ccc(parts[0]) or characters.ccc(skeleton[0]):
            attaching.add(cp)
        assert len("".join(map(chr, skeleton)).encode()) <= PADDING
        skeletons[cp] = skeleton
    assert attaching.isdisjoint({*range(0x80), *characters.decompose(SYLLABLES, compatibility=False)})

    mapping, first_attaching = rust.mapping(skeletons, attaching, PADDING)
    return (
        rust.header(f"Unicode {current.folder.version}: the skeleton of each character, but for Hangul syllables.")
        + "use crate::unicode::lookup::{Mapping, Trie};\n\n"
        + "/// From this row on, a character vanishes, or it or its skeleton starts with a mark.\n"
        + f"pub const FIRST_ATTACHING: u16 = {first_attaching};\n"
        + "/// No skeleton is longer, and this many bytes follow the last.\n"
        + f"pub const PADDING: usize = {PADDING};\n\n"
        + f"pub static SKELETONS: Mapping = {mapping};\n"
    )
