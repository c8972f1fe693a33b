"""The checker on crews, reach, hand-overs and names, with plans that are written out by hand."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from builders import at, make_call, make_case, make_plan, make_terminal
from quayplan.core.check import Rule, check, figures
from quayplan.core.check.names import broken_names
from quayplan.core.check.quay import Quay
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import Handover, Lineup, QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage, Shift, TimeModel

QC = Equipment.QUAY_CRANE
BERTHS = (Berth("A"), Berth("B"), Berth("C"))
CALLS = (make_call(0, 4, 999), make_call(2, 12, 999, berth="B"), make_call(4.5, 11.5, 999, berth="C"))
RAIL = (QuayCrane("1", None, "A"), QuayCrane("2", None, "B"), QuayCrane("3", "B"), QuayCrane("4", "C"))


def over(hour, route, cranes=1):
    return Handover(at(hour), *route, cranes)


def out(crane, stuck_at=None):
    return Outage(QC, 1, at(5), at(6), crane=crane, stuck_at=stuck_at)


def shifts(most):
    return Shift("First", time(0), crews=Crews(Crew(0, most))), Shift("Second", time(12))


def plan(cranes, *handovers, moves=(), vehicles=(8, 0, 0), replan=None, calls=CALLS, **terminal):
    """One shift at three berths, where a hand-over takes an hour."""
    terminal = make_terminal(**{"berths": BERTHS, "handover_minutes": 60, **terminal})
    case = make_case(*calls, terminal=terminal, replan=replan)
    return make_plan(case, [[*cranes, *vehicles, 6, 0]], moves, handovers)


def under_way(hour, cranes, *made):
    cells = [(QC, berth, n) for berth, n in zip("ABC", cranes, strict=True)]
    cells += [(Equipment.AGV, "A", 8), (Equipment.YARD_CRANE, "In1", 6)]
    return Replan(at(hour), tuple(Pin(k, place, at(0), n) for k, place, n in cells), at(12), 0, made)


MONDAY_OFF = CalendarEntry(("Mon",), crews=Crews(Crew(0, 1)))
SOUND = {
    "all the crews": plan((1, 1, 0), shifts=shifts(2)),
    "crews and outages do not add up": plan((1, 1, 0), shifts=shifts(2), outages=(out("1"), out("2"))),
    "only the last calendar entry": plan((2, 2, 0), calendar=(MONDAY_OFF, CalendarEntry(("2026-01-05",)))),
    "the calendar's other shift": plan((2, 2, 0), calendar=(replace(MONDAY_OFF, shifts=("Second",)),)),
    "one crane in two outages": plan((3, 0, 0), outages=(out("4"), out("4"))),
    "all that reach": plan((2, 1, 1), quay_cranes=RAIL),
    "both sides of a stuck crane": plan((0, 3, 0), outages=(out("2", "B"),)),
    "out as work ends": plan((2, 0, 0), over(4, "AB", 2), moves=[(1, 0, 4, 12, 140)]),
    "in as work begins": plan((2, 0, 0), over(2, "AB"), moves=[(0, 0, 0, 4, 60)]),
    "on, once there": plan((1, 0, 0), over(2, "AB"), over(4.5, "BC")),
    "vehicles of another berth": plan((0, 1, 0), moves=[(1, 0, 2, 12, 100)]),
    "a past that would not be allowed": plan(
        (3, 0, 0), over(1, "AB", 3), replan=under_way(3, (3, 0, 0), over(1, "AB", 3)), quay_cranes=RAIL
    ),
    "an old hand-over that is still to come": plan((1, 0, 0), replan=under_way(3, (1, 0, 0), over(4, "AB"))),
}
NARROW_B = (Berth("A"), Berth("B", 1), Berth("C"))
BROKEN = {
    "too few crews": (plan((2, 1, 0), shifts=shifts(2)), Rule.CREWS, (0, 1, 2)),
    "the calendar's crews": (
        plan((2, 0, 0), shifts=shifts(4), calendar=(MONDAY_OFF,)),
        Rule.CREWS,
        (0, 1, 2),
    ),
    "a named outage": (plan((2, 2, 0), outages=(out("1"),)), Rule.FLEET, (0, 1, 2)),
    "one berth's reach": (plan((3, 0, 0), quay_cranes=RAIL), Rule.REACH, (0,)),
    "a run's reach": (plan((2, 2, 0), quay_cranes=RAIL), Rule.REACH, (0, 1)),
    "reach less an outage": (plan((2, 0, 0), quay_cranes=RAIL, outages=(out("2"),)), Rule.REACH, (0,)),
    "before a stuck crane": (plan((2, 0, 0), outages=(out("2", "B"),)), Rule.REACH, (0,)),
    "after a stuck crane": (plan((0, 0, 3), outages=(out("2", "B"),)), Rule.REACH, (2,)),
    "reach after a hand-over": (plan((0, 2, 1), over(4.5, "BC", 2), quay_cranes=RAIL), Rule.REACH, (2,)),
    "a berth's limit for a while": (
        plan((1, 1, 0), over(4, "AB"), over(4.5, "BC"), berths=NARROW_B),
        Rule.PLACE,
        (1,),
    ),
    "a limit in a shift under way": (
        plan((1, 1, 0), over(4, "AB"), berths=NARROW_B, replan=under_way(3, (1, 1, 0))),
        Rule.PLACE,
        (1,),
    ),
    "hand-overs are off": (plan((1, 0, 0), over(4, "AB"), handover_minutes=None), Rule.HANDOVER, (0, 1)),
    "whole shifts": (plan((1, 0, 0), over(4, "AB"), time_model=TimeModel.WHOLE_SHIFT), Rule.HANDOVER, (0, 1)),
    "to no berth": (plan((1, 0, 0), over(4, "AZ")), Rule.HANDOVER, ()),
    "after the plan": (plan((1, 0, 0), over(40, "AB")), Rule.HANDOVER, ()),
    "more than there are": (plan((1, 0, 0), over(4, "AB", 2)), Rule.HANDOVER, (0, 1)),
    "gone already": (plan((1, 0, 0), over(2, "AB"), over(4, "AB")), Rule.HANDOVER, (0, 1)),
    "work on the way": (plan((2, 0, 0), over(4, "AB", 2), moves=[(1, 0, 4, 12, 141)]), Rule.CAPACITY, (1,)),
    "work after leaving": (plan((2, 0, 0), over(2, "AB"), moves=[(0, 0, 0, 4, 61)]), Rule.CAPACITY, (0,)),
    "the pool": (
        plan((1, 1, 0), vehicles=(0, 0, 1), moves=[(0, 0, 2, 4, 11), (1, 0, 2, 4, 10)]),
        Rule.CAPACITY,
        (3, 4, 5),
    ),
    "no pool": (plan((0, 1, 0), moves=[(1, 0, 2, 12, 100)], handover_minutes=None), Rule.CAPACITY, (4,)),
    "a short ship": (
        plan((3, 0, 0), calls=[make_call(0, 12, 999, length=90)], moves=[(0, 0, 0, 12, 241)]),
        Rule.VESSEL,
        (),
    ),
}


@pytest.mark.parametrize("name", SOUND)
def test_accepts(name):
    assert check(SOUND[name], names=True) == []


@pytest.mark.parametrize("name", BROKEN)
def test_refuses(name):
    broken, rule, columns = BROKEN[name]
    assert [(found.rule, found.columns) for found in check(broken, names=True)] == [(rule, columns)]


def test_messages_say_when_and_why():
    (reach,), (early,) = check(BROKEN["reach after a hand-over"][0]), check(BROKEN["gone already"][0])
    assert reach.message == (
        "Mon 01-05 First, 04:30: Quay cranes at berth C: 3 planned, but only 2 can reach there."
    )
    assert early.message == (
        "Hand-over from A to B at Mon 01-05 04:00: 1 would leave the berth, which has 0 at work."
    )


@pytest.mark.parametrize(
    ("names", "fault"),
    [
        (("1", "2", ""), None),
        (("2", "1", ""), "crane 1 cannot reach berth B."),
        (("2", "2", ""), "crane 2 cannot stand beyond crane 2."),
        (("1", "3", ""), "crane 3 is out of service."),
        (("1", "9", ""), "The terminal has no quay crane “9”."),
        (("1", "", ""), "berth B has 1 cranes, but 0 are named."),
        (("1", "2", "4"), "berth C has 0 cranes, but 1 are named."),
    ],
)
def test_names_are_held_against_the_rail(names, fault):
    named = plan((1, 1, 0), quay_cranes=RAIL, outages=(out("3"),))
    found = list(broken_names(named, Quay(named), [Lineup(at(0), tuple(map(tuple, names)))]))
    assert [v.message for v in found[:1]] == ([f"Mon 01-05 00:00: {fault}"] if fault else [])


def test_each_hand_over_needs_its_lineup():
    named = plan((1, 0, 0), over(4, "AB"))
    assert [v.rule for v in broken_names(named, Quay(named), lineups_of(named)[:1])] == [Rule.NAMES]


def test_the_cost_is_worked_out_again():
    fleets = make_terminal().equipment
    terminal = make_terminal(
        equipment=replace(fleets, quay_crane=replace(fleets.quay_crane, extra_cost_factor=1.5)),
        shifts=(
            Shift("First", time(0), crews=Crews(Crew(2))),
            Shift("Second", time(12), 2, crews=Crews(Crew(2))),
        ),
        calendar=(CalendarEntry(("mon",), ("Second",), 1.25, Crews(agv=Crew(4))),),
    )
    counts = np.array([[2, 1, 1, 0, 0, 0], [1, 0, 0, 0, 0, 0]])
    priced = make_plan(make_case(make_call(0, 24), terminal=terminal), counts)
    on_paper = 12 * (100 * (2 + 1.5) + 10) + 12 * 2 * 1.25 * (100 * 2 + 10 * 4)
    assert figures.shift_cost(priced) == priced.shift_cost == on_paper
