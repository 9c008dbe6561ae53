"""Checks that the includes under a source folder keep to the layers of doc/architecture.md.

Usage: python3 includes.py ext

Prints each include that points to a higher layer or reaches into a private folder, and each cycle
among modules. A module is a .c file together with the .h file of the same name. Exits with status 1
if it printed anything.
"""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePosixPath
from typing import NamedTuple

# The layers, from the bottom up. A file may include those of its own layer and of the ones before
# it. A subfolder that is not listed belongs to the layer of its parent.
LAYERS = (
    "core/base",
    "core/text",
    "core/sort",
    "core/match",
    "core/distance",
    "core/suffix",
    "core/succinct",
    "core/regex",
    "core/query",
    "core/rank",
    "host",
    "index/store",
    "index/segment",
    "index/content",
    "index/snapshot",
    "index/write",
    "index/search",
    "index/analytics",
    "index",
    "api",
    ".",  # the entry point
    "bindings",
)

# Folders whose headers are private, with the files outside them that may include one all the same.
PRIVATE = {
    "index/segment/plain": ("index/segment/kinds.c",),
    "index/segment/compact": ("index/segment/kinds.c",),
}


class Include(NamedTuple):
    """One #include line. Both paths are relative to the source folder."""

    source: PurePosixPath
    line: int
    target: PurePosixPath
    quoted: bool

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: includes {self.target}"


def read_includes(root: Path, source: PurePosixPath) -> Iterator[Include]:
    for number, line in enumerate((root / source).read_text(encoding="utf-8").splitlines(), 1):
        found = re.match(r'\s*#\s*include\s*(["<])([^">]+)', line)
        if found:
            yield Include(source, number, PurePosixPath(found[2]), found[1] == '"')


def layer_of(path: PurePosixPath) -> str | None:
    """Returns the layer of a file, or None if it is in a folder that LAYERS does not cover."""
    folders = [str(folder) for folder in path.parents]  # the nearest first, and "." last
    return next((folder for folder in folders[:-1] or folders if folder in LAYERS), None)


def fault_of(include: Include, files: set[PurePosixPath]) -> str | None:
    """Returns what is wrong with an include, or None."""
    source, target = include.source, include.target
    if target not in files:
        if include.quoted:
            return "which is not a path from the top of the source folder"
        if source.is_relative_to("core") and target.name.startswith("sqlite3"):
            return "but the core must not depend on SQLite"
        return None
    own, other = layer_of(source), layer_of(target)
    if own and other and LAYERS.index(other) > LAYERS.index(own):
        return f"but {other} is a higher layer than {own}"
    for folder, allowed in PRIVATE.items():
        inside = source.is_relative_to(folder) or str(source) in allowed
        if target.is_relative_to(folder) and not inside:
            return f"which is private to {folder}"
    plain_function = source.parent == PurePosixPath("api")
    if plain_function and (target.is_relative_to("index") or target.is_relative_to("api/index")):
        return "but the plain string functions must not depend on the index"
    return None


def find_cycles(includes: list[Include]) -> Iterator[str]:
    """Describes cycles among modules. Each is cut after it is found, to look for the next."""
    uses: dict[PurePosixPath, dict[PurePosixPath, Include]] = {}
    for include in includes:
        source, target = include.source.with_suffix(""), include.target.with_suffix("")
        if source != target:
            uses.setdefault(source, {}).setdefault(target, include)
    while True:
        try:
            TopologicalSorter(uses).prepare()
            return
        except CycleError as error:
            cycle = error.args[1][::-1]  # each module uses the next, and the last is the first
        steps = [uses[source][target] for source, target in zip(cycle, cycle[1:])]
        yield "a cycle among modules:" + "".join(f"\n  {step}" for step in steps)
        del uses[cycle[0]][cycle[1]]


def check(root: Path) -> list[str]:
    """Returns a message for each fault in the C files under `root`."""
    files = {PurePosixPath(path.relative_to(root).as_posix()) for path in root.rglob("*.[ch]")}
    if not files:
        return [f"{root} has no C files"]
    includes = [include for source in sorted(files) for include in read_includes(root, source)]
    unplaced = sorted({path.parent for path in files if not layer_of(path)})
    faults = [f"{folder}: add this folder to LAYERS in {__file__}" for folder in unplaced]
    faults += [f"{include}, {why}" for include in includes if (why := fault_of(include, files))]
    return faults + list(find_cycles([include for include in includes if include.target in files]))


def main() -> int:
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    faults = check(Path(sys.argv[1]))
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
