"""engine.py re|pcre2 [FLAG...]: matches regular expressions for the tests.

Each line of input is a pattern and some values, in hexadecimal, with commas between them. The
answer is a line with a character for each value: 1 for a match, 0 for none, E for an error.
The flags are those of the engine, by name. For `re`, BYTES matches bytes and not characters.
"""

import ctypes
import ctypes.util
import re
import sys
import warnings
from collections.abc import Callable

Engine = Callable[[bytes, list[bytes]], str]

PCRE2_FLAGS = {"CASELESS": 0x8, "EXTENDED": 0x80, "MULTILINE": 0x400, "UCP": 0x20000,
               "UTF": 0x80000, "MATCH_INVALID_UTF": 0x4000000}
PCRE2_NO_MATCH = -1


def python_engine(names: list[str]) -> Engine:
    flags = sum(re.RegexFlag[name] for name in names if name != "BYTES")
    warnings.simplefilter("ignore")

    def answer(pattern: bytes, values: list[bytes]) -> str:
        try:
            if "BYTES" in names:
                found = [bool(re.search(pattern, value, flags)) for value in values]
            else:
                text = re.compile(pattern.decode(errors="replace"), flags)
                found = [bool(text.search(value.decode(errors="replace"))) for value in values]
        except (re.error, OverflowError, RecursionError, ValueError):
            return "E" * len(values)
        return "".join("01"[match] for match in found)

    return answer


def pcre2_engine(names: list[str]) -> Engine:
    flags = sum(PCRE2_FLAGS[name] for name in names)
    library = ctypes.CDLL(ctypes.util.find_library("pcre2-8"))
    library.pcre2_compile_8.restype = ctypes.c_void_p
    library.pcre2_match_data_create_8.restype = ctypes.c_void_p
    places = ctypes.c_void_p(library.pcre2_match_data_create_8(1, None))

    def answer(pattern: bytes, values: list[bytes]) -> str:
        error, offset = ctypes.c_int(), ctypes.c_size_t()
        code = ctypes.c_void_p(library.pcre2_compile_8(
            pattern, ctypes.c_size_t(len(pattern)), flags, ctypes.byref(error),
            ctypes.byref(offset), None))
        if not code:
            return "E" * len(values)
        results = [library.pcre2_match_8(code, value, ctypes.c_size_t(len(value)),
                                         ctypes.c_size_t(0), 0, places, None) for value in values]
        library.pcre2_code_free_8(code)
        return "".join("1" if result >= 0 else "0" if result == PCRE2_NO_MATCH else "E"
                       for result in results)

    return answer


def main(name: str, *flags: str) -> None:
    engine = {"re": python_engine, "pcre2": pcre2_engine}[name](list(flags))
    for line in sys.stdin:
        pattern, *values = map(bytes.fromhex, line.strip().split(","))
        print(engine(pattern, values), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
