"""How numbers are shown."""

from functools import lru_cache
from typing import overload

import pandas as pd

from .._inputs.types import Array, Names


@overload
def labelled(values: Array, rows: Names, top: str) -> pd.Series: ...
@overload
def labelled(values: Array, rows: Names, top: Names) -> pd.DataFrame: ...
def labelled(values: Array, rows: Names, top: str | Names) -> pd.Series | pd.DataFrame:
    """A copy of `values`: a Series named `top`, or a table with those columns."""
    if isinstance(top, str):
        return pd.Series(values.copy(), _index(rows).view(), name=top, copy=False)
    index, columns = _index(rows).view(), _index(top).view()
    return pd.DataFrame(values.copy(), index, columns, copy=False)


@lru_cache(maxsize=256)
def _index(names: Names) -> pd.Index:
    """Making an index takes longer than a small regression, so each is made once."""
    return pd.Index(list(names))


def format_number(value: float) -> str:
    """Four significant digits, or a whole number from a thousand up.

    Later digits are seldom meaningful, and differ between machines.

    >>> [format_number(v) for v in (0.0655649, 15784.3, 2.5e-6, 1.0, 0.0)]
    ['0.06556', '15,784', '2.500e-06', '1.000', '0']
    """
    if value == 0:
        return "0"
    if 999.95 <= abs(value) < 1e7:
        return f"{value:,.0f}"
    return f"{value:#.4g}"
