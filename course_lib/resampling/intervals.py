"""Bootstrap confidence intervals for one statistic. `tails` is (a/2, 1 - a/2)."""

import numpy as np
import scipy

from .._inputs.types import Array

INSTEAD = "Use method='percentile'."


def percentile(draws: Array, tails: Array) -> Array:
    """The quantiles of the draws.

    Quantile p is the draw of rank p (B + 1), so 999 draws give the 25th and the 975th.
    """
    rank = min(tails.min(), 1 - tails.max()) * (len(draws) + 1)
    if rank < 1 - 1e-9:
        raise ValueError(
            f"An end of this interval lies beyond the most extreme of the "
            f"{len(draws):,} draws. Raise reps, or lower the level."
        )
    return np.asarray(np.quantile(draws, tails, method="weibull"))


def basic(estimate: float, draws: Array, tails: Array) -> Array:
    """Take the draws' errors about the estimate as the estimate's about the truth."""
    return 2 * estimate - percentile(draws, tails)[::-1]


def studentized(
    estimate: float, se: float, draws: Array, errors: Array, tails: Array
) -> Array:
    """Use the quantiles of the resamples' t ratios in place of the normal ones."""
    if zeros := int((errors == 0).sum()):
        raise ValueError(
            f"The standard error is zero on {zeros} of {len(draws)} resamples, which "
            f"then have no t ratio. {INSTEAD}"
        )
    return estimate - se * percentile((draws - estimate) / errors, tails)[::-1]


def bca(estimate: float, draws: Array, jackknifed: Array, tails: Array) -> Array:
    """Move the percentiles to allow for median bias z0, and for skewness through a."""
    below = np.mean(draws < estimate) + np.mean(draws == estimate) / 2
    if not 0 < below < 1:
        raise ValueError(
            "Every draw lies on one side of the estimate, so BCa's bias correction is "
            f"infinite. {INSTEAD}"
        )
    if np.ptp(jackknifed) == 0:
        raise ValueError(
            "Leaving out an observation never changes the statistic, as with a median "
            f"of tied values, so BCa's acceleration is 0/0. {INSTEAD}"
        )
    u = (jackknifed.mean() - jackknifed) / np.ptp(jackknifed)
    a, z0 = np.sum(u**3) / (6 * np.sum(u**2) ** 1.5), scipy.special.ndtri(below)
    z = z0 + scipy.special.ndtri(tails)
    if (a * z >= 1).any():
        raise ValueError(
            f"The statistic is too skewed for BCa at this level. {INSTEAD}"
        )
    return percentile(draws, scipy.special.ndtr(z0 + z / (1 - a * z)))
