"""Time the library beside its peers, after checking that their answers agree."""

import os
import platform
import sys
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version

import arch.bootstrap
import numpy as np
import statsmodels.api as sm
from scipy import stats

import course_lib as cl
from course_lib._inputs.types import Array

ROUNDS = 7
Work = Callable[[], Array]  # gives standard errors


@dataclass(frozen=True)
class Contest:
    ours: Work
    peers: dict[str, tuple[Work, float]]  # with the speed-up that we aim for
    tolerance: float  # relative, between our standard errors and a peer's


def sharpe(x: Array, axis: int = -1) -> Array:
    return np.asarray(x.mean(axis=axis) / x.std(axis=axis, ddof=1))


def resampling(stationary: bool, T: int, reps: int) -> Contest:
    x = np.random.default_rng(1).normal(0.01, 0.05, T)
    scheme = cl.Stationary(10) if stationary else cl.IID()

    def ours() -> Array:
        boot = cl.bootstrap(sharpe, x, reps, scheme, 2, vectorized=True, progress=False)
        return boot.se.to_numpy()

    def with_arch() -> Array:
        if stationary:
            draws = arch.bootstrap.StationaryBootstrap(10, x, seed=3).apply(
                sharpe, reps
            )
        else:
            draws = arch.bootstrap.IIDBootstrap(x, seed=3).apply(sharpe, reps)
        return np.asarray(draws.std(ddof=1))

    def with_scipy() -> Array:
        boot = stats.bootstrap((x,), sharpe, n_resamples=reps, method="basic", rng=4)
        return np.asarray(boot.standard_error)

    peers: dict[str, tuple[Work, float]] = {"arch": (with_arch, 3 if stationary else 5)}
    if not stationary:
        peers["scipy"] = with_scipy, 1.2
    # Two independent bootstrap errors differ by about 1 / sqrt(reps). Allow four times.
    return Contest(ours, peers, 4 / np.sqrt(reps))


def regression(clustered: bool, T: int) -> Contest:
    rng = np.random.default_rng(1)
    X = np.column_stack([np.ones(T), rng.normal(size=(T, 4))])
    y = X.sum(axis=1) + rng.normal(size=T)
    firm, month = np.divmod(np.arange(T), 200)
    groups = np.column_stack([firm, month])

    def ours() -> Array:
        cov = cl.Cluster(firm, month) if clustered else cl.NeweyWest(100)
        return cl.ols(y, X, cov, constant=False).se.to_numpy()

    def with_statsmodels() -> Array:
        options = {"groups": groups} if clustered else {"maxlags": 100}
        kind = "cluster" if clustered else "HAC"
        fit = sm.OLS(y, X).fit(
            cov_type=kind, cov_kwds={**options, "use_correction": False}
        )
        return np.asarray(fit.bse)

    return Contest(ours, {"statsmodels": (with_statsmodels, 8)}, 1e-8)


# Each kind of work, with its usual sizes. Growth is measured in each size in turn.
WORK: dict[str, tuple[Callable[..., Contest], dict[str, int]]] = {
    "Sharpe ratio, iid": (partial(resampling, False), {"T": 1000, "reps": 10_000}),
    "Sharpe ratio, stationary": (
        partial(resampling, True),
        {"T": 1000, "reps": 10_000},
    ),
    "OLS, Newey-West": (partial(regression, False), {"T": 1_000_000}),
    "OLS, two-way clusters": (partial(regression, True), {"T": 1_000_000}),
}


def median_seconds(works: list[Work], rounds: int) -> Array:
    """Take turns, so that a busy spell of the machine slows all alike."""
    seconds = np.empty((rounds, len(works)))
    for i, j in np.ndindex(seconds.shape):
        start = time.perf_counter()
        works[j]()
        seconds[i, j] = time.perf_counter() - start
    return np.asarray(np.median(seconds, axis=0))


def peak_megabytes(work: Work) -> float:
    """The most that the call holds at once, beyond its inputs."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def against_peers() -> bool:
    """Print the table of speed-ups, and say whether each met its aim."""
    row("Work", "course_lib, s", "Peer", "Peer, s", "Speed-up", "Aim")
    row(*["---"] * 6)
    met = True
    for name, (make, sizes) in WORK.items():
        contest = make(**sizes)
        works = [work for work, _ in contest.peers.values()]
        for work in works:
            np.testing.assert_allclose(contest.ours(), work(), rtol=contest.tolerance)
        ours, *theirs = median_seconds([contest.ours, *works], ROUNDS)
        for (peer, (_, aim)), seconds in zip(
            contest.peers.items(), theirs, strict=True
        ):
            row(
                name,
                f"{ours:.3f}",
                peer,
                f"{seconds:.3f}",
                f"{seconds / ours:.1f}",
                aim,
            )
            met &= seconds / ours >= aim
    return met


def growth() -> None:
    row("Work", "Size", "Seconds", "Peak MB")
    row(*["---"] * 4)
    for name, (make, usual) in WORK.items():
        for sizes in [usual] + [usual | {key: 10 * usual[key]} for key in usual]:
            work = make(**sizes).ours
            megabytes, (seconds,) = peak_megabytes(work), median_seconds([work], 3)
            size = ", ".join(f"{key} = {value:,}" for key, value in sizes.items())
            row(name, size, f"{seconds:.3f}", f"{megabytes:,.1f}")


def main() -> int:
    packages = (f"{p} {version(p)}" for p in ("numpy", "scipy", "arch", "statsmodels"))
    machine = f"{os.cpu_count()} {platform.machine()} cores"
    print(
        machine, f"Python {platform.python_version()}", *packages, sep=", ", end="\n\n"
    )
    met = against_peers()
    print()
    growth()
    if not met:
        print("\nA speed-up fell short of its aim. Was the machine otherwise idle?")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
