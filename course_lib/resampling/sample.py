"""The data of a resampling study, and how they reach the user's statistic."""

import copy
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._inputs.tables import as_floats, model_data
from .._inputs.types import Rows

BATCH = 2**16  # drawn rows at a time: their indices and values stay in the cache
MOST = 250  # resamples in a batch, so that workers can share even a small study


class Sample:
    """A private copy of the data: one table, or a tuple or dict of tables."""

    def __init__(self, data: Any, vectorized: bool, name: str = "data") -> None:
        checked, tables, self.index = model_data(data, name)
        if len(lengths := {len(table) for table in tables}) > 1:
            raise ValueError(
                f"The parts of {name} are resampled row by row, so they need the same "
                f"number of rows, but they have {sorted(lengths)}."
            )
        self.T, self.vectorized = len(tables[0]), vectorized
        self.data = self.arrange(copy.deepcopy(checked))
        self.batch_size = min(max(1, BATCH // self.T), MOST)

    def arrange(self, data: Any) -> Any:
        """For a vectorised statistic, arrays with the observations on the last axis."""
        if not self.vectorized:
            return data
        what = "With vectorized=True, the data"
        return _each(lambda part: np.ascontiguousarray(as_floats(part, what).T), data)

    def whole(self, data: Any = None) -> Any:
        """A copy of the data, or of others like them, as a statistic receives it."""
        data = copy.deepcopy(self.data) if data is None else self.arrange(data)
        return _each(lambda part: part[..., None, :], data) if self.vectorized else data

    def take(self, rows: Rows) -> list[Any]:
        """The statistic's inputs for an (n, T) array of rows: n of them, or a stack."""
        if self.vectorized:
            # Rows past the end wrap round to the start, as circular blocks need.
            return [_each(lambda part: part.take(rows, -1, mode="wrap"), self.data)]
        return [self._resample(one % self.T) for one in rows]

    def _resample(self, rows: Rows) -> Any:
        def take(part: Any) -> Any:
            if not isinstance(part, pd.Series | pd.DataFrame):
                return part[rows]
            # Drawn dates repeat and are out of order, so they would only mislead.
            return part.take(rows).reset_index(drop=True)

        return _each(take, self.data)


def _each(change: Callable[[Any], Any], data: Any) -> Any:
    """Apply `change` to a table, or to each table of a dict or tuple."""
    if isinstance(data, Mapping):
        return {key: _each(change, part) for key, part in data.items()}
    if isinstance(data, tuple):
        parts = [_each(change, part) for part in data]
        return data._make(parts) if hasattr(data, "_make") else tuple(parts)
    return data if np.isscalar(data) else change(data)
