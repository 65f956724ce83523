"""Writes answers.json: what SciPy makes of examples/synthetic-series.csv, by the methods of the docs.

It shares no code with shoal, so the tests meet outside results even without the real data.
"""

import csv
import json
import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import fft, signal, stats

Series = NDArray[np.float64]
HERE = Path(__file__).parent
SEGMENTS = (8, 16, 32, 64)
PRODUCTION_FLOOR = 0.01
MORTALITY_LIMITS = (0.2, 0.8)
THRESHOLD = 0.25
SPARED = 0.3
LEAD_YEARS = 2
DECADE_YEARS = 5
DECADE_STOCKS = 10


@dataclass
class Stock:
    name: str
    region: str
    years: list[int]
    b: Series
    f: Series

    @property
    def surplus(self) -> Series:
        return np.diff(self.b) + (self.f * self.b)[:-1]


def read_stocks() -> list[Stock]:
    rows = defaultdict(list)
    with (HERE / "../../examples/synthetic-series.csv").open() as file:
        for row in csv.DictReader(file):
            rows[row["stock"]].append(row)
    stocks = []
    for name, own in rows.items():
        biomass = np.array([float(row["biomass"]) for row in own])
        catch = np.array([float(row["catch"]) for row in own])
        years = [int(row["year"]) for row in own]
        stocks.append(Stock(name, own[0]["region"], years, biomass / biomass.mean(), catch / biomass))
    return stocks


def exponent(values: Series) -> float:
    """With the split cosine bell and the padding of R's spec.pgram."""
    tapered = len(values) // 10
    # These are the midpoints of a rising half of a Hann window.
    bell = signal.windows.hann(4 * tapered + 1)[1 : 2 * tapered : 2]
    window = np.concatenate([bell, np.ones(len(values) - 2 * tapered), bell[::-1]])
    size = fft.next_fast_len(len(values), real=True)
    frequency, power = signal.periodogram(
        signal.detrend(values) * window, nfft=size, detrend=False, return_onesided=False
    )
    kept = slice(1, size // 2 + 1)
    return -float(stats.linregress(np.log(np.abs(frequency[kept])), np.log(power[kept])).slope)


def variability(noise: Series) -> dict[str, float]:
    windows = [
        noise[start : start + length]
        for length in SEGMENTS
        if length < len(noise)
        for start in range(len(noise) - length + 1)
    ]
    line = stats.linregress([len(each) ** -0.5 for each in windows], [exponent(each) for each in windows])
    return {
        "sigma": float(noise.std(ddof=1)),
        "beta": float(line.intercept),
        "beta_se": float(line.intercept_stderr),
    }


def growth_fit(stock: Stock) -> dict[str, float]:
    return variability(np.log(stock.b[1:] / stock.b[:-1] + stock.f[:-1]))


def production_fit(stock: Stock) -> dict[str, float]:
    before = stock.b[:-1]
    mortality = float(np.clip(np.max((PRODUCTION_FLOOR - stock.surplus) / before), *MORTALITY_LIMITS))
    production = np.maximum(stock.surplus + mortality * before, PRODUCTION_FLOOR)
    return variability(np.log(production)) | {"mortality": mortality}


def deviance_test(collapsed: Counter[str], totals: Counter[str]) -> dict[str, float]:
    """A binomial deviance test of one factor is the G test of its table."""

    def p(table: list[list[int]]) -> float:
        return float(stats.chi2_contingency(table, correction=False, lambda_="log-likelihood").pvalue)

    return {
        "p": p([[collapsed[group], total - collapsed[group]] for group, total in totals.items()]),
        "p_as_published": p([[collapsed[group], total] for group, total in totals.items()]),
    }


def decade(year: int) -> str:
    return str(year // 10 * 10)


def frequency(stocks: list[Stock], level: float) -> dict[str, object]:
    fallen = [stock for stock in stocks if stock.b.min() < level]
    followed = Counter(
        name
        for stock in stocks
        for name, years in Counter(map(decade, stock.years)).items()
        if years >= DECADE_YEARS
    )
    return {
        "collapsed": len(fallen),
        "decade": deviance_test(
            Counter(decade(stock.years[np.argmax(stock.b < level)]) for stock in fallen),
            Counter({name: count for name, count in followed.items() if count >= DECADE_STOCKS}),
        ),
        "region": deviance_test(
            Counter(stock.region for stock in fallen), Counter(stock.region for stock in stocks)
        ),
    }


def anatomy(stocks: list[Stock]) -> dict[str, list[float]]:
    """The mean before the anchor in collapsed and in spared stocks, and Welch's P."""
    collapsed = [
        (stock, int(np.argmax(stock.b < THRESHOLD))) for stock in stocks if stock.b.min() < THRESHOLD
    ]
    spared = [(stock, int(stock.b.argmin())) for stock in stocks if stock.b.min() > SPARED]

    def contrast(quantity: str) -> list[float]:
        first, second = (
            [
                getattr(stock, quantity)[anchor - LEAD_YEARS : anchor].mean()
                for stock, anchor in group
                if anchor >= LEAD_YEARS
            ]
            for group in (collapsed, spared)
        )
        p = float(stats.ttest_ind(first, second, equal_var=False).pvalue)
        assert math.isfinite(p)
        return [float(np.mean(first)), float(np.mean(second)), p]

    return {"fishing_rate": contrast("f"), "production": contrast("surplus")}


def main() -> None:
    stocks = read_stocks()
    first = stocks[0].b
    answers = {
        "exponent_by_length": {length: exponent(first[:length]) for length in range(8, len(first) + 1)},
        "biomass": [
            {"stock": each.name, "cv": each.b.std(ddof=1), "beta_biomass": exponent(each.b)}
            for each in stocks
        ],
        "fits": {
            "growth": [{"stock": each.name, **growth_fit(each)} for each in stocks],
            "production": [{"stock": each.name, **production_fit(each)} for each in stocks],
        },
        "history": {
            "frequency": {level: frequency(stocks, level) for level in (THRESHOLD, 0.5)},
            "anatomy": anatomy(stocks),
        },
    }
    (HERE / "answers.json").write_text(json.dumps(answers, indent=1) + "\n")


if __name__ == "__main__":
    main()
