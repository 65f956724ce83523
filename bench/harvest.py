#!/usr/bin/env python3
"""Times the harvest trials of `shoal risk` on one core beside their peers, for docs/performance.md.

Each time is the CPU time for one rule on one series of 200 years. shoal's includes its start-up and its
printed result, and the peers' do not. The sides take turns.
Usage: harvest.py LIFE_TABLE [--numpy SCRIPT] [--rounds N]
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from ratios import ROOT, SHOAL, cpu_seconds, peak_megabytes, seconds

SERIES = 20_000
STOCK = """noise = "ar1"
fixed = { sigma = 0.6, phi = 0.9 }
[risk]
observation_sd = 0.3
observation_phi = 0.89
steepness = [0.6]
"""
SHAPES = [
    'kind = "constant"',
    'kind = "closure", limit = 0.3',
    'kind = "closure", limit = 0.3, max_quota = 0.12, min_quota = 0.06',
    'kind = "ramp", limit = 0.4, trigger = 0.8',
    'kind = "ramp", limit = 0.4, trigger = 0.8, max_change = 0.2',
    'kind = "escapement", limit = 0.6, max_rate = 0.2',
]
RANGES = (
    '{ kind = "ramp", rate = { from = 0, to = 1 }, limit = { from = 0, to = 0.6 }, '
    "trigger = { from = 0.7, to = 1.5 } }"
)


def config_with(folder: str, rules: list[str]) -> Path:
    path = Path(folder) / f"{len(rules)}.toml"
    path.write_text(f"{STOCK}rules = [{', '.join(rules)}]\n")
    return path


def grid(count: int) -> list[str]:
    """The shapes in turn, with rates that rise to 0.25."""
    return [f"{{ {SHAPES[i % len(SHAPES)]}, rate = {0.25 * (i + 1) / count} }}" for i in range(count)]


def on_one_core(*command: object) -> dict[str, Any]:
    # A forced OpenBLAS kernel would slow NumPy.
    environment = {key: value for key, value in os.environ.items() if not key.startswith("OPENBLAS")}
    pinned = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0))), *map(str, command)]
    return dict(json.loads(subprocess.check_output(pinned, env=environment | {"OMP_NUM_THREADS": "1"})))


def check_peer(peer: dict[str, Any], job: str) -> None:
    """A peer that did other work would be no baseline."""
    for rule, catch in zip(
        on_one_core(SHOAL, *job.split(), "--json")["rules"], peer["mean_catch"], strict=True
    ):
        if abs(rule["mean_catch"] - catch) > 4.5 * 2**0.5 * rule["mean_catch_error"]:
            raise RuntimeError(f"under {rule['rule']}, Numba catches {catch} and shoal {rule['mean_catch']}")


def one_round(table: Path, numpy_script: Path | None, folder: str) -> dict[str, float]:
    risk = f"risk --backend cpu --life-table {table} --config"
    config = config_with(folder, grid(60))
    job = f"{risk} {config} --replicates {SERIES}"
    own = 1e6 * cpu_seconds(job) / (60 * SERIES)
    numba = on_one_core(sys.executable, ROOT / "bench" / "harvest_numba.py", table, config, SERIES)
    check_peer(numba, job)
    figures = {"60 rules, microseconds": own, "times Numba": numba["microseconds"] / own}
    if numpy_script is not None:
        figures["times NumPy"] = on_one_core(sys.executable, numpy_script, table)["microseconds"] / own
    tuning = f"{risk} {config_with(folder, [RANGES])} --tune --measure mean_year --ceiling 0.05"
    figures["tuning three keys on two threads, seconds"] = seconds(f"{tuning} --threads 2")
    many = f"{risk} {config_with(folder, grid(1000))} --threads 2 --out {folder}/many --overwrite"
    for series in (1000, 10_000):
        figures[f"1,000 rules on {series:,} series, peak MB"] = peak_megabytes(
            f"{many} --replicates {series}"
        )
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="columns: age, weight, maturity, selectivity, mortality")
    parser.add_argument("--numpy", type=Path, help="a NumPy version, which prints its microseconds as JSON")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        rounds = [one_round(options.table, options.numpy, folder) for _ in range(options.rounds)]
    for name in rounds[0]:
        values = [figures[name] for figures in rounds]
        print(f"{name}: {statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})")


if __name__ == "__main__":
    main()
