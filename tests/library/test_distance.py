import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl

OMEGA = np.array([[2.0, 0.5, 0.1], [0.5, 1.0, 0.3], [0.1, 0.3, 3.0]])
PSI = np.array([1.0, 2.5, 2.0])
H = np.array([[1.0, 0.0], [1.0, 1.0], [1.0, 2.0]])
ESTIMATE = cl.Estimate(dict(zip("abc", PSI, strict=True)), OMEGA, nobs=50)


@pytest.mark.parametrize("unit", [1e-8, 1.0, 1e8])
def test_a_linear_model_is_generalised_least_squares(unit):
    scaled = cl.Estimate(unit * ESTIMATE.params, unit**2 * OMEGA)
    fit = cl.minimum_distance(lambda t: H @ t, scaled, [0.0, 0.0])
    W = np.linalg.inv(OMEGA)
    cov = np.linalg.inv(H.T @ W @ H)
    theta = cov @ H.T @ W @ PSI
    assert_allclose(fit.params, unit * theta, rtol=1e-8)
    assert_allclose(fit.cov, unit**2 * cov, rtol=1e-7)
    gap = PSI - H @ theta
    assert fit.j_test().statistic == pytest.approx(gap @ W @ gap)


@pytest.mark.parametrize("weight", ["identity", 7 * np.eye(3)])
def test_other_weights_get_the_general_sandwich_and_no_j_test(weight):
    fit = cl.minimum_distance(lambda t: H @ t, ESTIMATE, [0.0, 0.0], weight)
    B = np.linalg.pinv(H)
    assert_allclose(fit.params, B @ PSI)
    assert_allclose(fit.cov, B @ OMEGA @ B.T)
    with pytest.raises(ValueError, match="efficient weights"):
        fit.j_test()


@pytest.mark.parametrize(
    ("weight", "W"), [("efficient", np.linalg.inv(OMEGA)), ("identity", np.eye(3))]
)
def test_the_parts_of_a_distance(weight, W):
    fit = cl.minimum_distance(lambda t: H @ t, ESTIMATE, {"u": 0, "v": 0}, weight)
    assert_allclose(fit.d, -H, atol=1e-9)
    assert_allclose(fit.S, 50 * OMEGA)
    assert_allclose(fit.W, W)
    assert list(fit.d) == ["u", "v"]
    assert list(fit.d.index) == list(fit.S) == list(fit.W) == ["a", "b", "c"]


@pytest.mark.parametrize("nobs", [None, 50])
@pytest.mark.parametrize("df", [None, 8])
@pytest.mark.parametrize("weight", ["efficient", "identity"])
def test_the_sandwich_of_a_distance_is_its_covariance(weight, df, nobs):
    first = cl.Estimate(PSI, OMEGA, nobs=nobs, df=df)
    fit = cl.minimum_distance(lambda t: H @ t, first, [0.0, 0.0], weight)
    assert_allclose(cl.sandwich(fit.d, fit.S, nobs or 1, fit.W), fit.cov)


def test_an_exact_fit_is_the_delta_method():
    variance = cl.Estimate({"v": 1e-6}, [[1e-14]])
    fit = cl.minimum_distance(lambda t: t["sigma"] ** 2, variance, {"sigma": 1.0})
    assert_allclose([*fit.params, *fit.se], [1e-3, 5e-5])
    with pytest.raises(ValueError, match="nothing to test"):
        fit.j_test()


def test_a_dict_is_matched_by_name():
    def g(t):
        return {"c": t[0] + 2 * t[1], "a": t[0], "b": t[0] + t[1]}

    by_name = cl.minimum_distance(g, ESTIMATE, [0.0, 0.0])
    in_order = cl.minimum_distance(lambda t: H @ t, ESTIMATE, [0.0, 0.0])
    assert_allclose(by_name.params, in_order.params)
    assert by_name.nobs == 50


def test_with_cov_keeps_the_estimates():
    first = cl.ols([1, 2, 3, 4])
    fit = cl.minimum_distance(lambda t: 2 * t[0], first, [0.0])
    other = fit.with_cov(cl.NeweyWest(1))
    assert_allclose([*other.params, other.cov.iloc[0, 0]], [1.25, 0.390625 / 4])
    with pytest.raises(ValueError, match="keeps no moments"):
        cl.minimum_distance(lambda t: H @ t, ESTIMATE, [0, 0]).with_cov(cl.White())


@pytest.mark.parametrize(
    ("g", "start", "weight", "message"),
    [
        (lambda t: t[:2], [0, 0], "efficient", "2 values, but there are 3"),
        (lambda t: t[:3], [0] * 4, "efficient", r"fewer estimates \(3\)"),
        (lambda t: dict.fromkeys("abz", t[0]), [0], "efficient", "'z'"),
        (lambda t: [t[0]] * 3, [0, 0], "efficient", "not identified"),
        (lambda t: [np.log(t[0])] * 3, [-1], "efficient", "At the start"),
        (lambda t: H @ t, [0, 0], "best", "weight must be"),
    ],
)
def test_refusals(g, start, weight, message):
    with pytest.raises(ValueError, match=message):
        cl.minimum_distance(g, ESTIMATE, start, weight)
