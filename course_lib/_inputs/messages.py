"""Warnings, and the wording that messages share."""

import inspect
import warnings
from collections.abc import Iterable
from pathlib import Path


class CourseWarning(UserWarning):
    """A result was computed, but there is a reason to distrust it."""


def warn(message: str) -> None:
    """Issue a `CourseWarning` that points at the user's line, not the library's."""
    library = str(Path(__file__).parents[1])
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(library):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, CourseWarning, stacklevel=level)


def listing(names: Iterable[object], most: int | None = None) -> str:
    """Quote names for a message: 'a', 'b' and 'c'. Past `most`, count them."""
    *others, last = [f"'{name}'" for name in names]
    if most is not None and len(others) > most:
        others, last = others[:most], f"{len(others) + 1 - most} more"
    return f"{', '.join(others)} and {last}" if others else last


def counted(n: int, noun: str) -> str:
    """A number with its noun: 1 lag, 2 lags."""
    return f"{n} {noun}{'s' * (n != 1)}"


def row_label(label: object) -> str:
    """An index label as a user would write it: a date has no time of day."""
    return str(label).removesuffix(" 00:00:00")
