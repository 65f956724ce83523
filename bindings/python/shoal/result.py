"""What every analysis returns."""

from __future__ import annotations

import copy
import html
import json
import shutil
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shoal import _core
from shoal._call import Listener, call, plain
from shoal._tables import data_frame, path_text

if TYPE_CHECKING:
    import pandas as pd

    from shoal.options import FigureWidth, PathName


class Figure(str):
    """The text of an SVG file. A notebook shows it as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)


class Result:
    """The result of an analysis. It prints its conclusion, and a notebook shows its report.

    Each table is an attribute that gives a pandas data frame, and `tables` has them all. Any other field of
    `to_dict()` is an attribute too. A result can be pickled, and so returned from a worker process.

    >>> result = shoal.run(replicates=100)
    >>> result.statistics.loc[0, "statistic"]
    'median_minimum'
    >>> result.fitted_stocks
    34
    """

    def __init__(self, answer: _core.Answer) -> None:
        self._answer = answer
        self._frames: dict[str, pd.DataFrame] = {}

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table, under the name of its CSV file."""
        return {name: self._table(name) for name in self._answer.table_names()}

    @property
    def conclusion(self) -> str:
        """What the result shows, in words."""
        return "\n".join(self._answer.conclusion())

    @property
    def warnings(self) -> list[str]:
        """The warnings that are stored with the result."""
        return self._answer.warnings()

    def to_dict(self) -> dict[str, Any]:
        """What the program prints with --json. An absent number is None.

        >>> shoal.run(replicates=100).to_dict()["statistics"]["median_minimum"]["observed"] < 0.3
        True
        """
        return copy.deepcopy(self._summary)

    def to_html(self) -> str:
        """The report, as one page that needs no other file.

        >>> "<svg" in shoal.run(replicates=100).to_html()
        True
        """
        return self._answer.html()

    def figures(self, figure_width: FigureWidth | None = None) -> dict[str, Figure]:
        """The report's figures as SVG, by name.

        For print, `figure_width` is "single" (85 mm), "double" (170 mm), or millimetres.

        >>> figures = shoal.run(replicates=100).figures("single")
        >>> 'width="85mm"' in figures["curve-minimum"]
        True
        """
        drawings = self._answer.drawings(plain(figure_width, "figure_width"))
        return {name: Figure(svg) for name, svg in drawings.items()}

    def save(
        self, folder: PathName, *, overwrite: bool = False, figure_width: FigureWidth | None = None
    ) -> Path:
        """Write the report, figures, tables and summary to a folder, which `shoal.load` opens. Returns it.

        A folder that holds other results is refused, unless `overwrite` is given. Even then, files that shoal
        did not write are only moved aside.

        >>> folder = shoal.run(replicates=100).save("forage")
        >>> (folder / "report.html").exists()
        True
        """
        path = path_text(folder, "folder")
        self._answer.save(path, bool(overwrite), plain(figure_width, "figure_width"), Listener())
        return Path(path)

    @cached_property
    def _summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = json.loads(self._answer.json())
        return summary

    def _table(self, name: str) -> pd.DataFrame:
        if name not in self._frames:
            self._frames[name] = data_frame(self._answer.table(name))
        return self._frames[name]

    def __getattr__(self, name: str) -> Any:  # noqa: ANN401
        if name.startswith("_"):
            raise AttributeError(name)
        tables = self._answer.table_names()
        if name in tables:
            return self._table(name)
        if name in self._summary:
            return copy.deepcopy(self._summary[name])
        raise AttributeError(f"this result has no {name!r}. Its tables are: {', '.join(tables)}.")

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._answer.table_names(), *self._summary})

    def __repr__(self) -> str:
        return self._answer.text(shutil.get_terminal_size().columns).rstrip()

    def _repr_html_(self) -> str:
        # A frame keeps the report's styles and the notebook's apart.
        style = "width: 100%; height: 40rem; border: 1px solid #ddd; resize: vertical"
        page = html.escape(self.to_html())
        return f'<iframe title="shoal report" sandbox="" style="{style}" srcdoc="{page}"></iframe>'

    # A pickle holds the files of a saved folder, so it opens in later releases as that does.
    def __getstate__(self) -> dict[str, str]:
        return self._answer.files()

    def __setstate__(self, files: dict[str, str]) -> None:
        self._answer = _core.restore(files)
        self._frames = {}


def analyse(function: str, arguments: Mapping[str, Any]) -> Result:
    return Result(call(_core.analyse, function, arguments))
