#!/usr/bin/env python3
"""The `paper` preset with its loops compiled by Numba, and SciPy's transforms between them.

The windows are scored as in numpy_baseline.py. Usage: numba_baseline.py REPLICATES
"""

import sys
from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from numpy_baseline import BATCH, Null, time_replicates
from preset import Array, between, periodogram_tables
from scipy import fft

Function = TypeVar("Function", bound=Callable[..., object])
PHASES = 256  # one random byte each
LEAST_LOG = -80  # of biomass over its highest; lower values would be slow denormals


def compiled(function: Function) -> Function:
    return cast(Function, numba.njit(function, fastmath=True, error_model="numpy"))


@compiled
def turn(amplitudes: Array, phases: Array, circle: Array, spectra: Array) -> None:
    """Sets frequencies 1 and up of each spectrum, whose real and imaginary parts alternate."""
    for row in range(amplitudes.shape[0]):
        for k in range(amplitudes.shape[1]):
            spectra[row, 2 * k + 2] = amplitudes[row, k] * circle[phases[row, k], 0]
            spectra[row, 2 * k + 3] = amplitudes[row, k] * circle[phases[row, k], 1]


@compiled
def accumulate(noise: Array, sigma: Array, logs: Array) -> None:
    """Writes log biomass over its highest."""
    years = logs.shape[1]
    for row in range(len(sigma)):
        total = squares = np.float32(0)
        for year in range(years):
            total += noise[row, year]
            squares += noise[row, year] * noise[row, year]
        mean = total / np.float32(years)
        scale = sigma[row] / np.sqrt((squares - mean * total) / np.float32(years - 1))
        level = highest = np.float32(0)
        for year in range(years):
            logs[row, year] = level
            highest = level if level > highest else highest
            level += scale * (noise[row, year] - mean)
        for year in range(years):
            logs[row, year] = max(logs[row, year] - highest, np.float32(LEAST_LOG))


@compiled
def detrend_passing(biomass: Array, cv_limits: Array, taper: Array, rows: Array, residuals: Array) -> int:
    """Lists the rows whose CV passes, with their tapered residuals from a line. Returns their number."""
    years = biomass.shape[1]
    time = (np.arange(years) - (years - 1) / 2).astype(np.float32)
    time_squares = (time * time).sum()
    count = 0
    for row in range(len(biomass)):
        total = squares = products = np.float32(0)
        for year in range(years):
            total += biomass[row, year]
            squares += biomass[row, year] * biomass[row, year]
            products += biomass[row, year] * time[year]
        mean = total / np.float32(years)
        if not cv_limits[0] < np.sqrt((squares - mean * total) / (years - 1)) / mean < cv_limits[1]:
            continue
        slope = products / time_squares
        for year in range(years):
            residuals[count, year] = taper[year] * (biomass[row, year] - mean - slope * time[year])
        rows[count] = row
        count += 1
    return count


@compiled
def powers(transforms: Array) -> Array:
    """From frequency 1 up, of transforms whose real and imaginary parts alternate."""
    result = np.empty((transforms.shape[0], transforms.shape[1] // 2 - 1), np.float32)
    for row in range(result.shape[0]):
        for k in range(result.shape[1]):
            real, imaginary = transforms[row, 2 * k + 2], transforms[row, 2 * k + 3]
            result[row, k] = real * real + imaginary * imaginary + np.float32(1e-30)
    return result


class CompiledNull(Null):
    def __init__(self) -> None:
        super().__init__("paper")
        self.years = self.settings["years"]
        angles = 2 * np.pi * np.arange(PHASES) / PHASES
        self.circle = np.stack([np.cos(angles), np.sin(angles)], axis=1).astype("f4")
        self.decays = -0.5 * np.log(np.arange(1, self.years, dtype="f4"))
        self.amplitudes = np.empty((BATCH, self.years - 1), "f4")
        self.spectra = np.zeros((BATCH, self.years + 1), np.complex64)
        self.logs = np.empty((BATCH, self.years), "f4")
        self.residuals = np.empty_like(self.logs)
        self.rows = np.empty(BATCH, int)

    def accepted_batch(self) -> Array:
        filters = self.settings["filter"]
        _, taper, _, weights = periodogram_tables(self.years)
        beta, sigma = self.parameters()
        count = len(beta)
        phases = self.rng.bit_generator.random_raw((count, self.years // 8)).view(np.uint8)
        amplitudes = np.multiply(beta[:, None], self.decays, out=self.amplitudes[:count])
        turn(np.exp(amplitudes, out=amplitudes), phases, self.circle, self.spectra.view("f4"))
        accumulate(fft.irfft(self.spectra[:count]), sigma, self.logs)
        biomass = np.exp(self.logs[:count], out=self.logs[:count])
        passing = detrend_passing(biomass, np.array(filters["cv"]), taper, self.rows, self.residuals)
        exponents = np.log(powers(fft.rfft(self.residuals[:passing]).view("f4"))) @ weights
        return biomass[self.rows[:passing][between(exponents, filters["beta"])], -self.pool.max() :]


if __name__ == "__main__":
    time_replicates(CompiledNull(), int(sys.argv[1]))
