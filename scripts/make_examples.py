#!/usr/bin/env python3
"""Writes the files in examples/. Every value in them is made up."""

import csv
import math
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

Row = Sequence[object]
EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
ATTRIBUTES = [f"toa{n}" if n != 9 else "toa9_usd_per_lb" for n in range(1, 15)]
FISHERIES = {"synthetic snapper": 0.55, "synthetic mullet": 0.3, "synthetic grunt": 0.18}


def write(name: str, header: Sequence[str], rows: Iterable[Row]) -> None:
    with (EXAMPLES / f"synthetic-{name}.csv").open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(rows)


def series(rng: random.Random) -> Iterator[Row]:
    """Ricker stocks whose growth follows temperature, each with a spell of hard fishing."""
    for index in range(12):
        region, region_effect = [("north", 0.6), ("central", 0.0), ("south", -0.6)][index % 3]
        effect = rng.gauss(region_effect, 0.3)
        capacity, rate = 10 ** rng.uniform(4, 6), rng.uniform(0.4, 0.8)
        first_year, spell = rng.randint(1960, 1978), rng.randint(1985, 2005)
        biomass, anomaly = 0.7 * capacity, 0.0
        for year in range(first_year, 2021):
            anomaly = 0.5 * anomaly + rng.gauss(0, 0.4)
            warmth = anomaly + 0.012 * (year - 1995)
            catch = biomass * rng.uniform(0.8, 1.2) * rate * (1.0 if 0 <= year - spell < 7 else 0.3)
            sst = round(8 + 5 * (index % 3) + warmth, 2)
            yield f"synthetic {index + 1:02}", year, round(biomass), round(catch), sst, region
            growth = rate * (1 - biomass / capacity) * math.exp(effect * warmth) + rng.gauss(0, 0.13)
            biomass = max(biomass * math.exp(growth) - catch, 0.01 * capacity)


def catches(rng: random.Random) -> Iterator[Row]:
    """Schaefer stocks under effort that rises for 25 years."""
    for name, peak_rate in FISHERIES.items():
        biomass = 9000.0
        for year in range(1981, 2021):
            catch = biomass * peak_rate * min(1, (year - 1980) / 25) * rng.uniform(0.85, 1.15)
            yield name, year, round(catch)
            biomass += 0.6 * biomass * (1 - biomass / 10000) - catch


def scores(rng: random.Random, pressure: float) -> list[object]:
    """Attributes that rise, noisily, with a fishing pressure from 0 to 1."""
    row: list[object] = [min(3, max(1, round(rng.gauss(1 + 2 * pressure, 1.2)))) for _ in ATTRIBUTES]
    row[2] = rng.choice([2, 3])
    row[6] = rng.choice([row[6], ""])
    row[8] = round(math.exp(rng.gauss(2 * pressure - 1, 0.6)), 2)
    return row


def scored(rng: random.Random) -> Iterator[Row]:
    for index in range(60):
        status = index % 3
        yield f"synthetic {index + 1:02}", *scores(rng, status / 2), ["under", "fully", "over"][status]


def lengths(rng: random.Random) -> Iterator[Row]:
    """A total mortality of 0.6 a year, with K = 0.3 and a maximum length of 50 cm."""
    for lower in range(15, 45, 3):
        young, old = (-math.log(1 - length / 50) / 0.3 for length in (lower, lower + 3))
        caught = 6000 * (math.exp(-0.6 * young) - math.exp(-0.6 * old)) * min(1, (lower - 12) / 9)
        yield lower, lower + 3, round(rng.gauss(caught, math.sqrt(caught)))


def samples(rng: random.Random) -> Iterator[Row]:
    for site in range(1, 7):
        level = rng.gauss(6, 0.6)
        for year in range(2012, 2021):
            yield year, f"synthetic site {site}", round(rng.gauss(level - 0.2 * (year - 2012), 0.8), 2)


def assessed(rng: random.Random) -> Iterator[Row]:
    """Schaefer stocks whose status is known, under the names and in the classes of the scored ones."""
    groups = ["Cods, hakes, haddocks", "Miscellaneous coastal fishes", "Herrings, sardines, anchovies"]
    for index in range(24):
        pressure = [0.3, 1.0, 1.9][index % 3]  # the final harvest rate, over that at maximum yield
        capacity, rate = 10 ** rng.uniform(3.5, 4.5), rng.uniform(0.4, 0.8)
        ramp, group = rng.randint(5, 20), rng.choice(groups)
        biomass = capacity
        for year in range(1991, 2021):
            catch = biomass * pressure * rate / 2 * min(1, (year - 1990) / ramp) * rng.uniform(0.8, 1.2)
            status = round(2 * biomass / capacity, 3)
            name = f"synthetic {index + 1:02}"
            yield name, year, round(catch), status, round(biomass * rate / 2), "medium", group
            biomass = (biomass + rate * biomass * (1 - biomass / capacity) - catch) * rng.uniform(0.93, 1.07)


def fish(rng: random.Random) -> Iterator[Row]:
    """K = 0.3, a maximum length of 50 cm, and a weight of 0.01 g times the cube of the length in cm."""
    for _ in range(80):
        age = rng.randint(1, 12)
        length = rng.gauss(50 * (1 - math.exp(-0.3 * age)), 1.5)
        yield age, round(length, 1), round(0.01 * length**3 * math.exp(rng.gauss(0, 0.08)), 1)


def life_table(rng: random.Random) -> Iterator[Row]:
    """A small pelagic fish of ages 1 to 8+. Its present numbers follow a fishing mortality of 0.35."""
    survivors = 14000.0
    for age in range(1, 9):
        mortality = 0.35 + 0.3 / age
        selectivity = 1 / (1 + math.exp(-2 * (age - 1.8)))
        total = mortality + 0.35 * selectivity
        numbers = survivors * math.exp(rng.gauss(0, 0.3)) / (1 - math.exp(-total) if age == 8 else 1)
        weight = 120 * (1 - math.exp(-0.45 * (age + 0.5))) ** 3
        maturity = 1 / (1 + math.exp(-3 * (age - 2)))
        yield (
            age,
            round(weight, 1),
            round(maturity, 2),
            round(selectivity, 2),
            round(mortality, 2),
            round(numbers),
        )
        survivors *= math.exp(-total)


def recruitment(rng: random.Random) -> Iterator[Row]:
    """Lognormal, with a log SD of 0.6 and an autocorrelation of 0.5."""
    noise = rng.gauss(0, 1)
    for year in range(1975, 2025):
        yield year, round(14000 * math.exp(0.6 * noise))
        noise = 0.5 * noise + math.sqrt(0.75) * rng.gauss(0, 1)


def main() -> None:
    rng = random.Random(1)
    write("series", ["stock", "year", "biomass", "catch", "sst", "region"], series(rng))
    write("catch", ["stock", "year", "catch (t)"], catches(rng))
    write(
        "attributes",
        ["stock", *ATTRIBUTES],
        ([name, *scores(rng, 2 * rate - 0.2)] for name, rate in FISHERIES.items()),
    )
    write("scored", ["stock", *ATTRIBUTES, "status"], scored(rng))
    write("lengths", ["lower_cm", "upper_cm", "count"], lengths(rng))
    write("samples", ["year", "site", "catch_rate"], samples(rng))
    write(
        "assessed",
        ["stock", "year", "catch (t)", "bbmsy", "ofl", "resilience", "species_group"],
        assessed(rng),
    )
    write("fish", ["age", "length_cm", "weight_g"], fish(rng))
    write(
        "life-table",
        ["age", "weight (g)", "maturity", "selectivity", "mortality", "numbers (millions)"],
        life_table(rng),
    )
    write("recruitment", ["year", "recruitment"], recruitment(rng))


if __name__ == "__main__":
    main()
