"""The delta method, and the derivatives beneath it, against closed forms."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import course_lib as cl

# function, point, standard error, true derivative
HARD_CASES = {
    "tiny variance": (np.sqrt, 1e-6, 1e-7, 500.0),
    "error far above the estimate": (math.log, 1e-12, 1.0, 1e12),
    "pole within one error": (lambda x: 1 / x, 1e-5, 1.0, -1e10),
    "huge level": (np.log, 1e15, 1e13, 1e-15),
    "zero in tiny units": (lambda x: np.exp(x * 1e12), 0.0, 1e-13, 1e12),
    "zero in huge units": (lambda x: np.exp(x / 1e12), 0.0, 1e11, 1e-12),
    "zero up to rounding": (np.exp, 1e-17, 0.1, 1.0),
    "cancels to zero": (lambda x: (x + 1) - 1, 1e-17, 0.1, 1.0),
    "far from the origin": (lambda x: np.sin(x - 1e8), 1e8, 0.1, 1.0),
    "near a unit root": (lambda x: np.log(1 - x), 1 - 2.0**-26, 0.01, -(2.0**26)),
    "large offset": (lambda x: 1e7 + x**2, 1.0, 0.1, 2.0),
    "very precise": (np.exp, 1.0, 1e-14, math.e),
    "saturates": (lambda x: special.expit(1e6 * x), 0.0, 1.0, 2.5e5),
    "far tail": (special.ndtr, -8.0, 1.0, stats.norm.pdf(8)),
    "beside a kink": (lambda x: max(x, 0.0), 1e-6, 1.0, 1.0),
    "high power": (lambda x: (1 + x) ** 2520, 4e-4, 1e-4, 2520 * 1.0004**2519),
    "oscillates": (lambda x: np.sin(1e5 * x), 1.0, 1.0, 1e5 * np.cos(1e5)),
}


@pytest.mark.parametrize("case", HARD_CASES)
def test_derivatives_have_seven_digits(case):
    h, x, se, slope = HARD_CASES[case]
    estimate = cl.Estimate({"x": x}, [[se**2]])
    result = cl.delta_method(lambda theta: h(theta["x"]), estimate)
    assert_allclose(result.se, abs(slope) * se, rtol=1e-7)
    assert_allclose(cl.jacobian(lambda theta: h(theta[0]), estimate), slope, rtol=1e-7)


@pytest.fixture
def estimate():
    return cl.Estimate({"mu": 1.0, "sigma": 2.0}, np.diag([4 / 100, 4 / 200]), nobs=100)


@pytest.mark.parametrize(
    "h",
    [
        lambda theta: theta["mu"] / theta["sigma"],
        lambda theta: theta[0] / theta[-1],
        lambda theta: np.divide(*theta),
        lambda theta: np.divide(*np.asarray(theta)),
        lambda theta: np.divide(*theta[["mu", "sigma"]]),
        lambda theta: (np.array([1, 0]) @ theta) / theta.max(),
    ],
)
def test_theta_answers_to_names_positions_and_algebra(estimate, h):
    assert_allclose(cl.delta_method(h, estimate).cov, (1 + 0.5**2 / 2) / 100, rtol=1e-9)


def test_several_values_keep_their_covariance(estimate):
    result = cl.delta_method(
        lambda t: {"sum": t[0] + t[1], "gap": t[0] - t[1]}, estimate
    )
    assert_allclose(result.cov, [[0.06, 0.02], [0.02, 0.06]], rtol=1e-10)
    assert list(result.params.index) == ["sum", "gap"]
    assert result.nobs == 100


def test_names_come_from_the_function(estimate):
    def total(theta):
        return theta.sum()

    assert list(cl.delta_method(total, estimate).params.index) == ["total"]
    doubled = cl.delta_method(lambda theta: 2 * theta, estimate)
    assert list(doubled.params.index) == ["h[0]", "h[1]"]


def test_an_analytic_jacobian_is_used(estimate):
    result = cl.delta_method(lambda t: t[0], estimate, jacobian=lambda t: [3.0, 0.0])
    assert result.se.iloc[0] == pytest.approx(0.6)
    with pytest.raises(ValueError, match="must be 1 by 2"):
        cl.delta_method(lambda t: t[0], estimate, jacobian=lambda t: [[1.0], [0.0]])


def test_a_function_cannot_spoil_the_estimate(estimate):
    def h(theta):
        theta *= 3
        return theta[0]

    assert cl.delta_method(h, estimate).se.iloc[0] == pytest.approx(0.6)
    assert estimate.params["mu"] == 1.0


def test_an_identity_among_estimates_has_no_variance(estimate):
    three = cl.delta_method(lambda t: [t[0], t[1], 0.3 * t[0] + 0.7 * t[1]], estimate)
    with pytest.warns(cl.CourseWarning, match="Either it is a constant"):
        zero = cl.delta_method(lambda t: 0.3 * t[0] + 0.7 * t[1] - t[2], three)
    assert zero.se.iloc[0] < 1e-7


@pytest.mark.parametrize(("h", "x"), [(np.square, 0), (np.cos, 0), (np.cos, np.pi)])
def test_a_zero_gradient_is_reported(h, x):
    with pytest.warns(cl.CourseWarning, match="gradient of 'h' is zero"):
        result = cl.delta_method(lambda t: h(t[0]), cl.Estimate({"x": x}, [[1.0]]))
    assert result.se.iloc[0] == 0


@pytest.mark.parametrize(
    ("h", "message"),
    [
        (lambda t: np.log(-t[0]), "missing or infinite"),
        (lambda t: np.sqrt(t[0] - 1), "no derivative in 'mu'"),
        (lambda t: float(t[0] >= 1), "no derivative in 'mu'"),
        (lambda t: t["sd"], "no parameter 'sd'. The names are 'mu' and 'sigma'"),
        (lambda t: None, "is None"),
        (lambda t: np.eye(2), "flat sequence"),
        (0.5, "must be a function"),
    ],
)
def test_bad_functions_are_refused(estimate, h, message):
    with pytest.raises(ValueError, match=message):
        cl.delta_method(h, estimate)


def test_swapped_arguments_are_refused(estimate):
    with pytest.raises(ValueError, match="argument order"):
        cl.delta_method(estimate, np.sum)
