"""Writes values as Rust source, in the shapes that precis-core/src/unicode/lookup.rs reads."""

import textwrap
from collections.abc import Iterable, Sequence

FAN = 64
# Code points of one or two UTF-8 bytes are looked up directly.
DIRECT = 0x800


def header(about: str) -> str:
    """The first lines of a generated file."""
    return (
        f"//! {about}\n//\n// Written by tools/generate: do not edit.\n"
        "// Derived from data of Unicode, Inc., under the Unicode License v3 (LICENSE-UNICODE).\n\n"
    )


def array(items: Iterable[object]) -> str:
    """An array literal, wrapped between items."""
    words = " ".join(f"{item},".replace(" ", "\0") for item in items)
    lines = textwrap.wrap(words, 116, break_long_words=False, break_on_hyphens=False)
    return "[\n" + "".join(f"    {line}\n".replace("\0", " ") for line in lines) + "]"


def char(cp: int) -> str:
    """A character literal."""
    return f"'\\u{{{cp:X}}}'"


def _fold(values: Sequence[int], kept: int) -> tuple[list[int], list[int]]:
    """An index of the runs of `FAN` values, and those runs. Equal ones are stored once, but for the first `kept`."""
    index, runs = list(range(kept)), list(values[: kept * FAN])
    known: dict[tuple[int, ...], int] = {}
    for start in range(kept * FAN, len(values), FAN):
        run = tuple(values[start : start + FAN])
        if run not in known:
            known[run] = len(runs) // FAN
            runs += run
        index.append(known[run])
    return index, runs


def trie(values: Sequence[int]) -> str:
    """A `Trie` expression."""
    blocks, data = _fold(values, 0)
    groups, blocks = _fold(blocks, 0x10000 // FAN // FAN)
    return f"Trie::new(&{array(groups)}, &{array(blocks)}, &{array(data)})"


def packed(values: Sequence[int]) -> str:
    """The static `PACKED`."""
    codes = {value: code for code, value in enumerate(sorted(set(values)))}
    assert len(codes) <= 256
    palette = array(map(hex, [*codes, *[0] * (256 - len(codes))]))
    return f"pub static PACKED: Packed = Packed::new({palette}, {trie([codes[value] for value in values])});\n\n"


def mapping(table: dict[int, list[int]]) -> str:
    """A `Mapping` expression."""
    sources = sorted(table)
    starts = [0]
    for cp in sources:
        starts.append(starts[-1] + len(table[cp]))
    targets = (char(part) for cp in sources for part in table[cp])
    return f"Mapping {{ sources: &{array(map(char, sources))}, starts: &{array(starts)}, targets: &{array(targets)} }}"


def case_mapping(name: str, flag: str, table: dict[int, list[int]], contextual: Iterable[int] = ()) -> str:
    """A `CaseMapping`. Its direct part has the mappings that need no context and keep the UTF-8 length."""
    direct = list(range(DIRECT))
    for cp, (first, *rest) in table.items():
        assert not any(part in table for part in (first, *rest)), f"mapping U+{cp:04X} twice changes it again"
        if max(cp, first) < DIRECT and not rest and (cp < 0x80) == (first < 0x80) and cp not in contextual:
            direct[cp] = first
    assert bytes(direct[:0x80]) == bytes(range(0x80)).lower(), "the vector code lowercases ASCII by arithmetic"
    return (
        f"pub static {name}: CaseMapping = CaseMapping {{ flag: flags::{flag}, "
        f"direct: &{array(map(hex, direct))}, full: {mapping(table)} }};\n\n"
    )
