"""Habits of ports outside Korea that could be misread without a word."""

from datetime import datetime

import pytest

from builders import make_terminal
from quayplan.core.model.terminal import Berth
from quayplan.core.reading.common.notes import Topic
from schedule_forms import HEADER, HERON, TERN, causes, counts, doubts, read_lines, vessels

STAY = "2026-06-29 07:30,2026-06-30 14:00"
IN_PORT = "2026-06-29 02:00,2026-06-30 15:00"


def stay(reading, index=0):
    call = reading.schedule.calls[index]
    return f"{call.arrival:%Y-%m-%d %H:%M},{call.departure:%Y-%m-%d %H:%M}"


def said(reading):
    return " ".join(map(str, reading.notes))


@pytest.mark.parametrize(
    "port", ["Port ATA,Port ATD", "ETA,ETD", "ATA,ATD", "Entrée au port,Appareillage port"]
)
@pytest.mark.parametrize(
    "berth",
    [
        "Dock,Undock",
        "DOCKED AT,UNDOCKED AT",
        "docking_time,undocking_time",
        "Moored,Unmoored",
        "Berthing,Un-berthing",
        "Berth from,Berth to",
        "Berth Arrival,Berth Departure",
        "First Line,Last Line",
        "Atraque,Desatraque",
        "靠泊时间,离泊时间",
    ],
)
def test_times_at_the_berth_beat_those_at_the_port(berth, port):
    assert (
        stay(read_lines(f"Vessel,Berth,{port},{berth},Import,Export", f"Heron,A,{IN_PORT},{STAY},1,2"))
        == STAY
    )
    assert (
        stay(read_lines(f"Vessel,Berth,{berth},{port},Import,Export", f"Heron,A,{STAY},{IN_PORT},1,2"))
        == STAY
    )


def test_dock_is_a_berth_where_it_holds_names():
    assert read_lines(HEADER.replace("Berth", "Dock"), HERON).schedule == read_lines(HEADER, HERON).schedule


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(
            (name, "2026-06-27 10:00")
            for name in ("Origin ATD", "ATD Previous Port", "Sailed from last port")
        ),
        ("ATD Shanghai", "2026-06-27 10:00"),
        ("출발항 출항일시", "2026-06-27 10:00"),
        ("ETB destination", "2026-07-09 10:00"),
        ("ETB Rotterdam", "09/07/2026 10:00"),
        ("Draught At Departure", "12.5"),
    ],
)
def test_another_ports_times_are_never_ours(name, value):
    reading = read_lines(f"{name},{HEADER}", f"{value},{HERON}", f"{value},Gull,A,2026-06-29 07:30,,1,2")
    assert stay(reading) == STAY and "no departure" in causes(reading)[3]


@pytest.mark.parametrize(
    "name",
    [
        "ETC",
        "E.T.C.",
        "Est. Completion",
        "Cargo Completed",
        "End of Operations",
        "작업완료예정",
        "Fin de operaciones",
        "Previsão de término da operação",
        "Fin des opérations",
        "预计完工时间",
        "荷役終了予定",
        "Rencana Selesai",
    ],
)
def test_completion_serves_only_where_there_is_no_departure(name):
    reading = read_lines(HEADER.replace("Departure", name), HERON)
    assert stay(reading) == STAY and "no departure time" in said(reading)
    rows = (f"{HERON},2026-06-30 12:00", "Gull,B,2026-06-29 07:30,,1,2,2026-06-30 14:00")
    both = read_lines(f"{HEADER},{name}", *rows)
    assert [stay(both, 0), stay(both, 1)] == [STAY, STAY]
    assert stay(read_lines(f"{HEADER},{name}", rows[0])) == STAY


def test_one_unknown_header_can_be_the_other_end_of_the_stay():
    for known, unknown in (("Departure", "Vertrek"), ("Arrival", "Aankomst")):
        reading = read_lines(HEADER.replace(known, unknown), HERON)
        assert stay(reading) == STAY and f"Check that “{unknown}”" in doubts(reading)
    for name, time in (("Next port", "2026-06-30 14:00"), ("Booked", "2026-06-20 14:00")):
        assert read_lines(f"Vessel,Berth,ETB,{name}", f"Heron,A,2026-06-29 07:30,{time}").obstacle


def test_completion_in_two_columns_and_et_cetera():
    assert (
        stay(read_lines("Vessel,Berth,ETB,ETC Date,ETC Time", "Heron,A,2026-06-29 07:30,2026-06-30,14:00"))
        == STAY
    )
    assert read_lines("Vessel,Berth,ETB,ETC", "Heron,A,2026-06-29 07:30,1-2").obstacle.topic is Topic.COLUMNS


@pytest.mark.parametrize(
    "names",
    [
        "Import tonnage,Export tonnage",
        "Discharge (t),Load (t)",
        "DISCH [MT],LOAD [MT]",
        "Import (M/T),Export (M/T)",
        "Discharge Wt,Load Wt",
        "import_tonnes,export_tonnes",
        "Discharge (kg),Load (kg)",
        "양하(톤),적하(톤)",
        "Descarga (Tn),Carga (Tn)",
        "Toneladas desembarque,Toneladas embarque",
        "Poids import,Poids export",
        "卸货量(吨),装货量(吨)",
        "揚げトン数,積みトン数",
        "Dỡ (tấn),Xếp (tấn)",
        "Tonase Bongkar,Tonase Muat",
    ],
)
def test_weights_are_no_counts(names):
    alone = read_lines(HEADER.replace("Discharge,Load", names), HERON)
    assert counts(alone) == [(0, 0, 0)] and [one.topic for one in alone.questions] == [Topic.NO_COUNTS]
    assert "holds weights" in said(alone)
    beside = read_lines(f"{names},{HEADER.replace('Discharge,Load', 'Import,Export')}", f"5100,6200,{HERON}")
    assert counts(beside) == [(100, 200, 0)]


@pytest.mark.parametrize(
    "lines",
    [
        ("Vessel,Berth,ETB,ETD,Import/Export (tons)", f"A,1,{STAY},5100/6200"),
        (",,,,Tonnage,", HEADER, HERON),
        ("Vessel,Berth,ETB,ETD,Weight,", ",,,,Import,Export", HERON),
        (HEADER, f"A,1,{STAY},5100 t,6200 t", f"B,2,{STAY},900 MT,80 MT"),
        (HEADER, f"A,1,{STAY},5100.25,6200.5", f"B,2,{STAY},900.7,80.12"),
    ],
)
def test_weights_that_show_elsewhere(lines):
    assert set(counts(read_lines(*lines))) == {(0, 0, 0)}


def test_mt_beside_full_containers_means_empty():
    header = "Vessel,Berth,ETB,ETD,Discharge (Full),Discharge (MT),Load (Full),Load (MT)"
    assert counts(read_lines(header, f"A,1,{STAY},1,2,3,4")) == [(3, 7, 0)]


def test_counts_that_may_be_tonnes_are_doubted():
    assert "not tonnes" in doubts(read_lines(HEADER, *(f"V{n},1,{STAY},5778,5600" for n in range(3))))
    assert "speaks of tonnes" in doubts(read_lines("Ships this week (unit: tons)", "", HEADER, HERON))


@pytest.mark.parametrize(
    "form",
    [
        "{} (del {} al {})",
        "{}  (from {} to {})",
        "{} [bollards {}-{}]",
        "{}, bitts {} to {}",
        "{} norays {} a {}",
        "{} (du {} au {})",
        "{} - cabeços {} ao {}",
        "{} del {} al {}",
        "{} ({}번~{}번 비트)",
        "{}（{}至{}号缆桩）",
        "{} (P) ({} - {})",
        "{} ({} - {}) (S)",
        "{} / {}-{}",
        "{} {}m-{}m",
        "{} (bollard {} to bollard {})",
        "{} (cọc {} đến {})",
        "{} kade {} s/d {}",
        "{} between bollards {} and {}",
    ],
)
@pytest.mark.parametrize("berth", ["25 NORD", "B3", "2"])
def test_bollards_make_no_new_berth(form, berth):
    rows = (f'V{n},"{form.format(berth, n, n + 11)}",{STAY},1,2' for n in range(3))
    assert read_lines(HEADER, *rows).terminal.berth_names == (berth,)


@pytest.mark.parametrize(
    "berth", ["1-2", "CT 1-2", "Pier 3 (North)", "T1 1-2", "Muelle 2 A", "M 3", "Berth 1 to 2", "B (2)"]
)
def test_names_that_only_look_like_bollards(berth):
    assert read_lines(HEADER, f"A,{berth},{STAY},1,2").terminal.berth_names == (berth,)


def test_full_width_digits_name_the_usual_berth():
    assert read_lines(HEADER, f"A,１,{STAY},1,2", f"B,1,{STAY},1,2").terminal.berth_names == ("1",)


@pytest.mark.parametrize("row", ["#REF!,B,{},1,2", "Tern,#N/A,{},1,2", "Tern,B,{},#DIV/0!,2"])
def test_a_formulas_error_that_was_saved_as_text_is_no_name_or_count(row):
    reading = read_lines(HEADER, HERON, row.format(STAY))
    assert vessels(reading) == ["Heron"] and "shows the error #" in str(causes(reading))


def test_nearly_as_many_berths_as_calls_is_doubted_unless_the_terminal_has_them():
    names = [f"Q{n}x{n}" for n in range(6)]
    lines = (HEADER, *(f"V{name},{name},{STAY},1,2" for name in names))
    assert "6 berths for 6 calls" in doubts(read_lines(*lines))
    assert not doubts(read_lines(*lines, terminal=make_terminal(berths=tuple(map(Berth, names)))))


SPLIT = "Agent,Terminal,Ship,ETA date,ETA time,ATA date,ATA time,ETD date,ETD time,ATD date,ATD time,Berth"


def split_row(number, agent="Quill", actual=","):
    return f"{agent},East,V{number},06/{20 + number}/26,07:30,{actual},06/{21 + number}/26,05:00,,,1"


@pytest.mark.parametrize("agent", ["Quill, Inc", "Quill, Sons, Inc"])
@pytest.mark.parametrize("rows", [2, 6])
def test_a_row_with_a_stray_comma_spoils_only_itself(agent, rows):
    lines = [split_row(0, actual="06/20/26,06:10"), split_row(1, agent), *map(split_row, range(2, rows))]
    reading = read_lines(SPLIT, *lines)
    assert list(causes(reading)) == [3] and len(vessels(reading)) == rows - 1 and not reading.obstacle
    assert reading.schedule.calls[0].arrival == datetime(2026, 6, 20, 6, 10)


def test_commas_in_columns_after_those_needed_spoil_nothing():
    classes = ("A", "A, B, C", "B, C", "B, C", "A, B, C")
    lines = (f"{split_row(n)},{kinds},06/01/26,17:01" for n, kinds in enumerate(classes))
    reading = read_lines(f"{SPLIT},Class,Cutoff date,Cutoff time", *lines)
    assert len(vessels(reading)) == 5 and reading.terminal.berth_names == ("1",)
    assert counts(read_lines(f"{HEADER},Agent", f"{HERON},Quill, Inc", f"{TERN},Quill"))[0] == (100, 200, 0)


@pytest.mark.parametrize(
    ("header", "sound", "slipped"),
    [
        (f"{HEADER},Agent", f"{TERN},Quill", f"Gull,A,{STAY},1,514,200,Quill"),
        (f"{HEADER},Agent", f"{TERN},Quill", f"Gull,A,{STAY},1,514,,Quill"),
        ("Vessel,ETB,ETD,Agent,Berth,Flag", f"Tern,{STAY},Quill,B,KR", f"Gull,{STAY},Quill, Inc,A,KR"),
    ],
)
def test_a_comma_that_may_lie_among_the_needed_cells_leaves_the_row_out(header, sound, slipped):
    assert list(causes(read_lines(header, sound, slipped))) == [3]


@pytest.mark.parametrize(
    "rows",
    [
        (f"North,{HERON}", f",{TERN}", f"South,Gull,A,{STAY},1,2", f",Skua,B,{STAY},1,2"),
        (
            "North,,,,,,",
            f",{HERON}",
            f",{TERN}",
            "Total,,,,,130,240",
            "South",
            f",Gull,A,{STAY},1,2",
            f",Skua,B,{STAY},1,2",
        ),
        (f"North,{HERON}", f"〃,{TERN}", "", f"South,Gull,A,{STAY},1,2", f"〃,Skua,B,{STAY},1,2"),
    ],
)
@pytest.mark.parametrize("name", ["Terminal", "터미널", "码头"])
def test_a_site_named_once_holds_for_its_group(name, rows):
    for site, expected in (("North", ["Heron", "Tern"]), ("South", ["Gull", "Skua"])):
        reading = read_lines(f"{name},{HEADER}", *rows, site=site)
        assert vessels(reading) == expected and not causes(reading)


def test_a_gap_among_rows_that_all_name_their_site_is_not_filled():
    rows = (f"North,{HERON}", f"North,{TERN}", f",Gull,A,{STAY},1,2", f"South,Skua,B,{STAY},1,2")
    assert causes(read_lines(f"Terminal,{HEADER}", *rows, site="North")) == {4: "It names no site."}


@pytest.mark.parametrize(
    ("names", "values"),
    [
        ("Service,LOA", "AX1,294"),
        ("항로,전장(m)", "AX1,294.0"),
        ("Servicio,ESLORA_METRES", 'AX1,"294,0"'),
        ("航线,船长", "AX1,294米"),
        ("Svc Code,Vessel Length (ft)", "AX1,964.6"),
        ("Serviço,Length", "AX1,964.6"),
    ],
)
def test_service_and_length_are_kept(names, values):
    first, second = read_lines(f"{HEADER},{names}", f"{HERON},{values}", f"{TERN},-,0").schedule.calls
    assert (first.service, first.length, second.service, second.length) == ("AX1", 294, "", None)


@pytest.mark.parametrize(("name", "value"), [("Length", "40"), ("Berth length", "350"), ("船长", "Wang")])
def test_what_is_no_ships_length(name, value):
    assert read_lines(f"{HEADER},{name}", f"{HERON},{value}").schedule.calls[0].length is None


def test_estimates_learn_from_calls_outside_the_date_range():
    later = "Heron,A,2026-07-06 07:30,2026-07-07 14:00,,"
    reading = read_lines(HEADER, HERON, TERN, later, start=datetime(2026, 7, 5), estimate_counts=True)
    assert counts(reading) == [(100, 200, 0)] and reading.schedule.calls[0].counts_estimated


def test_marks_that_were_written_out_are_read_back():
    rows = (f'{HERON},"Berth, Counts"', f"{TERN},")
    calls = read_lines(f"{HEADER},Assumed", *rows).schedule.calls
    assert [(call.berth_assumed, call.counts_estimated) for call in calls] == [(True, True), (False, False)]
