"""Ordinary least squares, as the moment condition E[x (y - x'b)] = 0."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import linalg

from ._inputs.messages import listing
from ._inputs.tables import common_index, numeric_table
from ._inputs.types import Array
from ._numerics.linalg import dependent_columns
from .covariance import Covariance, Moments, White
from .fit import Fit


class RegressionFit(Fit):
    """A regression: a fit with residuals, fitted values and leverage."""

    _y: Array
    _resid: Array
    _has_constant: bool

    def _by_row(self, values: Array | None, name: str) -> pd.Series:
        return pd.Series(values, self._moments.index, name=name, copy=True)

    @property
    def resid(self) -> pd.Series:
        """y less its fitted values."""
        return self._by_row(self._resid, "resid")

    @property
    def fitted(self) -> pd.Series:
        """The fitted values."""
        return self._by_row(self._y - self._resid, "fitted")

    @property
    def leverage(self) -> pd.Series:
        """h_t = x_t' (X'X)^-1 x_t, the weight of y_t in its own fitted value."""
        return self._by_row(self._moments.leverage, "leverage")

    @property
    def rsquared(self) -> float:
        """R squared: about the mean of y if X has a constant, otherwise about zero."""
        y = self._y - self._y.mean() if self._has_constant else self._y
        if not y.any():
            raise ValueError("y does not vary, so R squared is undefined.")
        return float(1 - self._resid @ self._resid / (y @ y))

    @property
    def loglik(self) -> float:
        """The log-likelihood, if the errors are independent and N(0, sigma^2)."""
        if not self._resid.any():
            raise ValueError("The fit is perfect, so its likelihood is infinite.")
        variance = np.mean(self._resid**2)
        return float(-self.nobs / 2 * (np.log(2 * np.pi * variance) + 1))


class OLSFit(RegressionFit):
    """A regression that is linear in its coefficients."""


def ols(
    y: Any, X: Any = None, cov: Covariance = White(), constant: bool = True
) -> OLSFit:
    """Regress `y` on a constant, named "const", and the columns of `X`.

    With `X=None` the one coefficient is the mean of `y`.

    >>> fit = ols([1, 3, 2, 5], {"x": [1, 2, 3, 4]})
    >>> print(f"{fit.params['x']:.4f}, t = {fit.params['x'] / fit.se['x']:.4f}")
    1.1000, t = 4.6236
    """
    index = common_index({"y": y, "X": X})
    y, X, names = _design(y, X, constant)
    Q, R = linalg.qr(X, mode="economic", overwrite_a=True, check_finite=False)
    _require_full_rank(R, names, constant)
    projection = Q.T @ y
    beta = linalg.solve_triangular(R, projection)
    u = y - Q @ projection
    has_constant = constant or bool(np.allclose(Q @ Q.sum(axis=0), 1.0))
    fit = OLSFit(beta, names, regression_moments(Q, R, u, index, names), cov, "OLS")
    fit._y, fit._resid, fit._has_constant = y, u, has_constant
    return fit


def regression_moments(
    Q: Array, R: Array, u: Array, index: pd.Index | None, names: tuple[str, ...]
) -> Moments:
    """The moments of a regression with regressors X = QR and residuals `u`.

    Forming X'X would lose twice the digits that QR does. The columns of Q are
    combinations of those of X, so the moments q_t u_t give the same estimates and the
    same sandwich as x_t u_t. Their Jacobian is -Q'X / T = -R / T. To save memory, Q is
    overwritten.
    """
    T, k = Q.shape
    leverage = np.einsum("tk,tk->t", Q, Q)
    return Moments(
        f=np.multiply(Q, u[:, None], out=Q),
        d=-R / T,
        index=index,
        model_S=(u @ u / T) * np.eye(k) / T,  # sigma^2 Q'Q / T
        leverage=leverage,
        names=names,
        back=R,
    )


def outcome(y: Any) -> Array:
    """The dependent variable, as a vector."""
    column, _ = numeric_table(y, "y")
    if column.shape[1] != 1:
        raise ValueError(
            f"y must be a single column, but it has {column.shape[1]}. Check that y "
            "comes before X."
        )
    return column[:, 0]


def require_rows(T: int, k: int) -> None:
    """Refuse a regression that would leave no residuals."""
    if k >= T:
        raise ValueError(
            f"Standard errors need more observations than coefficients, but T = {T} "
            f"and k = {k}."
        )


def _design(y: Any, X: Any, constant: bool) -> tuple[Array, Array, tuple[str, ...]]:
    """y as a vector, X as a matrix with any constant first, and the names."""
    y = outcome(y)
    T = len(y)
    if isinstance(X, Covariance):
        raise ValueError("X is a covariance choice. For a mean, write ols(y, cov=...).")
    X, names = (np.empty((T, 0)), ()) if X is None else numeric_table(X, "X")
    if len(X) != T:
        raise ValueError(
            f"y has {T} rows but X has {len(X)}. X needs a row for each observation "
            "and a column for each regressor."
        )
    if constant:
        if "const" in names:
            raise ValueError(
                "X has a column 'const', and ols adds a constant of that name itself. "
                "Drop the column, or pass constant=False."
            )
        X, names = np.vstack([np.ones(T), X.T]).T, ("const", *names)
    if not names:
        raise ValueError("There is nothing to estimate: give X, or keep the constant.")
    require_rows(T, len(names))
    return y, X, names


def _require_full_rank(R: Array, names: tuple[str, ...], constant: bool) -> None:
    culprits = [names[j] for j in dependent_columns(R, 1e-11)]
    if len(culprits) == 1:
        raise ValueError(f"The regressor {listing(culprits)} is always zero. Drop it.")
    if culprits:
        added = constant and "const" in culprits
        raise ValueError(
            f"The regressors {listing(culprits)} are collinear: one is a combination "
            f"of the rest. Drop one{', or pass constant=False' if added else ''}."
        )
