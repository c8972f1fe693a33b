import math
import os
import threading

import highspy
import numpy as np
import pytest

from quayplan.core.solvers import mip, proof
from quayplan.core.solvers.linear import LinearProgram, Rows
from quayplan.core.solvers.milp import Milp, save_milp
from quayplan.core.solvers.proof import Verdict, prove
from quayplan.core.solvers.workers.errand import Errand
from quayplan.core.solvers.workers.process import Worker, WorkerLost
from worker_jobs import dies, echoes, is_deaf


def crews(least=2.5, most=4.0):
    """Pay 100, and 3 and 5 for two kinds of crew that give 1 and 2, of which `least` to `most` is needed.

    The last variable is in no row.
    """
    rows = Rows(np.array([least]), np.array([most]), np.array([0, 0]), np.array([0, 1]), np.array([1.0, 2.0]))
    program = LinearProgram(np.array([3.0, 5.0, 0.0]), np.zeros(3), np.array([np.inf, 9, 1]), rows)
    return Milp(program, np.array([0, 1]), ["small", "large", "idle"], 100.0)


@pytest.fixture(params=["in a process", "on a thread"])
def anywhere(request, monkeypatch):
    if request.param == "on a thread":
        monkeypatch.setattr(Worker, "take", lambda: None)


def test_the_optimum_comes_with_its_bound_and_is_reported(anywhere):
    bounds = []
    solutions = []
    found = prove(crews(), bool, on_bound=bounds.append, on_solution=solutions.append)
    assert (found.verdict, found.bound) == (Verdict.OPTIMAL, pytest.approx(108))
    assert found.point[:2] == pytest.approx([1, 1])
    assert bounds == sorted(bounds)
    assert (bounds[-1], solutions[-1]) == (found.bound, found.point)


def test_a_program_with_no_solution_is_known_as_such(anywhere):
    found = prove(crews(2.2, 2.8), bool)
    assert (found.verdict, found.bound, found.point) == (Verdict.INFEASIBLE, math.inf, None)


def test_a_start_with_fractions_leads_to_no_false_bound():
    bounds = []
    start = np.array([2.5, 0, 0])
    prove(crews(), bool, on_bound=bounds.append, best=lambda: start)
    assert max(bounds) == pytest.approx(108)


def test_a_run_that_must_end_claims_nothing():
    found = prove(crews(), lambda: True)
    assert (found.verdict, found.bound, found.point) == (Verdict.UNFINISHED, -math.inf, None)


def test_no_bound_is_taken_from_highs_when_it_gives_up(monkeypatch):
    monkeypatch.setattr(Worker, "take", lambda: None)
    for module in (proof, mip):
        monkeypatch.setattr(module, "run_highs", lambda _highs: highspy.HighsModelStatus.kSolveError)
    milp = crews()
    found = prove(milp, bool)
    assert (found.verdict, found.bound) == (Verdict.FAILED, -math.inf)
    assert mip.branch_and_bound(milp.program, milp.integer, 10, bool).bound == -math.inf


def test_a_caller_may_have_run_highs_with_two_threads():
    bounds = []

    def caller():
        highs = crews().program.load()
        highs.setOptionValue("threads", 2)
        highs.run()
        bounds.append(mip.branch_and_bound(crews().program, crews().integer, 10, bool).bound)

    thread = threading.Thread(target=caller)
    thread.start()
    thread.join()
    assert bounds == [pytest.approx(8)]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_a_saved_model_holds_the_constant(suffix, tmp_path):
    save_milp(crews(), tmp_path / f"model{suffix}")
    other = highspy.Highs()
    other.setOptionValue("output_flag", False)
    other.readModel(str(tmp_path / f"model{suffix}"))
    other.setOptionValue("threads", 1)
    other.run()
    assert other.getObjectiveValue() == pytest.approx(108)


def first_report(errand):
    while not (reports := errand.reports()):
        pass
    return reports[0]


def test_an_errand_is_told_things_while_it_runs(anywhere):
    with Errand(echoes, "and") as errand:
        errand.tell("news")
        assert first_report(errand) == ("and", "news")


def test_an_errand_that_does_not_listen_is_killed(monkeypatch):
    worker = Worker.take()
    monkeypatch.setattr(Worker, "take", lambda: worker)
    with Errand(is_deaf, None) as errand:
        assert first_report(errand) != os.getpid()
    assert worker._process.poll() is not None


def test_a_worker_that_dies_is_noticed():
    with Errand(dies, None) as errand, pytest.raises(WorkerLost):
        first_report(errand)
