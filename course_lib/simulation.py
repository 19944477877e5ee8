"""Monte Carlo experiments."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from ._inputs.messages import listing, warn
from ._inputs.returned import Row, named_row
from ._inputs.tables import whole_number
from ._numerics.parallel import Seed, is_unused, run_tasks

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
    runs = run_tasks(partial(_run, experiment), reps, rng, n_jobs, progress)
    (_, names), ignored_rng = runs[0]
    if ignored_rng:
        warn(
            "The experiment's own stream went unused: run 0 drew nothing from its "
            "argument. The seed does not govern any other generator, and with n_jobs "
            "the runs repeat each other. Take every draw from the argument rng."
        )
    for i, ((_, others), _) in enumerate(runs):
        if others != names:
            raise ValueError(
                f"Run 0 returned {listing(names)}, but run {i} returned "
                f"{listing(others)}. Every run must return the same names, in order."
            )
    table = pd.DataFrame(np.array([row[0] for row, _ in runs]), columns=list(names))
    if failed := int((~np.isfinite(table.to_numpy())).any(axis=1).sum()):
        warn(
            f"{failed} of {reps} runs gave a missing or infinite value. They are kept "
            "in the table, but pandas skips NaN when it takes a mean."
        )
    return table.rename_axis("run")


def _run(experiment: Experiment, i: int, rng: np.random.Generator) -> tuple[Row, bool]:
    """The result of run i, and whether it was the first and left `rng` unused."""
    try:
        row = named_row(experiment(rng), "The experiment's result", "value")
    except Exception as error:
        error.add_note(f"This happened in run {i} of the experiment.")
        raise
    return row, i == 0 and is_unused(rng)
