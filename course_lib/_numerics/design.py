"""Which rows each parameter acts on: a regression's X, or its like in another model."""

from collections.abc import Iterator

import numpy as np

from .._inputs.types import Array, Rows
from .derivatives import Function, trial_points
from .linalg import bread, dependent_columns, qr


class Design:
    """X = QR, where Q'Q = I. Row t of X is how the parameters act on observation t."""

    def __init__(self, Q: Array, R: Array, *, regressors: bool = True) -> None:
        self.Q, self.R, self.regressors = Q, R, regressors
        self.leverage: Array = np.einsum("tk,tk->t", Q, Q)

    def alone(self, pools: list[Rows], one: float) -> Iterator[tuple[Rows, Array]]:
        """Each pool of rows that some move of the parameters changes, and no other row.

        With it comes the share of each parameter's variance that lies in such moves.
        """
        inverse = None
        for rows in pools:
            left, lengths, right = np.linalg.svd(self.Q[rows], full_matrices=False)
            if (lone := lengths**2 > one).any():
                if inverse is None:
                    inverse = np.linalg.inv(self.R)
                    inverse /= np.hypot.reduce(inverse, axis=1)[:, None]
                moved = np.abs(left[:, lone]).max(axis=1) > 1e-3
                yield rows[moved], ((inverse @ right[lone].T) ** 2).sum(axis=1)


def moment_design(at: Function, theta: Array, f: Array, d: Array) -> Design | None:
    """The design of the moments `at`, which are `f` at `theta`, with Jacobian `d`."""
    if not theta.size:
        return None
    spread = np.sqrt(np.mean(f**2, axis=0))
    size = np.abs(d) @ np.abs(theta) * 1e-3 + spread
    size[size == 0] = 1.0
    steps = 1e-7 * np.abs(bread(d, np.diag(1 / size))) @ size
    # A random mix of each row's moments, in like units, moves if any one of them does.
    rng = np.random.default_rng(0)
    with trial_points():
        moves = np.abs(at(theta + steps * rng.uniform(1, 2, len(steps))) - f).max(
            axis=0
        )
    mix = rng.uniform(1, 2, f.shape) / np.where(moves > 0, moves, np.inf)
    return _from_steps(lambda x: (at(x) * mix).sum(axis=1), theta, np.diag(steps))


def score_design(at: Function, theta: Array, f: Array, d: Array) -> Design | None:
    """The design of the log-likelihoods `at`, whose scores are `f` at `theta`.

    A row that is fitted exactly has a score of zero, so the slopes are taken a fraction
    of a standard error away from the maximum.
    """
    if not theta.size:
        return None
    axes = np.linalg.inv(d) * np.sqrt(np.mean(f**2))
    away = np.random.default_rng(0).uniform(0.1, 0.3, len(d)) / np.sqrt(len(f))
    return _from_steps(lambda x: at(x)[:, 0], theta + axes @ away, 1e-7 * axes)


def _from_steps(value: Function, x: Array, steps: Array) -> Design | None:
    """The design from a step along each column of `steps`; None if it is not clear."""
    with trial_points():
        X = (np.array([value(x + step) for step in steps.T]) - value(x)).T
    if not np.isfinite(X).all():
        return None
    Q, R = qr(X)
    if dependent_columns(R, 1e-6):
        return None
    return Design(Q, R @ np.linalg.inv(steps), regressors=False)
