"""The statistics inside the plotting helpers. The notebooks exercise their looks."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl


@pytest.fixture
def ax():
    plt.switch_backend("agg")
    yield cl.plots.figure("title", "x", "y")
    plt.close("all")


def test_a_cropped_histogram_keeps_the_scale_of_a_density(ax):
    cl.plots.histogram(ax, [0.1, 0.6, 0.7, 50.0], limits=(0, 1), bins=2)
    assert_allclose(ax.patches[0].get_data().values, [0.5, 1.0])
    with pytest.raises(ValueError, match="1 draws are missing"):
        cl.plots.histogram(ax, [0.0, np.nan])


def test_an_ellipse_is_a_contour_of_the_quadratic_form(ax):
    cov = np.array([[4.0, 1.5], [1.5, 1.0]])
    cl.plots.ellipse(ax, cl.Estimate({"a": 1, "b": 2}, cov))
    gap = ax.lines[0].get_xydata() - [1, 2]
    assert_allclose(np.sum(gap @ np.linalg.inv(cov) * gap, axis=1), -2 * np.log(0.05))


def test_a_cosine_ellipse_is_where_the_f_test_starts_to_reject(ax):
    data = cl.load("factors")
    fit = cl.ols(data["hml"], data["mkt_rf"], cl.Cosine(6))
    cl.plots.ellipse(ax, fit, level=0.9)
    for point in ax.lines[0].get_xydata()[::50]:
        assert cl.wald_test(fit, R=np.eye(2), r=point).pvalue == pytest.approx(0.1)
    with pytest.raises(ValueError, match="too few cosine terms"):
        cl.plots.ellipse(ax, cl.Estimate([0, 0], np.eye(2), df=1))


def test_coverage_counts_the_misses(ax):
    cl.plots.coverage(ax, [0.0, 1.9, 2.0], [1.0, 1.0, 1.0], truth=0.0)
    assert {"2 cover", "1 miss"} <= set(ax.get_legend_handles_labels()[1])


@pytest.mark.parametrize(("df", "critical"), [(None, 1.959964), (5, 2.570582)])
def test_intervals_have_the_right_ends(ax, df, critical):
    cl.plots.intervals(ax, cl.Estimate({"a": 1.0}, [[4.0]], df=df))
    ends = ax.collections[0].get_segments()[0][:, 0]
    assert_allclose(ends, [1 - 2 * critical, 1 + 2 * critical], rtol=1e-6)


def test_a_slider_holds_a_frame_for_each_value_and_shows_one(monkeypatch):
    shown = []
    monkeypatch.setattr(
        "course_lib.plots.sliders.notebook_display",
        lambda: lambda bundle, raw: shown.append(bundle["text/html"]),
    )

    def draw(n):
        cl.plots.figure("Powers", "x", "y").plot([0, 1, 2**n])

    cl.plots.slider(draw, [1, 2, 3], "n", "A <line>.", start=2)
    frames = re.findall(r'<img src="(.*?)".*?display: (\w+)', shown[0])
    assert [style for _, style in frames] == ["none", "block", "none"]
    assert len({image for image, _ in frames}) == 3
    assert "n = <b>2</b>" in shown[0] and "<line>" not in shown[0]
    with pytest.raises(ValueError, match="one of the values"):
        cl.plots.slider(draw, [1, 2], "n", "", start=5)
