"""Find the date column in a grid, and the blocks of rows with their headers."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from .._inputs.messages import listing, warn
from .columns import Values, bare_number, is_word
from .grid import Grid, Row, Test
from .spellings import PERIOD, SURE_DATE, WORDED_DATE

DATE_NAMES = (  # from the surest to the least sure
    r"(observation_|data|sas|cal|mthcal|dlycal)?(date|dt)|dates|datum|datetime|yyyy\w*",
    r"time|timestamp|period|day|month|quarter|qtr|\w*[ _]?date\w*",
    r"f?year",
)
UNIT = re.compile(r"[(\[].*[)\]]|[-%]|percent|units?|usd|eur|", re.IGNORECASE)


@dataclass
class Block:
    """A table within a file. Rows are counted by their position in the grid."""

    title: list[str]  # by line
    header: list[Row]
    runs: list[Values] = field(default_factory=list)
    strays: list[int] = field(default_factory=list)  # numbers with no date
    breaks: list[int] = field(default_factory=list)  # words between its rows

    @property
    def rows(self) -> Values:
        return np.concatenate(self.runs)


def find_tables(
    grids: Iterable[Grid], wanted: str | None, is_date: Test
) -> tuple[Grid, int | None, list[Block]]:
    """The first sheet with dates, their column and its blocks; or else the largest."""
    undated = []
    for grid in grids:
        at = _date_column(grid.head, wanted, is_date)
        if at is not None and (blocks := _dated_blocks(grid, at, is_date)):
            return grid, at, blocks
        undated.append(grid)
    grid = max(undated, key=lambda grid: grid.fields.sum())
    return grid, None, [_undated_block(grid, wanted)]


def _date_column(head: list[Row], wanted: str | None, is_date: Test) -> int | None:
    """The position of the column that dates the rows, if there is one."""
    numbered = (i for i, row in enumerate(head) if any(map(bare_number, row)))
    body = [i for i in numbered if sum(map(bool, head[i])) > 1]
    ranks, names = {}, {}
    for j, cells in enumerate(zip(*head, strict=True)):
        dated = [i for i in body if is_date(cells[i])]
        if not dated or 2 * len(dated) < len(body):
            continue
        first = next((i for i in dated if i + 1 in dated[:9]), dated[0])
        above = cells[max(first - 3, 0) : first][::-1] or ("",)
        names[j] = next(filter(_is_date_name, above), above[0])
        sure = 2 * sum(bool(SURE_DATE.fullmatch(cells[i])) for i in dated) > len(dated)
        if wanted is not None:
            if wanted.lower() in map(str.lower, above):
                return j
        elif sure or _is_date_name(names[j]) or not names[j]:
            rank = _name_rank(names[j])
            # "Date" over "Fraction" counts for less than "Date" alone.
            ranks[j] = (rank > 0, not sure, rank, names[j] != above[0], bool(names[j]))
    lowest = min(ranks.values(), default=None)
    best = [j for j, rank in ranks.items() if rank == lowest]
    if len({names[j] for j in best}) > 1:  # date= could not part those of one name
        raise ValueError(
            f"The columns {listing(names[j] for j in best)} all hold dates. Choose one "
            "with date=, unless each series has its own dates: then split the file."
        )
    return best[0] if best else None


def _dated_blocks(grid: Grid, date: int, is_date: Test) -> list[Block]:
    """Cut the dated rows into blocks wherever a new header comes between them."""
    written = grid.column(date).cat
    dated = np.array(list(map(is_date, written.categories)))[written.codes]
    blocks: list[Block] = []
    start = 0  # of the undated rows above the next run
    for run in np.split(grid.rows, np.flatnonzero(np.diff(dated)) + 1):
        sample = grid.split(grid.spread(run)) if dated[run[0]] else []
        if not any(any(map(bare_number, _others(row, date))) for row in sample):
            continue  # a date with no number beside it is part of a note
        used = [j != date and any(c) for j, c in enumerate(zip(*sample, strict=True))]
        rows = grid.split(grid.rows[start : run[0]])
        strays = {i for i, row in enumerate(rows) if _has_data(row, date)}
        top = first = _header_start(rows, used, date)
        header = [rows[i] for i in range(top, len(rows)) if i not in strays]
        while header and first and first - 1 not in strays:
            first -= 1  # a title runs up to an empty line
            if grid.lines[start + first + 1] > grid.lines[start + first] + 1:
                first += first + 1 < top
                break
        title = [" ".join(filter(None, row)) for row in rows[first:top]]
        if blocks and not title and header in ([], blocks[-1].header):
            blocks[-1].breaks += range(start, start + top)
        else:
            if blocks:
                blocks[-1].strays += [start + i for i in strays if i < top]
            blocks.append(Block(title, header))
            strays = {i for i in strays if i >= min(top, len(rows) - 1)}
        blocks[-1].strays += [start + i for i in strays]
        blocks[-1].runs.append(run)
        start = run[-1] + 1
    if blocks:
        footer = enumerate(grid.split(grid.rows[start:]), start)
        blocks[-1].strays += [i for i, row in footer if _has_data(row, date)]
    return blocks


def _undated_block(grid: Grid, wanted: str | None) -> Block:
    """A table with no dates: its first full row names the columns."""
    body = [row for row in grid.head if any(map(bare_number, row))]
    if not body:
        what = "a header and no rows" if len(grid.head) == 1 else "no numbers"
        raise ValueError(f"It has {what}. Download it again.")
    used = np.flatnonzero((np.array(body, object) != "").mean(axis=0) > 0.5)
    needed = used[1:] if len(used) > 1 else used  # the labels may have no name
    top = next((i for i, row in enumerate(grid.head) if all(row[j] for j in needed)), 0)
    names = grid.head[top]
    if len(periods := list(filter(PERIOD.fullmatch, names))) > 1:
        raise ValueError(
            f"Its dates run across line {grid.lines[top]}, from {periods[0]!r} to "
            f"{periods[-1]!r}, and not down a column. Read it with pandas, and turn it "
            "round with .melt() or .T."
        )
    fraction = any(bare_number(name) and not name.isdigit() for name in names)
    if fraction or not any(map(is_word, names)) or top + 1 == len(grid.lines):
        raise ValueError(
            f"It has no column of dates, and line {grid.lines[top]} does not name its "
            "columns. Add a line of names above the numbers."
        )
    sample = grid.split(grid.spread(grid.rows[top + 1 :]))
    if re.fullmatch("total|sum|mean|average", sample[-1][0].lower()):
        warn(f"The last row, {sample[-1][0]!r}, was kept. Drop it if it is a summary.")
    if wanted is not None and wanted.lower() not in map(str.lower, names):
        raise ValueError(f"It has no column {wanted!r}, only {listing(names)}.")
    for name, *cells in zip(names, *sample, strict=True):
        cell = next(filter(None, cells), "")
        if name.lower() == wanted.lower() if wanted else _name_rank(name) == 0:
            raise ValueError(
                f"It has no column of dates that we can read: {name!r} holds {cell!r}. "
                "Give its spelling with date_format=, or rename it if it is no date."
            )
        if cell and all(map(PERIOD.fullmatch, filter(None, cells))):
            warn(f"The table is undated. If {name!r} dates it, pass date={name!r}.")
    return Block([], [names], [grid.rows[top + 1 :]])


def column_names(header: list[Row], date: int) -> Row:
    """A name for each column, or "" if it has none, from a header of any depth."""
    others = [_others(row, date) for row in header]
    named = [i for i, row in enumerate(header) if _is_date_name(row[date])]
    plain = [i for i, row in enumerate(others) if not _holds_units(row)]
    last = (named or plain or [len(header) - 1])[-1]
    sizes = [sum(map(bool, row)) for row in others]
    stamped = any(WORDED_DATE.match(cell) for cell in others[last])
    if not named and (stamped or 2 * sizes[last] <= max(sizes)):
        last = sizes.index(max(sizes))  # the rows below it describe the series
    names, stacks = header[last], list(zip(*header[: last + 1], strict=True))
    if last and not sizes[last]:
        # yfinance: fields, tickers and "Date" each have a row. One ticker adds nothing.
        levels = [i for i in range(last) if len(set(others[i]) - {""}) > 1] or [0]
        return [" ".join(stack[i] for i in levels).strip() for stack in stacks]
    # Where the last row's words recur, they only end the names, as in "Real" over
    # "Price". A symbol such as CAPE is a name by itself.
    repeats, words = Counter(names), Counter(w for s in stacks for w in set(s))
    endings = any(words[name] > 1 for name in others[last] if name)
    return [
        " ".join(filter(None, stack))
        if not name or repeats[name] > 1 or (endings and _is_ending(stack))
        else name
        for name, stack in zip(names, stacks, strict=True)
    ]


def _is_ending(stack: tuple[str, ...]) -> bool:
    return not (stack[-1].split()[-1].isupper() or any(map(_is_date_name, stack)))


def _others(row: Row, date: int) -> Row:
    return row[:date] + row[date + 1 :]


def _holds_units(row: Row) -> bool:
    return all(map(UNIT.fullmatch, row)) or len(set(row)) == 1 < len(row)


def _header_start(rows: list[Row], used: list[bool], date: int) -> int:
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
    others = _others(row, date)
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
