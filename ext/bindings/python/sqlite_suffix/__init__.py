"""Substring search, exact or with typos, for SQLite."""

import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """The absolute path of the loadable extension."""
    ending = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")
    return str(Path(__file__).resolve().with_name(f"suffix.{ending}"))


def load(connection: sqlite3.Connection, *, autosync: bool = True) -> None:
    """Loads the extension into one connection, and leaves the loading of extensions switched off.

    Unless autosync is false it also calls suffix_autosync(), so that this connection's commits
    keep every followed index current.

    Raises sqlite3.NotSupportedError if this Python cannot load extensions.
    """
    if not hasattr(connection, "execute"):
        raise TypeError(f"load() needs a sqlite3.Connection, not {type(connection).__name__}")
    if not hasattr(connection, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            "This Python's sqlite3 module cannot load extensions. Use a Python that can, such as "
            "Debian's or Homebrew's, or build one with --enable-loadable-sqlite-extensions "
            "(for pyenv, put that in PYTHON_CONFIGURE_OPTS)."
        )
    connection.enable_load_extension(True)
    try:
        connection.load_extension(loadable_path())
    finally:
        connection.enable_load_extension(False)
    if autosync:
        connection.execute("SELECT suffix_autosync()").close()
