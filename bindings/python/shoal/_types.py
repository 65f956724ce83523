"""The types of the arguments, which shoal.options makes public."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


class PolarsFrame(Protocol):
    """Stands for Polars's eager and lazy frames, since Polars need not be installed."""

    def collect_schema(self) -> object: ...


PathName: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = "PathName | pd.DataFrame | pd.Series[Any] | PolarsFrame | Mapping[str, Any] | NDArray[Any]"
Data: TypeAlias = "Table | Sequence[Table]"
Labels: TypeAlias = str | float | Iterable[str | float]
FigureWidth: TypeAlias = Literal["single", "double"] | float
