"""The character names that the command needs beyond those of the crate unicode_names2."""

import rust
from sources import UnicodeFolder

# The versions of Unicode that the crate does not have.
NEWER_THAN_CRATE = {"18.0"}


def source(folder: UnicodeFolder) -> str:
    """generated.rs"""
    ages = folder.values("ucd/DerivedAge.txt")
    names, ranges = [], []
    first = 0
    for row in folder.rows("ucd/UnicodeData.txt"):
        cp, name = int(row[0], 16), row[1]
        if name.endswith("First>"):
            first = cp
        elif name.endswith("Last>"):
            ranges.append(f'({first:#x}, {cp:#x}, "{name[1:].removesuffix(", Last>").upper()}")')
        elif name == "<control>":
            # Controls have no name, and go by the one that Unicode 1.0 gave them.
            names.append(f'({cp:#x}, "{row[10] or "<CONTROL>"}")')
        elif ages[cp] in NEWER_THAN_CRATE:
            names.append(f'({cp:#x}, "{name}")')
    return (
        rust.header(f"Unicode {folder.version}: the names of controls, of recent characters and of ranges.")
        + f"pub static NAMES: &[(u32, &str)] = &{rust.array(names)};\n\n"
        + f"pub static RANGES: &[(u32, u32, &str)] = &{rust.array(ranges)};\n"
    )
