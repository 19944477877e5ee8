"""Feedback on the exercises and checkpoints.

Each module `chapterNN` has a dict `KEYS`, from an exercise's label to a function that
computes its `Key`, and a dict `CHECKPOINTS`. Reading those modules will spoil both.
"""

import importlib
import pkgutil
from collections.abc import Callable
from types import ModuleType

from .checkpoint import Checkpoint
from .key import Feedback, Key, mark


def _chapters() -> list[ModuleType]:
    names = [m.name for m in pkgutil.iter_modules(__path__) if m.name[:7] == "chapter"]
    return [importlib.import_module(f"{__name__}.{name}") for name in names]


def keys() -> dict[str, Callable[[], Key]]:
    """The keys of every chapter, by label."""
    return {label: key for c in _chapters() for label, key in c.KEYS.items()}


def checkpoints() -> dict[str, Checkpoint]:
    """The checkpoints of every chapter, by label."""
    tables = [getattr(chapter, "CHECKPOINTS", {}) for chapter in _chapters()]
    return {label: point for table in tables for label, point in table.items()}


def check(exercise: str, answer: object) -> Feedback:
    """Say whether `answer` is right, or name the likely slip.

    An exercise, such as "4.2", takes a number or a list. A checkpoint, such as "4.a",
    takes a letter. Put the call on the last line of a cell to see the feedback, or
    print it.

    >>> check("1.1", None)
    Exercise 1.1: not attempted.
    """
    known, points, label = keys(), checkpoints(), str(exercise)
    if label in points:
        return points[label].mark(label, answer)
    if label not in known:
        raise ValueError(
            f"Exercise {label} has no answer to check. These have one: "
            f"{', '.join([*known, *points])}."
        )
    parts = answer if isinstance(answer, list | tuple) else [answer]
    blank = sum(part is None or part is ... for part in parts)
    if blank == len(parts):
        return Feedback(label, "not attempted")
    if blank:
        return Feedback(label, "not yet", "Fill in every part of the answer first.")
    return Feedback(label, *mark(known[label](), answer))
