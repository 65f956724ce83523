#!/usr/bin/env python3
"""Times whole commands, each beside its baseline, and prints the ratios of docs/performance.md.

The two sides of a ratio take turns, so that a machine whose speed drifts affects both alike.
Usage: ratios.py [--data FOLDER] [--rounds N] [--only WORD]
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHOAL = str(ROOT / "build" / "shoal")
Measure = Callable[[], float]
# mpirun listens on every interface, so it is given a network that has only loopback.
MPIRUN = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec mpirun --allow-run-as-root "$@"', "-"]


def seconds(arguments: str, launcher: tuple[str, ...] = ()) -> float:
    start = time.perf_counter()
    subprocess.run([*launcher, SHOAL, *arguments.split(), "--quiet"], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def peak_megabytes(arguments: str) -> float:
    process = subprocess.Popen([SHOAL, *arguments.split(), "--quiet"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"shoal {arguments} failed")
    return usage.ru_maxrss / 1000


def numpy_rate(preset: str) -> float:
    # A forced OpenBLAS kernel would slow the baseline.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS")}
    command = [sys.executable, str(ROOT / "bench" / "numpy_baseline.py"), preset, "2000"]
    output = subprocess.check_output(command, env=environment | {"OMP_NUM_THREADS": "1"})
    return float(json.loads(output)["series_per_second"])


def against_numpy(preset: str, options: str = "") -> float:
    taken = seconds(f"run --preset {preset} --backend cpu --threads 1 --replicates 1e5 {options}")
    return 1e5 * 55 / taken / numpy_rate(preset)


def faster(slow: str, fast: str, launcher: tuple[str, ...] = ()) -> float:
    return seconds(slow) / seconds(fast, launcher)


def cases(scratch: Path, data: Path | None) -> dict[str, Measure]:
    plan = scratch / "plan.toml"
    plan.write_text(f"[axes]\nseed = {list(range(1000))}\n")
    run = "run --backend cpu --replicates"
    found: dict[str, Measure] = {
        f"{preset}, times NumPy": partial(against_numpy, preset)
        for preset in ("paper", "script", "production")
    }
    found |= {
        "paper on AVX2, times NumPy": partial(against_numpy, "paper", "--instruction-set AVX2"),
        "two threads, times one": partial(faster, f"{run} 5e4 --threads 1", f"{run} 5e4 --threads 2"),
        "two ranks, times one": partial(
            faster, f"{run} 2e5 --threads 1", f"{run} 2e5 --threads 1", (*MPIRUN, "-n", "2")
        ),
        "1,000-point sweep, share of a run's speed": partial(
            faster, f"{run} 3e5", f"sweep {plan} --backend cpu --replicates 300"
        ),
        "calibration, times a run's time": partial(faster, "calibrate --backend cpu", f"{run} 999000"),
        "default run, seconds": lambda: statistics.median(seconds("run") for _ in range(15)),
        "a million replicates, peak MB": partial(
            peak_megabytes, f"{run} 1e6 --out {scratch}/million --overwrite"
        ),
    }
    if data is not None:
        series, porgy = f"{data}/ram-sst/series.csv", f"{data}/orcs/catch.csv --stock SEFSC-RPORGY*"
        stocks = f"{data}/ram-sst/stocks.csv"
        herring = f"{data}/orcs/catch.csv --stock *HERRRIGA* --resilience medium --threads 1"
        for name, arguments in {
            "classify": f"classify {series} --generation-time 4",
            "regimes": f"regimes {series}",
            "regimes with 100 replicates": f"regimes {series} --replicates 100",
            "nested warming and its AIC table": f"warming {series} --stock-table {stocks} --group lme",
            "catch-MSY": f"data-poor catch-msy {porgy} --resilience medium",
            "COM-SIR, a million draws on one thread": f"data-poor com-sir {herring} --replicates 1e6",
            "SSCOM on one thread": f"data-poor sscom {herring}",
            "ORCS training": f"data-poor train {data}/orcs/scored_stocks.csv --set orcs.repeats=0",
        }.items():
            found[f"{name}, seconds"] = partial(seconds, arguments)
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of real data, for the companion analyses")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", default="", help="run the cases whose name has this word")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name, measure in cases(Path(scratch), options.data).items():
            if options.only in name:
                values = [measure() for _ in range(options.rounds)]
                print(
                    f"{name}: {statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})",
                    flush=True,
                )


if __name__ == "__main__":
    main()
