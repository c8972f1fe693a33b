"""The MILP by ship: whole cranes that may change at chosen times, and the working rules in binaries.

A count may change at any minute of a real plan, so this program's optimum proves nothing about others.
`relaxation` gives the bound.
"""

from __future__ import annotations

import numpy as np

from quayplan.core.instance.ship_loads import needed_from
from quayplan.core.instance.ships import CALM_HOURS, ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.builder import NO_VARIABLE
from quayplan.core.solvers.by_ship.program import BENT_PRICE, ShipProgram
from quayplan.core.solvers.by_ship.rules import end_of_wait
from quayplan.core.solvers.by_ship.timeline import NOT_PINNED, timeline_of

_BENT_PRICE = (
    BENT_PRICE / 10
)  # one program cannot rank strictly, so a container left is made to outweigh many


def whole_crane_program(
    instance: ShipInstance, more_times: Ints, *, with_calm: bool
) -> tuple[ShipProgram, Ints] | None:
    """The program and its whole variables; None if no ship can be worked.

    A count may change at a change of shift, when a ship comes, is due or goes, a hand-over's time from those,
    and at `more_times`.
    """
    ships = instance.ships
    calls = np.flatnonzero(ships.has_work)
    due = np.array([end_of_wait(instance, call) for call in range(len(ships.opens))])
    starts = np.concatenate((ships.opens[calls], due[calls][due[calls] < ships.closes[calls]]))
    ends = ships.closes[calls]
    cuts = np.concatenate((starts, needed_from(instance, starts), ends, ends + instance.handover, more_times))
    times = [
        (call, cuts[(ships.opens[call] <= cuts) & (cuts <= ships.closes[call])]) for call in calls.tolist()
    ]
    timeline = timeline_of(instance, times, Spans.none())
    if not len(timeline):
        return None
    program = ShipProgram(instance, timeline, ships.demand[timeline.calls], Spans.none())
    program.add_crane_capacity()
    program.add_least_pace(np.full(len(timeline), instance.wait is not None))
    program.add_loads(*program.add_joining_cranes(np.ones(len(timeline), dtype=np.bool_)))
    program.add_discharge_leads(np.zeros(program.demand.shape), _BENT_PRICE)
    whole = [program.cranes, program.crews.ravel(), program.add_pins()]
    if instance.wait is not None or with_calm:
        begun, over = _add_phases(program)
        whole += [begun, over]
    if instance.wait is not None:
        _add_waits_and_stands(program, begun, over, due)
        whole.append(_add_dips(program))
    if with_calm:
        whole.append(_add_changes(program, begun, over))
    numbers = np.concatenate(whole)
    return program, numbers[numbers != NO_VARIABLE]


def _add_phases(program: ShipProgram) -> tuple[Ints, Ints]:
    """Whether a ship's work has begun by each step, and whether it is over. It has cranes only in between.

    The work of a ship that is left short is never over.
    """
    builder = program.builder
    timeline = program.timeline
    begun = builder.variables("begun", timeline.axes, upper=1)
    over = builder.variables("over", timeline.axes, upper=1)
    later = np.flatnonzero(~timeline.is_first)
    for phase in (begun, over):
        builder.at_most(np.zeros(len(later)), (phase[later - 1], 1.0), (phase[later], -1.0))
    zeros = np.zeros(len(timeline))
    builder.at_most(zeros, (over, 1.0), (begun, -1.0))
    builder.at_most(zeros, (program.cranes, 1.0), (begun, -timeline.most), (over, timeline.most))
    last = np.flatnonzero(np.append(timeline.is_first[1:], True))
    demand = program.demand.sum(axis=1)
    rows = np.repeat(np.arange(len(last)), program.demand.shape[1])
    builder.at_most(demand, (rows, program.unserved.ravel(), 1.0), (over[last], demand))
    return begun, over


def _add_waits_and_stands(program: ShipProgram, begun: Ints, over: Ints, due: Ints) -> None:
    """From when a ship is due, or has begun, until its work is over, it has a crane or bends a rule."""
    timeline = program.timeline
    steps = np.flatnonzero(timeline.pinned == NOT_PINNED)
    is_due = timeline.start[steps] >= due[timeline.call[steps]]
    axes = {"c": timeline.call[steps], "s": steps}
    idle = program.builder.variables("no_crane", axes, cost=_BENT_PRICE * program.crane_moves[steps])
    program.builder.at_most(
        np.where(is_due, -1.0, 0.0),
        (begun[steps], np.where(is_due, 0.0, 1.0)),
        (over[steps], -1.0),
        (program.cranes[steps], -1.0),
        (idle, -1.0),
    )


def _add_dips(program: ShipProgram) -> Ints:
    """Without the returning cranes, a count rises while `rising` is 1, and then falls. Returns `rising`."""
    builder = program.builder
    timeline = program.timeline
    cranes = program.cranes
    rising = builder.variables("rising", timeline.axes, upper=1)
    returning = builder.variables("returning", timeline.axes, cost=_BENT_PRICE * program.crane_moves)
    is_free = timeline.pinned == NOT_PINNED
    steps = np.flatnonzero(~timeline.is_first & is_free & np.roll(is_free, 1))
    most = timeline.most[steps]
    zeros = np.zeros(len(steps))
    rise = (
        (cranes[steps], 1.0),
        (returning[steps], -1.0),
        (cranes[steps - 1], -1.0),
        (returning[steps - 1], 1.0),
    )
    builder.at_most(zeros, *rise, (rising[steps], -most))
    builder.at_most(most, *((variables, -factor) for variables, factor in rise), (rising[steps], most))
    builder.at_most(zeros, (rising[steps], 1.0), (rising[steps - 1], -1.0))
    return rising


def _add_changes(program: ShipProgram, begun: Ints, over: Ints) -> Ints:
    """A count that differs from the one before is charged for, except at the start and the finish."""
    builder = program.builder
    timeline = program.timeline
    instance = program.instance
    cranes = program.cranes
    steps = np.flatnonzero(~timeline.is_first)
    price = CALM_HOURS * instance.pay.gang_hour / instance.cost_unit
    changes = builder.variables("change", {"c": timeline.call[steps], "s": steps}, upper=1, cost=price)
    most = instance.ships.most_cranes[timeline.call[steps]].astype(np.float64)
    builder.at_most(
        most, (cranes[steps], 1.0), (cranes[steps - 1], -1.0), (changes, -most), (begun[steps - 1], most)
    )
    builder.at_most(
        np.zeros(len(steps)),
        (cranes[steps - 1], 1.0),
        (cranes[steps], -1.0),
        (changes, -most),
        (over[steps], -most),
    )
    return changes
