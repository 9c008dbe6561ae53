"""report.py RESULTS.tsv ROOT CORPORA [MB]: puts the benchmark's results into the manual.

In ROOT/doc/benchmarks.md and ROOT/README.md it replaces what stands between each pair of comments
<!-- NAME begin --> and <!-- NAME end -->, and it draws ROOT/doc/benchmarks.svg. CORPORA is the
folder of the corpora that were used, and MB the size that they were cut to.
"""

import os
import platform
import re
import sqlite3
import sys
import textwrap
from contextlib import closing
from itertools import groupby
from pathlib import Path

import chart
import results
from corpora import CORPORA
from results import Row

# The README quotes the first headline row of each of these groups.
README_GROUPS = ["pages", "approximate", "ranked", "build", "size", "compact_size"]

# These compare textbook algorithms that run only when asked for by name. Their losses are counted
# at the top of the page, not listed.
NAMED_ALGORITHM_GROUPS = ["matchers", "sorters"]

# The heading and the alignment of each column of results.tsv that a table can show.
COLUMNS = {
    "work": ("work", "---"),
    "peer": ("peer", "---"),
    "runs": ("runs", "--:"),
    "ours": ("ours", "--:"),
    "our_p95": ("p95", "--:"),
    "theirs": ("theirs", "--:"),
    "their_p95": ("p95", "--:"),
    "ratio": ("ratio", "--:"),
    "target": ("target", "--:"),
    "note": ("note", "---"),
}
SUMMARY_COLUMNS = [name for name in COLUMNS if name not in ("runs", "note")]


def paragraph(text: str) -> str:
    return textwrap.fill(text, 100, break_on_hyphens=False)


def machine() -> str:
    details = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", details.read_text()) if details.exists() else []
    return (f"{names[0] if names else platform.machine()}, {os.cpu_count()} cores, "
            f"{platform.system()}, SQLite {sqlite3.sqlite_version}")


def cell(row: Row, column: str) -> str:
    if column != "target":
        # Patterns and expressions may hold anything that means something in Markdown.
        return re.sub(r"([|*<\[\\`$~&]|\b_|_\b)", r"\\\1", row[column])
    text = row["target"].replace("<=", "≤").replace(">=", "≥")
    if not row["verdict"]:
        return text
    verdict = f'**{row["verdict"]}**' if results.is_miss(row) else row["verdict"]
    return f"{text}, {verdict}" if text else verdict


def table_line(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(rows: list[Row], columns: list[str]) -> str:
    """A Markdown table of the rows, without the columns that are empty in all of them."""
    if not rows:
        return "None."
    shown = [name for name in columns if any(cell(row, name) for row in rows)]
    lines = [table_line([COLUMNS[name][0] for name in shown]),
             f"|{'|'.join(COLUMNS[name][1] for name in shown)}|"]
    lines += [table_line([cell(row, name) for name in shown]) for row in rows]
    return "\n".join(lines)


def summary(rows: list[Row]) -> str:
    """The top of the page: the headline rows, every loss, and every other missed target."""
    losses = [row for row in rows if results.is_loss(row)]
    listed = [row for row in losses if row["group"] not in NAMED_ALGORITHM_GROUPS]
    misses = [row for row in rows if results.is_miss(row) and row not in listed]
    targets = [row for row in rows if row["target"]]
    met = [row for row in targets if row["verdict"] == "met"]
    parts = [
        "![The headline ratios](benchmarks.svg)",
        table([row for row in rows if results.is_headline(row)], SUMMARY_COLUMNS),
        paragraph(f"Measured on {machine()}. Of the {len(targets)} targets on this page, "
                  f"{len(met)} are met."),
        "### Where a peer does better",
        table(listed, SUMMARY_COLUMNS),
    ]
    if len(losses) > len(listed):
        parts.append(paragraph(
            f"So it does in {len(losses) - len(listed)} rows of [matchers](#matchers) and "
            "[sorters](#sorters), which compare the algorithms that can be asked for by name."))
    parts += ["### Other missed targets", table(misses, SUMMARY_COLUMNS)]
    return "\n\n".join(parts)


def all_tables(rows: list[Row]) -> str:
    return "\n\n".join(f"### {group}\n\n{table(list(members), list(COLUMNS))}"
                       for group, members in groupby(rows, key=lambda row: row["group"]))


def measure_corpora(folder: Path, megabytes: str) -> dict[str, tuple[int, int]]:
    """Returns the rows and the bytes of searched text of each corpus that is in the folder."""
    sizes = {}
    for name, corpus in CORPORA.items():
        path = folder / (f"{name}-{megabytes}.db" if megabytes else f"{name}.db")
        if not path.exists():
            continue
        text = "title || body" if "title" in corpus.columns else "body"
        with closing(sqlite3.connect(path)) as db:
            query = f"SELECT count(*), sum(length(CAST({text} AS BLOB))) FROM docs"
            sizes[name] = db.execute(query).fetchone()
    return sizes


def corpora_table(sizes: dict[str, tuple[int, int]]) -> str:
    lines = ["| corpus | text | rows | a row is | package |", "|---|--:|--:|---|---|"]
    for name, (rows, size) in sizes.items():
        corpus = CORPORA[name]
        lines.append(table_line([f"`{name}`", f"{size / 1e6:.1f} MB", f"{rows:,}", corpus.row_is,
                                 corpus.package]))
    return "\n".join(lines)


def readme_block(rows: list[Row], sizes: dict[str, tuple[int, int]]) -> str:
    quoted: dict[str, Row] = {}
    for row in rows:
        if results.is_headline(row) and row["group"] in README_GROUPS:
            quoted.setdefault(row["group"], {**row, "work": row["work"].removeprefix("english, ")})
    parts = ["![The headline ratios](doc/benchmarks.svg)"]
    if quoted:
        count, size = sizes["english"]
        parts.append(paragraph(
            f"These are means on `english`, a dictionary of {size / 1e6:.0f} MB in {count:,} rows "
            f"({machine()}). B/B is bytes of index for each byte of text."))
        parts.append(table(list(quoted.values()), ["work", "ours", "peer", "theirs", "ratio"]))
    return "\n\n".join(parts)


def with_blocks(page: Path, blocks: dict[str, str]) -> str:
    """Returns the page's text with each named block replaced."""
    text = page.read_text("utf-8")
    for name, block in blocks.items():
        begin, end = f"<!-- {name} begin -->", f"<!-- {name} end -->"
        before, _, rest = text.partition(begin)
        _, found, after = rest.partition(end)
        if not found:
            sys.exit(f"{page} lacks {begin} or {end}.")
        text = f"{before}{begin}\n{block}\n\n{end}{after}"
    return text


def main(results_file: Path, root: Path, corpora: Path, megabytes: str) -> None:
    if not results_file.exists():
        sys.exit(f"There is no {results_file}: run `make bench` first.")
    rows = results.read(results_file)
    headlines = [row for row in rows if results.is_headline(row)]
    if not headlines:
        sys.exit(f"{results_file} has no headline rows: run all of `make bench`.")
    sizes = measure_corpora(corpora, megabytes)
    if "english" not in sizes and any(row["group"] in README_GROUPS for row in headlines):
        sys.exit(f"{corpora} lacks the corpus english: give CORPORA as it was for `make bench`.")
    page, readme = root / "doc/benchmarks.md", root / "README.md"
    # Nothing is written until all three are ready.
    files = {
        page: with_blocks(page, {"summary": summary(rows), "corpora": corpora_table(sizes),
                                 "results": all_tables(rows)}),
        readme: with_blocks(readme, {"benchmark": readme_block(rows, sizes)}),
        root / "doc/benchmarks.svg": chart.draw(headlines),
    }
    for path, text in files.items():
        path.write_text(text, "utf-8")


if __name__ == "__main__":
    if len(sys.argv) not in (4, 5):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]), Path(sys.argv[3]), "".join(sys.argv[4:]))
