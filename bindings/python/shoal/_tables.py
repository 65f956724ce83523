"""Data frames and arrays as columns for the library, and its columns as data frames.

NumPy and pandas are imported only where they are used, since the `shoal` command loads this package too.
"""

from __future__ import annotations

import datetime
import math
import numbers
import os
import sys
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from shoal.errors import ArgumentError, InputError

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray

    from shoal._core import _Column

Cells: TypeAlias = "NDArray[np.float64] | list[str]"
Source: TypeAlias = "str | tuple[str, list[tuple[str, Cells]]]"

LARGEST_EXACT_INTEGER = 2**53


def is_from(package: str, value: object, *types: str) -> bool:
    """Whether the value has one of the package's types. A package that is not loaded has made none."""
    module = sys.modules.get(package)
    return module is not None and isinstance(value, tuple(getattr(module, name) for name in types))


def cell_text(cell: object) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bytes):
        return cell.decode(errors="surrogateescape")
    if isinstance(cell, bool) or is_from("numpy", cell, "bool_"):
        return "true" if cell else "false"
    if isinstance(cell, float):
        return "" if math.isnan(cell) else str(cell).removesuffix(".0")
    if isinstance(cell, datetime.date):
        return cell.isoformat().partition("T")[0]
    if isinstance(cell, Iterable):
        return f"<{type(cell).__name__}>"  # which is an error only if the column is used
    return str(cell)


def is_exact_number(cell: object) -> bool:
    if isinstance(cell, int):
        return not isinstance(cell, bool) and abs(cell) < LARGEST_EXACT_INTEGER
    return isinstance(cell, numbers.Number) and not isinstance(cell, complex)


def cells_of_objects(cells: list[Any]) -> Cells:
    import numpy as np
    import pandas as pd

    if set(map(type, cells)) == {str}:
        return cells
    cells = [None if cell is pd.NA or cell is pd.NaT else cell for cell in cells]
    if all(cell is None or is_exact_number(cell) for cell in cells):
        return np.array([math.nan if cell is None else float(cell) for cell in cells], dtype=np.float64)
    return [cell if type(cell) is str else cell_text(cell) for cell in cells]


def cells_of_array(array: NDArray[Any], place: str) -> Cells:
    import numpy as np

    if array.ndim != 1:
        raise ArgumentError(f"{place} has the shape {array.shape}. Give one value for each row.")
    kind = array.dtype.kind
    if kind == "M":
        array = array.astype("datetime64[D]")
    is_exact = kind == "f" or (
        kind in "iu" and np.abs(np.asarray(array)).max(initial=0) < LARGEST_EXACT_INTEGER
    )
    if is_exact:
        return np.ascontiguousarray(np.ma.filled(array.astype(np.float64), np.nan))
    return cells_of_objects(array.tolist())


def cells_of(column: Any, place: str) -> Cells:  # noqa: ANN401
    import numpy as np

    if isinstance(column, np.ndarray):
        return cells_of_array(column, place)
    if is_from("pandas", column, "Series", "Index") and isinstance(column.dtype, np.dtype):
        return cells_of_array(column.to_numpy(), place)
    if is_from("pandas", column, "Series", "Index"):
        return cells_of_array(np.asarray(column.astype(object)), place)
    if isinstance(column, str | bytes | Mapping | set) or not isinstance(column, Iterable):
        raise ArgumentError(f"{place} has the type {type(column).__name__}. Give one value for each row.")
    return cells_of_objects(column.to_list() if hasattr(column, "to_list") else list(column))


def pandas_columns(frame: pd.DataFrame, name: str) -> list[tuple[Any, Any]]:
    if frame.columns.nlevels > 1:
        raise ArgumentError(f"`{name}` has {frame.columns.nlevels} levels of column names. Give it one.")
    # An index is data if it has a name, as after set_index("year") or pivot().
    index = [
        (title, frame.index.get_level_values(level))
        for level, title in enumerate(frame.index.names)
        if title is not None and title not in frame.columns
    ]
    return index + list(frame.items())


def named_columns(table: Any, name: str) -> Iterable[tuple[Any, Any]]:  # noqa: ANN401
    if is_from("polars", table, "LazyFrame"):
        table = table.collect()
    if is_from("pandas", table, "Series"):
        table = table.to_frame()
    if is_from("pandas", table, "DataFrame"):
        return pandas_columns(table, name)
    if is_from("polars", table, "DataFrame"):
        return [(column.name, column) for column in table.get_columns()]
    if isinstance(table, Mapping):
        return table.items()
    if not is_from("numpy", table, "ndarray"):
        raise ArgumentError(
            f"`{name}` has the type {type(table).__name__}. Give a path, a pandas or Polars data frame, "
            "a dict of columns, or a NumPy array with named fields."
        )
    if table.dtype.names is None:
        raise ArgumentError(
            f"`{name}` is an array whose columns have no names. Name them, as in "
            '`{"year": array[:, 0], "biomass": array[:, 1]}`.'
        )
    return [(field, table[field]) for field in table.dtype.names]


def path_text(path: str | bytes | os.PathLike[Any], argument: str) -> str:
    text = os.path.expanduser(os.fsdecode(path))
    # The system would take the path to end there.
    if "\0" in text:
        raise InputError(f"`{argument}` is {text!r}, which has a null character. Remove it.")
    return text


def source_of(table: object, name: str) -> Source:
    if isinstance(table, str | bytes | os.PathLike):
        return path_text(table, name)
    columns = named_columns(table, name)
    return name, [
        (str(title), cells_of(cells, f'the column "{title}" of `{name}`')) for title, cells in columns
    ]


def sources_of(given: object, argument: str) -> list[Source]:
    if not isinstance(given, list | tuple):
        return [source_of(given, argument)]
    return [source_of(table, f"{argument}[{place}]") for place, table in enumerate(given)]


def data_frame(columns: list[_Column]) -> pd.DataFrame:
    import numpy as np
    import pandas as pd

    # Before pandas 3, "str" would spell a missing value out.
    text_type = "str" if int(pd.__version__.partition(".")[0]) >= 3 else "object"
    converted: dict[str, Any] = {}
    for name, kind, values in columns:
        if isinstance(values, list):
            converted[name] = pd.Series([text or np.nan for text in values], dtype=text_type)
        elif kind == "flag":
            converted[name] = pd.Series(values).astype("boolean") if np.isnan(values).any() else values != 0
        else:
            converted[name] = values if kind == "real" or np.isnan(values).any() else values.astype(np.int64)
    return pd.DataFrame(converted)
