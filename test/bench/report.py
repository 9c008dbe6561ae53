"""report.py RESULTS.tsv PAGE.md CHART.svg: puts the benchmark's results into the manual.

It replaces what stands between the page's two marker comments, and draws the headline ratios.
"""

import csv
import math
import os
import platform
import re
import sqlite3
import sys
from html import escape
from itertools import groupby
from pathlib import Path

Row = dict[str, str]

BEGIN, END = "<!-- results begin -->", "<!-- results end -->"
COLUMNS = ["work", "peer", "ours", "p95", "theirs", "ratio", "target", "note"]
# The groups that lead the table and the chart. Others follow in the order of their names.
LEADING = ["exact", "approximate", "spelling", "build", "inserts", "process", "scale", "analytics"]

# The chart has a background of its own, so it reads the same on light and dark pages.
PAPER, INK, FAINT, GRID, WIN, LOSS = "#fff", "#1f2328", "#59636e", "#d8dee4", "#1f6feb", "#d1570d"
HEADING = "How many times as fast (or as small) as the peer, on a logarithmic scale"
WIDTH, PLOT_LEFT, PLOT_RIGHT, TOP, STEP = 880, 440, 810, 62, 24


def read(path: str) -> list[Row]:
    with open(path, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    order = {group: place for place, group in enumerate(LEADING)}
    return sorted(rows, key=lambda row: (order.get(row["group"], len(order)), row["group"]))


def machine() -> str:
    details = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", details.read_text()) if details.exists() else []
    return (f"Measured on {names[0] if names else platform.machine()}, {os.cpu_count()} cores, "
            f"{platform.system()}, SQLite {sqlite3.sqlite_version}.")


def cell(row: Row, column: str) -> str:
    text = re.sub(r"([|*<\\`])", r"\\\1", row[column])
    return f"{text}, **missed**" if column == "target" and row["verdict"] == "missed" else text


def tables(rows: list[Row]) -> str:
    lines = [machine()]
    for group, members in groupby(rows, key=lambda row: row["group"]):
        lines += ["", f"### {group}", "", f"| {' | '.join(COLUMNS)} |",
                  "|---|---|--:|--:|--:|--:|--:|---|"]
        lines += [f"| {' | '.join(cell(row, name) for name in COLUMNS)} |" for row in members]
    return "\n".join(lines)


def label(x: float, y: float, markup: str, anchor: str, colour: str = INK) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{markup}</text>'


def chart(rows: list[Row]) -> str:
    """A bar for each row, from 1x to its ratio, on a logarithmic axis."""
    powers = [math.log10(float(row["ratio"].rstrip("x"))) for row in rows]
    low, high = min(0.0, *powers) - 0.1, max(1.0, *powers)
    bottom = TOP + STEP * len(rows)

    def place(power: float) -> float:
        return PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) * (power - low) / (high - low)

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 14}" '
        f'viewBox="0 0 {WIDTH} {bottom + 14}" font-family="Helvetica, Arial, sans-serif" '
        'font-size="13" role="img">',
        "<title>How sqlite-suffix compares with its peers</title>",
        f'<rect width="100%" height="100%" rx="8" fill="{PAPER}"/>',
        label(WIDTH / 2, 24, f'<tspan font-weight="bold">{HEADING}</tspan>', "middle"),
    ]
    for tick in range(math.ceil(low), math.floor(high) + 1):
        parts.append(f'<path d="M{place(tick):.0f} {TOP - 4}V{bottom}" '
                     f'stroke="{GRID if tick else FAINT}"/>')
        parts.append(label(place(tick), TOP - 10, f"{10 ** tick:,g}x", "middle", FAINT))
    for line, (row, power) in enumerate(zip(rows, powers)):
        y = TOP + STEP * line
        left, right = sorted([place(0), place(power)])
        peer = f'<tspan fill="{FAINT}" dx="5">vs {escape(row["peer"])}</tspan>'
        parts.append(label(PLOT_LEFT - 8, y + 16, escape(row["work"]) + peer, "end"))
        parts.append(f'<rect x="{left:.1f}" y="{y + 4}" width="{right - left:.1f}" height="16" '
                     f'fill="{WIN if power >= 0 else LOSS}"/>')
        parts.append(label(right + 5, y + 16, row["ratio"], "start"))
    return "\n".join([*parts, "</svg>\n"])


def main(results: str, page: Path, picture: Path) -> None:
    if not os.path.exists(results):
        sys.exit(f"There is no {results}: run `make bench` first.")
    rows = read(results)
    headlines = [row for row in rows if row["headline"] == "1" and row["ratio"]]
    if not headlines:
        sys.exit(f"{results} has no headline rows: run all of `make bench`.")
    before, _, rest = page.read_text("utf-8").partition(BEGIN)
    _, found, after = rest.partition(END)
    if not found:
        sys.exit(f"{page} lacks {BEGIN} or {END}.")
    picture.write_text(chart(headlines), "utf-8")
    image = f"![The headline ratios]({picture.name})"
    page.write_text(f"{before}{BEGIN}\n{image}\n\n{tables(rows)}\n{END}{after}", "utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
