"""The randomization test, and the analyses of the test itself."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Unpack

from shoal.options import (
    Data,
    PathName,
    Preset,
    SeriesOptions,
    SimulationOptions,
)
from shoal.result import Result, analyse


def run(
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    calibrate: bool | None = None,
    studies: int | None = None,
    group: str | None = None,
    per_stock: bool | None = None,
    keep_replicates: bool | None = None,
    keep_series: int | None = None,
    **options: Unpack[SimulationOptions],
) -> Result:
    """Test whether stocks fell lower than natural variability explains.

    The randomization test of Essington et al. (2015): fit each stock's natural variability, simulate
    unfished populations, and compare the real stocks with those. P is nominal unless `calibrate` is given.

    Args:
        data: The stocks' series, as a data frame or a path, or a result of `shoal.fit`. By default, the
            embedded fits of 55 forage-fish stocks.
        preset: "paper" (the default), "script", "production" or "matched".
        replicates: Simulated sets of stocks; 1,000 by default.
        seed: Of the random numbers; 1 by default.
        calibrate: Give each P a calibrated one, and conclude from that.
        studies: Unfished studies to test in a calibration; 1,000 by default.
        group: A column, each of whose groups is also tested alone.
        per_stock: Test each stock against its own fit.
        keep_replicates: Keep each replicate's statistics, in the table `replicates`.
        keep_series: Keep this many simulated series, in the table `simulated_series`.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `statistics`, `fits`, `curves` and `collapsed`; with `group`, also `groups`
        and `group_statistics`; with `per_stock`, only `per_stock`.

    Examples:
        >>> result = shoal.run(preset="matched", replicates=200, settings={"filter.cv": [0.1, 1.5]})
        >>> print(result.statistics.loc[0, "observed"].round(3))
        0.259
    """
    return analyse("run", locals())


def fit(data: Data, *, preset: Preset | None = None, **options: Unpack[SeriesOptions]) -> Result:
    """Fit each stock's natural variability.

    The result can stand in for the series in `shoal.run` and the other simulations, under the same preset.

    Args:
        data: The stocks' series, as a data frame or a path.
        preset: "paper" (the default), "script", "production" or "matched".
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `fits`.

    Examples:
        >>> fitted = shoal.fit(shoal.example("series"))
        >>> len(fitted.fits) == shoal.run(fitted, replicates=100).stocks
        True
    """
    return analyse("fit", locals())


def stocks(
    data: Data,
    *,
    preset: Preset | None = None,
    covariate: str | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Show what was read, and what each stock qualifies for.

    Call it first on new data, to see that each series was taken to mean what you meant.

    Args:
        data: The stocks' series, as a data frame or a path.
        preset: "paper" (the default), "script", "production" or "matched".
        covariate: The column that `shoal.warming` would use.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `stocks`.

    Examples:
        >>> shoal.stocks(shoal.example("series"), stock="*0?").stocks["stock"].iloc[-1]
        'synthetic 09'
    """
    return analyse("stocks", locals())


def sweep(
    plan: PathName | Mapping[str, Any],
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    calibrate: bool | None = None,
    studies: int | None = None,
    dry_run: bool | None = None,
    **options: Unpack[SimulationOptions],
) -> Result:
    """Run the test over a grid or a sample of settings.

    Each point equals its single run.

    Args:
        plan: The values to try, by key; or a plan with `axes` and `ranges`; or a TOML file of one; or one
            that ships: "nulls", "choices", "collapse-map" or "hypercube".
        data: The stocks' series, as a data frame or a path, or a result of `shoal.fit`. By default, the
            embedded fits of 55 forage-fish stocks.
        preset: "paper" (the default), "script", "production" or "matched".
        replicates: Simulated sets of stocks; 1,000 by default.
        seed: Of the random numbers; 1 by default.
        calibrate: Give each P a calibrated one, and conclude from that.
        studies: Unfished studies to test in a calibration; 1,000 by default.
        dry_run: Only list the points and estimate the time.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `points` and `influence`.

    Examples:
        >>> result = shoal.sweep({"threshold": [0.15, 0.25], "preset": ["paper", "matched"]}, replicates=50)
        >>> result.points["point"].nunique()
        4
    """
    return analyse("sweep", locals())


def calibrate(
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    studies: int | None = None,
    **options: Unpack[SimulationOptions],
) -> Result:
    """Measure the test's false-positive rate, and calibrate its P.

    It tests studies of unfished stocks, drawn from the null that was fitted to the real ones.

    Args:
        data: The stocks' series, as a data frame or a path, or a result of `shoal.fit`. By default, the
            embedded fits of 55 forage-fish stocks.
        preset: "paper" (the default), "script", "production" or "matched".
        replicates: In the test of each study; 999 by default.
        seed: Of the random numbers; 1 by default.
        studies: Unfished studies to test in a calibration; 1,000 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `statistics` and `studies`.

    Examples:
        >>> "calibrated_p" in shoal.calibrate(studies=20, replicates=49).statistics
        True
    """
    return analyse("calibrate", locals())


def power(
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    studies: int | None = None,
    **options: Unpack[SimulationOptions],
) -> Result:
    """Measure what the test detects, in worlds with and without fishing.

    Each world has stocks like the fitted ones, and a known harvest.

    Args:
        data: The stocks' series, as a data frame or a path, or a result of `shoal.fit`. By default, the
            embedded fits of 55 forage-fish stocks.
        preset: "paper" (the default), "script", "production" or "matched".
        replicates: In the test of each study; 99 by default.
        seed: Of the random numbers; 1 by default.
        studies: To test in each world; 300 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `worlds`, `statistics` and `worlds_by_statistic`.

    Examples:
        >>> 0 < shoal.power(studies=3, replicates=19).worst_case_p <= 1
        True
    """
    return analyse("power", locals())


def validate(
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    **options: Unpack[SimulationOptions],
) -> Result:
    """Check each back end against the reference.

    The field `agrees` gives the verdict. Run it before you rely on a GPU.

    Args:
        data: The stocks' series, as a data frame or a path, or a result of `shoal.fit`. By default, the
            embedded fits of 55 forage-fish stocks.
        preset: By default, each in turn.
        replicates: Replicates to compare.
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `checks`.

    Examples:
        >>> shoal.validate(preset="paper", replicates=5).agrees
        True
    """
    return analyse("validate", locals())


def bench(
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    seed: int | None = None,
    seconds: float | None = None,
    **options: Unpack[SimulationOptions],
) -> Result:
    """Time each back end.

    It simulates the test's series for a fixed time on each.

    Args:
        data: The stocks' series, as a data frame or a path, or a result of `shoal.fit`. By default, the
            embedded fits of 55 forage-fish stocks.
        preset: "paper" (the default), "script", "production" or "matched".
        seed: Of the random numbers; 1 by default.
        seconds: Spent on each back end; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the table `backends`.

    Examples:
        >>> "cpu" in shoal.bench(seconds=0.05).backends["backend"].tolist()
        True
    """
    return analyse("bench", locals())
