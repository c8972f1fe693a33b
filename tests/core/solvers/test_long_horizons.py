"""No valid case ends without a plan, in either model. QUAYPLAN_TEST_SEEDS sets the number of cases.

Some faults show only once a horizon is long enough to be solved in parts, so these cases run for weeks.
"""

import os
import random
from dataclasses import replace

import pytest

from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.model.terminal import TimeModel
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from random_ship_cases import random_ship_case

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("QUAYPLAN_TEST_SEEDS", "2"))))


def long_case(seed):
    days = random.Random(f"horizon {seed}").choice([4, 8, 15, 15, 22])
    return random_ship_case(f"long {seed}", days=days)


def assert_it_gets_a_sound_plan(case, seed):
    """Pins are drawn blindly, so they may be refused. The case must then have a plan without them."""
    options = SolveOptions(seed=seed, effort="quick", generations=1, population=4)
    try:
        plan = solve(case, options)
    except InputError:
        assert case.ship_pins or case.crew_pins
        plan = solve(replace(case, ship_pins=(), crew_pins=()), options)
    assert (plan.spans is not None) == case.terminal.plans_by_ship
    assert check(plan, names=True) == []
    assert (plan.origin.least_unserved or 0) <= plan.unserved + 0.02
    assert plan.unserved or plan.bent or (plan.origin.lower_bound or 0) <= plan.shift_cost * (1 + 1e-6)


def test_by_ship(seed):
    assert_it_gets_a_sound_plan(long_case(seed), seed)


def test_by_berth(seed):
    case = long_case(seed)
    time_model = TimeModel.WHOLE_SHIFT if seed % 3 == 1 else TimeModel.CLOCK
    terminal = replace(case.terminal, time_model=time_model, working_rules=None, handover_minutes=None)
    assert_it_gets_a_sound_plan(replace(case, terminal=terminal, ship_pins=(), crew_pins=()), seed)
