#!/usr/bin/env python3
"""Print class_tables.h, made from the Unicode Character Database.

    make_class_tables.py /usr/share/unicode > class_tables.h

Only queries use these tables. Nothing that is stored depends on them.
"""
import re
import sys
import textwrap
from pathlib import Path

# The scripts that are written without spaces, by their long names and their short ones.
UNSPACED = {"Han", "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar",
            "Hani", "Hira", "Kana", "Laoo", "Khmr", "Mymr"}
WORD_CATEGORIES = {"Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Mc", "Me", "Nd"}

NOTICE = """\
Derived, in modified form, from DerivedGeneralCategory.txt, PropList.txt, Scripts.txt and
ScriptExtensions.txt of Unicode {version}.
Copyright (c) 1991-2022 Unicode, Inc. All rights reserved. Distributed under the Terms of Use in
https://www.unicode.org/copyright.html; the permission notice is in doc/unicode-licence.txt."""


def having(path: Path, values: set[str]) -> set[int]:
    """The code points to which a property file gives one of `values`."""
    rows = re.findall(r"^(\w+)(?:\.\.(\w+))? *;([^#\n]*)", path.read_text("utf-8"), re.M)
    return {code for first, last, given in rows if values & set(given.split())
            for code in range(int(first, 16), int(last or first, 16) + 1)}


def table(name: str, comment: str, codes: set[int]) -> str:
    edges = sorted(codes ^ {code + 1 for code in codes})
    body = textwrap.fill(", ".join(map(hex, edges)), 100, initial_indent="  ",
                         subsequent_indent="  ")
    return f"/* {comment} */\nstatic const uint32_t {name}[] = {{\n{body}\n}};\n"


def main() -> None:
    folder = Path(sys.argv[1])
    version = re.search(r"\d+\.\d+\.\d+", (folder / "Scripts.txt").read_text("utf-8"))
    if not version:
        sys.exit("Scripts.txt names no version")
    categories = folder / "extracted" / "DerivedGeneralCategory.txt"
    unspaced = having(folder / "Scripts.txt", UNSPACED)
    unspaced |= having(folder / "ScriptExtensions.txt", UNSPACED)
    print("/*\n** Written by make_class_tables.py. Do not edit.\n**")
    print("** Each table lists, in rising order, the code points at which its class starts and"
          " stops in turn.\n**")
    print(textwrap.indent(NOTICE.format(version=version[0]), "** "))
    print("*/\n#ifndef SFX_CLASS_TABLES_H\n#define SFX_CLASS_TABLES_H\n\n#include <stdint.h>\n")
    print("/* clang-format off */")
    print(table("class_word_edges", "Letters, digits and marks, but not those of unspaced scripts.",
                having(categories, WORD_CATEGORIES) - unspaced))
    print(table("class_digit_edges", "Decimal digits.", having(categories, {"Nd"})))
    print(table("class_space_edges", "White space.",
                having(folder / "PropList.txt", {"White_Space"})), end="")
    print("/* clang-format on */\n\n#endif")


if __name__ == "__main__":
    main()
