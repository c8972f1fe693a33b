"""Re-plans under the working rules and a roster, solved on paper. One unit moves 120 containers a shift."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from builders import at, make_call, make_terminal
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Shift
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.project.project import Project
from quayplan.core.replanning.crew_changes import shift_changes
from quayplan.core.replanning.replan import begin_replan, estimate_work
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from replanning import with_calls

pytestmark = pytest.mark.parametrize("solver", ["ga", "exact"])


def told(call, counts, **terminal):
    project = Project(make_terminal(working_rules=USUAL_RULES, **terminal), Schedule((call,)))
    return replace(project, plan=evaluate(project.case, np.array(counts)))


def replanned(project, solver, start=12, change_cost=1, corrections=()):
    case = begin_replan(project, at(start), change_cost, corrections).case
    return solve(case, SolveOptions(solver=solver, generations=2 if solver == "ga" else None))


def test_the_past_pace_binds_nothing(solver):
    project = told(make_call(0, 24, 240), [(1, 0, 1, 0, 1, 0)] * 2)
    plan = replanned(with_calls(project, make_call(0, 24, 600)), solver)
    assert (plan.allocation[:, 0].tolist(), plan.unserved, plan.bent) == ([1, 4], 0, 0)


def test_a_ship_keeps_the_running_shifts_crews_and_gets_more_in_the_next(solver):
    project = told(make_call(0, 24, 240), [(1, 0, 1, 0, 1, 0)] * 2)
    plan = replanned(with_calls(project, make_call(0, 24, 480)), solver, start=6)
    assert (plan.allocation[:, 0].tolist(), plan.unserved, plan.bent) == ([1, 3], 0, 0)


@pytest.mark.parametrize(("done", "allowance"), [((120, 0), 120), ((120, 12), 108), ((0, 120), 0)])
def test_work_done_counts_towards_the_lead_of_loading_but_bends_nothing(solver, done, allowance):
    """With half of the discharge done, half may be loaded before any more of it is."""
    project = told(make_call(0, 36, 240, 240), [(2, 0, 2, 0, 1, 1)] * 3)
    (work,) = estimate_work(project, at(11.5))
    plan = replanned(project, solver, start=11.5, corrections=[replace(work, done=done)])
    assert ship_instance_of(plan.case).ships.lead_allowance.tolist() == [pytest.approx(allowance)]
    assert (plan.unserved, plan.bent) == (0, 0)


@pytest.mark.parametrize("change_cost", [0, 1e4, 1e12])
def test_counts_that_are_too_few_are_raised_whatever_a_change_costs(solver, change_cost):
    shifts = (Shift("First", time(0)), Shift("Second", time(12), crews=Crews(Crew(2), Crew(3))))
    project = told(make_call(0, 24, 240), [(1, 0, 1, 0, 1, 0)] * 2, shifts=shifts)
    plan = replanned(with_calls(project, make_call(0, 24, 480)), solver, change_cost=change_cost)
    assert (plan.allocation[1].tolist(), plan.unserved) == ([3, 0, 3, 0, 3, 0], 0)
    (shift,) = shift_changes(plan)
    assert (shift.call_in, shift.stand_down) == ("Quay cranes × 1, Yard cranes × 2", "")
    assert shift.other_lines()[0] == "From standby to work: Quay cranes × 1, AGVs × 2"
