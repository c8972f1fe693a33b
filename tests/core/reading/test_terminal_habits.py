"""Ways of writing that only the whole column, or the column beside it, explains."""

from datetime import datetime

import pytest

from quayplan.core.reading.cells.moments import DateOrder
from quayplan.core.reading.cells.values import parse_moment
from schedule_forms import HEADER, HERON, TERN, causes, counts, doubts, read_lines, vessels

STAY = "2026-06-29 07:30,2026-06-30 14:00"


def arrivals(reading):
    return [call.arrival.isoformat(" ", "minutes") for call in reading.schedule.calls]


@pytest.mark.parametrize(
    "text",
    [
        "17:05 29/06/2026",
        "5:05 PM, June 29, 2026",
        "1705 hrs 29-Jun-2026",
        "29-JUN-26 05.05.00 PM",
        "Mon Jun 29 17:05:00 KST 2026",
        "06/29/2026 17:05 EDT",
        "29/06/2026 17:05 (SGT)",
    ],
)
def test_rarer_spellings_of_a_time(text):
    assert parse_moment(text) == datetime(2026, 6, 29, 17, 5)


@pytest.mark.parametrize("form", ["26-Jun-{} 0700", "{}-Jun-26 0700", "2606{} 07:00", "2026-06-{} 07"])
def test_the_column_shows_which_end_is_the_year(form):
    rows = (f"V{day},1,{form.format(day)},{form.format(day + 1)},1,2" for day in (10, 12, 14))
    reading = read_lines(HEADER, *rows)
    assert arrivals(reading) == [f"2026-06-{day} 07:00" for day in (10, 12, 14)]


def test_the_user_can_put_the_year_before_a_named_month():
    reading = read_lines(HEADER, "A,1,26-Jun-10 0700,26-Jun-10 1900,1,2", date_order=DateOrder.YMD)
    assert arrivals(reading) == ["2026-06-10 07:00"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (("15", "1830", "30"), ("00:15", "18:30", "00:30")),
        (("15", "18", "3"), ("15:00", "18:00", "03:00")),
        (("0.15", "18.30", "7"), ("00:15", "18:30", "07:00")),
    ],
)
def test_the_column_shows_what_a_bare_number_is_as_a_time(written, meant):
    rows = (f"V{n},1,2026-06-29,Mon,{clock},2026-06-30 14:00,1,2" for n, clock in enumerate(written))
    reading = read_lines("Vessel,Berth,ETB Date,Day,Time,ETD,Discharge,Load", *rows)
    assert arrivals(reading) == [f"2026-06-29 {clock}" for clock in meant]


@pytest.mark.parametrize("none", ["0", "00:00", "0000-00-00 00:00", "1900-01-01 00:00", "1970-01-01 09:00"])
def test_a_stand_in_for_no_actual_time_leaves_the_planned_one(none):
    rows = [f"A,1,{STAY},1,2,2026-06-29 09:00", *(f"{name},2,{STAY},1,2,{none}" for name in "BCDE")]
    assert arrivals(read_lines(f"{HEADER},ATB", *rows)) == ["2026-06-29 09:00", *["2026-06-29 07:30"] * 4]


@pytest.mark.parametrize("berth", ["1 - Stbd", "1/P", "1 좌현", "1 (10-25)", "1(S) (10~25)", "〃"])
def test_one_berth_in_other_words(berth):
    reading = read_lines(HEADER, f"A,1,{STAY},1,2", f"B,{berth},{STAY},1,2")
    assert [call.berth for call in reading.schedule.calls] == ["1", "1"]


def test_berths_that_may_be_two_sides_of_one_are_pointed_out():
    assert "two berths" in doubts(read_lines(HEADER, f"A,B1P,{STAY},1,2", f"B,B1S,{STAY},1,2"))


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("수입,수입환적,수출,수출환적", (140, 250, 0)),
        ("양하,양하 T/S,적하,적하 T/S", (100, 200, 0)),
    ],
)
def test_transshipment_is_part_of_discharge_but_not_of_imports(header, expected):
    reading = read_lines(f"Vessel,Berth,Arrival,Departure,{header}", f"A,1,{STAY},100,40,200,50")
    assert counts(reading) == [expected]
    assert any(header.split(",")[1] in str(note) for note in reading.notes)


@pytest.mark.parametrize(
    "header", ["DISC,LDG,RSTW", "Dis.,Ld.,R/S", "disCnt,lodCnt,shiftCnt", "양하,적하,선내이동"]
)
def test_short_names_of_counts(header):
    reading = read_lines(f"Vessel,Berth,Arrival,Departure,{header}", f"A,1,{STAY},1,2,3")
    assert counts(reading) == [(1, 2, 3)]


@pytest.mark.parametrize("name", ["Gull - CANCELLED", "Gull / omit", "취소 Gull"])
def test_a_cancellation_written_beside_the_name(name):
    reading = read_lines(HEADER, HERON, f"{name},1,{STAY},1,2", f"Void Runner,1,{STAY},1,2")
    assert vessels(reading) == ["Heron", "Void Runner"]
    assert "cancelled" in causes(reading)[3]


def test_a_call_in_a_mistyped_year_does_not_stop_the_rest():
    stray = f"Gull,1,{STAY.replace('2026', '2062')},1,2"
    reading = read_lines(HEADER, HERON, stray, TERN, f"Skua,1,{STAY},1,2")
    assert vessels(reading) == ["Heron", "Tern", "Skua"]
    assert causes(reading) == {3: "The year 2062 cannot be right."}


def test_a_column_of_unreadable_times_is_named_with_a_value():
    reading = read_lines(HEADER, "A,1,early on,2026-06-30 14:00,1,2")
    assert "Arrival: “early on” is not a date and time." in reading.questions[0].text
