"""Maximum likelihood, as the moment condition that the score has mean zero."""

from collections.abc import Callable, Container
from contextlib import suppress
from typing import Any

import numpy as np

from ._inputs.bounds import read_bounds
from ._inputs.types import Array
from ._numerics.contributions import Contributions, bind, finite_start
from ._numerics.derivatives import NoDerivative
from ._numerics.maximiser import Slopes, careful_slopes, maximise
from .covariance import Covariance, Moments, White, require_choice
from .estimate import FIXED, ON_BOUND
from .fit import Fit


class MLEFit(Fit):
    """A maximum likelihood fit."""

    _loglik: float
    _columns: frozenset[str]  # digests of the data, to tell samples apart
    _fixed_on_bound: tuple[str, ...]

    @property
    def loglik(self) -> float:
        """The log-likelihood at the estimates, summed over the observations."""
        return self._loglik

    @property
    def on_bound(self) -> tuple[str, ...]:
        """The parameters whose estimates rest on a bound."""
        return self._held_as(ON_BOUND)


def mle(
    loglik: Callable[[Any, Any], Any],
    data: Any,
    start: Any,
    cov: Covariance = White(),
    *,
    bounds: Any = None,
    fixed: Any = None,
) -> MLEFit:
    """Maximise the sum of `loglik(theta, data)`, a value for each observation.

    f is the score and d is the Hessian. `White()` gives the sandwich, which survives
    a wrong likelihood. `Classical()` gives the inverse Hessian and `OuterProduct()`
    the inverse of S; both need the likelihood to be right.

    `bounds` maps names to (lower, upper), with None for no bound. `fixed` maps names
    to values that are held, not estimated. Outside its domain `loglik` may return NaN
    or -inf. The search finds a local maximum.

    >>> def poisson(theta, y):
    ...     return y * np.log(theta["rate"]) - theta["rate"]
    >>> mle(poisson, [1, 2, 5, 8], start={"rate": 1.0}).params.round(6)
    rate    4.0
    Name: estimate, dtype: float64
    """
    require_choice(cov)
    whole = bind(loglik, data, start, "loglik", fixed)
    (T, columns), problem = whole.shape, whole.free_part()
    if columns != 1:
        raise ValueError(
            f"loglik must return one value for each observation, but it has {columns} "
            "columns. Sum across them, or check for a (T, 1) array beside a (T,) one."
        )
    if len(problem.names) >= T:
        raise ValueError(
            f"Standard errors need more observations than parameters, but T = {T} and "
            f"k = {len(problem.names)}."
        )
    limits = read_bounds(bounds, whole.names, whole.start)
    lower, upper = box = limits[:, whole.free]

    def bounded(x: Array) -> Array:
        inside = ((lower <= x) & (x <= upper)).all()
        return problem.at(x) if inside else np.full(problem.shape, np.nan)

    start = finite_start(problem, "loglik", lambda x: bounded(x).mean())
    if problem.names:
        x, pinned, slopes = maximise(bounded, start, problem.names, box)
    else:
        x, pinned = problem.start, np.empty(0, dtype=bool)
        slopes = careful_slopes(problem.at, x, ())
    theta = whole.filled(x)
    held = dict.fromkeys(whole.fixed, FIXED)
    held |= {
        name: ON_BOUND for name, out in zip(problem.names, pinned, strict=True) if out
    }

    fit = MLEFit(theta, whole.names, _as_moments(slopes, whole, held), cov, "MLE", held)
    fit._loglik, fit._columns = float(whole.at(theta).sum()), whole.columns
    on_edge = (theta == limits).any(axis=0) & ~whole.free
    fit._fixed_on_bound = tuple(np.array(whole.names)[on_edge].tolist())
    if whole.fixed:
        with suppress(NoDerivative):  # only lm_test needs these scores
            slopes = careful_slopes(whole.at, theta, whole.names)
            fit._unrestricted = _as_moments(slopes, whole)
    return fit


def _as_moments(
    slopes: Slopes, problem: Contributions, held: Container[str] = ()
) -> Moments:
    """Scores along the axes C of `slopes`: f = C's, whose Jacobian is C'H.

    Like OLS's move from X to Q, this leaves the sandwich as it is, with less rounding.
    """
    C = slopes.basis
    return Moments(
        f=slopes.scores @ C,
        d=np.asarray(np.linalg.solve(C.T, slopes.H).T),
        index=problem.index,
        model_S=-slopes.H,  # the information equality
        likelihood=True,
        names=tuple(name for name in problem.names if name not in held),
        back=np.linalg.inv(C),
    )
