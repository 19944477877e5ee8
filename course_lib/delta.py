"""The delta method: standard errors for functions of estimates."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ._inputs.messages import listing, warn
from ._inputs.names import Theta, finite_vector, named_vector
from ._inputs.tables import as_floats
from ._inputs.types import Array
from ._numerics import derivatives
from ._numerics.linalg import transformed
from .estimate import ON_BOUND, Estimate, require_estimate


def delta_method(
    h: Callable[[Any], Any],
    estimate: Estimate,
    *,
    jacobian: Callable[[Any], Any] | None = None,
) -> Estimate:
    """Estimate h(theta), with covariance A Omega A'.

    Omega is the covariance of `estimate`, and A is the Jacobian of `h` there.
    `h(theta)` returns a number, a sequence or a dict. A is found numerically, unless
    `jacobian(theta)` returns it, with a row for each value of `h`.

    >>> variance = Estimate({"v": 4.0}, [[0.16]])
    >>> delta_method(lambda theta: {"sigma": np.sqrt(theta["v"])}, variance)
    Delta method
           estimate      se      t       p  lower 95%  upper 95%
    sigma     2.000  0.1000  20.00  0.0000      1.804      2.196
    """
    values, names = plug_in(h, estimate)
    if jacobian is None:
        A = _numerical_jacobian(h, estimate)
    else:
        A = _given_jacobian(jacobian, estimate, len(names))
    if flat := [name for name, row in zip(names, A, strict=True) if not row.any()]:
        warn(
            f"The gradient of {listing(flat)} is zero at the estimate. The delta "
            "method then gives a standard error of zero, which is right only for a "
            "constant."
        )
    source = estimate.method.removeprefix("Delta method").removeprefix(" on ")
    result = Estimate(
        dict(zip(names, values, strict=True)),
        transformed(A, estimate.cov.to_numpy()),
        nobs=estimate.nobs,
        method=f"Delta method on {source}" if source else "Delta method",
        df=estimate.df,
    )
    touches = np.abs(A) @ estimate._is_held(ON_BOUND) > 0
    result._held = {n: ON_BOUND for n, hit in zip(names, touches, strict=True) if hit}
    if result._held:
        warn(result._caveat())
    return result


def jacobian(h: Callable[[Any], Any], estimate: Estimate) -> pd.DataFrame:
    """The numerical Jacobian A that `delta_method` uses: a row for each value of `h`.

    >>> estimate = Estimate({"a": 3.0, "b": 2.0}, np.eye(2))
    >>> jacobian(lambda theta: theta["a"] / theta["b"], estimate).round(8)
         a     b
    h  0.5 -0.75
    """
    _, names = plug_in(h, estimate)
    A = _numerical_jacobian(h, estimate)
    return pd.DataFrame(A, list(names), estimate.params.index)


def plug_in(
    h: Callable[[Any], Any], estimate: Estimate
) -> tuple[Array, tuple[str, ...]]:
    """The values of `h` at the estimates, and their names."""
    require_estimate(estimate)
    if not callable(h):
        raise ValueError(f"h must be a function of theta, but it is {h!r}.")
    name = getattr(h, "__name__", "")
    with derivatives.trial_points():
        value = h(_theta(estimate))
    stem = name if name.isidentifier() else "h"
    return finite_vector(value, "The function's value at the estimate", stem)


def _theta(estimate: Estimate) -> Theta:
    params = estimate.params
    return Theta(params.to_numpy(), list(params.index))


def _numerical_jacobian(h: Callable[[Any], Any], estimate: Estimate) -> Array:
    theta = _theta(estimate)

    def values(x: Array) -> Array:
        return named_vector(h(Theta(x, theta.names)), "The value of h", "h")[0]

    se = np.sqrt(np.abs(np.diag(estimate.cov)))
    return derivatives.jacobian(values, np.asarray(theta), se, theta.names)


def _given_jacobian(
    jacobian: Callable[[Any], Any], estimate: Estimate, rows: int
) -> Array:
    if not callable(jacobian):
        raise ValueError("jacobian must be a function of theta that returns A.")
    theta = _theta(estimate)
    A = as_floats(jacobian(theta), "The Jacobian")
    shape = (rows, len(theta))
    if A.ndim < 2 and 1 in shape and A.size == rows * len(theta):
        A = A.reshape(shape)
    if A.shape != shape or not np.isfinite(A).all():
        raise ValueError(
            f"The Jacobian must be finite, with shape {shape}: a row for each value of "
            f"h and a column for each parameter. It is {A.tolist()}."
        )
    return A
