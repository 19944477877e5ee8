"""What every estimator returns."""

import copy
from collections.abc import Mapping
from typing import Self

import numpy as np
import pandas as pd

from ._display.formatting import labelled
from ._inputs.names import Theta
from ._inputs.types import Array, Names
from ._numerics.linalg import bread, transformed
from .blind_spots import blind_spots
from .caveats import Caveats
from .covariance import Covariance, Moments, require_choice
from .estimate import Estimate
from .sandwich import noisy_weights, weight_root


class Fit(Estimate):
    """An `Estimate` that keeps its moments, so that its errors can be made again.

    `sandwich(fit.d, fit.S, fit.nobs, fit.W)` is `fit.cov`, less the rows and columns of
    any parameter that is fixed or on a bound.
    """

    nobs: int
    index: pd.Index | None  #: The labels of the observations, if the data had any.
    choice: Covariance  #: The choice of S behind the standard errors.
    moments: Moments  # the estimator's own record, for the tests

    def __init__(
        self,
        values: Array,
        names: Names,
        moments: Moments,
        cov: Covariance,
        estimator: str,
        held: Mapping[str, str] | None = None,
    ) -> None:
        require_choice(cov)
        T, d, W, held = len(moments.f), moments.d, moments.W, held or {}
        self._S, df = _long_run(moments, cov)
        self._estimator = estimator
        vars(self).update(index=moments.index, choice=cov, moments=moments)
        V, doubts = np.zeros((len(names), len(names))), {}
        if free := [j for j, name in enumerate(names) if name not in held]:
            B = bread(d, None if W is None else weight_root(W, len(d)))
            sandwich = transformed(B, self._S) / T  # B S B' / T
            V[np.ix_(free, free) if held else ...] = sandwich
            estimated = {names[j]: values[j] for j in free}
            doubts = blind_spots(estimated, sandwich.diagonal(), moments, cov, B)
        super().__init__(
            Theta(values, names),
            V,
            nobs=T,
            method=f"{estimator}; {cov.describe(T)}",
            df=df,
            caveats=Caveats(held, doubts, cov.if_negative, cov.sums),
        )

    def with_cov(self, cov: Covariance) -> Self:
        """A new fit with the same estimates, and errors from another choice of S."""
        fit, held = copy.copy(self), self.caveats.held
        values, estimator = self.to_numpy()[0], self._estimator
        Fit.__init__(fit, values, self.names, self.moments, cov, estimator, held)
        return fit

    @property
    def f(self) -> pd.DataFrame:
        """Each observation's moments: x u for OLS, and the score for MLE."""
        index, names = self.index, list(self.moments.names)
        rows = index if index is not None and len(index) == self.nobs else None
        return pd.DataFrame(self.moments.f @ self._back(), rows, names)

    @property
    def d(self) -> pd.DataFrame:
        """The Jacobian of the mean of f: -X'X/T for OLS, and the Hessian for MLE."""
        free = tuple(name for name in self.names if name not in self.caveats.held)
        return labelled(self._back().T @ self.moments.d, self.moments.names, free)

    @property
    def S(self) -> pd.DataFrame:
        """The long-run covariance of f, with any small-sample factor."""
        names, back = self.moments.names, self._back()
        return labelled(back.T @ self._S @ back, names, names)

    @property
    def W(self) -> pd.DataFrame | None:
        """The weights, or None if there are no more moments than parameters."""
        names, W = self.moments.names, self.moments.W
        return None if W is None else labelled(W, names, names)

    def _back(self) -> Array:
        back = self.moments.back
        return np.eye(len(self._S)) if back is None else back


def _long_run(moments: Moments, cov: Covariance) -> tuple[Array, int | None]:
    """S, and the degrees of freedom of the t ratios that come from it."""
    T, (r, k), W = len(moments.f), moments.d.shape, moments.W
    S, df = cov.S(moments) if r else np.empty((0, 0)), cov.df(T)
    if not (df and moments.weighted_by and moments.weighted_by.df(T)):
        return S, df
    if moments.weighted_by != cov:
        raise ValueError(
            "The weights came from other cosine terms, so these errors would be too "
            "small. Call gmm again with this cov."
        )
    g = moments.f.mean(axis=0)
    factor, df = noisy_weights(df, r - k, float(T * g @ W @ g))
    return factor * S, df
