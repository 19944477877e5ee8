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
from .coordinates import natural_scale, sharpened, whitening
from .curvature import Objective, is_peak
from .derivatives import EPS, Function, jacobian, moved, quick_jacobian, trial_points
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
        for turn in range(ROUNDS):
            before = x
            x = keep_signs(f, _search(f, x, root, whiten=turn % 2 == 1), start)
            d, unidentified = moment_jacobian(f, x, names)
            if not unidentified:
                polished, distance = _polish(f, x, d, root)
                if distance <= TOLERANCE:
                    if len(d) == len(x) or _is_lowest(f, polished, d, root):
                        return polished, d
                    break
                if distance < 1:  # near enough to trust the step
                    x = polished
            if turn and np.array_equal(x, before):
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


def best_multiple(height: Objective, start: Array) -> Array:
    """The highest of `start`, a tenth of it, a hundredth, and so on.

    A coefficient of 1 on a regressor in dollars puts every observation so far into a
    tail that the function overflows, or has no slope to steer by.
    """
    points = [start / 10.0**j for j in range(13)]
    heights = np.array([height(x) for x in points])
    return points[np.argmax(np.where(np.isfinite(heights), heights, -np.inf))]


def from_rough_start(
    search: Callable[[Array], Found], height: Objective, start: Array
) -> Found:
    """Search from `start`. If that fails, try its best multiple, and breaking its ties.

    Parameters that play the same part and start equal, such as the two means of a
    mixture, have equal slopes, and so no search by slopes can part them.
    """
    try:
        return search(start)
    except ConvergenceError:
        ties = np.tril(start[:, None] == start, -1).sum(axis=1)
        for other in start * 0.8**ties, best_multiple(height, start):
            if not np.array_equal(other, start) and np.isfinite(height(other)):
                with suppress(ConvergenceError):
                    return search(other)
        raise


def point_in_words(names: Sequence[str], x: Array) -> str:
    """Where a search stopped, for a message."""
    return ", ".join(f"{name} = {v:.4g}" for name, v in zip(names, x, strict=True))


def _average(f: Function) -> Function:
    def g(theta: Array) -> Array:
        contributions = f(theta)
        return np.asarray(contributions.sum(axis=0) / len(contributions))

    return g


def _row_scale(contributions: Array, slopes: Array) -> Array:
    """The typical size of each moment, given its slopes along the natural scale."""
    spread = np.sqrt(np.mean(contributions**2, axis=0))
    size = np.maximum(spread, np.abs(slopes).max(axis=1))
    return np.where(size > 0, size, 1.0)


def _basis(f: Function, x: Array, scale: Array, size: Array) -> Array:
    """Directions whose effects on the rows of `f` are uncorrelated."""
    G = quick_jacobian(lambda theta: (f(theta) / size).ravel(), x, np.diag(scale))
    return scale[:, None] * whitening(G)


def _search(f: Function, x: Array, root: Array, whiten: bool) -> Array:
    """One search, with parameters and moments rescaled to be near one."""
    g, scale = _average(f), natural_scale(f, x)
    basis, contributions = np.diag(scale), f(x)
    size = _row_scale(contributions, quick_jacobian(g, x, basis))
    if len(size) > len(x):
        root = root / np.linalg.norm(root * size)
    else:
        root = whitening(contributions / size) / size if whiten else np.diag(1 / size)
    if whiten:
        basis = _basis(f, x, scale, size)
    return descend(lambda theta: root @ g(theta), x, basis, 60)


def descend(
    gaps: Function, x: Array, basis: Array, steps: int, reach: Array | float = 1.0
) -> Array:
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
        diag=np.ones(len(x)) / reach,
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
    g, contributions, scale = _average(f), f(x), natural_scale(f, x)
    size = np.abs(contributions).mean(axis=0)
    d = jacobian(g, x, scale, names, size)
    rows = _row_scale(contributions, d * scale)
    found = dependent_columns(d / rows[:, None], 1e-6)
    if found:
        # Collinear regressors enter d twice, in its rows and in its columns, so a
        # sound d can be very nearly singular. Only a sharper measure can tell.
        sharp = sharpened(d, g, x, _basis(f, x, scale, rows), names, size)
        found = dependent_columns(sharp / rows[:, None], 1e-10 if sharp is d else 1e-13)
        d = sharp
    return d, [names[j] for j in found]


def _polish(f: Function, x: Array, d: Array, root: Array) -> tuple[Array, float]:
    """Take a Gauss-Newton step. Also return its length, in standard errors."""
    contributions, B = f(x), bread(d, root)
    step = -B @ contributions.mean(axis=0)
    se = np.linalg.norm(contributions @ B.T, axis=0) / len(contributions)
    rounding = 8 * EPS * np.abs(B) @ np.abs(d) @ np.abs(x)
    length = np.max(np.abs(step) / np.maximum(se + rounding / TOLERANCE, 1e-300))
    return (x + step if np.isfinite(f(x + step)).all() else x), float(length)


def _is_lowest(f: Function, x: Array, d: Array, root: Array) -> bool:
    """Whether no neighbour of `x` is plainly better, as it is at a saddle point."""
    g = _average(f)

    def height(theta: Array) -> float:
        return -float(np.sum((root @ g(theta)) ** 2))

    terms = np.abs(f(x)).mean(axis=0) + np.abs(d) @ np.abs(x)
    change = noticeable(-height(x), float(np.linalg.norm(np.abs(root) @ terms)))
    axes = np.linalg.inv(np.linalg.qr(root @ d, mode="r"))
    return is_peak(height, x, axes * np.sqrt(change), -change)


def noticeable(squares: float, size: float) -> float:
    """A small change in a sum of `squares`, above the rounding in terms of `size`."""
    rounding = 1e4 * EPS * size
    return float(1e-8 * squares + rounding * (np.sqrt(squares) + rounding))
