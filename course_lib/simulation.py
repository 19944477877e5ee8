"""Monte Carlo experiments."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ._inputs.messages import listing, warn
from ._inputs.names import named_vector
from ._inputs.options import whole_number
from ._inputs.types import Array, Names
from ._numerics.parallel import UNUSED, Seed, is_unused, run_tasks

Experiment = Callable[[np.random.Generator], object]


def monte_carlo(
    experiment: Experiment,
    reps: int,
    rng: Seed = None,
    n_jobs: int = 1,
    *,
    progress: bool = True,
) -> pd.DataFrame:
    """Run `experiment(rng)` `reps` times, and return a table with a row for each run.

    The experiment returns a dict, whose keys name the columns, or a number, whose
    column is "value". True and False become 1 and 0. Each run has a random stream of
    its own, so run i is the same whatever `reps` and `n_jobs` are. A long study
    shows a progress bar, unless `progress=False`.

    The mean of a column estimates an expectation or a probability, and its `sem` is
    the Monte Carlo error:

    >>> runs = monte_carlo(lambda rng: {"heads": rng.random() < 0.5}, 2500, rng=1)
    >>> runs.agg(["mean", "sem"]).round(2)
          heads
    mean   0.49
    sem    0.01
    """
    if not callable(experiment):
        raise ValueError("experiment must be a function that takes a random generator.")
    reps = whole_number(reps, "reps", 1)

    def run(i: int, stream: np.random.Generator) -> tuple[Array, Names, bool]:
        try:
            row = named_vector(experiment(stream), "The experiment's result", "value")
        except Exception as error:
            error.add_note(f"This happened in run {i} of the experiment.")
            raise
        return *row, i == 0 and is_unused(stream)

    rows, names, unused = zip(*run_tasks(run, reps, rng, n_jobs, progress), strict=True)
    if unused[0]:
        warn(f"The experiment's {UNUSED}")
    for i, others in enumerate(names):
        if others != names[0]:
            raise ValueError(
                f"Run 0 returned {listing(names[0])}, but run {i} returned "
                f"{listing(others)}. Every run must return the same names, in order."
            )
    table = pd.DataFrame(np.array(rows), columns=list(names[0]))
    if failed := int((~np.isfinite(table.to_numpy())).any(axis=1).sum()):
        warn(
            f"{failed} of {reps} runs gave a missing or infinite value. They are kept "
            "in the table, but pandas skips NaN when it takes a mean."
        )
    return table.rename_axis("run")
