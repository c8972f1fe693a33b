"""What the sheets print of each named crane, falsified by hand and caught."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

import quayplan.core.check as checker
from builders import at, make_call, make_plan
from quayplan.core.cranes.work import Spell, Transit
from quayplan.core.model.rail import Handover, Lineup, QuayCrane
from quayplan.core.model.terminal import Equipment, Outage
from ship_plans import planned_by_hand, quay_case

# Q1 and Q2 work Heron at A. At 06:00 Q2 is handed over to Egret at B.
RAIL = (QuayCrane("Q1", None, "A"), QuayCrane("Q2"), QuayCrane("Q3"))
CALLS = (make_call(0, 12, 150), make_call(6, 12, 50, vessel="Egret", berth="B"))
LINEUPS = (Lineup(at(0), (("Q1", "Q2"), ())), Lineup(at(6), (("Q1",), ("Q2",))))
SPELLS = (
    Spell("Q1", 0, 0, at(0), at(9)),
    Spell("Q2", 0, 0, at(0), at(6)),
    Spell("Q2", 1, 0, at(6.5), at(11.5)),
)
TRANSIT = Transit("Q2", "A", "B", at(6), at(6.5))


@pytest.fixture
def faults(monkeypatch):
    def of(*, lineups=LINEUPS, spells=SPELLS, transits=(TRANSIT,), outages=()):
        case = quay_case(*CALLS, berths="AB", cranes=3, quay_cranes=RAIL, outages=outages)
        plan = planned_by_hand(case, {0: 2, 6: 1, 9: 0}, {6.5: 1, 11.5: 0})
        monkeypatch.setattr(checker, "lineups_of", lambda _plan: lineups)
        monkeypatch.setattr(
            checker, "crane_work", lambda _plan: SimpleNamespace(spells=spells, transits=transits)
        )
        return [violation.message.removeprefix("Mon 01-05 ") for violation in checker.check(plan, names=True)]

    return of


def changed(number, **changes):
    return tuple(replace(spell, **changes) if k == number else spell for k, spell in enumerate(SPELLS))


def test_the_true_sheets_pass(faults):
    assert faults() == []


def test_a_ship_has_exactly_its_profiles_count_of_named_cranes(faults):
    assert faults(spells=changed(0, end=at(8))) == ["08:00: Heron has 1 cranes, but 0 are named."]
    assert faults(spells=changed(2, start=at(6))) == ["06:00: Egret has 0 cranes, but 1 are named."]


def test_a_crane_is_in_one_place(faults):
    assert faults(spells=changed(1, crane="Q1")) == ["00:00: crane Q1 is in two places at once."]


def test_a_crane_works_at_its_own_berth_and_within_its_reach(faults):
    assert faults(spells=changed(2, crane="Q3")) == ["06:30: crane Q3 is not at berth B."]
    assert "06:30: crane Q1 cannot reach berth B." in faults(spells=changed(2, crane="Q1"))


def test_a_crane_that_is_out_gets_no_work(faults):
    out = Outage(Equipment.QUAY_CRANE, 1, at(10), at(11), crane="Q2")
    assert "06:30: crane Q2 is out of service." in faults(outages=(out,))


def test_cranes_do_not_cross(faults):
    lineups = (Lineup(at(0), (("Q2", "Q3"), ())), Lineup(at(6), (("Q3",), ("Q2",))))
    assert faults(lineups=lineups, spells=changed(0, crane="Q3")) == [
        "06:00: crane Q3 cannot stand beyond crane Q2."
    ]


def test_a_hand_over_names_as_many_cranes_as_it_moves_and_they_are_there(faults):
    assert faults(transits=(replace(TRANSIT, crane="Q3"),)) == [
        "06:00: crane Q3 is not at berth A.",
        "06:00: crane Q3 is not at berth B.",
    ]
    miscounted = ["06:00: the hand-over from A to B does not name as many cranes as it moves."]
    assert faults(transits=()) == faults(transits=(TRANSIT, TRANSIT)) == miscounted


def test_the_cranes_of_a_plan_by_berth_are_held_one_by_one_too(monkeypatch):
    case = quay_case(*CALLS, berths="AB", cranes=3, quay_cranes=RAIL)
    counts = [[2, 0] + [0] * (case.terminal.layout.width - 2)]
    plan = make_plan(case, counts, handovers=[Handover(at(6), "A", "B", 1)])
    work = SimpleNamespace(spells=changed(2, crane="Q3"), transits=(replace(TRANSIT, crane="Q1"),))
    monkeypatch.setattr(checker, "lineups_of", lambda _plan: LINEUPS)
    monkeypatch.setattr(checker, "crane_work", lambda _plan: work)
    assert [violation.message for violation in checker.check(plan, names=True)] == [
        "Mon 01-05 06:30: crane Q3 is not at berth B.",
        "Mon 01-05 06:00: crane Q1 is not at berth B.",
    ]
