"""The first members are rounded one run of periods after another, while later counts are not yet chosen."""

from dataclasses import replace

import numpy as np
import pytest

from builders import make_terminal
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Berth, Fleet, Fleets
from quayplan.core.solvers.by_berth.formulation import formulate
from quayplan.core.solvers.by_berth.ga import initial_population
from quayplan.core.solvers.by_berth.ga.initial_population import Rounding, even_start, round_run, runs_of
from quayplan.core.solvers.by_berth.ga.level import Level
from quayplan.core.solvers.by_berth.ga.quay_cuts import quay_cuts
from quayplan.core.solvers.by_berth.ga.tuning import Tuning
from quayplan.core.solvers.by_berth.problem.build import build_problem
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies.generator import generate_schedule

ROOMY = make_terminal(
    berths=(Berth("A"), Berth("B"), Berth("C")),
    equipment=Fleets(Fleet(30, 25, 100, 0), Fleet(90, 10, 10, 0), Fleet(60, 15, 40, 0)),
)


@pytest.mark.parametrize("seed", range(6))
def test_cuts_that_reach_beyond_a_run_neither_stop_its_rounding_nor_leave_a_ship_short(seed, monkeypatch):
    monkeypatch.setattr(initial_population, "_QUAY_RUN", 150)
    case = Case(ROOMY, generate_schedule(ROOMY, 20, seed))
    level = Level.quay(formulate(build_problem(case)), Tuning.of(SolveOptions()))
    runs = runs_of(level)
    cuts = tuple(filter(None, (quay_cuts(level, periods, bool) for periods in runs)))
    assert len(cuts) > 2
    level = replace(level, cuts=cuts)

    point = even_start(level)
    for periods in runs:
        point = round_run(level, Rounding(point, periods, seed, keep_quay=False), bool).applied_to(point)

    assert np.allclose(point[level.integer], point[level.integer].round())
    assert level.program.rows.hold_at(point, 1e-4)
    assert level.model.rank(point).unserved < 1e-3 * case.containers.sum()
