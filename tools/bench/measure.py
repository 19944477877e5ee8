"""Seconds, megabytes and calls, and the tables that show them."""

import time
import tracemalloc
from collections.abc import Callable, Sequence
from typing import Generic, ParamSpec, TypeVar

import numpy as np

from course_lib._inputs.types import Array

ROUNDS = 7
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def median_seconds(
    works: Sequence[Callable[[], object]], rounds: int = ROUNDS, loops: int = 1
) -> Array:
    """Seconds a call. The works take turns, so that a busy spell slows all alike."""
    seconds = np.empty((rounds, len(works)))
    for i, j in np.ndindex(seconds.shape):
        start = time.perf_counter()
        for _ in range(loops):
            works[j]()
        seconds[i, j] = (time.perf_counter() - start) / loops
    return np.asarray(np.median(seconds, axis=0))


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most that the call holds at once, beyond its inputs."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


class Counted(Generic[Arguments, Result]):
    """A function that counts its calls."""

    def __init__(self, func: Callable[Arguments, Result]) -> None:
        self._func, self.calls = func, 0

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        self.calls += 1
        return self._func(*args, **kwargs)


def header(*titles: str) -> None:
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
