"""Read the chosen table's dates and columns, with a word on all that is left out."""

import re
from collections import Counter

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype

from .._inputs.messages import listing, warn
from .._inputs.options import whole_number
from .columns import Column, Values, decimal_mark
from .grid import Grid
from .layout import Block, column_names
from .spellings import SURE_DATE

FRENCH = re.compile(rb"This file was created|Kenneth R\. French|-99\.99 or -999")


def is_french(grid: Grid, at: int, first: Block) -> bool:
    """His files say so in their notes, and leave a column of 192607s unnamed."""
    start, header = first.runs[0][0], first.header
    unnamed = header and not header[-1][at] and grid.column(at).iloc[start].isdigit()
    return bool(unnamed or FRENCH.search(grid.raw, 0, grid.starts[start]))


def choose(blocks: list[Block], block: int | str | None, french: bool) -> Block:
    titles = [" ".join(each.title) or "untitled" for each in blocks]
    menu = "(" + "; ".join(f"{i}: {title}" for i, title in enumerate(titles)) + ")"
    if block is None:
        if len(blocks) > 1 and not french:
            warn(f"The file has several tables {menu}. block= picks another than 0.")
        return blocks[0]
    if isinstance(block, str):

        def fits(title: list[str]) -> bool:
            return all(w in " ".join(title).lower() for w in block.lower().split())

        found = [b for b in blocks if fits(b.title[-1:])]  # its last line counts most
        found = found or [b for b in blocks if fits(b.title)]
    else:
        found = blocks[whole_number(block, "block", 0) :][:1]
    if len(found) != 1:
        raise ValueError(f"block={block!r} matches {len(found)} of its tables {menu}.")
    return found[0]


def find_names(grid: Grid, at: int | None, block: Block) -> dict[int, str]:
    """A name for each column that holds anything."""
    rows = block.rows
    seen = zip(*block.header, *grid.split(grid.spread(rows)), strict=True)
    used = [j for j, cells in enumerate(seen) if any(cells)]
    header = [[row[j] for j in used] for row in block.header] or [[""] * len(used)]
    found = header[0] if at is None else column_names(header, used.index(at))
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
    return {j: names[j] or f"column {n}" for n, j in enumerate(sorted(names), 1)}


def _require_one_calendar(grid: Grid, at: int, block: Block) -> None:
    """Refuse series that stand side by side, each with dates of its own."""
    rows, first = block.rows, grid.split(block.runs[0][:1])[0]
    dated = [j for j, cell in enumerate(first) if j == at or SURE_DATE.fullmatch(cell)]
    stems = [re.sub(r"[\W\d_]", "", s.lower()) for s in (block.header or [first])[-1]]
    twins = [j for j in dated if j != at and stems[j] == stems[at]]
    # Dates, numbers, dates, numbers, in groups of one size, need not share a name.
    size = -(-grid.width // len(dated))
    paired = size > 1 and dated == list(range(0, grid.width - 1, size))
    others = twins or [j for j in dated if paired and j != at]
    for j, cells in grid.parse(rows, others).items():
        own, cells = grid.column(at).iloc[rows], np.array([c.strip() for c in cells])
        if (lines := own.index[(own.to_numpy() != cells) & (cells != "")]).size:
            message = (
                f"Columns {at + 1} and {j + 1} differ in date on line {lines[0]}. "
                "If each series has its own dates, save each in its own file."
            )
            if twins:
                raise ValueError(message)
            return warn(message)


def _report_strays(grid: Grid, at: int, block: Block) -> None:
    """Refuse a row of numbers that has lost its date, and warn of other rows."""
    for i in sorted(block.strays):
        label = grid.column(at).iloc[i]
        if block.runs[0][0] < i < block.runs[-1][-1] or re.search(r"\d", label):
            raise ValueError(
                f"Line {grid.lines[i]} has numbers, but {label!r} is not a date. "
                "Correct or remove the line, or give the spelling with date_format=."
            )
    if len(left_out := grid.column(at).iloc[sorted(block.strays + block.breaks)]):
        warn(
            f"Line {left_out.index[0]}, marked {left_out.iloc[0]!r}, has no date and "
            f"was left out ({len(left_out)} in all)."
        )


def pop_dates(grid: Grid, at: int, block: Block, names: dict[int, str]) -> pd.Series:
    """One string for each row's date. The columns that spell it leave `names`."""
    _require_one_calendar(grid, at, block)
    _report_strays(grid, at, block)
    name, place = names.pop(at), {name.lower(): j for j, name in names.items()}
    spelled = grid.column(at).iloc[block.rows]
    apart = {"month": "-", "day": "-"} if "month" in place else {"quarter": "q"}
    for part in [part for part in apart if part in place and name.lower() == "year"]:
        after = grid.column(place[part]).iloc[block.rows].str.lstrip("Qq")
        spelled = spelled.astype(str).str.cat(after, sep=apart[part])
        del names[place[part]]
    return spelled.rename(name)


def read_columns(
    grid: Grid,
    rows: Values,
    names: dict[int, str],
    decimal: str | None,
    missing: list[float | str],
    text: list[float | str],
) -> dict[str, Values]:
    """Let pandas parse each column, and look at the cells of those where it fails."""
    names, few = _unique(names, text), grid.spread(rows)
    cells, lines = np.array(grid.split(few), object), grid.lines[few]
    sample = {j: Column(cells[:, j], lines, names[j], missing) for j in names}
    likely = {j: c for j, c in sample.items() if not (c.name in text or c.is_text())}
    mark = decimal or decimal_mark(likely.values())
    table = grid.parse(rows, [j for j in names if j not in likely], likely, mark)
    failed = [j for j in likely if not likely[j].agrees_with(table[j])]
    table |= grid.parse(rows, failed)
    left, lines = [j for j in names if table[j].dtype == object], grid.lines[rows]
    columns = {j: Column(table.pop(j), lines, names[j], missing) for j in left}
    numeric = {j: c for j, c in columns.items() if not (c.name in text or c.is_text())}
    mark = mark or decimal_mark(numeric.values())
    # Where semicolons part the cells, 1.234 may well mean a thousand and more.
    doubtful = "" if mark else ".," if grid.separator == ";" else ","
    for j, column in columns.items():
        if j in numeric:
            table[j] = column.as_numbers(mark or ".", doubtful)
        else:
            table[j] = column.as_text(remark=column.name not in text)
    return {name: table[j] for j, name in names.items()}


def split_typed(
    table: pd.DataFrame, at: int | None, text: list[float | str]
) -> tuple[pd.Series | None, dict[str, Values]]:
    """The dates and columns of a Stata or Parquet table, which keep their types."""
    spelled, columns, lines = None, {}, np.arange(1, len(table) + 1)
    for j, name in _unique(dict(enumerate(map(str, table.columns))), text).items():
        values, kind = table.iloc[:, j], infer_dtype(table.iloc[:, j])
        if j == at and values.dtype.kind == "M" and not values.hasnans:
            spelled = values
        elif j == at:
            spelled = pd.Series(_as_strings(values), lines, name=name)
        elif name in text or kind == "string":
            column = Column(_as_strings(values), lines, name, ())
            columns[name] = column.as_text(remark=name not in text)
        else:
            inexact = kind in ("floating", "decimal")
            columns[name] = np.asarray(values.astype(float) if inexact else values)
    return spelled, columns


def _as_strings(values: pd.Series) -> Values:
    return np.where(values.isna(), "", values.astype(str).to_numpy(object))


def _unique(names: dict[int, str], text: list[float | str]) -> dict[int, str]:
    """Number the names that repeat, and check those that text= gives."""
    unique, copies = {}, Counter[str]()
    for j, name in names.items():
        name = " ".join(name.split())
        while copies[name]:
            copies[name] += 1
            name = f"{name} ({copies[name]})"
        unique[j], copies[name] = name, 1
    if unknown := [name for name in text if name not in copies]:
        known = listing(copies)
        raise ValueError(f"It has no column {listing(unknown)}, only {known}.")
    return unique
