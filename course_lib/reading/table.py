"""From a path to a table: `read_table`."""

import csv
import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from .._inputs.messages import warn
from .._inputs.tables import whole_number
from .._inputs.types import Rows
from . import files, grid
from .body import Columns, Options, from_grids, from_typed
from .columns import FRENCH_CODES, suspect_codes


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
    given = None if missing is None else _listed(missing)
    options = Options(block, date, dayfirst, date_format, decimal, given, _listed(text))
    used = None
    try:
        raw = files.contents(file, member, max_bytes)
        if files.is_workbook(raw):
            body = from_grids(grid.from_workbook(raw, sheet), options)
        elif sheet is not None:
            raise ValueError("It is not a workbook, so leave out sheet=.")
        elif (typed := files.typed_table(raw)) is not None:
            body = from_typed(typed, options)
        else:
            raw, used = files.as_utf8(raw, encoding)
            body = from_grids([grid.from_text(raw, options.is_date)], options)
        del raw
    except files.NoSuchFile:
        raise
    except (ValueError, csv.Error) as error:
        raise ValueError(f"Cannot read {file.name}. {error}") from None
    _blank_codes(body.columns, given, body.french)
    order = (
        slice(None) if body.dates is None else _oldest_first(body.dates, body.columns)
    )
    table = pd.DataFrame(
        {name: body.columns.pop(name)[order] for name in list(body.columns)},
        None if body.dates is None else body.dates[order],
    )
    if encoding is None and used == files.FALLBACK:
        _warn_of_guessed_letters(table)
    table.attrs = {"blocks": body.titles} if len(body.titles) > 1 else {}
    return table


def _listed(values: Iterable[float | str]) -> list[float | str]:
    return [values] if isinstance(values, str | int | float) else list(values)


def _blank_codes(
    columns: Columns, given: list[float | str] | None, french: bool
) -> None:
    """Blank the codes for a missing value, and keep whole numbers whole."""
    codes = [code for code in given or [] if not isinstance(code, str)]
    settled = bool(codes) or given == []
    codes = FRENCH_CODES if french and not settled else codes
    suspects = {}
    for name, values in columns.items():
        if values.dtype.kind not in "if":
            continue
        if codes:
            values = np.where(np.isin(values, codes), np.nan, values)
        if not settled and (found := suspect_codes(values, name)):
            suspects[name] = found
        whole = np.abs(values).max() < 2**53 and (values == values.round()).all()
        columns[name] = values.astype(np.int64, copy=False) if whole else values
    if suspects:
        name, every = next(iter(suspects)), set(codes).union(*suspects.values())
        advice = [*map(repr, given or []), *(f"{code:g}" for code in sorted(every))]
        warn(
            f"Column {name!r} holds {min(suspects[name]):g}, which often stands for a "
            f"missing value. It was kept. Pass missing=[{', '.join(advice)}] to blank "
            "it, or missing=[] if it is real."
        )


def _warn_of_guessed_letters(table: pd.DataFrame) -> None:
    words = table.select_dtypes(exclude="number")
    texts = [
        *table.columns,
        *(t for name in words for t in words[name].dropna().unique()),
    ]
    if odd := next((text for text in texts if not text.isascii()), None):
        warn(
            f"The file is not Unicode, and was read as Windows-1252. If {odd!r} looks "
            "wrong, name the right encoding, as in encoding='cp1250'."
        )


def _oldest_first(dates: pd.DatetimeIndex, columns: Columns) -> Rows:
    """Sort by date. Columns break a panel's ties, so the file's order plays no part."""
    order = np.argsort(dates.to_numpy(), kind="stable")
    steps = np.diff(dates.to_numpy()[order]).astype(bool)
    for values in columns.values():
        if steps.all():
            break
        keys = pd.factorize(values, sort=True, size_hint=1)[0][order] % len(
            order
        )  # blanks go last
        keys[1:] += steps.cumsum() * len(order)
        within = np.argsort(keys, kind="stable")
        order, steps = order[within], np.diff(keys[within]) != 0
    return order
