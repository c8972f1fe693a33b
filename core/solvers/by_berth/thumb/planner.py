"""The plan of a careful planner with a spreadsheet, made shift by shift.

A ship is started on arrival with the cranes that finish it in time, and worked until it is done. Vehicles go
with the cranes, and yard cranes go where the work is.

No gang is called for the last minutes of a shift if the ship can wait. Should that leave a ship short,
the plan is made once more, and ships that face crowded shifts start at once.
"""

from collections import defaultdict

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.by_berth.evaluate import by_moves
from quayplan.core.solvers.by_berth.finishing import without_idle_units
from quayplan.core.solvers.by_berth.formulation import Formulation, divide, formulate
from quayplan.core.solvers.by_berth.plans import plan_of
from quayplan.core.solvers.by_berth.problem.build import build_problem, require_room
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.thumb.outlook import stays
from quayplan.core.solvers.by_berth.thumb.quay import Ship, man_the_quay
from quayplan.core.solvers.by_berth.thumb.shift import CRUMB, ShiftSheet
from quayplan.core.solvers.by_berth.thumb.yards import work_the_yards
from quayplan.core.solvers.lp import Interrupted, Lp
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.rank import rank_of
from quayplan.core.solvers.segment import Segment

_AT_ONCE = 8000  # variables in one of the LPs that rearrange moves
_OVERLAP = 4  # periods
_MAY_WAIT_HOURS = 2.0  # a ship that comes so shortly before a change of shift may wait for it


def thumb_plan(case: Case, should_stop: ShouldStop) -> Plan:
    """Once `should_stop` is true it mends no more shortfalls, and gives the plan as it stands."""
    require_room(case)
    model = formulate(build_problem(case))
    plan = _planned(case, model, should_stop, hopeful=True)
    if plan.unserved and not should_stop():
        plan = min(plan, _planned(case, model, should_stop, hopeful=False), key=rank_of)
    return plan


def _planned(case: Case, model: Formulation, should_stop: ShouldStop, *, hopeful: bool) -> Plan:
    counts, moves = _shift_by_shift(case, model.problem, hopeful)
    point = _rearranged(model, model.point(counts, moves), should_stop)
    return plan_of(case, model, without_idle_units(model, point), Origin("rule-of-thumb"))


def _shift_by_shift(case: Case, problem: Problem, hopeful: bool) -> tuple[Ints, Floats]:
    """The counts, and the moves by (call-slots, yards)."""
    outlook = stays(problem)
    left = problem.demand.copy()
    alongside = defaultdict(list)
    for call in sorted(outlook, key=lambda call: problem.call_end[call]):
        for period in outlook[call].periods.tolist():
            alongside[period].append(call)

    def ship(call: int, period: int) -> Ship:
        may_wait = period == outlook[call].periods[0] and _comes_just_before_a_shift(case, call)
        return Ship(call, outlook[call].since(period), float(left[call].sum()), may_wait, hopeful)

    calls = problem.call_slots[0]
    counts = problem.lower.copy()
    moves = np.zeros((len(calls), problem.layout.yards))
    first = np.searchsorted(calls, np.arange(len(left))) - problem.call_first
    for period in sorted(alongside):
        ships = [ship(call, period) for call in alongside[period] if left[call].sum() > 10 * CRUMB]
        sheet = ShiftSheet(problem, period, [ship.call for ship in ships])
        man_the_quay(sheet, ships)
        for call, made in work_the_yards(sheet, ships, left).items():
            busy = sheet.pace[call] > 0
            moves[first[call] + sheet.slots[busy]] = made[busy]
        counts[period] = sheet.counts
    return counts, moves


def _comes_just_before_a_shift(case: Case, call: int) -> bool:
    first_hours = next(iter(case.window_hours(case.calls[call]).values()))
    return first_hours <= _MAY_WAIT_HOURS + 1e-11


def _rearranged(model: Formulation, point: Floats, should_stop: ShouldStop) -> Floats:
    """Where ships are short, the same units make the best moves that they can."""
    v = model.variables
    program = by_moves(model)
    for run in divide(model, _AT_ONCE):
        free = v.between(run.start - _OVERLAP, run.stop) & (v.call >= 0)
        if point[free & v.is_unserved].any():
            segment = Segment.of(program, point, free)
            try:
                point[segment.free] = Lp(segment.reduced(), should_stop, cold=True).optimum()
            except Interrupted:
                break
    return model.point(model.counts(point), model.moves(point))
