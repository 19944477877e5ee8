"""The one loop behind gmm, nls and mle: scipy searches, and Newton's step checks it.

scipy's stopping rules know nothing of units or of standard errors. So it searches in
rescaled coordinates, and its answer stands only if the next Newton step is a negligible
part of a standard error.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from .._inputs.messages import listing
from .._inputs.types import Array, Names
from .derivatives import Function, NoDerivative, Objective, moved, trial_points

ROUNDS = 12
TOLERANCE = 1e-6  # the distance to the solution, in standard errors


class ConvergenceError(ValueError):
    """The search ended without solving the first-order conditions."""


class Newton(NamedTuple):
    """What accurate derivatives say at a point."""

    slopes: tuple[Array, ...]  # the derivatives themselves, for the estimator to keep
    step: Array
    se: Array
    rounding: Array  # how much of the step may be mere rounding
    axes: Array  # at a peak, a move of z times any column costs z^2 of height
    drop: float  # a small cost that is well above rounding; if negative, a tie will do

    @property
    def length(self) -> float:
        """The length of the step, in standard errors."""
        unit = np.maximum(self.se + self.rounding / TOLERANCE, 1e-300)
        return float(np.max(np.abs(self.step) / unit))


@dataclass
class Search(ABC):
    """`f` gives a (T, r) array, and NaN where it is undefined."""

    f: Function
    names: Names
    advice: ClassVar[str]  # the start of a sentence, for a search that fails

    @abstractmethod
    def height(self, x: Array) -> float:
        """What is to be maximised."""

    @abstractmethod
    def climb(self, x: Array, turn: int) -> Array:
        """Where scipy gets to from `x`. Each turn may try another way."""

    @abstractmethod
    def newton(self, x: Array) -> Newton: ...

    def run(self, start: Array) -> tuple[Array, ...]:
        """The optimum, and its derivatives. If `start` fails, try two others.

        Parameters that play the same part and start equal, such as the two means of a
        mixture, have equal slopes, and so no search by slopes can part them.
        """
        with trial_points():
            try:
                return self._run_from(start)
            except ConvergenceError:
                ties = np.tril(start[:, None] == start, -1).sum(axis=1)
                for other in start * 0.8**ties, best_multiple(self.height, start):
                    if (other != start).any() and np.isfinite(self.height(other)):
                        with suppress(ConvergenceError):
                            return self._run_from(other)
                raise

    def _run_from(self, start: Array) -> tuple[Array, ...]:
        x = start
        for turn in range(ROUNDS):
            before, x = x, self.climb(x, turn)
            for j in np.flatnonzero(
                x * start < 0
            ):  # if only x^2 matters, keep the sign
                mirrored = moved(x, int(j), -2 * x[j])
                x = mirrored if np.array_equal(self.f(mirrored), self.f(x)) else x
            reason, longest = "", 1.0
            try:
                # The slopes belong to x, so go on while the steps shrink fast.
                while TOLERANCE / 30 < (found := self.newton(x)).length < longest:
                    if not np.isfinite(self.height(x + found.step)):
                        break
                    x, longest = x + found.step, found.length / 2
                if found.length <= TOLERANCE and self._is_peak(x + found.step, found):
                    return x + found.step, *found.slopes
            except (NoDerivative, ConvergenceError) as error:
                reason = f" {error}"
            if turn and np.array_equal(x, before):
                break
        where = ", ".join(f"{n} = {v:.4g}" for n, v in zip(self.names, x, strict=True))
        raise ConvergenceError(
            f"The search did not converge. It stopped at {where}.{reason} Try another "
            f"start. {self.advice}, as when a regressor predicts the outcome perfectly."
        )

    def _is_peak(self, x: Array, found: Newton) -> bool:
        """Whether the height falls on every side of `x`.

        Slopes alone cannot tell a peak from a saddle, or from a plateau that rises for
        ever, as a logit's likelihood does when a regressor predicts the outcome.
        """
        moves, top = found.axes.T * np.sqrt(abs(found.drop)), self.height(x)
        around = (self.height(x + move) for move in (*moves, *-moves))
        return np.isfinite(top) and not any(h > top - found.drop / 100 for h in around)


def require_identified(flat: list[int], names: Sequence[str]) -> None:
    """Refuse the parameters in positions `flat`, which can move to no effect."""
    if len(flat) == 1:
        raise ConvergenceError(
            f"The fit does not depend on '{names[flat[0]]}' there, so it is not "
            "identified. Check that it is used, smoothly and not through an indicator."
        )
    if flat:
        raise ConvergenceError(
            f"{listing(names[j] for j in flat)} are not identified there: a change in "
            "one can be undone by the others. Drop one, or add what tells them apart."
        )


def best_multiple(height: Objective, start: Array) -> Array:
    """The highest of `start`, a tenth of it, a hundredth, and so on.

    A coefficient of 1 on a regressor in dollars puts every observation so far into a
    tail that the function overflows, or has no slope to steer by.
    """
    points = [start / 10.0**j for j in range(13)]
    return max(points, key=lambda x: np.fmax(height(x), -np.inf))
