"""The habits that mislead, as other ports and other clerks word them."""

from datetime import datetime, timedelta

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.reading import interpret
from schedule_forms import (
    HEADER,
    HERON,
    TERN,
    as_html,
    as_workbook,
    as_xlsx,
    cells,
    counts,
    read_lines,
    saved,
    vessels,
)

PLAIN = read_lines(HEADER, HERON, TERN).schedule.calls
OLD = TextBlock(InlineFont(strike=True), "85")


@pytest.fixture
def read(tmp_path):
    def read_content(content):
        (tmp_path / "week.xls").write_bytes(content)
        return interpret(open_source(tmp_path / "week.xls"), Choices())

    return read_content


def berths(reading):
    return [call.berth for call in reading.schedule.calls]


def side_by_side(header, *places):
    """Each ship comes while the one before is still there."""
    rows = [f"Vessel,{header},Arrival,Departure,Discharge,Load"]
    for number, place in enumerate(places):
        arrival = datetime(2026, 6, 15, 1) + timedelta(hours=7 * number)
        rows.append(f"Ship {number},{place},{arrival},{arrival + timedelta(hours=12)},10,20")
    return rows


@pytest.mark.parametrize(
    ("header", "box", "other"),
    [
        ("Type", "Container", "Cruise liner"),
        ("Type", "Container", "Maintenance vessel"),
        ("Type", "UCC", "MPR"),
        ("AIS type", "70", "52"),
        ("Clase", "Buque portacontenedores", "Crucero"),
    ],
)
def test_other_types_get_no_estimates(header, box, other):
    lines = (f"Vessel,Berth,Arrival,Departure,{header}", f"{HERON[:-8]},{box}", f"{TERN[:-6]},{other}")
    assert vessels(read_lines(*lines, estimate_counts=True)) == ["Heron"]


@pytest.mark.parametrize(
    ("known", "listed"),
    [("41", "41/43"), ("41", "41 shifting to 43"), ("North Quay", "North Quay / Old Quay")],
)
def test_a_list_of_berths_with_a_slash_or_a_word(known, listed):
    assert berths(read_lines(*side_by_side("Berth", known, "Old Quay", listed))) == [known, "Old Quay", known]


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Berth", "East Quay ({}-{})"),
        ("Berth", '"East Quay, bollards {}-{}"'),
        ("Berth,Bollard range", "East Quay,{}-{}"),
        ("Berth,Bollard 1,Bollard 2", "East Quay,{},{}"),
    ],
)
def test_marks_divide_a_quay_wherever_they_stand(header, form):
    lines = side_by_side(header, *(form.format(*ends) for ends in ((2, 11), (20, 31), (4, 13), (22, 30))))
    reading = read_lines(*lines)
    assert berths(reading) == ["East Quay-1", "East Quay-2"] * 2
    assert read_lines(*lines, terminal=reading.terminal).schedule == reading.schedule


@pytest.mark.parametrize("cell", ["HERN-07 B12", "HERN-07(12-24)", "HERN-07/120m", "HERN-07 06"])
def test_a_header_may_say_that_a_position_follows_the_voyage(cell):
    assert read_lines(f"{HEADER},Voyage / position", f"{HERON},{cell}").schedule.calls[0].voyage == "HERN-07"


@pytest.mark.parametrize("planned", ["Prev.", "Prog.", "Exp.", "Sched."])
def test_short_words_for_planned(planned):
    header = f"Vessel,Berth,{planned} Arrival,{planned} Departure,Discharge,Load,Arrival,Departure"
    heron = "Heron,A,2026-06-29 05:00,2026-06-30 11:00,100,200,2026-06-29 07:30,2026-06-30 14:00"
    assert read_lines(header, heron, f"{TERN},,").schedule.calls == PLAIN


def test_a_departure_before_every_arrival_is_the_previous_ports():
    rows = (f"{HERON},2026-06-27 05:00", "Tern,B,2026-06-30 09:00,,30,40,2026-06-28 05:00")
    reading = read_lines(f"{HEADER},Prev. departure", *rows)
    assert reading.schedule.calls == PLAIN[:1] and reading.roles[-1] is None


@pytest.mark.parametrize(
    "names",
    [("Berth 1 - 350 m", "Berth 2 - 300 m"), ("Muelle Norte", "Muelle Sur"), ("Nordkai", "Südkai")],
)
def test_tables_under_longer_headings(read, names):
    header, *calls = ([row[0], *row[2:]] for row in cells(HEADER, HERON, TERN))
    tables = (
        f"<h2>{name}</h2><p>Updated daily</p>".encode() + as_html([header, call])
        for name, call in zip(names, calls, strict=True)
    )
    reading = read(b"".join(tables).replace(b"</body></html>", b""))
    assert berths(reading) == list(names) and not reading.faulty_rows


def test_headings_over_a_column_of_berths_are_no_faulty_rows():
    reading = read_lines("Berth A", HEADER, HERON, "Berth B", HEADER, TERN)
    assert reading.schedule.calls == PLAIN and not reading.faulty_rows


@pytest.mark.parametrize("parts", [("100 (", OLD, ")"), (OLD, " now 100"), (OLD, " - 100"), (OLD, "; 100")])
def test_what_leads_from_a_struck_value_to_the_new_one_goes_too(read, parts):
    rows = cells(HEADER, HERON, TERN)
    rows[1][4] = CellRichText(*parts)
    assert read(as_xlsx(rows)).schedule.calls == PLAIN


def test_a_column_dragged_shut_is_hidden(read):
    book = as_workbook(cells(f"Load,{HEADER}", f"7,{HERON}", f"8,{TERN}"))
    book.active.column_dimensions["A"].width = 0.1
    assert read(saved(book)).schedule.calls == PLAIN


@pytest.mark.parametrize(
    ("header", "work"), [("Notes", "Import: 100; Export: 200"), ("Job", "100 off / 200 on")]
)
def test_counts_in_words_beside_a_day(header, work):
    assert counts(read_lines(f"Ship,Berth,Due,{header}", f"Heron,A,2026-06-29 07:30,{work}")) == [
        (100, 200, 0)
    ]


def test_an_imo_number_stands_in_for_a_missing_name():
    reading = read_lines(f"{HEADER},IMO", f"{HERON},9074729", f"{TERN.removeprefix('Tern')},9074731")
    assert vessels(reading) == ["Heron", "9074731"]


def test_names_under_an_odd_header_beat_the_agents_further_right():
    lines = (
        f"{HEADER.replace('Vessel', 'Unit')},Agent",
        f"Blue {HERON},North Agency Ltd",
        f"{TERN},Red Marine",
    )
    assert vessels(read_lines(*lines)) == ["Blue Heron", "Tern"]


@pytest.mark.parametrize("arrival", ["29.06.2026 um 07.30 Uhr", "29/06/2569 BE 07:30", "2026/06/28 3130"])
def test_more_spellings_of_a_time(arrival):
    assert read_lines(HEADER, HERON.replace("2026-06-29 07:30", arrival), TERN).schedule.calls == PLAIN


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("SCHIFF,LIEGEPLATZ,ANK.,ABF.,LÖSCHEN,LADEN", "cp1252"),
        ("Schiff,Liegeplatz,Einlaufzeit,Auslaufzeit,Löschen,Ladungen", "cp850"),
        ("Gemi,Yanaşacağı Rıhtım,Varış,Kalkış,Tahliyesi,Yüklemesi", "cp857"),
    ],
)
def test_capitals_and_the_code_pages_of_dos(read, header, encoding):
    assert read("\n".join([header, HERON, TERN]).encode(encoding)).schedule.calls == PLAIN
