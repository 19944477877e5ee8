"""The searches accept every true optimum, refuse every false one, and waste little."""

import numpy as np
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import optimize, signal, special, stats

import course_lib as cl


def logit_by_mle(y, X, start):
    return cl.mle(lambda b, y: special.log_expit((2 * y - 1) * (X @ b)), y, start)


def logit_by_nls(y, X, start):
    return cl.nls(lambda b, X: special.expit(X @ b), y, X, start)


def logit_by_gmm(y, X, start):
    return cl.gmm(lambda b, y: X * (y - special.expit(X @ b))[:, None], y, start)


LOGITS = [logit_by_mle, logit_by_nls, logit_by_gmm]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("first", "last"), [(1960, 2020), (1990, 2010)])
@pytest.mark.parametrize("logit", LOGITS)
def test_calendar_years_give_the_fit_on_centred_years(logit, first, last, seed):
    rng = np.random.default_rng(seed)
    year, middle = rng.integers(first, last + 1, 500), (first + last) / 2
    t = (year - middle) / (last - middle)
    y = (rng.random(500) < special.expit(0.5 + t - 1.5 * t**2)).astype(float)
    centred = np.vander(year - middle, 3, increasing=True)
    peer = sm.Logit(y, centred).fit(disp=0, tol=1e-14, cov_type="HC0")
    b, cov = peer.params, peer.cov_params()
    if logit is logit_by_nls:
        b, cov = logistic_least_squares(y, centred, b)
    A = np.array([[1, -middle, middle**2], [0, 1, -2 * middle], [0, 0, 1]])
    se = np.sqrt(np.diag(A @ cov @ A.T))

    fit = logit(y, np.vander(year.astype(float), 3, increasing=True), np.zeros(3))
    assert_allclose((fit.params - A @ b) / se, 0, atol=1e-5)
    # GMM's d and S square the regressors' condition number of up to 1e6.
    assert_allclose(fit.se, se, rtol=1e-3 if logit is logit_by_gmm else 1e-6)


def logistic_least_squares(y, X, b):
    """Gauss-Newton steps with the analytic gradient, and White's covariance."""
    for _ in range(50):
        p = special.expit(X @ b)
        B = np.linalg.pinv(X * (p * (1 - p))[:, None])
        b = b + B @ (y - p)
    return b, B * (y - p) ** 2 @ B.T


@pytest.mark.parametrize("start", [0.0, 1.0, 20.0, 36.0])
@pytest.mark.parametrize("outcome", [0, 1])
@pytest.mark.parametrize("logit", LOGITS)
def test_a_dummy_that_predicts_the_outcome_has_no_estimate(logit, outcome, start):
    rng = np.random.default_rng(0)
    x, dummy = rng.normal(size=200), np.arange(200) < 30
    y = np.where(dummy, outcome, rng.random(200) < special.expit(x)).astype(float)
    X = np.column_stack([np.ones(200), x, dummy])
    with pytest.raises(cl.ConvergenceError):
        logit(y, X, [0, 0, start * (2 * outcome - 1)])


@pytest.mark.parametrize("logit", LOGITS)
def test_a_regressor_that_splits_the_outcomes_has_no_estimate(logit):
    x = np.random.default_rng(0).normal(size=50)
    with pytest.raises(cl.ConvergenceError):
        logit((x > 0.2) * 1.0, np.column_stack([np.ones(50), x]), [0, 0])


@pytest.mark.parametrize("T", [20, 21, 300, 301, 1000])
@pytest.mark.parametrize("seed", range(3))
def test_a_maximum_among_kinks_has_no_hessian(seed, T):
    """Between the observations, Laplace's likelihood is a straight line in the mean."""
    x = np.random.default_rng(seed).laplace(size=T)
    with pytest.raises(cl.ConvergenceError, match="kink"):
        cl.mle(lambda t, x: -np.abs(x - t[0]) / t[1] - np.log(t[1]), x, [0, 1])


@pytest.mark.parametrize("logit", [logit_by_mle, logit_by_gmm])
def test_a_start_of_one_serves_for_a_regressor_in_dollars(logit):
    rng = np.random.default_rng(0)
    z = rng.normal(size=300)
    y, X = (rng.random(300) < special.expit(z)) * 1.0, sm.add_constant(1e4 * (z + 3))
    peer = sm.Logit(y, X).fit(disp=0, tol=1e-14, cov_type="HC0")
    fit = logit(y, X, [1, 1])
    assert_allclose([fit.params, fit.se], [peer.params, peer.bse], rtol=1e-6)


def circle(theta):
    return np.array([np.cos(theta[0]), np.sin(theta[0])])


@pytest.mark.parametrize(
    "estimator",
    [
        lambda z: cl.mle(lambda t, z: -((z - circle(t)) ** 2).sum(axis=1), z, [0]),
        lambda z: cl.gmm(lambda t, z: z - circle(t), z, [0], weight="identity"),
        lambda z: cl.nls(lambda t, X: X @ circle(t), z.ravel(), [*np.eye(2)] * 4, [0]),
    ],
    ids=["mle", "gmm", "nls"],
)
def test_a_start_at_the_worst_fit_is_not_taken_for_the_best(estimator):
    """The points centre on angle pi, so the slope at angle 0 is exactly zero."""
    z = np.array([[-1.0, 0.5], [-1.0, -0.5], [-2.0, 1.0], [-2.0, -1.0]])
    try:
        fit = estimator(z)
    except cl.ConvergenceError as error:
        assert "start" in str(error)
    else:
        assert_allclose(np.cos(fit.params), -1)


def mixture(theta, x):
    p, mu1, s1, mu2, s2 = theta
    return np.log(p * stats.norm.pdf(x, mu1, s1) + (1 - p) * stats.norm.pdf(x, mu2, s2))


@pytest.mark.parametrize("unit", [1.0, 0.01])
@pytest.mark.parametrize("p", [0.5, 0.8])
def test_a_mixture_may_start_with_equal_components(p, unit):
    rng = np.random.default_rng(0)
    x = np.r_[rng.normal(1, 1, 300), rng.normal(-2, 3, 100)]
    peer = optimize.minimize(lambda t: -mixture(t, x).sum(), [0.75, 1, 1, -2, 3])
    m, s = unit * x.mean(), unit * x.std()
    fit = cl.mle(mixture, unit * x, [p, m, s, m, s])
    assert fit.loglik + 400 * np.log(unit) == pytest.approx(-peer.fun, abs=1e-6)


class Counted:
    def __init__(self, func):
        self.func, self.calls = func, 0

    def __call__(self, *args):
        self.calls += 1
        return self.func(*args)


def garch(theta, r):
    mu, omega, alpha, beta = theta
    e2 = (r - mu) ** 2
    shocks = omega + alpha * np.r_[e2.mean(), e2[:-1]]
    variance = signal.lfilter([1], [1, -beta], shocks, zi=[beta * e2.mean()])[0]
    return -(np.log(2 * np.pi * variance) + e2 / variance) / 2


@pytest.mark.parametrize("bounds", [None, [(None, None), (0, None), (0, 1), (0, 1)]])
@pytest.mark.parametrize(("alpha", "beta"), [(0.05, 0.9), (0.1, 0.8), (0.2, 0.3)])
@pytest.mark.parametrize("unit", [1, 100])
def test_a_garch_fit_takes_few_calls(unit, alpha, beta, bounds):
    r, loglik = unit * cl.load("daily_indexes")["sp500"].to_numpy(), Counted(garch)
    cl.mle(loglik, r, [0, (1 - alpha - beta) * r.var(), alpha, beta], bounds=bounds)
    assert loglik.calls <= 600


def test_a_large_probit_takes_few_calls():
    rng = np.random.default_rng(0)
    X = sm.add_constant(rng.normal(size=(1000, 11)))
    y = (X @ np.linspace(-0.5, 0.5, 12) + rng.normal(size=1000) > 0).astype(float)
    loglik = Counted(lambda b, y: special.log_ndtr((2 * y - 1) * (X @ b)))
    fit = cl.mle(loglik, y, np.zeros(12), cl.Classical())
    peer = sm.Probit(y, X).fit(disp=0, tol=1e-14)
    assert_allclose([fit.params, fit.se], [peer.params, peer.bse], rtol=1e-7)
    assert loglik.calls <= 2000


def test_a_sharpe_ratio_takes_few_calls():
    moments = Counted(lambda t, x: np.c_[x - t[0], (x - t[0]) ** 2 - t[1] ** 2])
    ratio = Counted(lambda t: t[0] / t[1])
    x = np.random.default_rng(0).normal(0.5, 2, 100)
    cl.delta_method(ratio, cl.gmm(moments, x, [0, 1]))
    assert moments.calls <= 100 and ratio.calls <= 20


@pytest.mark.parametrize("sigma", [1e-8, 3e-9, 1e-9])
def test_a_mean_that_dwarfs_its_spread_keeps_its_errors(sigma):
    y = 1 + sigma * np.random.default_rng(0).normal(size=200)
    fit = cl.mle(lambda t, y: stats.norm.logpdf(y, *t), y, [1, sigma])
    u = y - y.mean()
    exact = np.array([u.std(), (u**2).std() / (2 * u.std())]) / np.sqrt(len(y))
    assert_allclose(fit.se, exact, rtol=1e-4)


@pytest.mark.parametrize("rate", [1e5, 1e6, 1e7])
def test_a_likelihood_whose_large_terms_cancel_is_fitted(rate):
    counts = np.random.default_rng(0).poisson(rate, 200)
    fit = cl.mle(lambda t, c: stats.poisson.logpmf(c, t[0]), counts, [rate / 10])
    assert_allclose(fit.params, counts.mean(), rtol=1e-9)
    assert_allclose(fit.se, counts.std() / np.sqrt(200), rtol=2e-3)


def poisson(b, data):
    y, X = data
    return y * (X @ b) - np.exp(X @ b)


@pytest.mark.parametrize("rows", [[30], [30, 31, 32]], ids=["one row", "tied counts"])
@pytest.mark.parametrize("seed", range(3))
def test_a_maximum_may_have_a_score_that_is_zero_in_every_row(rows, seed):
    rng = np.random.default_rng(seed)
    y, x = 1.0 + rng.poisson(3, 200), rng.normal(size=200)
    y[rows], x[rows] = 2, 0.5
    X = np.column_stack([np.ones(200), x, np.isin(np.arange(200), rows)])
    theirs = sm.Poisson(y, X).fit(disp=0)
    for start in np.zeros(3), theirs.params:
        fit = cl.mle(poisson, (y, X), start, cl.Classical())
        assert_allclose(fit.params, theirs.params, atol=1e-7)
        assert_allclose(fit.se, theirs.bse, rtol=1e-5)


def test_a_maximum_may_have_collinear_scores():
    y = cl.load("takeover_bids")["whtknght"].to_numpy()  # two values, so two scores
    fit = cl.mle(lambda t, y: stats.norm.logpdf(y, *t), y, [0.5, 1], cl.Classical())
    assert_allclose(fit.se, y.std() / np.sqrt([len(y), 2 * len(y)]), rtol=1e-6)


@pytest.mark.parametrize("start", [1.0, 0.1])
@pytest.mark.parametrize(
    ("curve", "truth"),
    [
        (lambda x, a, b: a * (1 - np.exp(-b * x)), [200, 0.05]),
        (lambda x, a, b, c: a * special.expit(b * (x - c)), [10, 0.1, 50]),
    ],
)
def test_a_far_start_does_not_end_on_a_plateau(curve, truth, start):
    # A curve with poles, such as a x / (b + x), has true local maxima between them, and
    # a far start may end at one. These curves have none.
    rng = np.random.default_rng(0)
    x = rng.uniform(1, 100, 300)
    y = curve(x, *truth) + rng.normal(0, 0.5, 300)
    fit = cl.mle(lambda b, y: -((y - curve(x, *b)) ** 2), y, [start] * len(truth))
    assert_allclose(fit.params, optimize.curve_fit(curve, x, y, truth)[0], rtol=1e-5)


def test_a_corner_is_not_taken_for_the_peak():
    r = 100 * cl.load("factors")["mkt_rf"].to_numpy()[100:]
    bounds = [(None, None), (1e-10, None), (0, 1), (0, 1)]
    theirs = optimize.minimize(
        lambda t: -garch(t, r).sum(), [1, 1, 0.1, 0.85], method="Nelder-Mead", tol=1e-9
    )
    fit = cl.mle(garch, r, [0, 1, 0.3, 0.3], bounds=bounds)
    assert_allclose(fit.params, theirs.x, rtol=1e-4)


def test_a_weight_that_runs_away_does_not_end_the_search():
    def free(t, r):
        first, second = (
            np.exp(-(((r - m) / s) ** 2) / 2) / s for m, s in (t[1:3], t[3:])
        )
        return np.log(t[0] * first + (1 - t[0]) * second)

    r = cl.load("factors")["mkt_rf"].to_numpy()
    theirs = optimize.minimize(
        lambda t: -free(t, r).sum(), [0.9, 0.01, 0.04, -0.02, 0.1], method="Nelder-Mead"
    )
    assert cl.mle(free, r, [0.9, 0, 1, 0, 2]).loglik == pytest.approx(-theirs.fun)
