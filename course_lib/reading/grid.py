"""Split text or a workbook into a grid of cells, each still a string."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np
import pandas as pd

from .._inputs.messages import listing
from .._inputs.types import Rows
from .columns import bare_number

SEPARATORS = ("\t", ";", "|", ",", " ")  # in a tie, the earlier wins
HEAD = 2000  # rows that settle the separator and the date column


class NoTable(ValueError):
    """No rows hold both a date and a number."""

    def __init__(self, called: str = "", hint: str = "") -> None:
        super().__init__(
            f"It has no column of dates{called} with numbers beside it.{hint} Name the "
            "column with date=, and an unusual spelling with date_format=."
        )


@dataclass(frozen=True)
class Grid:
    """Trimmed cells with no empty rows, indexed by their line in the file."""

    cells: pd.DataFrame
    separator: str = ""  # empty for a workbook
    fields: Rows | None = None  # at most how many cells each line of text has


def from_text(text: str, is_date: Callable[[str], bool]) -> Grid:
    if not text.strip():
        raise ValueError("It is empty. Download it again.")
    if re.match(r"\s*<(!doctype|html|\?xml)", text[:1000], re.IGNORECASE):
        raise ValueError("It is a web page, and not a table. Download the CSV file.")
    lines = text.split("\n")
    scores = {mark: _dated_lines(lines, mark, is_date) for mark in SEPARATORS}
    separator = max(scores, key=scores.__getitem__)
    if not scores[separator]:
        raise NoTable()
    if separator == " ":
        return _from_spaced(lines, is_date)
    counts = np.array([line.count(separator) + 1 for line in lines])
    del lines
    if counts.max() * len(counts) > 10 * len(text) + 1e7:
        raise ValueError(
            f"Line {counts.argmax() + 1} has {counts.max():,} cells, far more than "
            "the others. Remove it."
        )
    try:
        cells = pd.read_csv(
            io.BytesIO((separator * (counts.max() - 1) + "\n" + text).encode()),
            sep=separator,  # the row put in front makes room for the widest line
            header=None,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        raise ValueError(
            f"It does not split into columns ({str(error).strip()}). Look for a "
            "quotation mark that is never closed."
        ) from None
    line_by_line = len(cells) >= len(counts) + (not text.endswith("\n"))
    return Grid(_trimmed(cells), separator, counts if line_by_line else None)


def from_workbook(raw: bytes, sheet: str | None) -> Iterator[Grid]:
    """The sheet that was asked for, or else each sheet in turn."""
    try:
        book = pd.ExcelFile(io.BytesIO(raw), engine="calamine")
    except Exception as error:  # the engine has error classes of its own
        raise ValueError(f"It cannot be opened as a workbook ({error}).") from None
    with book:
        names = [str(name) for name in book.sheet_names]
        wanted = [n for n in names if sheet is None or n.lower() == str(sheet).lower()]
        if not wanted:
            raise ValueError(f"It has no sheet {sheet!r}, only {listing(names)}.")
        for name in wanted:
            cells = pd.read_excel(
                book, name, header=None, dtype=object, na_filter=False
            )
            cells.index += 1
            yield Grid(_trimmed(cells.map(str)))


def _dated_lines(
    lines: list[str], separator: str, is_date: Callable[[str], bool]
) -> int:
    """How many lines this separator splits into a date and something else."""
    head = [line[:2000] for line in islice(filter(str.strip, lines), HEAD)]
    if separator == " ":
        rows = [line.split() for line in head if not re.search("[;|\t,]", line)]
    else:
        rows = [
            next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            for line in head
        ]
    rows = [row for row in rows if len(row) > 1 and any(map(bare_number, row))]
    return sum(any(is_date(cell.strip()) for cell in row) for row in rows)


def _from_spaced(lines: list[str], is_date: Callable[[str], bool]) -> Grid:
    """Columns set apart by spaces, where an empty cell leaves no trace."""
    rows = dict(enumerate((line.split() for line in lines), start=1))
    dated = {n: len(row) for n, row in rows.items() if row and is_date(row[0])}
    width = max(dated.values(), default=1)
    if uneven := [n for n, count in dated.items() if count < width]:
        raise ValueError(
            f"Its columns are set apart by spaces, and line {uneven[0]} has fewer than "
            "the others, so we cannot tell which is absent. Download it as CSV."
        )
    for n, row in rows.items():
        if n not in dated and len(row) != width:
            unnamed_date = len(row) == width - 1 and lines[n - 1].startswith(" ")
            rows[n] = ["", *row] if unnamed_date else [" ".join(row)]
    padded = [row + [""] * (width - len(row)) for row in rows.values()]
    cells = pd.DataFrame(padded, list(rows), dtype=object)
    return Grid(_trimmed(cells), " ")


def _trimmed(cells: pd.DataFrame) -> pd.DataFrame:
    """Keep each distinct string once, so that later steps work on those alone."""
    columns, filled = [], np.zeros(len(cells), dtype=bool)
    for label in list(cells.columns):
        codes, texts = pd.factorize(cells.pop(label).to_numpy())
        again, texts = pd.factorize(np.array([t.strip() for t in texts], dtype=object))
        column = pd.Categorical.from_codes(again[codes], pd.Index(texts, dtype=object))
        if (used := np.asarray(column != "")).any():
            columns.append(column)
            filled |= used
    return pd.DataFrame(dict(enumerate(columns)), index=cells.index)[filled]
