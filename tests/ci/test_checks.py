"""CI's own checks must be able to fail."""

import subprocess
import tempfile
import unittest
from pathlib import Path

CI = Path(__file__).parents[2] / ".ci"


def write_files(folder, files):
    for path, content in files.items():
        file = Path(folder, path)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(content)


def check(script, name, text, argument="", others=None):
    with tempfile.TemporaryDirectory() as folder:
        write_files(folder, {name: text, **(others or {})})
        return subprocess.run([CI / script, Path(folder, argument)], capture_output=True, text=True)


class Layers(unittest.TestCase):
    def check_line(self, name, line):
        analysis = {"include/shoal/risk.hpp": "Output output_of(const RiskResult& result);"}
        return check("layers.py", name, line, others=analysis)

    def test_what_the_order_allows(self):
        for name, line in [
            ("host/report/a.cpp", '#include "host/core/b.hpp"  // JSON'),
            ("host/analyses/risk/risk.cpp", '#include "shoal/risk.hpp"'),
            ("host/analyses/risk/risk.cpp", '#include "host/analyses/fit/variability.hpp"'),
            ("host/analyses/risk/page.cpp", '#include "host/report/page.hpp"'),
            ("host/analyses/risk/command.cpp", '#include "host/analyses/risk/read_rules.hpp"'),
        ]:
            with self.subTest(name=name, line=line):
                done = self.check_line(name, line)
                self.assertEqual((done.returncode, done.stderr), (0, ""))

    def test_each_fault_is_named(self):
        for name, line in [
            ("host/stocks/a.cpp", '#include "host/engine/job.hpp"'),
            ("host/tables/a.cpp", "#include <host/stocks/reader.hpp>"),
            ("host/core/a.hpp", '#include "host/core/../cli/session.hpp"'),
            ("kernels/a.cuh", '#include "host/core/text.hpp"'),
            ("include/shoal/a.hpp", '#include "kernels/engine.hpp"'),
            ("host/cli/a.cpp", '#include "host/bindings/spelling.hpp"'),
            ("host/cli/a.cpp", '#include "host/analyses/risk/risk.hpp"'),
            ("host/report/a.cpp", '#include "shoal/risk.hpp"'),
            ("host/command/a.cpp", 'if (command.name == "risk") return;'),
            ("host/analyses/risk/risk.cpp", '#include "host/analyses/risk/read_rules.hpp"'),
            ("host/analyses/risk/risk.hpp", '#include "host/analyses/risk/page.hpp"'),
            ("host/analyses/risk/risk.cpp", '#include "host/analyses/orcs/command.hpp"'),
            ("host/analyses/risk/risk.cpp", '#include "host/report/chart.hpp"'),
            ("host/analyses/risk/risk.cpp", "Json summary;"),
            ("host/new/a.cpp", ""),
        ]:
            with self.subTest(name=name, line=line):
                done = self.check_line(name, line)
                self.assertEqual(done.returncode, 1)
                self.assertIn(name + ":", done.stderr)

    def test_a_folder_may_have_forty_files_and_no_more(self):
        for count, status in [(40, 0), (41, 1)]:
            others = {f"host/core/{number}.cpp": "" for number in range(count - 1)}
            done = check("layers.py", "host/core/a.cpp", "", others=others)
            self.assertEqual(done.returncode, status, done.stderr)


class Lintr(unittest.TestCase):
    def lint_call_of(self, function):
        files = {
            "DESCRIPTION": "Package: shoal\nVersion: 1.0\n",
            "NAMESPACE": "",
            "R/defined.R": "defined_elsewhere <- function() 1\n",
            "R/caller.R": f"caller <- function() {{\n  {function}()\n}}\n",
        }
        with tempfile.TemporaryDirectory() as folder:
            write_files(Path(folder, "bindings/r"), files)
            for command in ["init", "--quiet"], ["add", "."]:
                subprocess.run(["git", *command], cwd=folder, check=True)
            return subprocess.run([CI / "lintr.R", folder], capture_output=True, text=True)

    def test_it_knows_the_functions_of_the_package_without_a_build(self):
        done = self.lint_call_of("defined_elsewhere")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)

    def test_an_undefined_function_is_named(self):
        done = self.lint_call_of("defined_nowhere")
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stdout, "object_usage_linter.*defined_nowhere")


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
