"""Known wording is read in silence. Anything else gets a note or a question, and an argument."""

import warnings

import numpy as np
import pytest

from mnocontract import samples
from mnocontract.readers import (
    BadCellsError,
    ReadWarning,
    describe,
    fast,
    read_form,
    read_survey,
    read_usage,
    wording,
)

from .test_forms import MANUAL, MONTHS, PAY, QUESTIONS, SHARE, TOOLS, text

pytestmark = pytest.mark.filterwarnings("error")

OLD = [
    "Your mobile data has run out this month. What would you pay for 1 more GB?",
    "What share of the extra use could you move to Wi-Fi? (%)",
]
DAYS = 365.25 / 12


def test_the_manuals_form_is_the_known_one_and_the_old_form_reads_the_same():
    assert [PAY, SHARE] == [wording.VALUATION, wording.SHARE] and wording.CAP in MANUAL
    for header in QUESTIONS, [*OLD, *MONTHS]:
        form = read_form(text([header, [2, 80, 10, 12, 9]]))
        assert form.to_dict("list") == {
            "valuation": [2],
            "substitutability": [0.8],
            **{"month_1": [10], "month_2": [12], "month_3": [9]},
        }
    for tool in TOOLS[:3]:
        assert len(read_form(text(tool()))) == 2


def test_the_present_cap():
    rows = [[2, 80, 10, 12, 9, cap] for cap in (20, "", "Unlimited")]
    caps = read_form(text([[*QUESTIONS, wording.CAP], *rows]))["cap"]
    np.testing.assert_equal(caps.to_numpy(), [20, np.nan, np.nan])
    other = text([[*QUESTIONS, "Plan (MB)"], rows[0]])
    assert "cap" not in read_form(other) and read_form(other, cap="plan (mb)").cap[2] == 0.02


@pytest.mark.parametrize(
    "header", ["Uso diario (GB)", "Tagesverbrauch (GB)", "Hotspot data used (GB)", "Bundle (GB)"]
)
def test_unknown_words_get_a_note_until_the_caller_confirms(header):
    data = text([[header], [2]])
    with pytest.warns(ReadWarning, match="taken as mobile data used per month.*column= and per="):
        assert read_usage(data).tolist() == [2]
    assert read_usage(data, header, per="day") == pytest.approx([2 * DAYS])
    assert read_usage(data, header, per="quarter") == pytest.approx([2 / 3])


@pytest.mark.parametrize(
    "header", ["GB on an average day", "Data use in a typical week (GB)", "GB, by the hour"]
)
def test_a_period_that_is_not_understood_is_asked_about(header):
    with pytest.raises(ValueError, match="per="):
        read_usage(text([[header], [2]]))


@pytest.mark.parametrize("other", ["Data used on Wi-Fi", "Laptop data used", "Roaming usage"])
def test_a_month_that_is_worded_otherwise_is_named_and_not_read(other):
    with pytest.warns(ReadWarning, match=f"{other}.*went unread"):
        form = read_form(text([[*QUESTIONS[:4], f"{other} 3 months ago (GB)"], [2, 80, 1, 2, 99]]))
    assert form.filter(like="month").to_numpy().tolist() == [[1, 2]]


def test_a_size_is_not_preferred_to_a_column_that_says_used():
    data = b"Name,Bundle (GB),Used\na,50,12\nb,20,7\n"
    with pytest.raises(ValueError, match=r"'Bundle \(GB\)', 'Used'; pass column="):
        read_usage(data)
    assert read_usage(data, "Used", "GB").tolist() == [12, 7]


@pytest.mark.parametrize(
    ("header", "cells", "argument", "expected"),
    [
        (["What would you pay for a phone?", SHARE], [40, 80], {"amount": 20}, [2, 0.8]),
        (["Valuation of 5 GB", SHARE], [40, 80], {"amount": 5}, [8, 0.8]),
        ([PAY, "From 1 to 5, what share is on Wi-Fi? (%)"], [2, 4], {"scale": 5}, [2, 0.8]),
        ([PAY, SHARE], [2, 0.8], {"scale": 1}, [2, 0.8]),
        (["theta", "beta"], [2, 8], {"scale": 10}, [2, 0.8]),
    ],
)
def test_a_question_names_the_argument_that_settles_it(header, cells, argument, expected):
    with pytest.raises(ValueError, match=f"{next(iter(argument))}="):
        read_survey(text([header, cells]))
    assert read_survey(text([header, cells]), *header, **argument).loc[0].tolist() == expected


@pytest.mark.parametrize("times", [1, 50])
def test_one_decimal_point_does_not_turn_thousands_into_ones(times):
    rows = [[cell, 50] for cell in ("5.000", "10.000", "4000.00", "7.500")] * times
    with pytest.raises(ValueError, match=r"'5\.000' may hold a decimal mark"):
        read_survey(text([[PAY, SHARE], *rows]))


def test_the_days_of_one_account_and_a_named_user():
    rows = [["x", "2026-05-01", 500], ["y", "2026-05-02", 300], ["x", "2026-06-01", 400]]
    data = text([["Line", "When", "Data used (MB)"], *rows])
    assert read_usage(data, date="When") == pytest.approx([0.8, 0.4])
    assert read_usage(data, per="day", user="line", date="when") == pytest.approx([0.5, 0.3, 0.4])
    for wrong in {"user": "Line"}, {"date": "Line"}, {"date": "Data used (MB)"}, {"date": "no"}:
        with pytest.raises(ValueError, match=r"date|both"):
            read_usage(data, **wrong)


def test_a_make_of_phone_is_no_user_and_the_usage_is_no_date():
    rows = [[f"2026-11-02 09:0{i}", make, i + 1] for i, make in enumerate("ABABA")]
    with pytest.warns(ReadWarning, match="read as a whole month"):
        months = read_usage(text([["Timestamp", "Phone", "Usage (GB)"], *rows]))
    assert months.tolist() == [1, 2, 3, 4, 5]
    data = b"user,GB used to date\na,10\na,12\n"
    assert read_usage(data, "GB used to date", per="month").tolist() == [10, 12]


@pytest.mark.parametrize("form", ["{}.0", "+1555010{}", "{}e1", "00{}"])
def test_ids_that_look_like_numbers(form):
    rows = [[form.format(i % 3), f"2026-05-{1 + i % 28:02}", 100] for i in range(120)]
    with pytest.warns(ReadWarning, match="summed"):
        assert read_usage(text([["user_id", "date", "mb_used"], *rows])) == pytest.approx([4] * 3)


def test_one_bad_month_can_be_blanked_and_the_person_kept():
    data = text([QUESTIONS, [2, 80, 10, 12, 9], [5, 25, 4, "no idea", 3], ["?", 5, 1, "x", 1]])
    with pytest.raises(BadCellsError, match=r"blank=\[\(3, .*\)\] and leave_out=\[4\]") as caught:
        read_form(data)
    form = read_form(data, blank=caught.value.blank, leave_out=[4])
    np.testing.assert_equal(form.loc[3].to_numpy(), [5, 0.25, 4, np.nan, 3])
    for wrong in [(9, MONTHS[0])], [(3, "June")], [3], "3":
        with pytest.raises((ValueError, TypeError), match="blank"):
            read_form(data, blank=wrong)


def test_what_was_read():
    data = text([[PAY, SHARE, "MB per week"], [2, 80, 700], [4, 40, ""], [9, 50, 1400]])
    table = describe(data)
    assert table["header"].tolist() == [PAY, SHARE, "MB per week"]
    assert table["unit"].tolist() == ["money per 1 GB", "%", "MB"]
    assert table.loc["month_1", ["period", "count"]].tolist() == ["week", 2]
    assert table["median"].tolist() == pytest.approx([4, 0.5, 0.15 * DAYS])
    assert describe(samples.USAGE, "usage")["count"].tolist() == [480]


HEADERS = [*QUESTIONS, wording.CAP, "theta", "beta", "user", "id", "Phone number", "date", "month"]
HEADERS += ["year", "Timestamp", "GB used to date", "daily_mb", "usage", "unit", "", "GB", "用量"]
NUMBERS = ["{}", "{}.5", "{},5", "{}.000", "0.{}", "{}%", "{} GB", "${}", "-{}", "{}e400", "", "NA"]
LABELS = ["{}.0", "+1555{}", "u{}", "2026-05-{}", "{}/5/26", "May {}", "4500{}", "20260{}", "True"]
LABELS += ["inf", " ", "9" * 30, "MB", "2026-05-0{}T08:00Z", "{}月", "{}", '"', "Total", "0000-{}"]


@pytest.mark.parametrize("seed", range(150))
def test_any_table_is_read_or_refused_in_our_words_and_alike_by_both_parsers(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    header = [*[[PAY, SHARE, MONTHS[0]], ["user", "date", "GB"], ["GB"]][seed % 3]]
    header += list(rng.choice(HEADERS, rng.integers(3), replace=False))
    size, columns = rng.choice([1, 4, 98, 99, 100, 130]), []
    for name in header:
        labels = name.lower() in "user id phone number date month year timestamp unit"
        kinds = LABELS if labels else NUMBERS
        usual = kinds[rng.integers(len(kinds) if labels or rng.random() < 0.2 else 2)]
        cells = [usual.format(n) for n in rng.integers(1, 9, size)]
        if rng.random() < 0.3:
            cells[rng.integers(size)] = str(rng.choice(NUMBERS + LABELS)).format(7)
        columns.append(cells)
    data = text([header, *zip(*columns, strict=True)])
    named = {
        key: str(rng.choice(header)) for key in ("column", "user", "date") if rng.random() < 0.3
    }

    def outcomes():
        for read, options in (
            (read_usage, {}),
            (read_usage, named),
            (read_survey, {}),
            (read_form, {}),
        ):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    yield np.nan_to_num(np.asarray(read(data, **options)), nan=-1).round(9).tolist()
                except ValueError as error:
                    assert type(error) in (ValueError, BadCellsError)
                    assert "mnocontract" in str(_raised_in(error))
                    yield "refused"
            assert all(each.category is ReadWarning for each in caught)

    quickly = list(outcomes())
    monkeypatch.setattr(fast, "read", lambda *arguments: None)
    assert list(outcomes()) == quickly


def _raised_in(error):
    """The file of the `raise` statement behind `error`, or None if a library raised it."""
    last = pytest.ExceptionInfo.from_exception(error).traceback[-1]
    return last.path if "raise " in str(last.statement) else None
