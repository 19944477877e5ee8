import re
from pathlib import Path

import numpy as np
import pytest
from arch.data import frenchdata
from numpy.testing import assert_allclose
from statsmodels.datasets import macrodata

import course_lib as cl

DATA = Path(__file__).parents[2] / "data"
NAMES = sorted(path.stem for path in DATA.glob("*.csv"))


@pytest.mark.parametrize("name", NAMES)
def test_data_are_complete_and_as_the_readme_says(name):
    table = cl.load(name)
    assert table.notna().all(axis=None)
    assert np.isfinite(table.select_dtypes("number")).all(axis=None)
    assert table.index.is_monotonic_increasing and table.index.is_unique
    readme = (DATA / "README.md").read_text(encoding="utf-8")
    row = re.search(rf"^\| `{name}` \|.*$", readme, re.MULTILINE).group()
    assert f"| {len(table):,} |" in row
    if table.index.name == "date":
        assert f"{table.index[0]:%Y-%m}" in row and f"{table.index[-1]:%Y-%m}" in row


def test_factors_are_the_source_in_decimals():
    assert_allclose(cl.load("factors") * 100, frenchdata.load(), atol=1e-10)


def test_separate_sources_agree_on_which_month_is_which():
    market = cl.load("factors")["mkt_rf"]
    daily = (1 + cl.load("daily_indexes")["sp500"]).resample("ME").prod() - 1
    others = daily, cl.load("dividend_yield")["excess_return"]
    for other in (*others, cl.load("portfolios")["mkt_rf"]):
        assert market.corr(other) > 0.98


def test_dividend_yield_returns_are_log_returns():
    table = cl.load("dividend_yield").join(cl.load("factors"))
    logs = np.log1p(table["mkt_rf"] + table["rf"]) - np.log1p(table["rf"])
    gap = table["excess_return"].mean() - np.array(
        [logs.mean(), table["mkt_rf"].mean()]
    )
    assert abs(gap[0]) < 1e-4 and abs(gap[1]) > 1e-3


def test_us_consumption_has_the_mean_and_spread_of_a_separate_calculation():
    growth = cl.load("us_consumption").loc[:"2017-03", "growth"]
    assert growth.mean() == pytest.approx(0.00186, abs=5e-6)
    assert growth.std() == pytest.approx(0.0036, abs=5e-5)


def test_us_consumption_follows_the_quarterly_accounts():
    """statsmodels has all consumption, durables too, and the consumer price index."""
    macro = macrodata.load_pandas().data.groupby("year").mean().loc[1960:2008]
    theirs = {"growth": macro["realcons"] / macro["pop"], "inflation": macro["cpi"]}
    levels = (1 + cl.load("us_consumption")).cumprod().loc["1960":"2008"]
    for name, level in theirs.items():
        ours = np.diff(np.log(levels[name].resample("YE").mean()))
        other = np.diff(np.log(level))
        assert np.corrcoef(ours, other)[0, 1] > 0.85
        assert ours.mean() == pytest.approx(other.mean(), abs=0.006)


@pytest.mark.parametrize("name", ["Factors", "../data/factors", None])
def test_an_unknown_name_lists_the_known_ones(name):
    with pytest.raises(ValueError, match="no data set") as caught:
        cl.load(name)
    assert all(f"'{known}'" in str(caught.value) for known in NAMES)
