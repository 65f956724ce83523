#!/usr/bin/env python3
"""The age-structured harvest trial in Numba, as a peer that is stronger than NumPy.

It works in single precision on blocks of series that stay in the cache, with the series in the innermost
loops so that LLVM vectorises them. It has the lag of one year and the assessment error that the benchmark
uses, and all nine measures.
Usage: harvest_numba.py LIFE_TABLE CONFIG SERIES
It prints each rule's mean catch, and the CPU microseconds for one rule on one series, without compiling.
"""

import json
import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
YEARS, HORIZON, BLOCK = 200, 50, 128
THRESHOLD, MAX_TAKE, ZERO, ONE, LARGE = (np.float32(value) for value in (0.25, 0.9, 0, 1, 1e18))
KINDS = ["constant", "closure", "ramp", "escapement"]
KEYS = {
    "rate": 0,
    "limit": 0,
    "trigger": 1,
    "max_rate": LARGE,
    "max_change": LARGE,
    "max_quota": LARGE,
    "min_quota": 0,
}
Function = TypeVar("Function", bound=Callable[..., object])


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(function, fastmath=True, error_model="numpy"))


@compiled
def set_quotas(kind: int, rule: Floats, seen: Floats, anchor: Floats, quota: Floats) -> None:
    """`anchor` is last year's quota, or 0 where the limit on its change is waived."""
    rate, limit, trigger, max_rate, max_change, max_quota, min_quota = rule
    reserve = limit if kind == 3 else ZERO
    start = limit if kind in (1, 2) else -ONE
    slope = ONE / (trigger - limit) if kind == 2 else LARGE
    for i in range(BLOCK):
        value = rate * max(seen[i] - reserve, ZERO) * min(max((seen[i] - start) * slope, ZERO), ONE)
        value = min(value, max_rate * seen[i])
        steady = min(max(value, (ONE - max_change) * anchor[i]), (ONE + max_change) * anchor[i])
        value = min(steady if (anchor[i] > ZERO) & (seen[i] > limit) else value, max_quota)
        quota[i] = ZERO if value < min_quota else value
        anchor[i] = quota[i] if seen[i] > limit else ZERO


@compiled
def sum_ages(table: Floats, fish: Floats, biomass: Floats, spawners: Floats, exploitable: Floats) -> None:
    biomass[:] = spawners[:] = exploitable[:] = 0
    for age in range(len(fish)):
        weight, spawning, vulnerable, numbers = table[0, age], table[1, age], table[2, age], fish[age]
        for i in range(BLOCK):
            biomass[i] += weight * numbers[i]
            spawners[i] += spawning * numbers[i]
            exploitable[i] += vulnerable * numbers[i]


@compiled
def grow_older(table: Floats, fish: Floats, rate: Floats) -> None:
    last = len(fish) - 1
    survival, fished, oldest = table[3, last], table[4, last], fish[last]
    for i in range(BLOCK):
        oldest[i] *= survival - fished * rate[i]
    for age in range(last - 1, -1, -1):
        survival, fished, younger, older = table[3, age], table[4, age], fish[age], fish[age + 1]
        kept = ONE if age == last - 1 else ZERO
        for i in range(BLOCK):
            older[i] = kept * older[i] + younger[i] * (survival - fished * rate[i])


@compiled
def run_block(
    table: Floats, curve: Floats, kind: int, rule: Floats, deviations: Floats, errors: Floats, below: Floats
) -> Floats:
    """Returns the sums of each series' measures, and adds to the yearly counts in `below`."""
    fish = np.empty((table.shape[1], BLOCK), np.float32)
    for age in range(len(fish)):
        fish[age] = table[5, age]
    work, sums = np.zeros((10, BLOCK), np.float32), np.zeros((7, BLOCK), np.float32)
    biomass, spawners, exploitable, seen, anchor = work[0], work[1], work[2], work[3], work[4]
    quota, catch, rate, last_catch, closure = work[5], work[6], work[7], work[8], work[9]
    biomass[:] = 1
    sums[6] = LARGE
    for t in range(YEARS):
        for i in range(BLOCK):
            seen[i] = biomass[i] * errors[t, i]
        sum_ages(table, fish, biomass, spawners, exploitable)
        set_quotas(kind, rule, seen, anchor, quota)
        for i in range(BLOCK):
            catch[i] = min(quota[i], MAX_TAKE * exploitable[i])
            rate[i] = catch[i] / exploitable[i]
        grow_older(table, fish, rate)
        rise, offset, saturation = curve
        for i in range(BLOCK):
            fish[0, i] = deviations[t, i] * rise * spawners[i] / (offset + saturation * spawners[i])
        if t < YEARS - HORIZON:
            continue
        counts_change, count = ONE if t > YEARS - HORIZON else ZERO, ZERO
        for i in range(BLOCK):
            is_closed, is_below = np.float32(quota[i] <= ZERO), np.float32(biomass[i] < THRESHOLD)
            closure[i] = (closure[i] + ONE) * is_closed
            sums[0, i] += catch[i]
            sums[1, i] += counts_change * abs(catch[i] - last_catch[i])
            sums[2, i] += is_closed
            sums[3, i] = max(sums[3, i], closure[i])
            sums[4, i] += biomass[i]
            sums[5, i] += is_below
            sums[6, i] = min(sums[6, i], biomass[i])
            last_catch[i] = catch[i]
            count += is_below
        below[t - YEARS + HORIZON] += count
    return sums


def coefficients(path: str) -> Floats:
    """By age: weight, its shares that spawn and are caught, survival, its fished part, and the start."""
    ages = np.genfromtxt(path, delimiter=",", names=True)
    weight, survival = ages["weight"], np.exp(-ages["mortality"])
    selectivity = ages["selectivity"] / ages["selectivity"].max()
    start = np.cumprod(np.append(1, survival[:-1]))
    start[-1] /= 1 - survival[-1]
    start /= start @ weight
    spawning = weight * ages["maturity"] / (start @ (weight * ages["maturity"]))
    vulnerable = weight * selectivity * np.sqrt(survival)
    return np.array([weight, spawning, vulnerable, survival, survival * selectivity, start], np.float32)


def autoregressive(rng: np.random.Generator, phi: float, series: int) -> Floats:
    noise = rng.standard_normal((YEARS, series), np.float32)
    for t in range(1, YEARS):
        noise[t] = phi * noise[t - 1] + (1 - phi * phi) ** 0.5 * noise[t]
    return noise


def mean_catches(table: Floats, config: dict[str, Any], blocks: int) -> list[float]:
    risk, fixed, rng = config["risk"], config["fixed"], np.random.default_rng(1)
    noise = autoregressive(rng, fixed["phi"], blocks * BLOCK)
    deviations = np.exp(fixed["sigma"] * (noise - noise.mean(0)) / noise.std(0, ddof=1))
    deviations /= deviations.mean(0)
    sd, h = risk["observation_sd"], risk["steepness"][0]
    errors = np.exp(sd * (autoregressive(rng, risk["observation_phi"], blocks * BLOCK) - sd / 2))
    curve = np.array([4 * h * table[5, 0], 1 - h, 5 * h - 1], np.float32)
    rules = [
        (KINDS.index(rule["kind"]), np.array([rule.get(*key) for key in KEYS.items()], np.float32))
        for rule in risk["rules"]
    ]
    sums = np.empty((len(rules), 7, blocks * BLOCK), np.float32)
    below = np.zeros((len(rules), HORIZON), np.float32)
    for block in (slice(first, first + BLOCK) for first in range(0, blocks * BLOCK, BLOCK)):
        own = deviations[:, block].copy(), errors[:, block].copy()
        for index, rule in enumerate(rules):
            sums[index, :, block] = run_block(table, curve, *rule, *own, below[index])
    return [float(mean) / HORIZON for mean in sums.mean(2)[:, 0]]


def main() -> None:
    table, config = coefficients(sys.argv[1]), tomllib.loads(Path(sys.argv[2]).read_text())
    blocks = int(sys.argv[3]) // BLOCK
    mean_catches(table, config, 1)
    start = time.process_time()
    catches = mean_catches(table, config, blocks)
    microseconds = 1e6 * (time.process_time() - start) / (blocks * BLOCK * len(catches))
    print(json.dumps({"microseconds": microseconds, "mean_catch": catches}))


if __name__ == "__main__":
    main()
