"""Cosine errors against their formula, and against exact small-sample theory."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats

import course_lib as cl

X = np.random.default_rng(0).standard_normal((60, 3)) + [0.1, 0.3, 0.2]


def waves(T, terms):
    j, t = np.arange(1, terms + 1), np.arange(1, T + 1)
    return np.sqrt(2 / T) * np.cos(np.pi * np.outer(j, t - 0.5) / T)


def means(x, cov, **options):
    return cl.gmm(lambda theta, x: x - theta, x, np.zeros(x.shape[1]), cov, **options)


def normal(theta, x):
    return -(np.log(theta["v"]) + (x - theta["mu"]) ** 2 / theta["v"]) / 2


def test_a_small_mean_by_every_estimator():
    y, cov = np.arange(1.0, 5), cl.Cosine(2)
    for fit in [
        cl.ols(y, cov=cov),
        cl.gmm(lambda t, y: y - t[0], y, [0], cov),
        cl.mle(lambda t, y: -((y - t[0]) ** 2), y, [0], cov),
        cl.nls(lambda t, y: t[0] + 0 * y, y, y, [0], cov),
    ]:
        assert_allclose(fit.cov, 0.621859, atol=5e-7)
        assert_allclose(fit.critical_value(0.9), stats.t.ppf(0.95, 2))


def test_the_twelve_month_yield_slope():
    data = cl.load("dividend_yield")
    ahead = data["excess_return"].rolling(12).sum().shift(-11)["1934":].dropna()
    fit = cl.ols(ahead, data["log_dp"].shift()[ahead.index], cl.Cosine())
    assert (fit.nobs, fit.df, cl.Cosine().terms_for(600)) == (817, 34, 28)
    assert_allclose(fit.se["log_dp"], 0.050056, atol=5e-7)
    assert_allclose(fit.summary().loc["log_dp", "p"], 0.0066, atol=5e-5)


def test_with_every_term_it_is_students_t():
    fit, peer = cl.ols(X[:, 0], cov=cl.Cosine(59)), stats.ttest_1samp(X[:, 0], 0)
    twice = cl.delta_method(lambda theta: {"const": 2 * theta[0]}, fit)
    for estimate, scale in (fit, 1), (twice, 2):
        test = cl.t_test(estimate, "const")
        assert_allclose([test.statistic, test.pvalue], peer)
        assert test.df == 59 and "t(59) under the null" in repr(test)
        interval = scale * np.array(peer.confidence_interval())
        assert_allclose(estimate.conf_int().iloc[0], interval)
        assert_allclose(estimate.summary().iloc[0, 3:], [peer.pvalue, *interval])


def test_with_every_term_wald_and_lm_are_hotellings_test():
    peer = sm.stats.test_mvmean(X, np.zeros(3))
    zeros = {f"theta[{i}]": 0 for i in range(3)}
    for test in [
        cl.wald_test(means(X, cl.Cosine(59)), R=np.eye(3)),
        cl.lm_test(means(X, cl.Cosine(59), fixed=zeros)),
        means(X, cl.Cosine(59), fixed=zeros).j_test(),
    ]:
        assert_allclose([test.statistic, test.pvalue], [peer.statistic, peer.pvalue])
        assert test.df == (3, 57) and "F(3, 57) under the null" in repr(test)


def test_lm_for_a_likelihood_is_the_squared_t_ratio_of_a_mean():
    x, cov = X[:, 1], cl.Cosine(8)
    fit = cl.mle(normal, x, {"mu": 0, "v": 1}, cov, fixed={"mu": 0, "v": 1})
    scores = np.column_stack([x, (x**2 - 1) / 2])
    wald = cl.wald_test(means(scores, cov), R=np.eye(2))
    assert_allclose(cl.lm_test(fit).pvalue, wald.pvalue, rtol=1e-6)


def test_efficient_weights_give_the_exact_t_of_a_regression_on_the_transforms():
    # Three series share a mean. Regress one's transforms on those of the differences,
    # which have mean zero: the classical t ratio of the level is exact for normal data.
    z = np.vstack([np.sqrt(60) * X.mean(axis=0), waves(60, 9) @ X])
    level = np.sqrt(60) * np.eye(10)[0]
    peer = sm.OLS(z[:, 0], np.column_stack([level, z[:, 1:] - z[:, :1]])).fit()
    for fit in [
        cl.gmm(lambda t, x: x - t[0], X, [0], cl.Cosine(9)),
        cl.minimum_distance(lambda t: [t[0]] * 3, means(X, cl.Cosine(9)), [0]),
    ]:
        row = fit.summary().iloc[0]
        expected = peer.params[0], peer.bse[0], peer.pvalues[0]
        assert_allclose(row[["estimate", "se", "p"]], expected, rtol=1e-7)
        equal = cl.wald_test(means(X, cl.Cosine(9)), R=[[1, -1, 0], [1, 0, -1]])
        assert_allclose(fit.j_test().pvalue, equal.pvalue, rtol=1e-7)
        with pytest.raises(ValueError, match="other cosine terms"):
            fit.with_cov(cl.Cosine(12))


def test_too_few_or_too_many_terms_are_refused():
    few = cl.Cosine(2)
    for call in [
        lambda: cl.wald_test(means(X, few), R=np.eye(3)),
        lambda: cl.gmm(lambda t, x: x - t[0], X, [0], few),
        lambda: cl.minimum_distance(lambda t: [t[0]] * 3, means(X, few), [0]),
        lambda: cl.lm_test(means(X, few, weight="identity", fixed={"theta[0]": 0})),
    ]:
        with pytest.raises(ValueError, match="too few cosine terms"):
            call()
    with pytest.raises(ValueError, match="terms must be below"):
        means(X, cl.Cosine(60))
    with pytest.raises(ValueError, match="terms must be a whole number"):
        cl.Cosine(0)


def test_lm_with_spare_moments_is_refused():
    fit = cl.gmm(lambda t, x: x - t[0], X, {"mu": 0}, cl.Cosine(9), fixed={"mu": 0})
    with pytest.raises(ValueError, match="LM is not F"):
        cl.lm_test(fit)
