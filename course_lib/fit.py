"""What every estimator returns."""

import copy
from typing import Self

import numpy as np
import pandas as pd

from ._inputs.types import Array
from .covariance import Covariance, Moments, require_choice
from .estimate import Estimate
from .sandwich import sandwich


class Fit(Estimate):
    """An `Estimate` that keeps its moments, so that its errors can be made again."""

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
        if free.any():
            S = cov.S(moments)
            matrix[np.ix_(free, free)] = sandwich(moments.d, S, T, moments.W)
        method = f"{self._estimator}; {cov.describe(T)}"
        Estimate.__init__(self, params, matrix, nobs=T, method=method)
        self._choice = cov

    @property
    def nobs(self) -> int:
        """The number of observations T."""
        return len(self._moments.f)

    def with_cov(self, cov: Covariance) -> Self:
        """A new fit with the same estimates, and errors from another choice of S."""
        fit = copy.copy(self)
        fit._attach_errors(self.params, cov)
        return fit
