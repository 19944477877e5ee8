"""Run numbered random tasks, with the same results on any number of workers."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from joblib import Parallel, delayed, effective_n_jobs

from .._display.progress import Progress

Seed = int | np.random.Generator | np.random.SeedSequence | None
Result = TypeVar("Result")
CHUNKS = 50  # enough for a smooth progress bar, and few enough to send to workers


def run_tasks(
    task: Callable[[int, np.random.Generator], Result],
    count: int,
    rng: Seed,
    n_jobs: int,
    progress: bool,
) -> list[Result]:
    """Return `task(i, stream)` for i from 0 to count - 1.

    Each task's stream depends on `rng` and i alone, and so not on where it runs.
    """
    if not isinstance(n_jobs, int | np.integer) or n_jobs == 0:
        raise ValueError(
            f"n_jobs must be a number of workers, or -1 for all, but it is {n_jobs!r}."
        )
    entropy = _draw_entropy(rng)
    size = -(-count // max(CHUNKS, 4 * effective_n_jobs(n_jobs)))
    chunks = Parallel(n_jobs, return_as="generator")(
        delayed(_run)(task, entropy, range(count)[first : first + size])
        for first in range(0, count, size)
    )
    results: list[Result] = []
    with Progress(count, progress) as bar:
        for chunk in chunks:
            results += chunk
            bar.reach(len(results))
    return results


def _draw_entropy(rng: Seed) -> list[int]:
    """Draw the 128 bits from which all the streams of one study are made."""
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(
            "rng must be a whole number, 0 or more, or a numpy Generator, but it is "
            f"{rng!r}."
        ) from None
    return [int(word) for word in generator.integers(2**32, size=4)]


def _run(
    task: Callable[[int, np.random.Generator], Result], entropy: list[int], tasks: range
) -> list[Result]:
    seeds = (np.random.SeedSequence(entropy, spawn_key=(i,)) for i in tasks)
    return [
        task(i, np.random.default_rng(seed))
        for i, seed in zip(tasks, seeds, strict=True)
    ]
