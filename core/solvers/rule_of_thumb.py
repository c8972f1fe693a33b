"""The plan that a planner would make by hand: every ship worked at an even pace, rounded up."""

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.evaluate import evaluate
from quayplan.core.solvers.problem import Problem, build_problem, require_room


def rule_of_thumb(case: Case) -> Plan:
    """The plan against which savings are quoted."""
    problem = build_problem(case)
    require_room(case, problem)
    return evaluate(case, even_pace(problem), Origin("rule-of-thumb"))


def even_pace(problem: Problem) -> Ints:
    """Enough units for each period's busiest slot, cut back where a limit is passed."""
    pace = np.zeros((len(problem.slots), len(problem.rate)))  # moves per productive hour
    for call in np.flatnonzero(problem.call_end > problem.call_first):
        stay, berth = slice(problem.call_first[call], problem.call_end[call]), problem.call_berth[call]
        by_yard = problem.demand[call] / problem.slot_hours[stay].sum()
        by_yard *= min(1.0, problem.call_rate[call] / by_yard.sum())
        pace[stay, problem.layout.at_berth(berth)] += by_yard.sum()
        pace[stay, problem.layout.yard_cranes] += by_yard
    busiest = np.zeros(problem.cost.shape)
    np.maximum.at(busiest, problem.slot_period, pace)
    return problem.rounded_up(busiest / problem.rate + problem.landside)
