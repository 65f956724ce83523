#!/usr/bin/env python3
"""Checks the layout that docs/design.md describes."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# A layer may include itself and those before it. The last two may not include each other.
LAYERS = [
    "include",
    "kernels",
    "host/core",
    "host/stats",
    "host/settings",
    "host/tables",
    "host/stocks",
    "host/engine",
    "host/report",
    "host/store",
    "host/command",
    "host/analyses",
    "host/bindings",
    "host/cli",
]
FRONT_ENDS = {"host/bindings", "host/cli"}
OUTPUT_LAYERS = {"host/report", "host/store", "host/command"}
# In a subject's folder, a file whose name starts in any other way is part of the computation.
NOT_COMPUTATION = ("read", "page", "command")
MOST_FILES_IN_A_FOLDER = 40

# The first has release 1.0's functions for the test, and the second reads what old releases stored.
MAY_NAME_ANALYSES = {
    "host/bindings/release_1.cpp",
    "host/engine/old_checkpoints.cpp",
}
SOURCE_SUFFIXES = {".cpp", ".hpp", ".cu", ".cuh"}
PROJECT_INCLUDE = re.compile(r'\s*#\s*include\s*(?:"([^"]+)"|<((?:shoal|host|kernels)/[^>]+)>)')
COMMAND_TESTED_BY_NAME = re.compile(r'\bcommand(?:\.name)?(?: [=!]= |\.starts_with\()"')
DECLARES_ANALYSIS = re.compile(r"^Output output_of\(", re.MULTILINE)


def layer_of(path: str) -> str | None:
    if path.startswith("shoal/"):
        return "include"
    if path == "host/precompiled.hpp":
        return "host/core"
    return next((layer for layer in LAYERS if path.startswith(layer + "/")), None)


def is_computation(path: str) -> bool:
    parts = PurePosixPath(path).parts
    is_in_subject = layer_of(path) == "host/analyses" and len(parts) > 3
    return is_in_subject and not parts[-1].startswith(NOT_COMPUTATION)


def include_fault(path: str, layer: str, included: str, analysis_headers: set[str]) -> str | None:
    other = layer_of(included)
    if ".." in included or other is None or LAYERS.index(other) > LAYERS.index(layer):
        return f"{layer} may not include {included}."
    if layer in FRONT_ENDS and other in FRONT_ENDS - {layer}:
        return f"{layer} may not include {included}."
    is_shared = layer not in {"include", "host/analyses"} and path not in MAY_NAME_ANALYSES
    if is_shared and (included in analysis_headers or other == "host/analyses"):
        return f"shared code may not include {included}, which belongs to an analysis."
    is_around_computation = other == "host/analyses" and not is_computation(included)
    if is_computation(path) and (other in OUTPUT_LAYERS or is_around_computation):
        return f"a computation may not include {included}, which is a reader, a page or a command."
    return None


def faults_in(path: str, text: str, analysis_headers: set[str]) -> Iterator[str]:
    layer = layer_of(path)
    if layer is None:
        yield f"{path}: it is in no layer. Move it, or add its folder to .ci/layers.py."
        return
    for number, line in enumerate(text.splitlines(), start=1):
        match = PROJECT_INCLUDE.match(line)
        if match and (fault := include_fault(path, layer, match[1] or match[2], analysis_headers)):
            yield f"{path}:{number}: {fault}"
        if COMMAND_TESTED_BY_NAME.search(line) and path not in MAY_NAME_ANALYSES:
            yield f"{path}:{number}: a command is tested by name. Let its descriptor say what differs."
        is_numerical = is_computation(path) or layer in {"kernels", "host/stats"}
        if is_numerical and "json" in line.lower():
            yield f"{path}:{number}: a computation may not deal in JSON."


def main(root: Path) -> int:
    files = [
        file.relative_to(root)
        for folder in ("include", "kernels", "host")
        for file in sorted((root / folder).rglob("*"))
        if file.is_file()
    ]
    sources = {
        file.as_posix(): (root / file).read_text(encoding="utf-8")
        for file in files
        if file.suffix in SOURCE_SUFFIXES
    }
    if not sources:
        sys.exit(f"{root} holds no sources.")
    analysis_headers = {"shoal/analyses.hpp"} | {
        path.removeprefix("include/")
        for path, text in sources.items()
        if layer_of(path) == "include" and DECLARES_ANALYSIS.search(text)
    }
    faults = [fault for path, text in sources.items() for fault in faults_in(path, text, analysis_headers)]
    # The paths of the public headers are released, so that folder cannot be split.
    faults += [
        f"{folder}: it has {count} files, over the limit of {MOST_FILES_IN_A_FOLDER}. Split it by subject."
        for folder, count in Counter(file.parent.as_posix() for file in files).items()
        if count > MOST_FILES_IN_A_FOLDER and folder != "include/shoal"
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
