from dataclasses import replace

import pytest

from quayplan.core.planning.request import request_for
from quayplan.core.project.pins import pin
from quayplan.core.solvers.options import SolveOptions
from replanning import planned


def test_the_ga_builds_on_a_plan_only_while_it_is_up_to_date():
    project = replace(planned(), options=SolveOptions())
    assert request_for(project).start is project.plan is not None
    assert request_for(replace(project, plan=None)).start is None
    outdated = request_for(replace(project, capacity_percent=10))
    assert outdated.start is None
    assert outdated.shown is project.plan


def test_a_plan_that_keeps_new_pins_is_a_start_for_the_pinned_case():
    project = replace(planned(), options=SolveOptions())
    pinned = pin(project, {(0, 0): int(project.plan.allocation[0, 0])})
    assert request_for(pinned).start == replace(project.plan, case=pinned.case)


@pytest.mark.parametrize("options", [{"generations": 5}, {"solver": "ga-classic"}, {"solver": "exact"}])
def test_a_repeatable_run_and_the_other_solvers_start_afresh(options):
    assert request_for(replace(planned(), options=SolveOptions(**options))).start is None
