"""The plan of a careful planner with a spreadsheet, made shift by shift.

A ship is started on arrival with the cranes that finish it in time, and worked until it is done. Vehicles go
with the cranes, and yard cranes go where the work is. No hand-over is made unless it is pinned or past.

No gang is called for the last minutes of a shift if the ship can wait. Should that leave a ship short or bend
a rule, the plan is made once more, and ships that face crowded shifts start at once.
"""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.solvers.by_berth.evaluate import by_moves
from quayplan.core.solvers.by_berth.finishing import without_idle_units
from quayplan.core.solvers.by_berth.formulation import Formulation, divide, formulate
from quayplan.core.solvers.by_berth.plans import Plans
from quayplan.core.solvers.by_berth.problem.build import build_problem, require_room
from quayplan.core.solvers.by_berth.problem.handovers import allowed
from quayplan.core.solvers.by_berth.problem.problem import Decisions, Problem
from quayplan.core.solvers.by_berth.problem.variants import without_free_handovers
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.run import require_room as require_room_by_ship
from quayplan.core.solvers.by_ship.thumb import thumb_spans
from quayplan.core.solvers.lp import Interrupted, Lp
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.rank import rank_of
from quayplan.core.solvers.segment import Segment
from quayplan.core.solvers.thumb.outlook import stays
from quayplan.core.solvers.thumb.quay import Ship, man_the_quay
from quayplan.core.solvers.thumb.shift import CRUMB, ShiftSheet
from quayplan.core.solvers.thumb.yards import YardWork, work_the_yards

_AT_ONCE, _OVERLAP = 8000, 4  # variables and periods, in the LPs that rearrange moves


def rule_of_thumb(case: Case, should_stop: ShouldStop = bool) -> Plan:
    """The baseline that savings are quoted against. It keeps every limit and pin.

    Once `should_stop` is true it mends no more shortfalls or bends, and gives the plan as it stands.
    """
    if case.terminal.plans_by_ship:
        require_room_by_ship(case)
        return plan_of(case, thumb_spans(ship_instance_of(case)), Origin("rule-of-thumb"))
    require_room(case)
    fixed = [replace(route, cranes=least) for route, (least, _most) in allowed(case).items() if least]
    model = formulate(build_problem(case, fixed))
    plan = _planned(case, model, should_stop, hopeful=True)
    if (plan.unserved or plan.bent) and not should_stop():
        plan = min(plan, _planned(case, model, should_stop, hopeful=False), key=rank_of)
    return plan


def _planned(case: Case, model: Formulation, should_stop: ShouldStop, *, hopeful: bool) -> Plan:
    problem = model.problem
    counts, moves = _shift_by_shift(case, without_free_handovers(problem), hopeful)
    point = _rearranged(model, model.point(Decisions(counts, problem.handovers.lower), moves), should_stop)
    return Plans(case, model).plan(without_idle_units(model, point), Origin("rule-of-thumb"))


def _shift_by_shift(case: Case, problem: Problem, hopeful: bool) -> tuple[Ints, Floats]:
    """The counts, and the moves by (call-slots, yards)."""
    rules, outlook, work = problem.rules, stays(problem), _yard_work(problem)
    steps = zip(
        rules.step_call.tolist(), rules.later.tolist(), rules.earlier.tolist(), rules.factor, strict=True
    )
    step = {(call, later): (earlier, factor) for call, later, earlier, factor in steps}
    alongside, moved = defaultdict(list), defaultdict[tuple[int, int], float](float)
    for p in sorted(outlook, key=lambda p: problem.call_end[p]):
        for period in outlook[p].periods.tolist():
            alongside[period].append(p)

    def ship(p: int, period: int) -> Ship:
        earlier, factor = step.get((p, period), (None, 0.0))
        most = math.inf if earlier is None else factor * moved[p, earlier]
        may_wait = period == outlook[p].periods[0] and _comes_just_before_a_shift(case, p)
        return Ship(p, outlook[p].since(period), float(work[p].left.sum()), most, may_wait, hopeful)

    call, handed_in = problem.call_slots[0], problem.handed_in(problem.handovers.lower)
    counts, moves = problem.lower.copy(), np.zeros((len(call), problem.layout.yards))
    first = np.searchsorted(call, np.arange(len(work))) - problem.call_first
    for period in sorted(alongside):
        ships = [ship(p, period) for p in alongside[period] if work[p].left.sum() > 10 * CRUMB]
        sheet = ShiftSheet(problem, period, [ship.call for ship in ships], handed_in)
        man_the_quay(sheet, ships, case.terminal.rules.most_rise)
        for p, made in work_the_yards(sheet, ships, work).items():
            busy = sheet.pace[p] > 0
            moves[first[p] + sheet.slots[busy]], moved[p, period] = made[busy], float(made.sum())
        counts[period] = sheet.counts
    return counts, moves


def _yard_work(problem: Problem) -> dict[int, YardWork]:
    rules = problem.rules
    work = {p: YardWork(left.copy(), np.zeros(len(left)), math.inf) for p, left in enumerate(problem.demand)}
    for p, weights, allowance in zip(rules.lead_call.tolist(), rules.weights, rules.allowance, strict=True):
        work[p].weights, work[p].allowance = weights, float(allowance)
    return work


def _comes_just_before_a_shift(case: Case, call: int) -> bool:
    """With no rule of steady work, a ship may wait as long as the usual rules would let it."""
    rules = case.terminal.rules if case.terminal.rules.most_rise else USUAL_RULES
    return next(iter(case.window_hours(case.calls[call]).values())) * 60 <= rules.wait_minutes + 1e-9


def _rearranged(model: Formulation, point: Floats, should_stop: ShouldStop) -> Floats:
    """Where ships are short or rules are bent, the same units make the best moves that they can."""
    v, program = model.variables, by_moves(model)
    for run in divide(model, _AT_ONCE):
        free = v.between(run.start - _OVERLAP, run.stop) & (v.call >= 0)
        if point[free & v.is_penalised].any():
            segment = Segment.of(program, point, free)
            try:
                point[segment.free] = Lp(segment.reduced(), should_stop, cold=True).optimum()
            except Interrupted:
                break
    return model.point(model.decisions(point), model.moves(point))
