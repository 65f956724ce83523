"""The keyword arguments that the analyses share.

Data is a path, a pandas or Polars data frame, a dict of columns, a NumPy array with named fields, or a list
of those, which are read as one. A frame goes through the same layouts and checks as a file, and its index
counts as a column if it has a name. Messages count a frame's rows from 0, as `iloc` does.

Every analysis
    settings: Values by key, as in `{"filter.cv": [0.1, 1.5]}`; `shoal.settings()` lists them. They win over
        `config` and the preset, and an argument such as `replicates` wins over them.
    config: One or more TOML files of settings.
    progress: True, the default, shows a bar for long work, and any notes. False shows neither. A function
        gets the share that is done, and may raise an exception to stop the work.
    threads: By default OMP_NUM_THREADS, or else every core. No number depends on it.

How a file was saved
    sheet, encoding, delimiter, decimal: For what shoal cannot tell from the file.
    missing: Further spellings of a missing value, such as -999.
    columns: Column names by role, as in `{"biomass": "B_t", "catch": ["landings", "discards"]}`.

Which series to take
    stock, exclude: Names to keep and to leave out, with * and ? as wildcards.
    where: The values that rows must have, as in `{"region": ["north", "south"]}`.
    from_year, to_year: The first and last years to keep.
    assessment: Of a stock's several: a label, "all", or labels by stock.
    drop_forecast: Leave out what the data show to be projected.
    sum_over: Columns, such as month or fleet, over which a year's catch is added up.
    stock_columns: Each column is a stock, and holds this role, such as "catch".
    name: Makes all the data one stock of this name.
    stock_table: A table with a row of further columns for each stock.

Where a simulation runs
    backend: "auto", "cpu", "cuda" or "reference". "auto" takes a GPU if there is one and the job is large.
    device: The GPUs to use, as in 0, [0, 2] or "all". Without it, a job takes as many as it can use.
    batch, gpu_path, instruction_set: As the program's options of those names.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypedDict

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

    from shoal.result import Result


class PolarsFrame(Protocol):
    """Stands for Polars's eager and lazy frames, since Polars need not be installed."""

    def collect_schema(self) -> object: ...


PathName: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = "PathName | pd.DataFrame | pd.Series[Any] | PolarsFrame | Mapping[str, Any] | NDArray[Any]"
Data: TypeAlias = "Table | Sequence[Table]"
Labels: TypeAlias = str | float | Iterable[str | float]
Preset: TypeAlias = Literal["paper", "script", "production", "matched"]
Resilience: TypeAlias = Literal["very low", "low", "medium", "high"]
FigureWidth: TypeAlias = Literal["single", "double"] | float


class TableOptions(TypedDict, total=False):
    """Of an analysis of one table; `help(shoal.options)` explains each."""

    settings: Mapping[str, Any] | None
    config: PathName | Sequence[PathName] | Result | None
    progress: bool | Callable[[float], object]
    threads: int | None
    sheet: str | int | None
    encoding: str | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    missing: Labels | None
    columns: Mapping[str, Labels] | None


class SeriesOptions(TableOptions, total=False):
    """Of an analysis of stocks' series."""

    stock: Labels | None
    exclude: Labels | None
    where: Mapping[str, Labels] | None
    from_year: int | None
    to_year: int | None
    assessment: Labels | Mapping[str, Labels] | None
    drop_forecast: bool | None
    sum_over: Labels | None
    stock_columns: Labels | None
    name: str | None
    stock_table: Table | None


class SimulationOptions(SeriesOptions, total=False):
    """Of an analysis that runs on a back end."""

    backend: Literal["auto", "cpu", "cuda", "reference"] | None
    device: int | Sequence[int] | Literal["all"] | None
    batch: int | None
    gpu_path: Literal["auto", "fused", "cufft"] | None
    instruction_set: str | None
