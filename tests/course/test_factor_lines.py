"""Run the lines that chapter 13 gives for Kenneth French's downloads."""

import re
from pathlib import Path

import pytest

import course_lib as cl
from tools.pairs import NOTEBOOKS, read_notebook


def block(title, table, dates="%Y%m"):
    rows = table.to_csv(index_label="", date_format=dates, float_format="%8.2f")
    return f"{title}\n{rows}\n"


def test_the_lines_give_known_figures_on_files_of_the_bundled_data(
    tmp_path, monkeypatch, capsys
):
    data = 100 * cl.load("portfolios")
    names = {"mkt_rf": "Mkt-RF", "smb": "SMB", "hml": "HML", "rf": "RF"}
    factors = data[list(names)].rename(columns=names)
    assets = data.loc[:, "s1v1":"s5v5"].assign(Late=data["hlth"])
    assets.loc[:"1969-06", "Late"] = -99.99
    monkeypatch.chdir(tmp_path)
    Path("F-F_Research_Data_Factors.CSV").write_text(
        block("Made from the bundled data.\n", factors)
        + block(" Annual Factors: January-December", factors.resample("YE").sum(), "%Y")
    )
    Path("48_Industry_Portfolios.CSV").write_text(
        "Made from the bundled data.\n\n"
        + block("  Average Value Weighted Returns -- Monthly", assets)
        + block("  Average Equal Weighted Returns -- Monthly", assets + 1)
    )
    cells = read_notebook(NOTEBOOKS / "13_factor_models").cells
    prose = "".join(cell.source for cell in cells)
    exec(re.search(r"```python\n(factors = .*?)```", prose, re.S)[1], {"cl": cl})

    out = capsys.readouterr().out
    grs = re.findall(r"Statistic = (\S+), F\(9, (\d+)\)", out)
    assert grs == [("7.295", "632"), ("5.980", "630")]  # recomputed in numpy
    rows = re.findall(r"^(?:const|Mkt-RF|SMB|HML) +(\S+) +(\S+)", out, re.M)[-4:]
    premia, errors = ([float(v) for v in column] for column in zip(*rows, strict=True))
    # The three-factor premia and their standard errors, from linearmodels
    assert premia == pytest.approx([1.43289, -0.90114, 0.10488, 0.46081], rel=5e-4)
    assert errors == pytest.approx([0.44010, 0.47694, 0.12585, 0.11738], rel=5e-4)
