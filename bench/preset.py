"""A preset of shoal's and its embedded table of fits, for the baselines and the GPU peers."""

import csv
import itertools
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
CONFIGS = Path(__file__).resolve().parent.parent / "configs"


def padded_length(length: int) -> int:
    """The next length with no prime factor above 5, which is the next that divides a high power of 30.

    SciPy's next_fast_len does the same, but the GPU peers must run on a node that has no SciPy.
    """
    return next(size for size in itertools.count(length) if pow(30, 64, size) == 0)


@cache
def periodogram_tables(length: int) -> tuple[Array, Array, int, Array]:
    """An orthonormal basis of straight lines, the taper, the padded size, and the weights of the slope."""
    basis = np.linalg.qr(np.vander(np.arange(length), 2))[0]
    edge = np.sin(np.pi * (np.arange(length // 10) + 0.5) / (2 * (length // 10))) ** 2
    taper = np.concatenate([edge, np.ones(length - 2 * len(edge)), edge[::-1]])
    size = padded_length(length)
    weights = -np.linalg.pinv(np.vander(np.log(np.arange(size // 2) + 1), 2))[0]
    return basis.astype("f4"), taper.astype("f4"), size, weights.astype("f4")


def between(values: Array, limits: list[float]) -> Array:
    return (limits[0] < values) & (values < limits[1])


class Preset:
    def __init__(self, preset: str) -> None:
        self.settings = tomllib.loads((CONFIGS / f"{preset}.toml").read_text())
        with (CONFIGS / "forage" / f"{preset}.csv").open() as file:
            stocks = list(csv.DictReader(file))
        pools_all = self.settings["pool"] == "all"
        self.slots = len(stocks)
        self.pool = np.array(
            [int(row["years"]) for row in stocks if pools_all or row["total_biomass"] == "true"]
        )
        fits = np.array(
            [
                [float(row[key] or 0) for key in ("beta", "sigma", "mortality")]
                for row in stocks
                if row["sigma"]
            ]
        )
        fits[:, 0] = fits[:, 0].clip(0)
        self.widths = fits.std(axis=0, ddof=1) * [1, 1, 1.06] * len(fits) ** -np.array([1 / 6, 1 / 6, 1 / 5])
        self.centres = fits[self.allowed(fits)]

    def allowed(self, points: Array) -> Array:
        limits = self.settings["density"]
        return np.asarray(between(points[:, 0], limits["beta"]) & between(points[:, 1], limits["sigma"]))
