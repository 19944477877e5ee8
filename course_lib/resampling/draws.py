"""Evaluate a statistic on many resamples, a cache-sized batch at a time."""

from functools import partial

import numpy as np
import pandas as pd

from .._inputs.messages import warn
from .._inputs.tables import whole_number
from .._inputs.types import Array, Mask
from .._numerics.parallel import Seed, run_tasks
from ..estimate import Estimate
from .sample import Sample
from .schemes import Scheme
from .statistic import Statistic


class Resampled(Estimate):
    """An estimate whose covariance comes from resamples."""

    _draws: Array
    _bias: Array

    @property
    def draws(self) -> pd.DataFrame:
        """The statistic on each resample, a row for each."""
        return pd.DataFrame(self._draws, columns=list(self._names), copy=True)

    @property
    def bias(self) -> pd.Series:
        """The estimated bias. Subtract it from `params` to correct them."""
        return pd.Series(self._bias, self._names, name="bias", copy=True)


def draw_statistics(
    statistic: Statistic,
    sample: Sample,
    scheme: Scheme,
    reps: int,
    rng: Seed,
    n_jobs: int,
    progress: bool,
) -> Array:
    """A row for each of `reps` resamples. The batches depend on T alone."""
    if not isinstance(scheme, Scheme):
        raise ValueError(
            "scheme must be a way to draw, with its brackets, such as cl.IID() or "
            f"cl.Stationary(12), but it is {scheme!r}."
        )
    reps = whole_number(reps, "reps", 2)
    scheme.check(sample)
    task = partial(_batch, statistic, sample, scheme, reps)
    batches = -(-reps // sample.batch_size)
    return np.concatenate(run_tasks(task, batches, rng, n_jobs, progress))


def _batch(
    statistic: Statistic,
    sample: Sample,
    scheme: Scheme,
    reps: int,
    i: int,
    rng: np.random.Generator,
) -> Array:
    size = sample.batch_size
    n = min(size, reps - i * size)
    return statistic.on(scheme.draw(sample, rng, n), n)


def usable(draws: Array) -> Mask:
    """Which draws are finite. Any others are counted in a warning."""
    finite = np.asarray(np.isfinite(draws).all(axis=1))
    if finite.sum() < 2:
        raise ValueError(
            f"The statistic is missing or infinite on {(~finite).sum()} of "
            f"{len(draws)} resamples, which leaves too few to use."
        )
    if not finite.all():
        warn(
            f"The statistic is missing or infinite on {(~finite).sum()} of "
            f"{len(draws)} resamples. They stay in .draws, but the results use only "
            "the others, and may be too hopeful."
        )
    return finite


def describe(scheme: Scheme, finite: Mask) -> str:
    """How the draws were made, and how many failed."""
    failed = f", {(~finite).sum():,} failed" if not finite.all() else ""
    return f"{scheme.describe()}; {len(finite):,} resamples{failed}"
