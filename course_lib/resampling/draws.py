"""Evaluate a statistic on many resamples, a cache-sized batch at a time."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from .._display.formatting import labelled
from .._inputs.messages import listing, warn
from .._inputs.options import whole_number
from .._inputs.types import Array, Mask
from .._numerics.parallel import Seed, run_tasks
from ..caveats import FIXED, Caveats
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
        method: str,
        caveats: Caveats,
    ) -> None:
        self._draws, self._bias = draws, bias
        params = dict(zip(statistic.names, statistic.estimate, strict=True))
        caveats = replace(caveats, held=dict.fromkeys(statistic.fixed, FIXED))
        T = statistic.sample.T
        super().__init__(params, cov, nobs=T, method=method, caveats=caveats)

    @property
    def draws(self) -> pd.DataFrame:
        """The statistic on each resample, a row for each."""
        return pd.DataFrame(self._draws, columns=list(self.names), copy=True)

    @property
    def bias(self) -> pd.Series:
        """The estimated bias. Subtract it from `params` to correct them."""
        return labelled(self._bias, self.names, "bias")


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
    size = sample.batch_size

    def batch(i: int, stream: np.random.Generator) -> Array:
        n = min(size, reps - i * size)
        return statistic.on(scheme.draw(sample, stream, n), n)

    return np.concatenate(run_tasks(batch, -(-reps // size), rng, n_jobs, progress))


def usable(draws: Array, statistic: Statistic) -> Mask:
    """Which draws are finite. Warn of any others, and of draws that never vary."""
    finite = np.asarray(np.isfinite(draws).all(axis=1))
    problem = (
        f"The statistic is missing or infinite on {(~finite).sum()} of {len(draws)} "
        "resamples"
    )
    if finite.sum() < 2:
        raise ValueError(f"{problem}, which leaves too few to use.")
    if not finite.all():
        warn(
            f"{problem}. They stay in .draws, but the results use only the others, and "
            "may be too hopeful."
        )
    warn_if_constant(draws[finite], statistic)
    return finite


def warn_if_constant(draws: Array, statistic: Statistic) -> None:
    """Warn of a statistic that has the same value, to rounding, on every resample."""
    flat = compress(statistic.names, np.ptp(draws, axis=0) <= 1e-14 * np.abs(draws[0]))
    if names := [name for name in flat if name not in statistic.fixed]:
        warn(
            f"{listing(names)} is the same on every resample, so the resamples say "
            "nothing of its error. Does the statistic ignore its argument, and use the "
            "original data? Tied data can do this too."
        )


def describe(scheme: Scheme, finite: Mask) -> str:
    """How the draws were made, and how many failed."""
    failed = f", {(~finite).sum():,} failed" if not finite.all() else ""
    return f"{scheme.describe()}; {len(finite):,} resamples{failed}"
