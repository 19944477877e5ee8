"""Numerical derivatives whose accuracy does not depend on units.

A difference quotient is spoilt by curvature if its step is too long, and by rounding
if it is too short. No one step suits both a variance of 1e-6 and a wealth of 1e9, so
`jacobian` tries a ladder of steps and keeps the one where neighbouring rungs agree.
Three rungs are usually enough. It climbs the whole ladder only when they disagree.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from .._inputs.types import Array

Function = Callable[[Array], Array]
Objective = Callable[[Array], float]
EPS = float(np.finfo(float).eps)
SHORT_LADDER = 1e-3 / np.pi ** np.arange(2, -1, -1)


class NoDerivative(ValueError):
    """A function is not smooth at the point where its derivative is needed."""


@contextmanager
def trial_points() -> Iterator[None]:
    """Silence overflow and the like at points that the library chose, not the user."""
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        yield


def nan_where_undefined(func: Function, shape: tuple[int, ...]) -> Function:
    """Wrap `func` so that a point outside its domain gives NaN, not an exception."""

    def guarded(x: Array) -> Array:
        try:
            value = func(x)
        except (ArithmeticError, ValueError):
            return np.full(shape, np.nan)
        if value.shape != shape:
            raise ValueError(
                f"The function returned shape {shape} at one point and {value.shape} "
                "at another. Its shape must not depend on the parameters."
            )
        return value

    return guarded


def moved(x: Array, j: int, step: float) -> Array:
    """A copy of `x` with `step` added to element `j`."""
    point = x.copy()
    point[j] += step
    return point


def jacobian(
    func: Function,
    x: Array,
    scale: Array,
    names: Sequence[str],
    size: Array | float = 0.0,
) -> Array:
    """The (m, k) matrix of the derivatives of `func`'s m outputs at `x`.

    `scale` is a distance that matters for each parameter, such as its standard error;
    it may be out by many orders of magnitude. `size` is the size of the terms inside
    each output, where they cancel (as in a sample moment) and leave their rounding.
    """
    with trial_points():
        centre = func(x)
        func = nan_where_undefined(func, centre.shape)
        columns, rounding = [], EPS * (np.abs(centre) + size)
        for j, name in enumerate(names):
            column = _from_three_rungs(func, x, j, scale[j], rounding, size)
            if column is None:
                column = _from_whole_ladder(func, x, j, scale[j], rounding, name)
            columns.append(column)
    return np.reshape(columns, (len(names), len(centre))).T


def along(
    func: Function,
    x: Array,
    basis: Array,
    names: Sequence[str],
    size: Array | None = None,
) -> Array:
    """The Jacobian of z -> func(x + basis z) at zero, a row for each value.

    When parameters nearly offset each other, what tells them apart is a small
    difference between their own derivatives, whose errors would swamp it. Otherwise it
    is better to move one parameter at a time, since such steps are not rounded.
    """
    zero, terms = np.zeros(len(names)), np.abs(func(x)).mean() if size is None else size
    moving = basis.any(axis=1)
    C, scale = basis[moving], np.abs(basis[moving]).max(axis=1, initial=0)
    if C.size and np.linalg.cond(C / scale[:, None]) < 1e3:
        held, axes = x * ~moving, np.eye(len(x))[:, moving]
        J = jacobian(
            lambda v: func(held + axes @ v).ravel(), x[moving], scale, names, terms
        )
        return J @ C
    return jacobian(lambda z: func(x + basis @ z).ravel(), zero, zero + 1, names, terms)


def _rungs(func: Function, x: Array, j: int, steps: Array) -> tuple[Array, Array]:
    """The rise of `func` across each step, and the slope from each pair of steps."""
    steps = (x[j] + steps) - x[j]  # exact in floating point
    rise = np.array([func(moved(x, j, s)) - func(moved(x, j, -s)) for s in steps])
    h = steps[:, None]
    central = rise / (2 * h)
    # Richardson: the error of a central difference is c h^2, so two of them remove it.
    excess = (central[1:] - central[:-1]) / ((h[1:] / h[:-1]) ** 2 - 1)
    return rise, central[:-1] - excess


def _from_three_rungs(
    func: Function, x: Array, j: int, scale: float, rounding: Array, size: Array | float
) -> Array | None:
    """The derivatives in parameter j, if they are plainly good to ten digits."""
    steps = scale * SHORT_LADDER
    rise, (fine, coarse) = _rungs(func, x, j, steps)
    # The error of `fine` is a hundredth of the error of `coarse`.
    error = np.abs(fine - coarse) / 100 + rounding / steps[0]
    good = error < 1e-10 * (np.abs(fine) + size / scale)
    if not (rises := rise.any(axis=0)).all():  # unused, or is the step too short?
        far = max(abs(x[j]), scale) / np.pi or 1.0
        good |= ~rises & (func(moved(x, j, far)) == func(moved(x, j, -far)))
    if not (good.all() and np.isfinite(fine).all()):
        return None
    slope = fine + (fine - coarse) / (np.pi**4 - 1)
    return np.where(np.abs(rise[-1]) <= 16 * rounding, 0.0, slope)


def _from_whole_ladder(
    func: Function, x: Array, j: int, scale: float, rounding: Array, name: str
) -> Array:
    """Try steps from far below both x[j] and `scale` up to the larger of the two."""
    top = max(abs(x[j]), scale) or 1.0
    small = min(abs(x[j]) or top, scale or top)
    bottom = max(1e-10 * small, 1e-30 * top, 8 * EPS * abs(x[j]))
    # With an irrational ratio, rounded quotients cannot agree by coincidence.
    steps = top / np.pi ** np.arange(np.log(top / bottom) // np.log(np.pi), 0, -1)
    rise, slope = _rungs(func, x, j, steps)
    change = np.abs(np.diff(slope, axis=0))
    error = np.maximum(change[:-1], change[1:]) + rounding / steps[:-3, None]
    relative = np.nan_to_num(error / np.abs(slope[:-2]), nan=np.inf, posinf=np.inf)
    best = slope[relative.argmin(axis=0), np.arange(len(rounding))]
    settled = relative.min(axis=0) < 1e-3

    # Quotients that never settle are either rounding around a derivative of zero,
    # or the mark of a jump, or of the edge of the domain.
    sizes = np.where(np.isfinite(rise), np.abs(rise), np.nan)
    flat = np.fmin.reduce(sizes) <= 16 * (rounding + EPS * np.fmax.reduce(sizes))
    if not (settled | flat).all():
        raise NoDerivative(
            f"The function has no derivative in '{name}' at this point: it has a jump "
            "or a kink, or this is the edge of its domain. Standard errors need a "
            "smooth function and a point inside its domain."
        )
    return np.where(settled, best, 0.0)


def quick_jacobian(func: Function, x: Array, basis: Array) -> Array:
    """Central differences along each column of `basis`: enough to steer a search.

    At the edge of the domain the difference is one-sided.
    """
    slopes = []
    for move in 1e-5 * basis.T:
        up, down = func(x + move), func(x - move)
        slope = (up - down) / 2e-5
        if not np.isfinite(slope).all():
            centre = func(x)
            slope = (up - centre if np.isfinite(up).all() else centre - down) / 1e-5
            slope = np.nan_to_num(slope, posinf=0.0, neginf=0.0)
        slopes.append(slope)
    return np.array(slopes).T


def quick_hessian(F: Objective, x: Array, basis: Array, step: float = 1e-4) -> Array:
    """The Hessian of z -> F(x + basis z) at zero, from one step length."""
    centre, H = F(x), np.zeros((basis.shape[1],) * 2)
    for i in range(len(H)):
        for j in range(i, -1, -1):
            move = step * (basis[:, i] + basis[:, j] * (i != j))
            bend = ((F(x + move) - centre) + (F(x - move) - centre)) / step**2
            H[i, j] = H[j, i] = bend if i == j else (bend - H[i, i] - H[j, j]) / 2
    return H


def hessian(F: Objective, x: Array, basis: Array) -> tuple[Array, float]:
    """The same Hessian and its error, from ever shorter steps until they agree."""
    best, least, row = np.full((basis.shape[1],) * 2, np.nan), np.inf, list[Array]()
    for step in 0.03 / np.pi ** np.arange(12):
        # Richardson's table: each entry of a row removes one more power of step^2.
        above, row = row, [quick_hessian(F, x, basis, step)]
        rounding = np.spacing(abs(F(x))) / step**2
        for order, coarse in enumerate(above[:3], start=1):
            row.append(row[-1] + (row[-1] - coarse) / (np.pi ** (2 * order) - 1))
            if (error := np.abs(row[-1] - coarse).max(initial=0) + rounding) < least:
                best, least = row[-1], error
        if least < max(1e-7 * np.abs(best).max(initial=0), 10 * rounding):
            break
    return best, least
