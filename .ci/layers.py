#!/usr/bin/env python3
"""Checks that includes point one way, and that JSON stays at the edge (docs/design.md)."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each layer may include itself and those that it names.
BELOW_ANALYSES = {"include", "kernels", "host/core", "host/input", "host/engine"}
BELOW_COMMANDS = BELOW_ANALYSES | {"host/analyses", "host/output"}
MAY_INCLUDE: dict[str, set[str]] = {
    "include": set(),
    "kernels": {"include"},
    "host/core": {"include", "kernels"},
    "host/input": {"include", "kernels", "host/core"},
    "host/engine": {"include", "kernels", "host/core"},
    "host/analyses": BELOW_ANALYSES,
    "host/output": BELOW_ANALYSES | {"host/analyses"},
    "host/commands": BELOW_COMMANDS,
    "host/bindings": BELOW_COMMANDS | {"host/commands"},
    "host/cli": BELOW_COMMANDS | {"host/commands"},
}
EDGE = {"host/input", "host/output", "host/commands", "host/bindings", "host/cli"}
MAY_MENTION_JSON = {
    "include/shoal/output.hpp",  # offers a result as JSON text
    "include/shoal/bindings.hpp",  # likewise
    "include/shoal/randomization.hpp",  # likewise
    "host/engine/cbor.cpp",  # uses the JSON library's parser for checkpoints
}
SOURCE_SUFFIXES = {".cpp", ".hpp", ".cu", ".cuh"}
PROJECT_INCLUDE = re.compile(r'\s*#\s*include\s*(?:"([^"]+)"|<((?:shoal|host|kernels)/[^>]+)>)')


def layer_of(path: str) -> str | None:
    if path.startswith("shoal/"):
        return "include"
    return next((layer for layer in MAY_INCLUDE if path.startswith(layer + "/")), None)


def faults_in(path: str, text: str) -> Iterator[str]:
    layer = "host/core" if path == "host/precompiled.hpp" else layer_of(path)
    if layer is None:
        yield f"{path}: it is in no layer. Move it, or add its folder to .ci/layers.py."
        return
    for number, line in enumerate(text.splitlines(), start=1):
        if match := PROJECT_INCLUDE.match(line):
            included = match[1] or match[2]
            if ".." in included or layer_of(included) not in MAY_INCLUDE[layer] | {layer}:
                yield f"{path}:{number}: {layer} may not include {included}."
        if "json" in line.lower() and layer not in EDGE and path not in MAY_MENTION_JSON:
            yield f"{path}:{number}: JSON belongs in {', '.join(sorted(EDGE))}."


def main(root: Path) -> int:
    sources = [
        file
        for folder in ("include", "kernels", "host")
        for file in sorted((root / folder).rglob("*"))
        if file.suffix in SOURCE_SUFFIXES
    ]
    if not sources:
        sys.exit(f"{root} holds no sources.")
    faults = [
        fault
        for file in sources
        for fault in faults_in(file.relative_to(root).as_posix(), file.read_text(encoding="utf-8"))
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
