"""Habits of real schedules, and of Excel, that would give a wrong plan without a word."""

import struct
from datetime import datetime, time, timedelta

import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.reading import interpret
from schedule_forms import (
    HEADER,
    HERON,
    TERN,
    Struck,
    as_csv,
    as_html,
    as_ods,
    as_workbook,
    as_xls,
    as_xlsx,
    as_xml_sheet,
    causes,
    cells,
    counts,
    doubts,
    read_lines,
    rewritten,
    saved,
    vessels,
)

GULL = "Gull,A,2026-07-01 09:00,2026-07-02 10:00,5,6"
PLAIN = read_lines(HEADER, HERON, TERN)


@pytest.fixture
def read(tmp_path):
    def read_content(content, terminal=None, **choices):
        (tmp_path / "week.xls").write_bytes(content)
        return interpret(open_source(tmp_path / "week.xls"), Choices(**choices), terminal)

    return read_content


def berths(reading):
    return [call.berth for call in reading.schedule.calls]


def times(reading):
    return [(call.arrival, call.departure) for call in reading.schedule.calls]


def said(reading):
    return " ".join(map(str, reading.notes))


def ships(header, *places, hours_apart=20):
    """One ship for each of `places`, which are its cells under `header`. Each stays for 12 hours."""
    rows = [f"Vessel,{header},Arrival,Departure,Discharge,Load"]
    for number, place in enumerate(places):
        arrival = datetime(2026, 6, 15) + timedelta(hours=hours_apart * number + 1)
        rows.append(f"Ship {number},{place},{arrival},{arrival + timedelta(hours=12)},10,20")
    return rows


@pytest.mark.parametrize(
    ("header", "box", "others"),
    [
        ("Vessel type", "Fully cellular", ("Tug", "Research")),
        ("선종", "풀컨테이너선", ("예선", "석유제품 운반선")),
        ("Tipo de buque", "Portacontenedores", ("Remolcador", "Petrolero")),
        ("Group", "CONTAINER", ("Cruise ship", "Oil tanker")),
        ("Type", "Cargo", ("Tanker", "Passenger")),
        ("Art", "Containerschiff", ("Schlepper", "Fähre")),
        ("vesselTypeDescription", "Box ship", ("Non-container", "Barge")),
    ],
)
def test_only_container_ships_get_estimates(header, box, others):
    rows = (
        f"{row.rsplit(',', 2)[0]},{kind}"
        for row, kind in zip((HERON, TERN, GULL), (box, *others), strict=True)
    )
    reading = read_lines(f"Vessel,Berth,Arrival,Departure,{header}", *rows, estimate_counts=True)
    assert vessels(reading) == ["Heron"] and not reading.faulty_rows
    assert others[0] in causes(reading)[3]


def test_a_ship_with_counts_is_kept_whatever_its_type():
    assert vessels(read_lines(f"{HEADER},Type", f"{HERON},Container", f"{TERN},Ro-Ro")) == ["Heron", "Tern"]


def test_services_are_no_ship_types():
    assert len(read_lines(f"{HEADER},Service", f"{HERON},MEDCONT", f"{TERN[:-6]},,,AX1").schedule.calls) == 2


def test_carriers_are_no_ship_types():
    rows = (f"{HERON},Blue Container Line", f"{GULL},Red Container Line", f"{TERN[:-6]},,,Green Line")
    assert len(read_lines(f"{HEADER},Operator", *rows).schedule.calls) == 3


@pytest.mark.parametrize(
    "listed",
    ['"74 ,71"', "74/71", "74 → 71", "74;72;74", "74+71", "74 71", "74 then 71", "74、71", "74 (to 71)"],
)
def test_a_shifted_ship_is_planned_at_its_first_berth(listed):
    reading = read_lines(*ships("Berth", "71", "74", listed))
    assert berths(reading) == ["71", "74", "74"] and "Several berths" in doubts(reading)


@pytest.mark.parametrize("name", ["3/A", "Pier 3", '"North, inner"', "1-2"])
def test_a_name_in_parts_is_no_list(name):
    assert berths(read_lines(*ships("Berth", "3", name))) == ["3", name.strip('"')]


@pytest.mark.parametrize("form", ["{}~{}", "B{}-B{}", "{}번~{}번", "{}-{}(P)"])
def test_bollards_under_the_berths_header(form):
    places = (form.format(*ends) for ends in ((2, 11), (20, 31), (4, 13), (22, 30)))
    reading = read_lines(*ships("Berth", *places, hours_apart=7))
    assert berths(reading) == ["1", "2", "1", "2"]
    assert berths(read_lines(*ships("Berth", "1-4", "1-5", "1-6"))) == ["1-4", "1-5", "1-6"]


def test_a_long_quay_is_divided_by_its_marks_and_found_again_next_week():
    places = ("West,0,250", "West,300,560", "West,20,260", "West,310,540", "East,0,200")
    lines = ships("Berth,From (m),To (m)", *places, hours_apart=7)
    reading = read_lines(*lines)
    assert berths(reading) == ["West-1", "West-2", "West-1", "West-2", "East"]
    assert read_lines(*lines, terminal=reading.terminal).schedule == reading.schedule
    assert set(berths(read_lines(*ships("Berth,From (m),To (m)", *places)))) == {"West", "East"}


@pytest.mark.parametrize(
    "spelt",
    [
        lambda day: day,
        lambda day: f"{day:%d-%b}",
        lambda day: f"{day:%m월 %d일}",
        lambda day: f"{day:%m/%d/%Y}",
    ],
)
@pytest.mark.parametrize("header", ["Berth", "선석"])
def test_berths_that_excel_made_dates_of(read, header, spelt):
    rows = cells(*ships(header, "x", "x", "4"))
    rows[1][1] = spelt(datetime(2026, 2, 1))
    rows[2][1] = spelt(datetime(2026, 2, 3))
    reading = read(as_xlsx(rows))
    assert berths(reading) == ["2-1", "2-3", "4"] and times(reading)[0][0] == datetime(2026, 6, 15, 1)


def test_one_table_for_each_berth(read):
    header, heron, tern = ([row[0], *row[2:]] for row in cells(HEADER, HERON, TERN))
    page = b"<h2>Quay 7</h2>" + as_html([header, heron]) + b"<p><b>Quay</b> 8</p>" + as_html([header, tern])
    sheets = as_xlsx([["Notes"]], **{"Quay 7": [header, heron], "Quay 8": [header, tern]})
    text = as_csv([["Quay 7"], header, heron, [], ["Quay 8"], header, tern])
    for content in (page.replace(b"</body></html>", b""), sheets, text):
        reading = read(content)
        assert berths(reading) == ["Quay 7", "Quay 8"] and times(reading) == times(PLAIN)
        assert not reading.needs_attention


@pytest.mark.parametrize(
    "names", [("Albert Quay", "Victoria Quay"), ("Ships at Berth 1", "Ships at Berth 2")]
)
def test_sheets_that_each_have_a_berth_in_their_title(read, names):
    header, heron, tern = ([row[0], *row[2:]] for row in cells(HEADER, HERON, TERN))
    assert berths(read(as_xlsx([[names[0]], header, heron], More=[[names[1]], header, tern]))) == list(names)
    assert all(call.berth_assumed for call in read(as_xlsx([[names[0]], header, heron, tern])).schedule.calls)


def test_a_sheet_of_cruises_gives_way_to_one_with_fewer_columns(read):
    cruises = cells("Ship,Berth,Arrival,Departure", "Star,P,2025-05-01 08:00,2025-05-01 18:00")
    reading = read(as_xlsx(cruises, Boxes=cells("Vessel,Expected,Moves", "Heron,2026-06-29 07:30,300")))
    assert vessels(reading) == ["Heron"] and "Check that “Expected”" in doubts(reading)


def test_container_calls_beat_a_side_sheet_which_is_named(read):
    cruises = cells("Ship,Berth,Arrival,Departure,Guests", "Star,P,2025-05-01 08:00,2025-05-01 18:00,900")
    due = [
        ["", "Date", "Job"],
        ["Heron", "2026-06-29 07:30", "1,100 disch / 200 load"],
        ["Tern", "2026-06-30 09:00", "양하 30 적하 40"],
    ]
    reading = read(as_xlsx(cruises, Due=due))
    assert vessels(reading) == ["Heron", "Tern"] and counts(reading) == [(1100, 200, 0), (30, 40, 0)]
    assert "There are calls in “Week”" in doubts(reading)


def corrected_xlsx(rows):
    book = as_workbook(rows)
    book.active["E2"] = CellRichText(TextBlock(InlineFont(strike=True), "85"), "100")
    return saved(book)


def corrected_xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Week")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "100":  # Excel gives the cell the font of its first letter
                sheet.write_rich_text(r, c, ["85", ("100", xlwt.Font())], xlwt.easyxf("font: struck_out 1"))
            else:
                sheet.write(r, c, cell)
    return saved(book)


@pytest.mark.parametrize(
    "form",
    [
        corrected_xlsx,
        corrected_xls,
        lambda rows: as_html(rows).replace(b"100", b"<del>85</del> &rarr; 100"),
        lambda rows: as_xml_sheet(rows).replace(b">100", b"><S>85</S>100"),
        lambda rows: rewritten(
            as_ods(rows),
            "content.xml",
            lambda xml: xml.replace(">100", '><text:span text:style-name="gone">85</text:span>100'),
        ),
    ],
)
def test_a_value_typed_beside_a_struck_one_counts(read, form):
    assert read(form(cells(HEADER, HERON, TERN))).schedule.calls == PLAIN.schedule.calls


def test_a_struck_cell_in_parts_is_still_struck(read):
    rows = cells(HEADER, HERON, TERN)
    rows[1][0] = Struck(CellRichText("He", TextBlock(InlineFont(strike=True, b=True), "ron")))
    assert vessels(read(as_xlsx(rows))) == ["Tern"]


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("remarks", [("x", '"', '"'), ('"', "", '"'), ('"late', "", 'all 40"')])
def test_stray_quotes_swallow_no_ship(separator, remarks):
    rows = [f"{row},{remark}" for row, remark in zip((HERON, TERN, GULL), remarks, strict=True)]
    lines = (line.replace(",", separator) for line in (f"{HEADER},Remarks", *rows))
    assert read_lines(*lines).schedule.calls == read_lines(HEADER, HERON, TERN, GULL).schedule.calls


def test_ditto_marks_swallow_no_ship_where_rows_stop_at_their_last_value():
    lines = (f"{HEADER},Remarks,Agent", f"{HERON},late,Blue", f'{TERN},"', f'{GULL},"')
    assert vessels(read_lines(*lines)) == ["Heron", "Tern", "Gull"]


def test_ditto_marks_repeat_the_cell_above():
    reading = read_lines(
        HEADER, HERON, 'Tern,",2026-06-30 09:00,2026-07-01 10:00,",40', GULL.replace(",A,", ',",')
    )
    assert berths(reading) == ["A", "A", "A"] and counts(reading)[1] == (100, 40, 0)


def test_a_remark_of_several_lines_stays_one_cell():
    reading = read_lines(f"{HEADER},Remarks", f'{HERON},"a, b, c, d', 'e, f"', f"{TERN},")
    assert reading.schedule == PLAIN.schedule and not reading.notes


def hidden_xlsx(rows):
    book = as_workbook(rows)
    book.active.column_dimensions.group("A", "B", hidden=True)
    return saved(book)


@pytest.mark.parametrize(
    "form",
    [
        hidden_xlsx,
        lambda rows: as_html(rows).replace(b"<td>", b'<td style="display:none">', 2),
        lambda rows: as_xml_sheet(rows).replace(b"<Table>", b'<Table><Column ss:Hidden="1" ss:Span="1"/>'),
        lambda rows: rewritten(
            as_ods(rows),
            "content.xml",
            lambda xml: xml.replace(
                '"Week">',
                '"Week"><table:table-column table:visibility="collapse" table:number-columns-repeated="2"/>',
            ),
        ),
    ],
)
def test_visible_columns_beat_hidden_ones(read, form):
    rows = cells(f"Arrival,Load,{HEADER}", f"2026-06-28 01:00,7,{HERON}", f"2026-06-28 02:00,8,{TERN}")
    reading = read(form(rows))
    assert reading.schedule.calls == PLAIN.schedule.calls and "“Load” (B) is hidden" in said(reading)
    assert counts(
        read(form(cells("Discharge,Load,Vessel,ETB,ETD", "1,2,Heron,2026-06-29 07:30,2026-06-30 14:00")))
    ) == [(1, 2, 0)]


def test_hidden_columns_give_way_under_loose_headers_too(read):
    lines = (
        "Start,In,Vessel,Berth,Start,End,In,Out",
        f"2026-06-28 01:00,7,{HERON}",
        f"2026-06-28 02:00,8,{TERN}",
    )
    assert read(hidden_xlsx(cells(*lines))).schedule.calls == PLAIN.schedule.calls


@pytest.mark.parametrize("came", ["실제 입항", "입항일시", "Arrived"])
def test_a_stay_does_not_begin_before_the_ship_came(came):
    rows = (
        "A,2026-06-29 06:00,2026-06-29 09:00,2026-06-29 20:00",
        "B,2026-06-29 06:00,2026-06-29 05:00,2026-06-29 20:00",
    )
    assert [arrival.hour for arrival, _end in times(read_lines(f"선명,접안예정,{came},출항예정", *rows))] == [
        9,
        6,
    ]


@pytest.mark.parametrize(
    "cell",
    [
        "HERN-07 (1E/2W) 12 (180m)",
        "HERN-07 12 (180m)",
        "HERN-07\n10-25",
        "HERN-07 (1E) 3 (9) 14",
        "HERN-07 @ 340m",
        "HERN-07 [Bitt 12]",
    ],
)
def test_a_position_is_no_part_of_the_voyage(cell):
    assert read_lines(f"{HEADER},Voyage", f'{HERON},"{cell}"').schedule.calls[0].voyage == "HERN-07"


def test_a_voyage_that_shows_an_error_costs_no_call():
    reading = read_lines(f"{HEADER},Voyage", f"{HERON},#N/A", f"{TERN},#N/A")
    assert reading.schedule == PLAIN.schedule and "#N/A" in said(reading)


@pytest.mark.parametrize(
    "header",
    [
        "Navio,Berço,Prev. Chegada,Prev. Saída,Descarga,Embarque",
        "Schiffsname,Liegeplatz,Ankunftszeit,Abfahrt (Soll),Löschen,Laden",
        "GEMİ ADI,RIHTIM,TAHMİNİ VARIŞ,TAHMİNİ KALKIŞ,TAHLİYE,YÜKLEME",
        "Gemi Adi,Rihtim No,Yanasma Tarihi,Ayrilis Tarihi,Tahliye Adedi,Yukleme Adedi",
        "Navio,Berço,Prev. ETB,Prev. ETD,Descarga,Embarque",
        "Schiff,Liegepl.,Angekommen,Abgefahren,zu löschen,zu laden",
        "ชื่อเรือ,ท่าเทียบเรือ,วันที่เรือเข้า,วันที่เรือออก,ตู้ขาเข้า,ตู้ขาออก",
        HEADER.replace("Vessel", "Customer"),
    ],
)
def test_other_headers(header):
    assert read_lines(header, HERON, TERN).schedule == PLAIN.schedule


def test_laden_under_discharge_is_no_load():
    header = ("Vessel,Berth,Arrival,Departure,Discharge,,Load", ",,,,Laden,Empty,")
    assert counts(read_lines(*header, f"{HERON},7")) == [(300, 7, 0)]


def test_names_under_an_odd_header_are_found_beside_a_voyage():
    lines = (f"{HEADER.replace('Vessel', 'Unit')},Voyage", f"{HERON},1E", f"{TERN},2W")
    assert vessels(read_lines(*lines)) == ["Heron", "Tern"]


@pytest.mark.parametrize("header", ["IMO", "Lloyds No", "Ship IMO no.", "Register"])
def test_ships_known_by_number(header):
    assert vessels(read_lines(HEADER.replace("Vessel", header), HERON.replace("Heron", "9074729"))) == [
        "9074729"
    ]


@pytest.mark.parametrize(
    ("spelling", "swapped"), [("%d/%m/%Y %H:%M", True), ("%m/%d/%Y %H:%M", True), ("%d/%m/%Y %H:%M", False)]
)
def test_dates_that_excel_half_swapped_are_swapped_back(read, spelling, swapped):
    stays = [(datetime(2026, 6, day, 8), datetime(2026, 6, day + 1, 7)) for day in (10, 12, 14)]

    def pasted(moment):
        if moment.day > 12:
            return moment.strftime(spelling)
        return moment.replace(month=moment.day, day=moment.month) if swapped else moment

    reading = read(
        as_xlsx(
            [HEADER.split(","), *([f"V{n}", "A", *map(pasted, stay), 1, 2] for n, stay in enumerate(stays))]
        )
    )
    assert times(reading) == stays and ("swapped" in doubts(reading)) == swapped


def test_half_swapped_dates_are_still_found_after_saving_as_text():
    def read_days(*days):
        return read_lines(HEADER, *(f"V{day},A,2026-{day} 08:00,2026-{day} 20:00,1,2" for day in days))

    assert [f"{start:%m-%d}" for start, _end in times(read_days("11-06", "12-06", "06-13"))] == [
        "06-11",
        "06-12",
        "06-13",
    ]
    assert not doubts(read_days("03-13", "03-20", "04-03"))


@pytest.mark.parametrize("spelling", ["2026년 06월 {}일 07:30", "2026-06-{} 오후 7:30"])
def test_korean_that_stands_only_in_the_dates_is_recognised(read, spelling):
    rows = (f"V{day},A,{spelling.format(day)},{spelling.format(day + 1)},1,2" for day in range(13, 25))
    assert len(read("\n".join([HEADER, *rows]).encode("cp949")).schedule.calls) == 12


@pytest.mark.parametrize(
    "clocks",
    [
        ("08:30", "24:00", "25:30"),
        (830, 2400, 2530),
        (8.5 / 24, 1, 25.5 / 24),
        (time(8, 30), datetime(1900, 1, 1), datetime(1900, 1, 1, 1, 30)),
        (time(8, 30), timedelta(hours=24), timedelta(hours=25.5)),
    ],
)
def test_times_past_midnight(read, clocks):
    rows = [[f"V{n}", "2026-06-29 01:00", "2026-06-29", clock] for n, clock in enumerate(clocks)]
    reading = read(as_xlsx([["Vessel", "Arrival", "Departure date", "Departure time"], *rows]))
    assert [(end - datetime(2026, 6, 29)) / timedelta(hours=1) for _start, end in times(reading)] == [
        8.5,
        24,
        25.5,
    ]


@pytest.mark.parametrize("arrival", ["29/02/2567 07:30", "29/02/67 07:30", "29 ก.พ. 2567 07.30 น."])
def test_buddhist_years(arrival):
    reading = read_lines(HEADER, f"Heron,A,{arrival},2567-03-01 14:00,1,2")
    assert times(reading) == [(datetime(2024, 2, 29, 7, 30), datetime(2024, 3, 1, 14))]


@pytest.mark.parametrize("departure", ["", ",ETD"])
def test_a_stay_is_estimated_where_the_list_has_no_departures(departure):
    rows = ("Heron,2026-06-29 07:30,700,700", "Tern,2026-06-29 09:00,10,0")
    reading = read_lines(f"Vessel,ETA,Discharge,Load{departure}", *(row + departure[:1] for row in rows))
    assert [(end - start) / timedelta(hours=1) for start, end in times(reading)] == [20, 6]
    heron = reading.schedule.calls[0]
    assert heron.stay_estimated and "stay is estimated" in doubts(reading)
    assert not heron.edited(departure=datetime(2026, 7, 1)).stay_estimated


def test_departures_that_cannot_be_read_are_not_estimated():
    reading = read_lines(HEADER, "Heron,A,2026-06-29 07:30,the day after,1,2")
    assert "“the day after” is not a date" in reading.obstacle.text


def test_a_site_is_chosen_by_name_or_code_and_all_are_listed():
    lines = ships("Terminal code,Terminal name,Berth", *(f"{700 + n},Site {n},1" for n in range(25)))
    assert "Site 24" in read_lines(*lines).obstacle.text
    for site in ("site 24", "724"):
        assert vessels(read_lines(*lines, site=site)) == ["Ship 24"]


@pytest.mark.parametrize(("header", "form"), [("Site,Operator", "T{0},{1}"), ("Terminal", "T{0} - {1}")])
def test_a_site_is_chosen_by_its_name_wherever_that_stands(header, form):
    lines = ships(header, form.format(1, "East Dock"), form.format(2, "West Basin"))
    assert vessels(read_lines(*lines, site="west basin")) == ["Ship 1"]


@pytest.mark.parametrize("names", ["작업 시작,작업 완료", "Work start,Work end", "First lift,Last lift"])
def test_work_times_are_kept_apart_from_the_stay(names):
    reading = read_lines(
        f"{names},{HEADER}", f"2026-06-29 08:10,2026-06-30 13:00,{HERON}", f"2026-06-30 09:40,-,{TERN}"
    )
    assert times(reading) == times(PLAIN)
    assert [(call.work_start, call.work_end) for call in reading.schedule.calls] == [
        (datetime(2026, 6, 29, 8, 10), datetime(2026, 6, 30, 13)),
        (datetime(2026, 6, 30, 9, 40), None),
    ]


def test_an_expected_end_of_work_has_not_happened():
    assert read_lines(f"{HEADER},ETC", f"{HERON},2026-06-30 13:00").schedule.calls[0].work_end is None


def test_yards_keep_the_order_of_their_columns():
    lines = ("Vessel,Berth,Arrival,Departure,Out1,In2,In1", f"{HERON[:-8]},,,5", f"{TERN[:-6]},1,2,")
    assert read_lines(*lines).terminal.yard_names == ("Out1", "In2", "In1")


def test_a_workbook_of_excel_2_is_read(read):
    def record(kind, data=b""):
        return struct.pack("<HH", kind, len(data)) + data

    rows = cells(HEADER, HERON, TERN)
    labels = (
        record(4, struct.pack("<HH3xB", r, c, len(cell)) + cell.encode())
        for r, row in enumerate(rows)
        for c, cell in enumerate(row)
    )
    content = record(9, struct.pack("<HH", 2, 0x10)) + b"".join(labels) + record(10)
    assert read(content).schedule.calls == PLAIN.schedule.calls


def test_an_xls_whose_directory_is_faulty_is_read(read):
    content = bytearray(as_xls(cells(HEADER, HERON, TERN)))
    root = content.index("Root Entry".encode("utf-16-le"))
    content[root + 116 : root + 124] = struct.pack("<ii", 0, 512)  # it claims the workbook's first sector
    assert read(bytes(content)).schedule.calls == PLAIN.schedule.calls
