"""Work on a user's function: how often it is called, and how long the whole takes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import statsmodels.api as sm
from arch import arch_model
from scipy import signal, special

import course_lib as cl
from course_lib._inputs.types import Array

from .measure import Counted, header, median_seconds, row


@dataclass(frozen=True)
class Problem:
    func: Callable[..., Array]
    solve: Callable[[Callable[..., Any]], Array]  # hands the function to the library
    answer: Array  # from a peer or a closed form
    tolerance: float
    most: int | None = None  # calls
    loops: int = 1


def garch() -> Problem:
    r = 100 * cl.load("daily_indexes")["sp500"].to_numpy()[-5000:]
    before = float(r.var())  # the squared shock and the variance before the sample

    def loglik(theta: Array, r: Array) -> Array:
        mu, omega, alpha, beta = theta
        e2 = (r - mu) ** 2
        shocks = omega + alpha * np.r_[before, e2[:-1]]
        variance = signal.lfilter([1], [1, -beta], shocks, zi=[beta * before])[0]
        return np.asarray(-(np.log(2 * np.pi * variance) + e2 / variance) / 2)

    def solve(loglik: Callable[..., Any]) -> Array:
        bounds = [(None, None), (0, None), (0, 1), (0, 1)]
        fit = cl.mle(loglik, r, [0, 0.05, 0.1, 0.8], bounds=bounds)
        return np.array([fit.params, fit.se])

    peer = arch_model(r).fit(disp="off", backcast=before, tol=1e-12)
    # arch's errors come from coarser numerical derivatives.
    return Problem(loglik, solve, np.array([peer.params, peer.std_err]), 2e-3, 600)


def probit() -> Problem:
    rng = np.random.default_rng(1)
    X = np.column_stack([np.ones(2000), rng.normal(size=(2000, 11))])
    y = (X @ np.linspace(-0.5, 0.5, 12) + rng.normal(size=2000) > 0).astype(float)

    def loglik(b: Array, data: tuple[Array, Array]) -> Array:
        y, X = data
        return np.asarray(special.log_ndtr((2 * y - 1) * (X @ b)))

    def solve(loglik: Callable[..., Any]) -> Array:
        fit = cl.mle(loglik, (y, X), np.zeros(12))
        return np.array([fit.params, fit.se])

    peer = sm.Probit(y, X).fit(disp=False, cov_type="HC0")
    return Problem(loglik, solve, np.array([peer.params, peer.bse]), 1e-5, 2000)


RETURNS = np.random.default_rng(1).normal(0.01, 0.05, 300)
MU, VARIANCE = RETURNS.mean(), RETURNS.var()
COV = np.cov([RETURNS, (RETURNS - MU) ** 2], ddof=0) / len(RETURNS)
ESTIMATE = cl.Estimate({"mu": MU, "variance": VARIANCE}, COV)
GRADIENT = np.array([1, -MU / VARIANCE / 2]) / np.sqrt(VARIANCE)  # of the Sharpe ratio
SHARPE_SE = np.sqrt(GRADIENT @ COV @ GRADIENT)


def sharpe(theta: Array) -> Array:
    return np.asarray(theta[0] / np.sqrt(theta[1]))


def gmm() -> Problem:
    def moments(theta: Array, x: Array) -> Array:
        return np.column_stack([x - theta[0], (x - theta[0]) ** 2 - theta[1]])

    def solve(moments: Callable[..., Any]) -> Array:
        return cl.gmm(moments, RETURNS, [0, 0.01]).se.to_numpy()

    return Problem(moments, solve, np.sqrt(np.diag(COV)), 1e-6, loops=20)


def delta_method() -> Problem:
    def solve(h: Callable[..., Any]) -> Array:
        return cl.delta_method(h, ESTIMATE).se.to_numpy()

    return Problem(sharpe, solve, SHARPE_SE, 1e-6, loops=50)


def wald_test() -> Problem:
    def solve(h: Callable[..., Any]) -> Array:
        return np.array(cl.wald_test(ESTIMATE, h).statistic)

    return Problem(sharpe, solve, MU**2 / VARIANCE / SHARPE_SE**2, 1e-6, loops=50)


PROBLEMS = {
    "`mle`, GARCH(1,1), 5,000 days": garch,
    "`mle`, probit, 12 coefficients": probit,
    "`gmm`, mean and variance, T = 300": gmm,
    "`delta_method`, Sharpe ratio": delta_method,
    "`wald_test`, Sharpe ratio": wald_test,
}


def calls() -> bool:
    """Print each problem's calls and time, and say whether the calls met the aims."""
    header("Work", "Calls", "At most", "Milliseconds")
    return all([_report(name, make()) for name, make in PROBLEMS.items()])


def _report(name: str, problem: Problem) -> bool:
    counted, most = Counted(problem.func), problem.most
    np.testing.assert_allclose(
        problem.solve(counted), problem.answer, problem.tolerance
    )
    (seconds,) = median_seconds([lambda: problem.solve(problem.func)], 5, problem.loops)
    row(
        name, f"{counted.calls:,}", f"{most:,}" if most else "", f"{1e3 * seconds:,.2f}"
    )
    return most is None or counted.calls <= most
