"""Names for the kinds of value that the library takes and passes on."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Rows = NDArray[np.intp]
Names = tuple[str, ...]

# What a user hands in.
Matrix = ArrayLike | pd.DataFrame
Labels = ArrayLike | pd.Series | pd.Index  # a firm or a date for each observation
# A row for each observation: one table, or a dict or tuple of them.
Data = Matrix | pd.Series | Mapping[str, object] | tuple[object, ...]
Values = ArrayLike | pd.Series | Mapping[str, float]  # numbers, with or without names
Start = Values
Fixed = Mapping[str, float]
Bound = tuple[float | None, float | None]
Bounds = Mapping[str, Bound] | Sequence[Bound]

# A user's functions. Their own annotations decide what theta and the data are.
JacobianFunction = Callable[[Any], Matrix]  # A(theta)
ThetaFunction = Callable[[Any], Values]  # h(theta)
MomentFunction = Callable[[Any, Any], Matrix]  # f(theta, data), a row per observation
