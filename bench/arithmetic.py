#!/usr/bin/env python3
"""How far a run is from the core's arithmetic limit.

Callgrind counts the vector arithmetic of an accepted series, with AVX2; AVX-512 does the same on twice the
lanes. The limit is that count at the rate which the core reaches on nothing but multiply-adds.
Usage: arithmetic.py [OPTION OF shoal run]...
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from ratios import ROOT, SHOAL, STOCKS, cpu_seconds

COUNTED_REPLICATES = 2000
TIMED_REPLICATES = 100_000
COUNTED_LANES = 8
PEAK_STAGE, PEAK_OPERATIONS = "stage/9", 10_000
# Every vector instruction but those that only move values.
ARITHMETIC = re.compile(r"v(?!mov|p?broadcast|zero).*%ymm")


def disassembly() -> dict[int, str]:
    listing = subprocess.check_output(["objdump", "-d", "--no-show-raw-insn", SHOAL], text=True)
    return {int(address, 16): text for address, text in re.findall(r"^ *([0-9a-f]+):\t(.*)", listing, re.M)}


def executed(options: list[str], replicates: int) -> Counter[int]:
    """How often the program's own instruction at each address runs."""
    with tempfile.TemporaryDirectory() as scratch:
        profile = Path(scratch) / "profile"
        callgrind = ["valgrind", "-q", "--tool=callgrind", f"--callgrind-out-file={profile}"]
        callgrind += ["--dump-instr=yes", "--compress-pos=no", "--compress-strings=no"]
        run = [SHOAL, "run", "--quiet", "--backend=cpu", "--threads=1", "--instruction-set=AVX2"]
        subprocess.check_output([*callgrind, *run, f"--replicates={replicates}", *options])
        lines = profile.read_text().splitlines()
    counts: Counter[int] = Counter()
    is_own = False
    for before, line in zip(["", *lines], lines, strict=False):
        if line.startswith("ob="):
            is_own = line.endswith("/shoal")
        elif is_own and line.startswith("0x") and not before.startswith("calls="):
            address, _, count = line.split()
            counts[int(address, 16)] += int(count)
    return counts


def peak() -> tuple[float, int]:
    """Vector multiply-adds a second, and the lanes of a vector."""
    bench = [str(ROOT / "build" / "shoal_bench"), f"--benchmark_filter=^{PEAK_STAGE}$"]
    stage = json.loads(subprocess.check_output([*bench, "--benchmark_format=json"]))["benchmarks"][0]
    stage_seconds = stage["cpu_time"] / 1e9
    return PEAK_OPERATIONS / stage_seconds, round(stage["items_per_second"] * stage_seconds)


def main() -> None:
    options = sys.argv[1:]
    counts = executed(options, 2 * COUNTED_REPLICATES)
    counts.subtract(executed(options, COUNTED_REPLICATES))
    code = disassembly()
    vectors = COUNTED_REPLICATES * STOCKS / COUNTED_LANES
    arithmetic = sum(count for address, count in counts.items() if ARITHMETIC.match(code.get(address, "")))
    print(f"a vector of series: {counts.total() / vectors:,.0f} instructions")
    print(f"of which vector arithmetic: {arithmetic / vectors:,.0f}")

    rate, lanes = peak()
    taken = cpu_seconds(f"run --backend cpu --replicates {TIMED_REPLICATES} {' '.join(options)}")
    limit = arithmetic / vectors / rate * TIMED_REPLICATES * STOCKS / lanes
    print(
        f"{TIMED_REPLICATES:,} replicates: {taken:.2f} s, and {limit:.2f} s at {rate:.3g} operations a second"
    )


if __name__ == "__main__":
    main()
