#!/usr/bin/env python3
"""Times whole commands, each beside its baseline, and prints the ratios of docs/performance.md.

The two sides of a ratio take turns, so that a machine whose speed drifts affects both alike. Work on one
thread is timed in CPU seconds, which leave out what a virtual machine's host takes for others.
Usage: ratios.py [--data FOLDER] [--rounds N] [--only PATTERN] [--against NAME=COMMAND]...
"""

import argparse
import json
import math
import os
import random
import re
import resource
import shlex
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
STOCKS = 55
RUN = "run --backend cpu --replicates"
PEER_REPLICATES = "4000"
CV_LIMITS = [0.8, 0.9, 1, 1.1, 1.25, 1.5, 2, 3]
Measure = Callable[[], float]
# mpirun listens on every interface, so it is given a network that has only loopback.
MPIRUN = ["unshare", "-rn", "sh", "-c", 'ip link set lo up && exec mpirun --allow-run-as-root "$@"', "-"]


def seconds(arguments: str, launcher: tuple[str, ...] = ()) -> float:
    start = time.perf_counter()
    subprocess.run([*launcher, SHOAL, *arguments.split(), "--quiet"], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def usage_of(arguments: str) -> tuple[float, resource.struct_rusage]:
    """The command's seconds on the clock, and what it used."""
    start = time.perf_counter()
    process = subprocess.Popen([SHOAL, *arguments.split(), "--quiet"], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise RuntimeError(f"shoal {arguments} failed")
    return time.perf_counter() - start, usage


def cpu_seconds(arguments: str) -> float:
    """On one thread."""
    usage = usage_of(f"{arguments} --threads 1")[1]
    return usage.ru_utime + usage.ru_stime


def peak_megabytes(arguments: str) -> float:
    return usage_of(arguments)[1].ru_maxrss / 1000


def serial_percent(with_start: bool) -> float:
    """All of a run but its replicates, and if asked the program's own start and end."""
    bench = [str(ROOT / "build" / "shoal_bench"), "--benchmark_filter=^serial_time/100000/"]
    timed = json.loads(subprocess.check_output([*bench, "--benchmark_format=json"]))["benchmarks"][0]
    start = statistics.median(seconds("--version") for _ in range(15)) if with_start else 0
    return float(100 * (timed["serial_ms"] + 1000 * start) / timed["real_time"])


def peer(script: str, *arguments: str) -> list[str]:
    return [sys.executable, str(ROOT / "bench" / script), *arguments, PEER_REPLICATES]


def peer_rate(command: list[str]) -> float:
    """Series a CPU second on one core, which the command prints as JSON."""
    # A forced OpenBLAS kernel would slow the baseline.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS")}
    one_core = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))]
    output = subprocess.check_output([*one_core, *command], env=environment | {"OMP_NUM_THREADS": "1"})
    return float(json.loads(output)["series_per_second"])


def against(command: list[str], options: str = "") -> float:
    return 1e5 * STOCKS / cpu_seconds(f"{RUN} 1e5 {options}") / peer_rate(command)


def faster(slow: str, fast: str, launcher: tuple[str, ...] = ()) -> float:
    return seconds(slow) / seconds(fast, launcher)


def cost(arguments: str, replicates: int) -> float:
    """Of a command that simulates this many replicates in all, against a plain run of as many."""
    return cpu_seconds(arguments) / cpu_seconds(f"{RUN} {replicates}")


def filters_together(scratch: Path) -> float:
    plan = scratch / "filters.toml"
    plan.write_text(f'[axes]\n"filter.cv" = {[[0.1, limit] for limit in CV_LIMITS]}\n')
    apart = sum(cpu_seconds(f"{RUN} 2e4 --set filter.cv=[0.1,{limit}]") for limit in CV_LIMITS)
    return apart / cpu_seconds(f"sweep {plan} --backend cpu --replicates 2e4")


def plain_cases(others: list[str]) -> dict[str, Measure]:
    peers = {
        "NumPy": peer("numpy_baseline.py", "paper"),
        "Numba": peer("numba_baseline.py"),
        "JAX": peer("jax_baseline.py"),
    }
    for name, _, command in (other.partition("=") for other in others):
        peers[name] = shlex.split(command)
    found: dict[str, Measure] = {}
    for name, peer_command in peers.items():
        found[f"paper, times {name}"] = partial(against, peer_command)
        found[f"paper on AVX2, times {name}"] = partial(against, peer_command, "--instruction-set AVX2")
    for preset in ("script", "production"):
        found[f"{preset}, times NumPy"] = partial(
            against, peer("numpy_baseline.py", preset), f"--preset {preset}"
        )
    for null in ("preset=matched", "noise=ar1", "noise=regime", "filter.on=window", "sketch=false"):
        found[f"{null}, times paper's time"] = partial(cost, f"{RUN} 5e4 --set {null}", 50_000)
    return found


def long_job_cases(scratch: Path) -> dict[str, Measure]:
    seeds = scratch / "seeds.toml"
    seeds.write_text(f"[axes]\nseed = {list(range(1000))}\n")
    studies = "--backend cpu --replicates 99 --studies"
    one_rank = f"{RUN} 2e5 --threads 1"
    return {
        # Each also tests the real stocks, and power has eleven worlds.
        "calibration, times a run's time": partial(cost, f"calibrate {studies} 1000", 1001 * 99),
        "power, times a run's time": partial(cost, f"power {studies} 90", 90 * 11 * 99 + 1000),
        "1,000-point sweep, times a run's time": partial(
            cost, f"sweep {seeds} --backend cpu --replicates 100", 100_000
        ),
        "eight CV filters, times eight runs": partial(filters_together, scratch),
        "two threads, times one": partial(faster, f"{RUN} 1e5 --threads 1", f"{RUN} 1e5 --threads 2"),
        "serial time, percent": partial(serial_percent, False),
        "serial time with the program's start, percent": partial(serial_percent, True),
        "two ranks, times one": partial(faster, one_rank, one_rank, (*MPIRUN, "-n", "2")),
        "default run, seconds": lambda: statistics.median(seconds("run") for _ in range(15)),
        "default calibrated run, seconds": partial(seconds, "run --calibrate --backend cpu --threads 2"),
        "a million replicates, peak MB": partial(
            peak_megabytes, f"{RUN} 1e6 --out {scratch}/million --overwrite"
        ),
    }


def invented_stocks(scratch: Path, stocks: int) -> Path:
    """Sixty years each, with a region and an M of its own."""
    path = scratch / f"stocks-{stocks}.csv"
    draw = random.Random(1)
    with path.open("w") as out:
        out.write("stock,year,biomass,catch,natural_mortality,region\n")
        for stock in range(stocks):
            level, rate, mortality = 0.0, draw.uniform(0.02, 0.3), draw.uniform(0.2, 1)
            for year in range(1960, 2020):
                level = 0.9 * level + draw.gauss(0, 0.3)
                biomass = 1e5 * math.exp(level)
                amounts = f"{biomass:.0f},{rate * biomass:.0f}"
                out.write(f"s{stock},{year},{amounts},{mortality:.2f},r{stock % 9}\n")
    return path


def attribution_cases(scratch: Path) -> dict[str, Measure]:
    few, many = (f"attribute {invented_stocks(scratch, stocks)}" for stocks in (200, 2000))
    everything = f"--group region --catch-kept 0.5 --out {scratch}/attributed --overwrite"
    return {
        "attribute, 2,000 stocks, seconds": partial(seconds, many),
        "attribute, 2,000 stocks, times 200": lambda: cpu_seconds(many) / cpu_seconds(few),
        "attribute, 2,000 stocks, peak MB": partial(peak_megabytes, f"{many} {everything}"),
        "attribute, 2,000 stocks, peak MB with 64 threads asked for": partial(
            peak_megabytes, f"{many} {everything} --threads 64"
        ),
    }


def companion_cases(data: Path) -> dict[str, Measure]:
    series, porgy = f"{data}/ram-sst/series.csv", f"{data}/orcs/catch.csv --stock SEFSC-RPORGY*"
    stocks = f"{data}/ram-sst/stocks.csv"
    herring = f"{data}/orcs/catch.csv --stock *HERRRIGA* --resilience medium --threads 1"
    forage = f"{data}/forage/allforagedata.csv"
    commands = {
        "attribute, forage file": f"attribute {forage}",
        "classify": f"classify {series} --generation-time 4",
        "regimes": f"regimes {series}",
        "regimes with 100 replicates": f"regimes {series} --replicates 100",
        "nested warming and its AIC table": f"warming {series} --stock-table {stocks} --group lme",
        "catch-MSY": f"data-poor catch-msy {porgy} --resilience medium",
        "COM-SIR, a million draws on one thread": f"data-poor com-sir {herring} --replicates 1e6",
        "SSCOM on one thread": f"data-poor sscom {herring}",
        "ORCS training": f"data-poor train {data}/orcs/scored_stocks.csv --set orcs.repeats=0",
    }
    found: dict[str, Measure] = {f"{name}, seconds": partial(seconds, job) for name, job in commands.items()}
    found["attribute, times a calibrated run's time"] = partial(
        faster, f"attribute {forage}", f"run {forage} --calibrate --backend cpu"
    )
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="the folder of real data, for the companion analyses")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", default="", help="run the cases whose name matches this")
    parser.add_argument(
        "--against",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="another version of the paper preset, which prints series_per_second as JSON",
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        cases = plain_cases(options.against) | long_job_cases(Path(scratch))
        cases |= attribution_cases(Path(scratch))
        if options.data is not None:
            cases |= companion_cases(options.data)
        for name, measure in cases.items():
            if re.search(options.only, name):
                values = [measure() for _ in range(options.rounds)]
                print(
                    f"{name}: {statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})",
                    flush=True,
                )


if __name__ == "__main__":
    main()
