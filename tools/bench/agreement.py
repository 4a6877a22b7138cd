"""Checks that the contestants give the same answers, but for known differences."""

import sys
import unicodedata
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from report import table
from workers import Workers, lines_of, write_lines

# For each peer: why it differs, and whether that explains an input, our answer and its answer.
Explains = Callable[[str, str | None, str | None], bool]
# How often each peer differed for each reason.
Differences = Counter[tuple[str, str]]


def _is_left_to_right(text: str) -> bool:
    return not any(unicodedata.bidirectional(character) in ("R", "AL", "AN") for character in text)


def _lacks_final_sigma(text: str, ours: str | None, theirs: str | None) -> bool:
    return ours is not None and "Σ" in text and theirs == ours.replace("ς", "σ")


def _as_stringprep(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("ß", "ss").replace("ς", "σ"))


# The prototypes that the corpus needs and ICU 72 lacks.
NEWER_CONFUSABLES = str.maketrans(
    {"ш": "w", "\u110b": "o", "井": "\U0001b128", "吴": "吳", "長": "\u1110ー\u1102\u110c"}
)

KNOWN: dict[str, dict[str, Explains]] = {
    "ICU": {
        "leaves LDAP's handling of spaces to the caller": lambda text, ours, theirs: (
            theirs is not None and ours == f" {'  '.join(theirs.split())} "
        ),
        "has the confusables of Unicode 15": lambda text, ours, theirs: (
            theirs is not None and ours == theirs.translate(NEWER_CONFUSABLES)
        ),
    },
    "x/text": {
        "lowercases a final sigma as any other": _lacks_final_sigma,
        "applies the Bidi Rule to text that has no right-to-left character": lambda text, ours, theirs: (
            ours is not None and theirs is None and not text.isascii() and _is_left_to_right(text)
        ),
    },
    "precis-profiles": {
        "lowercases a final sigma as any other": _lacks_final_sigma,
        "checks the class before it normalizes, and so refuses decomposed Korean": lambda text, ours, theirs: (
            theirs is None and any("\u1100" <= character <= "\u11ff" for character in text)
        ),
        "refuses a mark inside a right-to-left word": lambda text, ours, theirs: (
            theirs is None and not _is_left_to_right(text) and any(map(unicodedata.combining, text))
        ),
    },
    "jid": {
        "is on stringprep, which folds case and applies NFKC": lambda text, ours, theirs: (
            ours is not None and theirs is not None and _as_stringprep(theirs) == _as_stringprep(ours)
        ),
    },
}


def _explain(contestant: str, job: str, text: str, ours: str | None, theirs: str | None, found: Differences) -> None:
    """Counts a known difference in `found`, and exits on any other."""
    if ours != theirs:
        known = KNOWN.get(contestant.removesuffix(" Append"), {})
        reasons = [reason for reason, explains in known.items() if explains(text, ours, theirs)]
        if not reasons:
            sys.exit(f"{contestant}, {job}: {text!a} gives {theirs!a}, where we give {ours!a}")
        found[contestant, reasons[0]] += 1


def check(workers: Workers, contestants: list[str], job: str, file: Path, found: Differences) -> None:
    """Compares each contestant's answers, refusals too, with those of our Rust interface."""
    expected = workers.answers("Rust", job, file)
    for contestant in contestants:
        for text, ours, theirs in zip(lines_of(file), expected, workers.answers(contestant, job, file), strict=True):
            _explain(contestant, job, text, ours, theirs, found)


def accepted_by_all(workers: Workers, contestants: list[str], job: str, file: Path, found: Differences) -> Path:
    """A file of the lines that no contestant refuses. Their answers are compared with those of the first."""
    kept = []
    for text, *answers in zip(lines_of(file), *(workers.answers(name, job, file) for name in contestants), strict=True):
        if None not in answers:
            kept.append(text)
            for contestant, theirs in zip(contestants, answers, strict=True):
                _explain(contestant, job, text, answers[0], theirs, found)
    if len(kept) < len(lines_of(file)) / 4:
        sys.exit(f"{job}: only {len(kept)} lines of {file.name} are accepted by all of {', '.join(contestants)}")
    return write_lines(f"{job}-{file.stem}", kept)


def print_differences(found: Differences) -> None:
    """Prints what was counted."""
    rows = ([peer, reason, str(count)] for (peer, reason), count in sorted(found.items()))
    table("Answers that differ from ours", ["peer", "it", "answers"], rows)
