#!/usr/bin/env python3
"""The main job's simulation in vectorised single-precision NumPy: the speed to beat.

It reads shoal's own preset and embedded table, and computes the nine statistics and the curve of minima.
Usage: numpy_baseline.py PRESET REPLICATES
"""

import json
import sys
import time

import numpy as np
from preset import Array, Preset, between, periodogram_tables
from scipy import fft

BATCH = 512  # attempts; its arrays stay in the second-level cache
REPLICATES_AT_ONCE = 250


def exponents(rows: Array) -> Array:
    basis, taper, size, weights = periodogram_tables(rows.shape[1])
    residuals = rows - (rows @ basis) @ basis.T
    residuals *= taper
    power = np.abs(fft.rfft(residuals, size)[:, 1:]) ** 2
    np.maximum(power, 1e-14 * power.mean(axis=1)[:, None], out=power)
    return np.asarray(np.log(power, out=power) @ weights)


class Null(Preset):
    def __init__(self, preset: str) -> None:
        super().__init__(preset)
        self.rng = np.random.default_rng(1)

    def near_centres(self, count: int) -> Array:
        return np.asarray(
            self.rng.choice(self.centres, count) + self.widths * self.rng.normal(size=(count, 3)), "f4"
        )

    def parameters(self) -> tuple[Array, Array]:
        """β and σ for a batch of attempts, less those that fall outside the density's limits."""
        drawn = self.near_centres(BATCH)
        drawn = drawn[self.allowed(drawn)]
        return drawn[:, 0].clip(0), drawn[:, 1].copy()

    def noise(self, beta: Array) -> Array:
        n = fft.next_fast_len(self.settings["years"], real=True)
        angles = self.rng.random((len(beta), n), np.float32) * np.float32(2 * np.pi)
        spectrum = np.zeros((len(beta), n + 1), np.complex64)
        spectrum.real[:, :n], spectrum.imag[:, :n] = np.cos(angles), np.sin(angles)
        if self.settings["synthesis"] == "mirrored":
            spectrum[:, n] = 2 * spectrum[:, 0].real
            spectrum[:, 1:n] += spectrum[:, n - 1 : 0 : -1].conj()
        spectrum[:, 0] = 0
        spectrum[:, 1:] *= np.exp(beta[:, None] * (-0.5 * np.log(np.arange(1, n + 1, dtype="f4"))))
        return np.asarray(fft.irfft(spectrum, overwrite_x=True)[:, : self.settings["years"]])

    def biomass(self, noise: Array) -> Array:
        if self.settings["model"] == "growth":
            logs = noise.cumsum(axis=1)
            logs -= noise
            logs -= logs.max(axis=1)[:, None]
            return np.asarray(np.exp(logs, out=logs))
        mortality = self.near_centres(8 * BATCH)[:, 2]
        mortality = mortality[between(mortality, [0.2, 0.8])][: len(noise)]
        production = np.exp(noise.T, order="C")
        production = (production * (mortality / production.mean(axis=0)) - 0.01).clip(0)
        production = production * ((mortality - 0.01) / production.mean(axis=0)) + 0.01
        levels, survival = np.ones_like(production), 1 - mortality
        for year in range(len(levels) - 1):
            levels[year + 1] = survival * levels[year] + production[year]
        return np.asarray(levels.T)

    def accepted_batch(self) -> Array:
        filters = self.settings["filter"]
        beta, sigma = self.parameters()
        noise = self.noise(beta)
        if np.isfinite(filters["noise"]):
            near = abs(exponents(noise) - beta) <= filters["noise"]
            noise, sigma = noise[near], sigma[near]
        noise = noise - noise.mean(axis=1)[:, None]
        noise *= (sigma / np.sqrt(np.einsum("ij,ij->i", noise, noise) / (noise.shape[1] - 1)))[:, None]
        series = self.biomass(noise)
        series = series[between(series.std(axis=1, ddof=1) / series.mean(axis=1), filters["cv"])]
        return np.asarray(series[between(exponents(series), filters["beta"]), -self.pool.max() :])

    def replicates(self, count: int) -> dict[str, Array]:
        total, tail = count * self.slots, self.pool.min()
        batches = [self.accepted_batch()]
        while sum(map(len, batches)) < total:
            batches.append(self.accepted_batch())
        series, lengths = np.concatenate(batches), self.rng.choice(self.pool, total)
        measures: Array = np.empty((4, total))
        recovery: Array = np.empty(total)
        tails = np.empty((total, tail), "f4")
        for length in np.unique(lengths):
            rows = np.flatnonzero(lengths == length)
            windows = series[rows, -length:]
            windows /= windows.mean(axis=1)[:, None]
            measures[:, rows] = (
                windows.min(axis=1),
                windows.max(axis=1),
                windows.std(axis=1, ddof=1),
                exponents(windows),
            )
            since = np.arange(length) - windows.argmin(axis=1)[:, None]
            recovery[rows] = np.where((since > 0) & (windows >= 1), since, np.inf).min(axis=1)
            tails[rows] = windows[:, -tail:]

        measures, recovery = measures.reshape(4, count, -1), recovery.reshape(count, -1)
        collapsed = measures[0] < 0.25
        recovered = collapsed & np.isfinite(recovery)
        result = dict(zip(["minimum", "maximum", "cv", "beta"], np.median(measures, axis=2), strict=True))
        result["share_collapsed"] = collapsed.mean(axis=1)
        result["collapsed_minimum"] = measures[0].sum(axis=1, where=collapsed) / collapsed.sum(axis=1).clip(1)
        result["recovery_years"] = recovery.sum(axis=1, where=recovered) / recovered.sum(axis=1).clip(1)
        for level in (0.25, 0.2):
            result[f"peak_below_{level}"] = (tails.reshape(count, -1, tail) < level).mean(axis=1).max(axis=1)
        result["curve"] = (measures[0][:, :, None] <= np.linspace(0, 1, 41)).mean(axis=1)
        return result


def time_replicates(null: Null, count: int) -> None:
    """Prints series a CPU second and the null means as JSON."""
    null.replicates(1)  # leaves nothing to compile
    start = time.process_time()
    parts = [
        null.replicates(min(REPLICATES_AT_ONCE, count - done)) for done in range(0, count, REPLICATES_AT_ONCE)
    ]
    means = {key: float(np.concatenate([part[key] for part in parts]).mean()) for key in parts[0]}
    rate = count * null.slots / (time.process_time() - start)
    print(json.dumps({"series_per_second": rate, "null_means": means}))


if __name__ == "__main__":
    time_replicates(Null(sys.argv[1]), int(sys.argv[2]))
