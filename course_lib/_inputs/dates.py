"""Check that rows are in time order, before a covariance counts lags along them."""

import numpy as np
import pandas as pd

from .messages import row_label, warn


def _as_dates(index: pd.Index) -> pd.DatetimeIndex | None:
    """The dates in an index, however they are stored; None if it holds none."""
    if isinstance(index, pd.MultiIndex):
        levels = [_as_dates(index.get_level_values(i)) for i in range(index.nlevels)]
        return next((dates for dates in levels if dates is not None), None)
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return index
    if index.inferred_type in ("date", "datetime", "string"):
        dates = pd.to_datetime(index, format="ISO8601", errors="coerce", utc=True)
        return None if dates.hasnans else dates.tz_localize(None)
    if index.inferred_type == "integer" and 180001 <= index.min() <= index.max() < 3e5:
        # Months written as 192607, as in Kenneth French's files.
        is_month = np.isin(index.to_numpy() % 100, np.arange(1, 13))
        if is_month.all() and not isinstance(index, pd.RangeIndex):
            return pd.to_datetime(index.astype(str), format="%Y%m")
    return None


def require_time_order(index: pd.Index | None) -> None:
    """Refuse dates that repeat or are out of order, and warn of absent periods.

    Rows with no dates are taken to be in order. Daily data are not checked for holes,
    since markets close.
    """
    dates = None if index is None else _as_dates(index)
    if dates is None:
        return
    if dates.hasnans:
        raise ValueError(f"The date in row {dates.isna().argmax()} is missing.")
    if not dates.is_unique:
        raise ValueError(
            f"The date {row_label(dates[dates.duplicated()][0])} appears more than "
            "once. Lags need a single time series, with one row for each date."
        )
    if not dates.is_monotonic_increasing:
        row = int(np.argmax(dates[1:] < dates[:-1]))
        raise ValueError(
            f"The dates are not in order: {row_label(dates[row + 1])} comes after "
            f"{row_label(dates[row])}. Lags count rows, so call sort_index() first."
        )
    gaps = np.diff(dates.year * 12 + dates.month)
    if len(gaps) == 0 or gaps.min() == 0:
        return
    step = int(np.gcd.reduce(gaps))
    holes = np.flatnonzero(gaps > step)
    if len(holes):
        before, after = dates[holes[0]], dates[holes[0] + 1]
        absent = pd.Period(year=before.year, month=before.month, freq="M") + step
        warn(
            f"The dates have a hole: {absent} is absent, between {before:%Y-%m} and "
            f"{after:%Y-%m} ({len(holes)} in all). Lags count rows, so the rows on "
            "either side of a hole are treated as neighbours."
        )
