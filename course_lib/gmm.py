"""The generalised method of moments."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ._inputs.types import Array
from ._numerics.contributions import Contributions, bind, finite_start
from ._numerics.derivatives import NoDerivative, trial_points
from ._numerics.solver import ConvergenceError, moment_jacobian, solve_moments
from .covariance import Covariance, Moments, White, require_choice
from .estimate import FIXED
from .fit import Fit
from .results import TestResult, chi_square_test, require_terms
from .sandwich import efficient_root, sandwich, weight_root

MAX_UPDATES = 200


class GMMFit(Fit):
    """A GMM fit. `with_cov` changes its errors, and keeps its estimates and weights."""

    _efficient_for: Covariance | None
    _columns: frozenset[str]  # digests of the data, to tell samples apart

    def j_test(self) -> TestResult:
        """Test whether the moments beyond those needed hold too: J = T g' S^-1 g."""
        f, d, W = self._moments.f, self._moments.d, self._moments.W
        if W is None:
            raise ValueError(
                "There are as many moments as parameters, so every sample moment is "
                "zero and there is nothing to test."
            )
        if self._efficient_for != self._choice:
            raise ValueError(
                "J is chi-square only with efficient weights. Call gmm again with this "
                "cov and weight='two-step' or 'iterated'."
            )
        g, df = f.mean(axis=0), d.shape[0] - d.shape[1]
        J = float(len(f) * g @ W @ g)
        terms = self._choice.df(len(f))
        null = f"all {len(g)} moment conditions hold"
        return chi_square_test("J test", null, J, df, self._caption(), terms)


def gmm(
    moments: Callable[[Any, Any], Any],
    data: Any,
    start: Any,
    cov: Covariance = White(),
    weight: Any = "two-step",
    *,
    fixed: Any = None,
    first_weight: Any = None,
) -> GMMFit:
    """Choose theta to bring the average of `moments(theta, data)` to zero.

    `moments` returns a row for each observation and a column for each of r moment
    conditions. `start` is a dict or a sequence of k rough values.

    If r > k, the estimate minimises g' W g, where g is that average. `weight` is
    "identity", an (r, r) matrix, "two-step" (identity weights, then S^-1) or
    "iterated" (S^-1 again until the estimates settle). S is not demeaned.
    Identity weights depend on the units of the moments, and so does a second step
    from them: give the first step a matrix of its own with `first_weight`.

    `fixed` maps names to values that are held, not estimated.

    >>> gmm(lambda theta, x: x - theta["mu"], [1, 2, 3, 4], start={"mu": 0.0})
    GMM; White errors; T = 4
        estimate      se      t       p  lower 95%  upper 95%
    mu     2.500  0.5590  4.472  0.0000      1.404      3.596
    """
    require_choice(cov)
    whole = bind(moments, data, start, "moments", fixed)
    problem = whole.free_part()
    start = finite_start(problem, "moments")
    _require_enough(problem)
    r, k = problem.shape[1], len(problem.names)
    rule = weight if isinstance(weight, str) else "given"
    if isinstance(weight, str) and rule not in ("identity", "two-step", "iterated"):
        raise ValueError(
            "weight must be 'identity', 'two-step', 'iterated' or a matrix, but it is "
            f"{weight!r}."
        )
    if first_weight is not None and rule in ("identity", "given"):
        raise ValueError("first_weight needs weight='two-step' or 'iterated'.")
    first = weight if rule == "given" else first_weight
    root = np.eye(r) if first is None else weight_root(first, r)
    theta, d = solve_moments(problem.at, start, problem.names, root)

    efficient = r > k and rule in ("two-step", "iterated")
    if efficient:
        require_terms(cov.df(problem.shape[0]), r, "moments")
        theta, d, root = _reweight(problem, theta, d, cov, rule == "iterated")
    W = root.T @ root if r > k else None
    solved = Moments(
        problem.at(theta).copy(),
        d,
        W,
        problem.index,
        names=tuple(f"f[{i}]" for i in range(r)),
        weighted_by=cov if efficient else None,
    )
    label = f"GMM, {rule} weights" if r > k else "GMM"
    theta, held = whole.filled(theta), dict.fromkeys(whole.fixed, FIXED)
    fit = GMMFit(theta, whole.names, solved, cov, label, held)
    fit._efficient_for, fit._columns = cov if efficient else None, whole.columns
    if held:
        with trial_points(), suppress(NoDerivative):  # only lm_test needs this
            d, _ = moment_jacobian(whole.at, theta, whole.names)
            fit._unrestricted = Moments(solved.f, d, index=whole.index)
    return fit


def _reweight(
    problem: Contributions, theta: Array, d: Array, cov: Covariance, iterate: bool
) -> tuple[Array, Array, Array]:
    """Solve again with the weights S^-1: once, or until the estimates settle."""
    for _ in range(MAX_UPDATES):
        S = cov.S(Moments(problem.at(theta), d, index=problem.index))
        root, before = efficient_root(S), theta
        theta, d = solve_moments(problem.at, theta, problem.names, root)
        if not (iterate and problem.names):
            return theta, d, root
        se = np.sqrt(np.diag(sandwich(d, S, problem.shape[0])))
        if (np.abs(theta - before) <= 1e-7 * se).all():
            return theta, d, root
    raise ConvergenceError(
        f"The iterated weights did not converge in {MAX_UPDATES} updates, which "
        "suggests weak or conflicting moments. Use weight='two-step'."
    )


def _require_enough(problem: Contributions) -> None:
    (T, r), k = problem.shape, len(problem.names)
    if r < k:
        raise ValueError(
            f"There are fewer moments ({r}) than parameters ({k}). Add moment "
            "conditions, as columns, until there are at least as many."
        )
    if r >= T:
        raise ValueError(
            f"Standard errors need more observations than moments, but T = {T} and "
            f"r = {r}."
        )
    with trial_points():
        f, other = problem.at(problem.start), problem.at(1.1 * problem.start + 0.1)
    if not (np.ptp(f, axis=0).any() or np.ptp(other, axis=0).any()):
        raise ValueError(
            "Every row of the moments is the same. Either they are already averaged, "
            "or the data do not vary."
        )
