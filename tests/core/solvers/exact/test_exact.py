from dataclasses import replace
from datetime import time

import highspy
import pytest

from builders import make_call, make_case, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.case import Case
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.plan import Ending, Status
from quayplan.core.model.terminal import Shift, TimeModel
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.model_file import save_model
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve

EXACT = SolveOptions(solver="exact", effort="thorough")


@pytest.mark.parametrize(("capacity", "optimum"), [(50, 66_120), (100, 57_120), (180, 43_320)])
def test_it_proves_the_studys_capacities(capacity, optimum):
    case = SAMPLES[1].load().case
    plan = solve(
        Case(replace(case.terminal, time_model=TimeModel.WHOLE_SHIFT), case.schedule, capacity), EXACT
    )
    assert (plan.status, plan.shift_cost, plan.origin.lower_bound) == (Status.OPTIMAL, optimum, optimum)


def test_a_stopped_proof_keeps_its_plan_and_bound_and_claims_no_more():
    reports = []
    week = SAMPLES[0].load().case
    plan = solve(
        replace(week, terminal=replace(week.terminal, working_rules=None, handover_minutes=None)),
        EXACT,
        on_progress=reports.append,
        should_stop=lambda: len({report.lower_bound for report in reports} - {None}) > 2,
    )
    assert (plan.status, plan.origin.ending) == (Status.FEASIBLE, Ending.STOPPED)
    assert plan.shift_cost <= min(report.best_cost for report in reports if report.unserved == 0)
    assert 0 < plan.gap < 0.1


@pytest.mark.parametrize("suffix", [".lp", ".MPS"])
@pytest.mark.parametrize("crews", [None, Crews(quay_crane=Crew(2), agv=Crew(1))], ids=["no roster", "roster"])
@pytest.mark.parametrize("rules", [None, USUAL_RULES], ids=["by berth", "by ship"])
def test_another_solver_finds_the_same_optimum_in_the_saved_model(suffix, crews, rules, tmp_path):
    shifts = (Shift("First", time(0), crews=crews), Shift("Second", time(12)))
    calls = (make_call(0, 24, 240), make_call(12, 36, 0, 480, vessel="=한글 \\ x", berth="B"))
    case = make_case(*calls, terminal=make_terminal(shifts=shifts, working_rules=rules))
    save_model(case, EXACT, tmp_path / f"모형{suffix}")
    (copy := tmp_path / f"copy{suffix.lower()}").write_bytes((tmp_path / f"모형{suffix}").read_bytes())
    other = highspy.Highs()
    other.setOptionValue("output_flag", False)
    other.setOptionValue("threads", 1)
    other.readModel(str(copy))
    other.run()
    assert other.getObjectiveValue() == pytest.approx(solve(case, EXACT).shift_cost)
    by_berth = "quay_crane_b1_t1" in other.getLp().col_names_
    assert by_berth == (rules is None)


def test_a_model_needs_a_known_ending(tmp_path):
    with pytest.raises(InputError, match=r"model\.txt: a model is saved as \.lp or \.mps"):
        save_model(make_case(), EXACT, tmp_path / "model.txt")
