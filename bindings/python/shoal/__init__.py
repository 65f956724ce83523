"""Did fish stocks fall lower than natural variability explains?

Each analysis is a function that takes a data frame or a path, and returns a `Result`. Start with `shoal.run`.
`help(shoal.options)` has the arguments that they share, and `shoal.settings()` lists the settings.

>>> result = shoal.run(shoal.example("series"), preset="matched", replicates=200, seed=1)
>>> result.statistics.columns[:2].tolist()
['statistic', 'observed']
"""

from shoal import _core, _cufft, data_poor, options
from shoal.companions import classify, history, regimes, risk, warming
from shoal.data_poor import (
    catch_curve,
    catch_msy,
    com_sir,
    ensemble,
    growth,
    life_history,
    mprm,
    orcs,
    scalars,
    skill,
    sscom,
    status,
    train,
    train_mprm,
    trend,
)
from shoal.errors import ArgumentError, InputError, RunError, ShoalWarning
from shoal.randomization import bench, calibrate, fit, power, run, stocks, sweep, validate
from shoal.result import Figure, Result
from shoal.utilities import example, load, merge, report, settings, simulate, template

__version__: str = _core.version

_cufft.add_pip_folders()

__all__ = [
    "ArgumentError",
    "Figure",
    "InputError",
    "Result",
    "RunError",
    "ShoalWarning",
    "bench",
    "calibrate",
    "catch_curve",
    "catch_msy",
    "classify",
    "com_sir",
    "data_poor",
    "ensemble",
    "example",
    "fit",
    "growth",
    "history",
    "life_history",
    "load",
    "merge",
    "mprm",
    "options",
    "orcs",
    "power",
    "regimes",
    "report",
    "risk",
    "run",
    "scalars",
    "settings",
    "simulate",
    "skill",
    "sscom",
    "status",
    "stocks",
    "sweep",
    "template",
    "train",
    "train_mprm",
    "trend",
    "validate",
    "warming",
]
