"""The look of numbers and figures in the course's notebooks."""

from typing import SupportsFloat

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler

from .._display.formatting import format_number
from .._display.frontend import shell
from . import BLUE, GREEN, ORANGE, PINK, RED, SKY


def use_style() -> None:
    """Show numbers to four significant digits, and draw in the course's style.

    Only the display changes: the numbers keep all their digits.
    """
    pd.set_option("display.float_format", format_number)
    pd.set_option("display.width", 100)
    np.set_printoptions(formatter={"float_kind": _padded})
    if ipython := shell():
        plain = ipython.display_formatter.formatters["text/plain"]
        for kind in float, np.float64:
            plain.for_type(kind, lambda v, printer, _: printer.text(format_number(v)))
        plain.for_type(pd.Series, lambda s, printer, _: printer.text(_series(s)))
        for other in np.integer, np.bool_:
            plain.for_type(other, lambda v, printer, _: printer.text(str(v)))
    mpl.rcParams.update(
        {
            "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PINK, SKY]),
            "axes.axisbelow": True,
            "axes.grid": True,
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titlesize": 11,
            "axes.titleweight": "bold",
            "figure.titlesize": 11,
            "figure.titleweight": "bold",
            "grid.color": "#ECECEC",
            "legend.edgecolor": "none",
            "legend.fontsize": 9,
            "lines.linewidth": 1.6,
        }
    )


def _padded(value: SupportsFloat) -> str:
    return f"{format_number(float(value)):>9}"


def _series(series: pd.Series) -> str:
    """A short series needs no footer about its name and type."""
    return series.to_string() if 0 < len(series) <= 60 else repr(series)
