"""Parameters that are held fixed, or kept within bounds."""

from collections.abc import Mapping

import numpy as np

from .names import UnknownName, finite_vector
from .tables import as_floats
from .types import Array, Bounds, Fixed, Names


def read_fixed(fixed: Fixed | None, names: Names) -> dict[str, float]:
    """The values of the fixed parameters, by name."""
    if fixed is None or (isinstance(fixed, Mapping) and not fixed):
        return {}
    if not hasattr(fixed, "keys"):
        raise ValueError("fixed must be a dict of values, such as {'beta': 0.0}.")
    values, labels = finite_vector(fixed, "fixed", "fixed")
    for label in labels:
        if label not in names:
            raise UnknownName(label, names, "start must list the fixed parameters too.")
    return dict(zip(labels, values.tolist(), strict=True))


def read_bounds(bounds: Bounds | None, names: Names, start: Array) -> Array:
    """A (2, k) array of lower and upper bounds, which must contain `start`."""
    limits = np.array([[-np.inf], [np.inf]]).repeat(len(names), axis=1)
    if bounds is None:
        return limits
    form = "a pair (lower, upper), with None for no bound"
    if not isinstance(bounds, Mapping):
        if not hasattr(bounds, "__len__") or len(bounds) != len(names):
            raise ValueError(
                f"bounds must be a dict by name, or a list of {len(names)} entries. "
                f"Each is {form}."
            )
        bounds = dict(zip(names, bounds, strict=True))
    for name, pair in bounds.items():
        if name not in names:
            raise UnknownName(name, names)
        j, ends = names.index(name), as_floats(pair, f"The bounds of '{name}'")
        if ends.shape != (2,):
            raise ValueError(f"The bounds of '{name}' must be {form}.")
        lower, upper = limits[:, j] = np.where(np.isnan(ends), limits[:, j], ends)
        if lower >= upper:
            raise ValueError(
                f"The lower bound of '{name}' must be below its upper bound. To hold "
                "it at one value, use fixed."
            )
        if not lower <= start[j] <= upper:
            raise ValueError(
                f"'{name}' is set to {start[j]:g}, outside its bounds "
                f"({lower:g}, {upper:g})."
            )
    return limits
