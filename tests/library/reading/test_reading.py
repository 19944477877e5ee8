"""Small files of the shapes that students download, and what each must give."""

import datetime as dt
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import course_lib as cl

FRENCH = """\
This file was created by a program, using the 202112 database.
Missing data are indicated by -99.99 or -999.

  Value Weighted Returns -- Monthly
,Low ,2,High
192607,    1.25,  -99.99,    0.50
192608,   -2.00,    3.10,    -999

  Equal Weighted Returns -- Monthly
,Low ,2,High
192607,    7.00,    8.00,    9.50
192608,    7.50,    8.50,    9.00

 Annual Returns: January-December
,Low ,2,High
  1927,   29.47,   -2.83,   -3.40

Copyright 2021 Kenneth R. French
"""
CLEAN = "Date,Price,Return\n2020-01-31,1234.5,0.25\n2020-02-28,1250.75,-1.5\n"
EXPECTED = {"Price": [1234.5, 1250.75], "Return": [0.25, -1.5]}
ENDS = ["2020-01-31", "2020-02-28"]


@pytest.fixture
def read(tmp_path):
    def read(content, name="download.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return cl.read_table(path, **options)

    return read


def same(table, dates, columns):
    index = pd.DatetimeIndex(dates, name="date").as_unit("us")
    pd.testing.assert_frame_equal(table, pd.DataFrame(columns, index))


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return buffer.getvalue()


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def dated(dates, name="date"):
    return f"{name};x\n" + "".join(f"{d};{i}.5\n" for i, d in enumerate(dates))


@pytest.mark.parametrize(
    "content",
    [
        FRENCH,
        zipped(returns_CSV=FRENCH),
        FRENCH.replace("\n", ",,,\r\n"),
        FRENCH.replace(",", ";").replace(".", ","),
        FRENCH.split("Monthly\n", 1)[1],
        FRENCH.replace(",", "  "),
    ],
    ids=["plain", "zip", "re-saved", "continental", "no preamble", "spaced"],
)
def test_french_gives_the_first_block(read, content):
    columns = {"Low": [1.25, -2], "2": [np.nan, 3.1], "High": [0.5, np.nan]}
    same(read(content), ["1926-07-31", "1926-08-31"], columns)


def test_french_gives_other_blocks_on_request(read):
    assert len(read(FRENCH).attrs["blocks"]) == 3
    assert read(FRENCH, block="equal monthly")["Low"].tolist() == [7, 7.5]
    columns = {"Low": [29.47], "2": [-2.83], "High": [-3.4]}
    same(read(FRENCH, block=2), ["1927-12-31"], columns)
    for block in 3, "monthly", "daily":
        with pytest.raises(ValueError, match="2: Annual Returns"):
            read(FRENCH, block=block)


@pytest.mark.parametrize("name, blank", [("DATE", "."), ("observation_date", "")])
def test_fred(read, name, blank):
    table = read(f"{name},SP500\n2016-02-12,1864.78\n2016-02-15,{blank}\n")
    same(table, ["2016-02-12", "2016-02-15"], {"SP500": [1864.78, np.nan]})


def test_yfinance_newest_first(read):
    head = "Price,Close,Volume\nTicker,MSFT,MSFT\nDate,,\n"
    rows = "2020-03-09 00:00:00-04:00,2.5,20\n2020-03-06 00:00:00-05:00,1.5,10\n"
    dates = ["2020-03-06", "2020-03-09"]
    same(read(head + rows), dates, {"Close": [1.5, 2.5], "Volume": [10, 20]})
    head = "Price,Close,Close\nTicker,MSFT,XOM\nDate,,\n"
    same(read(head + rows), dates, {"MSFT": [1.5, 2.5], "XOM": [10, 20]})
    both = "Price,Close,Close,Open\nTicker,A,B,A\nDate,,,\n2020-03-06,1,2,3\n"
    assert list(read(both)) == ["Close A", "Close B", "Open A"]


def test_goyal_welch_workbook(read):
    book = workbook(
        Monthly=[
            ["yyyymm", "Index", "tbl"],
            [187101, 4.44, "NaN"],
            [187102, 4.5, 1e-7],
        ],
        Quarterly=[["yyyyq", "Index"], [18711, 4.61], [18714, 4.82]],
        Annual=[["yyyy", "Index"], [1871, 4.74]],
    )
    columns = {"Index": [4.44, 4.5], "tbl": [np.nan, 1e-7]}
    same(read(book), ["1871-01-31", "1871-02-28"], columns)
    quarters = read(book, sheet="quarterly")
    same(quarters, ["1871-03-31", "1871-12-31"], {"Index": [4.61, 4.82]})
    same(read(book, sheet="Annual"), ["1871-12-31"], {"Index": [4.74]})
    with pytest.raises(ValueError, match="only 'Monthly', 'Quarterly' and 'Annual'"):
        read(book, sheet="Daily")


def test_shiller_workbook(read):
    rows = [
        ["Stock market data"],
        [None, "S&P", None, None, None, "Total"],
        [None, "Comp.", "Date", "Real", None, "Return"],
        ["Date", "P", "Fraction", "Price", None, "Price"],
        [1871.09, 4.84, 1871.71, 99.5, None, 100.5],
        [1871.1, 4.59, 1871.79, 98.5, None, "NA"],
        [None, "October's price is a close", None, "CPI is estimated"],
    ]
    columns = {
        "P": [4.84, 4.59],
        "Fraction": [1871.71, 1871.79],
        "Real Price": [99.5, 98.5],
        "Total Return Price": [100.5, np.nan],
    }
    table = read(workbook(Disclaimer=[["No warranty."]], Data=rows))
    same(table, ["1871-09-30", "1871-10-31"], columns)


def test_an_empty_sheet_is_passed_over(read):
    rows = [line.split(",") for line in CLEAN.splitlines()]
    book = workbook(Chart=[], Data=rows)
    same(read(book), ENDS, EXPECTED)
    with pytest.raises(ValueError, match="It has no numbers"):
        read(book, sheet="Chart")
    undated = workbook(Data=[["Name", "Beta"], ["A", 1.5]], Sheet2=[])
    assert read(undated).to_dict("list") == {"Name": ["A"], "Beta": [1.5]}


def test_wrds_panel_keeps_identifiers_whatever_the_order(read):
    head = "PERMNO,date,TICKER,CUSIP,gvkey,DCLRDT,RET\n"
    rows = [
        "10001,20200131,NA,12345E10,001004,2020-01-15,C\n",
        "10001,20200228,NA,12345E10,001004,2020-02-14,0.02\n",
        "10002,20200131,B,36720410,012141,2020-01-16,-0.01\n",
    ]
    for order in rows, rows[::-1]:
        with pytest.warns(cl.CourseWarning, match="'C' in column 'RET'.*1 in all"):
            table = read(gzip.compress((head + "".join(order)).encode()))
        columns = {
            "PERMNO": [10001, 10002, 10001],
            "TICKER": ["NA", "B", "NA"],
            "CUSIP": ["12345E10", "36720410", "12345E10"],
            "gvkey": ["001004", "012141", "001004"],
            "DCLRDT": ["2020-01-15", "2020-01-16", "2020-02-14"],
            "RET": [np.nan, -0.01, 0.02],
        }
        same(table, ["2020-01-31", *ENDS], columns)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        ("© Société\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\n\n  \n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "|"),
        CLEAN.replace("Date", "DATE").strip(),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        "Prices, 2020\nExported,2024-01-31\nRows,2\n\n" + CLEAN + "Source: a vendor\n",
        ",Level,Change\n" + CLEAN.replace("Return\n", "Return\n,(USD),(%)\n"),
        CLEAN.replace("0.25\n", "0.25\nDate,Price,Return\n"),
        CLEAN.replace("1234.5", '"$1,234.50"').replace("-1.5", "(1.5)"),
        CLEAN.replace("-1.5", "−１.5E0").replace("1234.5", "1 234.5"),
        "Datum;Price;Return\n28.02.2020;1.250,75;-1,5\n31.01.2020;1.234,5;,25\n",
        "Price,Return,Date\n1234.5,.25,1/31/20\n1250.75,-1.5,2/28/20\n",
        "Year,Month,Day,Price,Return\n2020,1,31,1234.5,.25\n2020,2,28,1250.75,-1.5\n",
        workbook(
            Sheet=[
                ["Date", "Price", "Return"],
                [dt.date(2020, 1, 31), 1234.5, 0.25],
                [dt.datetime(2020, 2, 28), 1250.75, -1.5],
            ]
        ),
    ],
    ids=range(19),
)
def test_another_way_of_saving_gives_the_same_table(read, content):
    same(read(content), ENDS, EXPECTED)


@pytest.mark.parametrize(
    "written, meant",
    [
        ("19260701", "1926-07-01"),
        ("192607", "1926-07-31"),
        ("192,607", "1926-07-31"),
        ("1871.01", "1871-01-31"),
        ("1871.1", "1871-10-31"),
        ("1/31/73", "1973-01-31"),
        ("31/1/05", "2005-01-31"),
        ("1/1/1999", "1999-01-01"),
        ("31JAN2020", "2020-01-31"),
        ("31-Jan-68", "1968-01-31"),
        ("January 5, 2020", "2020-01-05"),
        ("Feb-00", "2000-02-29"),
        ("2020-02", "2020-02-29"),
        ("2020M02", "2020-02-29"),
        ("02/2020", "2020-02-29"),
        ("2020Q3", "2020-09-30"),
        ("Q3 2020", "2020-09-30"),
        ("2020/01/31 4:05 PM", "2020-01-31 16:05"),
        ("2020-01-31T09:30:00Z", "2020-01-31 09:30"),
        ("43861", "2020-01-31"),
    ],
)
def test_date_spellings(read, written, meant):
    assert read(dated([written])).index[0] == pd.Timestamp(meant)


@pytest.mark.parametrize("step", [1, -1])
def test_two_digit_years_follow_the_order_of_the_rows(read, step):
    dates = pd.date_range("1919-01-31", "2024-01-31", freq="12ME")
    table = read(dated(dates.strftime("%m/%d/%y")[::step]))
    assert table.index.tolist() == dates.tolist()


@pytest.mark.parametrize(
    "content, message, option, expected",
    [
        (
            dated(["01/02/2020", "01/03/2020"]),
            "'01/02/2020' are ambiguous.*dayfirst",
            {"dayfirst": True},
            (["2020-02-01", "2020-03-01"], {"x": [0.5, 1.5]}),
        ),
        (
            dated(["20-01-30", "20-01-31"]),
            "year may come first or last.*date_format",
            {"date_format": "%y-%m-%d"},
            (["2020-01-30", "2020-01-31"], {"x": [0.5, 1.5]}),
        ),
        (
            'date,x\n2020-01-31,"1,234"\n',
            "'1,234' in column 'x' on line 2 is ambiguous.*decimal=",
            {"decimal": "."},
            (ENDS[:1], {"x": [1234]}),
        ),
        (
            "date;x\n2020-01-31;1.234\n",
            "'1.234' .* is ambiguous.*decimal=",
            {"decimal": ","},
            (ENDS[:1], {"x": [1234]}),
        ),
        (
            "start,end,x\n2020-01-01,2020-01-31,1\n",
            "'start' and 'end' all hold dates.*date=",
            {"date": "END"},
            (ENDS[:1], {"start": ["2020-01-01"], "x": [1]}),
        ),
        (
            "date,x\n2020-01-31,1.5\n2020-02-28,closed\n",
            "'closed' in column 'x' on line 3 is not a number.*missing=",
            {"missing": ["closed"]},
            (ENDS, {"x": [1.5, np.nan]}),
        ),
        (
            "date,x\n2020-01-31,15\n2020-02-28,15b\n",
            r"text=\['x'\]",
            {"text": "x"},
            (ENDS, {"x": ["15", "15b"]}),
        ),
        (
            dated(["2020 day 31"]),
            "no column of dates.*date_format=",
            {"date_format": "%Y day %j"},
            (ENDS[:1], {"x": [0.5]}),
        ),
        (
            zipped(a_csv=FRENCH, b_csv=CLEAN),
            "'a.csv' and 'b.csv'.*member=",
            {"member": "b.csv"},
            (ENDS, EXPECTED),
        ),
    ],
    ids=range(9),
)
def test_a_refusal_names_the_option_that_settles_it(
    read, content, message, option, expected
):
    with pytest.raises(ValueError, match=message):
        read(content)
    same(read(content, **option), *expected)


@pytest.mark.parametrize(
    "content, message",
    [
        ("", "empty"),
        ("date,x\n", "a header and no rows"),
        ("0.5,1\n1.5,2\n", "no column of dates, and line 1 does not name"),
        ("<!DOCTYPE html><p>Sign in", "web page"),
        (b"\x89PNG\x00\x01\x02\xff" * 9, "neither a workbook nor text"),
        (zipped(a_csv=CLEAN)[:-30], "cannot be unpacked"),
        (CLEAN.replace("02-28", "02-30"), "'2020-02-30' on line 3 is not a date"),
        (CLEAN.replace("2020-01-31", "2020-0131"), "Line 2 has numbers"),
        (CLEAN + ",1,2\n2020-03-31,3,4\n", "Line 4 has numbers"),
        (CLEAN.replace("1234.5", "1,234.5"), "Line 2 has more cells"),
        (CLEAN.replace("0.25", '"0,25"'), "'0,25' .* decimal mark is '.'"),
        (CLEAN.replace("0.25", "0.25%"), "has a percent sign, but '-1.5'"),
        (CLEAN.replace("0.25", '"0.25'), "never closed"),
        (dated(["192607", "1927"]), "spelled in two ways"),
        (dated(["13/01/2020", "01/14/2020"]), "'01/14/2020' on line 3 is not a date"),
        (dated(["18711", "18712"]), "day numbers or quarters"),
        (dated(["1871.04", "1871.13"]), "years with a fraction"),
        ("date a b\n202001 1 2\n202002 3\n", "line 3 has fewer"),
    ],
    ids=range(18),
)
def test_a_broken_file_is_refused_with_its_cause(read, content, message):
    with pytest.raises(ValueError, match=f"Cannot read download.csv.*{message}"):
        read(content)


@pytest.mark.parametrize(
    "content, message, returns",
    [
        (CLEAN + "Total,2485.25,-1.25\n", "Line 4, marked 'Total'", [0.25, -1.5]),
        (CLEAN.replace("n\n", "n\nTransform:,5,2\n"), "Line 2", [0.25, -1.5]),
        (CLEAN.replace("0.25\n", "0.25\nRevised\n"), "Line 3", [0.25, -1.5]),
        (CLEAN + "Weekly\n" + CLEAN, "several tables.*block=", [0.25, -1.5]),
        (CLEAN.replace(",-1.5", ""), "Line 3 has fewer cells", [0.25, np.nan]),
        (CLEAN.replace("-1.5", "-999"), r"kept.*missing=\[-999\]", [0.25, -999]),
        ("date,Return\n2020,2.5%\n2021,-1 %\n", "in percent, and stays so", [2.5, -1]),
        (CLEAN.replace("Price", "Prix €").encode("cp1252"), "'Prix €'", [0.25, -1.5]),
    ],
    ids=range(8),
)
def test_a_judgement_is_never_silent(read, content, message, returns):
    with pytest.warns(cl.CourseWarning, match=message):
        table = read(content)
    np.testing.assert_array_equal(table["Return"], returns)


@pytest.mark.parametrize(
    "pack",
    [
        str.encode,
        lambda text: zipped(a_csv=text),
        lambda text: gzip.compress(text.encode()),
        lambda text: workbook(Sheet=[[text[:30_000]]] + [[i] for i in range(500)]),
    ],
    ids=["plain", "zip", "gzip", "workbook"],
)
def test_a_file_past_the_limit_is_refused(read, pack):
    with pytest.raises(ValueError, match="too large.*limit is 20,000.*max_bytes="):
        read(pack(CLEAN + "\n" * 100_000), max_bytes=20_000)


def test_a_gzip_cut_short_is_not_taken_for_a_large_one(read):
    packed = gzip.compress(FRENCH.encode())
    for size in range(20, len(packed), 10):
        with pytest.raises(ValueError, match="cannot be unpacked.*Download it again"):
            read(packed[:size])


def test_the_default_limit_is_checked_before_any_reading(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(2_000_000_001)
    with pytest.raises(ValueError, match="limit is 2,000,000,000"):
        cl.read_table(tmp_path / "huge.csv")


def test_an_absent_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="There is no file at"):
        cl.read_table(tmp_path / "absent.csv")


@settings(max_examples=30, derandomize=True, deadline=None)
@given(
    st.lists(st.floats(-50, 1e9), min_size=3, max_size=3),
    st.sampled_from([(",", "."), (";", ","), ("\t", ","), ("\t", ".")]),
    st.sampled_from(["%Y%m%d", "%m/%d/%Y", "%d.%m.%y", "%d %B %Y"]),
    st.sampled_from(["utf-8", "utf-16"]),
    st.permutations(range(4)),
)
def test_what_pandas_writes_comes_back(
    tmp_path_factory, values, marks, spelling, encoding, order
):
    path = tmp_path_factory.mktemp("saved") / "saved.csv"
    dates = pd.date_range("1999-11-30", periods=4, freq="ME", name="date")
    table = pd.DataFrame({"x": [0.5, *values]}, dates)
    options = dict(date_format=spelling, encoding=encoding)
    table.take(order).to_csv(path, sep=marks[0], decimal=marks[1], **options)
    back = cl.read_table(path)
    assert back.index.tolist() == dates.tolist()
    assert back["x"].tolist() == table["x"].tolist()


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf16_may_start_with_any_letter(tmp_path, encoding):
    path = tmp_path / "prices.csv"
    path.write_bytes("Дата,x\n2020-01-31,1.5\n2020-02-29,2.5\n".encode(encoding))
    assert cl.read_table(path)["x"].tolist() == [1.5, 2.5]
