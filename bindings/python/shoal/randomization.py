"""The randomization test, and the analyses of the test itself.

This module keeps the import paths of release 1.1. Later analyses are only in `shoal` itself.
"""

from shoal._analyses import bench, calibrate, fit, power, run, stocks, sweep, validate

__all__ = ["bench", "calibrate", "fit", "power", "run", "stocks", "sweep", "validate"]
