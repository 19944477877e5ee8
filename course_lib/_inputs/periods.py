"""Put the periods of a panel in time order."""

import numpy as np
import pandas as pd

from .calendars import readings
from .types import Rows


def time_order(periods: pd.Index, what: str) -> tuple[Rows, pd.Index]:
    """The rank in time of each distinct period, and the periods in that order."""
    named = periods.rename("date")  # so that any numbers count as times
    found = [times.order for times in readings(named)]
    orders = {tuple(times.argsort()) for times in found}
    if len(orders) != 1 or len(set(found[0])) < len(periods):
        raise ValueError(
            f"The labels in {what}, such as {periods[0]!r}, have no clear order in "
            "time. Make them dates, with pd.to_datetime(..., format=...), or numbers."
        )
    order = found[0].argsort()
    return np.argsort(order), periods[order]
