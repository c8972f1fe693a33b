from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quayplan.core.errors import InputError
from quayplan.core.reading.cells.clocks import clock_of
from quayplan.core.reading.cells.moments import DateOrder, stamp_of
from quayplan.core.reading.cells.values import parse_count, parse_moment

SPELLINGS = """
2026-06-29 17:05 | 2026/06/29 17:05:00 | 2026.06.29 17:05 | 2026-6-29T17:05 | (2026-06-29 17:05)
2026-06-29T17:05:00.000 | 2026-06-29T17:05:00+09:00 | 2026-06-29T17:05Z | 2026-06-29 17:05 KST
29/06/2026 17:05 | 06/29/2026 5:05 PM | 6/29/2026 17:05:00 PM | 29.06.2026 17.05 | 29/06/2026, 17h05
2026. 6. 29. 오후 5:05 | 2026-06-29 오후 5:05:00 | 2026년 6월 29일 17시 5분 | 2026-06-29(월) 17:05
2026년 6월 29일 월요일 오후 5시 05분 | 29-Jun-26 17:05 | Mon, Jun 29, 2026 5:05pm | 29JUN2026 1705
June 29th, 2026 at 5:05 p.m. | 202606291705 | 20260629 1705 | 20260629 17:05 | 20260629170500
2026-06-29 1705 | 2026/06/29/17:05 | ２０２６-０６-２９ １７:０５ | 46202.711805556 | 2026-Jun-29 17:05
2026-06-29 17:05 (예정) | 2026-06-29 17:05 (E) | 2026-06-2917:05 | 2026-06-29 17:05 LT
"""


@pytest.mark.parametrize("text", SPELLINGS.strip().replace("\n", " | ").split(" | "))
def test_spellings_of_one_moment(text):
    assert parse_moment(text) == datetime(2026, 6, 29, 17, 5)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2026-06-30 24:00", datetime(2026, 7, 1)),
        ("2026-06-30 12:10 AM", datetime(2026, 6, 30, 0, 10)),
        ("2026-06-30 오전 12:10", datetime(2026, 6, 30, 0, 10)),
        ("2026-06-30 12:10 PM", datetime(2026, 6, 30, 12, 10)),
        ("2026-06-30 5 pm", datetime(2026, 6, 30, 17)),
        ("2026.06.30", datetime(2026, 6, 30)),
        ("2026.6.3", datetime(2026, 6, 3)),
        ("2026. 06. 30.", datetime(2026, 6, 30)),
        ("2026. 06.30", datetime(2026, 6, 30)),
        ("30 June 2026", datetime(2026, 6, 30)),
        ("05/05/2026 08:00", datetime(2026, 5, 5, 8)),
    ],
)
def test_edges_of_the_day(text, expected):
    assert parse_moment(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            "-",
            "soon",
            "08:00",
            "06-29 08:00",
            "2026-02-30 08:00",
            "2026-06-29 25:00",
            "2026-06-29 08:61",
        ),
        *(
            "2026-06-29 17:00 AM",
            "0202-06-29 08:00",
            "9999-12-31 24:00",
            "2026-06-29 08:00 ~ 2026-06-30 09:00",
        ),
        *("2026-06-29 8", "2026-06-29 08:00-10:00", "26025"),
    ],
)
def test_what_is_no_moment_is_refused(text):
    with pytest.raises(InputError):
        parse_moment(text)


def test_a_typed_date_with_two_meanings_is_refused():
    with pytest.raises(InputError, match="more than one day"):
        parse_moment("03/04/2026 08:00")


def test_noise_in_an_excel_time_is_rounded_away():
    assert stamp_of(datetime(2026, 6, 29, 23, 59, 59, 999_700)).resolve(None) == datetime(2026, 6, 30)
    assert stamp_of(date(2026, 6, 29)).resolve(DateOrder.DMY) == datetime(2026, 6, 29)


@pytest.mark.parametrize(
    "cell", ["08:30", "0830", 830.0, time(8, 30), timedelta(hours=8.5), 8.5 / 24, "8:30 AM"]
)
def test_times_of_day(cell):
    assert clock_of(cell) == timedelta(hours=8.5)


@pytest.mark.parametrize(
    "text",
    [
        "1514",
        "1,514",
        "1 514",
        "1'514",
        "01514",
        "1514.0",
        "1,514.00",
        "1.514,00",
        "1514 VAN",
        "１５１４",
        "1.514e3",
    ],
)
def test_spellings_of_one_count(text):
    assert parse_count(text) == 1514


@pytest.mark.parametrize(
    "text", ["-5", "(5)", "12.5", "12,5", "1,51", "1.514", "about 5", "nan", "inf", "5/6", "9e9", "1 2"]
)
def test_what_is_no_count_is_refused(text):
    with pytest.raises(InputError):
        parse_count(text)


def test_nothing_counts_as_none():
    assert [parse_count(text) for text in ("", " ", "-", "–")] == [0, 0, 0, 0]


@given(st.text("0123456789-/.:, ()apmT년월일시²٣", max_size=24) | st.text(max_size=12))
def test_any_text_gives_a_value_or_a_clear_error(text):
    for parse, kind in ((parse_moment, datetime), (parse_count, int)):
        try:
            assert isinstance(parse(text), kind)
        except InputError as error:
            assert str(error)
