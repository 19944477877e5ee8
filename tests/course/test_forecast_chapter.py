"""Run chapter 14's own cells against outside figures, and look for look-ahead."""

import re

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import adfuller

import course_lib as cl
from tools.pairs import NOTEBOOKS, read_notebook

CELLS = read_notebook(NOTEBOOKS / "14_forecasts").cells
FORECASTS = ["data = ", "start = ", "def recursive(", "def fast_recursive("]
# Out-of-sample R squared in percent, DM and CW for 1951 to 2002, recomputed in numpy.
FIGURES = [0.477, 0.816, 1.703]


def cell(opening):
    """The one code cell with a line that opens in this way."""
    pattern = re.compile(f"^{re.escape(opening)}", re.M)
    (source,) = (
        c.source for c in CELLS if c.cell_type == "code" and pattern.search(c.source)
    )
    return source


def run(*openings):
    names = {"cl": cl, "np": np, "pd": pd}
    for opening in openings:
        exec(cell(opening), names)
    return names


def function(name):
    """A function of the chapter, without the rest of its cell."""
    names = {"cl": cl, "np": np}
    exec(re.search(rf"def {name}\(.*?\n\n\n", cell(f"def {name}("), re.S)[0], names)
    return names[name]


def disturb(monkeypatch, first):
    """Make `cl.load` add noise to every value from the date `first` on."""
    load = cl.load

    def disturbed(name):
        table = load(name)
        shape = table.loc[first:].shape
        table.loc[first:] += np.random.default_rng(1).normal(0, 0.1, shape)
        return table

    monkeypatch.setattr(cl, "load", disturbed)


@pytest.fixture(scope="module")
def chapter():
    return run(*FORECASTS, "def compare(")


def forecasts(names):
    """The benchmark and the model, by the loop and by running sums, with dates."""
    fast = names["fast_recursive"](names["y"], names["x"], names["start"])
    columns = np.column_stack([names["benchmark"], names["model"], *fast[1:]])
    return pd.DataFrame(columns, names["rows"].index[names["start"] :])


def test_the_yields_forecasts_give_the_reference_figures(chapter):
    dates = forecasts(chapter).index
    assert dates.equals(pd.date_range("1951-01", "2003-01", freq="ME"))
    found = chapter["compare"](*(chapter[n] for n in ("actual", "benchmark", "model")))
    assert list(found.values()) == pytest.approx(FIGURES, abs=5e-4)


def test_running_sums_agree_with_the_loop(chapter):
    table = forecasts(chapter).to_numpy()
    assert table[:, 2:] == pytest.approx(table[:, :2], abs=1e-9)


@pytest.mark.parametrize("month", ["1951-01", "1987-10", "2002-11"])
def test_no_return_forecast_changes_when_later_data_do(chapter, monkeypatch, month):
    disturb(monkeypatch, month)
    moved = forecasts(run(*FORECASTS)) != forecasts(chapter)
    known = len(moved.loc[:month])  # the month's own forecast was made before it
    assert not moved.iloc[:known].any(axis=None)
    assert moved.iloc[known:].all(axis=None)


@pytest.mark.parametrize("rule", ["slow", "quick"])
def test_no_variance_forecast_changes_when_later_data_do(monkeypatch, rule):
    day = "2008-10-15"
    source = cell("slow = ").split("\n\n")[0]  # the forecasts, without their tests
    before, after = {"cl": cl}, {"cl": cl}
    exec(source, before)
    disturb(monkeypatch, day)
    exec(source, after)
    moved = (before[rule] != after[rule]).loc["2000":]
    known = len(moved.loc[:day])
    assert not moved.iloc[:known].any() and moved.iloc[known:].all()


def test_hodricks_standard_error_of_the_twelve_month_slope(chapter):
    rows = chapter["rows"].loc["1934":]
    fit, se = function("hodrick")(rows["y"].to_numpy() / 100, rows["x"].to_numpy(), 12)
    assert fit.nobs == 817
    assert fit.params["x1"] == pytest.approx(0.14481524, abs=5e-9)  # R's lm
    assert se == pytest.approx(0.054262, abs=5e-7)  # recomputed in numpy


@pytest.mark.filterwarnings("ignore:adfuller currently returns:FutureWarning")
def test_ljung_box_and_dickey_fuller_agree_with_statsmodels(chapter):
    y, x = chapter["y"], chapter["x"]
    theirs = acorr_ljungbox(y, lags=[10])["lb_stat"].item()
    assert function("autocorrelation_tests")(y, 10)["Ljung-Box"] == pytest.approx(
        theirs
    )
    theirs = adfuller(x, maxlag=0, autolag=None)[0]
    assert function("dickey_fuller")(x) == pytest.approx(theirs)


def test_the_workbook_lines_give_the_reference_figures_on_the_bundled_data(
    chapter, tmp_path, monkeypatch, capsys
):
    data = cl.load("dividend_yield")
    bills = cl.load("factors")["rf"].loc[data.index]
    sheet = {
        "yyyymm": data.index.strftime("%Y%m").astype(int),
        "Index": 50.0,
        "D12": 50 * np.exp(data["log_dp"]),
        "Rfree": bills,
        "CRSP_SPvw": (1 + bills) * np.exp(data["excess_return"]) - 1,
    }
    monkeypatch.chdir(tmp_path)
    pd.DataFrame(sheet).to_excel("PredictorData2018.xlsx", index=False)
    prose = "".join(c.source for c in CELLS)
    exec(re.search(r"```python\n(gw = .*?)```", prose, re.S)[1], dict(chapter))

    printed = re.findall(r"-?\d+\.\d+", capsys.readouterr().out)
    assert list(map(float, printed)) == 2 * FIGURES  # this workbook ends in 2002
