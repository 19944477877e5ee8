"""Read the chosen table's dates and columns, with a word on all that is left out."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from .._inputs.messages import listing, warn
from .._inputs.tables import whole_number
from .._inputs.types import Rows
from . import layout
from .columns import Column, Values, decimal_mark, default_mark
from .grid import Grid, Test
from .layout import Block
from .spellings import date_test, read_dates, surely_date

FRENCH = re.compile(rb"This file was created|Kenneth R\. French|-99\.99 or -999")
Columns = dict[str, Values]


@dataclass
class Options:
    """What the caller of `read_table` has settled."""

    block: int | str | None
    date: str | None
    dayfirst: bool | None
    date_format: str | None
    decimal: str | None
    missing: list[float | str] | None
    text: list[float | str]

    @property
    def is_date(self) -> Test:
        return date_test(self.date_format)


@dataclass
class Body:
    columns: Columns
    dates: pd.DatetimeIndex | None = None
    titles: list[str] = field(default_factory=list)
    french: bool = False


def from_grids(grids: Iterable[Grid], options: Options) -> Body:
    """The first sheet with a dated table, or else the largest as an undated one."""
    undated = []
    for grid in grids:
        at = layout.date_column(grid.head, options.date, options.is_date)
        if at is not None and (body := _dated(grid, at, options)):
            return body
        undated.append(grid)
    grid = max(undated, key=lambda grid: grid.fields.sum())
    block = _choose([layout.undated_block(grid)], options.block, False)
    rows, names = _rows_and_names(grid, None, block)
    layout.require_undated(block.header[0], grid.split(grid.spread(rows)), options.date)
    return Body(_convert(grid, rows, names, options))


def from_typed(table: pd.DataFrame, options: Options) -> Body:
    """A table from Stata or Parquet keeps its types, with floats in full precision."""
    counted = table.index.dtype.kind == "i" and not table.index.name
    table = table.reset_index(drop=counted, allow_duplicates=True)
    if table.empty:
        raise ValueError("It has no rows. Download it again.")
    names = list(map(str, table.columns))
    head = list(map(list, _as_strings(table.head(200))))
    at = layout.date_column([names, *head], options.date, options.is_date)
    body, lines = Body({}), np.arange(1, len(table) + 1)
    if at is None:
        layout.require_undated(names, head, options.date)
    for j, name in _unique(dict(enumerate(names)), options.text).items():
        values, asked = table.iloc[:, j], name in options.text
        if j == at and values.dtype.kind == "M" and not values.hasnans:
            dates = pd.DatetimeIndex(values, name="date")
            body.dates = dates.tz_localize(None).as_unit("us")
        elif j == at:
            cells = pd.Series(_as_strings(values), lines)
            body.dates = read_dates(cells, name, options.dayfirst, options.date_format)
        elif asked or infer_dtype(values) == "string":
            column = Column(_as_strings(values), lines, name, ())
            body.columns[name] = column.as_text(not asked)
        else:
            inexact = infer_dtype(values) in ("floating", "decimal")
            body.columns[name] = np.asarray(values.astype(float) if inexact else values)
    return body


def _as_strings(values: pd.Series | pd.DataFrame) -> Values:
    return np.where(values.isna(), "", values.astype(str).to_numpy(object))


def _dated(grid: Grid, at: int, options: Options) -> Body | None:
    cells = grid.parse(np.arange(len(grid.lines)), [at])[at]
    codes, texts = pd.factorize(cells, size_hint=1)
    written = pd.Categorical([str(text).strip() for text in texts])[codes]
    dated = np.array(list(map(options.is_date, written.categories)))[written.codes]
    del cells, codes
    if not (blocks := layout.find_blocks(grid, at, dated)):
        return None
    # French's files say so in their notes, and leave a column of 192607s unnamed.
    start, header = blocks[0].runs[0][0], blocks[0].header
    unnamed = header and not header[-1][at] and str(written[start]).isdigit()
    french = bool(unnamed or FRENCH.search(grid.raw, 0, grid.starts[start]))
    block = _choose(blocks, options.block, french)
    rows, names = _rows_and_names(grid, at, block)
    spelled = pd.Series(written[rows], grid.lines[rows])
    _require_one_calendar(grid, at, block, spelled)
    _report_strays(grid, at, block)
    name, place = names.pop(at), {name.lower(): j for j, name in names.items()}
    apart = ["month", "day"] if "month" in place else ["quarter"]
    for part in [p for p in apart if p in place and name.lower() == "year"]:
        after = pd.Series(grid.parse(rows, [place[part]])[place[part]], spelled.index)
        joint = "q" if part == "quarter" else "-"
        spelled = spelled.astype(object) + joint + after.str.strip("Qq \t")
        del names[place[part]]
    dates = read_dates(spelled, name, options.dayfirst, options.date_format)
    titles = [" ".join(each.title) for each in blocks]
    return Body(_convert(grid, rows, names, options), dates, titles, french)


def _choose(blocks: list[Block], block: int | str | None, french: bool) -> Block:
    titles = "; ".join(
        f"{i}: {' '.join(b.title) or 'untitled'}" for i, b in enumerate(blocks)
    )
    if block is None:
        if len(blocks) > 1 and not french:
            warn(
                f"The file has several tables ({titles}). block= picks another than 0."
            )
        return blocks[0]
    if isinstance(block, str):

        def fits(lines: list[str]) -> bool:
            return all(
                word in " ".join(lines).lower() for word in block.lower().split()
            )

        found = [b for b in blocks if fits(b.title[-1:])]
        found = found or [b for b in blocks if fits(b.title)]
    else:
        found = blocks[whole_number(block, "block", 0) :][:1]
    if len(found) != 1:
        raise ValueError(
            f"block={block!r} matches {len(found)} of its tables ({titles})."
        )
    return found[0]


def _rows_and_names(
    grid: Grid, at: int | None, block: Block
) -> tuple[Rows, dict[int, str]]:
    """The block's rows, and a name for each column that holds anything."""
    rows = np.concatenate(block.runs)
    seen = zip(*block.header, *grid.split(grid.spread(rows)), strict=True)
    used = [j for j, cells in enumerate(seen) if any(cells)]
    header = [[row[j] for j in used] for row in block.header] or [[""] * len(used)]
    found = header[0] if at is None else layout.column_names(header, used.index(at))
    names = {j: name for j, name in zip(used, found, strict=True) if name or j == at}
    last = max(names, default=0)
    unnamed = [j for j in range(grid.width) if j not in names]
    for j, cells in grid.parse(rows, unnamed).items():
        if not (cell := next(filter(str.strip, cells), "")):
            continue
        if block.header and j > last and grid.separator:
            line = grid.lines[rows][cells == cell][0]
            raise ValueError(
                f"Line {line} has more cells than the header has names. A "
                f"{grid.separator!r} inside a number or a name needs quotation marks."
            )
        names[j] = ""
    if (short := grid.lines[rows][grid.fields[rows] <= last]).size:
        warn(
            f"Line {short[0]} has fewer cells than the header has names "
            f"({len(short)} in all). The last columns were read as missing there."
        )
    return rows, {j: names[j] or f"column {n}" for n, j in enumerate(sorted(names), 1)}


def _require_one_calendar(
    grid: Grid, at: int, block: Block, spelled: pd.Series
) -> None:
    """Refuse series that stand side by side, each with dates of its own."""
    rows = np.concatenate(block.runs)
    first = grid.split(rows[:1])[0]
    dated = [j for j, cell in enumerate(first) if j == at or surely_date(cell)]
    labels = [
        re.sub(r"[\W\d_]", "", name.lower()) for name in (block.header or [first])[-1]
    ]
    twins = [j for j in dated if j != at and labels[j] == labels[at]]
    # Dates, numbers, dates, numbers, in groups of one size, need not share a name.
    size = -(-grid.width // len(dated))
    paired = size > 1 and dated == list(range(0, grid.width - 1, size))
    others = twins or [j for j in dated if paired and j != at]
    for j, cells in grid.parse(rows, others).items():
        cells = np.array([cell.strip() for cell in cells], object)
        if (lines := spelled.index[(cells != spelled.to_numpy()) & (cells != "")]).size:
            message = (
                f"Columns {at + 1} and {j + 1} differ in date on line {lines[0]}. "
                "If each series has its own dates, save each in its own file."
            )
            if twins:
                raise ValueError(message)
            return warn(message)


def _report_strays(grid: Grid, at: int, block: Block) -> None:
    left_out = np.array(sorted(block.strays + block.breaks), int)
    labels = {i: row[at] for i, row in zip(left_out, grid.split(left_out), strict=True)}
    for i in sorted(block.strays):
        if block.runs[0][0] < i < block.runs[-1][-1] or re.search(r"\d", labels[i]):
            raise ValueError(
                f"Line {grid.lines[i]} has numbers, but {labels[i]!r} is not a date. "
                "Correct or remove the line, or give the spelling with date_format=."
            )
    if labels:
        warn(
            f"Line {grid.lines[left_out[0]]}, marked {labels[left_out[0]]!r}, has no "
            f"date and was left out ({len(labels)} in all)."
        )


def _unique(names: dict[int, str], text: list[float | str]) -> dict[int, str]:
    """Number the names that repeat, and check those that text= gives."""
    unique, copies = {}, Counter[str]()
    for j, name in names.items():
        name = candidate = " ".join(name.split())
        while candidate in unique:
            copies[name] += 1
            candidate = f"{name} ({copies[name] + 1})"
        unique[candidate] = j
    if unknown := [name for name in text if name not in unique]:
        raise ValueError(
            f"It has no column {listing(unknown)}, only {listing(unique)}."
        )
    return {j: name for name, j in unique.items()}


def _convert(
    grid: Grid, rows: Rows, names: dict[int, str], options: Options
) -> Columns:
    """Let pandas parse each column, and look at the cells of those where it fails."""
    names, missing = _unique(names, options.text), options.missing or []
    few, lines = grid.spread(rows), grid.lines[rows]
    sample = np.array(grid.split(few), object)
    columns = {
        j: Column(sample[:, j], grid.lines[few], names[j], missing) for j in names
    }

    def numeric() -> dict[int, Column]:
        return {
            j: c
            for j, c in columns.items()
            if not (c.name in options.text or c.is_text())
        }

    likely = numeric()
    mark = options.decimal or decimal_mark(likely.values())
    table = grid.parse(rows, [j for j in names if j not in likely], list(likely), mark)
    failed = [j for j, sampled in likely.items() if not sampled.agrees_with(table[j])]
    table |= grid.parse(rows, failed)
    looked_at = [j for j in names if table[j].dtype == object]
    columns = {j: Column(table.pop(j), lines, names[j], missing) for j in looked_at}
    numbers = numeric()
    mark = mark or decimal_mark(numbers.values())
    mark = mark or default_mark(numbers.values(), grid.separator)
    for j, column in columns.items():
        asked = column.name in options.text
        table[j] = (
            column.as_numbers(mark) if j in numbers else column.as_text(not asked)
        )
    return {name: table[j] for j, name in names.items()}
