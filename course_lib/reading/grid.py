"""Index a file's rows. A few are split here, and pandas parses the rest."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
import pandas as pd

from .._inputs.messages import listing
from .columns import Values, bare_number
from .files import opening

SEPARATORS = ("\t", ";", "|", ",", " ")  # in a tie, the earlier wins
SAMPLE_ROWS, SAMPLE_CELLS = 2000, 50_000  # the most that settle the layout
PIECE_BYTES, BATCH_CELLS = 250_000, 500_000  # what pandas reads, and parses, at a time
COMMON_BLANKS = ["", ".", "NA", "NaN", "nan", "null", "#N/A"]
# Before version 3.1, pandas may get a number's last digit wrong unless it is asked.
EXACT = {"float_precision": "round_trip"} if pd.__version__ < "3.1" else {}
Row = list[str]
Keys = Collection[int]
Test = Callable[[str], bool]


class _Stream(io.IOBase):
    """Hands pandas a piece at a time, so that the file is never copied whole."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self.pieces = pieces

    def read(self, size: int = -1) -> bytes:
        return next(self.pieces, b"")


class Grid:
    """The rows that are not empty: where each lies in the text, and on which line."""

    def __init__(self, raw: bytes, separator: str) -> None:
        """A workbook has no separator. It comes with tabs, and so does spaced text."""
        self.raw, self.separator = raw, separator
        self.delimiter = separator.strip() or "\t"
        edges = _line_starts(raw)
        firsts = np.arange(len(edges))
        if b'"' in raw and (_count_above(raw, '"') % 2).any():
            firsts = self._first_lines()
        edges, padding = edges[firsts], f' \t\n"{self.delimiter}'.encode()
        filled = ~np.isin(np.frombuffer(raw, np.uint8)[edges[:-1]], list(padding))
        for i in np.flatnonzero(~filled):
            filled[i] = bool(raw[edges[i] : edges[i + 1]].strip(padding))
        rows = np.flatnonzero(filled)
        self.starts, self.sizes = edges[rows], np.diff(edges).astype(np.int32)[rows]
        self.lines = np.array(1 + (firsts[rows] if separator else rows), np.int32)
        marks = np.diff(_count_above(raw, self.delimiter)[firsts]).astype(np.int32)
        self.fields = 1 + marks[rows]  # or fewer, if some marks are quoted
        self.width = int(self.fields.max(initial=1))
        if self.width * len(rows) > 10 * len(raw) + 1e7:
            raise ValueError(
                f"Line {self.lines[self.fields.argmax()]} has {self.width:,} cells, "
                "far more than the others. Remove it."
            )
        self.sample_size = min(max(SAMPLE_CELLS // self.width, 30), SAMPLE_ROWS)
        self.rows = np.arange(len(rows), dtype=np.int32)
        self.head = self.split(self.rows[: self.sample_size])
        self._kept: dict[int, pd.Series] = {}

    def split(self, rows: Values) -> list[Row]:
        """The trimmed cells of a few rows."""
        spans = zip(self.starts[rows], self.sizes[rows], strict=True)
        texts = (self.raw[start : start + size].decode() for start, size in spans)
        cells = _split(texts, self.delimiter)
        return [row + [""] * (self.width - len(row)) for row in cells]

    def spread(self, rows: Values) -> Values:
        """A sample of these rows, from the first to the last."""
        size = min(len(rows), self.sample_size)
        return rows[np.arange(size) * (len(rows) - 1) // max(size - 1, 1)]

    def column(self, j: int) -> pd.Series:
        """The trimmed cells of a whole column, by line. Each string is held once."""
        if j not in self._kept:
            codes, texts = pd.factorize(self.parse(self.rows, [j])[j], size_hint=1)
            cells = pd.Categorical([text.strip() for text in texts])[codes]
            self._kept[j] = pd.Series(cells, self.lines)
        return self._kept[j]

    def parse(
        self, rows: Values, texts: Keys, numbers: Keys = (), mark: str = ""
    ) -> dict[int, Values]:
        """Whole columns. One that does not fit the decimal mark comes as objects."""
        if not (columns := [*texts, *numbers]):
            return {}
        spaced = self.raw.find(b" ", self.starts[rows[0]]) >= 0
        batches = pd.read_csv(  # type: ignore[call-overload]
            _Stream(self._text(rows)),
            sep=self.delimiter,
            header=0,
            names=range(self.width),
            usecols=columns,
            dtype=dict.fromkeys(texts, object),
            decimal=mark or "\a",  # with no mark, only whole numbers fit
            na_values=dict.fromkeys(numbers, COMMON_BLANKS),
            keep_default_na=False,
            skipinitialspace=spaced,  # which slows pandas
            low_memory=False,
            chunksize=1 + BATCH_CELLS // self.width,
            **EXACT,
        )
        parts = [{j: part[j].to_numpy() for j in columns} for part in batches]
        if sum(len(part[columns[0]]) for part in parts) != len(rows):
            raise ValueError("Its quotation marks do not pair up. Correct them.")
        return {j: np.concatenate([part.pop(j) for part in parts]) for j in columns}

    def _text(self, rows: Values) -> Iterator[bytes]:
        """These rows, in pieces, under a header that is as wide as the widest."""
        yield (self.delimiter * (self.width - 1) + "x\n").encode()
        starts, ends = self.starts[rows], self.starts[rows] + self.sizes[rows]
        gaps = np.r_[True, starts[1:] != ends[:-1], True]
        for start, end in zip(starts[gaps[:-1]], ends[gaps[1:]], strict=True):
            for i in range(start, end, PIECE_BYTES):
                yield self.raw[i : min(i + PIECE_BYTES, end)]

    def _first_lines(self) -> Values:
        """Where each row begins, since a quoted cell may run over several lines."""
        lines = [*map(bytes.decode, io.BytesIO(self.raw)), "", ""]
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        firsts = [0]
        with suppress(csv.Error):  # a cell too long to be one
            firsts.extend(reader.line_num for _ in reader)
        if len(lines) - 2 not in firsts:  # the last row swallowed the two empty lines
            line = 1 + max(first for first in firsts if first < len(lines))
            raise ValueError(f"Line {line} has a quotation mark that is never closed.")
        return np.array(firsts[:-2])


def from_text(raw: bytes, is_date: Test) -> Grid:
    """Choose the separator that gives the most rows of dates, or else of numbers."""
    if re.match(rb"\s*<(!doctype|html|\?xml)", raw[:1000], re.IGNORECASE):
        raise ValueError("It is a web page, and not a table. Download the CSV file.")
    lines = islice(filter(bytes.strip, io.BytesIO(raw)), SAMPLE_ROWS)
    if not (head := [line[:2000].decode(errors="ignore") for line in lines]):
        raise ValueError("It is empty. Download it again.")
    for test in is_date, bool:
        scores = {mark: _rows_with(test, head, mark) for mark in SEPARATORS}
        best = max(scores, key=scores.__getitem__)
        if scores[best]:
            return _from_spaced(raw, test) if best == " " else Grid(raw, best)
    return Grid(raw, ",")


def from_workbook(raw: bytes, sheet: str | None) -> Iterable[Grid]:
    """The sheet that was asked for, or else each sheet in turn."""
    with opening("a workbook"):
        book = pd.ExcelFile(io.BytesIO(raw), engine="calamine")
    names = [str(name) for name in book.sheet_names]
    wanted = [n for n in names if sheet is None or n.lower() == str(sheet).lower()]
    if not wanted:
        raise ValueError(f"It has no sheet {sheet!r}, only {listing(names)}.")
    for name in wanted:
        with opening("a workbook"):
            rows = pd.read_excel(book, name, header=None, dtype=object, na_filter=False)
        yield from_frame(rows, "")


def _line_starts(raw: bytes) -> Values:
    ends = np.flatnonzero(np.frombuffer(raw, np.uint8) == ord("\n"))
    return np.append(0, ends + 1)


def _count_above(raw: bytes, character: str) -> Values:
    """How often it comes before the start of each line."""
    others = bytes(set(range(256)) - {ord(character), ord("\n")})
    starts = _line_starts(raw.translate(None, others))
    return starts - np.arange(len(starts))


def _split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    for line in lines:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        yield [cell.strip() for cell in cells]


def _rows_with(test: Test, head: list[str], separator: str) -> int:
    """How many lines split into cells, of which one is a number and one passes."""
    spaced = (line.split() for line in head if not re.search("[;|\t,]", line))
    parted = _split((line for line in head if separator in line), separator)
    rows = spaced if separator == " " else parted
    numbered = (row for row in rows if len(row) > 1 and any(map(bare_number, row)))
    return sum(any(map(test, row)) for row in numbered)


def _from_spaced(raw: bytes, is_date: Test) -> Grid:
    """Columns set apart by spaces, where an empty cell leaves no trace."""
    lines = raw.decode().split("\n")
    rows = [line.split() for line in lines]
    dated = {n: len(row) for n, row in enumerate(rows) if row and is_date(row[0])}
    width = max(dated.values(), default=1)
    for n, row in enumerate(rows):
        if dated.get(n, width) < width:
            raise ValueError(
                f"Its columns are set apart by spaces, and line {n + 1} has fewer than "
                "the others, so we cannot tell which is absent. Download it as CSV."
            )
        if len(row) != width:
            unnamed_date = len(row) == width - 1 and lines[n].startswith(" ")
            rows[n] = ["", *row] if unnamed_date else [" ".join(row)]
    padded = [row + [""] * (width - len(row)) for row in rows]
    return from_frame(pd.DataFrame(padded), " ")


def from_frame(table: pd.DataFrame, separator: str, header: bool = False) -> Grid:
    text = table.to_csv(sep="\t", header=header, index=False, lineterminator="\r\n")
    return Grid(text.encode().replace(b"\r\n", b"\n"), separator)
