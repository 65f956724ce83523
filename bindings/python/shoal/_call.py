"""From a function's arguments to a call of the library."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias, TypeVar

from shoal import _core
from shoal._tables import Source, is_from, path_text, sources_of
from shoal.errors import ArgumentError, ShoalWarning

Plain: TypeAlias = "None | bool | int | float | str | list[Plain] | dict[str, Plain]"
Returned = TypeVar("Returned")

# Where an argument is given a result, the file of that result which it stands for.
RESULT_FILES = {
    "data": "fits.csv",
    "model": "model.json",
    "orcs_model": "model.json",
    "config": "scalars.toml",
}
PATH_ARGUMENTS = {"config", "folder", "folders", "model", "orcs_model", "plan"}
PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class Listener:
    """Takes what the library has to say while it works."""

    def __init__(self, progress: bool | Callable[[float], object] = False) -> None:
        if not isinstance(progress, bool) and not callable(progress):
            raise ArgumentError(f"`progress={progress!r}` is not allowed. Give True, False or a function.")
        self._progress = progress
        is_terminal = sys.stderr is not None and sys.stderr.isatty()
        self.can_redraw = is_terminal or "ipykernel" in sys.modules

    def warn(self, message: str) -> None:
        # The warning points at the user's line.
        level, frame = 1, sys._getframe()
        while frame.f_back is not None and frame.f_code.co_filename.startswith(PACKAGE_FOLDER):
            level, frame = level + 1, frame.f_back
        warnings.warn(message, ShoalWarning, stacklevel=level)

    def note(self, message: str) -> None:
        self.write_bar(message + "\n")

    def write_bar(self, text: str) -> None:
        if self._progress is True and sys.stderr is not None:
            print(text, end="", file=sys.stderr, flush=True)

    def progress(self, share: float) -> None:
        if callable(self._progress):
            self._progress(share)


def plain(value: Any, argument: str) -> Plain:  # noqa: ANN401
    if is_from("numpy", value, "generic", "ndarray"):
        value = value.tolist()
    if isinstance(value, bytes | os.PathLike):
        value = os.fsdecode(value)
    if isinstance(value, str) and argument in PATH_ARGUMENTS:
        return path_text(value, argument)
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, Mapping):
        return {str(key): plain(item, argument) for key, item in value.items()}
    if isinstance(value, Iterable) and not hasattr(value, "columns"):
        return [plain(item, argument) for item in value]
    raise ArgumentError(f"`{argument}` has the type {type(value).__name__}. Give numbers, text or lists.")


def write_result_file(answer: _core.Answer, argument: str, folder: str) -> Path:
    path = Path(folder, RESULT_FILES[argument])
    text = answer.files().get(path.name)
    if text is None:
        raise ArgumentError(
            f"`{argument}` is a result that has no {path.name}. Give one that has, or a path."
        )
    path.write_text(text, encoding="utf-8")
    return path


def call(
    entry: Callable[[str, dict[str, Plain], dict[str, list[Source]], Listener], Returned],
    function: str,
    arguments: Mapping[str, Any],
) -> Returned:
    """`arguments` are a function's locals(), with any further ones under "options". None is not given."""
    everything = {**arguments, "options": None, **arguments.get("options", {})}
    given = {name: value for name, value in everything.items() if value is not None}
    listener = Listener(given.pop("progress", True))
    with ExitStack() as cleanup:
        for name in RESULT_FILES.keys() & given.keys():
            if isinstance(answer := getattr(given[name], "_answer", None), _core.Answer):
                given[name] = write_result_file(answer, name, cleanup.enter_context(TemporaryDirectory()))
        values = {name: plain(value, name) for name, value in given.items() if not _core.takes_tables(name)}
        tables = {name: sources_of(value, name) for name, value in given.items() if _core.takes_tables(name)}
        return entry(function, values, tables, listener)
