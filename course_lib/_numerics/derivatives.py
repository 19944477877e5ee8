"""Numerical derivatives whose accuracy does not depend on units.

A difference quotient is spoilt by curvature if its step is too long, and by rounding
if it is too short. No one step suits both a variance of 1e-6 and a wealth of 1e9, so
`jacobian` tries a ladder of steps and keeps the one where neighbouring rungs agree.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from .._inputs.types import Array

Function = Callable[[Array], Array]
EPS = float(np.finfo(float).eps)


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
        size = np.abs(centre) + size
        columns = [_column(func, x, j, scale[j], size, n) for j, n in enumerate(names)]
    return np.column_stack(columns)


def _ladder(x: float, scale: float) -> Array:
    """Steps from far below both `x` and `scale` up to the larger of the two."""
    top = max(abs(x), scale) or 1.0
    small = min(abs(x) or top, scale or top)
    bottom = max(1e-10 * small, 1e-30 * top, 8 * EPS * abs(x))
    # With an irrational ratio, rounded quotients cannot agree by coincidence.
    steps = top / np.pi ** np.arange(np.log(top / bottom) // np.log(np.pi), 0, -1)
    return np.asarray((x + steps) - x)  # each step is now exact in floating point


def _column(
    func: Function, x: Array, j: int, scale: float, size: Array, name: str
) -> Array:
    steps = _ladder(x[j], scale)
    rise = np.array([func(moved(x, j, s)) - func(moved(x, j, -s)) for s in steps])
    h = steps[:, None]
    central = rise / (2 * h)
    # Richardson: the error of a central difference is c h^2, so two of them remove it.
    slope = central[:-1] - np.diff(central, axis=0) / ((h[1:] / h[:-1]) ** 2 - 1)
    change = np.abs(np.diff(slope, axis=0))
    error = np.maximum(change[:-1], change[1:]) + EPS * size / h[:-3]
    relative = np.nan_to_num(error / np.abs(slope[:-2]), nan=np.inf, posinf=np.inf)
    best = slope[relative.argmin(axis=0), np.arange(len(size))]
    settled = relative.min(axis=0) < 1e-3

    # Quotients that never settle are either rounding around a derivative of zero,
    # or the mark of a jump, or of the edge of the domain.
    sizes = np.where(np.isfinite(rise), np.abs(rise), np.nan)
    flat = np.fmin.reduce(sizes) <= 16 * EPS * (size + np.fmax.reduce(sizes))
    if not (settled | flat).all():
        raise NoDerivative(
            f"The function has no derivative in '{name}' at {x[j]:.6g}: it jumps "
            "there, or is undefined on one side. Standard errors need a smooth "
            "function and a point inside its domain."
        )
    return np.where(settled, best, 0.0)


def natural_scale(func: Function, x: Array) -> Array:
    """How far each parameter must move to change some column of `func` by its own size.

    `func` returns a (T, r) array, and NaN where it is undefined. These distances come
    in the parameters' own units, even for a parameter that is zero. One that changes
    nothing gets its own size, or 1.
    """
    f = func(x)
    # A perfect fit leaves only rounding in f, which is no yardstick, so add a floor.
    floor = np.nan_to_num(func(x * (1 + 1e-8)) - f, posinf=0.0, neginf=0.0)
    padded = f + np.copysign(floor, f)
    varies = np.ptp(padded, axis=0) > 0
    columns = varies if varies.any() else padded[0] != 0
    size = np.linalg.norm(padded[:, columns], axis=0)
    scale = np.where(x == 0, 1.0, np.abs(x))
    for j in range(len(x) if columns.any() else 0):
        step, too_long = 1e-3 * scale[j], np.inf
        for _ in range(40):
            change = (func(moved(x, j, step)) - f)[:, columns]
            if not np.isfinite(change).all():
                change = (func(moved(x, j, -step)) - f)[:, columns]
            effect = np.max(np.linalg.norm(change, axis=0) / size)
            if 1e-4 <= effect <= 1e-2:
                scale[j] = step / effect
                break
            if effect < 1e-4:
                longer = step * min(1e-3 / max(effect, EPS), 1e4)
                step = min(longer, np.sqrt(step * too_long))
            else:  # too long, or outside the domain
                too_long = step
                step *= max(1e-3 / effect, 1e-4) if np.isfinite(effect) else 0.1
    return np.maximum(scale, 1e-9 * np.abs(x))


def quick_jacobian(func: Function, x: Array, scale: Array) -> Array:
    """Central differences at one step each: enough to steer a search.

    At the edge of the domain the difference is one-sided.
    """
    columns = []
    for j in range(len(x)):
        step = (x[j] + 1e-5 * scale[j]) - x[j]
        up, down = func(moved(x, j, step)), func(moved(x, j, -step))
        slope = (up - down) / (2 * step)
        if not np.isfinite(slope).all():
            centre = func(x)
            slope = (up - centre if np.isfinite(up).all() else centre - down) / step
        columns.append(np.nan_to_num(slope, posinf=0.0, neginf=0.0))
    return np.stack(columns, axis=-1)
