#!/usr/bin/env python3
"""Print fold_tables.h, made from the Unicode Character Database.

    make_fold_tables.py /usr/share/unicode > fold_tables.h

The tables define what a stored index means. A change needs a migration: see doc/format.md.
"""
import re
import sys
import textwrap
from pathlib import Path

PAGE = 64
MARKS = range(0x300, 0x370)
STROKED = {ord(a): ord(b) for a, b in zip("øłđı", "oldi")}

NOTICE = """\
Derived, in modified form, from CaseFolding.txt and UnicodeData.txt of Unicode {version}.
Copyright (c) 1991-2022 Unicode, Inc. All rights reserved. Distributed under the Terms of Use in
https://www.unicode.org/copyright.html; the permission notice is in doc/unicode-licence.txt."""


def records(path: Path) -> list[list[str]]:
    lines = (line.split("#")[0] for line in path.read_text("utf-8").splitlines())
    return [[field.strip() for field in line.split(";")] for line in lines if line.strip()]


def case_map(folder: Path) -> dict[int, int]:
    rows = records(folder / "CaseFolding.txt")
    return {int(row[0], 16): int(row[2], 16) for row in rows if row[1] in ("C", "S")}


def accents_map(folder: Path, case: dict[int, int]) -> dict[int, int]:
    """Case folding, after taking letters that are a base and marks to the base."""
    parts = {int(row[0], 16): [int(code, 16) for code in row[5].split()]
             for row in records(folder / "UnicodeData.txt")
             if row[2].startswith("L") and row[5] and not row[5].startswith("<")}

    def decompose(code: int) -> list[int]:
        return [c for part in parts[code] for c in decompose(part)] if code in parts else [code]

    def fold(code: int) -> int:
        base, *rest = decompose(code)
        plain = base if rest and all(mark in MARKS for mark in rest) else code
        plain = case.get(plain, plain)
        plain = STROKED.get(plain, plain)
        return code if plain == code else fold(plain)

    return {code: fold(code) for code in {*case, *parts, *STROKED} if fold(code) != code}


def braces(numbers: list[int]) -> str:
    return textwrap.fill("{" + ", ".join(map(str, numbers)) + "},", 100,
                         initial_indent="  ", subsequent_indent="   ")


def main() -> None:
    folder = Path(sys.argv[1])
    found = re.search(r"(\d+)\.(\d+)\.(\d+)", (folder / "CaseFolding.txt").read_text("utf-8"))
    if not found:
        sys.exit("CaseFolding.txt names no version")
    case = case_map(folder)
    maps = [case, accents_map(folder, case)]
    spans = max(max(table) for table in maps) // PAGE + 1
    pages = {(0,) * PAGE: 0}
    indexes = [[pages.setdefault(tuple(table.get(code, code) - code
                                       for code in range(span * PAGE, (span + 1) * PAGE)),
                                 len(pages))
                for span in range(spans)] for table in maps]
    print("/*\n** Written by make_fold_tables.py. Do not edit.\n**")
    print(textwrap.indent(NOTICE.format(version=found[0]), "** "))
    print("*/\n#ifndef SFX_FOLD_TABLES_H\n#define SFX_FOLD_TABLES_H\n\n#include <stdint.h>\n")
    print("#define FOLD_UNICODE_VERSION {}{:0>2}{:0>2}".format(*found.groups()))
    print(f"#define FOLD_PAGE {PAGE}\n#define FOLD_SPANS {spans}\n\n/* clang-format off */")
    print("/* For case and for accents: the page of each span of FOLD_PAGE code points. */")
    print("static const uint8_t fold_page_of[2][FOLD_SPANS] = {")
    print("\n".join(map(braces, indexes)) + "\n};\n")
    print("/* What to add to each code point. */")
    print("static const int32_t fold_pages[][FOLD_PAGE] = {")
    print("\n".join(braces(list(page)) for page in pages) + "\n};\n/* clang-format on */\n\n#endif")


if __name__ == "__main__":
    main()
