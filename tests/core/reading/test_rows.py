from datetime import date, datetime

import pytest

from builders import make_terminal
from quayplan.core.reading.common.choices import ALL_SITES
from quayplan.core.reading.common.notes import Topic
from schedule_forms import HEADER, HERON, TERN, causes, counts, doubts, read_lines, vessels


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (",A,2026-07-01 08:00,2026-07-02 08:00,1,2", "no vessel name"),
        ("Gull,A,-,2026-07-02 08:00,1,2", "no arrival"),
        ("Gull,A,2026-07-01 08:00,TBA,1,2", "no departure"),
        ("Gull,A,,,1,2", "no arrival"),
        ("Gull,,,,,", "no arrival"),
        ("Total,A,,,1,2", "no arrival"),
        ("Gull,A,2026-07-32 08:00,2026-07-02 08:00,1,2", "Arrival: “2026-07-32 08:00” is not a date"),
        ("Gull,A,2026-07-02 08:00,2026-07-01 08:00,1,2", "is not after the arrival"),
        ("Gull,A,2026-07-01 08:00,2029-07-02 08:00,1,2", "limit of 60 days"),
        ("Gull,A,2026-07-01 08:00,2026-07-02 08:00,-1,2", "Discharge: “-1” is not a count"),
        ("Gull,A,2026-07-01 08:00,2026-07-02 08:00,1,#REF!", "Load: the cell shows the error #REF!"),
        ("Gull,A,2026-07-01 08:00,2026-07-02 08:00,1,514,200", "has 7 cells"),
        ("Gull,A,2026-07-01 08:00,2026-07-02 08:00,1", "has 5 cells"),
        ('"Gull,A,2026-07-01 08:00,2026-07-02 08:00,1,2"', "has 1 cells"),
        ("Gull (취소),A,2026-07-01 08:00,2026-07-02 08:00,1,2", "cancelled"),
        (HERON, "repeats row 2"),
        (HERON.replace("100", "150"), "same call as row 2"),
    ],
)
def test_a_bad_row_is_listed_and_stops_nothing(row, cause):
    reading = read_lines(HEADER, HERON, row, TERN)
    assert vessels(reading) == ["Heron", "Tern"]
    assert list(causes(reading)) == [3] and cause in causes(reading)[3]


def test_a_bad_first_row_is_not_taken_for_more_header():
    assert list(causes(read_lines(HEADER, "Gull,TBA,TBA,TBA,,", HERON))) == [2]
    assert list(causes(read_lines(HEADER, ",,TBA,TBA,none,none", HERON))) == [2]


def test_an_open_quote_swallows_no_rows():
    assert vessels(read_lines(HEADER, f'"{HERON}', TERN)) == ['"Heron', "Tern"]


@pytest.mark.parametrize(
    "row",
    [
        "",
        ",,,,,",
        HEADER,
        "합계,,,,130,240",
        "Total 2 vessels,,,,130,240",
        ",,,,130,240",
        "Source: the terminal, June 2026",
        "※ 변경될 수 있습니다",
        "Printed by the berth desk",
    ],
)
def test_what_stands_under_the_table_is_no_call(row):
    reading = read_lines(HEADER, HERON, TERN, row)
    assert reading.schedule == read_lines(HEADER, HERON, TERN).schedule
    assert not reading.needs_attention


def test_rows_under_another_header_are_not_read_by_the_first():
    lines = (HEADER, HERON, "", HEADER.replace("Discharge,Load", "Load,Discharge"), TERN)
    assert "another header, in row 4" in causes(read_lines(*lines))[5]
    assert counts(read_lines(*lines, header_row=4)) == [(40, 30, 0)]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("상태", "취소"),
        ("Status", "CANCELLED"),
        ("비고", "기항 취소"),
        ("Info", "Omit"),
        ("비고", "태풍으로 취소"),
        ("Remarks", "Cancelled due to fog"),
        ("Cancelled", "Y"),
    ],
)
def test_cancelled_calls_are_listed_but_need_no_attention(name, value):
    reading = read_lines(f"{HEADER},{name}", f"{HERON},{value}", f"{TERN},")
    assert vessels(reading) == ["Tern"] and "cancelled" in causes(reading)[2]
    assert not reading.needs_attention


def test_a_remark_about_cancelling_something_else_is_only_doubted():
    reading = read_lines(f"{HEADER},Remarks", f"{HERON},bunkering cancelled")
    assert vessels(reading) == ["Heron"] and "bunkering cancelled" in doubts(reading)


def test_a_voyage_may_shift_berth_and_two_ships_may_share_a_voyage_number():
    shifted = "Heron,B,2026-06-30 15:00,2026-06-30 22:00,5,5"
    reading = read_lines(f"{HEADER},Voyage", f"{HERON},01E", f"{TERN},01E", f"{shifted},01E")
    assert vessels(reading) == ["Heron", "Tern", "Heron"]
    assert doubts(reading).startswith("Row 4: The same voyage")


def test_overlaps_and_calls_without_moves_are_only_notes():
    reading = read_lines(HEADER, HERON, TERN.replace(",B,", ",A,").replace("30,40", ",0"))
    assert len(reading.schedule.calls) == 2 and not reading.needs_attention
    assert [note.rows for note in reading.notes] == [(3,), (3,)]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [("1.514", "200", [(1514, 200, 0)]), ("1514.000", "200.000", [(1514, 200, 0)]), ("1.000", "20.000", [])],
)
def test_the_counts_together_say_what_a_dot_means(first, second, expected):
    assert counts(read_lines(HEADER, HERON.replace("100,200", f"{first},{second}"))) == expected


def test_the_date_range_goes_by_arrival_and_a_bare_end_takes_its_whole_day():
    lines = (HEADER, HERON, TERN, "Gull,,2026-07-05 08:00,,1,2")
    assert vessels(read_lines(*lines, end=date(2026, 6, 29))) == ["Heron"]
    assert vessels(read_lines(*lines, start=date(2026, 6, 30), end=date(2026, 6, 30))) == ["Tern"]
    assert vessels(read_lines(*lines, end=datetime(2026, 6, 30, 8))) == ["Heron"]
    assert not causes(read_lines(*lines, end=date(2026, 7, 4)))
    assert "arrivals run from 2026-06-29" in read_lines(*lines, start=date(2027, 1, 1)).obstacle.text


@pytest.mark.parametrize("name", ["구분", "터미널", "부두", "Terminal"])
def test_several_sites_need_a_choice(name):
    lines = (f"{name},{HEADER}", f"North,{HERON}", f"South,{TERN}")
    assert read_lines(*lines).obstacle.topic is Topic.SITE
    assert vessels(read_lines(*lines, site="south")) == ["Tern"]
    assert vessels(read_lines(*lines, terminal=make_terminal(name="North"))) == ["Heron"]
    assert "The sites are: North (1), South (1)" in read_lines(*lines, site="West").obstacle.text


def test_sites_taken_together_keep_their_berths_apart():
    reading = read_lines(f"Terminal,{HEADER}", f"North,{HERON}", f"South,{HERON}", site=ALL_SITES)
    assert reading.terminal.berth_names == ("North A", "South A")


def test_a_file_without_counts_can_be_taken_but_not_planned():
    reading = read_lines("Vessel,Berth,ETB,ETD", HERON.removesuffix(",100,200"))
    assert vessels(reading) == ["Heron"] and reading.obstacle is None
    assert "no container counts" in reading.questions[0].text
