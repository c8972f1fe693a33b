"""The checker accepts a sound plan and refuses each kind of broken one."""

import ast
from dataclasses import replace
from datetime import time
from pathlib import Path

import numpy as np
import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core import check as checker
from quayplan.core.check import Rule, check
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.plan import Moves, Plan, Slot
from quayplan.core.model.terminal import (
    Berth,
    CraneGroup,
    Equipment,
    Outage,
    Shift,
    TimeModel,
    Yard,
    YardKind,
)

GANGS = [[2, 0, 2, 0, 2, 0]]
OUT1 = Yard("Out1", YardKind.OUT)
GROUP = CraneGroup("G", ("In1", "Out1"), 3)


def plan(counts=GANGS, moved=240.0, *, call=None, slots=((0, 12),), pins=(), replan=None, **terminal):
    """One call of 240 containers for In1, moved in each of the slots of the only period."""
    case = make_case(
        call or make_call(0, 12, 240), terminal=make_terminal(**terminal), pins=pins, replan=replan
    )
    zeros = np.zeros(len(slots), dtype=np.int64)
    moves = Moves(zeros, zeros, np.arange(len(slots)), np.full(len(slots), moved))
    return Plan(case, np.array(counts), tuple(Slot(at(a), at(b), 0) for a, b in slots), moves)


def with_moves(**arrays):
    return replace(plan(), moves=replace(plan().moves, **{k: np.array(v) for k, v in arrays.items()}))


SOUND = {
    "every unit at full stretch": plan(),
    "a shortfall": plan(moved=100),
    "solver noise": plan(moved=240 + 1e-6),
    "whole fleets": plan([[2, 2, 4, 4, 3, 3]]),
    "a whole shift for a short stay": plan(call=make_call(5, 6, 240), time_model=TimeModel.WHOLE_SHIFT),
    "an outage that ends as the shift starts": plan(outages=(Outage(Equipment.AGV, 8, at(-3), at(0)),)),
    "a pin that is kept": plan(pins=(Pin(Equipment.AGV, "A", at(0), 2),)),
    "a past that broke a limit": plan(
        [[9, 0, 0, 0, 0, 0]], 0, replan=Replan(at(1), (Pin(Equipment.QUAY_CRANE, "A", at(0), 9),), at(12))
    ),
}
OLD_GANGS = tuple(
    Pin(kind, place, at(0), 2) for kind, place in zip(Equipment, ("A", "A", "In1"), strict=True)
)

BROKEN = {
    "a period too many": (plan(GANGS * 2), Rule.FORM, ()),
    "a column too few": (plan([[2, 0, 2, 0, 2]]), Rule.FORM, ()),
    "a negative count": (plan([[2, -1, 2, 0, 2, 0]]), Rule.FORM, ()),
    "half a unit": (plan([[2.5, 0, 2, 0, 2, 0]]), Rule.FORM, ()),
    "negative moves": (plan(moved=-1), Rule.FORM, ()),
    "moves that are no number": (plan(moved=np.nan), Rule.FORM, ()),
    "the same hours used twice": (plan(moved=120, slots=((0, 12), (0, 12))), Rule.FORM, ()),
    "a slot past its period": (plan(slots=((0, 13),)), Rule.FORM, ()),
    "an unknown call": (with_moves(call=[1]), Rule.FORM, ()),
    "an unknown yard": (with_moves(yard=[-1]), Rule.FORM, ()),
    "an unknown berth": (plan(call=make_call(berth="Z")), Rule.FORM, ()),
    "more moves than containers": (plan(call=make_call(0, 12, 239)), Rule.DEMAND, ()),
    "moves to the wrong yard": (plan(call=make_call(0, 12, 0, 240)), Rule.DEMAND, ()),
    "containers for an unknown yard": (plan(call=make_call(yards=(("In1", 240), ("Z", 1)))), Rule.DEMAND, ()),
    "work done twice": (
        plan(call=make_call(0, 12, 240, done=(("In1", 1),)), replan=Replan(at(0), (), at(0))),
        Rule.DEMAND,
        (),
    ),
    "before arrival": (plan(call=make_call(1, 12, 240)), Rule.STAY, ()),
    "after departure": (plan(call=make_call(0, 11, 240)), Rule.STAY, ()),
    "while mooring": (plan(start_margin_minutes=1), Rule.STAY, ()),
    "while lashing": (plan(finish_margin_minutes=1), Rule.STAY, ()),
    "a whole shift that margins rule out": (
        plan(start_margin_minutes=720, time_model=TimeModel.WHOLE_SHIFT),
        Rule.STAY,
        (),
    ),
    "before the re-planning time": (plan(replan=Replan(at(1), OLD_GANGS, at(12))), Rule.STAY, ()),
    "too few quay cranes": (plan([[1, 1, 2, 0, 2, 0]]), Rule.CAPACITY, (0,)),
    "too few AGVs": (plan([[2, 0, 1, 1, 2, 0]]), Rule.CAPACITY, (2,)),
    "too few yard cranes": (plan([[2, 0, 2, 0, 1, 1]]), Rule.CAPACITY, (4,)),
    "too few hours": (plan([[2, 0, 3, 0, 3, 0]], slots=((0, 11),)), Rule.CAPACITY, (0,)),
    "breaks": (
        plan([[2, 0, 3, 0, 3, 0]], shifts=(Shift("A", time(0), 1, 0.9), Shift("B", time(12)))),
        Rule.CAPACITY,
        (0,),
    ),
    "cranes that trucks keep busy": (
        plan(yards=(Yard("In1", YardKind.IN, 1, None, 1), OUT1)),
        Rule.CAPACITY,
        (4,),
    ),
    "the terminal's vessel limit": (plan(max_cranes_per_vessel=1), Rule.VESSEL, ()),
    "the call's own limit": (
        plan(call=make_call(0, 12, 240, max_cranes=1), max_cranes_per_vessel=4),
        Rule.VESSEL,
        (),
    ),
    "no crane for trucks": (
        plan(yards=(Yard("In1", YardKind.IN), replace(OUT1, landside_moves_per_hour=1))),
        Rule.LANDSIDE,
        (5,),
    ),
    "quay crane fleet": (plan([[2, 3, 2, 0, 2, 0]]), Rule.FLEET, (0, 1)),
    "AGV fleet": (plan([[2, 0, 2, 7, 2, 0]]), Rule.FLEET, (2, 3)),
    "yard crane fleet": (plan([[2, 0, 2, 0, 2, 5]]), Rule.FLEET, (4, 5)),
    "an outage": (plan(outages=(Outage(Equipment.AGV, 7, at(11), at(30)),)), Rule.FLEET, (2, 3)),
    "a group": (plan([[2, 0, 2, 0, 2, 2]], yard_crane_groups=(GROUP,)), Rule.GROUP, (4, 5)),
    "a group's outage": (
        plan(yard_crane_groups=(GROUP,), outages=(Outage(Equipment.YARD_CRANE, 2, at(0), at(1), "G"),)),
        Rule.GROUP,
        (4, 5),
    ),
    "a berth's limit": (plan(berths=(Berth("A", 1), Berth("B"))), Rule.PLACE, (0,)),
    "a yard's limit": (plan(yards=(Yard("In1", YardKind.IN, max_cranes=1), OUT1)), Rule.PLACE, (4,)),
    "above a pin": (plan(pins=(Pin(Equipment.AGV, "A", at(0), 0),)), Rule.PIN, (2,)),
    "below a pin": (plan(pins=(Pin(Equipment.AGV, "B", at(0), 1),)), Rule.PIN, (3,)),
    "a changed past": (plan(moved=0, replan=Replan(at(1), OLD_GANGS[1:], at(12))), Rule.PIN, (0,)),
}


@pytest.mark.parametrize("name", SOUND)
def test_accepts(name):
    assert check(SOUND[name]) == []


@pytest.mark.parametrize("name", BROKEN)
def test_refuses(name):
    broken, rule, columns = BROKEN[name]
    assert [(found.rule, found.columns) for found in check(broken)] == [(rule, columns)]


def test_overlapping_calls_share_their_berths_units():
    case = make_case(make_call(0, 12, 121), make_call(0, 12, 0, 120))
    moves = Moves(np.array([0, 1]), np.array([0, 1]), np.array([0, 0]), np.array([121.0, 120.0]))
    found = check(replace(plan([[2, 0, 3, 0, 2, 2]]), case=case, moves=moves))
    assert [(v.rule, v.period, v.columns) for v in found] == [(Rule.CAPACITY, 0, (0,))]


def test_a_message_names_the_shift_and_the_numbers():
    (found,) = check(BROKEN["an outage"][0])
    assert found.message == "Mon 01-05 First: AGVs: 2 planned, 1 available."


def test_the_checker_shares_no_code_with_the_solvers():
    sources = [path.read_text(encoding="utf-8") for path in Path(checker.__file__).parent.glob("*.py")]
    nodes = [node for source in sources for node in ast.walk(ast.parse(source))]
    imports = [node for node in nodes if isinstance(node, ast.ImportFrom)]
    names = {f"{node.module}.{alias.name}" for node in imports for alias in node.names}
    names -= {"quayplan.core.model.bends.BentRule"}  # only the rules' names
    helpers = [f".model.{module}." for module in ("roster", "bends", "handovers", "layout")]
    assert "quayplan.core.model.plan.Plan" in names
    assert not [name for name in names if any(part in name for part in (".solvers.", ".instance.", *helpers))]
    shortcuts = {"roster", "available", "reaches_between", "crane_reaches", "crane_limit", "working_window"}
    shortcuts |= {"pinned_call", "profiles", "rules", "handover_time"}
    assert not shortcuts & {node.attr for node in nodes if isinstance(node, ast.Attribute)}
