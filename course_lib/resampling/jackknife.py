"""The jackknife: leave out one observation at a time."""

import numpy as np

from .._inputs.groups import Groups, read_groups
from .._inputs.types import Array, Data, Labels
from ..caveats import Caveats
from .draws import Resampled, warn_if_constant
from .sample import Sample
from .statistic import Function, Statistic


def jackknife(
    statistic: Function,
    data: Data,
    *,
    vectorized: bool = False,
    groups: Labels | None = None,
) -> Resampled:
    """Estimate the bias and covariance of `statistic(data)` by leaving out each row.

    The covariance is (T-1)/T times the sum of squares of the T values about their
    mean, and the bias is T-1 times that mean's distance from the estimate. With
    `groups`, whole clusters are left out in turn. `statistic`, `data` and `vectorized`
    are as for `bootstrap`. The statistic must be smooth: a median is not.

    For a mean, this gives exactly s / sqrt(T):

    >>> jackknife(np.mean, [1, 2, 3, 4])
    Jackknife; T = 4
          estimate      se      t       p  lower 95%  upper 95%
    mean     2.500  0.6455  3.873  0.0001      1.235      3.765
    """
    sample = Sample(data, vectorized)
    clusters = None if groups is None else read_groups(groups)
    checked = Statistic(statistic, sample)
    draws = leave_one_out(checked, clusters)
    checked.require_no_use_of_index(sample.without_one(clusters))
    warn_if_constant(draws, checked)
    n = len(draws)
    # Measured from the first draw, equal draws have a spread of exactly zero.
    spread = draws - draws[0]
    spread -= spread.mean(axis=0)
    cov = (n - 1) / n * spread.T @ spread
    bias = (n - 1) * (draws - checked.estimate).mean(axis=0)
    method = "Jackknife" if clusters is None else f"Jackknife, {n} clusters"
    caveats = Caveats(sums=None if clusters is None else (n, "cluster"))
    return Resampled(checked, draws, bias, cov, method, caveats)


def leave_one_out(statistic: Statistic, groups: Groups | None) -> Array:
    """The statistic without each row, or each cluster, in turn."""
    sample = statistic.sample
    if groups is None:
        kept, size = np.arange(sample.T - 1), sample.batch_size
        left_out = np.split(np.arange(sample.T)[:, None], range(size, sample.T, size))
        batches = (kept + (kept >= t) for t in left_out)
    else:
        groups.require_rows(sample.T, sample.index)
        batches = (np.flatnonzero(groups.codes != g)[None] for g in range(groups.count))
    found = [statistic.on(sample.take(rows), len(rows)) for rows in batches]
    draws = np.concatenate(found)[:, : len(statistic.names)]
    if (bad := ~np.isfinite(draws).all(axis=1)).any():
        raise ValueError(
            f"The statistic is missing or infinite on {bad.sum()} of {len(draws)} "
            f"leave-one-out samples, first without {'cluster' if groups else 'row'} "
            f"{bad.argmax()} (counting from 0). The jackknife needs every one."
        )
    return draws
