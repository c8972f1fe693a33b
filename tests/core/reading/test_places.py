import pytest

from builders import make_terminal
from quayplan.core.model.terminal import Berth, Yard, YardKind
from quayplan.core.reading.common.choices import Match
from schedule_forms import HEADER, HERON, TERN, causes, counts, doubts, read_lines

STAY = "2026-06-29 07:30,2026-06-30 14:00"


def at_berths(*berths, known=None, **choices):
    terminal = make_terminal(berths=tuple(map(Berth, known))) if known else None
    rows = (f"V{number},{berth},{STAY},1,2" for number, berth in enumerate(berths))
    return read_lines(HEADER, *rows, terminal=terminal, **choices)


def berths_of(reading):
    return [call.berth for call in reading.schedule.calls]


def by_yard(names, values, *yards, **choices):
    terminal = (
        make_terminal(yards=tuple(Yard(name, YardKind(kind)) for name, kind in yards)) if yards else None
    )
    return read_lines(
        f"선박,선석,입항일시,출항일시,{names}", f"1,A,{STAY},{values}", terminal=terminal, **choices
    )


def test_the_ships_side_and_spelling_make_no_new_berth():
    reading = at_berths("T3(P)", "T3 (S)", "01(S)", "1", "1 A", "1a", "1-1", "11", "10", "2.0")
    assert berths_of(reading) == ["T3", "T3", "01", "01", "1 A", "1 A", "1-1", "11", "10", "2"]
    assert reading.terminal.berth_names == ("01", "1-1", "1 A", "2", "10", "11", "T3")


def test_berths_take_the_terminals_spelling_and_an_exact_name_wins():
    known = ("Berth 2", "T3", "T3(P)", "01", "1")
    assert berths_of(at_berths("02(S)", "T3(P)", "T3(S)", "01", "1", known=known)) == [
        "Berth 2",
        "T3(P)",
        "T3",
        "01",
        "1",
    ]


def test_an_unknown_berth_is_listed_mapped_or_added():
    assert causes(at_berths("A", "OT", known="AB")) == {3: "The terminal has no berth “OT”."}
    assert berths_of(at_berths("A", "OT(S)", known="AB", berths=(Match("OT", "B"),))) == ["A", "B"]
    added = at_berths("A", "OT", known="AB", add_unknown=True)
    assert added.terminal.berth_names == ("A", "B", "OT") and "OT" in doubts(added)


def test_a_mapping_to_a_berth_that_is_gone_adds_nothing():
    reading = at_berths("A", "OT", known="AB", berths=(Match("OT", "C"),))
    assert reading.terminal.berth_names == ("A", "B") and list(causes(reading)) == [3]


def test_the_studys_form():
    reading = by_yard("in_yard1,in_yard2,out_yard1,InOut1", "10,20,40,5")
    assert reading.schedule.calls[0].yards == (("In1", 10), ("In2", 20), ("Out1", 40), ("InOut1", 5))
    assert counts(reading) == [(33, 42, 0)]
    assert [yard.kind for yard in reading.terminal.yards] == ["in", "in", "out", "inout"]


@pytest.mark.parametrize(
    "names", ["North,Export", "Yard NORTH,export", "In1,Out1", "Yard: North,장치장: Export"]
)
def test_yards_match_whatever_the_terminal_calls_them(names):
    reading = by_yard(names, "10,20", ("Export", "out"), ("North", "in"))
    assert reading.schedule.calls[0].yards == (("North", 10), ("Export", 20))
    assert counts(reading) == [(10, 20, 0)]


def test_an_unknown_yard_matters_only_when_it_has_containers():
    yards = (("In1", "in"), ("In3", "in"))
    assert by_yard("In1,In2", "10,0", *yards).schedule.calls[0].yards == (("In1", 10),)
    assert causes(by_yard("In1,In2", "10,5", *yards)) == {2: "The terminal has no yard “In2”."}
    assert by_yard("In1,In2", "10,5", *yards, yards=(Match("In2", "In1"),)).schedule.calls[0].yards == (
        ("In1", 15),
    )
    assert by_yard("In1,In2", "10,5", *yards, add_unknown=True).terminal.yard_names == ("In1", "In3", "In2")


def test_totals_beside_yards():
    reading = read_lines(f"{HEADER},In1,Out1", f"{HERON},,", f"{TERN},30,10")
    assert [call.yards for call in reading.schedule.calls] == [None, (("In1", 30), ("Out1", 10))]
    assert "Row 3: The counts by yard do not add up" in doubts(reading)
