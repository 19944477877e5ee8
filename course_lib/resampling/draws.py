"""Evaluate a statistic on many resamples, a cache-sized batch at a time."""

from collections.abc import Sequence
from functools import partial
from itertools import compress

import numpy as np
import pandas as pd

from .._inputs.messages import listing, warn
from .._inputs.tables import whole_number
from .._inputs.types import Array, Mask
from .._numerics.parallel import Seed, run_tasks
from ..estimate import Estimate
from .sample import Sample
from .schemes import Scheme
from .statistic import Statistic


class Resampled(Estimate):
    """An estimate whose covariance comes from resamples."""

    def __init__(
        self,
        statistic: Statistic,
        draws: Array,
        bias: Array,
        cov: Array,
        nobs: int,
        method: str,
    ) -> None:
        self._draws, self._bias = draws, bias
        params = dict(zip(statistic.names, statistic.estimate, strict=True))
        super().__init__(params, cov, nobs=nobs, method=method)

    @property
    def draws(self) -> pd.DataFrame:
        """The statistic on each resample, a row for each."""
        return pd.DataFrame(self._draws, columns=list(self.names), copy=True)

    @property
    def bias(self) -> pd.Series:
        """The estimated bias. Subtract it from `params` to correct them."""
        return pd.Series(self._bias, self.names, name="bias", copy=True)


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


def usable(draws: Array, names: Sequence[str]) -> Mask:
    """Which draws are finite. Warn of any others, and of draws that never vary."""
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
    warn_if_constant(draws[finite], names)
    return finite


def warn_if_constant(draws: Array, names: Sequence[str]) -> None:
    """Warn of a statistic that has the same value, to rounding, on every resample."""
    flat = np.ptp(draws, axis=0) <= 1e-14 * np.abs(draws[0])
    if flat.any():
        warn(
            f"{listing(compress(names, flat))} is the same on every resample, so the "
            "resamples say nothing of its error. Does the statistic ignore its "
            "argument, and use the original data? Tied data can do this too."
        )


def describe(scheme: Scheme, finite: Mask) -> str:
    """How the draws were made, and how many failed."""
    failed = f", {(~finite).sum():,} failed" if not finite.all() else ""
    return f"{scheme.describe()}; {len(finite):,} resamples{failed}"
