"""Every file that scripts/generate writes."""

import json
import re
import subprocess
import tomllib
from dataclasses import asdict
from pathlib import Path

from describe.examples import case_of
from describe.python_package import python_files
from describe.r_package import r_files
from describe.table import NOTICE, GenerateError, Table, read_table

PYTHON_PACKAGE = Path("bindings/python/shoal")
R_PACKAGE = Path("bindings/r")

# These formats cannot read the version from elsewhere, so that one line of each is written.
VERSION_LINES = {"CITATION.cff": "version: ", "bindings/r/DESCRIPTION": "Version: "}

# The packages' tests compare these with the program in tests of their own.
TESTED_WITHOUT_CASES = {"bench", "simulate"}


def output_of(program: Path, *arguments: str) -> str:
    try:
        return subprocess.check_output([str(program), *arguments], encoding="utf-8")
    except (OSError, subprocess.CalledProcessError) as error:
        raise GenerateError(f"{error}. Build the targets shoal and shoal_describe first.") from error


def generated_cases(table: Table, written_cases: str) -> str:
    """A case for each function that bindings/cases.json lacks, and the arguments that no signature lists."""
    tested = {case["function"] for case in json.loads(written_cases)} | TESTED_WITHOUT_CASES
    cases = [asdict(case_of(function)) for function in table.generated if function.name not in tested]
    unlisted = {
        function.name: names
        for function in table.generated
        if (names := [argument.name for argument in function.arguments if not argument.is_listed])
    }
    return json.dumps({"note": NOTICE, "cases": cases, "unlisted_arguments": unlisted}, indent=2) + "\n"


def wanted_files(root: Path, build: Path) -> dict[Path, str]:
    def read(name: str) -> str:
        return (root / name).read_text(encoding="utf-8")

    table = read_table(
        json.loads(output_of(build / "shoal_describe")), tomllib.loads(read("bindings/help.toml"))
    )
    files = {root / PYTHON_PACKAGE / name: text for name, text in python_files(table).items()}
    files |= {root / R_PACKAGE / name: text for name, text in r_files(table).items()}
    files[root / "bindings/generated-cases.json"] = generated_cases(table, read("bindings/cases.json"))
    files[root / "configs/defaults.toml"] = output_of(build / "shoal", "settings")
    for name, start in VERSION_LINES.items():
        files[root / name] = re.sub(f"(?m)^{start}.*$", start + table.version, read(name))
    return files


def obsolete_files(root: Path, wanted: dict[Path, str]) -> list[Path]:
    """The generated files of commands and groups that no longer exist."""
    found = sorted([*(root / PYTHON_PACKAGE).glob("*.py"), *(root / R_PACKAGE).glob("man/*.Rd")])
    return [path for path in found if path not in wanted and NOTICE.encode() in path.read_bytes()]
