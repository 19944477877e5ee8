"""Keys for chapter 0, each by another route than the worked solution takes."""

import numpy as np
import pandas as pd
from scipy import optimize, stats

from ..datasets import load
from .checkpoint import Checkpoint
from .key import Key


def _factors() -> pd.DataFrame:
    return 1200 * load("factors")


def value_premium() -> Key:
    factors = _factors()
    x = factors["hml"].to_numpy()
    T, sigma = len(x), np.sqrt(np.mean(x**2) - np.mean(x) ** 2)
    answer = sigma / np.sqrt(T)
    return Key(
        answer,
        "Use every month of hml, in percent a year.",
        {
            "This is the spread of single months. Their average varies less.": sigma,
            "It is the variance that is divided by T, not sigma.": sigma / T,
            "This is per month. The chapter works in percent a year.": answer / 12,
            "This is a monthly decimal. Work in percent a year.": answer / 1200,
            "A mean and its standard error scale by 12, not by sqrt(12).": (
                answer / np.sqrt(12)
            ),
            "The chapter's T is one generation. Count this sample's months.": (
                sigma / np.sqrt(240)
            ),
            "This is the half-width of the interval.": 1.96 * answer,
            "This is the market's standard error. Use the column hml.": (
                factors["mkt_rf"].to_numpy().std() / np.sqrt(T)
            ),
        },
    )


def best_weight() -> Key:
    x = _factors()["mkt_rf"].to_numpy()
    miss = 5 - x.mean()

    def minimiser(variance: float) -> float:
        def mse(w: float) -> float:
            return float(w**2 * variance + ((1 - w) * miss) ** 2)

        return float(optimize.minimize_scalar(mse).x)

    answer = minimiser(x.var() / 240)
    return Key(
        answer,
        "Write the variance and the squared bias as functions of w, and add them.",
        {
            "This is the weight on the guess.": 1 - answer,
            "This uses the variance of one month, not of the mean.": minimiser(x.var()),
            "The sample has 240 months, however many balls the urn holds.": (
                minimiser(x.var() / len(x))
            ),
            "The MSE adds squares. This weighs the bias against the standard error.": (
                abs(miss) / (abs(miss) + x.std() / np.sqrt(240))
            ),
        },
    )


def insurer_coverage() -> Key:
    """Exact, by summing over the number of crashes."""
    T, p, gap = 60, 0.02, 31
    crashes = np.arange(T + 1)
    chance, share = stats.binom.pmf(crashes, T, p), crashes / T
    error, sigma_hat = gap * np.abs(share - p), gap * np.sqrt(share * (1 - share))
    answer = chance[error < 1.96 * sigma_hat / np.sqrt(T)].sum()
    known = chance[error < 1.96 * gap * np.sqrt(p * (1 - p) / T)].sum()
    return Key(
        answer,
        "Work out the true mean first, and count the intervals that contain it.",
        {
            "This is near the promised level. Did each sample estimate its sigma?": (
                known
            ),
            "This is the share of intervals that miss.": 1 - answer,
        },
        tolerance=0.03,  # over four Monte Carlo errors at 10,000 runs
    )


def two_premiums() -> Key:
    recent = _factors()[["smb", "hml"]].iloc[-240:]
    t1, t2 = recent.mean() / recent.sem(ddof=0)
    rho = recent["smb"].corr(recent["hml"])

    def form(r: float) -> float:
        return float((t1**2 - 2 * r * t1 * t2 + t2**2) / (1 - r**2))

    answer, means = form(rho), recent.mean().to_numpy()
    return Key(
        answer,
        "Omega is the covariance matrix of the two means, from the last 240 months.",
        {
            "This ignores the covariance between the two means.": form(0),
            "This uses the covariance of the returns, not of their means.": answer
            / 240,
            "The matrix in the middle must be inverted.": (
                means @ np.cov(recent.T, ddof=0) @ means / 240
            ),
            "This is the probability. Give the form itself.": stats.chi2.sf(answer, 2),
        },
        conventions={"T - 1 in the variances (ddof=1)": answer * 239 / 240},
    )


KEYS = {
    "0.1": value_premium,
    "0.2": best_weight,
    "0.4": insurer_coverage,
    "0.5": two_premiums,
}

CHECKPOINTS = {
    "0.a": Checkpoint(
        right="C",
        A="std is the standard error of one generation's estimate. Each still has 240 "
        "months, so it stays near 4.1.",
        B="More runs draw the same bell more smoothly, but do not make it narrower. "
        "Only more months would halve std.",
        C="Four times the runs halve the Monte Carlo error. To halve the standard "
        "error, each generation would need four times the months.",
    ),
    "0.b": Checkpoint(
        right="A",
        A="The 95% describes the method. Our one interval either covers the premium "
        "or misses it, and we cannot tell which.",
        B="The interval is for the expected return. A single year varies far more: its "
        "standard deviation is about 18 points.",
        C="A twenty-year average has its own standard error of about 4 points. Two of "
        "our four generations lie outside this range.",
    ),
    "0.c": Checkpoint(
        right="B",
        A="Unbiased means right on average. To be consistent it must also close in on "
        "the truth, and a mean of 60 months never does.",
        B="Its expectation is mu, but its standard error stays near 8 points however "
        "long the sample is.",
        C="Every month has expectation mu, so their average has no bias. But its "
        "variance does not shrink as the sample grows.",
    ),
    "0.d": Checkpoint(
        right="C",
        A="A sample mean is unbiased, whatever the shape of the data. Many slightly "
        "low estimates balance a few very high ones.",
        B="The gap between the two columns is many Monte Carlo errors wide. More runs "
        "would only measure it more precisely.",
        C="Such a sample gives a low interval that is also narrow. A sample with a "
        "large value gives a high one, but it is wide enough to cover.",
    ),
}
