"""Call a user's statistic on resamples, and check what comes back."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from .._inputs.messages import listing
from .._inputs.names import named_vector
from .._inputs.tables import as_floats, unique_names
from .._inputs.types import Array
from ..estimate import Estimate
from .sample import Sample


class Statistic:
    """A statistic, with its names and its value on the original data.

    It has standard errors if `se` is given, or if it returns an `Estimate`. Its rows
    then hold the k values followed by their k errors.
    """

    def __init__(
        self,
        func: Callable[..., Any],
        sample: Sample,
        se: Callable[..., Any] | None = None,
    ) -> None:
        self._func, self._se, self._vectorized = func, se, sample.vectorized
        for what, f in {"statistic": func, "se": se or func}.items():
            _require_callable(f, what, sample.vectorized)
        name = getattr(func, "__name__", "")
        self._stem = name if name.isidentifier() else "statistic"
        rows, self.names = self._call(sample.whole())
        if len(rows) != 1:
            raise ValueError(_SHAPE)
        self.observed, k = rows[0], len(self.names)
        self.has_errors = len(self.observed) > k
        if bad := [self.names[j % k] for j in np.flatnonzero(~np.isfinite(rows[0]))]:
            raise ValueError(
                f"On the data themselves, {listing(bad[:1])} or its error is missing "
                "or infinite."
            )

    def on(self, inputs: Iterable[Any], count: int) -> Array:
        """A row for each of `count` resamples."""
        found = []
        for resample in inputs:
            try:
                rows, names = self._call(resample)
            except Exception as error:
                error.add_note(
                    "The statistic worked on the data, but raised this on a resample, "
                    "whose rows repeat and are numbered from 0. To go on, and count "
                    "such resamples as failed, return NaN for each value."
                )
                raise
            if np.isnan(rows).all() and not self._vectorized:
                rows = np.full((1, len(self.observed)), np.nan)
            elif names != self.names or rows.shape[1] != len(self.observed):
                raise ValueError(
                    f"The statistic gave {listing(self.names)} on the data, but "
                    f"{listing(names)} on a resample. They must be the same."
                )
            found.append(rows)
        if sum(map(len, found)) != count:
            raise ValueError(_SHAPE)
        return found[0] if len(found) == 1 else np.concatenate(found)

    def _call(self, data: Any) -> tuple[Array, tuple[str, ...]]:
        rows, names = self._evaluate(self._func, data)
        if self._se is None:
            return rows, names
        errors, _ = self._evaluate(self._se, data)
        if errors.shape != (len(rows), len(names)) or (errors < 0).any():
            raise ValueError(
                "se must return a standard error, zero or more, for each of "
                f"{listing(names)}."
            )
        return np.hstack([rows[:, : len(names)], errors]), names

    def _evaluate(
        self, func: Callable[..., Any], data: Any
    ) -> tuple[Array, tuple[str, ...]]:
        # A NaN is counted later, so numpy need not warn of each one.
        with np.errstate(divide="ignore", invalid="ignore"):
            value = func(data, axis=-1) if self._vectorized else func(data)
        if self._vectorized:
            return self._stacked(value)
        if isinstance(value, Estimate):
            return np.append(value._values, value._errors())[None], value._names
        values, names = named_vector(value, "The statistic's value", self._stem)
        return values[None], names

    def _stacked(self, value: Any) -> tuple[Array, tuple[str, ...]]:
        named = isinstance(value, Mapping)
        array = as_floats(list(value.values()) if named else value, "The statistic")
        if array.ndim not in (1, 2) or (named and array.ndim == 1):
            raise ValueError(_SHAPE)
        if array.ndim == 1:
            return array[:, None], (self._stem,)
        labels = value if named else (f"{self._stem}[{i}]" for i in range(len(array)))
        return array.T, unique_names(labels, "the statistic's names")


_SHAPE = (
    "With vectorized=True, the statistic gets a stack of n resamples, with shape "
    "(n, T), or (columns, n, T) for a table. It must reduce along axis only, and "
    "return n numbers, or a list or dict of such arrays."
)


def _require_callable(func: Any, what: str, vectorized: bool) -> None:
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
