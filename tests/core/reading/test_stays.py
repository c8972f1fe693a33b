from datetime import datetime

import pytest

from quayplan.core.reading.cells.moments import DateOrder
from quayplan.core.reading.common.notes import Topic
from schedule_forms import HEADER, causes, doubts, read_lines


def read_stays(*stays, above=(), **choices):
    rows = (f"V{number},1,{stay},1,2" for number, stay in enumerate(stays))
    return read_lines(*above, HEADER, *rows, **choices)


def arrivals(reading):
    return [call.arrival.date().isoformat() for call in reading.schedule.calls]


SAME_DAY = "03/04/2026 08:00,03/04/2026 20:00"


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ("13/04/2026 08:00,13/04/2026 20:00", "2026-04-03"),
        ("03/13/2026 08:00,03/13/2026 20:00", "2026-03-04"),
        ("04/04/2026 08:00,05/04/2026 20:00", "2026-04-03"),  # the other way, it would stay for a month
        ("03/05/2026 08:00,03/06/2026 20:00", "2026-03-04"),
    ],
)
def test_the_whole_column_settles_day_and_month(other, expected):
    reading = read_stays(SAME_DAY, other)
    assert arrivals(reading)[0] == expected
    assert reading.needs_attention == ("13" not in other)  # likely, but not certain
    assert any("Dates are read as" in str(note) for note in reading.notes)


def test_another_column_can_settle_it():
    reading = read_lines(f"{HEADER},Cut-off", f"Heron,1,{SAME_DAY},1,2,30/03/2026 12:00")
    assert arrivals(reading) == ["2026-04-03"]


@pytest.mark.parametrize(
    "others", [(), ("13/04/2026 08:00,13/04/2026 20:00", "04/14/2026 08:00,04/14/2026 20:00")]
)
def test_what_stays_ambiguous_is_asked(others):
    reading = read_stays(SAME_DAY, *others)
    assert [question.topic for question in reading.questions] == [Topic.DATE_ORDER]
    assert not reading.schedule.calls
    assert arrivals(read_stays(SAME_DAY, *others, date_order=DateOrder.MDY))[0] == "2026-03-04"


def test_one_date_written_the_other_way_is_a_problem_of_its_row():
    days = (f"{day}/04/2026 08:00,{day}/04/2026 20:00" for day in range(13, 20))
    reading = read_stays("04/20/2026 08:00,04/20/2026 20:00", *days)
    assert list(causes(reading)) == [2] and len(reading.schedule.calls) == 7


def test_the_order_of_last_time_counts_only_where_the_file_does_not_tell():
    usual = {"usual_date_order": DateOrder.MDY}
    assert "like last time" in doubts(read_stays(SAME_DAY, **usual))
    assert arrivals(read_stays(SAME_DAY, "13/04/2026 08:00,13/04/2026 20:00", **usual))[0] == "2026-04-03"


@pytest.mark.parametrize(
    "stays",
    [
        ("26/07/27 08:00,26/07/28 08:00",),
        ("27/07/26 08:00,28/07/26 08:00",),
        ("07/27/26 08:00,07/28/26 08:00",),
        tuple(f"26/07/{day} 08:00,26/07/{day} 18:00" for day in (27, 28)),
    ],
)
def test_years_of_two_digits(stays):
    assert arrivals(read_stays(*stays))[0] == "2026-07-27"


def test_korean_headers_put_the_year_first():
    reading = read_lines("선명,선석,접안,출항,양하,적하", "Heron,1,26/07/05 08:00,26/07/05 18:00,1,2")
    assert arrivals(reading) == ["2026-07-05"] and "year/month/day" in doubts(reading)


def test_dates_without_a_year_take_it_from_the_title_and_cross_new_year():
    reading = read_stays(
        "12/30 08:00,12/31 09:00",
        "12/31 20:00,01/01 09:00",
        "01/02 08:00,01/03 09:00",
        above=["2025년 12월 선석 배정"],
    )
    assert arrivals(reading) == ["2025-12-30", "2025-12-31", "2026-01-02"]
    assert reading.schedule.calls[1].departure == datetime(2026, 1, 1, 9)


def test_with_no_year_anywhere_it_is_doubted_and_can_be_chosen():
    stay = "7월 14일 08:00,7월 15일 09:00"
    assert "no year" in doubts(read_stays(stay))
    assert arrivals(read_stays(stay, year=2031)) == ["2031-07-14"]
    assert not read_stays(stay, year=2031).needs_attention


@pytest.mark.parametrize(
    ("stay", "said"),
    [
        ("2026-07-01T08:00Z,2026-07-02T08:00Z", "Time zones are ignored"),
        ("2026-07-01,2026-07-02 08:00", "no time of day"),
        ("2026-07-01 08:00,2026-08-02 08:00", "longer than 14 days"),
        ("2062-07-01 08:00,2062-07-02 08:00", "Row 4: Months away"),
    ],
)
def test_odd_times_are_doubted(stay, said):
    assert said in doubts(
        read_stays("2026-06-29 08:00,2026-06-29 18:00", "2026-06-30 08:00,2026-06-30 18:00", stay)
    )
