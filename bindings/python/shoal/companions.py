"""The companion analyses of stocks that have biomass."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Unpack

from shoal.options import (
    Data,
    Preset,
    SeriesOptions,
    SimulationOptions,
    Table,
)
from shoal.result import Result, analyse


def history(data: Data, *, group: str | None = None, **options: Unpack[SeriesOptions]) -> Result:
    """Describe past collapses, and replay history under a closure rule.

    It counts collapses, shows what biomass, fishing and productivity did around them, and asks what closing
    the fishery at low biomass would have changed.

    Args:
        data: The stocks' series, as a data frame or a path.
        group: Count collapses by this column.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `frequency`, `anatomy`, `composites`, `replay` and `scaled_series`.

    Examples:
        >>> shoal.history(shoal.example("series"), group="region").frequency.empty
        False
    """
    return analyse("history", locals())


def risk(
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    ceiling: float | None = None,
    steepness: float | Iterable[float] | None = None,
    project: int | None = None,
    **options: Unpack[SimulationOptions],
) -> Result:
    """Weigh harvest rules' catch against their risk of collapse.

    It runs each rule forward on the same simulated series. The setting `risk.rules` lists the rules.

    Args:
        data: The stocks' series, as a data frame or a path, or a result of `shoal.fit`. By default, the
            embedded fits of 55 forage-fish stocks.
        preset: "production" by default.
        replicates: Simulated series; 20,000 by default.
        seed: Of the random numbers; 1 by default.
        ceiling: The highest acceptable risk.
        steepness: One or more, of which the first fills the table `rules`.
        project: Years to run one stock on from its present biomass.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `rules`, `rules_by_steepness` and, with `project`, `courses`.

    Examples:
        >>> result = shoal.risk(shoal.example("series"), stock="synthetic 07", project=20, replicates=500)
        >>> result.courses.empty
        False
    """
    return analyse("risk", locals())


def classify(data: Data, *, generation_time: float | None = None, **options: Unpack[SeriesOptions]) -> Result:
    """Judge collapse under every definition.

    It gives each stock's verdict under each published definition that its data allow, and how far those
    agree.

    Args:
        data: The stocks' series, as a data frame or a path.
        generation_time: In years, for stocks with no such column.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `definitions`, `verdicts`, `status`, `collapses`, `agreement` and `states`.

    Examples:
        >>> shoal.classify(shoal.example("series"), generation_time=4).verdicts["stock"].nunique()
        12
    """
    return analyse("classify", locals())


def regimes(
    data: Data, *, replicates: float | None = None, seed: int | None = None, **options: Unpack[SeriesOptions]
) -> Result:
    """Ask whether production follows biomass or shifts between regimes.

    It compares four models of each stock's surplus production.

    Args:
        data: The stocks' series, as a data frame or a path.
        replicates: Of the simulation test, for each stock; by default there is none.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `models`, `stocks`, `shifts`, `by_status`, `by_variability` and, with
        `replicates`, `classification`.

    Examples:
        >>> len(shoal.regimes(shoal.example("series")).models)
        4
    """
    return analyse("regimes", locals())


def warming(
    data: Data,
    *,
    covariate: str | None = None,
    group: str | Iterable[str] | None = None,
    unpooled: bool | None = None,
    against: str | Iterable[str] | None = None,
    within: str | None = None,
    nulls: int | None = None,
    hindcast: Table | None = None,
    seed: int | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Estimate how productivity goes with temperature.

    It fits a surplus-production model in which each stock has its own effect of the covariate.

    Args:
        data: The stocks' series, as a data frame or a path.
        covariate: The column of temperatures; "sst" by default.
        group: Nest by this column. Further ones are compared by AIC.
        unpooled: Fit each stock alone.
        against: Columns against which to plot and regress the effects.
        within: Give their slope within each group of this column, such as species.
        nulls: Draws of each null model.
        hindcast: Each stock's temperatures over the years of the setting `hindcast.years`.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `models`, `stocks` and `groups`, and others for the arguments that ask for
        them.

    Examples:
        >>> "theta" in shoal.warming(shoal.example("series"), group="region").stocks
        True
    """
    return analyse("warming", locals())
