"""The plan that a planner would make by hand: every ship worked at an even pace, rounded up."""

from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.evaluate import evaluate
from quayplan.core.solvers.problem.build import by_berth, require_room
from quayplan.core.solvers.problem.limits_kept import rounded_up
from quayplan.core.solvers.sketch import even_pace, over_yards


def rule_of_thumb(case: Case) -> Plan:
    """The baseline that savings are quoted against."""
    require_room(case)
    problem = by_berth(case)
    handovers = problem.handovers
    decisions = rounded_up(
        problem, problem.units_for(over_yards(problem, even_pace(problem)), handovers.lower)
    )
    return evaluate(case, decisions.counts, Origin("rule-of-thumb"), handovers.made(decisions.handed))
