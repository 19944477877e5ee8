"""Second derivatives, in coordinates that keep them well conditioned."""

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
    for i, j in zip(*np.tril_indices(k, -1), strict=True):
        H[i, j] = H[j, i] = (bend(basis[:, i] + basis[:, j]) - H[i, i] - H[j, j]) / 2
    return H


def hessian(F: Objective, x: Array, scale: Array) -> tuple[Array, Array]:
    """Return C' H C and the basis C, where H is the Hessian of `F` at `x`.

    When parameters are nearly collinear, H is the small difference of large numbers.
    It is then measured again along its own axes, each stretched to equal curvature.
    """
    basis = np.diag(scale)
    H = _extrapolated(F, x, basis)
    if np.isfinite(H).all() and H.any():
        curvature, axes = np.linalg.eigh(H)
        share = np.abs(curvature) / np.abs(curvature).max()
        if share.min() < 0.1:
            basis = basis @ axes / np.sqrt(np.maximum(share, 1e-10))
            H = _extrapolated(F, x, basis)
    return H, basis


def _extrapolated(F: Objective, x: Array, basis: Array) -> Array:
    """For each entry, the rung of a ladder of steps where its neighbours agree."""
    steps = 0.3 / np.pi ** np.arange(12)
    plain = np.array([second_differences(F, x, basis, step) for step in steps])
    better = plain[1:] + np.diff(plain, axis=0) / (np.pi**2 - 1)  # Richardson
    change = np.abs(np.diff(better, axis=0))
    rounding = np.spacing(abs(F(x))) / steps[2:-1, None, None] ** 2
    error = np.nan_to_num(np.maximum(change[:-1], change[1:]) + rounding, nan=np.inf)
    best = error.argmin(axis=0)[None]
    return np.asarray(np.take_along_axis(better[1:-1], best, axis=0)[0])
