"""corpora.py FOLDER/NAME[-MB].db: builds a corpus of real text from a Debian package.

The database holds docs(id INTEGER PRIMARY KEY, body TEXT), and for `typos` also a column `fix`.
With -MB it holds only the first MB megabytes. The text stays under its package's licence.
"""

import gzip
import lzma
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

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


# For each corpus: its package, what reads the unpacked files, and its columns.
CORPORA: dict[str, tuple[str, Callable[[Path], Rows], list[str]]] = {
    "english": ("dict-gcide", dictionary_paragraphs, ["body"]),
    "words": ("wamerican-insane", word_list, ["body"]),
    "japanese": ("edict", japanese_entries, ["body"]),
    "dna": ("kleborate-examples", genome_sequences, ["body"]),
    "typos": ("codespell", misspellings, ["body", "fix"]),
    "code": ("linux-source-6.1", kernel_files, ["body"]),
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


def store(rows: Rows, columns: list[str], target: Path) -> None:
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
    package, read, columns = CORPORA[name]
    target.parent.mkdir(parents=True, exist_ok=True)
    root = target.parent / package
    if not root.exists():
        fetch(package, root)
    rows = read(root)
    store(first_bytes(rows, int(megabytes) * 1_000_000) if megabytes else rows, columns, target)


if __name__ == "__main__":
    main(sys.argv[1:])
