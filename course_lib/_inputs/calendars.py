"""Recognise dates in row labels, however they are stored."""

import re
from contextlib import suppress
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .types import Array, Rows

_NAMES = re.findall("...", "janfebmaraprmayjunjulaugsepoctnovdec")
MONTH_NUMBERS = {name: number for number, name in enumerate(_NAMES, start=1)}
TIME_NAME = re.compile(
    r"(.*[_ ])?(\w?year|yr|period|t|timestamp|caldt)|.*date([_ ]?\w*)?", re.I
)
# Spellings with their punctuation turned to spaces. The month comes first if it can.
DAYS = ["%m %d %Y", "%d %m %Y", "%m %d %y", "%d %m %y", "%Y %m %d", "%d%b%Y", "%d%b%y"]
DAYS += ["%d %b %Y", "%d %b %y", "%b %d %Y", "%b %d %y", "%d %B %Y", "%B %d %Y"]
DAYS += ["%y %m %d"]
MONTHS = ["%Y %m", "%YM%m", "%m %Y", "%b %Y", "%B %Y", "%Y %b", "%Y %B", "%b%Y", "%Y%b"]
MONTHS += ["%b %y", "%b %d"]
CLOCKS = "", " %H %M", " %H %M %S", " %I %M %p", " %I %M %S %p"
FORMATS = [day + clock for day in DAYS for clock in CLOCKS] + MONTHS
DIGITS = {  # what such numbers look like, their width with leading zeros, and formats
    r"\d{3,4}(18|19|20)\d\d": (8, ["%m%d%Y", "%d%m%Y"]),
    r"(18|19|20)\d\d([1-9]|1[0-2])": (0, ["%Y%m"]),
    r"\d\d?(18|19|20)\d\d": (6, ["%m%Y"]),
    r"\d{1,4}": (4, ["%y%m"]),
    r"\d{3,6}": (6, ["%y%m%d", "%m%d%y", "%d%m%y"]),
}
WEEKDAY = r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]* "


class Times(NamedTuple):
    """One reading of the labels as times."""

    order: Array | NDArray[np.int64]  # grows with time
    months: NDArray[np.int64] | None = None  # since January 1970, if that is known


def readings(labels: pd.Index) -> list[Times]:
    """Each way in which the labels can be read as times; none if they are not times."""
    if isinstance(labels, pd.CategoricalIndex):
        labels = pd.Index(np.asarray(labels), name=labels.name)
    if labels.hasnans:
        labels = labels.dropna()
    if labels.dtype == object:
        labels = labels.infer_objects()
    if isinstance(labels, pd.IntervalIndex):
        labels = labels.left
    if labels.empty:
        return []
    if isinstance(labels, pd.DatetimeIndex):
        return [_from_dates(labels)]
    if isinstance(labels, pd.PeriodIndex):
        return [Times(labels.asi8, labels.asfreq("M", "S").asi8)]
    if isinstance(labels, pd.TimedeltaIndex):
        return [Times(labels.asi8)]
    if labels.dtype.kind in "iuf":
        return _from_numbers(labels.to_numpy(float), labels.name)
    if labels.inferred_type in ("date", "datetime", "string"):
        return _from_text(tuple(labels.tolist()), labels.name)
    return []


def _from_dates(dates: pd.DatetimeIndex) -> Times:
    local = dates if dates.tz is None else dates.tz_localize(None)
    return Times(dates.asi8, local.to_numpy().astype("datetime64[M]").view(np.int64))


def _from_numbers(x: Array, name: object) -> list[Times]:
    """Years, 1871.25, 192607, 20180131, and any numbers with a name such as "date"."""
    low, high = x.min(), x.max()
    if low >= 1600 and high < 2200:
        if (x % 1).any():
            return [Times(x)]
        # Row numbers can pass for years. They have no name, and they run one way.
        steps = np.diff(x)
        if name is None and ((steps > 0).all() or (steps < 0).all()):
            return []
        return [Times(x, (x.astype(np.int64) - 1970) * 12)]
    for unit in 1, 100, 10**4, 10**6, 10**8:  # a month; then a day, an hour and so on
        if low >= 1800e2 * unit and high < 2200e2 * unit:
            year, month = np.divmod((x // unit).astype(np.int64), 100)
            if month.min() >= 1 and month.max() <= 12:
                return [Times(x, (year - 1970) * 12 + month - 1)]
    if not TIME_NAME.fullmatch(str(name)):
        return []
    wide = 9000 < high < 1e4 or 1e5 < high < 1e8
    digits = wide and low > 0 and not (x % 1).any()
    return (_from_digits(tuple(x.tolist())) if digits else []) or [Times(x)]


@lru_cache(maxsize=2)  # as for text
def _from_digits(labels: tuple[float, ...]) -> list[Times]:
    """Dates whose digits need not grow with time: 01312018, 991231 and 20019."""
    distinct, codes = np.unique(np.array(labels, np.int64), return_inverse=True)
    text, found = pd.Index(distinct.astype(str)), list[pd.DatetimeIndex]()
    for pattern, (width, forms) in DIGITS.items():
        if not found and text.str.fullmatch(pattern).all():
            found = _in_formats(text.str.zfill(width), forms, codes)
    return list(map(_from_dates, found))


@lru_cache(maxsize=2)  # parsing is slow, and a loop brings the same labels each time
def _from_text(labels: tuple[object, ...], name: object) -> list[Times]:
    codes, distinct = pd.factorize(np.array(labels, dtype=object))
    text = pd.Index([str(label).strip() for label in distinct])
    numbers = text.str.fullmatch(r"\d+(\.\d+)?").all()
    if numbers and not text.str.fullmatch(r"[01]?\d\.(18|19|20)\d\d").all():  # 01.2003
        return _from_numbers(text.astype(float).to_numpy()[codes], name)
    return list(map(_from_dates, _parsed(text, codes)))


def _parsed(text: pd.Index, codes: Rows) -> list[pd.DatetimeIndex]:
    plain = text.str.replace(r"[-/.,:\s]+", " ", regex=True)
    plain = plain.str.replace(WEEKDAY, "", regex=True)
    year_first = plain.str.replace(
        r"^(?:[Qq](.) ?|(.)[Qq] ?)(\d{4})$", r"\3Q\1\2", regex=True
    )
    quarters = year_first.str.extract(r"^(\d{4})(?: ?[Qq]| )([1-4])$")
    if quarters.notna().all(axis=None):
        year, quarter = quarters.astype(int).to_numpy().T
        months = (year - 1970) * 12 + 3 * (quarter - 1)
        return [pd.DatetimeIndex(months.astype("datetime64[M]"))[codes]]
    with suppress(ValueError):
        dates = pd.to_datetime(text, format="ISO8601", utc=True)
        return [] if dates.hasnans else [dates[codes]]
    return _in_formats(plain, FORMATS, codes)


def _in_formats(
    text: pd.Index, forms: list[str], codes: Rows
) -> list[pd.DatetimeIndex]:
    """The dates of `text[codes]`, in each of the formats that fits them all."""
    found = []
    for form in forms:
        with suppress(ValueError):
            datetime.strptime(text[0], form)  # fails sooner than pandas does
            found.append(dates := pd.to_datetime(text, format=form)[codes])
            if "%y" in form:  # 26 is read as 2026, but 1926 may be meant
                late = (dates > dates[-1]) & (dates.year >= 2020)
                found.append(dates.where(~late, dates - pd.DateOffset(years=100)))
    return found
