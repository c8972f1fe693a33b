import pytest

from builders import make_call, make_case, make_plan, make_terminal
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.format_2 import with_format_2_bends


@pytest.mark.parametrize(
    ("rules", "on_paper"),
    [
        (WorkingRules(most_rise=2), (130 - 2 * 6 * 10) + (60 - 0)),
        (WorkingRules(most_rise=2, wait_minutes=120), 60),
        (WorkingRules(load_lead=0.1), 2 * (100 - 50)),
        (None, 0),
    ],
)
def test_a_plan_gets_the_bends_that_format_2_gave_it(rules, on_paper):
    """Two hours of the first shift, then three whole ones of which the second is idle."""
    case = make_case(make_call(10, 48, 100, 100), terminal=make_terminal(working_rules=rules))
    moves = [(0, 1, 10, 12, 10), (0, 1, 12, 24, 90), (0, 0, 12, 24, 40), (0, 0, 36, 48, 60)]
    bending = make_plan(case, [[2, 0, 2, 0, 1, 1]] * 4, moves)
    assert with_format_2_bends(bending).bent == pytest.approx(on_paper)
