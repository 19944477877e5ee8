"""Errors for panels: S from sums of the moments within groups."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from ._inputs.groups import Groups, read_groups, read_periods
from ._inputs.messages import counted, warn
from ._inputs.tables import common_index
from ._inputs.types import Array, Labels
from .covariance import Covariance, Moments, NeweyWest

FEW = 20  # below this, even the kindest 95% interval covers less than 93%


@dataclass(frozen=True, repr=False)
class _Grouped(Covariance):
    """A choice of S that holds labels. Two are equal if they group the rows alike."""

    groupings: tuple[Groups, ...]
    uncorrelated: ClassVar[bool] = False

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.describe(0)})"


class Cluster(_Grouped):
    """Sum f within each cluster, and average the outer products of those sums.

    Rows of one cluster may be correlated in any way; clusters must be independent.
    With `second`, rows may be correlated if they share either label. Then S is that by
    `groups`, plus that by `second`, less that by both, which was counted twice. It can
    give a negative variance, which is reported as it is, with a warning.

    Labels may be of any type, in any order. `small_sample=True` multiplies each term
    by G/(G-1) times (T-1)/(T-k) for its own number of clusters G, as Stata does.

    >>> from course_lib import ols
    >>> fit = ols(np.arange(40.0), cov=Cluster(np.arange(40) // 2))
    >>> print(fit.method, f"{fit.se['const']:.4f}")
    OLS; clustered errors, 20 clusters 2.5788
    """

    def __init__(
        self,
        groups: Labels,
        second: Labels | None = None,
        *,
        small_sample: bool = False,
    ) -> None:
        ways = [read_groups(groups)]
        if isinstance(groups, pd.MultiIndex) and groups.nlevels > 1:
            warn(
                "Each combination of this MultiIndex's levels is one cluster. For "
                "two-way clusters, write Cluster(firms, years)."
            )
        if second is not None:
            common_index({"groups": groups, "second": second})
            ways.append(read_groups(second, "second"))
            self.if_negative = (
                "Two-way clusters can do this when one way has few; one-way cannot."
            )
        super().__init__(tuple(ways), small_sample=small_sample)

    def S(self, moments: Moments) -> Array:
        T, k = len(moments.f), moments.k or moments.d.shape[1]
        factor = (T - 1) / (T - k) if self.small_sample else 1.0
        return factor * self._estimate(moments)

    def describe(self, T: int) -> str:
        return self._name(T) + (", small-sample factors" if self.small_sample else "")

    def _estimate(self, moments: Moments) -> Array:
        for way in self.groupings:
            way.require_rows(len(moments.f), moments.index)
        if (G := min(way.count for way in self.groupings)) < FEW:
            warn(
                f"Clusters are few: there are only {G}. The errors are noisy and tend "
                "to be too small, so check a test with the wild cluster bootstrap."
            )
        terms = [self._term(moments.f, way) for way in self.groupings]
        if len(terms) == 1:
            return terms[0]
        return terms[0] + terms[1] - self._term(moments.f, _cells(*self.groupings))

    def _term(self, f: Array, groups: Groups) -> Array:
        G = groups.count
        sums = f if len(f) == G else groups.sums(f)
        return sums.T @ sums / len(f) * (G / (G - 1) if self.small_sample else 1.0)

    def _name(self, T: int) -> str:
        counts = " and ".join(str(way.count) for way in self.groupings)
        kind = "two-way clustered" if len(self.groupings) == 2 else "clustered"
        return f"{kind} errors, {counts} clusters"


@dataclass(frozen=True, init=False, repr=False)
class DriscollKraay(_Grouped):
    """Sum f within each period of a panel, then apply Newey-West to those sums.

    Firms may be correlated with each other in any way, in one period and up to `lags`
    periods apart. `time` gives each row's period, as a date or a number; the rows may
    be in any order. `lags=None` takes Newey-West's rule for the number of periods,
    and `lags=0` clusters by time. It needs many periods, however many firms there are.

    >>> from course_lib import load, ols
    >>> firms = load("grunfeld")
    >>> cov = DriscollKraay(firms["year"], lags=3)
    >>> fit = ols(firms["invest"], firms[["value", "capital"]], cov)
    >>> print(fit.method, f"{fit.se['capital']:.4f}")
    OLS; Driscoll-Kraay errors, 20 periods, 3 lags 0.0498
    """

    lags: int  #: The number of lags used.

    def __init__(
        self, time: Labels, lags: int | None = None, *, small_sample: bool = False
    ) -> None:
        periods = read_periods(time)
        super().__init__((periods,), small_sample=small_sample)
        object.__setattr__(self, "lags", NeweyWest(lags).lags_for(periods.count))
        if self.lags >= periods.count:
            raise ValueError(
                f"lags must be below the number of periods, {periods.count}, but it "
                f"is {self.lags}. Use far fewer lags than periods."
            )

    def span(self, T: int) -> int:
        return self.lags + 1

    def _estimate(self, moments: Moments) -> Array:
        periods, T = self.groupings[0], len(moments.f)
        periods.require_rows(T, moments.index)
        if periods.count < FEW:
            warn(
                f"Periods are few: there are only {periods.count}. Driscoll-Kraay "
                "errors are then noisy, and tend to be too small."
            )
        sums = Moments(periods.sums(moments.f), moments.d, index=periods.labels)
        return NeweyWest(self.lags).S(sums) * periods.count / T

    def _name(self, T: int) -> str:
        lags = counted(self.lags, "lag")
        return f"Driscoll-Kraay errors, {self.groupings[0].count} periods, {lags}"


def _cells(a: Groups, b: Groups) -> Groups:
    """The groups of rows that share both labels."""
    pairs = a.codes * b.count + b.codes
    if a.count * b.count > 8 * len(pairs):  # too sparse for a table of all the pairs
        codes, names = pd.factorize(pairs)
        return Groups(codes, len(names))
    present = np.zeros(a.count * b.count, dtype=bool)
    present[pairs] = True
    if present.sum() == len(pairs):
        return Groups(np.arange(len(pairs)), len(pairs))
    return Groups((np.cumsum(present) - 1)[pairs], int(present.sum()))
