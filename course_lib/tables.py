"""Several fits side by side, for a notebook or a paper."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from html import escape
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ._display.formatting import format_number
from ._inputs.options import whole_number
from ._inputs.tables import unique_names
from .estimate import Estimate, require_estimate
from .regression import RegressionFit

Title = TypeVar("Title")
Row = list[str]
LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at the start of a row, [ and * would be read as options of \\
    "]": "{]}",
    "*": "{*}",
}


class Table:
    """Estimates with their errors beneath them, and notes on how each was made."""

    def __init__(self, header: Row, body: list[Row], foot: list[Row], notes: Row):
        self._header, self._body, self._foot, self._notes = header, body, foot, notes

    def to_frame(self) -> pd.DataFrame:
        """The cells, as text."""
        rows = self._body + self._foot
        labels = [row[0] for row in rows]
        return pd.DataFrame([row[1:] for row in rows], labels, self._header[1:])

    def to_markdown(self) -> str:
        """A pipe table, followed by the notes."""
        rule = "|:--|" + "--:|" * (len(self._header) - 1)
        rows = [self._header, *self._body, *self._foot]
        lines = ["| " + " | ".join(map(_markdown, row)) + " |" for row in rows]
        notes = _markdown(" ".join(self._notes))
        return "\n".join([lines[0], rule, *lines[1:], "", notes]) + "\n"

    def to_latex(self) -> str:
        """A tabular, followed by the notes. It needs the booktabs package."""

        def lines(rows: list[Row]) -> list[str]:
            return [" & ".join(map(_latex, row)) + r" \\" for row in rows]

        return "\n".join(
            [
                r"\begin{tabular}{l" + "r" * (len(self._header) - 1) + "}",
                *[r"\toprule", *lines([self._header]), r"\midrule", *lines(self._body)],
                *([r"\midrule", *lines(self._foot)] if self._foot else []),
                *[r"\bottomrule", r"\end{tabular}", ""],
                r"{\footnotesize " + _latex(" ".join(self._notes)) + r"\par}" + "\n",
            ]
        )

    def __repr__(self) -> str:
        return "\n".join([self.to_frame().to_string(), *self._notes])

    def _repr_html_(self) -> str:
        notes = "<br>".join(map(escape, self._notes))
        cells = self.to_frame().to_html(justify="right")
        return f"<div>{cells}<p><small>{notes}</small></p></div>"


def table(
    fits: Mapping[Title, Estimate] | Sequence[Estimate], *, decimals: int | None = None
) -> Table:
    """Set fits side by side, with standard errors in brackets beneath the estimates.

    `fits` maps column titles to estimates of any kind, or is a list of them. Numbers
    have four significant digits, or a fixed number of `decimals`. The result has
    `to_latex()` and `to_markdown()`, which escape the names.

    >>> from course_lib import Classical, ols
    >>> fit = ols([1, 3, 2, 5], {"x": [1, 2, 3, 4]})
    >>> table({"robust": fit, "plain": fit.with_cov(Classical())}, decimals=2)
               robust   plain
    const        0.00    0.00
               (0.51)  (1.01)
    x            1.10    1.10
               (0.24)  (0.37)
    T               4       4
    R squared    0.69    0.69
    Standard errors in brackets.
    robust: OLS; White errors.
    plain: OLS; classical errors.
    """
    if not isinstance(fits, Mapping):
        several: Any = fits if isinstance(fits, list | tuple) else [fits]
        return table({f"({i})": f for i, f in enumerate(several, 1)}, decimals=decimals)
    if not fits:
        raise ValueError("There are no fits to put in the table.")
    for fit in fits.values():
        require_estimate(fit)
    places = None if decimals is None else whole_number(decimals, "decimals", 0)

    def number(value: float) -> str:
        return format_number(value) if places is None else f"{value:z,.{places}f}"

    def cells(fit: Estimate, name: str) -> tuple[str, str]:
        if name not in fit.names:
            return "", ""
        se = fit.to_numpy()[1][fit.names.index(name)]
        missing = "negative variance" if np.isnan(se) else ""
        missing = "not valid" if name in fit.caveats.doubts else missing
        error = fit.caveats.held.get(name) or missing or number(se)
        return number(fit.params[name]), f"({error})"

    def rsquared(fit: Estimate) -> str:
        with suppress(ValueError):  # y does not vary
            if isinstance(fit, RegressionFit) and fit.names != ("const",):
                return number(fit.rsquared)
        return ""

    titles, columns = unique_names(fits, "the titles"), list(fits.values())
    body = []
    for name in dict.fromkeys(name for fit in columns for name in fit.names):
        values, errors = zip(*(cells(fit, name) for fit in columns), strict=True)
        body += [[name, *values], ["", *errors]]
    foot = [
        ["T", *(f"{fit.nobs:,}" if fit.nobs else "" for fit in columns)],
        ["R squared", *map(rsquared, columns)],
    ]
    by_method: dict[str, list[str]] = {}
    for title, fit in zip(titles, columns, strict=True):
        by_method.setdefault(fit.method, []).append(title)
    notes = [f"{', '.join(named)}: {how}." for how, named in by_method.items() if how]
    return Table(
        ["", *titles],
        body,
        [row for row in foot if any(row[1:])],
        ["Standard errors in brackets.", *notes],
    )


def _markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|$~&])", r"\\\1", " ".join(text.split()))


def _latex(text: str) -> str:
    escaped = "".join(LATEX.get(c, c) for c in " ".join(text.split()))
    return re.sub(r"^-(?=\d)", "$-$", escaped)
