"""Run numbered random tasks, with the same results on any number of workers."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

import numpy as np
from numpy.random import PCG64, Generator, SeedSequence
from numpy.typing import NDArray

from .._display.progress import collect

Seed = int | Generator | SeedSequence | None
Result = TypeVar("Result")
CHUNKS = 50  # enough for a smooth progress bar, and few enough to send to workers


def run_tasks(
    task: Callable[[int, Generator], Result],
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
    run = partial(_run, task, _draw_entropy(rng))
    chunks: Iterable[list[Result]]
    if n_jobs == 1:
        chunks = map(run, _split(count, CHUNKS))
    else:
        import joblib  # slow to import, and one worker does without it

        pieces = _split(count, max(CHUNKS, 4 * joblib.effective_n_jobs(n_jobs)))
        workers = joblib.Parallel(n_jobs, return_as="generator")
        chunks = workers(map(joblib.delayed(run), pieces))
    return collect(chunks, count, progress)


def _draw_entropy(rng: Seed) -> NDArray[np.uint32]:
    """Draw the 128 bits from which all the streams of one study are made."""
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise ValueError(
            "rng must be a whole number, 0 or more, or a numpy Generator, but it is "
            f"{rng!r}."
        ) from None
    return generator.integers(2**32, size=4).astype(np.uint32)


def _split(count: int, pieces: int) -> list[range]:
    size = -(-count // pieces)
    return [range(count)[first : first + size] for first in range(0, count, size)]


def _run(
    task: Callable[[int, Generator], Result], entropy: NDArray[np.uint32], tasks: range
) -> list[Result]:
    return [
        task(i, Generator(PCG64(SeedSequence(entropy, spawn_key=(i,))))) for i in tasks
    ]


def is_unused(stream: Generator) -> bool:
    """Whether a new stream has given no number, and spawned no other stream."""
    seed = stream.bit_generator.seed_seq
    assert isinstance(seed, SeedSequence)
    same = stream.bit_generator.state == PCG64(seed).state
    return same and seed.n_children_spawned == 0
