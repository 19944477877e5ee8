import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import course_lib as cl

Y = np.array([1.0, 2.0, 3.0, 4.0])
R = np.array([-2.0, -1.0, 1.0, 2.0]) * 1e-3
SKEWED = np.random.default_rng(0).gamma(4.0, size=200)
START = {"mu": 0.0, "v": 1.0}


def normal(theta, x):
    mu, v = theta
    return -(math.log(2 * np.pi * v) + (x - mu) ** 2 / v) / 2


@pytest.mark.parametrize("start", [1e-6, 1.0, 1e-12, 1e6])
def test_a_tiny_variance(start):
    fit = cl.mle(lambda t, r: normal([0, t["v"]], r), R, {"v": start}, cl.Classical())
    assert_allclose([fit.params["v"], fit.se["v"]], [2.5e-6, 1.767767e-6], rtol=1e-6)


def test_errors_do_not_come_from_the_path_of_the_search():
    fit = cl.mle(lambda t, y: normal([t[0], 1], y), Y, [2.5], cl.Classical())
    choices = cl.Classical(), cl.OuterProduct(), cl.White(), cl.NeweyWest(1)
    variances = [fit.with_cov(cov).cov.iloc[0, 0] for cov in choices]
    assert_allclose(variances, [0.25, 0.2, 0.3125, 0.390625], rtol=1e-8)


@pytest.mark.parametrize("unit", [1e-8, 1e-3, 1.0, 1e4, 1e8])
@pytest.mark.parametrize("shift", [-SKEWED.mean(), 0.0, 1e3])
def test_one_rough_start_serves_for_any_units(unit, shift):
    x = (SKEWED + shift) * unit
    fit, v = cl.mle(normal, x, START), x.var()
    assert_allclose(fit.params / [unit, v], [x.mean() / unit, 1], atol=1e-8)
    assert_allclose(200 * fit.se**2, [v, stats.moment(x, 4) - v**2], rtol=1e-6)
    assert_allclose(
        200 * fit.with_cov(cl.Classical()).se ** 2, [v, 2 * v**2], rtol=1e-6
    )


def test_student_t_matches_scipy():
    x = cl.load("daily_indexes")["sp500"].to_numpy()[:1000]
    fit = cl.mle(lambda t, x: stats.t.logpdf(x, *t), x, {"nu": 10, "mu": 0, "s": 1})
    peer = stats.t.fit(100 * x) / np.array([1, 100, 100])
    assert fit.loglik >= stats.t.logpdf(x, *peer).sum()
    assert_allclose((fit.params - peer) / fit.se, 0, atol=1e-2)


def test_a_fixed_parameter_is_held_and_shown():
    fit = cl.mle(normal, Y, START, cl.Classical(), fixed={"mu": 1})
    assert_allclose(fit.params, [1, 3.5])
    assert_allclose(fit.se, [0, 3.5 * np.sqrt(2 / 4)], rtol=1e-7)
    assert "fixed" in repr(fit)
    everything = cl.mle(normal, Y, START, fixed={"mu": 1, "v": 2})
    assert everything.loglik == pytest.approx(stats.norm.logpdf(Y, 1, 2**0.5).sum())


def test_bounds_are_never_crossed_and_are_harmless_when_slack():
    def strict(theta, y):
        assert 0 <= theta["mu"] <= 3
        return normal(theta, y)

    fit = cl.mle(strict, Y, START, bounds={"mu": (0, 3), "v": (0, None)})
    assert_allclose(fit.params, [2.5, 1.25])
    assert fit.on_bound == ()


@pytest.mark.parametrize(("bounds", "mu"), [((None, 1), 1), ((4, np.inf), 4)])
def test_an_estimate_on_a_bound_says_so(bounds, mu):
    with pytest.warns(cl.CourseWarning, match="'mu' rests on a bound"):
        fit = cl.mle(normal, Y, {"mu": 2 * mu - 2.5, "v": 1}, bounds={"mu": bounds})
    assert_allclose(fit.params, [mu, 3.5])
    assert fit.on_bound == ("mu",) and "on a bound" in repr(fit)
    with pytest.warns(cl.CourseWarning, match="bound"):
        assert fit.se.isna().tolist() == [True, False]
    with pytest.warns(cl.CourseWarning, match="'ratio' rests on a bound"):
        ratio = cl.delta_method(lambda t: {"ratio": t[0] / t[1]}, fit)
    for estimate, name in (fit, "v"), (ratio, "ratio"):
        with pytest.raises(ValueError, match="rests on a bound"):
            cl.t_test(estimate, name)


def test_every_parameter_may_rest_on_a_bound():
    with pytest.warns(cl.CourseWarning, match="rests on a bound"):
        fit = cl.mle(
            lambda t, y: stats.poisson.logpmf(y, t[0]), 0 * Y, [1], bounds=[(0, 9)]
        )
    assert (fit.params.iloc[0], fit.loglik) == (0, 0)


def logit(b, y, x):
    return special.log_expit((2 * y - 1) * (b[0] + b[1] * x))


@pytest.mark.parametrize(
    ("loglik", "start", "message"),
    [
        (lambda t, y: normal([t[0], 1], y), {"a": 0, "b": 1}, "not depend on 'b'"),
        (lambda t, y: normal([t[0] + t[1], 1], y), {"a": 0, "b": 1}, "'a' and 'b'"),
        (lambda t, y: normal([t[0] * t[1], 1], y), {"a": 1, "b": 1}, "'a' and 'b'"),
        (lambda t, y: -normal([t[0], 1], y), [0], "negated"),
        (lambda t, y: -normal([t[0], 1], y), [2.5], "negated"),
        (lambda t, y: logit(t, y > 2, y), [0, 0], "perfectly"),
        (lambda t, y: logit(t, y != 2, y > 3), [0, 0], "perfectly"),
        (lambda t, y: stats.uniform.logpdf(y, 0, t[0]), [9], "edge"),
    ],
)
def test_a_fit_with_no_proper_maximum_is_an_error(loglik, start, message):
    with pytest.raises(cl.ConvergenceError, match=message):
        cl.mle(loglik, Y, start)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"loglik": lambda t, y: normal(t, y).sum()}, "averaged or summed"),
        ({"loglik": lambda t, y: normal(t, y[:, None] + y)}, "one value for each"),
        ({"loglik": lambda t, y: y + np.log(-t[1])}, "At the start"),
        ({"data": [1, 2, np.nan]}, "row 2"),
        ({"data": [1, 2]}, "more observations than parameters"),
        ({"fixed": {"sigma": 1}}, "no parameter 'sigma'"),
        ({"fixed": ["mu"]}, "must be a dict"),
        ({"bounds": {"sigma": (0, 1)}}, "no parameter 'sigma'"),
        ({"bounds": {"v": (2, 3)}}, "outside its bounds"),
        ({"bounds": {"v": (3, 0)}}, "must be below"),
        ({"bounds": {"v": 0}}, "a pair"),
        ({"bounds": [(0, 1)]}, "list of 2"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        cl.mle(**{"loglik": normal, "data": Y, "start": START, **options})


def test_outer_product_errors_need_a_likelihood():
    with pytest.raises(ValueError, match="need a likelihood"):
        cl.ols(Y, cov=cl.OuterProduct())


class TestNLS:
    X = np.linspace(0, 1, 200)

    @pytest.mark.parametrize("unit", [1e-8, 1.0, 1e8])
    @pytest.mark.parametrize("cov", [cl.Classical(), cl.White(), cl.NeweyWest(4)])
    def test_a_linear_model_is_ols(self, cov, unit):
        fit = cl.nls(lambda b, x: b[0] + b[1] * x, SKEWED, self.X * unit, [1, 1], cov)
        peer = cl.ols(SKEWED, self.X * unit, cov)
        assert_allclose(fit.params, peer.params, rtol=1e-8)
        assert_allclose(fit.cov, peer.cov, rtol=1e-8)

    @pytest.mark.parametrize("unit", [1e-6, 1.0, 1e6])
    @pytest.mark.parametrize("start", [(0, 0), (1, 1), (1, -1)])
    def test_an_exponential_from_a_rough_start(self, start, unit):
        group = (self.X > 0.5) * unit
        fit = cl.nls(lambda b, x: np.exp(b[0] + b[1] * x), SKEWED, group, start)
        low, high = SKEWED[:100], SKEWED[100:]
        expected = [np.log(low.mean()), np.log(high.mean() / low.mean()) / unit]
        assert_allclose(fit.params, expected, rtol=1e-7)
        assert_allclose(fit.se.iloc[0], low.std() / low.mean() / 10, rtol=1e-7)

    def test_refusals(self):
        def line(b, x):
            return b[0] * x

        with pytest.raises(cl.ConvergenceError, match="'a' and 'b' are not identified"):
            cl.nls(lambda b, x: b[0] * b[1] * x, Y, R, {"a": 1, "b": 1})
        with pytest.raises(cl.ConvergenceError):
            cl.nls(lambda b, x: np.exp(b[0]) * x, -Y, Y + [0, 1, 0, 1], [0])
        with pytest.raises(ValueError, match="each of the 4 rows"):
            cl.nls(line, Y, [1, 2, 3], [0])
        with pytest.raises(ValueError, match="different indexes"):
            cl.nls(line, pd.Series(Y), pd.Series(Y, list("abcd")), [0])
        with pytest.raises(ValueError, match="X has a missing"):
            cl.nls(line, Y, [1, 2, None, 4], [0])
