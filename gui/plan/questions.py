"""What the Plan page asks in the background: each question's inputs, and the work that answers it."""

from dataclasses import dataclass, field, replace
from functools import partial

from quayplan.core.appraisal.rules_cost import rules_cost, search_both_ways
from quayplan.core.appraisal.saving import baseline_case
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.errors import InputError, QuayplanError
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Request
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.by_berth.problem.build import require_room
from quayplan.core.solvers.by_ship.room import require_room as require_room_by_ship
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import is_by_ship
from quayplan.core.studies.risk import plan_risk
from quayplan.gui.plan.background import Question

FORECAST = "forecast"
BASELINE = "baseline"
PROOF = "proof"
RISK = "risk"
RULES_COST = "rules-cost"

_RISK_PAUSE_MS = 200


@dataclass(frozen=True)
class Forecast:
    """Why calls cannot fit, by their index, or else what stands in the way of any plan."""

    cannot_fit: dict[int, str] = field(default_factory=dict)
    obstacle: str = ""  # why no plan can be made at all


def forecast(project: Project) -> Question[Forecast]:
    """What can be said of the project's case before it is solved.

    A plan by ship that is up to date shows that nothing stands in the way, and which ships are short.
    """
    plan = project.current_plan
    if plan is not None and plan.spans is not None:
        return Question(FORECAST, (), lambda _should_stop: Forecast())
    case = project.case
    by_ship = is_by_ship(case, project.options)

    def work(_should_stop: ShouldStop) -> Forecast:
        try:
            if by_ship:
                require_room_by_ship(project.case_by_ship)
            else:
                require_room(case)
        except InputError as error:
            return Forecast(obstacle=str(error))
        return Forecast(calls_that_cannot_fit(case if by_ship else case.as_in_the_study()))

    return Question(FORECAST, (case, by_ship), work)


def baseline(plan: Plan) -> Question[Plan]:
    """The rule of thumb's plan, which holds for as long as the inputs do, whatever the pins."""
    case = baseline_case(plan.case)
    by_berth = plan.spans is None
    return Question(BASELINE, (case, by_berth), partial(rule_of_thumb, case, by_berth=by_berth))


def proof(plan: Plan) -> Question[Plan]:
    """The plan with any proof of its shortfall, which its search may not have had the time to look for."""
    return Question(PROOF, (plan,), partial(with_proof, plan))


def risk(project: Project, plan: Plan) -> Question[Risk | None]:
    """The plan's stress test, under the project's assumptions."""
    return Question(RISK, (plan, project.studies.stress), partial(plan_risk, project, plan), _RISK_PAUSE_MS)


def cost_of_the_rules(project: Project) -> Question[str]:
    """A sentence on what the working rules cost. It is about the inputs, so it outlasts a new plan."""
    reserve = project.studies.reserve

    def work(should_stop: ShouldStop) -> str:
        def search(case: Case) -> Plan:
            request = Request(case, replace(project.options, solver="ga"), reserve, project.current_plan)
            return make_plan(request, should_stop=should_stop).plan

        try:
            return rules_cost(*search_both_ways(project.case, search))
        except QuayplanError as error:
            return str(error)

    return Question(RULES_COST, (project.case, reserve), work)
