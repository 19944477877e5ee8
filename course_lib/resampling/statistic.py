"""Call a user's statistic on resamples, and check what comes back."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from .._inputs.messages import listing
from .._inputs.names import named_vector
from .._inputs.tables import as_floats, unique_names
from .._inputs.types import Array, Data, Names, Rows
from ..caveats import FIXED
from ..estimate import Estimate
from .sample import Sample, has_labels

Function = Callable[..., object]  # of the data, and of `axis` if it is vectorised


class Statistic:
    """A statistic, with its names, its data and its value on them.

    It has standard errors if `se` is given, or if it returns an `Estimate`. Its rows
    then hold the k values followed by their k errors.
    """

    def __init__(
        self, func: Function, sample: Sample, se: Function | None = None
    ) -> None:
        self._func, self._se, self.sample = func, se, sample
        for what, f in {"statistic": func, "se": se or func}.items():
            _require_callable(f, what, sample.vectorized)
        name = getattr(func, "__name__", "")
        self._stem = name if name.isidentifier() else "statistic"
        self.fixed: Names = ()  # the parameters that its fit holds, if it returns one
        with _quietly():
            rows, self.names = self._call(sample.whole())
        if len(rows) != 1:
            raise ValueError(_SHAPE)
        self.observed, k = rows[0], len(self.names)
        self.estimate, self.errors = self.observed[:k], self.observed[k:]
        if bad := [self.names[j % k] for j in np.flatnonzero(~np.isfinite(rows[0]))]:
            raise ValueError(
                f"On the data themselves, {listing(bad[:1])} or its error is missing "
                "or infinite."
            )

    def on(self, inputs: Iterable[Data], count: int) -> Array:
        """A row for each of `count` resamples."""
        found, width = [], len(self.observed)
        with _quietly():
            for resample in inputs:
                try:
                    rows, names = self._call(resample)
                except Exception as error:
                    error.add_note(_ON_A_RESAMPLE)
                    raise
                if names != self.names or len(rows[0]) != width:
                    if self.sample.vectorized or not np.isnan(rows).all():
                        raise ValueError(
                            f"The statistic gave {listing(self.names)} on the data, "
                            f"but {listing(names)} on a resample. They must be the "
                            "same."
                        )
                    rows = np.full((1, width), np.nan)
                found.append(rows)
        if sum(map(len, found)) != count:
            raise ValueError(_SHAPE)
        return np.concatenate(found)

    def require_no_use_of_index(self, rows: Rows | None, errors: bool = False) -> None:
        """Refuse a statistic whose value on `rows` changes when they are renumbered.

        With `errors`, its standard errors are compared too.
        """
        sample = self.sample
        if rows is None or sample.vectorized or not has_labels(sample.index):
            return

        def value(data: Data) -> Array:
            if errors:
                return self._call(data)[0]
            return self._evaluate(self._func, data)[0][:, : len(self.names)]

        def same(a: Array, b: Array) -> bool:
            return a.shape == b.shape and np.allclose(a, b, 1e-9, 0, equal_nan=True)

        with _quietly(), warnings.catch_warnings(action="ignore"):
            try:
                labelled = value(sample.labelled(rows))
                if same(labelled, value(next(sample.take(rows[None])))):
                    return
                if not same(labelled, value(sample.labelled(rows))):
                    return  # the statistic is random, so a change proves nothing
            except Exception:
                return  # it needs every row, and it has worked on the resamples
        raise ValueError(
            "The statistic uses the index, as groupby(level=0) does: its value changes "
            "when the rows are numbered from 0, as they are in a resample. Move the "
            "labels into columns with reset_index(), and use those. To draw whole "
            "firms, add scheme=cl.ByCluster(data['firm'], relabel='firm')."
        )

    def _call(self, data: Data) -> tuple[Array, Names]:
        """A row for each resample in `data`, and the names."""
        rows, names = self._evaluate(self._func, data)
        if self._se is None:
            return rows, names
        errors = self._evaluate(self._se, data)[0]
        if errors.shape != (len(rows), len(names)) or (errors < 0).any():
            raise ValueError(
                "se must return a standard error, zero or more, for each of "
                f"{listing(names)}."
            )
        return np.hstack([rows[:, : len(names)], errors]), names

    def _evaluate(self, func: Function, data: Data) -> tuple[Array, Names]:
        if self.sample.vectorized:
            return self._stacked(func(data, axis=-1))
        value = func(data)
        if isinstance(value, Estimate):
            self.fixed = value.caveats.held_as(FIXED)
            return np.concatenate(value.to_numpy())[None], value.names
        values, names = named_vector(value, "The statistic's value", self._stem)
        return values[None], names

    def _stacked(self, value: object) -> tuple[Array, Names]:
        labels = list(value) if isinstance(value, Mapping) else None
        parts = list(value.values()) if isinstance(value, Mapping) else value
        array = as_floats(parts, "The statistic")
        if array.ndim == 1 and labels is None:
            return array[:, None], (self._stem,)
        if array.ndim != 2:
            raise ValueError(_SHAPE)
        labels = labels or [f"{self._stem}[{i}]" for i in range(len(array))]
        return array.T, unique_names(labels, "the statistic's names")


_ON_A_RESAMPLE = (
    "The statistic worked on the data, but raised this on a resample, whose rows "
    "repeat and are numbered from 0. If it needs the index, move that into a column "
    "with reset_index(). To count such resamples as failed, return NaN for each value."
)
_SHAPE = (
    "With vectorized=True, the statistic gets a stack of n resamples, with shape "
    "(n, T), or (columns, n, T) for a table. It must reduce along axis only, and "
    "return n numbers, or a list or dict of such arrays."
)


def _quietly() -> np.errstate:
    """A NaN is counted later, so numpy need not warn of each one."""
    return np.errstate(divide="ignore", invalid="ignore")


def _require_callable(func: object, what: str, vectorized: bool) -> None:
    if not callable(func):
        raise ValueError(
            f"{what} must be a function of the data, but it is a "
            f"{type(func).__name__}. The statistic comes before the data."
        )
    try:
        signature = inspect.signature(func)
    except ValueError:  # some built-in functions have none
        return
    try:
        signature.bind(None, **({"axis": -1} if vectorized else {}))
    except TypeError:
        form = "(x, axis)" if vectorized else "(x)"
        raise ValueError(
            f"With vectorized={vectorized}, {what} must take {form}, but it takes "
            f"{signature}."
        ) from None
