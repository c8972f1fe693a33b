"""What the tests of the studies share."""

import random
from dataclasses import replace

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.study_records import USUAL
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.stress.draws import Scenario
from quayplan.core.studies.stress.policies import NoRecourse, Reacting
from quayplan.core.studies.stress.simulator import simulate
from random_cases import random_case

CALM = replace(USUAL, late_percent=0, rate_percent=0, breakdown_percent=0, tolerance_minutes=0, runs=2)
SLOW = replace(CALM, breakdown_percent=100, repair_hours=3)  # three quarters of the rate, in 12-hour shifts


def outcome_of(plan, *late, settings=CALM, reacts=True, orders=None):
    """One run in which the calls are so many hours late."""
    lateness = np.array(late or [0] * len(plan.case.calls), dtype=float)[:, None]
    scenario = Scenario(replace(settings, runs=1), lateness)
    return simulate(plan, scenario, Reacting() if reacts else NoRecourse(), orders=orders)


def play(plan, *late, **more):
    """Each call's hours beyond its stay, and the extra cost, in such a run."""
    outcome = outcome_of(plan, *late, **more)
    return outcome.held[:, 0].round(4).tolist(), outcome.extra_costs[0]


def plannable(cases):
    """Those in which pins and landside work leave room for a plan."""
    found = []
    for case in cases:
        try:
            rule_of_thumb(case)
        except InputError:
            continue
        found.append(case)
    return found


def worked_case(seed):
    """A random case with hand-overs, and often with working rules, crews, a calendar and cranes' reach."""
    case, rng = random_case(seed, calls=7), random.Random(seed)
    terminal = case.terminal

    def crews():
        most = [rng.choice([None, rng.randint(2, 6)]) for _kind in range(3)]
        return rng.choice([None, Crews(*(Crew(rng.randint(0, limit or 5), limit) for limit in most))])

    ends = [sorted(rng.choices(terminal.berth_names, k=2)) for _crane in terminal.crane_names]
    reaches = zip(terminal.crane_names, *map(sorted, zip(*ends, strict=True)), strict=True)
    terminal = replace(
        terminal,
        handover_minutes=rng.choice([0, 30, 90]),
        working_rules=rng.choice([None, WorkingRules(2, 120, 0.1)]),
        shifts=tuple(replace(shift, crews=crews()) for shift in terminal.shifts),
        calendar=(CalendarEntry(("tue",), cost_factor=2, crews=crews()),),
        quay_cranes=rng.choice([(), tuple(QuayCrane(*reach) for reach in reaches)]),
    )
    return replace(case, terminal=terminal)
