"""Minimise a sum of squares from a rough start, in any units."""

from collections.abc import Sequence

import numpy as np
import scipy

from .._inputs.messages import listing
from .._inputs.types import Array
from .coordinates import natural_scale
from .derivatives import (
    EPS,
    Function,
    NoDerivative,
    jacobian,
)
from .linalg import dependent_columns
from .solver import (
    ROUNDS,
    TOLERANCE,
    ConvergenceError,
    descend,
    keep_signs,
    point_in_words,
)


def least_squares(
    m: Function, y: Array, names: Sequence[str], start: Array
) -> tuple[Array, Array, Array]:
    """The estimates, and the QR factors of the model's gradient there."""

    def fitted(theta: Array) -> Array:
        return m(theta)[:, 0]

    x, flat = start, []
    for _ in range(ROUNDS):
        before, x = x, keep_signs(m, _search(m, y, x), start)
        size = float(np.abs(fitted(x)).mean())
        try:
            G = jacobian(fitted, x, natural_scale(m, x), names, size)
        except NoDerivative as error:
            raise ConvergenceError(f"The search did not converge. {error}") from None
        flat = [names[j] for j in dependent_columns(G, 1e-10)]
        if not flat:
            # A Gauss-Newton step, measured in standard errors, tests the solution.
            (Q, R), u = np.linalg.qr(G), y - fitted(x)
            B = scipy.linalg.solve_triangular(R, Q.T)
            step, se = B @ u, np.linalg.norm(B, axis=1) * np.sqrt(np.mean(u**2))
            rounding = 8 * EPS * np.abs(B) @ (np.abs(y) + np.abs(G) @ np.abs(x))
            if (np.abs(step) <= TOLERANCE * se + rounding).all():
                return x + step, Q, R
            if (np.abs(step) <= 1e-2 * se).all() and np.isfinite(m(x + step)).all():
                x = x + step
        if np.array_equal(x, before):
            break
    where = point_in_words(names, x)
    if flat:
        raise ConvergenceError(
            f"The model does not identify {listing(flat)} at {where}. Look for a "
            "parameter that is unused or redundant, and try another start."
        )
    raise ConvergenceError(
        f"The search did not converge. It stopped at {where}. Try another start: the "
        "sum of squares may also have no minimum."
    )


def _search(m: Function, y: Array, x: Array) -> Array:
    """One trust-region search, with parameters and residuals scaled to about one."""
    scale = natural_scale(m, x)
    # Where the model is flat its natural scale is vast, and a first step that long
    # would land on a plateau.
    reach = np.where(x == 0, scale, np.minimum(scale, np.abs(x)))
    size = np.linalg.norm(y - m(x)[:, 0]) or 1.0
    return descend(
        lambda b: (m(b)[:, 0] - y) / size, x, np.diag(scale), reach / scale, 200
    )
