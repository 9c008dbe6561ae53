"""Shows that includes.py fails when it should, by running it on small source trees."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CHECK = Path(__file__).with_name("includes.py")


class IncludesTest(unittest.TestCase):
    def expect(self, tree: dict[str, str], *messages: str) -> None:
        """Checks a tree, which maps each file to the headers it includes, separated by spaces.

        Quoted headers that the tree does not list are made empty, unless their path has "..".
        The check must print all of `messages` and fail, or pass silently if there are none.
        """
        with tempfile.TemporaryDirectory() as root:
            named = " ".join(tree.values()).split()
            empty = {name: "" for name in named if name[0] != "<" and ".." not in name}
            for name, headers in (empty | tree).items():
                path = Path(root, name)
                path.parent.mkdir(parents=True, exist_ok=True)
                spelled = [h if h[0] == "<" else f'"{h}"' for h in headers.split()]
                path.write_text("".join(f"#include {header}\n" for header in spelled))
            run = subprocess.run([sys.executable, CHECK, root], capture_output=True, text=True)
        self.assertEqual((run.returncode, run.stderr), (1 if messages else 0, ""), run.stdout)
        self.assertEqual(bool(run.stdout), bool(messages))
        for message in messages:
            self.assertIn(message, run.stdout)

    def test_a_sound_tree_passes(self) -> None:
        self.expect({
            "suffix.c": "suffix.h api/call.h",
            "api/index/cursor.c": "api/call.h index/index.h index/search/filter/like.h",
            "api/call.h": "host/host.h",
            "index/search/filter/like.c": "index/search/filter/like.h index/search/term.h",
            "index/segment/kinds.c": "index/segment/plain/kind.h index/segment/compact/kind.h",
            "index/segment/plain/kind.c": "index/segment/plain/kind.h index/segment/segment.h",
            "host/host.h": "<sqlite3ext.h> core/text/text.h",
            "core/text/text.c": "core/text/text.h core/base/base.h <string.h>",
        })

    def test_an_upward_include_fails(self) -> None:
        for source, target in [
            ("core/base/a.c", "core/text/b.h"),
            ("core/text/a.h", "host/b.h"),
            ("index/store/a.c", "index/segment/b.h"),
            ("index/search/filter/a.c", "index/analytics/b.h"),
            ("index/analytics/a.c", "index/b.h"),
            ("index/a.c", "api/index/b.h"),
        ]:
            with self.subTest(source):
                self.expect({source: "<stdio.h> " + target},
                            f"{source}:2: includes {target}", "is a higher layer")

    def test_angle_brackets_hide_nothing(self) -> None:
        self.expect({"core/base/a.c": "<host/b.h>", "host/b.h": ""}, "is a higher layer")

    def test_a_relative_path_fails(self) -> None:
        self.expect({"core/base/a.c": "../../host/b.h", "host/b.h": ""}, "is not a path from")

    def test_a_cycle_through_source_files_fails(self) -> None:
        self.expect({"host/a.c": "host/a.h host/b.h", "host/b.h": "host/c.h",
                     "host/c.c": "host/a.h"},
                    "a cycle among modules", "host/a.c:2: includes host/b.h",
                    "host/b.h:1: includes host/c.h", "host/c.c:1: includes host/a.h")

    def test_each_cycle_is_reported(self) -> None:
        self.expect({"host/a.c": "host/b.h", "host/b.c": "host/a.h",
                     "api/x.c": "api/y.h", "api/y.c": "api/x.h"}, "host/a.c:1", "api/x.c:1")

    def test_a_kind_of_segment_is_private(self) -> None:
        for source in "index/search/a.c", "index/segment/a.c", "index/segment/compact/a.c":
            with self.subTest(source):
                self.expect({source: "index/segment/plain/b.h"}, "private to index/segment/plain")

    def test_the_string_functions_may_not_use_the_index(self) -> None:
        for target in "index/store/b.h", "api/index/b.h":
            with self.subTest(target):
                self.expect({"api/a.c": target}, "must not depend on the index")

    def test_the_core_may_not_use_sqlite(self) -> None:
        self.expect({"core/text/a.c": "<sqlite3.h>"}, "must not depend on SQLite")

    def test_a_new_folder_needs_a_layer(self) -> None:
        self.expect({"core/new/a.c": ""}, "core/new: add this folder to LAYERS")

    def test_an_empty_tree_fails(self) -> None:
        self.expect({}, "has no C files")


if __name__ == "__main__":
    unittest.main()
