"""What holds for the stress test on any case."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from quayplan.core.instance.ship_loads import peak_loads, productive_minutes
from quayplan.core.instance.ships import even_draw, ship_instance_of, yard_kinds
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import USUAL
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from quayplan.core.studies.simulate import stress_test
from quayplan.core.studies.stress.capacity import SpareCapacity
from random_cases import random_case
from ship_plans import random_plan_by_ship
from study_tools import CALM, plannable, worked_case

WILD = replace(USUAL, late_percent=70, late_hours=6, rate_percent=30, breakdown_percent=30, runs=20)


def without_slack(plan):
    """The same counts for ships that bring just what those can move, so that most orders of work fail."""
    case = plan.case

    def planned_for(calls):
        changed = replace(case, schedule=replace(case.schedule, calls=tuple(calls)))
        return evaluate(changed, plan.allocation, handovers=plan.handovers)

    moves = planned_for(
        replace(c, discharge=c.discharge * 3, load=c.load * 3, done=()) for c in case.calls
    ).moves
    moved = np.zeros(case.containers.shape)
    np.add.at(moved, (moves.call, moves.yard), moves.containers)
    return planned_for(
        replace(call, yards=tuple(zip(case.terminal.yard_names, map(int, row), strict=True)), done=())
        if row.sum() >= len(row)
        else replace(call, yards=(), done=())
        for call, row in zip(case.calls, moved, strict=True)
    )


def complete_by_ship(seed):
    """Random profiles whose cranes work at any pace up to the full one, for ships that bring just that."""
    plan = random_plan_by_ship(seed)
    spans = plan.spans
    instance = ship_instance_of(plan.case)
    rng = np.random.default_rng(seed)
    most = (
        spans.cranes
        * instance.ships.crane_rate[spans.call]
        * productive_minutes(instance, spans.start, spans.end)
    )
    wanted = rng.dirichlet([0.5] * 3, len(spans)) * (most * rng.choice([0.6, 1, 1], len(spans)))[:, None]
    wanted *= plan.case.containers[spans.call] @ yard_kinds(plan.case) > 0

    calls = []
    containers = np.zeros_like(wanted)
    for number, call in enumerate(plan.case.calls):
        own = spans.call == number
        by_kind = wanted[own].sum(axis=0)
        by_yard = np.floor(by_kind @ even_draw(replace(plan.case, replan=None))[number])
        containers[own] = wanted[own] * (by_yard @ yard_kinds(plan.case)) / np.maximum(by_kind, 1e-12)
        yards = tuple(zip(plan.case.terminal.yard_names, map(int, by_yard), strict=True))
        calls.append(replace(call, yards=yards, done=()))
    case = replace(plan.case, schedule=replace(plan.case.schedule, calls=tuple(calls)))
    return plan_of(case, replace(spans, containers=containers), plan.origin)


def typed_at_random(case, seed):
    """Any counts, which may break limits, with some of the hand-overs that are possible."""
    rng = random.Random(seed)
    handovers = [replace(h, cranes=rng.randint(1, 2)) for h in possible_handovers(case) if rng.random() < 0.3]
    return evaluate(
        case,
        np.random.default_rng(seed).integers(0, 4, (len(case.periods), case.terminal.layout.width)),
        None,
        handovers,
    )


def is_calm(plan):
    risks = (stress_test(plan, replace(CALM, reacts=reacts)) for reacts in (True, False))
    return [(r.on_time, r.bad_delay_hours, r.bad_extra_cost, r.mean_wait_hours) for r in risks] == [
        (1, 0, 0, 0),
        (1, 0, None, None),
    ]


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("make", [random_case, worked_case])
def test_with_no_randomness_any_complete_plan_is_on_time_at_no_extra_cost(make, seed):
    plan = without_slack(typed_at_random(make(seed), seed))
    assert plan.unserved == 0 and is_calm(plan)


@pytest.mark.parametrize("case", plannable(map(worked_case, range(25))))
def test_so_is_a_solvers_plan(case):
    plan = solve(case, SolveOptions(generations=0))
    assert is_calm(without_slack(plan) if plan.unserved else plan)


def keeps_the_limits(plan):
    instance = ship_instance_of(plan.case)
    return (peak_loads(instance, plan.spans) <= instance.loads.most + 1e-9).all()


@pytest.mark.parametrize("first_seed", range(0, 60, 10))
def test_so_is_a_complete_plan_by_ship(first_seed):
    plans = list(filter(keeps_the_limits, map(complete_by_ship, range(first_seed, first_seed + 10))))
    assert sum(len(plan.spans) for plan in plans) >= 10
    for plan in plans:
        assert plan.unserved == 0 and is_calm(plan)


def solved(case):
    return solve(case, SolveOptions(generations=0))


@pytest.mark.parametrize(
    ("make", "source"),
    [(solved, case) for case in plannable(map(worked_case, range(25, 42)))]
    + [(random_plan_by_ship, seed) for seed in range(20)],
)
def test_the_terminal_keeps_every_limit_at_every_moment(make, source, monkeypatch):
    plan = make(source)
    case = plan.case
    terminal = case.terminal
    begin_step = SpareCapacity.__init__

    def checked(capacity, sample, step, cranes):
        begin_step(capacity, sample, step, cranes)
        number = sample.shift.number
        assert (cranes.at_berths >= 0).all() and (
            cranes.at_berths.sum(axis=0) <= sample.crews[0] + 1e-9
        ).all()
        for call, on_ship in zip(step.calls, cranes.on_ships, strict=True):
            assert case.crane_limit(case.calls[call]) is None or on_ship <= case.crane_limit(case.calls[call])
        if number >= len(case.periods) or case.is_past(number):
            return
        period = case.periods[number]
        for kind, present in zip(Equipment, sample.crews, strict=True):
            most = terminal.crew(kind, period.shift, period.start.date()).most
            assert present.max() <= terminal.available(kind, period.start, period.end)
            assert most is None or present.max() <= most
        reaches = terminal.reaches_between(period.start, period.end)
        for first, berth in enumerate(terminal.berths):
            assert berth.max_cranes is None or cranes.at_berths[first].max() <= berth.max_cranes + 1e-9
            for stop in range(first + 1, len(terminal.berths) + 1):
                reaching = sum(bool(set(reach) & set(range(first, stop))) for reach in reaches)
                assert cranes.at_berths[first:stop].sum(axis=0).max() <= reaching + 1e-9

    monkeypatch.setattr(SpareCapacity, "__init__", checked)
    risk = stress_test(plan, WILD)
    assert 0 <= risk.extra_cost < math.inf and risk.mean_wait_hours >= 0
    assert all(0 <= call.typical_delay_hours <= call.bad_delay_hours < math.inf for call in risk.calls)
