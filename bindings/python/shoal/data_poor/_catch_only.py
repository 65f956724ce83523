"""Status from catch alone."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Unpack

from shoal.options import Data, PathName, Resilience, SeriesOptions, Table
from shoal.result import Result, analyse


def status(data: Data, **options: Unpack[SeriesOptions]) -> Result:
    """Apply both stock-status-plot rules.

    Each classes every year of a stock by its catch against the highest.

    Args:
        data: Each stock's catch by year, as a data frame or a path.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `stocks` and `years`.

    Examples:
        >>> len(shoal.status(shoal.example("catch")).stocks)
        3
    """
    return analyse("status", locals())


def catch_msy(
    data: Data,
    *,
    resilience: Resilience | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Estimate MSY and B/Bmsy from catch.

    Catch-MSY keeps the pairs of r and K under which the stock survives its catches.

    Args:
        data: Each stock's catch by year, as a data frame or a path.
        resilience: "very low", "low", "medium" or "high", for stocks with no such column.
        replicates: Draws in each pass.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `stocks`, `years` and `viable_pairs`.

    Examples:
        >>> result = shoal.catch_msy(shoal.example("catch"), resilience="medium", replicates=2e4)
        >>> "b_over_bmsy" in result.stocks
        True
    """
    return analyse("catch_msy", locals())


def com_sir(
    data: Data,
    *,
    resilience: Resilience | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Estimate B/Bmsy from catch, with effort that follows biomass.

    The catch-only model, fitted by sampling and importance resampling.

    Args:
        data: Each stock's catch by year, as a data frame or a path.
        resilience: "very low", "low", "medium" or "high", for stocks with no such column.
        replicates: Draws from the priors.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `stocks` and `years`.

    Examples:
        >>> "b_over_bmsy" in shoal.com_sir(shoal.example("catch"), resilience="medium").stocks
        True
    """
    return analyse("com_sir", locals())


def sscom(
    data: Data,
    *,
    resilience: Resilience | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Estimate B/Bmsy from catch with a state-space model.

    As `shoal.com_sir`, but with noise in both biomass and effort.

    Args:
        data: Each stock's catch by year, as a data frame or a path.
        resilience: "very low", "low", "medium" or "high", for stocks with no such column.
        replicates: Sweeps of each chain.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `stocks` and `years`.

    Examples:
        >>> len(shoal.sscom(shoal.example("catch"), stock="*grunt", resilience="medium").stocks)
        1
    """
    return analyse("sscom", locals())


def mprm(
    data: Data,
    *,
    species_group: str | None = None,
    model: PathName | Result | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Estimate B/Bmsy from catch, by a regression on assessed stocks.

    The modified panel regression model.

    Args:
        data: Each stock's catch by year, as a data frame or a path.
        species_group: The group that mPRM takes, such as "Shads", for stocks with no such column.
        model: A result of `shoal.train_mprm`, or its model.json. By default, the model that ships.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `stocks` and `years`.

    Examples:
        >>> len(shoal.mprm(shoal.example("catch"), species_group="Miscellaneous coastal fishes").stocks)
        3
    """
    return analyse("mprm", locals())


def train_mprm(data: Data, *, credit: str | None = None, **options: Unpack[SeriesOptions]) -> Result:
    """Fit mPRM's regression to your own assessed stocks.

    The result can be the `model` of `shoal.mprm`.

    Args:
        data: Assessed stocks, with catch and `bbmsy` by year, as a data frame or a path.
        credit: Whose assessments they are. It is stored in the model.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `estimates`.

    Examples:
        >>> model = shoal.train_mprm(shoal.example("assessed"))
        >>> len(shoal.mprm(shoal.example("assessed"), model=model, stock="*01").stocks)
        1
    """
    return analyse("train_mprm", locals())


def ensemble(
    data: Data,
    *,
    resilience: Resilience | None = None,
    species_group: str | None = None,
    model: PathName | Result | None = None,
    seed: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Average four catch-only estimates of B/Bmsy.

    The geometric mean of `shoal.catch_msy`, `shoal.com_sir`, `shoal.sscom` and `shoal.mprm`.

    Args:
        data: Each stock's catch by year, as a data frame or a path.
        resilience: "very low", "low", "medium" or "high", for stocks with no such column.
        species_group: The group that mPRM takes, such as "Shads", for stocks with no such column.
        model: A result of `shoal.train_mprm`, or its model.json. By default, the model that ships.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `stocks`, `members` and `years`.

    Examples:
        >>> len(shoal.ensemble(shoal.example("assessed"), stock="*01").stocks)
        1
    """
    return analyse("ensemble", locals())


def skill(
    data: Data,
    *,
    method: str | Iterable[str] | None = None,
    resilience: Resilience | None = None,
    species_group: str | None = None,
    model: PathName | Result | None = None,
    attributes: Table | None = None,
    orcs_model: PathName | Result | None = None,
    seed: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Score catch-only methods against assessed status.

    It shows how often each method gets the class right, beside always giving the commonest.

    Args:
        data: Assessed stocks, with catch and `bbmsy` by year, as a data frame or a path.
        method: Those to score, or columns of estimates. By default, all.
        resilience: "very low", "low", "medium" or "high", for stocks with no such column.
        species_group: The group that mPRM takes, such as "Shads", for stocks with no such column.
        model: A result of `shoal.train_mprm`, or its model.json. By default, the model that ships.
        attributes: ORCS attributes, to score both ORCS methods too.
        orcs_model: A result of `shoal.train`, or its model.json. By default, the model that ships.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `methods` and `estimates`.

    Examples:
        >>> result = shoal.skill(shoal.example("assessed"), method=["mprm", "ssp2013"])
        >>> "mprm" in result.methods["method"].tolist()
        True
    """
    return analyse("skill", locals())
