"""Small terminals and calls whose answers can be worked out on paper."""

from datetime import datetime, time, timedelta

import numpy as np

from quayplan.core.model.case import Case
from quayplan.core.model.plan import Moves, Plan, Slot
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Berth, Fleet, Fleets, Shift, Terminal, Yard, YardKind

MONDAY = datetime(2026, 1, 5)


def at(hours):
    return MONDAY + timedelta(hours=hours)


def make_terminal(**changes):
    """Two berths, two yards, two 12-hour shifts. Every unit makes 10 moves an hour."""
    fields = {
        "name": "Paper terminal",
        "berths": (Berth("A"), Berth("B")),
        "yards": (Yard("In1", YardKind.IN), Yard("Out1", YardKind.OUT)),
        "equipment": Fleets(Fleet(4, 10, 100, 10), Fleet(8, 10, 10, 2), Fleet(6, 10, 40, 5)),
        "shifts": (Shift("First", time(0)), Shift("Second", time(12))),
    }
    return Terminal(**{**fields, **changes})


def make_call(arrival=0, departure=12, discharge=120, load=0, *, vessel="Heron", berth="A", **more):
    """Times are hours after Monday 00:00."""
    return Call(vessel, berth, at(arrival), at(departure), discharge, load, **more)


def make_case(*calls, terminal=None, **more):
    return Case(terminal or make_terminal(), Schedule(calls or (make_call(),)), **more)


def make_plan(case, counts, moves=(), handovers=(), **more):
    """A plan written out by hand. Each move is (call, yard, from hour, to hour, containers)."""
    spans = sorted({(start, end) for _call, _yard, start, end, _containers in moves})
    slots = tuple(Slot(at(start), at(end), case.period_at(at(start))) for start, end in spans)
    lines = np.array([(p, i, spans.index((a, b))) for p, i, a, b, _n in moves], dtype=np.int64).reshape(-1, 3)
    made = Moves(*lines.T, np.array([move[-1] for move in moves], dtype=np.float64))
    return Plan(case, np.array(counts), slots, made, handovers=tuple(sorted(handovers)), **more)
