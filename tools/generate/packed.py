"""The packed lookup: a combining class in the low byte, and one bit for each flag above it."""

import string

from characters import Characters
from sources import CODE_POINTS

# For each flag: what it means, and who has it.
Flags = dict[str, tuple[str, set[int]]]

FIRST_BIT = 8


def common_flags(characters: Characters, *, unassigned: set[int], left: set[int], right: set[int]) -> Flags:
    """The flags that both Unicode versions have, in the same bits."""
    backward = characters.combining_backward()
    # These compose through the first character of their decomposition, so no pair lookup settles them.
    indirect = backward & characters.canonical.keys()
    return {
        "NEEDS_NFC": ("NFC must decompose it.", characters.changed_by(compatibility=False) | indirect),
        "NEEDS_NFKC": ("NFKC must decompose it.", characters.changed_by(compatibility=True) | indirect),
        "DECOMPOSES": ("It has a canonical decomposition.", set(characters.canonical)),
        "COMBINES_BACKWARD": ("It can compose with what precedes it.", backward),
        "COMBINES_FORWARD": ("It can compose with what follows it.", {first for first, _ in characters.composites}),
        "UNASSIGNED": ("It is unassigned, or a surrogate.", unassigned | set(range(0xD800, 0xE000))),
        "LEFT_TO_RIGHT": ("Bidi class L.", left),
        "RIGHT_TO_LEFT": ("Bidi class R or AL.", right),
        "SINGLED_OUT": (
            "Some profile names it on its own. All ASCII punctuation has this, but for the usual separators in names.",
            set(map(ord, string.punctuation)) - set(b"-._") | {0x2800, 0x3002, 0xFFFC, 0xFFFD},
        ),
    }


def pack(characters: Characters, flags: Flags) -> list[int]:
    """The value of every code point."""
    assert FIRST_BIT + len(flags) <= 32
    values = [characters.ccc(cp) for cp in CODE_POINTS]
    for bit, (_, members) in enumerate(flags.values(), FIRST_BIT):
        for cp in members:
            values[cp] |= 1 << bit
    return values


def constants(*tables: Flags) -> str:
    """A Rust constant for each flag."""
    lines: dict[str, str] = {}
    for flags in tables:
        for bit, (name, (about, _)) in enumerate(flags.items(), FIRST_BIT):
            line = f"/// {about}\npub const {name}: u32 = 1 << {bit};\n"
            assert lines.setdefault(name, line) == line, f"{name} differs between the tables"
    return "".join(lines.values())
