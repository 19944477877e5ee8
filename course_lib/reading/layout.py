"""Find the date column in a grid, and the blocks of dated rows with their headers."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from .._inputs.messages import listing
from .._inputs.types import Mask, Rows
from .columns import bare_number, is_word
from .grid import HEAD, NoTable
from .spellings import surely_date

DATE_NAMES = (  # from the surest to the least sure
    r"(observation_|data|sas|cal|mthcal|dlycal)?(date|dt)|dates|datum|datetime|yyyy\w*",
    r"time|timestamp|period|day|month|quarter|qtr|\w*[ _]?date\w*",
    r"f?year",
)
UNIT = re.compile(r"[(\[].*[)\]]|[-%]|percent|units?|usd|eur|", re.IGNORECASE)
Row = list[str]
Test = Callable[[str], bool]


@dataclass
class Block:
    """A table within a file. Rows are counted by their position in the grid."""

    title: str
    header: list[Row]
    runs: list[Rows] = field(default_factory=list)
    strays: list[int] = field(default_factory=list)  # numbers with no date
    breaks: list[int] = field(default_factory=list)  # words between its rows


def date_column(cells: pd.DataFrame, wanted: str | None, is_date: Test) -> int:
    """The position of the column that dates the rows."""
    head = cells.head(HEAD).to_numpy(object).tolist()
    body = [
        i
        for i, row in enumerate(head)
        if sum(map(bool, row)) > 1 and any(map(bare_number, row))
    ]
    ranks, names = {}, {}
    for j in range(cells.shape[1]):
        dated = [i for i in body if is_date(head[i][j])]
        if not dated or 2 * len(dated) < len(body):
            continue
        first = next((i for i in dated if i + 1 in dated[:9]), dated[0])
        above = [row[j] for row in head[max(first - 3, 0) : first]][::-1] or [""]
        names[j] = next(filter(_is_date_name, above), above[0])
        sure = 2 * sum(surely_date(head[i][j]) for i in dated) > len(dated)
        if wanted is not None:
            if wanted.lower() in map(str.lower, above):
                return j
        elif sure or _is_date_name(names[j]) or not names[j]:
            rank = _name_rank(names[j])
            # "Date" over "Fraction" counts for less than "Date" alone.
            ranks[j] = (rank > 0, not sure, rank, names[j] != above[0], bool(names[j]))
    if not ranks:
        called = "" if wanted is None else f" called {wanted!r}"
        maybe = f" {listing(names.values())} may hold dates." if names else ""
        raise NoTable(called, maybe)
    best = [j for j, rank in ranks.items() if rank == min(ranks.values())]
    if len(best) > 1:
        raise ValueError(
            f"The columns {listing(names[j] for j in best)} all hold dates. Choose one "
            "with date=."
        )
    return best[0]


def find_blocks(cells: pd.DataFrame, date: int, is_date: Test) -> list[Block]:
    """Cut the dated rows into blocks wherever a new header comes between them."""
    marks = np.array([is_date(text) for text in cells[date].cat.categories])
    dated = marks[cells[date].cat.codes.to_numpy()]
    blocks: list[Block] = []
    start = 0  # of the undated rows above the next run
    for run in np.split(np.arange(len(cells)), np.flatnonzero(np.diff(dated)) + 1):
        sample = cells.iloc[run[:HEAD]].drop(columns=date).to_numpy(object)
        if not (dated[run[0]] and any(map(bare_number, sample.flat))):
            continue  # a date with no number beside it is part of a note
        used = np.insert((sample != "").any(axis=0), date, False)
        rows = cells.iloc[start : run[0]].to_numpy(object).tolist()
        strays = [i for i, row in enumerate(rows) if _has_data(row, date)]
        top = _header_start(rows, used, date)
        header = [rows[i] for i in range(top, len(rows)) if i not in strays]
        titled = header and top and top - 1 not in strays
        title = " ".join(filter(None, rows[top - 1])) if titled else ""
        if blocks and not title and header in ([], blocks[-1].header):
            blocks[-1].breaks += range(start, start + top)
        else:
            if blocks:
                blocks[-1].strays += [start + i for i in strays if i < top]
            blocks.append(Block(title, header))
            strays = [i for i in strays if i >= min(top, len(rows) - 1)]
        blocks[-1].strays += [start + i for i in strays]
        blocks[-1].runs.append(run)
        start = run[-1] + 1
    if not blocks:
        raise NoTable()
    footer = enumerate(cells.iloc[start:].to_numpy(object).tolist(), start)
    blocks[-1].strays += [i for i, row in footer if _has_data(row, date)]
    return blocks


def column_names(header: list[Row], date: int, width: int) -> Row:
    """A name for each column, or "" if it has none, from a header of any depth."""
    if not header:
        return [""] * width
    others = [row[:date] + row[date + 1 :] for row in header]
    named = [i for i, row in enumerate(header) if _is_date_name(row[date])]
    plain = [i for i, row in enumerate(others) if not _holds_units(row)]
    last = (named or plain or [len(header) - 1])[-1]
    names = header[last]
    if last and not any(others[last]):
        # yfinance: fields, tickers and "Date" each have a row. One ticker adds nothing.
        levels = [i for i in range(last) if len(set(others[i]) - {""}) > 1] or [0]
        return [" ".join(header[i][j] for i in levels).strip() for j in range(width)]
    stacked = [" ".join(filter(None, c)) for c in zip(*header[: last + 1], strict=True)]
    return [
        name if name and names.count(name) == 1 else longer
        for name, longer in zip(names, stacked, strict=True)
    ]


def _holds_units(row: Row) -> bool:
    return all(map(UNIT.fullmatch, row)) or len(set(row)) == 1 < len(row)


def _header_start(rows: list[Row], used: Mask, date: int) -> int:
    """Where the header begins among the undated rows above a run; len(rows) if none."""
    top = len(rows)
    for i in reversed(range(len(rows))[-10:]):
        cells = [cell for cell, is_used in zip(rows[i], used, strict=True) if is_used]
        filled = sum(map(bool, cells)) / len(cells)
        names = filled > 0.5 and any(map(is_word, cells))
        upper = top < len(rows) and not rows[i][date]  # such as "Real" over "Price"
        if _is_date_name(rows[i][date]) or (
            (names or upper) and not _has_data(rows[i], date)
        ):
            top = i
        elif top < len(rows):
            break
    return top


def _has_data(row: Row, date: int) -> bool:
    """Whether an undated row holds numbers, and is no header such as Low, 2, High."""
    others = row[:date] + row[date + 1 :]
    numbers = [cell for cell in others if bare_number(cell)]
    if not numbers or _is_date_name(row[date]):
        return False
    ranks = all(cell.isdigit() and len(cell) < 3 for cell in numbers)
    return not (ranks and not row[date] and any(map(is_word, others)))


def _name_rank(name: str) -> int:
    matches = (re.fullmatch(pattern, name.lower()) for pattern in DATE_NAMES)
    return next((i for i, match in enumerate(matches) if match), len(DATE_NAMES))


def _is_date_name(name: str) -> bool:
    return _name_rank(name) < len(DATE_NAMES)
