"""Prints results as Markdown, and puts them into docs/performance.md."""

import re
import sys
from collections.abc import Iterable

from build import ROOT

PAGE = ROOT / "docs/performance.md"
CHART = ROOT / "docs/performance.svg"

_blocks: dict[str, str] = {}
_charts: list[str] = []


def _markdown(header: list[str], rows: list[list[str]]) -> str:
    first, *rest = (f"| {' | '.join(row)} |\n" for row in [header, *rows])
    return f"{first}|{'---|' * len(header)}\n{''.join(rest)}"


def table(title: str, header: list[str], rows: Iterable[list[str]], block: str | None = None) -> None:
    """Prints a titled table. With `--write`, it also replaces that block of the page, less its "target" column."""
    rows = list(rows)
    print(f"\n### {title}\n\n{_markdown(header, rows)}", end="", flush=True)
    if block:
        header, *rows = (
            [cell for name, cell in zip(header, row, strict=True) if name != "target"] for row in [header, *rows]
        )
        _blocks[block] = _markdown(header, rows)


def chart(svg: str) -> None:
    """With `--write`, this becomes the page's chart."""
    _charts.append(svg)


def write_page() -> None:
    """Replaces what stands between `<!-- NAME -->` and `<!-- /NAME -->`, for each block that was measured."""
    page = PAGE.read_text("utf-8")
    for name, text in _blocks.items():
        if found := re.search(f"<!-- {re.escape(name)} -->\n(.*?)<!-- /{re.escape(name)} -->", page, re.DOTALL):
            page = f"{page[: found.start(1)]}\n{text}\n{page[found.end(1) :]}"
        else:
            print(f"{PAGE.name} has no block <!-- {name} -->, so that table was not written", file=sys.stderr)
    _blocks.clear()
    if _charts:
        CHART.write_text(_charts.pop(), "utf-8")
    PAGE.write_text(page, "utf-8")


def times(ratio: float) -> str:
    """A ratio, as in 12.3x."""
    return f"{ratio:.0f}x" if ratio >= 100 else f"{ratio:.1f}x" if ratio >= 2 else f"{ratio:.2f}x"


def verdict(is_met: bool) -> str:
    """Whether a target holds."""
    return "met" if is_met else "MISSED"
