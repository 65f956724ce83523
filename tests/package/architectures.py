#!/usr/bin/env python3
"""Usage: architectures.py PROGRAM sm_N.. Fails unless both GPU paths have machine code for just those."""

import struct
import sys
from collections.abc import Iterator
from pathlib import Path

# A fat binary starts with this, its version and the size of its header. Then comes the size of its entries.
FAT_HEADER = struct.pack("<IHH", 0xBA55ED50, 1, 16)
# An entry starts with its kind, the sizes of its header and of its code, and at byte 28 its architecture.
ENTRY = struct.Struct("<H2xIQ12xI")
MACHINE_CODE = 2


def codes_of_each_unit(program: bytes) -> Iterator[set[str]]:
    for unit in program.split(FAT_HEADER)[1:]:
        (size,) = struct.unpack_from("<Q", unit)
        codes, at = set(), 8
        while at < 8 + size:
            kind, header_size, code_size, architecture = ENTRY.unpack_from(unit, at)
            if kind == MACHINE_CODE:
                codes.add(f"sm_{architecture}")
            at += header_size + code_size
        yield codes


def main(program: Path, wanted: set[str]) -> None:
    units = list(codes_of_each_unit(program.read_bytes()))
    if len(units) < 2 or any(codes != wanted for codes in units):
        sys.exit(f"{program} has machine code for {units}, not for {sorted(wanted)} on both paths.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), set(sys.argv[2:]))
