"""NIST's certified nonlinear regressions, from both of NIST's starts."""

import re
from pathlib import Path

import numpy as np
import pytest
from numpy import arctan, cos, exp, pi, sin
from numpy.polynomial.polynomial import polyval
from numpy.testing import assert_allclose

import course_lib as cl


def cycle(x, period, a, b):
    return a * cos(2 * pi * x / period) + b * sin(2 * pi * x / period)


def bump(x, height, centre, width):
    return height * exp(-(((x - centre) / width) ** 2))


def rational(b, x):
    half = len(b) // 2 + 1
    return polyval(x, b[:half]) / polyval(x, [1, *b[half:]])


FAMILIES = {
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD Misra1a": lambda b, x: b[0] * (1 - exp(-b[1] * x)),
    "Chwirut1 Chwirut2": lambda b, x: exp(-b[0] * x) / (b[1] + b[2] * x),
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "ENSO": lambda b, x: (
        b[0] + cycle(x, 12, *b[1:3]) + cycle(x, *b[3:6]) + cycle(x, *b[6:])
    ),
    "Eckerle4": lambda b, x: b[0] / b[1] * exp(-(((x - b[2]) / b[1]) ** 2) / 2),
    "Gauss1 Gauss2 Gauss3": lambda b, x: (
        b[0] * exp(-b[1] * x) + bump(x, *b[2:5]) + bump(x, *b[5:])
    ),
    "Hahn1 Kirby2 Thurber": rational,
    "Lanczos1 Lanczos2 Lanczos3": lambda b, x: exp(-np.outer(x, b[1::2])) @ b[::2],
    "MGH09": lambda b, x: b[0] * (x**2 + x * b[1]) / (x**2 + x * b[2] + b[3]),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Misra1c": lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x: b[0] - b[1] * x[:, 0] * exp(-b[2] * x[:, 1]),
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman1": lambda b, x: b[0] - b[1] * x - arctan(b[2] / (x - b[3])) / pi,
}
MODELS = {name: model for names, model in FAMILIES.items() for name in names.split()}


def read(name):
    """y, x, and a row for each parameter: two starts, the estimate and its error."""
    text = (Path(__file__).parent / "nist" / f"{name}.dat").read_text()
    table = np.loadtxt(re.findall(r"^ +b\d+ = (.*)$", text, re.MULTILINE))
    data = np.loadtxt(text.splitlines()[60:])
    y = np.log(data[:, 0]) if name == "Nelson" else data[:, 0]
    return y, data[:, 1:].squeeze(), table


@pytest.mark.parametrize("start", [0, 1], ids=["far", "near"])
@pytest.mark.parametrize("name", MODELS)
def test_nls_matches_the_certified_values(name, start):
    y, x, table = read(name)
    fit = cl.nls(MODELS[name], y, x, table[:, start], cl.Classical(small_sample=True))
    assert_allclose(fit.params, table[:, 2], rtol=1e-6)
    # Lanczos1's residuals are about 1e-13, and doubles hold its data only to 2e-16.
    # Its errors can therefore have no more than three digits.
    assert_allclose(fit.se, table[:, 3], rtol=3e-3 if name == "Lanczos1" else 1e-5)


# The search crawls along Bennett5's narrow curved valley, and Lanczos1's residuals are
# almost all rounding. On both, mle may say that it has not converged.
@pytest.mark.parametrize("name", sorted(set(MODELS) - {"Bennett5", "Lanczos1"}))
def test_a_normal_likelihood_finds_the_same_estimates(name):
    y, x, table = read(name)
    fit = cl.mle(lambda b, y: -((y - MODELS[name](b, x)) ** 2) / 2, y, table[:, 1])
    # Lanczos's three terms can swap places without changing the model.
    assert_allclose(np.sort(fit.params), np.sort(table[:, 2]), rtol=1e-6)
