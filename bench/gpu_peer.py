"""The `paper` preset as operations on whole arrays, for a GPU. jax_gpu_peer.py and cupy_gpu_peer.py run it.

Everything from the random draws to each replicate's nine statistics and the curve of minima stays on the
device, in single precision. Each peer adds its library's random numbers and its way of dropping rejected
attempts.
"""

import argparse
import json
import sys
import time
from collections.abc import Callable
from types import ModuleType
from typing import NamedTuple, NoReturn, cast

import numpy as np
from preset import Array, Preset, between, periodogram_tables

# In the order of MainJob.statistics(), under shoal's names.
STATISTICS = (
    "median_minimum",
    "median_maximum",
    "median_cv",
    "median_beta",
    "share_collapsed",
    "mean_collapsed_minimum",
    "mean_recovery_years",
    "peak_share_collapsed",
    "peak_share_below_0.2",
)
THRESHOLD = 0.25
PEAK_LEVEL = 0.2
LEAST_POWER = np.float32(1e-30)
FULL_TURN = np.complex64(2j * np.pi)
# Windows are padded to the longest of their group. These lengths divide the groups.
GROUP_LENGTHS = (36, 56)
Elementwise = Callable[..., Array]


def periodogram_matrix(length: int, years: int, bins: int) -> tuple[Array, Array]:
    """Detrending, tapering and the Fourier transform of the last `length` of `years` values, as one matrix.

    Its columns give `bins` real parts and then as many imaginary ones. The weights turn log power into the
    exponent. Both are padded with zeros. One product reads the values once; an FFT needs three passes.
    """
    basis, taper, size, own_weights = periodogram_tables(length)
    residuals = np.eye(length) - basis.astype("f8") @ basis.T
    transform = np.fft.rfft(residuals * taper, size)[:, 1:]
    matrix, weights = np.zeros((years, 2, bins), "f4"), np.zeros((bins, 1), "f4")
    matrix[-length:, :, : size // 2] = np.stack([transform.real, transform.imag], axis=1)
    weights[: size // 2, 0] = own_weights
    return matrix.reshape(years, -1), weights


class WindowGroup(NamedTuple):
    """Entries of the pool of lengths that are described together. Each array has a row for each entry."""

    entries: slice
    years: int
    lengths: Array
    is_inside: Array
    matrices: Array
    weights: Array


class MainJob(Preset):
    def __init__(
        self, xp: ModuleType, fuse: Callable[[Elementwise], Elementwise] = lambda same: same
    ) -> None:
        """`xp` is the array library. `fuse` makes one kernel of a function that works element by element."""
        super().__init__("paper")
        self.xp = xp
        self.years = years = self.settings["years"]
        self.pool = np.sort(self.pool)
        self.longest = int(self.pool[-1])
        self.device_centres = xp.asarray(self.centres[:, :2], "f4")
        self.device_widths = xp.asarray(self.widths[:2], "f4")
        frequencies = np.arange(years + 1)
        self.log_amplitudes = xp.asarray(-0.5 * np.log(frequencies.clip(1)), "f4")
        self.is_used = xp.asarray(frequencies % years > 0, "f4")
        # One product with this centres the noise and sums it.
        sums = np.triu(np.ones((years, years)), 1)
        self.centred_sums = xp.asarray(sums - sums.mean(axis=0), "f4")
        self.matrix, self.weights = map(xp.asarray, periodogram_matrix(years, years, years // 2))
        ends = [0, *np.searchsorted(self.pool, GROUP_LENGTHS, "right"), len(self.pool)]
        self.groups = [self.window_group(slice(*pair)) for pair in zip(ends, ends[1:], strict=False)]

        # CuPy names each kernel after its function, so these cannot be lambdas.
        def spectra(beta: Array, log_amplitudes: Array, turns: Array, is_used: Array) -> Array:
            return cast(Array, xp.exp(beta * log_amplitudes + turns * FULL_TURN) * is_used)

        def share_of_highest(sums: Array, highest: Array, scale: Array) -> Array:
            return cast(Array, xp.exp((sums - highest) * scale))

        def log_power(real: Array, imaginary: Array) -> Array:
            return cast(Array, xp.log(real * real + imaginary * imaginary + LEAST_POWER))

        self.spectra = fuse(spectra)
        self.share_of_highest = fuse(share_of_highest)
        self.log_power = fuse(log_power)

    def window_group(self, entries: slice) -> WindowGroup:
        lengths = self.pool[entries]
        years = int(lengths[-1])
        bins = periodogram_tables(years)[2] // 2
        matrices, weights = zip(*(periodogram_matrix(int(n), years, bins) for n in lengths), strict=True)
        is_inside = np.arange(years) >= years - lengths[:, None, None]
        arrays = (lengths[:, None].astype("f4"), is_inside, np.stack(matrices), np.stack(weights))
        return WindowGroup(entries, years, *map(self.xp.asarray, arrays))

    def exponents(self, rows: Array, matrix: Array, weights: Array) -> Array:
        transform, bins = rows @ matrix, weights.shape[-2]
        exponents: Array = self.log_power(transform[..., :bins], transform[..., bins:]) @ weights
        return exponents[..., 0]

    def attempts(self, centres: Array, normals: Array, turns: Array) -> tuple[Array, Array]:
        """Each attempt's biomass, and whether its parameters and its CV pass.

        An attempt has the index of a kernel's centre, two standard normals, and years + 1 uniform phases.
        """
        xp, limits = self.xp, self.settings["density"]
        drawn = self.device_centres[centres] + self.device_widths * normals
        beta, sigma = drawn[:, 0], drawn[:, 1]
        spectra = self.spectra(xp.maximum(beta, 0)[:, None], self.log_amplitudes, turns, self.is_used)
        noise = xp.fft.irfft(spectra)[:, : self.years]
        sums = noise @ self.centred_sums
        scale = xp.abs(sigma) / noise.std(axis=1, ddof=1)
        biomass = self.share_of_highest(sums, sums.max(axis=1, keepdims=True), scale[:, None])
        cv_passes = between(biomass.std(axis=1, ddof=1) / biomass.mean(axis=1), self.settings["filter"]["cv"])
        return biomass, cv_passes & between(beta, limits["beta"]) & between(sigma, limits["sigma"])

    def exponent_passes(self, biomass: Array) -> Array:
        return between(self.exponents(biomass, self.matrix, self.weights), self.settings["filter"]["beta"])

    def describe(self, series: Array, group: WindowGroup) -> tuple[Array, Array]:
        """Five measures of each window, and its last years. `series` is by pool entry, replicate and year."""
        xp = self.xp
        windows = series[group.entries, :, -group.years :] * group.is_inside
        windows = windows * (group.lengths / windows.sum(axis=2))[..., None]
        inside_only = xp.where(group.is_inside, windows, np.float32(np.inf))
        deviations = windows - group.is_inside
        cv = xp.sqrt((deviations * deviations).sum(axis=2) / (group.lengths - 1))
        since = xp.arange(group.years, dtype="f4") - inside_only.argmin(axis=2).astype("f4")[..., None]
        recovery = xp.where((since > 0) & (windows >= 1), since, np.float32(np.inf)).min(axis=2)
        beta = self.exponents(deviations, group.matrices, group.weights)
        measures = xp.stack([inside_only.min(axis=2), windows.max(axis=2), cv, beta, recovery])
        return measures, windows[..., -int(self.pool[0]) :]

    def statistics(self, accepted: Array, order: Array) -> tuple[Array, Array]:
        """The statistics of each replicate, and the mean curve of minima.

        Each length of the pool gets an equal share of the accepted series, and the random `order` then deals
        the windows out to replicates. That keeps shapes fixed, and in a large batch it is very nearly the
        same as drawing each length at random.
        """
        xp = self.xp
        series = accepted.reshape(len(self.pool), -1, self.longest)
        measures_by_group, tails_by_group = zip(*(self.describe(series, g) for g in self.groups), strict=True)
        dealt = order.reshape(-1, self.slots)
        measures = xp.concatenate(measures_by_group, axis=1).reshape(5, -1)[:, dealt]
        tails = xp.concatenate(tails_by_group).reshape(len(accepted), -1)[dealt]

        minimum, recovery = measures[0], measures[4]
        collapsed = minimum < THRESHOLD
        recovered = collapsed & xp.isfinite(recovery)
        collapses = collapsed.sum(axis=1, dtype="f4")
        ordered = xp.sort(measures[:4], axis=2)
        medians = (ordered[..., (self.slots - 1) // 2] + ordered[..., self.slots // 2]) / 2
        others = [
            collapses / self.slots,
            (minimum * collapsed).sum(axis=1) / collapses,
            xp.where(recovered, recovery, np.float32(0)).sum(axis=1) / recovered.sum(axis=1, dtype="f4"),
            (tails < THRESHOLD).sum(axis=1, dtype="f4").max(axis=1) / self.slots,
            (tails < PEAK_LEVEL).sum(axis=1, dtype="f4").max(axis=1) / self.slots,
        ]
        curve = (minimum[..., None] <= xp.linspace(0, 1, 41, dtype="f4")).sum(axis=1, dtype="f4")
        return xp.concatenate([medians, xp.stack(others)]), curve.mean(axis=0) / self.slots


def parse_options(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seconds", type=float, default=3, help="how long to time it for; default: 3")
    parser.add_argument("--device", type=int, default=0, help="the GPU, from 0")
    parser.add_argument("--cpu", action="store_true", help="run on the CPU, to check the code")
    parser.add_argument("--batch", type=int, help="replicates at once; default: 20,000, or 500 on the CPU")
    options = parser.parse_args()
    options.batch = options.batch or (500 if options.cpu else 20_000)
    return options


def unavailable(reason: str) -> NoReturn:
    """Exits with the status that the GPU kit takes for a skip."""
    print(reason, file=sys.stderr)
    sys.exit(77)


def time_batches(batch: Callable[[], tuple[Array, Array]], slots: int, seconds: float, **facts: str) -> None:
    """Prints JSON. `batch` copies MainJob.statistics() to the host, so it waits for the device."""
    start = time.perf_counter()
    with np.errstate(invalid="ignore"):  # A mean over no collapsed stocks is NaN, and is left out.
        batch()
        warm = time.perf_counter()
        results = [batch()]
        while time.perf_counter() - warm < seconds:
            results.append(batch())
    elapsed = time.perf_counter() - warm
    values = np.concatenate([statistics for statistics, _ in results], axis=1, dtype="f8")
    statistics = {
        name: {
            "null_mean": np.nanmean(row),
            "null_sd": np.nanstd(row, ddof=1),
            "replicates": int(np.isfinite(row).sum()),
        }
        for name, row in zip(STATISTICS, values, strict=True)
    }
    timings = {"series_per_second": values.shape[1] * slots / elapsed, "first_batch_seconds": warm - start}
    curve = np.mean([curve for _, curve in results], axis=0).tolist()
    print(json.dumps(facts | timings | {"statistics": statistics, "minimum_curve": curve}))
