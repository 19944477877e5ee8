"""Check that rows are one series in time order, before lags or blocks count them."""

import re

import numpy as np
import pandas as pd

from .calendars import MONTH_NUMBERS, Times, readings
from .messages import row_label, warn

PANELS = (
    "For a panel, use cl.DriscollKraay(time) or cl.Cluster(firm), or resample with "
    "cl.ByCluster(firm)."
)
CALENDAR = re.compile(  # names for a part of a year
    r"(?i)f?(half|quarter|qtr|qr?|month|mon?|mn?th|mm?|period|week|wk|day|doy|dd?|hour"
    r"|minute)s?(_?(of_?year|name|num|no))?"
)


def require_time_order(index: pd.Index | None) -> None:
    """Refuse dates that repeat or are out of order, and warn of absent periods.

    Rows with no dates are taken to be in order. Daily data are not checked for holes,
    since markets close.
    """
    if index is None or (isinstance(index, pd.RangeIndex) and index.step > 0):
        return
    flat = index.nlevels == 1 and index.dtype == object
    if flat and all(isinstance(label, tuple) for label in index):
        index = pd.MultiIndex.from_tuples(index)
    if isinstance(index, pd.MultiIndex):
        index = _time_level(index)
    if not (found := readings(index)):
        return _warn_of_groups(index)
    if index.hasnans:
        raise ValueError(f"The date in row {index.isna().argmax()} is missing.")
    # Text such as 01/02/2018 has two readings. It is enough that one is in order.
    if ordered := [t for t in found if (t.order[1:] > t.order[:-1]).all()]:
        if all(holes := [_hole(times) for times in ordered]):
            warn(holes[0])
        return
    if (repeated := pd.Index(found[0].order).duplicated()).any():
        raise ValueError(
            f"The date {row_label(index[repeated][0])} appears more than once. "
            "Lags and blocks need a single time series, with one row for each date. "
            f"{PANELS}"
        )
    row = int(np.argmax(found[0].order[1:] < found[0].order[:-1]))
    numbers = index.dtype.kind in "iuf"  # 01312018 does not sort as a date
    unsortable = numbers and (np.diff(found[0].order[index.argsort()]) < 0).any()
    convert = "convert them with pd.to_datetime(..., format=...) and "
    convert *= bool(unsortable) or isinstance(index[0], str)
    raise ValueError(
        f"The dates are not in order: {row_label(index[row + 1])} comes after "
        f"{row_label(index[row])}. Lags count rows, so {convert}call sort_index() "
        "first."
    )


def _time_level(index: pd.MultiIndex) -> pd.Index:
    """The level that tells the time. Parts such as (year, month) are checked here."""
    varying = [i for i, codes in enumerate(index.codes) if np.ptp(codes)] or [0]
    levels = [index.get_level_values(i) for i in varying]
    dated = [level for level in levels if readings(level)]
    parts = [level for level in levels if CALENDAR.fullmatch(str(level.name))]
    if single := [level for level in dated if level.is_unique]:
        return single[0]
    dated = [v for v in dated if not CALENDAR.fullmatch(str(v.name))] or dated
    dated = dated[:1] if len({level.name for level in dated}) == 1 else dated
    if len(dated) == 1 and len(levels) > 1 and not dated[0].hasnans:
        others = [level for level in levels if level is not dated[0]]
        if all(_is_part_of(dated[0], level) for level in others):
            _require_parts_in_order(index, dated[0], others)
            return pd.RangeIndex(len(index))
    if dated:
        return dated[0]
    if len(parts) == 1 and not parts[0].is_unique:  # (firm, month), numbered from 1
        return parts[0].rename("date")
    # groupby leaves (firm, row). A series joined from unnamed spans repeats no row.
    spans = levels[0].name is None and levels[-1].is_unique
    if 2 < levels[0].nunique() <= len(index) / 2 and not spans:
        return levels[0]
    return max(levels, key=lambda level: level.nunique())


def _is_part_of(dates: pd.Index, level: pd.Index) -> bool:
    """Whether a level divides the dates, as months do years, and is not a firm."""
    if not dates.unique().astype(str).str.fullmatch(r"\d{4}(\.0)?").all():  # not years
        return bool(re.fullmatch("(?i)(day|hour|minute)s?", str(level.name)))
    if CALENDAR.fullmatch(str(level.name)):
        return True
    # As from groupby([dates.year, dates.month]), which gives both levels one name.
    if level.name != dates.name or (numbers := _numbered(level)).hasnans:
        return False
    return bool(level.name) or numbers.max() in (4, 12, 31, 52, 53, 365, 366)


def _numbered(part: pd.Index) -> pd.Index:
    """3 for "03", "Q3" or "March", and NaN for other words."""
    if part.dtype.kind in "iuf":
        return part
    text = part.astype(str).str.lower().str.lstrip("q")
    numbers = [MONTH_NUMBERS.get(word[:3], word) for word in text]
    return pd.Index(pd.to_numeric(numbers, errors="coerce"))


def _require_parts_in_order(
    index: pd.Index, dates: pd.Index, parts: list[pd.Index]
) -> None:
    if not index.is_unique:
        date = "-".join(map(row_label, index[index.duplicated()][0]))
        raise ValueError(
            f"The date {date} appears more than "
            f"once. Lags and blocks need a single time series. {PANELS}"
        )
    # Other words have no order of their own, so they are taken as they come.
    keys = [key.to_numpy() for key in map(_numbered, parts) if not key.hasnans]
    order = readings(dates)[0].order
    if len(keys) == 1 and (np.diff(keys[0]) % 12 == 1).all():
        keys = []  # month follows month, though a fiscal year may start in July
    if (np.diff(np.lexsort([*keys[::-1], order])) < 0).any():
        raise ValueError(
            "The dates are not in order. Lags count rows, so sort them, with numbers "
            "for the months."
        )


def _hole(times: Times) -> str:
    """A warning of the first absent month, quarter or year, or nothing."""
    months = times.months
    if months is None or len(months) < 2 or (gaps := np.diff(months)).min() == 0:
        return ""
    step = np.gcd.reduce(gaps)
    if not len(holes := np.flatnonzero(gaps > step)):
        return ""
    before, after = months[holes[0] : holes[0] + 2].astype("datetime64[M]")
    return (
        f"The dates have a hole: {before + step} is absent, between {before} and "
        f"{after} ({len(holes)} in all). Lags count rows, so the rows on either side "
        "of a hole are treated as neighbours."
    )


def _warn_of_groups(index: pd.Index) -> None:
    """Warn of labels that are not dates, yet mostly repeat, as those of firms do."""
    if index.is_unique or not 1 < index.nunique() <= len(index) / 2:
        return
    if index.dtype.kind == "i" and index.name is None:
        labels = index.to_numpy()
        if np.mean(labels[1:] == labels[:-1] + 1) > 0.5:
            return  # row numbers that start again, as pd.concat leaves them
    warn(
        f"The row label {row_label(index[index.duplicated()][0])} repeats, as in "
        f"a panel, but lags and blocks take the rows as one time series. {PANELS} If "
        "they are one series, in order, call reset_index(drop=True)."
    )
