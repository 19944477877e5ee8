"""What every estimator returns."""

import copy
from typing import Self

import numpy as np
import pandas as pd

from ._inputs.types import Array
from .covariance import Covariance, Moments, require_choice
from .estimate import Estimate
from .sandwich import noisy_weights, sandwich


class Fit(Estimate):
    """An `Estimate` that keeps its moments, so that its errors can be made again.

    `sandwich(fit.d, fit.S, fit.nobs, fit.W)` is `fit.cov`, less the rows and columns of
    any parameter that is fixed or on a bound.
    """

    # With parameters fixed: the moments of the model that frees them, at this point.
    _unrestricted: Moments | None = None

    def __init__(
        self,
        values: Array,
        names: tuple[str, ...],
        moments: Moments,
        cov: Covariance,
        estimator: str,
        held: dict[str, str] | None = None,
    ) -> None:
        self._moments, self._estimator, self._held = moments, estimator, held or {}
        self._attach_errors(dict(zip(names, values, strict=True)), cov)

    def _attach_errors(
        self, params: dict[str, float] | pd.Series, cov: Covariance
    ) -> None:
        require_choice(cov)
        moments, T = self._moments, len(self._moments.f)
        free = np.array([name not in self._held for name in dict(params)])
        matrix = np.zeros((len(free), len(free)))
        S, df = cov.S(moments) if moments.f.size else np.empty((0, 0)), cov.df(T)
        if df and moments.weighted_by and moments.weighted_by.df(T):
            if moments.weighted_by != cov:
                raise ValueError(
                    "The weights came from other cosine terms, so these errors would "
                    "be too small. Call gmm again with this cov."
                )
            (r, k), g = moments.d.shape, moments.f.mean(axis=0)
            factor, df = noisy_weights(df, r - k, float(T * g @ moments.W @ g))
            S = factor * S
        if free.any():
            matrix[np.ix_(free, free)] = sandwich(moments.d, S, T, moments.W)
        method = f"{self._estimator}; {cov.describe(T)}"
        Estimate.__init__(self, params, matrix, nobs=T, method=method, df=df)
        self._choice, self._S = cov, S

    @property
    def nobs(self) -> int:
        """The number of observations T."""
        return len(self._moments.f)

    @property
    def index(self) -> pd.Index | None:
        """The labels of the observations, if the data had any."""
        return self._moments.index

    @property
    def f(self) -> pd.DataFrame:
        """Each observation's moments: x u for OLS, and the score for MLE."""
        index, names = self.index, list(self._moments.names)
        rows = index if index is not None and len(index) == self.nobs else None
        return pd.DataFrame(self._moments.f @ self._back(), rows, names)

    @property
    def d(self) -> pd.DataFrame:
        """The Jacobian of the mean of f: -X'X/T for OLS, and the Hessian for MLE."""
        free = [name for name in self._names if name not in self._held]
        d = self._back().T @ self._moments.d
        return pd.DataFrame(d, list(self._moments.names), free)

    @property
    def S(self) -> pd.DataFrame:
        """The long-run covariance of f, with any small-sample factor."""
        names, back = list(self._moments.names), self._back()
        return pd.DataFrame(back.T @ self._S @ back, names, names)

    @property
    def W(self) -> pd.DataFrame | None:
        """The weights, or None if there are no more moments than parameters."""
        names, W = list(self._moments.names), self._moments.W
        return None if W is None else pd.DataFrame(W, names, names, copy=True)

    def _back(self) -> Array:
        back = self._moments.back
        return np.eye(len(self._S)) if back is None else back

    def with_cov(self, cov: Covariance) -> Self:
        """A new fit with the same estimates, and errors from another choice of S."""
        fit = copy.copy(self)
        fit._attach_errors(self.params, cov)
        return fit
