#!/usr/bin/env python3
"""Times `shoal stocks` on each format at two sizes, to show that the time is in proportion to the size."""

import argparse
import os
import random
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
YEARS = range(1950, 2000)
ROUNDS = 5
GROWTH = 4

Lines = Iterator[str]


def amount() -> int:
    return random.randint(1000, 9000)


def plain_table(size: int) -> Lines:
    yield "stock,year,biomass,catch"
    for stock in range(2500 * size):
        yield from (f"s{stock},{year},{10 * amount()},{amount()}" for year in YEARS)


def fleets_with_a_total(size: int) -> Lines:
    yield "stock,year,fleet,catch"
    for stock in range(200 * size):
        for year in YEARS:
            parts = [amount() for _ in range(9)]
            yield from (f"s{stock},{year},f{i},{part}" for i, part in enumerate([*parts, sum(parts)]))


def report(size: int) -> Lines:
    """Most of a large Report.sso is its tables at age and at length."""
    yield "#V3.30.21\n\nTIME_SERIES report:16"
    yield "Area Yr Era Seas Bio_all " + " ".join(f"dead(B):_{fleet}" for fleet in range(20))
    for area in range(size):
        for year in YEARS:
            yield f"{area} {year} TIME 1 {100 * amount()} " + " ".join(str(amount()) for _ in range(20))
    yield "\nNUMBERS_AT_LENGTH report:42"
    yield from ["1 1990 " + "1.23456e-05 " * 82] * (25_000 * size)


def ices_xml(size: int) -> Lines:
    yield "<Assessments>"
    for stock in range(500 * size):
        yield f"<Assessment><StockCode>s{stock}</StockCode>"
        for year in YEARS:
            yield f"<Fish_Data><Year>{year}</Year><StockSize>{amount()}</StockSize></Fish_Data>"
        yield "</Assessment>"
    yield "</Assessments>"


def flr_frame(size: int) -> Lines:
    yield "slot,age,year,unit,season,area,iter,data,cname"
    for stock in range(500 * size):
        for slot in ("stock", "catch", "stock.n", "harvest"):
            yield from (f"{slot},1,{year},unique,all,unique,1,{amount()},s{stock}" for year in YEARS)


def spict_list(size: int) -> Lines:
    times = [1950 + step / (400 * size) for step in range(20_000 * size)]
    yield "$timeC"
    yield from (f"[1] {time}" for time in times)
    yield "$obsC"
    yield from (f"[1] {amount()}" for _ in times)


def aspic(size: int) -> Lines:
    years = range(1, 2001)
    yield f"ASPIC-V7\nTitle\nFIT\nFOX\n{len(years)} {10 * size}\nDATA"
    for series in range(10 * size):
        yield f"Series {series}\nCC"
        yield from (f"{year} {amount()} {amount()}" for year in years)


FORMATS: list[tuple[Callable[[int], Lines], list[str]]] = [
    (plain_table, []),
    (fleets_with_a_total, ["--sum-over", "fleet"]),
    (report, []),
    (ices_xml, []),
    (flr_frame, []),
    (spict_list, []),
    (aspic, []),
]


def measure(shoal: Path, file: Path, flags: list[str]) -> tuple[float, float]:
    """The CPU seconds and the peak memory in MB."""
    command = [str(shoal), "stocks", str(file), "--threads", "1", *flags]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def median_ratio(numerators: list[float], denominators: list[float]) -> float:
    return statistics.median(a / b for a, b in zip(numerators, denominators, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shoal", type=Path, default=ROOT / "build/shoal")
    parser.add_argument("--baseline", type=Path, help="another shoal, to compare with on the plain table")
    arguments = parser.parse_args()
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small"), Path(folder, "large")
        for lines, flags in FORMATS:
            for file, size in ((small, 1), (large, GROWTH)):
                with file.open("w") as out:
                    out.writelines(line + "\n" for line in lines(size))
            runs = [(arguments.shoal, small), (arguments.shoal, large)]
            if arguments.baseline and lines is plain_table:
                runs.append((arguments.baseline, large))
            rounds = [[measure(shoal, file, flags) for shoal, file in runs] for _ in range(ROUNDS)]
            seconds = [[each[i][0] for each in rounds] for i in range(len(runs))]
            print(
                f"{lines.__name__}: {large.stat().st_size / 1e6:.1f} MB in "
                f"{statistics.median(seconds[1]):.2f} s and {rounds[0][1][1]:.0f} MB of memory; "
                f"{median_ratio(seconds[1], seconds[0]):.1f} times the time of a file 1/{GROWTH} the size"
            )
            for baseline in seconds[2:]:
                print(f"  {median_ratio(seconds[1], baseline):.2f} times the time of the baseline")


if __name__ == "__main__":
    main()
