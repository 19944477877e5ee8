"""Maximum likelihood, as the moment condition that the score has mean zero."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ._inputs.bounds import read_bounds
from ._inputs.regressors import require_rows
from ._inputs.types import Array, Bounds, Data, Fixed, MomentFunction, Names, Start
from ._numerics.contributions import Contributions, bind, finite_start
from ._numerics.derivatives import NoDerivative
from ._numerics.design import score_design
from ._numerics.maximiser import Slopes, careful_slopes, maximise
from .caveats import FIXED, ON_BOUND
from .covariance import Covariance, Moments, White, require_choice
from .fit import Fit


def mle(
    loglik: MomentFunction,
    data: Data,
    start: Start,
    cov: Covariance = White(),
    *,
    bounds: Bounds | None = None,
    fixed: Fixed | None = None,
) -> "MLEFit":
    """Maximise the sum of `loglik(theta, data)`, a value for each observation.

    f is the score and d is the Hessian. `White()` gives the sandwich, which survives
    a wrong likelihood. `Classical()` gives the inverse Hessian and `OuterProduct()`
    the inverse of S; both need the likelihood to be right.

    `bounds` maps names to (lower, upper), with None for no bound. `fixed` maps names
    to values that are held, not estimated. Outside its domain `loglik` may return NaN
    or -inf. The search finds a local maximum.

    >>> def poisson(theta, y):
    ...     return y * np.log(theta["rate"]) - theta["rate"]
    >>> print(f"{mle(poisson, [1, 2, 5, 8], {'rate': 1.0}).params['rate']:.4f}")
    4.0000
    """
    require_choice(cov)
    model = bind(loglik, data, start, "loglik", fixed)
    limits = read_bounds(bounds, model.names, model.start)
    theta, held, slopes = _maximum(model, limits)  # where the mean score is zero

    scores, hessian, back = _along_axes(slopes)  # axes that round less, like Q in ols
    moments = Moments(
        f=scores,
        d=hessian,
        model_S=-slopes.H,  # the information equality: S is minus the Hessian
        back=back,
        likelihood=True,
        index=model.index,
        names=tuple(name for name in model.names if name not in held),
    )
    return MLEFit(theta, moments, cov, held, model, limits)


class MLEFit(Fit):
    """A maximum likelihood fit."""

    def __init__(
        self,
        theta: Array,
        moments: Moments,
        cov: Covariance,
        held: dict[str, str],
        model: Contributions,
        limits: Array,
    ) -> None:
        self._loglik = float(model.at(theta).sum())
        on_edge = (theta == limits).any(axis=0) & ~model.free
        self._fixed_on_bound = tuple(model.names[j] for j in np.flatnonzero(on_edge))
        freed = _freed(model, theta) if model.fixed else None
        free = replace(model, start=theta, fixed=tuple(held)).free_part()
        design = score_design(free.at, free.start, moments.f, moments.d)
        moments = replace(moments, design=design, freed=freed, digests=model.columns)
        super().__init__(theta, model.names, moments, cov, "MLE", held)

    @property
    def loglik(self) -> float:
        """The log-likelihood at the estimates, summed over the observations."""
        return self._loglik

    @property
    def on_bound(self) -> Names:
        """The parameters whose estimates rest on a bound."""
        return self.caveats.held_as(ON_BOUND)

    @property
    def fixed_on_bound(self) -> Names:
        """The parameters that were fixed at one of their bounds."""
        return self._fixed_on_bound


def _maximum(
    model: Contributions, limits: Array
) -> tuple[Array, dict[str, str], Slopes]:
    """The estimates, those that are held, and the derivatives in the others."""
    (T, columns), free = model.shape, model.free_part()
    if columns != 1:
        raise ValueError(
            f"loglik must return one value for each observation, but it has {columns} "
            "columns. Sum across them, or check for a (T, 1) array beside a (T,) one."
        )
    require_rows(T, len(free.names), "parameters")
    lower, upper = box = limits[:, model.free]

    def bounded(x: Array) -> Array:
        inside = ((lower <= x) & (x <= upper)).all()
        return free.at(x) if inside else np.full(free.shape, np.nan)

    start = finite_start(free, "loglik", lambda x: bounded(x).mean())
    held = dict.fromkeys(model.fixed, FIXED)
    if not free.names:
        return model.start, held, careful_slopes(free.at, start, ())
    x, pinned, slopes = maximise(bounded, start, free.names, box)
    held |= {free.names[j]: ON_BOUND for j in np.flatnonzero(pinned)}
    return model.filled(x), held, slopes


def _along_axes(slopes: Slopes) -> tuple[Array, Array, Array]:
    """The scores C's along the axes C of `slopes`, their Jacobian C'H, and C^-1."""
    C = slopes.basis
    hessian = np.linalg.solve(C.T, slopes.H).T  # slopes.H is C'HC
    return slopes.scores @ C, np.asarray(hessian), np.asarray(np.linalg.inv(C))


def _freed(model: Contributions, theta: Array) -> Moments | None:
    """The scores of the fixed parameters too, if they exist. `lm_test` needs them."""
    with suppress(NoDerivative):
        f, d, back = _along_axes(careful_slopes(model.at, theta, model.names))
        return Moments(f, d, index=model.index, back=back)
    return None
