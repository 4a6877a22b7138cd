"""Prints results as Markdown."""

from collections.abc import Iterable


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    """Prints a titled table, each row as soon as it is there."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def times(ratio: float) -> str:
    """A ratio, as in 12.3x."""
    return f"{ratio:.0f}x" if ratio >= 100 else f"{ratio:.1f}x" if ratio >= 2 else f"{ratio:.2f}x"


def verdict(is_met: bool) -> str:
    """Whether a target holds."""
    return "met" if is_met else "MISSED"
