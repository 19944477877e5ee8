"""Errors for panels: S from sums of the moments within groups."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from ._inputs.messages import counted, row_label, warn
from ._inputs.periods import time_order
from ._inputs.tables import common_index
from ._inputs.types import Array, Labels, Rows
from .covariance import Covariance, Moments, NeweyWest

COLUMN = pd.Series, pd.Index, pd.Categorical, np.ndarray, list
FEW = 20  # below this, even the kindest 95% interval covers less than 93%


@dataclass(frozen=True, eq=False)
class Groups:
    """Cluster labels of any type, numbered from 0 to count - 1."""

    codes: Rows
    count: int
    index: pd.Index | None = None  # of the labels, if they came as a Series
    labels: Any = ()  # what each number stands for

    def require_rows(self, T: int, index: pd.Index | None) -> None:
        """Refuse labels that belong to other rows than the data's."""
        if not (index is None or self.index is None or index.equals(self.index)):
            common_index(
                {"the data": index.to_series(), "groups": self.index.to_series()}
            )
        if len(self.codes) != T:
            raise ValueError(
                f"There are {len(self.codes)} cluster labels for {T} observations. "
                "Give one label for each row that is used."
            )

    def sums(self, f: Array) -> Array:
        """The sum of f within each cluster."""
        columns = [np.bincount(self.codes, c, self.count) for c in f.T]
        return np.array(columns, dtype=float).T


def read_groups(labels: Any, what: str = "groups") -> Groups:
    """Number the clusters, refusing a missing label or a single cluster."""
    if isinstance(labels, pd.DataFrame) and labels.shape[1] == 1:
        labels = labels.iloc[:, 0]
    if isinstance(labels, pd.MultiIndex) and labels.nlevels > 1:
        several = labels.is_unique  # otherwise its pairs are clusters of their own
    elif isinstance(labels, list | tuple | range):
        several = len(labels) > 0 and isinstance(labels[0], COLUMN)
        if not several:
            labels = pd.Index(list(labels), dtype=object, tupleize_cols=False)
    else:
        several = np.ndim(labels) != 1
    if several:
        raise ValueError(
            f"{what} must be one column with a label for each observation, such as "
            "data['firm']. For two-way clusters, write Cluster(firms, years)."
        )
    index = labels.index if isinstance(labels, pd.Series) else None
    codes, names = pd.factorize(labels)
    if (codes < 0).any():
        row = int(np.argmin(codes))
        raise ValueError(
            f"The cluster labels have a missing value in column "
            f"'{getattr(labels, 'name', None) or what}', first at row "
            f"{row_label(row if index is None else index[row])}. Label or drop the row."
        )
    if len(names) < 2:
        raise ValueError(
            f"{what} has only one cluster. Errors come from how clusters differ, so "
            "they need two at the very least."
        )
    return Groups(codes, len(names), index, names)


class _Grouped(Covariance):
    """A choice of S that holds labels. Two are equal if they group the rows alike."""

    uncorrelated: ClassVar[bool] = False
    _word: ClassVar[str] = "cluster"

    def __init__(self, ways: list[Groups], small_sample: bool) -> None:
        super().__init__(small_sample=small_sample)
        self._ways = ways

    @property
    def groupings(self) -> list[tuple[str, Rows]]:
        return [(self._word, way.codes) for way in self._ways]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, _Grouped)
            and self.describe(0) == other.describe(0)
            and all(
                np.array_equal(a.codes, b.codes)
                for a, b in zip(self._ways, other._ways, strict=True)
            )
        )

    def __hash__(self) -> int:
        return hash(self.describe(0))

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
        super().__init__(ways, small_sample)

    def S(self, moments: Moments) -> Array:
        T, k = len(moments.f), moments.k or moments.d.shape[1]
        factor = (T - 1) / (T - k) if self.small_sample else 1.0
        return factor * self._estimate(moments)

    def describe(self, T: int) -> str:
        return self._name(T) + (", small-sample factors" if self.small_sample else "")

    def _estimate(self, moments: Moments) -> Array:
        for way in self._ways:
            way.require_rows(len(moments.f), moments.index)
            if way.count == len(moments.f):
                warn(
                    "Every row is a cluster of its own, which allows for no more than "
                    "White errors do. Give the label that related rows share, such as "
                    "the firm. For two-way clusters, write Cluster(firms, years)."
                )
        if (G := min(way.count for way in self._ways)) < FEW:
            warn(
                f"Clusters are few: there are only {G}. The errors are noisy and tend "
                "to be too small, so check a test with the wild cluster bootstrap."
            )
        terms = [self._term(moments.f, way) for way in self._ways]
        if len(terms) == 1:
            return terms[0]
        return terms[0] + terms[1] - self._term(moments.f, _cells(*self._ways))

    def _term(self, f: Array, groups: Groups) -> Array:
        G = groups.count
        sums = f if len(f) == G else groups.sums(f)
        return sums.T @ sums / len(f) * (G / (G - 1) if self.small_sample else 1.0)

    def _name(self, T: int) -> str:
        counts = " and ".join(str(way.count) for way in self._ways)
        kind = "two-way clustered" if len(self._ways) == 2 else "clustered"
        return f"{kind} errors, {counts} clusters"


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

    _word: ClassVar[str] = "period"

    def __init__(
        self, time: Labels, lags: int | None = None, *, small_sample: bool = False
    ) -> None:
        periods = read_groups(time, "time")
        rank, dates = time_order(pd.Index(periods.labels), "time")
        self._periods = replace(
            periods, codes=rank[periods.codes], labels=dates.rename("date")
        )
        super().__init__([self._periods], small_sample)
        self._lags = NeweyWest(lags).lags_for(periods.count)
        if self._lags >= periods.count:
            raise ValueError(
                f"lags must be below the number of periods, {periods.count}, but it "
                f"is {self._lags}. Use far fewer lags than periods."
            )

    @property
    def lags(self) -> int:
        """The number of lags used."""
        return self._lags

    def _estimate(self, moments: Moments) -> Array:
        periods, T = self._periods, len(moments.f)
        periods.require_rows(T, moments.index)
        if periods.count < FEW:
            warn(
                f"Periods are few: there are only {periods.count}. Driscoll-Kraay "
                "errors are then noisy, and tend to be too small."
            )
        sums = Moments(periods.sums(moments.f), moments.d, index=periods.labels)
        return NeweyWest(self._lags).S(sums) * periods.count / T

    def _name(self, T: int) -> str:
        lags = counted(self._lags, "lag")
        return f"Driscoll-Kraay errors, {self._periods.count} periods, {lags}"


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
