"""Solve moment conditions from a rough start, in any units.

scipy does the searching. What is added here is a change of units before each search,
and a check afterwards that the first-order conditions really hold.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

import numpy as np
import scipy

from .._inputs.messages import listing
from .._inputs.types import Array
from .coordinates import natural_scale
from .derivatives import (
    EPS,
    Function,
    jacobian,
    moved,
    quick_jacobian,
    trial_points,
)
from .linalg import bread, dependent_columns

Found = TypeVar("Found")
ROUNDS = 12
TOLERANCE = 1e-6  # the distance to the solution, in standard errors


class ConvergenceError(ValueError):
    """The search ended without solving the first-order conditions."""


def solve_moments(
    f: Function, start: Array, names: Sequence[str], root: Array
) -> tuple[Array, Array]:
    """Minimise |root g(theta)|, where g is the average of `f`. Return theta and d.

    `f` gives a (T, r) array, and NaN where it is undefined. With as many moments as
    parameters this solves g = 0, and `root` plays no part.
    """
    x = start
    if not names:
        return x, np.empty((len(root), 0))
    with trial_points():
        for _ in range(ROUNDS):
            before = x
            x = keep_signs(f, _search(f, x, root), start)
            d, unidentified = moment_jacobian(f, x, names)
            if not unidentified:
                polished, distance = _polish(f, x, d, root)
                if distance <= TOLERANCE:
                    return polished, d
                if distance < 1:  # near enough to trust the step
                    x = polished
            if np.array_equal(x, before):
                break
        contributions = f(x)
        g, size = contributions.mean(axis=0), np.abs(contributions).mean(axis=0)
    where = point_in_words(names, x)
    if len(unidentified) == 1 and not d[:, names.index(unidentified[0])].any():
        raise ConvergenceError(
            f"The moments do not depend on {listing(unidentified)} at {where}, so it "
            "is not identified there. Check that the moments use it, smoothly and not "
            "through an indicator, that they can be zero, and try another start."
        )
    if unidentified:
        raise ConvergenceError(
            f"The parameters {listing(unidentified)} are not identified at {where}: a "
            "change in one can be undone by the others. Drop one, add a moment that "
            "tells them apart, or try another start."
        )
    worst = int(np.argmax(np.abs(g) / np.maximum(size, EPS * size.max())))
    raise ConvergenceError(
        f"The search did not converge. It stopped at {where}, where moment {worst} "
        f"averages {g[worst]:.4g}. Check that the moment conditions have a solution, "
        "and try a start nearer to it."
    )


def best_multiple(height: Callable[[Array], float], start: Array) -> Array:
    """The highest of `start`, a tenth of it, a hundredth, and so on.

    A coefficient of 1 on a regressor in dollars puts every observation so far into a
    tail that the function overflows, or has no slope to steer by.
    """
    points = [start / 10.0**j for j in range(13)]
    with trial_points():
        heights = np.array([height(x) for x in points])
    return points[np.argmax(np.where(np.isfinite(heights), heights, -np.inf))]


def from_rough_start(
    search: Callable[[Array], Found], height: Callable[[Array], float], start: Array
) -> Found:
    """Search from `start`, and if that fails, from its best multiple."""
    try:
        return search(start)
    except ConvergenceError:
        smaller = best_multiple(height, start)
        if not np.array_equal(smaller, start):
            with suppress(ConvergenceError):
                return search(smaller)
        raise


def point_in_words(names: Sequence[str], x: Array) -> str:
    """Where a search stopped, for a message."""
    return ", ".join(f"{name} = {v:.4g}" for name, v in zip(names, x, strict=True))


def _row_scale(contributions: Array, d: Array, scale: Array) -> Array:
    """The typical size of each moment."""
    spread = np.sqrt(np.mean(contributions**2, axis=0))
    size = np.maximum(spread, np.abs(d * scale).max(axis=1))
    return np.where(size > 0, size, 1.0)


def _search(f: Function, x: Array, root: Array) -> Array:
    """One trust-region search, with parameters and moments rescaled to be near one."""

    def g(theta: Array) -> Array:
        return np.asarray(f(theta).mean(axis=0))

    scale = natural_scale(f, x)
    size = _row_scale(f(x), quick_jacobian(g, x, np.diag(scale)) / scale, scale)
    if len(size) == len(x):
        root = np.diag(1 / size)
    else:
        root = root / np.linalg.norm(root * size)
    return descend(
        lambda theta: root @ g(theta), x, np.diag(scale), np.ones(len(x)), 60
    )


def descend(gaps: Function, x: Array, basis: Array, reach: Array, steps: int) -> Array:
    """Minimise |gaps| by Levenberg-Marquardt. The first step is at most `reach`."""

    def finite_gaps(z: Array) -> Array:
        values = gaps(x + basis @ z)
        return values if np.isfinite(values).all() else np.full(len(values), 1e100)

    z, *_ = scipy.optimize.leastsq(
        finite_gaps,
        np.zeros(len(x)),
        Dfun=lambda z: quick_jacobian(gaps, x + basis @ z, basis),
        full_output=True,  # or else it warns, and the caller is the judge
        ftol=1e-14,
        xtol=1e-12,
        maxfev=steps,
        factor=1.0,
        diag=1 / reach,
    )
    return np.asarray(x + basis @ z)


def keep_signs(f: Function, x: Array, start: Array) -> Array:
    """Where only the square of a parameter matters, keep the start's sign."""
    for j in np.flatnonzero(x * start < 0):
        mirrored = moved(x, int(j), -2 * x[j])
        if np.array_equal(f(mirrored), f(x)):
            x = mirrored
    return x


def moment_jacobian(
    f: Function, x: Array, names: Sequence[str]
) -> tuple[Array, list[str]]:
    """The accurate Jacobian d, and the parameters that it fails to identify."""
    contributions, scale = f(x), natural_scale(f, x)
    size = np.abs(contributions).mean(axis=0)
    d = jacobian(lambda theta: f(theta).mean(axis=0), x, scale, names, size)
    unit_free = d / _row_scale(contributions, d, scale)[:, None]
    return d, [names[j] for j in dependent_columns(unit_free, 1e-10)]


def _polish(f: Function, x: Array, d: Array, root: Array) -> tuple[Array, float]:
    """Take a Gauss-Newton step. Also return its length, in standard errors."""
    contributions, B = f(x), bread(d, root)
    step = -B @ contributions.mean(axis=0)
    se = np.linalg.norm(contributions @ B.T, axis=0) / len(contributions)
    rounding = 8 * EPS * np.abs(B) @ np.abs(d) @ np.abs(x)
    length = np.max(np.abs(step) / np.maximum(se + rounding / TOLERANCE, 1e-300))
    return (x + step if np.isfinite(f(x + step)).all() else x), float(length)
