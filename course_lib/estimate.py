"""Estimates together with their covariance matrix."""

from collections.abc import Mapping
from html import escape
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import scipy

from ._display.formatting import format_number
from ._inputs.messages import listing, warn
from ._inputs.names import finite_vector
from ._inputs.tables import as_floats, whole_number
from ._inputs.types import Array, Names

FIXED, ON_BOUND = "fixed", "on a bound"
NEGATIVE = {
    "Hansen-Hodrick": "Hansen-Hodrick weights can do this; Newey-West weights cannot.",
    "two-way": "Two-way clusters can do this when one way has few; one-way cannot.",
}


class Estimate:
    """Estimates and their covariance matrix, taken to be approximately normal.

    `params` is a dict or a Series. `cov` is the covariance of the estimates
    themselves, already divided by T. `nobs` and `method` label the printed table.
    With `df`, intervals and tests use t(df) and F in place of normal and chi-square.
    An estimate cannot be changed: every attribute is a fresh copy.

    >>> Estimate({"mu": 0.5, "sigma": 2.0}, [[0.04, 0.0], [0.0, 0.01]])
           estimate      se      t       p  lower 95%  upper 95%
    mu       0.5000  0.2000  2.500  0.0124     0.1080     0.8920
    sigma     2.000  0.1000  20.00  0.0000      1.804      2.196
    """

    _held: Mapping[str, str] = {}  # parameters that are FIXED or ON_BOUND

    def __init__(
        self,
        params: Any,
        cov: Any,
        *,
        nobs: int | None = None,
        method: str = "",
        df: int | None = None,
    ) -> None:
        self._values, self._names = finite_vector(params, "params", "theta")
        self._cov = _covariance_matrix(cov, self._names)
        self._nobs, self._method = nobs, method
        self._df = None if df is None else whole_number(df, "df", 1)
        if problem := self._caveat():
            warn(problem)

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"Results cannot be changed, so '{name}' is not set.")
        super().__setattr__(name, value)

    @property
    def params(self) -> pd.Series:
        """The estimates, by name."""
        return pd.Series(self._values, self._names, name="estimate", copy=True)

    @property
    def cov(self) -> pd.DataFrame:
        """The covariance matrix of the estimates. A negative variance is left as is."""
        return pd.DataFrame(self._cov, list(self._names), list(self._names), copy=True)

    @property
    def se(self) -> pd.Series:
        """The standard errors.

        A negative variance, or an estimate on a bound, gives NaN and a warning.
        """
        if np.isnan(self._errors()).any():
            warn(self._caveat())
        return pd.Series(self._errors(), self._names, name="se")

    @property
    def nobs(self) -> int | None:
        """The number of observations T, if it is known."""
        return self._nobs

    @property
    def method(self) -> str:
        """How the estimates and their covariance were made, in words."""
        return self._method

    @property
    def df(self) -> int | None:
        """The degrees of freedom of the t ratios, or None if they are normal."""
        return self._df

    @property
    def names(self) -> Names:
        """The names of the estimates."""
        return self._names

    @property
    def held(self) -> dict[str, str]:
        """Each parameter that is "fixed" or "on a bound", and which."""
        return dict(self._held)

    def to_numpy(self) -> tuple[Array, Array]:
        """The estimates and their standard errors, as arrays and with no warning."""
        return self._values.copy(), self._errors()

    def critical_value(self, level: float = 0.95) -> float:
        """How many standard errors an interval reaches on each side of an estimate."""
        return critical_value(level, self._df)

    def conf_int(self, level: float = 0.95) -> pd.DataFrame:
        """Confidence intervals, in columns `lower` and `upper`."""
        width = self.critical_value(level) * self.se
        return pd.DataFrame(
            {"lower": self.params - width, "upper": self.params + width}
        )

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """A table of estimates, errors, tests of zero and confidence intervals."""
        se, z = self._errors(), self.critical_value(level)
        with np.errstate(divide="ignore", invalid="ignore"):
            t = np.where(self._is_held(FIXED), np.nan, self._values / se)
        table = {
            "estimate": self._values,
            "se": se,
            "t": t,
            "p": 2 * lower_tail(-np.abs(t), self._df),
            f"lower {100 * level:g}%": self._values - z * se,
            f"upper {100 * level:g}%": self._values + z * se,
        }
        frame = pd.DataFrame(table, list(self._names))
        return frame.rename_axis(columns=self._caption() or None)

    def _held_as(self, how: str) -> tuple[str, ...]:
        return tuple(name for name in self._names if self._held.get(name) == how)

    def _is_held(self, how: str) -> Array:
        return np.array([self._held.get(name) == how for name in self._names])

    def _errors(self) -> Array:
        variances = np.diag(self._cov)
        undefined = np.logical_or(variances < 0, self._is_held(ON_BOUND))
        return np.sqrt(np.where(undefined, np.nan, variances))

    def _caveat(self) -> str:
        """Why the standard errors should not be trusted, or nothing."""
        if names := self._held_as(ON_BOUND):
            return (
                f"The estimate of {listing(names)} rests on a bound, where it is not "
                "normal and has no standard error. Other errors treat it as known."
            )
        return self._negative_variance()

    def _negative_variance(self) -> str:
        """What is wrong with the covariance matrix, or nothing."""
        advice = next(
            (text for cause, text in NEGATIVE.items() if cause in self._method),
            "This is not a valid covariance matrix.",
        )
        variances = np.diag(self._cov)
        if found := [
            f"'{name}' ({format_number(v)})"
            for name, v in zip(self._names, variances, strict=True)
            if v < 0
        ]:
            return (
                f"The estimated variance is negative for {', '.join(found)}, so there "
                f"is no standard error. {advice}"
            )
        sd = np.sqrt(np.where(variances > 0, variances, 1.0))
        if np.linalg.eigvalsh(self._cov / np.outer(sd, sd))[0] < -1e-8:
            return f"Some combination of estimates has a negative variance. {advice}"
        return ""

    def _caption(self) -> str:
        size = "" if self._nobs is None else f"T = {self._nobs}"
        return "; ".join(filter(None, [self._method, size]))

    def _shown(self) -> pd.DataFrame:
        table = self.summary().rename_axis(columns=None)
        shown = table.map(format_number).assign(p=table["p"].map("{:.4f}".format))
        for name, how in self._held.items():
            shown.loc[name, "se":] = [how, "", "", "", ""]
        return shown

    def __repr__(self) -> str:
        shown = self._shown()
        widths = [
            max(len(name), shown[name].str.len().max()) + 1 for name in shown.columns
        ]
        table = shown.to_string(col_space=widths)
        lines = [self._caption(), table, self._caveat()]
        return "\n".join(filter(None, lines))

    def _repr_html_(self) -> str:
        above, below = (
            f"<p><small>{escape(text)}</small></p>" if text else ""
            for text in (self._caption(), self._caveat())
        )
        return f"<div>{above}{self._shown().to_html(justify='right')}{below}</div>"


def lower_tail(t: Array, df: int | None) -> Array:
    """The probability below `t`, for a standard normal or for t(df)."""
    special = scipy.special
    return np.asarray(special.ndtr(t) if df is None else special.stdtr(df, t))


def critical_value(level: float, df: int | None = None) -> float:
    """The z for which a normal, or t(df), lies within +-z with probability `level`."""
    if not (isinstance(level, Real) and 0 < level < 1):
        raise ValueError(
            f"level must lie between 0 and 1, such as 0.95, but it is {level!r}."
        )
    special, p = scipy.special, 0.5 + level / 2
    return float(special.ndtri(p) if df is None else special.stdtrit(df, p))


def require_estimate(estimate: object) -> None:
    """Refuse anything but an `Estimate`."""
    if not isinstance(estimate, Estimate):
        raise ValueError(
            f"Expected an Estimate or a fit, but got a {type(estimate).__name__}. "
            "Make one with cl.Estimate(params, cov), and check the argument order."
        )


def _covariance_matrix(cov: Any, names: tuple[str, ...]) -> Array:
    k = len(names)
    matrix = as_floats(cov, "cov")
    if k == 1 and matrix.size == 1:
        matrix = matrix.reshape(1, 1)
    if matrix.shape != (k, k):
        raise ValueError(
            f"cov must be {k} by {k}, to match params, but its shape is "
            f"{matrix.shape}. For uncorrelated estimates use np.diag(variances)."
        )
    for labels in cov.axes if isinstance(cov, pd.DataFrame) else []:
        if tuple(map(str, labels)) != names and not isinstance(labels, pd.RangeIndex):
            raise ValueError(
                f"cov is labelled {listing(labels)}, but params are {listing(names)}. "
                "Give both the same names in the same order."
            )
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        raise ValueError(
            f"cov is missing or infinite in row '{names[row]}', column "
            f"'{names[column]}'."
        )
    sd = np.sqrt(np.abs(np.diag(matrix)))
    if (np.abs(matrix - matrix.T) > 1e-6 * np.outer(sd, sd)).any():
        raise ValueError("cov must be symmetric, but it differs from its transpose.")
    return (matrix + matrix.T) / 2
