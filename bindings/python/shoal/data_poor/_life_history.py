"""Growth, mortality and trends, from samples of fish."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Unpack

from shoal.options import Table, TableOptions
from shoal.result import Result, analyse


def growth(fish: Table, *, species: str | None = None, **options: Unpack[TableOptions]) -> Result:
    """Fit a growth curve and a length-weight relation.

    The curve is von Bertalanffy's.

    Args:
        fish: A row for each fish: its length, and its age or weight. Units go in the names, as in
            `length_cm`.
        species: The one to take from the table of fish.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `species`, `curves` and `weights`.

    Examples:
        >>> len(shoal.growth(shoal.example("fish")).species)
        1
    """
    return analyse("growth", locals())


def life_history(
    samples: Table | None = None, *, species: str | None = None, **options: Unpack[TableOptions]
) -> Result:
    """Estimate natural mortality, and the yield and effort that follow.

    Give the traits as settings, such as `life.max_age`, or give fish to fit them to.

    Args:
        samples: A table of fish, as for `shoal.growth`, from which to fit the traits that are not set.
        species: The one to take from the table of fish.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `estimates`.

    Examples:
        >>> traits = {"life.max_age": 17, "life.biomass": "1200t", "life.catch_rate": "15kg"}
        >>> shoal.life_history(settings=traits).estimates.empty
        False
    """
    return analyse("life_history", locals())


def catch_curve(
    lengths: Table,
    *,
    samples: Table | None = None,
    species: str | None = None,
    **options: Unpack[TableOptions],
) -> Result:
    """Estimate total mortality from lengths.

    A length-converted catch curve. It needs the settings `life.growth` and `life.max_length`, or fish to
    fit them to.

    Args:
        lengths: Single fish, frequencies, classes (lower, upper, count), or lengths by dates.
        samples: A table of fish, as for `shoal.growth`, from which to fit the traits that are not set.
        species: The one to take from the table of fish.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `classes`.

    Examples:
        >>> growth = {"life.growth": 0.3, "life.max_length": "50cm"}
        >>> len(shoal.catch_curve(shoal.example("lengths"), settings=growth).classes)
        10
    """
    return analyse("catch_curve", locals())


def trend(
    samples: Table, *, response: str | Iterable[str] | None = None, **options: Unpack[TableOptions]
) -> Result:
    """Test a trend in catch rate or size.

    Each response is regressed on the year.

    Args:
        samples: A table of year, site and responses.
        response: The columns to test.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `trends`.

    Examples:
        >>> len(shoal.trend(shoal.example("samples"), response="catch_rate").trends)
        1
    """
    return analyse("trend", locals())
