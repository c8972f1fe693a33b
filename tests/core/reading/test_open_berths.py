"""Files that give some ships no berth."""

import pytest

from builders import make_terminal
from quayplan.core.model.terminal import Berth
from quayplan.core.reading.common.choices import ALL_SITES
from schedule_forms import HEADER, causes, doubts, read_lines

NO_BERTH = "Vessel,Arrival,Departure,Discharge,Load"


def stay(first, last):
    return f"2026-06-{first:02} 08:00,2026-06-{last:02} 08:00,10,20"


def berths(reading):
    """An assumed berth has a question mark."""
    assert not causes(reading)
    return [call.berth + "?" * call.berth_assumed for call in reading.schedule.calls]


def test_a_file_with_no_berth_column_gets_as_few_berths_as_it_needs():
    reading = read_lines(NO_BERTH, f"A,{stay(1, 3)}", f"B,{stay(2, 4)}", f"C,{stay(3, 5)}")
    assert berths(reading) == ["1?", "2?", "1?"] and reading.terminal.berth_names == ("1", "2")
    assert "No berth column" in doubts(reading) and not reading.questions


@pytest.mark.parametrize(
    "none",
    [
        "",
        "-",
        "TBA",
        "T.B.N.",
        "미정",
        "Unassigned",
        "Pending",
        "Por asignar",
        "À définir",
        "待定",
        "Chưa có",
    ],
)
def test_given_berths_stay_and_further_ones_are_named_like_them(none):
    rows = (
        f"A,{none},{stay(1, 3)}",
        f"B,CB01,{stay(2, 4)}",
        f"C,CB03,{stay(2, 4)}",
        f"D,{none},{stay(5, 6)}",
    )
    assert berths(read_lines(HEADER, *rows)) == ["CB02?", "CB01", "CB03", "CB01?"]


def test_a_described_terminal_gets_no_berth_that_it_does_not_have():
    terminal = make_terminal(berths=(Berth("Closed", 0), Berth("East"), Berth("West")))
    rows = (f"A,{stay(1, 5)}", f"B,{stay(1, 3)}", f"C,{stay(2, 6)}")
    reading = read_lines(NO_BERTH, *rows, terminal=terminal, add_unknown=True)
    assert berths(reading) == ["East?", "West?", "West?"] and reading.terminal == terminal
    assert any("share its cranes" in str(note) for note in reading.notes)


def test_a_starter_terminal_grows():
    starter = read_lines(NO_BERTH, f"A,{stay(1, 3)}").terminal
    reading = read_lines(NO_BERTH, f"A,{stay(1, 3)}", f"B,{stay(2, 4)}", terminal=starter, add_unknown=True)
    assert reading.terminal.berth_names == ("1", "2")


def test_a_ship_stays_at_its_own_site():
    rows = (f"North,A,N1,{stay(1, 2)}", f"South,B,,{stay(3, 4)}", f"North,C,,{stay(3, 4)}")
    assert berths(read_lines(f"Terminal,{HEADER}", *rows, site=ALL_SITES)) == ["N1", "South 1?", "N1?"]


@pytest.mark.parametrize(
    ("names", "form"),
    [
        ("From (m),To (m)", "{},{}"),
        ("Stern,Bow", "{1},{0}"),
        ("Start metre mark,End metre mark", "{}m,{}m"),
        ("berth_pos_from,berth_pos_to", "{},{}"),
        ("Metro inicial,Metro final", "{},{}"),
        ("Kade awal,Kade akhir", "{},{}"),
        ("선수 위치,선미 위치", "{},{}"),
        ("Position", "{} - {}"),
        ("Berth", "{}~{}m"),
        ("Meter mark", "{}"),
        ("Berth (from m),Berth (to m)", "{},{}"),
        ("접안위치", "{}"),
    ],
)
def test_metre_marks_become_the_stretches_of_the_quay(names, form):
    starts = (700, 20, 360, 40, 690, 350)
    rows = [f"V{n},{stay(n + 1, n + 2)},{form.format(at, at + 250)}" for n, at in enumerate(starts)]
    assert berths(read_lines(f"{NO_BERTH},{names}", *rows)) == ["3?", "1?", "2?", "1?", "3?", "2?"]
    terminal = make_terminal(berths=tuple(map(Berth, "XYZ")))
    assert berths(read_lines(f"{NO_BERTH},{names}", *rows, terminal=terminal))[:3] == ["Z?", "X?", "Y?"]


def test_two_feeders_side_by_side_do_not_share_a_berth():
    marks = ((0, 300, 1), (350, 650, 1), (700, 1000, 1), (0, 140, 3), (160, 300, 3))
    rows = (f"V{n},{stay(day, day + 1)},{first},{last}" for n, (first, last, day) in enumerate(marks))
    assert berths(read_lines(f"{NO_BERTH},From,To", *rows)) == ["1?", "2?", "3?", "1?", "2?"]


def test_marks_lead_to_the_berth_that_other_rows_name_there():
    rows = (f"A,P,{stay(1, 2)},0-12", f"B,Q,{stay(1, 2)},15-28", f"C,,{stay(3, 4)},16-30")
    assert berths(read_lines(f"{HEADER},Bollards", *rows)) == ["P", "Q", "Q?"]


def test_a_berth_named_once_for_a_group_of_rows():
    rows = (f"A,P,{stay(1, 2)}", f"B,,{stay(5, 6)}", f"C,Q,{stay(1, 2)}", f"D,,{stay(3, 4)}")
    assert berths(read_lines(HEADER, *rows)) == ["P", "P?", "Q", "Q?"]
