"""corpora.py FOLDER/NAME[-MB].db: builds a corpus of real text from a Debian package.

The database holds docs(id INTEGER PRIMARY KEY, body TEXT). `typos` also has a column `fix`, and
`packages` a column `title`. With -MB it holds only the first MB megabytes. The text stays under
its package's licence.
"""

import gzip
import lzma
import re
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

Rows = Iterator[tuple[str, ...]]
CODE_BYTES = 400_000_000


def dictionary_paragraphs(root: Path) -> Rows:
    packed = (root / "usr/share/dictd/gcide.dict.dz").read_bytes()
    text = gzip.decompress(packed).decode("cp1252", errors="replace")
    paragraphs = (" ".join(lines.split()) for lines in text.split("\n\n"))
    return ((paragraph,) for paragraph in paragraphs if paragraph)


def word_list(root: Path) -> Rows:
    text = (root / "usr/share/dict/american-english-insane").read_text("utf-8")
    return ((word,) for word in text.split())


def japanese_entries(root: Path) -> Rows:
    text = (root / "usr/share/edict/edict").read_text("euc_jp")
    return ((entry,) for entry in text.splitlines())


def genome_sequences(root: Path) -> Rows:
    for genome in sorted(root.glob("usr/share/doc/kleborate/examples/data/*.fna.xz")):
        fasta = lzma.decompress(genome.read_bytes()).decode()
        for record in fasta.split(">")[1:]:
            _title, *lines = record.splitlines()
            yield ("".join(lines),)


def misspellings(root: Path) -> Rows:
    listing = root / "usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt"
    for entry in listing.read_text("utf-8").splitlines():
        wrong, _, corrections = entry.partition("->")
        yield wrong, corrections.partition(",")[0].strip()


def kernel_files(root: Path) -> Rows:
    taken = 0
    with tarfile.open(root / "usr/src/linux-source-6.1.tar.xz", "r|xz") as archive:
        for entry in archive:
            if taken >= CODE_BYTES:
                break
            wanted = entry.isfile() and entry.name.endswith(".c")
            if wanted and (file := archive.extractfile(entry)):
                taken += entry.size
                yield (file.read().decode(errors="replace"),)


def package_descriptions(_root: Path) -> Rows:
    def available() -> str:
        return subprocess.check_output(["apt-cache", "dumpavail"], encoding="utf-8")

    if not (listing := available()):
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        listing = available()
    descriptions = {}
    for record in listing.split("\n\n"):
        fields = dict(re.findall(r"^(Package|Description)(?:-en)?: (.*)", record, re.MULTILINE))
        if len(fields) == 2:
            descriptions[fields["Package"]] = fields["Description"]
    return ((descriptions[name], name) for name in sorted(descriptions))


class Corpus(NamedTuple):
    package: str  # the Debian package that holds the text, or "" if it needs none
    read: Callable[[Path], Rows]  # gives the rows, from the folder of the unpacked package
    row_is: str  # for the table of corpora in doc/benchmarks.md
    columns: tuple[str, ...] = ("body",)


CORPORA = {
    "english": Corpus("dict-gcide", dictionary_paragraphs, "a paragraph of the GCIDE dictionary"),
    "japanese": Corpus("edict", japanese_entries,
                       "an entry of the EDICT Japanese-English dictionary"),
    "dna": Corpus("kleborate-examples", genome_sequences,
                  "a chromosome or plasmid of four closely related Klebsiella genomes"),
    "code": Corpus("linux-source-6.1", kernel_files, "one of the Linux kernel's .c files"),
    "words": Corpus("wamerican-insane", word_list, "an English word"),
    "typos": Corpus("codespell", misspellings, "a real misspelling, with its correction",
                    ("body", "fix")),
    "packages": Corpus("", package_descriptions,
                       "the one-line description of a package in Debian's list, with its name",
                       ("body", "title")),
}


def fetch(package: str, target: Path) -> None:
    """Unpacks the package into `target`, without installing it."""
    print(f"Downloading the Debian package {package}", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        get = f"apt-get download -qq {package}"
        script = f"({get} 2>/dev/null || (apt-get update -qq; {get})) && dpkg -x *.deb files"
        if subprocess.run(script, shell=True, cwd=scratch).returncode:
            sys.exit(f"Could not fetch it. Unpack the Debian package {package} into {target}.")
        Path(scratch, "files").rename(target)


def first_bytes(rows: Rows, room: int) -> Rows:
    for body, *others in rows:
        if room <= 0:
            break
        encoded = body.encode()
        yield (encoded[:room].decode(errors="ignore"), *others)
        room -= len(encoded)


def store(rows: Rows, columns: tuple[str, ...], target: Path) -> None:
    draft = target.with_suffix(".draft")
    draft.unlink(missing_ok=True)
    with closing(sqlite3.connect(draft)) as db, db:
        db.execute(f"CREATE TABLE docs(id INTEGER PRIMARY KEY, {' TEXT, '.join(columns)} TEXT)")
        db.executemany(f"INSERT INTO docs VALUES (NULL{', ?' * len(columns)})", rows)
    draft.rename(target)


def main(arguments: list[str]) -> None:
    if len(arguments) != 1:
        sys.exit(__doc__)
    target = Path(arguments[0]).resolve()
    name, _, megabytes = target.stem.partition("-")
    if name not in CORPORA:
        sys.exit(f"The corpora are {', '.join(CORPORA)}.")
    corpus = CORPORA[name]
    target.parent.mkdir(parents=True, exist_ok=True)
    root = target.parent / corpus.package
    if corpus.package and not root.exists():
        fetch(corpus.package, root)
    rows = corpus.read(root)
    if megabytes:
        rows = first_bytes(rows, int(megabytes) * 1_000_000)
    store(rows, corpus.columns, target)


if __name__ == "__main__":
    main(sys.argv[1:])
