"""From a path to a table: `read_table`."""

import csv
import os
from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

from .._inputs.messages import warn
from .._inputs.options import whole_number
from . import body, files, grid, layout
from .columns import Values, blank_codes
from .spellings import may_be_date, read_dates


def read_table(
    path: str | os.PathLike[str],
    *,
    block: int | str | None = None,
    sheet: str | None = None,
    member: str | None = None,
    date: str | None = None,
    dayfirst: bool | None = None,
    date_format: str | None = None,
    decimal: str | None = None,
    missing: Iterable[float | str] | None = None,
    text: Iterable[str] = (),
    encoding: str | None = None,
    max_bytes: int = files.MAX_BYTES,
) -> pd.DataFrame:
    """Read a downloaded CSV, zip, gzip, workbook, Stata or Parquet file.

    Numbers and column names stay as the file wrote them, so percent stays percent. The
    index is called "date", and the oldest comes first. A month, quarter or year is
    dated by its last day, and a panel repeats its dates. A file with no dates keeps its
    order. An ambiguous file is refused, and the message names the option to settle it:

    - `block`: one of several tables, by its number from 0 or by words of its title.
      The default is the first, and `.attrs["blocks"]` lists the titles.
    - `sheet`, `member`: a workbook's sheet (the default is the first with a table), and
      a zip's file.
    - `date`: the name of the date column.
    - `dayfirst`: whether 01/02/2020 is in February.
    - `date_format`: a `strptime` format, for any other spelling.
    - `decimal`: the decimal mark, "." or ",".
    - `missing`: numbers or words that stand for no value, besides blanks, "." and "NA".
      The default is -99.99 and -999 in Kenneth French's files, and none in others.
    - `text`: columns to keep as text.
    - `encoding`: for text that is neither Unicode nor Windows-1252.
    - `max_bytes`: the largest file to read, once unpacked. The default is 2 GB.
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must name a file, but it is a {type(path).__name__}.")
    if decimal not in (None, ".", ","):
        raise ValueError(f"decimal must be '.' or ',', but it is {decimal!r}.")
    if dayfirst not in (None, True, False):
        raise ValueError(f"dayfirst must be True or False, but it is {dayfirst!r}.")
    max_bytes = whole_number(max_bytes, "max_bytes", 1)
    file = Path(path).expanduser()
    given, kept = None if missing is None else _listed(missing), _listed(text)
    is_date = lru_cache(10_000)(partial(may_be_date, date_format=date_format))
    typed = used = None
    try:
        raw = files.contents(file, member, max_bytes)
        if files.is_workbook(raw):
            grids = grid.from_workbook(raw, sheet)
        elif sheet is not None:
            raise ValueError("It is not a workbook, so leave out sheet=.")
        elif (typed := files.typed_table(raw)) is not None:
            sample = typed.iloc[:: 1 + len(typed) // 200]  # to find its dates
            grids = [grid.from_frame(sample, "", header=True)]
        else:
            raw, used = files.as_utf8(raw, encoding)
            grids = [grid.from_text(raw, is_date)]
        source, at, blocks = layout.find_tables(grids, date, is_date)
        french = at is not None and body.is_french(source, at, blocks[0])
        chosen = body.choose(blocks, block, french)
        if typed is None:
            rows, names = chosen.rows, body.find_names(source, at, chosen)
            spelled = None if at is None else body.pop_dates(source, at, chosen, names)
            columns = body.read_columns(source, rows, names, decimal, given or [], kept)
        else:
            spelled, columns = body.split_typed(typed, at, kept)
        del raw, grids, source  # to make room for the table
        dates = None if spelled is None else read_dates(spelled, dayfirst, date_format)
    except files.NoSuchFile:
        raise
    except (ValueError, csv.Error) as error:
        raise ValueError(f"Cannot read {file.name}. {error}") from None
    blank_codes(columns, given, french)
    if encoding is None and used == files.FALLBACK:
        _warn_of_guessed_letters(columns)
    table = pd.DataFrame(columns) if dates is None else _oldest_first(dates, columns)
    if len(blocks) > 1:
        table.attrs["blocks"] = [" ".join(each.title) for each in blocks]
    return table


def _listed(values: Iterable[float | str]) -> list[float | str]:
    return [values] if isinstance(values, str | int | float) else list(values)


def _warn_of_guessed_letters(columns: dict[str, Values]) -> None:
    words = (values for values in columns.values() if values.dtype == object)
    texts = filter(None, chain(columns, *words))
    if odd := next((text for text in texts if not text.isascii()), None):
        warn(
            f"The file is not Unicode, and was read as Windows-1252. If {odd!r} looks "
            "wrong, name the right encoding, as in encoding='cp1250'."
        )


def _oldest_first(dates: pd.Index, columns: dict[str, Values]) -> pd.DataFrame:
    """Sort by date. Columns break a panel's ties, so the file's order plays no part."""
    order = np.argsort(dates.to_numpy(), kind="stable")
    steps = np.diff(dates.to_numpy()[order]).astype(bool)
    for values in columns.values():
        if steps.all():
            break
        codes = pd.factorize(values, sort=True, size_hint=1)[0]
        keys = codes[order] % len(order)  # a blank has the code -1, and goes last
        keys[1:] += steps.cumsum() * len(order)
        within = np.argsort(keys, kind="stable")
        order, steps = order[within], np.diff(keys[within]) != 0
    return pd.DataFrame({k: columns.pop(k)[order] for k in list(columns)}, dates[order])
