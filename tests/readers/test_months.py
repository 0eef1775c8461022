"""Figures for a day, a week or one connection never pass as months."""

import datetime
from collections import Counter

import numpy as np
import pytest

from mnocontract.readers import ReadWarning, fast, read_form, read_usage

from . import STRICT, only_the_shortcut
from .test_forms import PAY, SHARE, text
from .test_workbook import xlsx

pytestmark = STRICT


@pytest.mark.parametrize(
    ("header", "days"),
    [
        ("Traffic (GB/day)", 1),
        ("daily_gb", 1),
        ("GB used yesterday", 1),
        ("GB per day in May", 1),
        ("日均流量 (GB)", 1),
        ("GB per hour", 1 / 24),
        ("GB/week", 7),
        ("Data used last week (GB)", 7),
        ("Usage in the past 14 days (GB)", 14),
        ("GB over the last three months", 365.25 / 4),
        ("Annual usage (GB)", 365.25),
    ],
)
def test_other_periods_are_converted_with_a_warning(header, days):
    data = text([[PAY, SHARE, header], [2, 30, 6]])
    for read in read_usage, lambda data: read_form(data).month_1:
        with pytest.warns(ReadWarning, match="to make a month"):
            assert list(read(data)) == pytest.approx([6 / days * 365.25 / 12])


@pytest.mark.parametrize(
    "header",
    [
        "Usage in the last 30 days (GB)",
        "30-day usage (GB)",
        "Monthly usage last year (GB)",
        "GB in March last year",
        "Average usage over the last 3 months (GB)",
    ],
)
def test_a_month_is_left_alone(header):
    assert read_usage(text([["id", header], [1, 6]])).tolist() == [6]


def test_a_monthly_column_is_preferred():
    assert read_usage(b"daily_gb,monthly_gb\n1,28\n").tolist() == [28]


LOG = [
    ("Ann", 1, 5, 300),
    ("Bo", 1, 5, 50),
    ("ANN", 1, 28, 900),
    ("Ann", 2, 5, 70),
    ("Bo", 1, 6, 5),
]
SUMS = [1.2, 0.055, 0.07]


@pytest.mark.parametrize(
    "written",
    [
        str,
        "{:%Y-%m-%dT%H:%M:%SZ}".format,
        "{:%d/%m/%Y}".format,
        "{:%m/%d/%y %I:%M %p}".format,
        "{:%d %B %Y}".format,
        "{:%b %d, %Y}".format,
        "{0.year}年{0.month}月{0.day}日".format,
        "{:%Y%m%d}".format,
        lambda date: date.toordinal() - datetime.date(1899, 12, 30).toordinal(),
    ],
)
def test_connections_are_summed_by_user_and_month(written):
    rows = [
        [i, mb, written(datetime.datetime(2025, month, day, 8)), user]
        for i, (user, month, day, mb) in enumerate(LOG)
    ]
    rows.insert(0, ["id", "Volume (MB)", "Start date", "Customer ID"])
    for data in text(rows), xlsx(Log=rows):
        with pytest.warns(ReadWarning, match="^5 rows were summed by user and month into 3 "):
            assert read_usage(data) == pytest.approx(SUMS)


def test_daily_rows_are_summed_and_not_scaled():
    with pytest.warns(ReadWarning, match="summed"):
        assert read_usage(text([["user", "month", "day", "daily_mb"], *LOG])) == pytest.approx(SUMS)


@pytest.mark.parametrize("quickly", [True, False])
def test_a_long_log_against_a_tally(quickly, monkeypatch):
    if quickly:
        only_the_shortcut(monkeypatch)
    else:
        monkeypatch.setattr(fast, "read", lambda *arguments: None)
    rng, tally, rows = np.random.default_rng(1), Counter(), [["user", "date", "GB"]]
    for user, day, amount in rng.integers(1, [4, 800, 9], (600, 3)).tolist():
        date = datetime.date(2023, 1, 1) + datetime.timedelta(day)
        rows.append([user, date, amount])
        tally[user, date.year, date.month] += amount
    with pytest.warns(ReadWarning, match="summed"):
        assert read_usage(text(rows)).tolist() == list(tally.values())


def test_a_wild_sum_is_named_by_its_rows():
    rows = [[user, f"2025-01-{day}", 4] for user in range(8) for day in (11, 12)]
    data = text([["user", "date", "GB"], *rows, [8, "2025-01-11", 900], [8, "2025-01-12", 3]])
    with pytest.warns(ReadWarning, match="part of a month far above") as caught:
        assert read_usage(data).tolist() == [8] * 8 + [903]
    assert caught[0].message.leave_out == [18, 19]
    with pytest.warns(ReadWarning, match="summed"):
        assert read_usage(data, leave_out=[18]).tolist() == [8] * 8 + [3]


@pytest.mark.parametrize(
    "table",
    [
        "date,GB\n2025-01-05,2\n2025-01-06,3",
        "id,session_date,GB\n1,2025-01-05,2\n2,2025-01-06,3",
        "user,date,GB\n1,05/01/2025,2\n1,06/01/2025,3",
        "user,date,GB\n1,soon,2\n1,later,3",
        "user,date,GB\n1,,2\n1,,3",
        "user,day,GB\n1,5,2\n1,6,3",
        "user,date,GB\n1,Feb 28,2\n1,Feb 29,3",  # two days, or two years
    ],
)
def test_rows_that_cannot_be_summed_get_a_warning_whose_cure_works(table):
    with pytest.warns(ReadWarning, match="^Each row was read as a whole month"):
        assert read_usage(table.encode()).tolist() == [2, 3]
    assert read_usage(table.replace("GB", "monthly GB").encode()).tolist() == [2, 3]


def test_one_repeated_name_does_not_turn_months_into_sums():
    rows = [[name, "May", 4] for name in ("Ann", "Bo", "Cy", "Di", "Ann")]
    with pytest.warns(ReadWarning, match="^Each row was read as a whole month"):
        assert read_usage(text([["name", "month", "GB"], *rows])).tolist() == [4] * 5


@pytest.mark.parametrize(
    "table",
    [
        "user,bill_date,GB\n1,2025-01-31,2\n1,2025-02-28,3",
        "user,date,GB\n1,Jan-25,2\n1,Feb-25,3",
        "user,year,month,GB\n1,2024,5,2\n1,2025,5,3",
        "user,signup_date,GB\n1,2020-01-05,2\n1,2020-01-05,3",
        "month,GB\nMay,2\nMay,3",
        f'Timestamp,"{PAY}",GB\n2025-01-05,1,2\n2025-01-05,1,3',
    ],
)
def test_dated_months_stay_months(table):
    assert read_usage(table.encode()).tolist() == [2, 3]
