#!/usr/bin/env python3
"""Print the tables of the folds, made from the Unicode Character Database.

    make_fold_tables.py simple /usr/share/unicode > fold_simple_tables.h
    make_fold_tables.py search /usr/share/unicode > fold_search_tables.h

The tables define what a stored index means. A change needs a migration: see doc/format.md.
"""
import re
import sys
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path

PAGE = 64  # code points in a page of a two-stage table

NOTICE = """\
Derived, in modified form, from the Unicode Character Database {version}.
Copyright (c) 1991-2022 Unicode, Inc. All rights reserved. Distributed under the Terms of Use in
https://www.unicode.org/copyright.html; the permission notice is in doc/unicode-licence.txt."""


def codes(field: str) -> list[int]:
    """The code points in a field such as "0041 0300" or "0300..036F 0483"."""
    ranges = [[int(end, 16) for end in item.split("..")] for item in field.split()]
    return [code for ends in ranges for code in range(ends[0], ends[-1] + 1)]


class Database:
    """The files of the Unicode Character Database in one folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        found = re.search(r"\d+\.\d+\.\d+", (folder / "CaseFolding.txt").read_text("utf-8"))
        if not found:
            sys.exit("CaseFolding.txt names no version")
        self.version = found[0]
        self.characters = {int(row[0], 16): row for row in self.records("UnicodeData.txt")}

    def records(self, name: str) -> list[list[str]]:
        text = (self.folder / name).read_text("utf-8")
        lines = (line.split("#")[0] for line in text.splitlines())
        return [[field.strip() for field in line.split(";")] for line in lines if line.strip()]

    def having(self, name: str, value: str) -> set[int]:
        """The code points that the file `name` lists with `value`."""
        return {code for row in self.records(name) if row[1] == value for code in codes(row[0])}

    def case_folding(self, statuses: str) -> dict[int, list[int]]:
        return {int(row[0], 16): codes(row[2]) for row in self.records("CaseFolding.txt")
                if row[1] in statuses}

    def decompositions(self, compatibility: bool) -> dict[int, list[int]]:
        return {code: codes(row[5].split(">")[-1]) for code, row in self.characters.items()
                if row[5] and (compatibility or not row[5].startswith("<"))}

    def category(self, code: int) -> str:
        return self.characters[code][2] if code in self.characters else "Cn"

    def combining_class(self, code: int) -> int:
        return int(self.characters[code][3]) if code in self.characters else 0


def wrapped(items: Iterable[object]) -> str:
    """The items of a C initializer, as tightly as they fit in lines of 100 characters."""
    lines = [" "]
    for item in items:
        if len(lines[-1]) + len(str(item)) >= 100:
            lines.append(" ")
        lines[-1] += f"{item},"
    return "\n".join(lines)


def rows(table: Iterable[Sequence[int]]) -> str:
    """The rows of a C array of arrays, without the zeros that end each."""
    items: list[str] = []
    for row in table:
        last = max((i for i, number in enumerate(row) if number), default=0)
        items += ("{" + " ".join(map(str, row[:last + 1])) + "}").split()
    return wrapped(items)


class Pages:
    """The second stage of two-stage tables, in which equal pages are stored once."""

    def __init__(self) -> None:
        self.numbers = {(0,) * PAGE: 0}

    def index(self, values: dict[int, int], spans: int) -> list[int]:
        """Adds the pages of a table, and gives its first stage. Missing values are 0."""
        pages = (tuple(values.get(span * PAGE + i, 0) for i in range(PAGE))
                 for span in range(spans))
        return [self.numbers.setdefault(page, len(self.numbers)) for page in pages]

    def __str__(self) -> str:
        return rows(self.numbers)


# The folds `case` and `accents`.

ACCENTS = range(0x300, 0x370)
STROKED = {"ø": "o", "ł": "l", "đ": "d", "ı": "i"}


def accents_map(database: Database, case: dict[int, int]) -> dict[int, int]:
    """Case folding, after taking letters that are a base and accents to the base."""
    parts = {code: parts for code, parts in database.decompositions(False).items()
             if database.category(code).startswith("L")}
    stroked = {ord(letter): ord(plain) for letter, plain in STROKED.items()}

    def decompose(code: int) -> list[int]:
        return [c for part in parts[code] for c in decompose(part)] if code in parts else [code]

    def fold(code: int) -> int:
        base, *rest = decompose(code)
        plain = base if rest and all(mark in ACCENTS for mark in rest) else code
        plain = case.get(plain, plain)
        plain = stroked.get(plain, plain)
        return code if plain == code else fold(plain)

    return {code: fold(code) for code in {*case, *parts, *stroked} if fold(code) != code}


def simple_tables(database: Database) -> str:
    case = {code: folded for code, (folded,) in database.case_folding("CS").items()}
    maps = [case, accents_map(database, case)]
    spans = max(max(table) for table in maps) // PAGE + 1
    pages = Pages()
    indexes = rows(pages.index({code: to - code for code, to in table.items()}, spans)
                   for table in maps)
    version = "{}{:0>2}{:0>2}".format(*database.version.split("."))
    return f"""\
#define FOLD_UNICODE_VERSION {version}
#define FOLD_PAGE {PAGE}
#define FOLD_SPANS {spans}

/* For case and for accents: the page of each span of FOLD_PAGE code points. */
static const uint8_t fold_page_of[2][FOLD_SPANS] = {{
{indexes}
}};

/* What to add to each code point. */
static const int32_t fold_pages[][FOLD_PAGE] = {{
{pages}
}};"""


# The fold `search`. fold_search.c describes the steps that these tables serve.

# The marks in these ranges are dropped: those of Latin, Greek and Cyrillic, Hebrew, and Arabic.
DROPPED_MARKS = codes("0300..036F 0483..0489 1AB0..1AFF 1DC0..1DFF 2DE0..2DFF A66F..A69F "
                      "FE20..FE2F 1E08F 0591..05C7 FB1E 0610..06FF 0870..08FF 10EFD..10EFF")
TATWEEL = 0x640
# Three of those marks depend on their neighbours, so fold_search.c decides about them.
BREVE, SOLIDUS, YPOGEGRAMMENI = 0x306, 0x338, 0x345
SIGNS = {*map(ord, "<=>"), *range(0x2190, 0x2c00)}  # what keeps a SOLIDUS: as in norm_is_sign()
HANGUL_VOWELS_AND_FINALS = codes("1161..1175 11A8..11C2")
IGNORABLE_PLANE = codes("E0000..E0FFF")  # left out of the tables: norm_lookup() tests for it

LETTERS = {**STROKED, "æ": "ae", "œ": "oe", "ð": "d", "þ": "th", "ħ": "h", "ŋ": "n",
           "\u06cc": "\u064a", "\u06a9": "\u0643",  # Persian yeh and kaf
           "\u0671": "\u0627"}  # alef with the hamza of joining (wasla)
PUNCTUATION = {"'": "02B9 02BB..02BD 05F3 2018..201B 2032 2035 2039 203A 275B 275C",
               '"': "00AB 00BB 02BA 05F4 201C..201F 275D 275E 2E42 301D..301F",
               "~": "2053 301C 3030"}  # wavy dashes; every other dash becomes a hyphen
KATAKANA = codes("30A1..30F6 30FD 30FE 1B155 1B164..1B166")
HIRAGANA = codes("3041..3096 309D 309E 1B132 1B150..1B152")

# Special table entries are surrogates and private-use code points, which nothing folds to.
DROPPED, COMPOSES, MARK, SEQUENCE, SPECIAL_END = 0xd800, 0xd801, 0xd802, 0xd840, 0xf900


class SearchFold:
    """What `search` does to each character by itself, and which pairs it composes."""

    def __init__(self, database: Database) -> None:
        self.database = database
        dropped = {code for code in DROPPED_MARKS if database.category(code).startswith("M")}
        dropped -= {BREVE, SOLIDUS, YPOGEGRAMMENI}
        dropped |= database.having("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point")
        # One step of rewriting for each character. Later entries take precedence.
        self.rules = {
            **{code: [ord("-")] for code in database.having("PropList.txt", "Dash")},
            **{code: [ord(" ")] for code in database.having("PropList.txt", "White_Space")},
            **{code: [ord(to)] for to, field in PUNCTUATION.items() for code in codes(field)},
            **{ord(letter): list(map(ord, to)) for letter, to in LETTERS.items()},
            **{code: [to] for code, to in zip(KATAKANA, HIRAGANA)},
            **database.case_folding("CF"),
            **database.decompositions(True),
            **{code: [] for code in dropped | {TATWEEL}},
        }
        for code in (ord("-"), ord(" "), YPOGEGRAMMENI):
            del self.rules[code]
        excluded = database.having("DerivedNormalizationProps.txt", "Full_Composition_Exclusion")
        self.pairs = {(parts[0], parts[1]): code
                      for code, parts in database.decompositions(False).items()
                      if code not in excluded and parts[1] not in (BREVE, YPOGEGRAMMENI)
                      and self.decompose(code) == self.decompose(parts[0]) + parts[1:]
                      and self.is_own_form(parts[0])}
        self.pairs[ord("и"), BREVE] = ord("й")
        self.check_pairs()

    def decompose(self, code: int) -> list[int]:
        if code not in self.rules:
            return [code]
        return [c for part in self.rules[code] for c in self.decompose(part)]

    def is_own_form(self, code: int) -> bool:
        """Whether nothing but canonical decomposition applies to the character."""
        parts = self.database.characters[code][5] if code in self.rules else ""
        if parts and not parts.startswith("<"):
            return all(map(self.is_own_form, codes(parts)))
        return code not in self.rules

    def check_pairs(self) -> None:
        """Checks what lets fold_search.c compose marks as they come, before it sorts them."""
        class_of = self.database.combining_class
        firsts = {first for first, _ in self.pairs}
        seconds = {second for _, second in self.pairs}
        assert not seconds & (firsts | set(self.pairs.values()))
        for (first, second), composite in self.pairs.items():
            assert len({class_of(b) for a, b in self.pairs if a == first} - {0}) <= 1
            assert not class_of(second) or composite not in firsts
            assert second != SOLIDUS or {first, composite} <= SIGNS

    def mapping(self, code: int) -> list[int]:
        """The character's decomposition, with the pairs inside it composed again."""
        result: list[int] = []
        for part in self.decompose(code):
            if result and (result[-1], part) in self.pairs:
                result[-1] = self.pairs[result[-1], part]
            elif not (result and part == BREVE):
                result.append(part)
        return result


def search_tables(database: Database) -> str:
    fold = SearchFold(database)
    mappings = {code: fold.mapping(code) for code in sorted({*fold.rules} - {*IGNORABLE_PLANE})}
    mappings = {code: to for code, to in mappings.items() if to != [code]}
    assert not any(fold.mapping(code) for code in IGNORABLE_PLANE)
    assert not any(code in mappings for to in mappings.values() for code in to)

    marks = {code: database.combining_class(code) for code in database.characters
             if database.combining_class(code) and code not in mappings}
    classes = sorted(set(marks.values()))
    assert len(classes) <= SEQUENCE - MARK and marks[YPOGEGRAMMENI] == classes[-1]
    entries = {code: COMPOSES for code in [*HANGUL_VOWELS_AND_FINALS, *(b for _, b in fold.pairs)]}
    entries |= {code: MARK + classes.index(value) for code, value in marks.items()}

    # Each sequence is stored once, and one that ends another shares its place.
    sequences: list[int] = []
    offsets: dict[tuple[int, ...], int] = {}
    special = {*entries, *range(DROPPED, SPECIAL_END)}
    for code, to in sorted(mappings.items(), key=lambda item: -len(item[1])):
        if not to:
            entries[code] = DROPPED
        elif len(to) == 1 and to[0] <= 0xffff and to[0] not in special:
            entries[code] = to[0]
        else:
            if tuple(to) not in offsets:
                for i in range(len(to)):
                    offsets.setdefault(tuple(to[i:]), len(sequences) + i)
                sequences += [*to[:-1], -to[-1]]
            entries[code] = SEQUENCE + offsets[tuple(to)]
    assert SEQUENCE + len(sequences) <= SPECIAL_END

    def size(text: Iterable[int]) -> int:
        return len("".join(map(chr, text)).encode())

    growth = max(-(-size(to) // size([code])) for code, to in mappings.items())
    spans = max(entries) // PAGE + 1
    pages = Pages()
    index = pages.index(entries, spans)
    pairs = rows((*pair, composite) for pair, composite in sorted(fold.pairs.items()))
    return f"""\
#define NORM_PAGE {PAGE}
#define NORM_SPANS {spans}
#define NORM_CLASSES {len(classes)} /* combining classes that the marks which stay have */
#define NORM_GROWTH {growth} /* no character folds to more than this many times its bytes */
#define NORM_LONGEST {max(map(size, mappings.values()))} /* or to more bytes than this */

/*
** An entry is 0 for a starter that stays, or the starter that replaces the character. Neither kind
** composes with the character before it. Every other case has one of these values.
*/
enum {{
  NORM_DROPPED = {DROPPED},
  NORM_COMPOSES = {COMPOSES}, /* a starter that may compose with the one before it */
  NORM_MARK = {MARK}, /* plus the rank of its combining class, from 0 */
  NORM_SEQUENCE = {SEQUENCE}, /* plus the offset in norm_sequences of what replaces it */
  NORM_SPECIAL_END = {SPECIAL_END}
}};

/* The page of each span of NORM_PAGE code points. */
static const uint16_t norm_page_of[NORM_SPANS] = {{
{wrapped(index)}
}};

/* The entry of each code point. */
static const uint16_t norm_pages[][NORM_PAGE] = {{
{pages}
}};

/* Sequences of code points that need no further mapping. The last of each is negated. */
static const int32_t norm_sequences[] = {{
{wrapped(sequences)}
}};

/* Canonical compositions, other than Hangul's, in order: a starter, what follows, the composite. */
static const uint32_t norm_pairs[][3] = {{
{pairs}
}};"""


def main() -> None:
    makers = {"simple": simple_tables, "search": search_tables}
    if len(sys.argv) != 3 or sys.argv[1] not in makers:
        sys.exit(__doc__)
    database = Database(Path(sys.argv[2]))
    guard = f"SFX_FOLD_{sys.argv[1].upper()}_TABLES_H"
    print("/*\n** Written by make_fold_tables.py. Do not edit.\n**")
    print(textwrap.indent(NOTICE.format(version=database.version), "** "))
    print(f"*/\n#ifndef {guard}\n#define {guard}\n\n#include <stdint.h>\n\n/* clang-format off */")
    print(makers[sys.argv[1]](database))
    print("/* clang-format on */\n\n#endif")


if __name__ == "__main__":
    main()
