"""Put the periods of a panel in time order."""

from contextlib import suppress

import numpy as np
import pandas as pd

from .types import Rows

SPELLINGS = "ISO8601", "%m/%d/%Y", "%d/%m/%Y", "%d.%m.%Y", "%m/%Y", "%d%b%Y", "%b %Y"


def time_order(periods: pd.Index, what: str) -> tuple[Rows, pd.Index]:
    """The rank in time of each distinct period, and the periods in that order."""
    readings = _readings(periods)
    orders = {tuple(reading.argsort()) for reading in readings}
    if len(orders) != 1 or not readings[0].is_unique:
        raise ValueError(
            f"The labels in {what}, such as {periods[0]!r}, have no clear order in "
            "time. Make them dates, with pd.to_datetime(..., format=...), or numbers."
        )
    order = readings[0].argsort()
    return np.argsort(order), readings[0][order]


def _readings(periods: pd.Index) -> list[pd.Index]:
    """Each way to read the labels as numbers or as dates."""
    periods = pd.Index(list(periods))
    if periods.inferred_type != "string":
        return [] if periods.inferred_type.startswith("mixed") else [periods]
    with suppress(ValueError):
        if not periods.str.contains(".", regex=False).any():  # 2018.10 is not 2018.1
            return [pd.Index(pd.to_numeric(periods))]
    if periods.str.fullmatch(r"\d{4}-?[Qq][1-4]").all():
        return [pd.PeriodIndex(periods, freq="Q")]
    found = [pd.to_datetime(periods, format=s, errors="coerce") for s in SPELLINGS]
    return [dates for dates in found if not dates.hasnans]
