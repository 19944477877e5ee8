"""Statistics that need the index or ignore their data, and simulators likewise."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl

PANEL = cl.load("grunfeld").set_index(["firm", "year"])["invest"]
FIRMS = PANEL.index.get_level_values("firm")
X = np.random.default_rng(0).normal(size=40)
YEARLY = pd.Series(X, pd.Index(np.arange(1960, 2000), name="year"))


def spread_of_firms(invest):
    return invest.groupby(level=0).mean().std()


def mean_of_firms(invest):
    return invest.groupby(level=0).mean().mean()


def bare(rng):
    return pd.Series(rng.normal(size=len(PANEL)))


@pytest.mark.parametrize(
    "call",
    [
        lambda: cl.bootstrap(spread_of_firms, PANEL, 9),
        lambda: cl.bootstrap(spread_of_firms, PANEL, 9, cl.ByCluster(FIRMS)),
        lambda: cl.bootstrap(spread_of_firms, PANEL, 9, cl.Parametric(bare)),
        lambda: cl.bootstrap(lambda d: spread_of_firms(d["i"]), {"i": PANEL}, 9),
        lambda: cl.bootstrap(mean_of_firms, PANEL, 9),
        lambda: cl.bootstrap(lambda y: y.loc[1980:].mean(), YEARLY, 9),
        lambda: cl.bootstrap(lambda y: y.idxmax(), YEARLY, 9, cl.Stationary(3)),
        lambda: cl.bootstrap(lambda y: np.polyfit(y.index, y, 1)[0], YEARLY, 9),
        lambda: cl.bootstrap_test(spread_of_firms, PANEL, PANEL - PANEL.mean(), 9),
        lambda: cl.jackknife(spread_of_firms, PANEL),
        lambda: cl.jackknife(spread_of_firms, PANEL, groups=FIRMS),
    ],
)
def test_a_statistic_that_uses_the_index_is_refused(call):
    with pytest.raises(ValueError, match="uses the index.*reset_index"):
        call()


def test_a_statistic_that_fails_without_the_index_gets_the_same_advice():
    with pytest.raises(ValueError, match="needs the index.*reset_index"):
        cl.bootstrap(lambda y: y.groupby(level="firm").mean().std(), PANEL, 9)


def test_errors_that_use_the_index_spoil_only_the_studentised_interval():
    def se(invest):
        return invest.groupby(level=0).mean().sem()

    boot = cl.bootstrap(np.mean, PANEL, 39, cl.ByCluster(FIRMS), 1, se=se)
    plain = cl.bootstrap(np.mean, PANEL, 39, cl.ByCluster(FIRMS), 1)
    assert_allclose(boot.conf_int(), plain.conf_int())
    with pytest.raises(ValueError, match="uses the index"):
        boot.conf_int(method="studentized")


def test_the_advice_gives_the_bootstrap_of_the_firms_means():
    data = PANEL.reset_index()
    scheme = cl.ByCluster(data["firm"], relabel="firm")
    boot = cl.bootstrap(
        lambda d: d.groupby("firm")["invest"].mean().std(), data, 50, scheme, rng=1
    )
    means = PANEL.groupby(level=0, sort=False).mean().to_numpy()
    by_hand = cl.bootstrap(lambda m: m.std(ddof=1), means, 50, rng=1)
    assert_allclose(boot.draws, by_hand.draws)


def test_an_index_that_makes_no_difference_is_allowed():
    # Whole firms of equal size: the mean of their means is the mean of the rows.
    means = PANEL.groupby(level=0).mean()
    assert_allclose(cl.jackknife(mean_of_firms, PANEL, groups=FIRMS).se, means.sem())
    boots = [
        cl.bootstrap(statistic, PANEL, 20, cl.ByCluster(FIRMS), rng=1).draws
        for statistic in (mean_of_firms, np.mean, lambda y: y.sort_index().mean())
    ]
    assert_allclose(boots[0], boots[1])
    assert_allclose(boots[2], boots[1])


def test_schemes_that_keep_the_index_may_use_it():
    def trend(y):
        return np.polyfit(y.index, y, 1)[0]

    fit = cl.ols(YEARLY, YEARLY.index.to_series())
    for scheme, cov in [
        (cl.Wild(fit), cl.White()),
        (
            cl.Parametric(lambda rng: rng.choice(fit.resid, 40) + fit.fitted),
            cl.Classical(),
        ),
    ]:
        boot = cl.bootstrap(trend, YEARLY, 400, scheme, rng=1)
        assert_allclose(boot.se, fit.with_cov(cov).se["year"], rtol=4 / 800**0.5)


def test_a_test_of_no_trend_may_shuffle_the_values_over_the_years():
    def trend(y):
        return np.polyfit(y.index, y, 1)[0]

    test = cl.bootstrap_test(trend, YEARLY, YEARLY, 50, rng=1)
    numbered = YEARLY.reset_index(drop=True)
    assert_allclose(test.draws, cl.bootstrap(trend, numbered, 50, rng=1).draws["trend"])


def test_a_random_statistic_is_not_taken_to_use_the_index():
    rng = np.random.default_rng(0)
    boot = cl.bootstrap(lambda y: y.mean() + rng.normal(0, 1e-6), YEARLY, 20, rng=1)
    assert_allclose(boot.draws, cl.bootstrap(np.mean, X, 20, rng=1).draws, atol=1e-5)


@pytest.mark.parametrize(
    "call",
    [
        lambda: cl.bootstrap(lambda x: X.mean(), X, 9),
        lambda: cl.bootstrap(lambda x: cl.ols(X), X, 9, cl.Wild(cl.ols(X))),
        lambda: cl.bootstrap(lambda x: {"a": x.mean(), "b": X.std()}, X, 9),
        lambda: cl.bootstrap(lambda x: (X + x - x).mean(), X, 9, rng=0),
        lambda: cl.bootstrap_test(lambda x: X.mean(), X, X - X.mean(), 9),
        lambda: cl.jackknife(lambda x: X.mean(), X),
        lambda: cl.jackknife(np.median, [1, 2, 2, 2, 3]),
    ],
)
def test_a_statistic_that_never_changes_gets_a_warning(call):
    with pytest.warns(cl.CourseWarning, match="^'[a-z]+' is the same.*its argument"):
        call()


def test_a_precise_estimate_is_not_taken_for_a_constant():
    assert_allclose(cl.jackknife(np.mean, 1e8 + X).se, YEARLY.sem(), rtol=1e-5)


def test_a_simulator_that_leaves_its_stream_unused_gets_a_warning():
    outer = np.random.default_rng(0)
    with pytest.warns(cl.CourseWarning, match="own stream went unused"):
        cl.bootstrap(np.mean, X, 9, cl.Parametric(lambda rng: outer.normal(size=40)))


@pytest.mark.parametrize(
    "data",
    [
        YEARLY.rename("y"),
        YEARLY.astype("Float64"),
        pd.DataFrame({"a": YEARLY, "b": 2 * YEARLY}).rename_axis(columns="series"),
        pd.DataFrame({"a": YEARLY, "n": np.arange(40), "firm": "IBM"}),
    ],
)
def test_pandas_resamples_keep_their_names_and_types(data):
    seen = []

    def statistic(resample):
        seen.append(resample)
        return float(pd.DataFrame(resample).iloc[:, 0].mean())

    cl.bootstrap(statistic, data, 2, cl.CircularBlock(7), rng=1)
    drawn = pd.DataFrame(seen[1])
    rows = [list(X).index(x) for x in drawn.iloc[:, 0]]
    assert_array_equal(np.diff(rows[:7]) % 40, 1)
    assert type(seen[1]) is type(data)
    expected = pd.DataFrame(data.iloc[rows].reset_index(drop=True))
    pd.testing.assert_frame_equal(drawn, expected)


Z = np.random.default_rng(1).normal(size=(40, 4))
PAIRS = np.arange(40) // 2


@pytest.mark.parametrize(
    "resample",
    [
        lambda groups: cl.bootstrap(np.mean, X, 9, cl.ByCluster(groups)),
        lambda groups: cl.bootstrap(np.mean, X, 9, cl.Wild(cl.ols(X), groups)),
        lambda groups: cl.jackknife(np.mean, X, groups=groups),
    ],
)
def test_clusters_of_one_row_each(resample):
    with pytest.warns(cl.CourseWarning, match="a cluster of its own"):
        resample(YEARLY.index)


@pytest.mark.parametrize(
    "resample",
    [
        lambda g: cl.bootstrap(lambda d: cl.ols(*d), (X, Z), 50, cl.ByCluster(g), 1),
        lambda g: cl.bootstrap(
            lambda y: cl.ols(y, Z), X, 50, cl.Wild(cl.ols(X, Z), g), 1
        ),
        lambda g: cl.jackknife(lambda d: cl.ols(*d), (X, Z), groups=g),
    ],
)
def test_four_clusters_allow_three_restrictions(resample):
    with pytest.raises(ValueError, match="4 clusters allow 3 restrictions"):
        cl.wald_test(resample(np.arange(40) // 10), ["x1", "x2", "x3", "x4"])


@pytest.mark.parametrize(
    ("dummy", "groups", "message"),
    [(np.arange(40) == 7, None, "one row"), (PAIRS == 3, PAIRS, "a single cluster")],
)
def test_the_wild_bootstrap_is_as_blind_as_its_sandwich(dummy, groups, message):
    A = np.column_stack([np.ones(40), Z[:, 0], dummy])
    scheme = cl.Wild(cl.ols(X, A[:, 1:], cl.Classical()), groups)
    with pytest.warns(cl.CourseWarning, match=message):
        boot = cl.bootstrap(lambda y: np.linalg.lstsq(A, y)[0], X, 50, scheme, 1)
    assert boot.summary()["t"].isna().tolist() == [False, False, True]
    with pytest.warns(cl.CourseWarning, match=message):
        assert boot.conf_int()["lower"].isna().tolist() == [False, False, True]
    slope = cl.bootstrap(lambda y: np.linalg.lstsq(A, y)[0][1], X, 50, scheme, 1)
    assert_allclose(slope.se, boot.se.iloc[1])


def test_a_regressor_that_is_left_out_of_the_data():
    with pytest.warns(cl.CourseWarning, match="'x1' lies far outside its draws"):
        cl.bootstrap(lambda y: cl.ols(y, X), 9 * X + Z[:, 0], 99, rng=1)


def test_a_constant_has_no_t_ratio():
    with pytest.warns(cl.CourseWarning, match="same on every resample"):
        boot = cl.bootstrap(lambda x: X.mean(), X, 9, rng=1)
    with pytest.warns(cl.CourseWarning, match="gradient of 'h' is zero"):
        delta = cl.delta_method(lambda theta: 1.0, cl.ols(X))
    assert boot.summary()["t"].isna().all() and delta.summary()["t"].isna().all()


def test_a_constant_element_spoils_no_function_of_the_others():
    with pytest.warns(cl.CourseWarning, match="'n' is the same on every resample"):
        both = cl.bootstrap(lambda x: {"n": len(x), "mean": x.mean()}, X, 99, rng=1)
    total = cl.delta_method(lambda t: t["n"] * t["mean"], both)
    direct = cl.bootstrap(np.sum, X, 99, rng=1)
    assert_allclose(total.conf_int(), direct.conf_int(method="normal"))


def test_a_fixed_parameter_is_no_sign_of_a_slip():
    def fit(x):
        return cl.mle(
            lambda t, x: -((x - t[0] - t[1]) ** 2), x, {"a": 0, "b": 0}, fixed={"b": 1}
        )

    assert_allclose(cl.jackknife(fit, X).se, [X.std(ddof=1) / 40**0.5, 0], rtol=1e-6)
