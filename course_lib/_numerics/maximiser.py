"""Maximise a log-likelihood from a rough start, in any units.

scipy does the climbing, in coordinates where the scores are uncorrelated. Its stopping
rules know nothing of standard errors, so Newton's steps finish the work and check it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy

from .._inputs.messages import listing
from .._inputs.types import Array, Mask
from .coordinates import natural_scale, sharpened, whitening
from .curvature import hessian, is_peak, second_differences
from .derivatives import Function, NoDerivative, jacobian, quick_jacobian, trial_points
from .linalg import dependent_columns
from .solver import (
    TOLERANCE,
    ConvergenceError,
    from_rough_start,
    keep_signs,
    point_in_words,
)

CLIMBS, NEWTON_STEPS, STALLS = 30, 10, 4


@dataclass(frozen=True)
class Slopes:
    """The (T, k) scores at a point, and the average Hessian H as basis' H basis."""

    scores: Array
    H: Array
    basis: Array

    def newton(self) -> tuple[Array, float]:
        """Newton's step, and its length in (sandwich) standard errors."""
        if not (np.isfinite(self.H).all() and (np.linalg.eigvalsh(self.H) < 0).all()):
            return np.zeros(len(self.basis)), np.inf
        pulls = -self.basis @ np.linalg.solve(self.H, (self.scores @ self.basis).T)
        step, se = pulls.mean(axis=1), np.linalg.norm(pulls, axis=1) / len(self.scores)
        floor = 1e-11 * np.abs(self.basis).max(axis=1, initial=0.0) / TOLERANCE
        return step, float(np.max(np.abs(step) / (se + floor), initial=0.0))


def careful_slopes(f: Function, x: Array, names: Sequence[str]) -> Slopes:
    """Accurate derivatives of the (T, 1) log-likelihood contributions `f`."""
    if not names:
        return Slopes(np.empty((len(f(x)), 0)), np.empty((0, 0)), np.empty((0, 0)))

    def each(theta: Array) -> Array:
        return f(theta)[:, 0]

    with trial_points():
        scale, size = _scale(f, x), np.abs(f(x)).mean(axis=0)
        scores = jacobian(each, x, scale, names, size)
        basis = scale[:, None] * whitening(scores * scale)
        scores = sharpened(scores, each, x, basis, names, size)
        return Slopes(scores, hessian(lambda theta: f(theta).mean(), x, basis), basis)


def maximise(
    f: Function, start: Array, names: Sequence[str], limits: Array
) -> tuple[Array, Mask, Slopes]:
    """Return the maximum, which parameters are on a bound, and the others' slopes.

    `f` gives the (T, 1) contributions, and NaN outside its domain or the `limits`.
    """
    search = _Search(f, names, limits)
    with trial_points():
        return from_rough_start(search.run, search.height, start)


@dataclass(frozen=True)
class _Search:
    f: Function
    names: Sequence[str]
    limits: Array

    def height(self, x: Array) -> float:
        value = float(self.f(x).mean())
        return value if np.isfinite(value) else -np.inf

    def inside(self, x: Array) -> Array:
        return np.asarray(np.minimum(np.maximum(x, self.limits[0]), self.limits[1]))

    def run(self, start: Array) -> tuple[Array, Mask, Slopes]:
        """Climb, in fresh coordinates each time, until Newton can finish."""
        x, stalls = start, 0
        for climb in range(CLIMBS):
            # Far from the top, long steps along weak directions lead astray.
            basis = self._survey(x, damping=0.1 * 0.3**climb)[1]
            before, x = x, self._climb(x, basis, "SLSQP")
            gain = (self.height(x) - self.height(before)) / np.abs(self.f(x)).mean()
            x, near = self._polish(x)
            if near:
                break
            if not gain > 1e-6:
                stalls += 1
                if stalls > STALLS:
                    break
                # A search without slopes gets round a wall, and off a saddle.
                x = self._climb(x, self._survey(x)[1], "Nelder-Mead")
        return self._finish(keep_signs(self.f, x, start))

    def _survey(self, x: Array, damping: float = 0.0) -> tuple[Mask, Array, Array]:
        """Which parameters a bound holds back, a basis for the others, and scores."""
        scale = _scale(self.f, x)
        scores = quick_jacobian(self.f, x, np.diag(scale))[0]
        g = scores.mean(axis=0)
        slack = TOLERANCE * np.linalg.norm(scores, axis=0) / len(scores)
        low, high = x <= self.limits[0], x >= self.limits[1]
        pinned = (low & (g <= slack)) | (high & (g >= -slack))
        basis = np.diag(scale)[:, ~pinned]
        if not pinned.all():
            basis = basis @ whitening(scores[:, ~pinned], damping)
        return pinned, basis, scores / scale

    def _climb(self, x: Array, basis: Array, method: str) -> Array:
        """The highest point that one of scipy's searches finds along `basis`."""
        k, size = basis.shape[1], _unit(self.f(x))[0]
        base = self.height(x)
        best, least = x, 0.0

        def depth(z: Array) -> float:
            nonlocal best, least
            point = self.inside(x + basis @ z)
            value = min((base - self.height(point)) / size, 1e10)
            if value < least:
                best, least = point, value
            return value

        options: dict[str, object]
        if method == "SLSQP":
            options = {"maxiter": 100, "ftol": 1e-9, "eps": 1e-7}
        else:
            simplex = 0.1 * np.eye(k + 1, k, -1)
            options = {"initial_simplex": simplex, "maxfev": 100 * k, "adaptive": k > 2}
        if k:
            scipy.optimize.minimize(depth, np.zeros(k), method=method, options=options)
        return best

    def _polish(self, x: Array) -> tuple[Array, bool]:
        """Take cheap Newton steps while they gain. Also say whether they settled."""
        for _ in range(NEWTON_STEPS):
            pinned, basis, scores = self._survey(x)
            H = second_differences(self.height, x, basis, 1e-4)
            step, distance = Slopes(scores, H, basis).newton()
            target = self.inside(x + step)
            # So short a step gains less than the rounding in the height.
            floor = -np.inf if distance < 1e-2 else self.height(x)
            if not self.height(target) > floor:
                break
            x = target
            if distance < 1e-2:
                return x, True
        return x, False

    def _finish(self, x: Array) -> tuple[Array, Mask, Slopes]:
        """Take accurate Newton steps, until they are a negligible part of an error."""
        before_last = np.inf
        for _ in range(NEWTON_STEPS):
            pinned = (x == self.limits).any(axis=0)
            if pinned.any():
                pinned = self._survey(x)[0]
            embed = np.eye(len(x))[:, ~pinned]
            names = [n for n, out in zip(self.names, pinned, strict=True) if not out]
            where = point_in_words(self.names, x)

            def inner(free: Array, held: Array = x * pinned, E: Array = embed) -> Array:
                return self.f(held + E @ free)

            try:
                slopes = careful_slopes(inner, x[~pinned], names)
            except NoDerivative as error:
                raise ConvergenceError(
                    f"The search did not converge: it stopped on an edge or a kink of "
                    f"the likelihood, at {where}. {error} Try another start."
                ) from None
            _require_identified(slopes, names, where)
            step, distance = slopes.newton()
            target = self.inside(x + embed @ step)
            # The slopes belong to x, so go round once more unless x is all but exact.
            exact = distance <= 1e-9 * np.sqrt(len(slopes.scores))
            if distance <= TOLERANCE and (exact or before_last <= TOLERANCE):
                drop = 1e-8 * np.abs(self.f(x)).mean()
                curvature, axes = np.linalg.eigh(slopes.H)
                moves = embed @ slopes.basis @ axes * np.sqrt(-2 * drop / curvature)
                if is_peak(self.height, x, moves, drop):
                    return target, pinned, slopes
                break
            if not (distance < 1 and np.isfinite(self.height(target))):
                break
            x, before_last = target, distance
        raise ConvergenceError(
            f"The search did not converge. It stopped at "
            f"{point_in_words(self.names, x)}, which is not a maximum. "
            "Check that loglik is not negated, and try another start. There "
            "may be no maximum, as when a regressor predicts the outcome perfectly."
        )


def _unit(f: Array) -> tuple[float, float]:
    """A change in the contributions `f` that matters, and its share of their size.

    It is 1 for a log density near its maximum, whatever constant the units add.
    """
    size = float(np.sqrt(np.mean(f**2)))
    unit = min(size, max(float(f.std()), 1.0))
    return (unit, unit / size) if 0 < size < np.inf else (1.0, 1.0)


def _scale(f: Function, x: Array) -> Array:
    return natural_scale(f, x) * _unit(f(x))[1]


def _require_identified(slopes: Slopes, names: Sequence[str], where: str) -> None:
    """Refuse a direction in which neither any score nor the curvature responds."""
    if not names or not (found := dependent_columns(slopes.scores, 1e-9)):
        return
    if np.isfinite(slopes.H).all():
        curvature = np.abs(np.linalg.eigvalsh(slopes.H))
        if curvature.min() > 1e-6 * curvature.max():
            return
    raise ConvergenceError(
        f"The likelihood is flat in {listing(names[j] for j in found)} at {where}, so "
        "the parameters are not identified there. Look for one that is unused or "
        "redundant, or for a regressor that predicts the outcome perfectly. If there "
        "is none, try another start."
    )
