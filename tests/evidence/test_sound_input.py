"""Sound input draws no warning, on any bundled data set."""

from pathlib import Path

import numpy as np
import pytest

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")
NAMES = sorted(p.stem for p in (Path(__file__).parents[2] / "data").glob("*.csv"))


@pytest.mark.parametrize("name", NAMES)
def test_every_estimator_with_every_choice_of_errors(name):
    data = cl.load(name)
    numbers = data.select_dtypes("number").drop(
        columns=["firm", "year"], errors="ignore"
    )
    numbers = numbers.dropna()
    y, X = numbers.iloc[:, 0], numbers.iloc[:, 1:10]
    A = np.column_stack([np.ones(len(y)), X.iloc[:, :2]])
    start = np.zeros(A.shape[1])

    def normal(t, y):
        return -(np.log(t[-1]) + (y - A @ t[:-1]) ** 2 / t[-1]) / 2

    regression = cl.ols(y, X if X.size else None)
    fits = [
        regression,
        cl.nls(lambda b, A: A @ b, y, A, start),
        cl.gmm(lambda b, y: A * (y - A @ b).to_numpy()[:, None], y, start),
        cl.mle(normal, y, [*start, y.var()]),
    ]
    groups = np.arange(len(y)) * 25 // len(y)
    choices = [
        cl.NeweyWest(),
        cl.Cosine(),
        cl.Cluster(groups),
        cl.DriscollKraay(groups),
    ]
    if name == "petersen":
        choices.append(cl.Cluster(data["firm"]))
    regression.with_cov(cl.Classical())
    regression.with_cov(cl.White(leverage="HC3"))
    for fit in fits:
        for other in [fit, *map(fit.with_cov, choices)]:
            assert other.summary().notna().all(axis=None)
            assert cl.wald_test(other, other.names[:2]).statistic > 0
            assert cl.delta_method(np.sum, other).conf_int().notna().all(axis=None)
