"""Read what a user's function returns, when it is called many thousands of times."""

from collections.abc import Sequence

import numpy as np

from .names import named_vector
from .types import Names

NUMBER = float, int, np.bool_, np.integer
Row = tuple[Sequence[float], Names]  # numbers, and their names


def named_row(value: object, what: str, stem: str) -> Row:
    """As `named_vector`, with a short cut for a number or a dict of numbers."""
    if isinstance(value, NUMBER):
        return [float(value)], (stem,)
    if isinstance(value, dict) and value:
        for name, number in value.items():
            if not (type(name) is str and isinstance(number, NUMBER)):
                break
        else:
            return list(map(float, value.values())), tuple(value)
    values, names = named_vector(value, what, stem)
    return values.tolist(), names
