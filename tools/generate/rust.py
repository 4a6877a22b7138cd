"""Writes values as Rust source, in the shapes that precis-core/src/unicode/lookup.rs reads."""

import textwrap
from collections.abc import Container, Iterable, Sequence
from itertools import accumulate

from sources import CODE_POINTS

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


def string(code_points: Sequence[int]) -> str:
    """A string literal, wrapped between characters."""
    lines = textwrap.wrap(" ".join(f"\\u{{{cp:X}}}" for cp in code_points), 128)
    return '"' + "".join(f"\\\n    {line.replace(' ', '')}" for line in lines) + '"'


def mapping(table: dict[int, list[int]], last: Container[int] = (), padding: int = 0) -> tuple[str, int]:
    """A `Mapping` expression, and the first row of the characters in `last`. Its text ends with `padding` NULs."""
    rows = sorted({(cp in last, tuple(parts)) for cp, parts in table.items()})
    # Row 0 stands for no replacement.
    numbers = {row: number for number, row in enumerate(rows, 1)}
    values = [0] * len(CODE_POINTS)
    for cp, parts in table.items():
        values[cp] = numbers[cp in last, tuple(parts)]
    starts = list(accumulate((len("".join(map(chr, parts)).encode()) for _, parts in rows), initial=0))
    text = string([*(cp for _, parts in rows for cp in parts), *[0] * padding])
    expression = f"Mapping {{ rows: {trie(values)}, starts: &{array(starts)}, text: {text} }}"
    return expression, 1 + sum(not is_last for is_last, _ in rows)


def case_mapping(name: str, flag: str, table: dict[int, list[int]], indirect: Container[int] = ()) -> str:
    """A `CaseMapping`. Its direct part has the mappings that keep the UTF-8 length, but for those of `indirect`."""
    direct = list(range(DIRECT))
    for cp, (first, *rest) in table.items():
        assert not any(part in table for part in (first, *rest)), f"mapping U+{cp:04X} twice changes it again"
        if max(cp, first) < DIRECT and not rest and (cp < 0x80) == (first < 0x80) and cp not in indirect:
            direct[cp] = first
    assert bytes(direct[:0x80]) == bytes(range(0x80)).lower(), "the vector code lowercases ASCII by arithmetic"
    return (
        f"pub static {name}: CaseMapping = CaseMapping {{ flag: flags::{flag}, "
        f"direct: &{array(map(hex, direct))}, full: {mapping(table)[0]} }};\n\n"
    )
