"""Simulated series, stored results, and lists."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack

from shoal import _core
from shoal._call import call
from shoal._tables import data_frame
from shoal.errors import InputError
from shoal.options import Data, FigureWidth, PathName, Preset, SeriesOptions
from shoal.result import Result, analyse

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray


def simulate(
    data: Data | Result | None = None,
    *,
    preset: Preset | None = None,
    replicates: float | None = None,
    seed: int | None = None,
    per_stock: bool | None = None,
    **options: Unpack[SeriesOptions],
) -> NDArray[np.float64]:
    """Return the unfished series that `shoal.run` judges, for statistics of your own.

    Args:
        data: As for `shoal.run`.
        preset: "paper" (the default), "script", "production" or "matched".
        replicates: Simulated sets of stocks; 1,000 by default.
        seed: Of the random numbers; 1 by default.
        per_stock: Simulate each stock from its own fit, in the order of `shoal.fit(data).fits`. Otherwise
            each series draws its variability and its length from those of all the stocks.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        Biomass over each series' own mean, by replicate, stock and year. The series end together, so a
        shorter one starts with NaN.

    Examples:
        >>> import numpy as np
        >>> biomass = shoal.simulate(replicates=100)
        >>> biomass.shape[:2]
        (100, 55)
        >>> median_minimum = np.median(np.nanmin(biomass, axis=2), axis=1)
        >>> print(median_minimum.mean().round(1))
        0.4
    """
    return call(_core.simulate, "simulate", locals())


def load(folder: PathName) -> Result:
    """Open a result that `Result.save`, the R package or the program's --out wrote.

    Examples:
        >>> folder = shoal.run(replicates=100).save("test")
        >>> shoal.load(folder).stocks
        55
    """
    return analyse("load", locals())


def merge(folders: Iterable[PathName]) -> Result:
    """Join the shards of a job, which the program wrote with --shard and --out.

    Examples:
        >>> import subprocess, sys
        >>> job = [sys.executable, "-m", "shoal", "run", "--replicates", "100"]
        >>> for i in (0, 1):
        ...     _ = subprocess.check_output([*job, "--shard", f"{i}/2", "--out", f"shard-{i}"])
        >>> shoal.merge(["shard-0", "shard-1"]).statistics.equals(shoal.run(replicates=100).statistics)
        True
    """
    return analyse("merge", locals())


def report(folder: PathName, *, figure_width: FigureWidth | None = None) -> Path:
    """Draw the report and figures in a result's folder again, and return the report's path.

    For print, `figure_width` is "single" (85 mm), "double" (170 mm), or millimetres.

    Examples:
        >>> folder = shoal.run(replicates=100).save("for-print")
        >>> shoal.report(folder, figure_width="single").name
        'report.html'
    """
    return Path(call(_core.report, "report", locals()))


def settings(
    *,
    preset: Preset | None = None,
    config: PathName | Sequence[PathName] | None = None,
    settings: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """List every setting: its key, its value as Python would write it, its meaning, and what is allowed.

    The arguments change the values, as they would for an analysis.

    Examples:
        >>> shoal.settings(preset="script").set_index("key").loc["threshold", "value"]
        '0.25'
    """
    return data_frame(call(_core.tabulate, "settings", locals()))


def template() -> pd.DataFrame:
    """Return a table of attributes to fill in for `shoal.orcs`, and print what the scores mean.

    Examples:
        >>> shoal.template().columns[:3].tolist()
        ['stock', 'toa1', 'toa2']
    """
    return data_frame(call(_core.tabulate, "template", {}))


def example(name: str = "series") -> Path:
    """Return the path of a table of synthetic data.

    Args:
        name: "series", "catch", "assessed", "attributes", "scored", "fish", "lengths" or "samples".

    Examples:
        >>> import pandas as pd
        >>> pd.read_csv(shoal.example("series")).columns.tolist()
        ['stock', 'year', 'biomass', 'catch', 'sst', 'region']
    """
    files = (Path(__file__).parent / "examples").glob("synthetic-*.csv")
    paths = {file.stem.removeprefix("synthetic-"): file for file in sorted(files)}
    if name not in paths:
        raise InputError(f"there is no example {name!r}. Choose one of: {', '.join(paths)}.")
    return paths[name]
