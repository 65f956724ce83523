#!/usr/bin/env python3
"""What a call from Python costs beyond its work, in milliseconds. It times the installed package.

The work is the time that the same call records for reading its input and analysing it, as the program does.
"""

import statistics
import time
import warnings
from collections.abc import Callable

import pandas as pd

import shoal

ROUNDS = 41


def times(call: Callable[[], shoal.Result]) -> tuple[float, float]:
    """Of the work, and of the rest of the call."""
    start = time.perf_counter()
    result = call()
    whole = time.perf_counter() - start
    work = result.to_dict()["run"]["seconds"]
    return 1000 * work, 1000 * (whole - work)


def main() -> None:
    warnings.simplefilter("ignore", shoal.ShoalWarning)
    series = pd.read_csv(shoal.example("series"))
    many = pd.concat(series.assign(stock=series["stock"] + f" {copy}") for copy in range(20))
    cases: dict[str, Callable[[], shoal.Result]] = {
        "the default run": shoal.run,
        "run, 12 stocks in a frame": lambda: shoal.run(series),
        "run, 240 stocks in a frame": lambda: shoal.run(many, replicates=100),
        "classify, 12 stocks": lambda: shoal.classify(series),
        "classify, 240 stocks": lambda: shoal.classify(many),
    }
    for name, call in cases.items():
        work, extra = zip(*(times(call) for _ in range(ROUNDS)), strict=True)
        print(
            f"{name}: work {statistics.median(work):.0f}, "
            f"call {statistics.median(extra):.1f} ({min(extra):.1f} to {max(extra):.1f})"
        )


if __name__ == "__main__":
    main()
