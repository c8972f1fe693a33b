from dataclasses import replace

import pytest

from quayplan.core.project.warm_start import proving_options, warm_start
from quayplan.core.solvers.options import SolveOptions
from replanning import planned


def test_the_ga_builds_on_a_plan_only_while_it_is_up_to_date():
    project = replace(planned(), options=SolveOptions())
    assert warm_start(project) is project.plan is not None
    assert warm_start(replace(project, capacity_percent=10)) is None
    assert warm_start(replace(project, plan=None)) is None


@pytest.mark.parametrize("options", [{"generations": 5}, {"solver": "ga-classic"}, {"solver": "exact"}])
def test_a_repeatable_run_and_the_other_solvers_start_afresh(options):
    assert warm_start(replace(planned(), options=SolveOptions(**options))) is None


def test_a_proof_keeps_the_time_limit_and_drops_the_generation_count():
    options = SolveOptions(time_limit=9, generations=5)
    assert proving_options(options) == SolveOptions(solver="exact", time_limit=9)
