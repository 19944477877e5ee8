"""The key to a numerical exercise, and how an answer is marked against it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np

from .._inputs.tables import as_floats
from .._inputs.types import Array

Value = float | Sequence[float] | Array
# JupyterLab unfolds the output of any cell that it runs. So from the first check on,
# hide the output of a folded cell, such as a solution, until its code is opened.
NO_SPOILERS = (
    ".jp-Cell:has(.course-check) ~ .jp-CodeCell:has(.jp-InputPlaceholder) "
    ".jp-Cell-outputWrapper {display: none}"
)


@dataclass(frozen=True)
class Key:
    """The right answer, a nudge for a wrong one, and what each common slip gives."""

    answer: Value
    hint: str
    slips: Mapping[str, Value] = field(default_factory=dict)
    tolerance: float = 1e-3  # relative; four significant digits always pass


@dataclass(frozen=True, repr=False)
class Feedback:
    """What `check` found. `status` is "not attempted", "correct" or "not yet"."""

    exercise: str
    status: str
    advice: str = ""

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return f"Exercise {self.exercise}: {self.status}. {self.advice}".strip()

    def _repr_html_(self) -> str:
        kind = {"correct": "success", "not yet": "warning"}.get(self.status, "info")
        box = f'<div class="course-check alert alert-{kind}">{escape(repr(self))}</div>'
        return f"<style>{NO_SPOILERS}</style>{box}"


def mark(key: Key, answer: Any) -> tuple[str, str]:
    """The status of an attempted answer, and advice that does not give the key away."""
    right = np.atleast_1d(as_floats(key.answer, "The key"))
    wanted = "one number" if right.size == 1 else f"a list of {right.size} numbers"
    try:
        given = as_floats(answer, "The answer").ravel()
    except ValueError:
        return "not yet", (
            f"The answer should be {wanted}, but it is a {type(answer).__name__}. From "
            "an estimate, pick what you need, as in fit.se['mu']."
        )
    if given.size != right.size:
        return "not yet", f"The answer should be {wanted}, but it has {given.size}."
    if not np.isfinite(given).all():
        return "not yet", "The answer is missing or infinite. Look for a NaN upstream."

    def matches(value: Any, tolerance: float = key.tolerance) -> bool:
        return bool(np.allclose(given, value, rtol=tolerance, atol=0))

    if matches(right):
        return "correct", ""
    slips = {
        **key.slips,
        "The size is right, but check the sign.": -right,
        "This is 100 times too large. Check percent against decimals.": right * 100,
        "This is 100 times too small. Check percent against decimals.": right / 100,
        "This is the square of the answer. Is it a variance?": right**2,
        "These are the right numbers in the reverse order.": right[::-1],
    }
    if found := [advice for advice, value in slips.items() if matches(value)]:
        return "not yet", found[0]
    if matches(right, 0.02):
        return "not yet", (
            "This is within 2%. Check for early rounding, the dates of the sample, and "
            f"T against T - 1. {key.hint}"
        )
    return "not yet", key.hint
