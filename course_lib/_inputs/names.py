"""Named vectors: how theta reaches a user's function, and how values come back."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .messages import listing
from .tables import as_floats, unique_names
from .types import Array


class UnknownName(ValueError, KeyError):
    """A parameter was asked for by a name that it does not have."""

    def __init__(self, name: object, names: Sequence[str], advice: str = "") -> None:
        super().__init__(name, names, advice)

    def __str__(self) -> str:
        name, names, advice = self.args
        known = f"The names are {listing(names)}."
        return f"There is no parameter '{name}'. {known} {advice}".strip()


class Theta(np.ndarray[Any, np.dtype[np.float64]]):
    """An array of parameters that also answers to their names.

    >>> theta = Theta([0.5, 2.0], ["mu", "sigma"])
    >>> mu, sigma = theta
    >>> print(theta["sigma"], theta[0], sigma, 2 * theta)
    2.0 0.5 2.0 [1. 4.]
    """

    names: tuple[str, ...] = ()

    def __new__(cls, values: Any, names: Sequence[str]) -> "Theta":
        theta = np.array(values, dtype=float).view(cls)
        theta.names = tuple(names)
        return theta

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            if key not in self.names:
                raise UnknownName(key, self.names or ["0", "1", "..."])
            key = self.names.index(key)
        elif isinstance(key, list) and all(isinstance(name, str) for name in key):
            return np.array([self[name] for name in key])
        return np.asarray(self)[key]

    def __array_wrap__(
        self, array: Any, context: Any = None, return_scalar: bool = False, /
    ) -> Any:
        # The result of arithmetic on theta is no longer theta, so it has no names.
        return np.asarray(array)[()] if return_scalar else np.asarray(array)


def named_vector(values: Any, what: str, stem: str) -> tuple[Array, tuple[str, ...]]:
    """Split a dict, Series, sequence or number into its values and their names.

    With no names of its own, a number is called `stem`, and the elements of a
    sequence `stem[0]`, `stem[1]` and so on.
    """
    labels = None
    if isinstance(values, Mapping):
        labels, values = list(values), list(values.values())
    elif isinstance(values, pd.Series):
        labels = list(values.index)
    elif isinstance(values, Theta) and values.names:
        labels = list(values.names)
    if values is None:
        raise ValueError(f"{what} is None. It must be a number, a sequence or a dict.")
    array = as_floats(values, what)
    if array.ndim > 1 or array.size == 0:
        raise ValueError(
            f"{what} must be a number, or a flat sequence or dict of numbers, but its "
            f"shape is {array.shape}."
        )
    if labels is None:
        labels = [f"{stem}[{i}]" for i in range(array.size)] if array.ndim else [stem]
    return np.array(array, ndmin=1), unique_names(labels, f"the names of {what}")


def finite_vector(values: Any, what: str, stem: str) -> tuple[Array, tuple[str, ...]]:
    """As `named_vector`, refusing a missing or infinite element by name."""
    array, names = named_vector(values, what, stem)
    if bad := [n for n, v in zip(names, array, strict=True) if not np.isfinite(v)]:
        raise ValueError(f"{what} is missing or infinite for {listing(bad)}.")
    return array, names
