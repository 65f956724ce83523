"""What can be said from catch or life history alone."""

from shoal.data_poor._catch_only import catch_msy, com_sir, ensemble, mprm, skill, sscom, status, train_mprm
from shoal.data_poor._life_history import catch_curve, growth, life_history, trend
from shoal.data_poor._orcs import orcs, scalars, train

__all__ = [
    "catch_curve",
    "catch_msy",
    "com_sir",
    "ensemble",
    "growth",
    "life_history",
    "mprm",
    "orcs",
    "scalars",
    "skill",
    "sscom",
    "status",
    "train",
    "train_mprm",
    "trend",
]
