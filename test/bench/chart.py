"""Draws rows of results as an SVG bar chart."""

import math
from html import escape

from results import Row, ratio

# The chart has a background of its own, so it reads the same on light and dark pages.
PAPER, INK, FAINT, GRID, WIN, LOSS = "#fff", "#1f2328", "#59636e", "#d8dee4", "#1f6feb", "#d1570d"
HEADING = "How many times as fast, or as small, as the peer (logarithmic scale)"
WIDTH, PLOT_LEFT, PLOT_RIGHT, TOP, ROW_HEIGHT = 880, 440, 810, 62, 38


def label(x: float, y: float, text: str, anchor: str, style: str = f'fill="{INK}"') -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" {style}>{escape(text)}</text>'


def draw(rows: list[Row]) -> str:
    """Each row gets a bar from 1x to its ratio, with its name and both figures beside it."""
    powers = [math.log10(max(ratio(row), 0.001)) for row in rows]
    lowest, highest = min(0.0, *powers) - 0.1, max(1.0, *powers)
    bottom = TOP + ROW_HEIGHT * len(rows)
    small = f'fill="{FAINT}" font-size="12"'

    def x_of(power: float) -> float:
        return PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) * (power - lowest) / (highest - lowest)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 14}" '
        f'viewBox="0 0 {WIDTH} {bottom + 14}" font-family="Helvetica, Arial, sans-serif" '
        'font-size="13" role="img">',
        "<title>How sqlite-suffix compares with its peers</title>",
        f'<rect width="100%" height="100%" rx="8" fill="{PAPER}"/>',
        label(WIDTH / 2, 24, HEADING, "middle", f'fill="{INK}" font-weight="bold"'),
    ]
    for power_of_ten in range(math.ceil(lowest), math.floor(highest) + 1):
        x = x_of(power_of_ten)
        parts.append(f'<path d="M{x:.0f} {TOP - 4}V{bottom}" '
                     f'stroke="{GRID if power_of_ten else FAINT}"/>')
        parts.append(label(x, TOP - 10, f"{10 ** power_of_ten:,g}x", "middle", small))
    for line, (row, power) in enumerate(zip(rows, powers)):
        y = TOP + ROW_HEIGHT * line
        left, right = sorted([x_of(0), x_of(power)])
        figures = f'{row["ours"]} against {row["theirs"]} for {row["peer"]}'
        parts.append(label(PLOT_LEFT - 8, y + 15, row["work"], "end"))
        parts.append(label(PLOT_LEFT - 8, y + 30, figures, "end", small))
        parts.append(f'<rect x="{left:.1f}" y="{y + 9}" width="{right - left:.1f}" height="18" '
                     f'fill="{WIN if power >= 0 else LOSS}"/>')
        parts.append(label(right + 5, y + 23, row["ratio"], "start"))
    return "\n".join([*parts, "</svg>\n"])
