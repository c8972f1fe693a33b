"""What holds for the stress test on any case."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import USUAL
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from quayplan.core.studies.simulate import stress_test
from quayplan.core.studies.stress.crews import Crews
from random_cases import random_case
from study_tools import CALM, plannable, worked_case

WILD = replace(USUAL, late_percent=70, late_hours=6, rate_percent=30, breakdown_percent=30, runs=30)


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


@pytest.mark.parametrize("seed", range(50))
@pytest.mark.parametrize("make", [random_case, worked_case])
def test_with_no_randomness_any_complete_plan_is_on_time_at_no_extra_cost(make, seed):
    plan = without_slack(typed_at_random(make(seed), seed))
    assert plan.unserved == 0 and is_calm(plan)


@pytest.mark.parametrize("case", plannable(map(worked_case, range(25))))
def test_so_is_a_solvers_plan(case):
    plan = solve(case, SolveOptions(generations=0))
    assert is_calm(without_slack(plan) if plan.unserved else plan)


@pytest.mark.parametrize("case", plannable(map(worked_case, range(25, 60))))
def test_the_terminal_keeps_every_limit_at_every_moment(case, monkeypatch):
    terminal, plan, cranes = case.terminal, solve(case, SolveOptions(generations=0)), Crews.cranes

    def checked(crews, piece, start, end):
        shift = crews._shift
        times, day = (shift.period.start, shift.period.end), (shift.period.shift, shift.period.start.date())
        at_berths = shift.lineups_from(start)[0, :, None] + crews.added
        assert (at_berths >= 0).all() and (at_berths.sum(axis=0) <= crews.present[0]).all()
        if shift.number < len(case.periods) and not case.is_past(shift.number):
            for kind, present in zip(Equipment, crews.present, strict=True):
                most = terminal.crew(kind, *day).most
                assert present.max() <= min(
                    terminal.available(kind, *times), math.inf if most is None else most
                )
            for first, berth in enumerate(terminal.berths):
                assert berth.max_cranes is None or at_berths[first].max() <= berth.max_cranes
                for stop in range(first + 1, len(terminal.berths) + 1):
                    reach = [set(r) & set(range(first, stop)) for r in terminal.reaches_between(*times)]
                    assert at_berths[first:stop].sum(axis=0).max() <= sum(map(bool, reach))
        return cranes(crews, piece, start, end)

    monkeypatch.setattr(Crews, "cranes", checked)
    risk = stress_test(plan, WILD)
    assert 0 <= risk.extra_cost < math.inf and risk.mean_wait_hours >= 0
    assert all(0 <= call.typical_delay_hours <= call.bad_delay_hours < math.inf for call in risk.calls)
