"""Maximise a log-likelihood from a rough start, in any units.

This is Newton's method with a line search. scipy's bounded optimisers give up at a
point where the likelihood is undefined, and their stopping rules depend on units.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .._inputs.messages import listing
from .._inputs.types import Array, Mask
from .curvature import hessian, second_differences
from .derivatives import (
    Function,
    NoDerivative,
    jacobian,
    natural_scale,
    quick_jacobian,
    trial_points,
)
from .linalg import dependent_columns
from .solver import (
    TOLERANCE,
    ConvergenceError,
    from_rough_start,
    keep_signs,
    point_in_words,
)

QUICK_STEPS, CAREFUL_STEPS = 300, 20


@dataclass(frozen=True)
class Slopes:
    """The (T, k) scores at a point, and the average Hessian H as basis' H basis."""

    scores: Array
    H: Array
    basis: Array

    @property
    def concave(self) -> bool:
        return bool(
            np.isfinite(self.H).all() and (np.linalg.eigvalsh(self.H) < 0).all()
        )

    def newton(self) -> tuple[Array, float]:
        """Newton's step, and its length in (sandwich) standard errors."""
        if not self.concave:
            return np.zeros(len(self.basis)), np.inf
        pulls = -self.basis @ np.linalg.solve(self.H, (self.scores @ self.basis).T)
        step, se = pulls.mean(axis=1), np.linalg.norm(pulls, axis=1) / len(self.scores)
        floor = 1e-11 * np.abs(self.basis).max(axis=1, initial=0.0) / TOLERANCE
        return step, float(np.max(np.abs(step) / (se + floor), initial=0.0))


def careful_slopes(f: Function, x: Array, names: Sequence[str]) -> Slopes:
    """Accurate derivatives of the (T, 1) log-likelihood contributions `f`."""
    if not names:
        return Slopes(np.empty((len(f(x)), 0)), np.empty((0, 0)), np.empty((0, 0)))
    with trial_points():
        scale, size = natural_scale(f, x), float(np.abs(f(x)).mean())
        scores = jacobian(lambda theta: f(theta)[:, 0], x, scale, names, size)
        return Slopes(scores, *hessian(lambda theta: f(theta).mean(), x, scale))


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

    def run(self, start: Array) -> tuple[Array, Mask, Slopes]:
        return self._finish(keep_signs(self.f, self._approach(start), start))

    def _approach(self, x: Array) -> Array:
        """Climb with cheap derivatives, to within a small part of an error."""
        for _ in range(QUICK_STEPS):
            scale = natural_scale(self.f, x)
            scores = quick_jacobian(self.f, x, scale)[:, 0]
            basis = np.diag(scale)[:, ~self._pinned(x, scores)]
            H = second_differences(self.height, x, basis, 1e-4)
            slopes, before = Slopes(scores, H, basis), x
            if slopes.newton()[1] > 1e-3:
                x = self._climb(x, slopes)
            if x is before:
                break
        return x

    def _pinned(self, x: Array, scores: Array) -> Mask:
        """Which parameters sit on a bound, with no pull away from it."""
        g = scores.mean(axis=0)
        slack = TOLERANCE * np.linalg.norm(scores, axis=0) / len(scores)
        low, high = x <= self.limits[0], x >= self.limits[1]
        return np.asarray((low & (g <= slack)) | (high & (g >= -slack)))

    def _finish(self, x: Array) -> tuple[Array, Mask, Slopes]:
        """Take accurate Newton steps, until they are a negligible part of an error."""
        before_last = np.inf
        for _ in range(CAREFUL_STEPS):
            scale = natural_scale(self.f, x)
            pinned = self._pinned(x, quick_jacobian(self.f, x, scale)[:, 0])
            if ((x == self.limits).any(axis=0) & ~pinned).any():
                x, before = self._approach(x), x  # it is being pulled off its bound
                if x is not before:
                    continue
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
                    f"the likelihood, at {where}. {error}"
                ) from None
            _require_identified(slopes, scale[~pinned], names, where)
            step, distance = slopes.newton()
            target = np.clip(x + embed @ step, *self.limits)
            whole = Slopes(slopes.scores @ embed.T, slopes.H, embed @ slopes.basis)
            # The slopes belong to x, so go round once more unless x is all but exact.
            if distance <= TOLERANCE and min(1e4 * distance, before_last) <= TOLERANCE:
                if not self._falls_away(x, whole):
                    break
                return target, pinned, slopes
            before_last = distance
            if distance < 1e-2 and np.isfinite(self.height(target)):
                x = target  # so short a step gains less than the rounding in the height
                continue
            x, before = self._climb(x, whole), x
            if x is before:
                break
        raise ConvergenceError(
            f"The search did not converge. It stopped at "
            f"{point_in_words(self.names, x)}, which is not a maximum. "
            "Check that loglik is not negated, and try another start. There "
            "may be no maximum, as when a regressor predicts the outcome perfectly."
        )

    def _falls_away(self, x: Array, slopes: Slopes) -> bool:
        """Whether `x` is a peak, and not a plateau whose curvature is rounding."""
        drop = 1e-8 * np.abs(self.f(x)).mean()
        curvature, axes = np.linalg.eigh(slopes.H)
        moves = (slopes.basis @ axes * np.sqrt(-2 * drop / curvature)).T
        ceiling = self.height(x) - drop / 10
        return all(
            max(self.height(x + m), self.height(x - m)) <= ceiling for m in moves
        )

    def _climb(self, x: Array, slopes: Slopes) -> Array:
        """The best point along several directions; `x` itself if none is higher."""
        best, top = x, self.height(x)
        for tried, direction in enumerate(_directions(slopes)):
            point, height, length = self._line_search(x, slopes.basis @ direction)
            if height > top:
                best, top = point, height
                if tried == 0 and length == 1 and slopes.concave:
                    break
        return best

    def _line_search(self, x: Array, step: Array) -> tuple[Array, float, float]:
        """Shorten `step` until it gains, then rescale it while it gains more."""

        def trial(length: float) -> tuple[Array, float, float]:
            point = np.clip(x + length * step, *self.limits)
            return point, self.height(point), length

        base, best = self.height(x), trial(1.0)
        while best[1] <= base and best[2] > 1e-12:
            best = trial(best[2] / 4)
        for factor in (2.0, 0.5) if best[1] > base else ():
            while (other := trial(best[2] * factor))[1] > best[1]:
                best = other
        return best


def _directions(slopes: Slopes) -> Iterator[Array]:
    """Uphill directions, best first. The last ones get round a wall in the way."""
    scores = slopes.scores @ slopes.basis
    g = scores.mean(axis=0)
    for curvature in slopes.H, scores.T @ scores / len(scores):
        if np.isfinite(curvature).all() and curvature.any():
            values, axes = np.linalg.eigh(curvature)
            for damping in 1e-14, 1e-8, 1e-4:
                size = np.abs(values) + damping * np.abs(values).max()
                yield axes @ (axes.T @ g / size)
    if g.any():
        yield g / np.linalg.norm(g)
        yield from np.diag(np.sign(g))


def _require_identified(
    slopes: Slopes, scale: Array, names: Sequence[str], where: str
) -> None:
    """Refuse a direction in which neither any score nor the curvature responds."""
    if not names or not (found := dependent_columns(slopes.scores, 1e-9)):
        return
    if np.isfinite(slopes.H).all():
        to_scale = np.linalg.solve(slopes.basis, np.diag(scale))
        curvature = np.abs(np.linalg.eigvalsh(to_scale.T @ slopes.H @ to_scale))
        if curvature.min() > 1e-6 * curvature.max():
            return
    raise ConvergenceError(
        f"The likelihood is flat in {listing(names[j] for j in found)} at {where}, so "
        "the parameters are not identified there. Look for one that is unused or "
        "redundant, or for a regressor that predicts the outcome perfectly."
    )
