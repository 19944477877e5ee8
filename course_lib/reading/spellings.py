"""The ways in which downloads spell a date, and how to read a column of them."""

import re
from collections.abc import Callable
from datetime import datetime

import numpy as np
import pandas as pd

MONTHS = re.findall("...", "janfebmaraprmayjunjulaugsepoctnovdec")
_YEAR = r"(?P<y>(?:1[6-9]|2[01])\d\d)"
_ANY_YEAR = r"(?P<y>\d{4}|\d\d)"
_NAME = rf"(?P<m>{'|'.join(MONTHS)})[a-z]*\.?"
_GAP = r"[-/ .,]*"
_TIME = (
    r"(?:[ t]+(?P<time>\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)"
    r" ?(?:z|utc|[-+]\d\d:?\d\d)?)?"
)
# Spellings that nothing but a date has.
WORDED = {
    "year first": rf"{_YEAR}[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?){_TIME}",
    "year last": rf"(?P<a>\d\d?)[-/.](?P<b>\d\d?)[-/.]{_ANY_YEAR}{_TIME}",
    "day, month name": rf"(?P<d>\d\d?){_GAP}{_NAME}{_GAP}{_ANY_YEAR}{_TIME}",
    "month name, day": rf"{_NAME}{_GAP}(?P<d>\d\d?)[-/ ,]+{_ANY_YEAR}{_TIME}",
    "year, month name": rf"{_YEAR}{_GAP}{_NAME}(?:{_GAP}(?P<d>\d\d?))?",
    "month name": rf"{_NAME}{_GAP}{_ANY_YEAR}",
    "year, month": rf"{_YEAR}(?:[-/:]|[- ]?m)(?P<m>\d\d?)",
    "month, year": rf"(?P<m>\d\d?)[-/]{_YEAR}",
    "year, quarter": rf"{_YEAR}[-: ]?q(?P<q>[1-4])",
    "quarter, year": rf"q(?P<q>[1-4])[-/ ]?{_YEAR}",
}
# Spellings that a price or an identifier might share.
NUMERIC = {
    "yyyymmdd": rf"{_YEAR}(?P<m>0[1-9]|1[0-2])(?P<d>[0-3]\d)(?:[.,]0+)?",
    "yyyymm": rf"{_YEAR}(?P<m>0[1-9]|1[0-2])(?:[.,]0+)?",
    "yyyy": rf"{_YEAR}(?:[.,]0+)?",
    "yyyy.mm": rf"{_YEAR}[.,](?P<m>0[1-9]|1[0-2]?)0*",
    "serial": r"(?P<serial>[1-7]?\d{4}(?:[.,]\d+)?)",
}
QUARTERS = rf"{_YEAR}[.,]?(?P<q>[1-4])"


def _any_of(patterns: dict[str, str]) -> re.Pattern[str]:
    unnamed = (re.sub(r"\?P<\w+>", "?:", pattern) for pattern in patterns.values())
    return re.compile("|".join(f"(?:{p})" for p in unnamed), re.IGNORECASE)


WORDED_DATE, _ANY = _any_of(WORDED), _any_of(WORDED | NUMERIC)
_GROUPED = re.compile(r"((?:\d{3}|\d\d[,.\s]\d{3})[,.\s]\d{3})([,.]0+)?")
_PLAIN = _any_of({name: NUMERIC[name] for name in ("yyyymmdd", "yyyymm")})


def date_test(date_format: str | None) -> Callable[[str], bool]:
    """A test of whether a cell may be a date, in that format or in any we know."""
    if date_format is None:
        return lambda text: _ANY.fullmatch(_ungrouped(text)) is not None

    def fits(text: str) -> bool:
        try:
            datetime.strptime(text, date_format)
        except ValueError:
            return False
        return True

    return fits


def _ungrouped(text: str) -> str:
    """192607 again, after a spreadsheet has written it as 192,607."""
    return re.sub(r"\D", "", found[1]) if (found := _GROUPED.fullmatch(text)) else text


def surely_date(text: str) -> bool:
    return bool(WORDED_DATE.fullmatch(text) or _PLAIN.fullmatch(text))


def is_period(text: str) -> bool:
    """A date or a year, but no number that only a spreadsheet takes for a date."""
    return surely_date(text) or bool(re.fullmatch(_YEAR, text))


def read_dates(
    column: pd.Series, name: str, dayfirst: bool | None, date_format: str | None
) -> pd.DatetimeIndex:
    """Turn a column of strings, indexed by line, into dates.

    A month, quarter or year is dated by its last day. A time keeps the clock reading
    that the file gives, and loses its zone.
    """
    # A panel's dates are read once each. A series keeps its repeats, since 1/1/25
    # may come twice, a century apart.
    codes, distinct = pd.factorize(column, size_hint=1)
    codes = codes if len(column) > 2 * len(distinct) else np.arange(len(column))
    texts = column[np.diff(np.maximum.accumulate(codes), prepend=-1) > 0].astype(object)
    if date_format is not None:
        dates = pd.to_datetime(texts, format=date_format, errors="coerce")
        if not re.search("%-?[dj]", date_format):
            monthly = re.search("%-?[mbB]", date_format)
            dates += pd.offsets.MonthEnd(0) if monthly else pd.offsets.YearEnd(0)
    else:
        dates = _by_spelling(texts, name, dayfirst)
    if dates.hasnans:
        line = int(dates.index[dates.isna()][0])
        raise ValueError(
            f"{texts[line]!r} on line {line} is not a date in the way that the others "
            "are read. Correct it, or check dayfirst= and date_format=."
        )
    return pd.DatetimeIndex(dates, name="date").as_unit("us")[codes]


def _by_spelling(texts: pd.Series, name: str, dayfirst: bool | None) -> pd.Series:
    patterns = WORDED | NUMERIC
    if re.search("yyyyq|quarter|qtr", name.lower()):
        patterns = {"yyyyq": QUARTERS} | patterns
    found, left = {}, texts.map(_ungrouped)
    for spelling, pattern in patterns.items():
        parts = left.str.extract(f"^{pattern}$", flags=re.IGNORECASE).dropna(how="all")
        if len(parts):
            found[spelling], left = parts, left.drop(parts.index)
    if "serial" in found:
        return _from_serials(texts)
    if "yyyy.mm" in found:
        # 1871.1 is October, since a spreadsheet drops the last zero of 1871.10.
        found["yyyy.mm"]["m"] = found["yyyy.mm"]["m"].replace("1", "10")
    pieces = [_from_parts(parts, texts, dayfirst) for parts in found.values()]
    dates: pd.Series = pd.concat(pieces).reindex(texts.index)
    if len(found) > 1:
        daily = all({"d", "a"} & set(parts) for parts in found.values())
        if not (daily and _in_order(dates)):
            one, other = (parts.index[0] for parts in list(found.values())[:2])
            raise ValueError(
                f"The dates are spelled in two ways: {texts[one]!r} on line {one}, and "
                f"{texts[other]!r} on line {other}. Make them alike."
            )
    return dates


def _from_serials(texts: pd.Series) -> pd.Series:
    """Days since 30 December 1899, as a spreadsheet counts them."""
    days = pd.to_numeric(texts.str.replace(",", "."), errors="coerce")
    ambiguous = {
        QUARTERS: "quarters (if so, name the column yyyyq)",
        rf"{_YEAR}([.,]\d+)?": "years with a fraction",
    }
    for pattern, other in ambiguous.items():
        if texts.str.fullmatch(pattern).all():
            raise ValueError(
                f"Dates such as {texts.iloc[-1]!r} may be spreadsheet day numbers or "
                f"{other}. Spell them out, or choose another column with date=."
            )
    return (pd.Timestamp("1899-12-30") + pd.to_timedelta(days, unit="D")).dt.round("s")


def _from_parts(
    parts: pd.DataFrame, texts: pd.Series, dayfirst: bool | None
) -> pd.Series:
    if "a" in parts:
        parts = _day_and_month(parts, texts, dayfirst)
    if "q" in parts:
        month = 3 * parts["q"].astype(int)
    elif "m" in parts:
        numbers = {name: number for number, name in enumerate(MONTHS, start=1)}
        month = parts["m"].map(lambda m: numbers.get(m.lower()) or int(m))
    else:
        month = pd.Series(12, parts.index)
    day = parts.get("d", pd.Series(np.nan, parts.index)).astype(float)
    year = parts["y"].astype(int)
    if (year < 100).any():
        year = _with_century(year, 100 * month + day.fillna(1))
    fields = pd.DataFrame({"year": year, "month": month, "day": day.fillna(1)})
    dates = pd.to_datetime(fields, errors="coerce")
    dates = dates.where(day.notna(), dates + pd.offsets.MonthEnd(0))
    if "time" in parts and parts["time"].notna().any():
        clock = "2000-01-01 " + parts["time"].fillna("0:00")
        times = pd.to_datetime(clock, format="mixed", errors="coerce")
        dates += times - pd.Timestamp("2000-01-01")
    return dates


def _day_and_month(
    parts: pd.DataFrame, texts: pd.Series, dayfirst: bool | None
) -> pd.DataFrame:
    """Settle which of the two leading numbers is the day."""
    a, b, y = (parts[field].astype(int) for field in "aby")
    if dayfirst is None and (a == 1).all() != (b == 1).all() and y.nunique() > 1:
        # The first of every month or quarter, and not a few days of each January.
        # A century has 1,200 months, so the step from 99 to 00 counts as any other.
        steps = set(np.diff((12 * y + a * b).drop_duplicates()) % 1200)
        if max(a * b) <= 12 and steps in ({1}, {3}, {1199}, {1197}):
            dayfirst = bool((a == 1).all())
    if dayfirst is None:
        example = texts[a.index].iloc[int((a != b).argmax())]
        if a.max() <= 12 and b.max() <= 12 and (a != b).any():
            raise ValueError(
                f"Dates such as {example!r} are ambiguous: no day is above 12, so the "
                "day or the month may come first. Pass dayfirst=True or dayfirst=False."
            )
        dayfirst = bool((a > 12).sum() >= (b > 12).sum())
        if dayfirst and y.max() <= 31 and a.nunique() < y.nunique():
            raise ValueError(
                f"Dates such as {example!r} are ambiguous: the year may come first or "
                "last. Pass date_format=, as in '%y-%m-%d', or dayfirst=True."
            )
    names = {"a": "d", "b": "m"} if dayfirst else {"a": "m", "b": "d"}
    return parts.rename(columns=names)


def _with_century(year: pd.Series, month_day: pd.Series) -> pd.Series:
    """Two-digit years: the latest that are not in the future, and keep the order."""
    today = int(pd.Timestamp.today().strftime("%Y%m%d"))
    ahead = (10_000 * (2000 + year) + month_day > today).astype(int)
    latest: pd.Series = year.where(year >= 100, 2000 + year - 100 * ahead)
    if _in_order(10_000 * latest + month_day):
        return latest
    steps = (latest.diff().fillna(0) + 50) % 100 - 50  # 99 to 00 is a step of one
    count = steps.cumsum().astype(int)
    last = latest.iloc[int((10_000 * count + month_day).argmax())]
    running: pd.Series = count + last - count.max()
    if steps.abs().max() <= 1 and _in_order(10_000 * running + month_day):
        return running
    if latest.max() - latest.min() > 90:
        raise ValueError(
            "The years have two digits, span about a century and are not in order, so "
            "their centuries are ambiguous. Save the file with four-digit years."
        )
    return latest


def _in_order(values: pd.Series) -> bool:
    return values.is_monotonic_increasing or values.is_monotonic_decreasing
