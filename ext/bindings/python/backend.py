"""The package's build backend (PEP 517), on the standard library alone.

pip calls build_wheel(), which compiles the extension with make. As a script it packs one that is
already built: backend.py EXTENSION FOLDER.
"""

import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# A source distribution carries the Makefile, ext/ and the notice beside this file.
ROOT = HERE if (HERE / "Makefile").exists() else HERE.parents[2]
PACKAGE = ["sqlite_suffix/__init__.py", "sqlite_suffix/py.typed"]
NOTICE = ROOT / "doc/unicode-licence.txt"  # for the folding tables

VERSION = re.findall(r'SQLITE_SUFFIX_VERSION "(.*)"', (ROOT / "ext/suffix.h").read_text())[0]
STEM = f"sqlite_suffix-{VERSION}"
METADATA = f"""Metadata-Version: 2.2
Name: sqlite-suffix
Version: {VERSION}
Summary: Substring search, exact or with typos, for SQLite
Classifier: Typing :: Typed
Requires-Python: >=3.9
""".encode()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def pack_wheel(extension: Path, folder: str) -> str:
    # The extension does not use Python's C API, so one wheel serves every version.
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{STEM}.dist-info"
    files = {name: (HERE / name).read_bytes() for name in PACKAGE}
    files[f"sqlite_suffix/{extension.name}"] = extension.read_bytes()
    files[f"{info}/{NOTICE.name}"] = NOTICE.read_bytes()
    files[f"{info}/METADATA"] = METADATA
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: sqlite-suffix\nRoot-Is-Purelib: false\nTag: {tag}\n"
    ).encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()
    path = Path(folder, f"{STEM}-{tag}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16  # an ordinary file that all can read
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    with tempfile.TemporaryDirectory() as build:
        try:
            subprocess.run(["make", f"-j{os.cpu_count() or 1}", f"BUILD={build}"], cwd=ROOT,
                           check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{error}\nBuilding sqlite-suffix needs GNU make, gcc or clang, and SQLite's "
                     "headers. On Debian: apt-get install make gcc libc6-dev libsqlite3-dev")
        return pack_wheel(next(Path(build).glob("suffix.*")), wheel_directory)


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    own = ["pyproject.toml", "backend.py", *PACKAGE]
    files = {name: (HERE / name).read_bytes() for name in own}
    for source in [ROOT / "Makefile", NOTICE, *sorted(ROOT.glob("ext/**/*.[ch]"))]:
        files[source.relative_to(ROOT).as_posix()] = source.read_bytes()
    files["PKG-INFO"] = METADATA
    path = Path(sdist_directory, f"{STEM}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(f"{STEM}/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return path.name


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print(pack_wheel(Path(sys.argv[1]), sys.argv[2]))
    print(build_sdist(sys.argv[2]))
