import math
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import course_lib as cl

Y = np.array([1.0, 2.0, 3.0, 4.0])
R = np.array([-2.0, -1.0, 1.0, 2.0]) * 1e-3
SKEWED = np.random.default_rng(0).gamma(4.0, size=200)


def mean_and_sd(theta, x):
    mu, sigma = theta
    return np.column_stack([x - mu, (x - mu) ** 2 - sigma**2])


@pytest.mark.parametrize("weight", [[[1]], [[100]], "identity", "two-step", "iterated"])
def test_weights_cancel_when_exactly_identified(weight):
    fit = cl.gmm(lambda theta, y: y - theta["mu"], list(Y), {"mu": 0}, weight=weight)
    assert_allclose([fit.params["mu"], fit.cov.iloc[0, 0]], [2.5, 0.3125], rtol=1e-10)


@pytest.mark.parametrize("start", [1e-6, 0.0, 1.0, 1e6, 1e-20])
def test_a_tiny_variance(start):
    fit = cl.gmm(lambda theta, r: r**2 - theta["v"], R, {"v": start})
    assert_allclose([fit.params["v"], fit.se["v"]], [2.5e-6, 7.5e-7], rtol=1e-9)


@pytest.mark.parametrize("unit", [1e-9, 1e-3, 1.0, 1e3, 1e9])
@pytest.mark.parametrize("shift", [-SKEWED.mean(), 0.0, 100.0])
def test_one_rough_start_serves_for_any_units(unit, shift):
    x = (SKEWED + shift) * unit
    fit = cl.gmm(mean_and_sd, x, {"mu": 0.0, "sigma": 1.0})
    kurtosis = stats.kurtosis(x, fisher=False)
    assert_allclose(fit.params, [x.mean(), x.std()], atol=1e-9 * unit)
    expected = x.std() * np.sqrt(np.array([1, (kurtosis - 1) / 4]) / len(x))
    assert_allclose(fit.se, expected, rtol=1e-8)


@pytest.mark.parametrize("unit", [1e-3, 0.05, 1.0, 100.0])
def test_four_moments_from_a_rough_start(unit):
    def moments(theta, x):
        mu, sigma, skew, kurt = theta
        e = x - mu
        return np.c_[
            e, e**2 - sigma**2, (e / sigma) ** 3 - skew, (e / sigma) ** 4 - kurt
        ]

    x = SKEWED * unit
    expected = [x.mean(), x.std(), stats.skew(x), stats.kurtosis(x, fisher=False)]
    assert_allclose(cl.gmm(moments, x, [0, 1, 0, 3]).params, expected, rtol=1e-8)


def test_a_trial_point_outside_the_domain_does_not_derail_the_search():
    fit = cl.gmm(lambda theta, y: np.log(y) - math.log(theta[0]), Y, [1e4])
    assert_allclose(fit.params, 24**0.25, rtol=1e-10)


def test_a_moment_may_define_one_parameter_by_others():
    def moments(theta, x):
        ratio = np.full(len(x), theta[2] - theta[0] / theta[1])
        return np.column_stack([mean_and_sd(theta[:2], x), ratio])

    fit = cl.gmm(moments, SKEWED, [1, 1, 0])
    sharpe, skew = SKEWED.mean() / SKEWED.std(), stats.skew(SKEWED)
    variance = 1 - sharpe * skew + sharpe**2 * (stats.kurtosis(SKEWED) + 2) / 4
    assert_allclose(fit.cov.iloc[2, 2], variance / 200, rtol=1e-8)


def test_a_perfect_fit_has_no_error():
    with pytest.warns(cl.CourseWarning, match="zero, or mere rounding"):
        fit = cl.gmm(
            lambda b, x: np.c_[np.ones(4), x] * (2 * x - b[0] - b[1] * x)[:, None],
            Y,
            [1, 1],
        )
    assert_allclose(fit.params, [0, 2], atol=1e-12)
    assert_allclose(fit.se, 0, atol=1e-12)


def test_data_may_come_in_several_parts():
    y, x = pd.Series([1.0, 3.0, 2.0, 5.0]), list(Y)
    Pair = namedtuple("Pair", "y x")
    fits = [
        cl.gmm(lambda b, d: d[1] * (d[0] - b[0] * d[1]), (y, x), [0]),
        cl.gmm(lambda b, d: d.x * (d.y - b[0] * d.x), Pair(y, x), [0]),
        cl.gmm(lambda b, d: d["x"] * (d["y"] - b[0] * d["x"]), {"y": y, "x": x}, [0]),
    ]
    assert_allclose([fit.params for fit in fits], 1.1)


def test_an_inner_dict_may_hold_labels():
    data = {"firms": {"y": Y, "name": list("abcd")}}
    assert_allclose(cl.gmm(lambda t, d: d["firms"]["y"] - t[0], data, [0]).params, 2.5)


def test_lags_may_cost_rows():
    fit = cl.gmm(lambda rho, x: x[:-1] * (x[1:] - rho[0] * x[:-1]), Y, [0])
    assert fit.nobs == 3
    assert_allclose(fit.params, 20 / 14)


@pytest.mark.parametrize(
    ("moments", "start", "message"),
    [
        (lambda t, y: y - t[0] - t[1], [0, 0], r"fewer moments \(1\) than parameters"),
        (lambda t, y: np.c_[y - t[0], y**2 - 8.5], {"a": 0, "b": 1}, "depend on 'b'"),
        (lambda t, y: (y < t[0]) - 0.3, {"q": 2.5}, "depend on 'q'.*indicator"),
        (
            lambda t, y: np.c_[y - t[0] * t[1], y**2 - 3 * t[0] * t[1]],
            {"a": 1, "b": 1},
            "'a' and 'b' are not identified",
        ),
        (lambda t, y: np.mean(y - t[0]), [0], "already averaged"),
        (lambda t, y: mean_and_sd(t, y).mean(axis=0), [0, 1], "already averaged"),
        (lambda t, y: [mean_and_sd(t, y).sum(axis=0)], [0, 1], "already averaged"),
        (lambda t, y: np.full(4, y.mean() - t[0]), [0], "already averaged"),
        (lambda t, y: mean_and_sd(t, y).T, [0, 1], "column_stack"),
        (lambda t, y: y - np.log(t[0]), [-1], "At the start.*row 0"),
        (lambda t, y: None, [0], "return statement"),
        (lambda t, y: y - t[0], {"mu": np.nan}, "start is missing.*'mu'"),
        (lambda t, y: y[y > t[0]] - t[0], [0], "shape must not depend"),
    ],
)
def test_unusable_moments_are_refused_with_the_reason(moments, start, message):
    with pytest.raises(ValueError, match=message):
        cl.gmm(moments, Y, start)


@pytest.mark.parametrize(
    "moments",
    [
        lambda t, y: y + t[0] ** 2,
        lambda t, y: y + np.exp(t[0]),
        lambda t, y: y * np.exp(-t[0]),
        lambda t, y: y + 1 + np.sin(t[0]),
    ],
)
def test_conditions_with_no_solution_are_an_error(moments):
    with pytest.raises(cl.ConvergenceError):
        cl.gmm(moments, Y, [1.0])


def test_bad_data_are_refused():
    def moments(theta, data):
        return data["a"] - theta[0]

    table = pd.DataFrame({"a": [1, 2, np.nan, 4]}, list("wxyz"))
    with pytest.raises(ValueError, match="column 'a', first at row y"):
        cl.gmm(moments, table, [0])
    with pytest.raises(ValueError, match="different indexes"):
        cl.gmm(moments, {"a": pd.Series(Y), "b": pd.Series(Y, list("wxyz"))}, [0])


class TestMoreMomentsThanParameters:
    """Two noisy measurements of one mean: GMM is then GLS, in closed form."""

    X = 1 + np.random.default_rng(1).standard_normal((300, 2)) @ [[1, 0.5], [0, 3]]

    def fit(self, weight):
        return cl.gmm(lambda theta, x: x - theta[0], self.X, [0], weight=weight)

    def gls(self, W):
        share = W.sum(axis=0) / W.sum()
        return share @ self.X.mean(axis=0), (self.X @ share).var() / 300

    def second_moments(self, mu):
        return (self.X - mu).T @ (self.X - mu) / 300

    @pytest.mark.parametrize("W", [np.eye(2), np.array([[5.0, 1.0], [1.0, 2.0]])])
    def test_given_weights_get_the_general_sandwich(self, W):
        fit = self.fit(W)
        assert_allclose(
            [fit.params.iloc[0], fit.cov.iloc[0, 0]], self.gls(W), rtol=1e-9
        )

    def test_two_step_and_its_j_test(self):
        W = np.linalg.inv(self.second_moments(self.X.mean()))
        mu, _ = self.gls(W)
        g = self.X.mean(axis=0) - mu
        fit = self.fit("two-step")
        test = fit.j_test()
        assert_allclose([fit.params.iloc[0], test.statistic], [mu, 300 * g @ W @ g])
        assert_allclose(test.pvalue, stats.chi2(1).sf(test.statistic))
        assert "all 2 moment conditions hold" in repr(test)

    def test_iterated_weights_are_a_fixed_point(self):
        mu = self.fit("iterated").params.iloc[0]
        assert_allclose(mu, self.gls(np.linalg.inv(self.second_moments(mu)))[0])

    def test_j_is_refused_where_it_is_not_chi_square(self):
        for fit in self.fit("identity"), self.fit("two-step").with_cov(cl.NeweyWest(2)):
            with pytest.raises(ValueError, match="efficient weights"):
                fit.j_test()
        with pytest.raises(ValueError, match="nothing to test"):
            cl.gmm(mean_and_sd, Y, [0, 1]).j_test()

    def test_bad_weights_are_refused(self):
        with pytest.raises(ValueError, match="'identity', 'two-step', 'iterated'"):
            self.fit("optimal")
        with pytest.raises(ValueError, match="2 by 2"):
            self.fit([[1]])
        with pytest.raises(ValueError, match="combination of the others"):
            cl.gmm(lambda t, y: np.c_[y - t[0], 2 * (y - t[0])], Y, [0])
