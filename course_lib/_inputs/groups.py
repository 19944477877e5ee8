"""Labels that put rows into groups: the firms or the periods of a panel."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from .calendars import readings
from .messages import row_label, warn
from .tables import common_index
from .types import Array, Labels, Rows

COLUMN = pd.Series, pd.Index, pd.Categorical, np.ndarray, list


@dataclass(frozen=True, eq=False)
class Groups:
    """Labels of any type, numbered from 0 to count - 1."""

    codes: Rows
    count: int
    index: pd.Index | None = None  # of the labels, if they came as a Series
    labels: Any = ()  # what each number stands for
    word: str = "cluster"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Groups) and np.array_equal(self.codes, other.codes)

    def __hash__(self) -> int:
        return self.count

    def require_rows(self, T: int, index: pd.Index | None) -> None:
        """Refuse labels that belong to other rows than the data's."""
        if not (index is None or self.index is None or index.equals(self.index)):
            data, labels = index.to_series(), self.index.to_series()
            common_index({"the data": data, "the labels": labels})
        if len(self.codes) != T:
            raise ValueError(
                f"There are {len(self.codes)} {self.word} labels for {T} observations. "
                "Give one label for each row that is used."
            )
        if self.count == T and self.word == "cluster":
            warn(
                "Every row is a cluster of its own, so no rows may be correlated. Give "
                "the label that related rows share, such as the firm. For two-way "
                "clusters, write Cluster(firms, years)."
            )

    def sums(self, f: Array) -> Array:
        """The sum of f within each group."""
        columns = [np.bincount(self.codes, c, self.count) for c in f.T]
        return np.array(columns, dtype=float).T


def read_groups(labels: Any, what: str = "groups", word: str = "cluster") -> Groups:
    """Number the groups, refusing a missing label or a single group."""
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
        example = "data['firm']. For two-way clusters, write Cluster(firms, years)"
        raise ValueError(
            f"{what} must be one column with a label for each observation, such as "
            + (f"{example}." if word == "cluster" else "data['date'].")
        )
    index = labels.index if isinstance(labels, pd.Series) else None
    codes, names = pd.factorize(labels)
    if (codes < 0).any():
        row = int(np.argmin(codes))
        raise ValueError(
            f"The {word} labels have a missing value in column "
            f"'{getattr(labels, 'name', None) or what}', first at row "
            f"{row_label(row if index is None else index[row])}. Label or drop the row."
        )
    if len(names) < 2:
        raise ValueError(
            f"{what} has only one {word}. Errors come from how {word}s differ, so they "
            "need two at the very least."
        )
    return Groups(codes, len(names), index, names, word)


def read_periods(time: Labels) -> Groups:
    """Number the periods in time order."""
    periods = read_groups(time, "time", "period")
    # Under this name, any numbers count as times.
    dates = pd.Index(periods.labels, name="date").infer_objects()
    found = [times.order for times in readings(dates)]
    if len({tuple(t.argsort()) for t in found}) != 1 or len(set(found[0])) < len(dates):
        raise ValueError(
            f"The labels in time, such as {dates[0]!r}, have no clear order in time. "
            "Make them dates, with pd.to_datetime(..., format=...), or numbers."
        )
    order = found[0].argsort()
    return replace(periods, codes=order.argsort()[periods.codes], labels=dates[order])
