"""Reads results.tsv, which frame/results.c writes, and sorts its rows into those worth showing."""

import csv
from pathlib import Path

Row = dict[str, str]

# The order of the groups on the page. Any others follow in the order of their names.
GROUP_ORDER = """
    pages conjunction exact baseline approximate ranked relevance spelling regex
    build inserts size process fold fold_build
    compact_size compact_build compact compact_approximate compact_grid
    scale scale_pages scale_compact scale_regex grid analytics check
""".split()


def read(path: Path) -> list[Row]:
    with open(path, encoding="utf-8", errors="replace", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    places = {group: place for place, group in enumerate(GROUP_ORDER)}
    return sorted(rows, key=lambda row: (places.get(row["group"], len(places)), row["group"]))


def ratio(row: Row) -> float:
    return float(row["ratio"].removesuffix("x"))


def is_headline(row: Row) -> bool:
    return row["headline"] == "1" and row["ratio"] != ""


def is_loss(row: Row) -> bool:
    """Whether another program did better. Rows that compare us with ourselves are not losses."""
    return row["ratio"] != "" and ratio(row) < 1 and not row["peer"].startswith("ours, ")


def is_miss(row: Row) -> bool:
    """Whether the row missed its target, or stands for a group that did not finish."""
    return row["verdict"] in ("missed", "failed")
