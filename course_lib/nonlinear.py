"""Nonlinear least squares, as the moment condition E[(dm/db) (y - m(b))] = 0."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ._inputs.tables import common_index
from ._inputs.types import Array
from ._numerics.contributions import bind, finite_start
from ._numerics.derivatives import (
    trial_points,
)
from ._numerics.least_squares import least_squares
from ._numerics.solver import (
    from_rough_start,
)
from .covariance import Covariance, White, require_choice
from .regression import RegressionFit, outcome, regression_moments, require_rows


def nls(
    model: Callable[[Any, Any], Any],
    y: Any,
    X: Any,
    start: Any,
    cov: Covariance = White(),
) -> RegressionFit:
    """Minimise the sum of squares of `y - model(theta, X)`.

    The errors are those of OLS, with the model's gradient in place of the regressors.
    That leaves out the model's second derivatives, which average to zero if the model
    of the conditional mean is right. If it may be wrong, use `mle`.

    >>> fit = nls(lambda b, x: np.exp(b[0] * x), [1.9, 4.2, 7.95], [1, 2, 3], [0.0])
    >>> print(f"{np.exp(fit.params.iloc[0]):.2f}")
    2.00
    """
    require_choice(cov)
    index = common_index({"y": y, "X": X})
    y = outcome(y)
    problem = bind(model, X, start, "model", data_name="X")
    if problem.shape != (len(y), 1):
        raise ValueError(
            f"model must return one value for each of the {len(y)} rows of y, but its "
            f"shape is {problem.shape}."
        )
    require_rows(len(y), len(problem.names))

    def height(x: Array) -> float:
        return -float(np.sum((y - problem.at(x)[:, 0]) ** 2))

    search = partial(least_squares, problem.at, y, problem.names)
    with trial_points():
        start = finite_start(problem, "model", height)
        theta, Q, R = from_rough_start(search, height, start)
    u = y - problem.at(theta)[:, 0]
    fit = RegressionFit(
        theta,
        problem.names,
        regression_moments(Q, R, u, index, problem.names),
        cov,
        "NLS",
    )
    fit._y, fit._resid, fit._has_constant = y, u, True
    return fit
