#!/usr/bin/env python3
"""The `paper` preset with each batch of attempts compiled by JAX, for the CPU.

The windows are scored as in numpy_baseline.py. Usage: jax_baseline.py REPLICATES
"""

import sys

import jax
import jax.numpy as jnp
import numpy as np
from numpy_baseline import BATCH, Null, time_replicates
from preset import Array, between, periodogram_tables

PHASES = 256  # one random byte each
# Shapes are fixed, so the exponent is found for this many of a batch. About 43% pass the CV's filter.
JUDGED = BATCH // 2 + 32


class TracedNull(Null):
    def __init__(self) -> None:
        super().__init__("paper")
        self.years = self.settings["years"]
        self.attempts = jax.jit(self.trace_attempts)

    def trace_attempts(self, phases: Array, beta: Array, sigma: Array) -> tuple[Array, Array]:
        """The last years of the series whose exponent was found, and whether each passed."""
        filters = self.settings["filter"]
        basis, taper, _, weights = periodogram_tables(self.years)
        circle = jnp.asarray(np.exp(2j * np.pi * np.arange(PHASES) / PHASES), "complex64")
        frequencies = np.arange(self.years + 1, dtype="f4")
        amplitudes = jnp.exp(beta[:, None] * (-0.5 * np.log(frequencies.clip(1))))
        spectra = circle[phases[:, : self.years + 1]] * jnp.where(frequencies % self.years > 0, amplitudes, 0)
        noise = jnp.fft.irfft(spectra)[:, : self.years]

        # One product with a matrix centres the noise and sums it, sooner than cumsum does.
        sums = np.triu(np.ones((self.years, self.years), "f4"), 1)
        logs = noise @ (sums - sums.mean(axis=0)) * (sigma / noise.std(axis=1, ddof=1))[:, None]
        biomass = jnp.exp(logs - logs.max(axis=1)[:, None])
        cv_passes = between(biomass.std(axis=1, ddof=1) / biomass.mean(axis=1), filters["cv"])

        judged = biomass[jnp.flatnonzero(cv_passes, size=JUDGED)]
        transform = jnp.fft.rfft((judged - (judged @ basis) @ basis.T) * taper)[:, 1:]
        exponents = jnp.log(transform.real**2 + transform.imag**2 + 1e-30) @ weights
        passes = between(exponents, filters["beta"]) & (jnp.arange(JUDGED) < cv_passes.sum())
        return judged[:, -self.pool.max() :], passes

    def accepted_batch(self) -> Array:
        # Attempts outside the density's limits are given no variation, which the CV's filter rejects.
        beta, sigma = (np.pad(values, (0, BATCH - len(values))) for values in self.parameters())
        phases = self.rng.bit_generator.random_raw((BATCH, self.years // 8 + 1)).view(np.uint8)
        windows, passes = self.attempts(phases, beta, sigma)
        return np.asarray(np.asarray(windows)[np.asarray(passes)])


if __name__ == "__main__":
    jax.config.update("jax_platforms", "cpu")
    time_replicates(TracedNull(), int(sys.argv[1]))
