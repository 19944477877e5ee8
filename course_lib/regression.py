"""Ordinary least squares, as the moment condition E[x (y - x'b)] = 0."""

import numpy as np
import pandas as pd

from ._inputs.regressors import read_regression, require_full_rank
from ._inputs.types import Array, Data
from ._numerics.design import Design
from ._numerics.linalg import dependent_columns, qr, solve_upper
from .covariance import Covariance, Moments, White
from .fit import Fit


def ols(
    y: Data, X: Data | None = None, cov: Covariance = White(), constant: bool = True
) -> "OLSFit":
    """Regress `y` on a constant, named "const", and the columns of `X`.

        beta = (X'X)^-1 X'y,    f_t = x_t u_t,    d = -X'X / T

    With `X=None` the one coefficient is the mean of `y`.

    >>> fit = ols([1, 3, 2, 5], {"x": [1, 2, 3, 4]})
    >>> print(f"{fit.params['x']:.4f}, t = {fit.params['x'] / fit.se['x']:.4f}")
    1.1000, t = 4.6236
    """
    if isinstance(X, Covariance):
        raise ValueError("X is a covariance choice. For a mean, write ols(y, cov=...).")
    y, X, names, index = read_regression(y, X, constant)
    T, k = X.shape

    # Forming X'X loses digits. So write X = QR, where Q'Q = I, and work with Q.
    Q, R = qr(X)
    require_full_rank(dependent_columns(R, 1e-11), names, constant)
    projection = Q.T @ y
    beta = solve_upper(R, projection)  # (X'X)^-1 X'y
    u = y - Q @ projection  # y - X beta

    moments = Moments(
        f=Q * u[:, None],  # x_t u_t, with Q in place of X
        d=-R / T,  # -Q'X / T
        model_S=(u @ u / T) * np.eye(k) / T,  # sigma^2 Q'Q / T, for classical errors
        back=R,  # from Q to X. The sandwich is the same for both.
        design=Design(Q, R),
        index=index,
        names=names,
    )
    return OLSFit(beta, moments, cov, "OLS", y, u)


class RegressionFit(Fit):
    """A regression: a fit with residuals, fitted values and leverage."""

    def __init__(
        self,
        beta: Array,
        moments: Moments,
        cov: Covariance,
        estimator: str,
        y: Array,
        u: Array,
    ) -> None:
        assert moments.design is not None
        self._y, self._u, self._design = y, u, moments.design
        super().__init__(beta, moments.names, moments, cov, estimator)

    @property
    def y(self) -> pd.Series:
        """The dependent variable."""
        return pd.Series(self._y, self.index, name="y", copy=True)

    @property
    def resid(self) -> pd.Series:
        """y less its fitted values."""
        return pd.Series(self._u, self.index, name="resid", copy=True)

    @property
    def fitted(self) -> pd.Series:
        """The fitted values."""
        return pd.Series(self._y - self._u, self.index, name="fitted", copy=False)

    @property
    def leverage(self) -> pd.Series:
        """h_t = x_t' (X'X)^-1 x_t, the weight of y_t in its own fitted value."""
        return pd.Series(self._design.leverage, self.index, name="leverage", copy=True)

    @property
    def rsquared(self) -> float:
        """R squared: about the mean of y if X has a constant, otherwise about zero."""
        y = self._y - self._y.mean() if self._has_constant() else self._y
        if not y.any():
            raise ValueError("y does not vary, so R squared is undefined.")
        return float(1 - self._u @ self._u / (y @ y))

    @property
    def loglik(self) -> float:
        """The log-likelihood, if the errors are independent and N(0, sigma^2)."""
        if not self._u.any():
            raise ValueError("The fit is perfect, so its likelihood is infinite.")
        variance = np.mean(self._u**2)
        return float(-self.nobs / 2 * (np.log(2 * np.pi * variance) + 1))

    def _has_constant(self) -> bool:
        return True


class OLSFit(RegressionFit):
    """A regression that is linear in its coefficients."""

    def _has_constant(self) -> bool:
        Q = self._design.Q
        return bool(np.abs(Q @ Q.sum(axis=0) - 1).max() <= 1e-5)
