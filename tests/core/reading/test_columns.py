from datetime import datetime

import pytest

from quayplan.core.reading.common.choices import ColumnChoice
from quayplan.core.reading.common.notes import Topic
from quayplan.core.reading.common.roles import Role
from schedule_forms import HEADER, HERON, TERN, causes, counts, doubts, read_lines, vessels

ARRIVES, LEAVES = datetime(2026, 6, 29, 7, 30), datetime(2026, 6, 30, 14)
STAY = "2026-06-29 07:30,2026-06-30 14:00"
NAMES = {
    0: "선박|선명|모선명|선박명|선 명|선명(ROUTE)|"
    "Vessel Name|Ship|VESSEL_NAME|vesselName|호출부호|선명 Vessel",
    1: "선석|Berth No.|접안선석|BERTH|부두|Quay|선석(접안방향)",
    2: "접안(예정)일시|접안예정일시|접안예정시간(ETB)|입항일시|입항 예정일시|"
    "ETB/ATB|ETB|E.T.A.|Berthing|Arrival Time|접안",
    3: "출항(예정)일시|출항예정일시|출항일시|이안일시|"
    "ETD/ATD|ETD|Departure|Unberthing|Sailing|출항예정시간(ETD)",
    4: "양하|양하수량|양하수량(VAN)|Import|Disch.|To discharge|Discharge moves|양하 물량|DIS",
    5: "적하|선적|적하수량|선적수량|Export|Loading|Load (boxes)|LOD",
}


@pytest.mark.parametrize(
    ("column", "name"), [(c, name) for c, names in NAMES.items() for name in names.split("|")]
)
def test_names_of_columns(column, name):
    header = HEADER.split(",")
    header[column] = name
    reading = read_lines(",".join(header), HERON)
    (call,) = reading.schedule.calls
    assert (call.vessel, call.berth, call.arrival, call.departure) == ("Heron", "A", ARRIVES, LEAVES)
    assert counts(reading) == [(100, 200, 0)]
    assert not reading.needs_attention


@pytest.mark.parametrize("name", ["Shift", "S/H", "이적", "Restow", "Shifting", "이적수량"])
def test_names_of_restows(name):
    assert counts(read_lines(f"{HEADER},{name}", f"{HERON},7")) == [(100, 200, 7)]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(
            ("접안", "S"),
            ("접안방향", "Port"),
            ("입항", "2605"),
            ("출항", "013E"),
            ("입항", "12"),
            ("입항시간", "5"),
        ),
        *(("선사", "ONE"), ("반입마감일시", "2026-06-28 21:00"), ("반입시작", "2026-06-29 09:00")),
        *(
            ("업데이트일시", "2026-06-30 06:46"),
            ("Shift", "Night"),
            ("Discharge Port", "3"),
            ("양하완료", "50"),
        ),
        *(("양하(TEU)", "180"), ("Load remaining", "10"), ("Berth side", "P"), ("Vessel type", "Feeder")),
        *(
            ("Cargo cut-off", "2026-06-28 21:00"),
            ("Total", "300"),
            ("구분", "모선"),
            ("ETA next port", "2026-07-03 10:00"),
        ),
    ],
)
@pytest.mark.parametrize("header", [HEADER, "선명,선석,입항일시,출항일시,양하,적하"])
def test_look_alikes_change_nothing(header, name, value):
    reading = read_lines(f"{name},{header}", f"{value},{HERON}")
    assert reading.schedule == read_lines(HEADER, HERON).schedule
    assert not reading.needs_attention


def test_berthing_beats_port_arrival_and_actual_beats_planned():
    reading = read_lines(
        "Vessel,Berth,ETA,ATA,ETB,ATB,ETD,ATD,Import,Export",
        "A,1,2026-06-29 01:00,2026-06-29 02:00,2026-06-29 03:00,2026-06-29 04:00,"
        "2026-06-29 20:00,2026-06-29 21:00,1,1",
        "B,2,2026-06-29 01:00,2026-06-29 02:00,2026-06-29 03:00,-,2026-06-29 20:00,,1,1",
        "C,3,2026-06-29 01:00,,,,2026-06-29 20:00,,1,1",
    )
    assert [(call.arrival.hour, call.departure.hour) for call in reading.schedule.calls] == [
        (4, 21),
        (3, 20),
        (1, 20),
    ]
    assert "Row 4: There is no berthing time, so “ETA” is taken." in map(str, reading.notes)


def test_planned_and_actual_in_one_cell():
    row = "Heron,A,2026-06-29 01:00 / 2026-06-29 07:30,2026-06-30 14:00 / -,1,2"
    (call,) = read_lines("Vessel,Berth,ETB/ATB,ETD/ATD,Import,Export", row).schedule.calls
    assert (call.arrival, call.departure) == (ARRIVES, LEAVES)


def test_an_actual_time_at_midnight_is_still_taken():
    (call,) = read_lines(f"{HEADER},ATD", f"{HERON},2026-07-01 00:00").schedule.calls
    assert call.departure == datetime(2026, 7, 1)


def test_restows_alone_are_no_counts():
    reading = read_lines("Vessel,Berth,ETB,ETD,Crew,Guests,Restow", f"{HERON},3")
    assert [question.topic for question in reading.questions] == [Topic.NO_COUNTS]


def test_a_discharge_column_full_of_words_is_not_read_as_zero():
    assert "is not a count" in causes(read_lines(HEADER, HERON.replace("100", "many")))[2]


def test_actual_counts_are_taken_where_there_are_any():
    reading = read_lines(f"{HEADER},Actual discharge,Actual load", f"{HERON},110,", f"{TERN},0,0")
    assert counts(reading) == [(110, 200, 0), (30, 40, 0)]


@pytest.mark.parametrize(
    ("names", "values"),
    [
        ("입항일자,입항시간,출항일자,출항시간", "2026-06-29,07:30,2026-06-30,14"),
        ("Arrival date,Time,Departure date,Time", "29/06/2026,7:30 AM,30/06/2026,2:00 PM"),
        ("접안일,출항일,접안시각,출항시각", "20260629,20260630,0730,1400"),
        ("ETB,,ETD,", "2026-06-29,07:30,2026-06-30,14:00"),
        ("입항일,접안일시,출항일시,출항일", "2026-06-28,2026-06-29 07:30,2026-06-30 14:00,2026-06-30"),
    ],
)
def test_dates_and_times_in_separate_columns(names, values):
    (call,) = read_lines(f"Vessel,Berth,{names},Import,Export", f"Heron,A,{values},1,2").schedule.calls
    assert (call.arrival, call.departure) == (ARRIVES, LEAVES)


def test_a_missing_time_of_day_is_not_midnight():
    lines = ("A,1,2026-06-29,07:30,2026-06-30,14:00,1", "B,1,2026-07-01,,2026-07-02,14:00,1")
    assert causes(read_lines("선명,선석,입항일,입항시간,출항일,출항시간,양하", *lines)) == {
        3: "입항시간: the time of day is missing."
    }


def test_one_date_for_both_times_is_doubted():
    reading = read_lines("Date,Vessel,Berth,ETB,ETD,Import,Export", "2026-06-29,Heron,A,22:00,06:00,1,2")
    assert reading.schedule.calls[0].departure == datetime(2026, 6, 30, 6)
    assert "within 24 hours" in doubts(reading)


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ('"작업량\n양하 / 적하 / Shift"', '"1,514 / 2,043 / 62"', (1514, 2043, 62)),
        ("총물량(IN/OUT)", "0954/0467", (954, 467, 0)),
        ("적하/양하", "5/6", (6, 5, 0)),
        ("양하/적하/S/H", "5/-/7", (5, 0, 7)),
        ("Discharge/Load/Total", "5/6/11", (5, 6, 0)),
        ("양/적하", "5/6", (5, 6, 0)),
    ],
)
def test_several_counts_in_a_cell(name, value, expected):
    reading = read_lines(f"Vessel,Berth,ETB,ETD,{name}", f"Heron,A,{STAY},{value}")
    assert counts(reading) == [expected]
    assert not reading.needs_attention


def test_a_cell_with_too_few_counts_is_a_problem():
    reading = read_lines("Vessel,Berth,ETB,ETD,양하/적하/Shift", f"A,1,{STAY},1/2/3", f"B,2,{STAY},1/2")
    assert "should hold 3 counts" in causes(reading)[3]


@pytest.mark.parametrize(
    ("top", "bottom", "values"),
    [
        ("선명,선석,일정,,작업량,,", ",,접안,출항,양하,적하,Shift", f"{STAY},100,200,0"),
        (
            "선명,선석,접안,,출항,,양하,적하",
            ",,예정,실제,예정,실제,,",
            "2026-06-29 01:00,2026-06-29 07:30,2026-06-30 14:00,,100,200",
        ),
        (
            ",,예정,,실적,,,",
            "선명,선석,접안,출항,접안,출항,양하,적하",
            f"2026-06-29 01:00,2026-06-30 01:00,{STAY},100,200",
        ),
        ("Vessel,Berth,ETB,ETD,Discharge,,Load,", ",,,,20,40,20,40", f"{STAY},60,40,150,50"),
        (
            "Vessel,Berth,ETB,ETD,양하,,,적하,,",
            ",,,,Full,Empty,계,Full,Empty,계",
            f"{STAY},60,40,100,150,50,200",
        ),
        ("선명,선석,접안,출항,양하,,적하,", ",,,,계획,완료,계획,완료", f"{STAY},100,10,200,20"),
        (
            "Vessel,Berth,Arrival,,Departure,,Import,Export",
            ",,Date,Time,Date,Time,,",
            "2026-06-29,07:30,2026-06-30,14:00,100,200",
        ),
        ("선명,선석,접안,출항,양하,적하", HEADER, f"{STAY},100,200"),
    ],
)
def test_two_row_headers(top, bottom, values):
    reading = read_lines("Berth schedule", top, bottom, f"Heron,A,{values}")
    assert reading.schedule == read_lines(HEADER, HERON).schedule
    assert not reading.needs_attention


def test_a_title_is_no_part_of_the_header():
    reading = read_lines("Berth schedule,,,,,Printed by the berth desk,", f"{HEADER},Agent", f"{HERON},")
    assert (reading.table.top, reading.roles[-1]) == (1, None)


def test_names_and_voyages_lose_what_is_glued_to_them():
    reading = read_lines(
        "선명(ROUTE),호출부호,선사항차,모선항차,선석,ETB,ETD,양하,적하",
        f"GREY HERON(AB1),D7AB,01E,GHER002 (01E/01W)37 (44) 56,1,{STAY},1,2",
        f",D7CD,02E,TERN-001/2026,2,{STAY},1,2",
    )
    assert [(call.vessel, call.voyage) for call in reading.schedule.calls] == [
        ("GREY HERON", "GHER002"),
        ("D7CD", "TERN-001/2026"),
    ]


@pytest.mark.parametrize(
    ("header", "row", "said"),
    [
        (f"{HEADER},Discharge", f"{HERON},5", "Two columns could be Discharge"),
        (HEADER.replace("Load", "Onboard"), HERON, "Only one of the discharge and load"),
        (HEADER.replace("Discharge,Load", "Import TEU,Export TEU"), HERON, "is in TEU"),
        (HEADER.replace("Discharge,Load", "Moves,Draft"), HERON, "Half is taken as discharge"),
        (
            HEADER.replace("Arrival,Departure", "Aankomst,Vertrek"),
            HERON,
            "Check that “Aankomst” is the Arrival",
        ),
        (HEADER.replace("Load", "Load here"), HERON, "Check that “Load here” is the Load"),
        (HEADER.replace("Load", "Load (a),Load (b)"), f"{HERON},5", "are added up"),
        (f"{HEADER},T/S", f"{HERON},50", "“T/S” is not used"),
        (HEADER, HERON.replace("100", ""), "“Discharge” is empty"),
        (HEADER.replace("Vessel", "Voyage"), HERON, "No vessel column"),
    ],
)
def test_guesses_are_said(header, row, said):
    reading = read_lines(header, row)
    assert said in doubts(reading)
    assert reading.schedule.calls


def test_a_missing_column_is_asked_for_and_can_be_chosen():
    lines = (HEADER.replace("Vessel", "Who"), HERON.replace("Heron", "17"))
    (question,) = read_lines(*lines).questions
    assert question.topic is Topic.COLUMNS and "for: Vessel" in question.text and "Who" in question.text
    assert vessels(read_lines(*lines, columns=(ColumnChoice(0, Role.VESSEL),))) == ["17"]


def test_rows_without_a_header_lose_no_call():
    roles = {0: Role.VESSEL, 1: Role.BERTH, 4: Role.DISCHARGE, 5: Role.LOAD}
    reading = read_lines(HERON, TERN, columns=tuple(ColumnChoice(*item) for item in roles.items()))
    assert reading.schedule == read_lines(HEADER, HERON, TERN).schedule


@pytest.mark.parametrize("name", ["Max cranes", "max_cranes", "최대 크레인", "Max QC"])
def test_max_cranes(name):
    reading = read_lines(f"{HEADER},{name}", f"{HERON},3", f"{TERN},")
    assert [call.max_cranes for call in reading.schedule.calls] == [3, None]
