"""CI's own checks must be able to fail."""

import subprocess
import tempfile
import unittest
from pathlib import Path

CI = Path(__file__).parents[2] / ".ci"


def check(script, name, text, argument=""):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, name)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
        return subprocess.run([CI / script, Path(folder, argument)], capture_output=True, text=True)


class Layers(unittest.TestCase):
    def test_an_include_may_point_down(self):
        done = check("layers.py", "host/output/a.cpp", '#include "host/core/b.hpp"  // JSON')
        self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_each_fault_is_named(self):
        for name, line in [
            ("host/input/a.cpp", '#include "host/engine/job.hpp"'),
            ("host/engine/a.cpp", "#include <host/stocks/reader.hpp>"),
            ("host/core/a.hpp", '#include "host/core/../cli/session.hpp"'),
            ("kernels/a.cuh", '#include "host/core/text.hpp"'),
            ("include/shoal/a.hpp", '#include "kernels/engine.hpp"'),
            ("host/analyses/a.cpp", "Json summary;"),
            ("host/new/a.cpp", ""),
        ]:
            with self.subTest(name):
                done = check("layers.py", name, line)
                self.assertEqual(done.returncode, 1)
                self.assertIn(name + ":", done.stderr)


class Skips(unittest.TestCase):
    def status_after(self, status, output):
        report = f'<a><testcase name="b" status="{status}"><system-out>{output}</system-out></testcase></a>'
        return check("skips.py", "tests.xml", report, "tests.xml").returncode

    def test_only_two_reasons_are_allowed(self):
        self.assertEqual(self.status_after("run", ""), 0)
        self.assertEqual(self.status_after("notrun", "Skipped\nno GPU: there is no driver"), 0)
        self.assertEqual(self.status_after("notrun", "Skipped\nno shared data: they are not here"), 0)
        self.assertEqual(self.status_after("notrun", "Skipped\nchromium is not installed"), 1)
        self.assertEqual(self.status_after("disabled", ""), 1)
