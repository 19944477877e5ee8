"""Second derivatives, along directions that keep them well conditioned."""

from collections.abc import Callable

import numpy as np

from .._inputs.types import Array

Objective = Callable[[Array], float]


def second_differences(F: Objective, x: Array, basis: Array, step: float) -> Array:
    """The Hessian of z -> F(x + basis z) at zero, from one step length."""
    centre, k = F(x), basis.shape[1]

    def bend(direction: Array) -> float:
        move = step * direction
        return ((F(x + move) - centre) + (F(x - move) - centre)) / step**2

    H = np.diag([bend(column) for column in basis.T])
    for i in range(k):
        for j in range(i):
            both = bend(basis[:, i] + basis[:, j])
            H[i, j] = H[j, i] = (both - H[i, i] - H[j, j]) / 2
    return H


def hessian(F: Objective, x: Array, basis: Array) -> Array:
    """The same Hessian, from ever shorter steps until neighbouring ones agree."""
    steps, spacing = 0.1 / np.pi ** np.arange(12), np.spacing(abs(F(x)))
    row: list[Array] = []
    best, least = np.full((basis.shape[1],) * 2, np.nan), np.inf
    for step in steps:
        # Richardson's table: each entry of a row removes one more power of step^2.
        above, row = row, [second_differences(F, x, basis, step)]
        for order, coarse in enumerate(above[:3], start=1):
            row.append(row[-1] + (row[-1] - coarse) / (np.pi ** (2 * order) - 1))
            error = np.abs(row[-1] - coarse).max() + spacing / step**2
            if error < least:
                best, least = row[-1], error
        if least < max(1e-7 * np.abs(best).max(), 10 * spacing / step**2):
            break
    return best


def is_peak(F: Objective, x: Array, moves: Array, drop: float) -> bool:
    """Whether F falls on both sides of `x`, along moves that should cost it `drop`.

    Slopes alone cannot tell a peak from a plateau that rises for ever, ever more
    slowly, as a logit's likelihood does when a regressor predicts the outcome.
    With a negative `drop`, this asks only that F does not rise.
    """
    ceiling = F(x) - drop / 100
    return not any(F(x + m) > ceiling or F(x - m) > ceiling for m in moves.T)
