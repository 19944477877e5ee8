"""Minimise a sum of squares from a rough start, in any units."""

from collections.abc import Sequence

import numpy as np

from .._inputs.messages import listing
from .._inputs.types import Array
from .coordinates import natural_scale, sharpened, whitening
from .curvature import Objective, is_peak
from .derivatives import EPS, Function, NoDerivative, jacobian, quick_jacobian
from .linalg import dependent_columns, solve_upper
from .solver import (
    ROUNDS,
    TOLERANCE,
    ConvergenceError,
    descend,
    keep_signs,
    noticeable,
    point_in_words,
)


def least_squares(
    m: Function, y: Array, names: Sequence[str], height: Objective, start: Array
) -> tuple[Array, Array, Array]:
    """The estimates, and the QR factors of the model's gradient there.

    `height` is minus the sum of squares of y - m.
    """

    def fitted(theta: Array) -> Array:
        return m(theta)[:, 0]

    x, flat = start, []
    for turn in range(ROUNDS):
        before, x = x, keep_signs(m, _search(m, y, x, whiten=turn % 2 == 1), start)
        scale, size = natural_scale(m, x), np.abs(m(x)).mean(axis=0)
        try:
            G = jacobian(fitted, x, scale, names, size)
        except NoDerivative as error:
            raise ConvergenceError(f"The search did not converge. {error}") from None
        G = sharpened(G, fitted, x, scale[:, None] * whitening(G * scale), names, size)
        flat = [names[j] for j in dependent_columns(G, 1e-10)]
        if not flat:
            # A Gauss-Newton step, measured in standard errors, tests the solution.
            (Q, R), u = np.linalg.qr(G), y - fitted(x)
            B = solve_upper(R, Q.T)
            step, se = B @ u, np.linalg.norm(B, axis=1) * np.sqrt(np.mean(u**2))
            rounding = 8 * EPS * np.abs(B) @ (np.abs(y) + np.abs(G) @ np.abs(x))
            if (np.abs(step) <= TOLERANCE * se + rounding).all():
                drop = noticeable(-height(x + step), float(np.linalg.norm(y)))
                axes = B @ Q  # each moves the fitted values by 1
                if is_peak(height, x + step, axes * np.sqrt(drop), drop):
                    return x + step, Q, R
                break
            if (np.abs(step) <= 1e-2 * se).all() and np.isfinite(m(x + step)).all():
                x = x + step
        if turn and np.array_equal(x, before):
            break
    where = point_in_words(names, x)
    if flat:
        raise ConvergenceError(
            f"The model does not identify {listing(flat)} at {where}. Look for a "
            "parameter that is unused or redundant, and try another start."
        )
    raise ConvergenceError(
        f"The search did not converge. It stopped at {where}. Try another start: the "
        "sum of squares may also have no minimum, as when a regressor predicts the "
        "outcome perfectly."
    )


def _search(m: Function, y: Array, x: Array, whiten: bool) -> Array:
    """One search, with parameters and residuals scaled to about one."""
    scale, size = natural_scale(m, x), np.linalg.norm(y - m(x)[:, 0]) or 1.0

    def gaps(theta: Array) -> Array:
        return np.asarray((m(theta)[:, 0] - y) / size)

    basis = np.diag(scale)
    if whiten:
        return descend(gaps, x, basis @ whitening(quick_jacobian(gaps, x, basis)), 200)
    # Where the model is flat its natural scale is vast, and a first step that long
    # would land on a plateau.
    reach = np.where(x == 0, 1.0, np.minimum(1.0, np.abs(x) / scale))
    return descend(gaps, x, basis, 200, reach)
