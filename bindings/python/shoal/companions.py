"""The companion analyses of stocks that have biomass.

This module keeps the import paths of release 1.1. Later analyses are only in `shoal` itself.
"""

from shoal._analyses import classify, history, regimes, risk, warming

__all__ = ["classify", "history", "regimes", "risk", "warming"]
