"""Draws ratios as bars on a logarithmic axis, in SVG."""

import math
from collections.abc import Mapping
from html import escape

WIDTH, LEFT, RIGHT, TOP, ROW, GAP = 820, 350, 770, 78, 16, 9
INK, FAINT, RULE, FASTER, SLOWER = "#1f2328", "#59636e", "#d8dee4", "#2f6fb0", "#c2552d"


def _text(x: float, y: float, words: str, style: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def bars(title: str, subtitle: str, groups: Mapping[str, Mapping[str, tuple[float, str]]]) -> str:
    """A bar from 1 to each ratio, with its label. They come by group and then by row."""
    ratios = [ratio for rows in groups.values() for ratio, _ in rows.values()]
    # Below 1, leave room for the label on the left of the bar.
    low, high = (min(ratios) / 2 if min(ratios) < 1 else 1), max(ratios)
    height = TOP + len(ratios) * ROW + len(groups) * GAP + 8

    def x_of(ratio: float) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(ratio / low) / math.log(high / low)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" '
        'font-family="sans-serif" font-size="12" role="img">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
        _text(16, 26, title, f'fill="{INK}" font-size="15" font-weight="bold"'),
        _text(16, 45, subtitle, f'fill="{FAINT}"'),
    ]
    for tick in (step * 10**power for power in range(-1, 4) for step in (1, 2, 5)):
        if low <= tick <= high:
            color = INK if tick == 1 else RULE
            parts.append(f'<path d="M{x_of(tick):.1f} {TOP - 4}V{height - 12}" stroke="{color}"/>')
            parts.append(_text(x_of(tick), TOP - 9, f"{tick:g}x", f'fill="{FAINT}" text-anchor="middle"'))
    y = TOP
    for group, rows in groups.items():
        name, comma, options = group.partition(",")
        for row, words in enumerate([name + comma, options] if len(group) > 24 else [group]):
            parts.append(_text(16, y + 11 + row * ROW, words, f'fill="{INK}"'))
        for name, (ratio, label) in rows.items():
            start, end = sorted([x_of(1), x_of(ratio)])
            color, x, anchor = (FASTER, end + 5, "start") if ratio >= 1 else (SLOWER, start - 5, "end")
            parts += [
                _text(LEFT - 8, y + 11, name, f'fill="{FAINT}" text-anchor="end"'),
                f'<rect x="{start:.1f}" y="{y + 1}" width="{end - start:.1f}" height="{ROW - 4}" fill="{color}"/>',
                _text(x, y + 11, label, f'fill="{INK}" text-anchor="{anchor}"'),
            ]
            y += ROW
        y += GAP
    return "\n".join([*parts, "</svg>\n"])
