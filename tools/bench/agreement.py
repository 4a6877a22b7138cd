"""Checks that the contestants give the same answers, but for known differences."""

import sys
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from workers import Workers

# For each peer: why it differs, and whether that explains an input, our answer and its answer.
Explains = Callable[[str, str | None, str | None], bool]


def _is_left_to_right(text: str) -> bool:
    return not any(unicodedata.bidirectional(character) in ("R", "AL", "AN") for character in text)


KNOWN: dict[str, dict[str, Explains]] = {
    "x/text": {
        "applies the Bidi Rule to text that has no right-to-left character": lambda text, ours, theirs: (
            ours is not None and theirs is None and not text.isascii() and _is_left_to_right(text)
        ),
    },
    "precis-profiles": {
        "checks the class before it normalizes, and so refuses decomposed Korean": lambda text, ours, theirs: (
            theirs is None and any("\u1100" <= character <= "\u11ff" for character in text)
        ),
        "refuses a mark inside a right-to-left word": lambda text, ours, theirs: (
            theirs is None and not _is_left_to_right(text) and any(map(unicodedata.combining, text))
        ),
    },
    "jid": {
        "is on stringprep, which folds case": lambda text, ours, theirs: (
            ours is not None and "ß" in ours and theirs == ours.replace("ß", "ss")
        ),
    },
}


def check(workers: Workers, contestants: list[str], profile: str, file: Path, found: Counter[tuple[str, str]]) -> None:
    """Counts the known differences in `found`, and exits on any other."""
    lines = file.read_text("utf-8").splitlines()
    expected = workers.answers("Rust", profile, file)
    for contestant in contestants:
        peer = contestant.removesuffix(" Append")
        for text, ours, theirs in zip(lines, expected, workers.answers(contestant, profile, file), strict=True):
            if ours != theirs:
                reasons = [reason for reason, explains in KNOWN.get(peer, {}).items() if explains(text, ours, theirs)]
                if not reasons:
                    sys.exit(f"{contestant}, {profile}: {text!a} gives {theirs!a}, where we give {ours!a}")
                found[contestant, reasons[0]] += 1
