"""Status and catch limits from a stock's attributes."""

from __future__ import annotations

from typing import Literal, Unpack

from shoal.options import Data, PathName, SeriesOptions, Table, TableOptions
from shoal.result import Result, analyse


def orcs(
    attributes: Table,
    data: Data | None = None,
    *,
    model: PathName | Result | None = None,
    percentile: int | None = None,
    weighted: bool | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Predict status from attributes, and set a catch limit.

    The refined ORCS approach of Free et al. (2017).

    Args:
        attributes: Each stock's scores, in the form of `shoal.template`.
        data: Each stock's catch by year. Without it there are no limits.
        model: A result of `shoal.train`, or its model.json. By default, the model that ships.
        percentile: Of the catch scalars, from 10 to 50.
        weighted: Weight the limit by the class probabilities.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `stocks` and `catch_statistics`.

    Examples:
        >>> len(shoal.orcs(shoal.example("attributes"), shoal.example("catch")).stocks)
        3
    """
    return analyse("orcs", locals())


def train(
    scored: Table,
    *,
    folds: Table | None = None,
    credit: str | None = None,
    tune: bool | None = None,
    class_weights: Literal["equal", "balanced"] | None = None,
    seed: int | None = None,
    **options: Unpack[TableOptions],
) -> Result:
    """Train and cross-validate the ORCS classifier.

    The result can be the `model` of `shoal.orcs`.

    Args:
        scored: Attributes, with a column `status`.
        folds: Folds for the cross-validation.
        credit: Who scored the stocks. It is stored in the model.
        tune: First search a grid of settings for the best kappa.
        class_weights: "equal" or "balanced".
        seed: Of the random numbers; 1 by default.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `influence`, `cross_validation`, `stocks`, `marginal_effects` and, with
        `tune`, `tuning`.

    Examples:
        >>> model = shoal.train(shoal.example("scored"), settings={"orcs.iterations": 50})
        >>> len(shoal.orcs(shoal.example("attributes"), model=model).stocks)
        3
    """
    return analyse("train", locals())


def scalars(
    data: Data,
    *,
    attributes: Table | None = None,
    model: PathName | Result | None = None,
    **options: Unpack[SeriesOptions],
) -> Result:
    """Derive ORCS's catch statistics and scalars from assessed stocks.

    The result can be the `config` of `shoal.orcs`.

    Args:
        data: Assessed stocks, with catch and `bbmsy` by year, as a data frame or a path.
        attributes: ORCS attributes, so that limits follow the predicted class.
        model: A result of `shoal.train`, or its model.json. By default, the model that ships.
        **options: `settings`, and the others in `help(shoal.options)`.

    Returns:
        A Result with the tables `classes`, `overfishing`, `ranking` and `stocks`.

    Examples:
        >>> len(shoal.scalars(shoal.example("assessed")).classes)
        3
    """
    return analyse("scalars", locals())
