"""From a path to a dated table: `read_table`."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from .._inputs.messages import listing, warn
from .._inputs.tables import whole_number
from . import files, grid
from .columns import Column, decimal_mark, without_codes
from .layout import Block, Test, column_names, date_column, find_blocks
from .spellings import date_test, read_dates

FRENCH = re.compile(r"This file was created|Kenneth R\. French|-99\.99 or -999")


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
    """Read a downloaded CSV, zip, gzip or workbook, with the oldest date first.

    Numbers and column names stay as the file wrote them, so percent stays percent. The
    index is called "date". A month, quarter or year is dated by its last day, and a
    panel repeats its dates. An ambiguous file is refused, and the message names the
    option that settles it:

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
    file, is_date = Path(path).expanduser(), date_test(date_format)
    try:
        raw = files.contents(file, member, max_bytes)
        grids: Iterable[grid.Grid]
        if files.is_workbook(raw):
            grids, used = grid.from_workbook(raw, sheet), None
        elif sheet is not None:
            raise ValueError("It is not a workbook, so leave out sheet=.")
        else:
            decoded, used = files.decode(raw, encoding)
            grids = [grid.from_text(decoded, is_date)]
            del raw, decoded
        source, at, blocks = _first_with_a_table(grids, date, is_date)
        french = _is_french(source, at, blocks[0])
        chosen = _choose(blocks, block, french)
        rows, names = _rows_and_names(source, at, chosen)
        parts = _date_cells(rows, names, at)
        spelled, rows = _spelled(rows[parts], names), rows.drop(columns=parts)
        dates = read_dates(spelled, names[at], dayfirst, date_format)
        table = _convert(rows, names, source, decimal, missing, _listed(text), french)
    except files.NoSuchFile:
        raise
    except ValueError as error:
        raise ValueError(f"Cannot read {file.name}. {error}") from None
    if encoding is None and used == files.FALLBACK:
        _warn_of_guessed_letters(table)
    table = _oldest_first(table, dates)
    table.attrs = {"blocks": [each.title for each in blocks]} if len(blocks) > 1 else {}
    return table


def _listed(values: Iterable[float | str]) -> list[float | str]:
    return [values] if isinstance(values, str | int | float) else list(values)


def _first_with_a_table(
    grids: Iterable[grid.Grid], date: str | None, is_date: Test
) -> tuple[grid.Grid, int, list[Block]]:
    reason = grid.NoTable()
    for source in grids:
        try:
            at = date_column(source.cells, date, is_date)
            return source, at, find_blocks(source.cells, at, is_date)
        except grid.NoTable as error:
            reason = error
    raise reason


def _is_french(source: grid.Grid, at: int, first: Block) -> bool:
    """His files say so in their notes, and leave a column of 192607s unnamed."""
    start = first.runs[0][0]
    notes = " ".join(source.cells.iloc[:start].to_numpy(object).flat)
    unnamed = bool(first.header) and not first.header[-1][at]
    digits = str(source.cells.iat[start, at]).isdigit()
    return bool(FRENCH.search(notes)) or (unnamed and digits)


def _choose(blocks: list[Block], block: int | str | None, french: bool) -> Block:
    titles = "; ".join(f"{i}: {b.title or 'untitled'}" for i, b in enumerate(blocks))
    if block is None:
        if len(blocks) > 1 and not french:
            warn(
                f"The file has several tables ({titles}). block= picks another than 0."
            )
        return blocks[0]
    if isinstance(block, str):
        words = block.lower().split()
        found = [b for b in blocks if all(word in b.title.lower() for word in words)]
    else:
        found = blocks[whole_number(block, "block", 0) :][:1]
    if len(found) != 1:
        raise ValueError(
            f"block={block!r} matches {len(found)} of its tables ({titles})."
        )
    return found[0]


def _rows_and_names(
    source: grid.Grid, at: int, block: Block
) -> tuple[pd.DataFrame, list[str]]:
    """The block's cells and column names, after a word on every row left out."""
    cells, positions = source.cells, np.concatenate(block.runs)
    for i in block.strays:
        label, line = str(cells.iat[i, at]), cells.index[i]
        if positions[0] < i < positions[-1] or re.search(r"\d", label):
            raise ValueError(
                f"Line {line} has numbers, but {label!r} is not a date. Correct or "
                "remove the line, or give the spelling with date_format=."
            )
    if left_out := sorted(block.strays + block.breaks):
        line, label = cells.index[left_out[0]], str(cells.iat[left_out[0], at])
        warn(
            f"Line {line}, marked {label!r}, has no date and was left out "
            f"({len(left_out)} in all)."
        )
    rows = cells.iloc[positions]
    names = column_names(block.header, at, cells.shape[1])
    last = max([at] + [j for j, name in enumerate(names) if name])
    for j, name in enumerate(names):
        if name or j == at:
            continue
        filled = rows[j] != ""
        if not filled.any():
            del rows[j]
        elif block.header and j > last and source.separator:
            raise ValueError(
                f"Line {filled.idxmax()} has more cells than the header has names. A "
                f"{source.separator!r} inside a number or a name needs quotation marks."
            )
        names[j] = f"column {j + 1}"
    fields = source.fields
    if fields is not None and (short := fields[rows.index - 1] <= last).any():
        warn(
            f"Line {rows.index[short][0]} has fewer cells than the header has names "
            f"({short.sum()} in all). The last columns were read as missing there."
        )
    return rows, names


def _date_cells(rows: pd.DataFrame, names: list[str], at: int) -> list[int]:
    """The date's column, or those of its year, month and day if they are apart."""
    if names[at].lower() != "year":
        return [at]
    place = {names[j].lower(): j for j in map(int, rows.columns)}
    parts = ["month", "day"] if "month" in place else ["quarter"]
    return [at, *(place[part] for part in parts if part in place)]


def _spelled(parts: pd.DataFrame, names: list[str]) -> pd.Series:
    """One string for each row's date."""
    year, *others = map(int, parts.columns)
    spelled = parts[year]
    for j in others:
        joint = "q" if names[j].lower() == "quarter" else "-"
        spelled = spelled.astype(str).str.cat(parts[j].str.lstrip("Qq"), sep=joint)
    return spelled


def _convert(
    rows: pd.DataFrame,
    names: list[str],
    source: grid.Grid,
    decimal: str | None,
    missing: Iterable[float | str] | None,
    text: list[float | str],
    french: bool,
) -> pd.DataFrame:
    given = [] if missing is None else _listed(missing)
    words = {code for code in given if isinstance(code, str)}
    codes = None if missing is None else [c for c in given if not isinstance(c, str)]
    columns: dict[str, Column] = {}
    for j in map(int, rows.columns):
        name, copies = " ".join(names[j].split()), 1
        while (unique := name + f" ({copies})" * (copies > 1)) in columns:
            copies += 1
        columns[unique] = Column(rows[j], unique, words)
    if unknown := [name for name in text if name not in columns]:
        raise ValueError(
            f"It has no column {listing(unknown)}, only {listing(columns)}."
        )
    numeric = [c for name, c in columns.items() if not (name in text or c.is_text())]
    mark = decimal or decimal_mark(numeric, source.separator)
    table = {}
    for name, column in columns.items():
        if column in numeric:
            values = without_codes(column.as_numbers(mark), name, codes, french)
        else:
            values = column.as_text()
        table[name] = values.reset_index(drop=True)
    return pd.DataFrame(table)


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


def _oldest_first(table: pd.DataFrame, dates: pd.DatetimeIndex) -> pd.DataFrame:
    """Sort by date. Columns break a panel's ties, so the file's order plays no part."""
    keys = pd.DataFrame({0: dates})
    for number, name in enumerate(table, start=1):
        if not keys.duplicated().any():
            break
        keys[number] = table[name]
    order = keys.sort_values(list(keys.columns)).index.to_numpy()
    return table.set_axis(dates).take(order)
