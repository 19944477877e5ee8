"""Factor models: are the alphas zero, and what does each risk earn?"""

import numpy as np
import pandas as pd

from ._display.formatting import labelled
from ._inputs.types import Array, Data, Labels, Names
from ._numerics.panels import asset_returns, cross_sections, require_independent
from .covariance import Covariance, Moments, White
from .fit import Fit
from .results import TestResult, f_test


def grs_test(excess_returns: Data, factors: Data) -> TestResult:
    """The Gibbons-Ross-Shanken test that N assets have zero alphas on K factors.

        (T - N - K) / N  *  alpha' Sigma^-1 alpha / (1 + mu' Omega^-1 mu)

    Sigma is the covariance of the residuals, and mu and Omega are the mean and the
    covariance of the factors, which must be excess returns too. If the errors are
    normal and iid, the statistic is exactly F(N, T - N - K).

    >>> from course_lib import load
    >>> data = load("portfolios").loc["1963-07":"2016-12"]
    >>> excess = data.loc[:, "s1v1":"s5v5"].sub(data["rf"], axis=0)
    >>> grs_test(excess, data["mkt_rf"])
    GRS test (normal iid errors; T = 642)
    Null: all 9 alphas are zero
    Statistic = 7.295, F(9, 632) under the null; p < 0.0001
    """
    R, F, *_ = asset_returns(excess_returns, factors, invertible=True)
    (T, N), K = R.shape, F.shape[1]
    alpha, _, e = _first_pass(R, F)
    mu = F.mean(axis=0)
    Sigma, Omega = e.T @ e / T, (F - mu).T @ (F - mu) / T
    ratio = (
        alpha @ np.linalg.solve(Sigma, alpha) / (1 + mu @ np.linalg.solve(Omega, mu))
    )
    null = f"all {N} alphas are zero" if N > 1 else "the alpha is zero"
    basis = f"normal iid errors; T = {T}"
    return f_test("GRS test", null, (T - N - K) / N * ratio, N, T - N - K, basis)


def two_pass(
    excess_returns: Data,
    factors: Data,
    cov: Covariance = White(),
    constant: bool = False,
) -> "TwoPassFit":
    """Risk premia: regress each asset on the factors, then mean returns on the betas.

    The second pass solves mean of B'(R_t - B premia) = 0, so d = -B'B, where B holds
    the betas, after a column of ones if `constant`. But the betas are estimates too.
    Month t adds e_t z_t' / T to their error, where e_t holds the residuals and
    z_t = Omega^-1 (F_t - mu). So f_t carries what that does to the second pass.

    White and Newey-West errors are then those of both passes as one GMM. `Classical()`
    gives Shanken's, which assume that the model is true and the errors are iid.

    >>> from course_lib import load
    >>> data = 100 * load("portfolios").loc["1963-07":"2016-12"]
    >>> excess = data.loc[:, "s1v1":"s5v5"].sub(data["rf"], axis=0)
    >>> fit = two_pass(excess, data["mkt_rf"])
    >>> print(f"{fit.params['mkt_rf']:.4f} ({fit.se['mkt_rf']:.4f})")
    0.5953 (0.1877)
    """
    R, F, assets, names, index = asset_returns(excess_returns, factors)
    (T, N), K = R.shape, F.shape[1]
    _, betas, e = _first_pass(R, F)

    B = np.column_stack([np.ones(N), betas]) if constant else betas
    names = ("const", *names) if constant else names
    require_independent(B, names)
    premia = _slopes(R.mean(axis=0), B)
    missed = R.mean(axis=0) - B @ premia  # the pricing errors

    shocks, prices = F - F.mean(axis=0), premia[-K:]
    Omega = shocks.T @ shocks / T
    z = np.linalg.solve(Omega, shocks.T).T
    f = (R - B @ premia) @ B  # if the betas were known: Fama and MacBeth's errors
    f -= (e @ B) * (z @ prices)[:, None]  # their error moves the fitted means, B premia
    f[:, -K:] += z * (e @ missed)[:, None]  # and the weights, B', on the pricing errors

    c = prices @ np.linalg.solve(Omega, prices)
    shanken = B.T @ betas @ Omega @ betas.T @ B + (1 + c) * (e @ B).T @ (e @ B) / T
    moments = Moments(f, -B.T @ B, index=index, model_S=shanken, names=names)
    return TwoPassFit(premia, moments, cov, assets, betas, missed)


def fama_macbeth(
    y: Data, X: Data, time: Labels, cov: Covariance = White()
) -> "FamaMacBethFit":
    """Regress `y` on a constant and `X` in each period, and average the slopes.

    The data have a row for each firm and period, in any order, and `time` gives each
    row's period. Periods count equally, however many firms they hold.

    The estimate is a mean, so f_t is period t's slopes less that mean, and d = -I.
    `cov` applies to that series: T is the number of periods, and `small_sample=True`
    divides by T - 1. The errors allow for any correlation within a period, but not for
    a lasting firm effect, nor for error in estimated betas: for that, see `two_pass`.

    >>> from course_lib import load
    >>> panel = load("petersen")
    >>> fit = fama_macbeth(panel["y"], panel["x"], panel["year"])
    >>> print(f"{fit.params['x']:.4f} ({fit.se['x']:.4f})")
    1.0356 (0.0316)
    """
    sections, names, periods = cross_sections(y, X, time)
    slopes = np.array([_slopes(y_t, X_t) for y_t, X_t in sections])
    f, d = slopes - slopes.mean(axis=0), -np.eye(len(names))
    moments = Moments(f, d, index=periods, model_S=f.T @ f / len(f), names=names, k=1)
    return FamaMacBethFit(slopes, moments, cov)


def _first_pass(R: Array, F: Array) -> tuple[Array, Array, Array]:
    """The alphas (N), betas (N, K) and residuals (T, N) of each asset on F."""
    X = np.column_stack([np.ones(len(F)), F])
    b = _slopes(R, X)
    return b[0], b[1:].T, R - X @ b


def _slopes(y: Array, X: Array) -> Array:
    """(X'X)^-1 X'y, by way of X = QU, which rounds less."""
    Q, U = np.linalg.qr(X)
    return np.linalg.solve(U, Q.T @ y)


class TwoPassFit(Fit):
    """Risk premia, with the betas and the pricing errors behind them."""

    def __init__(
        self,
        premia: Array,
        moments: Moments,
        cov: Covariance,
        assets: Names,
        betas: Array,
        missed: Array,
    ) -> None:
        self._assets, self._betas, self._missed = assets, betas, missed
        super().__init__(premia, moments.names, moments, cov, "Two-pass regression")

    @property
    def betas(self) -> pd.DataFrame:
        """The slopes of the first pass, with a row for each asset."""
        return labelled(self._betas, self._assets, self.names[-self._betas.shape[1] :])

    @property
    def pricing_errors(self) -> pd.Series:
        """Each asset's mean excess return, less the second pass's fitted value."""
        return labelled(self._missed, self._assets, "pricing error")


class FamaMacBethFit(Fit):
    """The mean of each period's slopes."""

    def __init__(self, slopes: Array, moments: Moments, cov: Covariance) -> None:
        self._slopes = slopes
        mean = slopes.mean(axis=0)
        super().__init__(mean, moments.names, moments, cov, "Fama-MacBeth")

    @property
    def slopes(self) -> pd.DataFrame:
        """The constant and the slopes, with a row for each period."""
        return pd.DataFrame(self._slopes, self.index, list(self.names), copy=True)
