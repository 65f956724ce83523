"""The functions that are no analysis: stored results, lists and examples."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shoal import _core
from shoal._analyses import simulate as simulate  # Release 1.1 had it here.
from shoal._call import call
from shoal._tables import data_frame
from shoal.errors import InputError
from shoal.options import FigureWidth, PathName, Preset
from shoal.result import Result, analyse

if TYPE_CHECKING:
    import pandas as pd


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
        name: "series", "catch", "assessed", "attributes", "scored", "fish", "lengths", "samples",
            "life-table" or "recruitment".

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
