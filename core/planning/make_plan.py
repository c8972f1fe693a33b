"""From a request to a checked and appraised plan, within one time limit.

Nothing here knows which model a plan is of. Plans go to the solvers and come back whole.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from quayplan.core.appraisal.saving import baseline_case
from quayplan.core.cranes.naming.lineups import lineups_of, with_names_of
from quayplan.core.diagnosis.cause import Cause
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.diagnosis.remedy import Remedy
from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.model.case import Case
from quayplan.core.model.derived import derived
from quayplan.core.model.plan import Plan
from quayplan.core.planning.request import Approach, Request, Wish
from quayplan.core.planning.revising import forgetting, revising
from quayplan.core.planning.time_budget import TimeBudget
from quayplan.core.project.solver_runs import MOST_CURVE_POINTS, SolverRun
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.curve import CurveRecorder, thinned
from quayplan.core.solvers.options import STUDY_SOLVERS, OnProgress, Progress, ShouldStop, is_by_ship
from quayplan.core.solvers.rank import rank_of
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.settings import settings_of
from quayplan.core.solvers.solve import checked, is_valid, solve, solve_with_others
from quayplan.core.studies.fingerprint import case_fingerprint, plan_fingerprint
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.reserve import add_reserve, without_reserve
from quayplan.core.studies.simulate import stress_test

_RULE_OF_THUMB_GRACE = 0.5  # seconds that it gets even after Stop, which is enough for an ordinary week


@dataclass(frozen=True)
class Result:
    """A plan, with those of the request's extras that there was time for."""

    plan: Plan
    baseline: Plan | None = None  # the rule of thumb's plan without pins, which a saving is quoted against
    causes: Mapping[int, tuple[Cause, ...]] = field(default_factory=dict)  # by short call
    remedies: tuple[Remedy, ...] = ()
    remedies_cut_short: bool = False
    risk: Risk | None = None
    other_plans: tuple[Plan, ...] = ()  # best first, and with no reserve
    run: SolverRun | None = None


def make_plan(
    request: Request,
    *,
    began: float | None = None,
    on_progress: OnProgress | None = None,
    on_remedy_progress: Callable[[float], None] | None = None,
    should_stop: ShouldStop | None = None,
) -> Result:
    """Search, add the reserve, check, name the cranes and appraise.

    The plan never ranks below the rule of thumb's, nor below the request's start if that keeps the case's
    rules. Both are compared at the same reserve. Only the study's own solvers give whatever they find.

    The time limit counts from `began`, a reading of `time.monotonic`, or else from now. Once `should_stop`
    is true, the best plan so far is finished and the slow extras are left out. `on_progress` tells of plans
    that do not have the reserve yet, and `on_remedy_progress` gets a fraction from 0 to 1.

    Raises `InputError` if the case can have no plan.
    """
    given_case = request.case
    request = _with_old_pins(request)
    budget = TimeBudget(request, time.monotonic() if began is None else began)
    steps = _Steps(request, budget, should_stop or bool)
    if request.options.time_limit is not None:
        steps.apply_rule_of_thumb()  # first, since only the search can be told how long to take
    found, other_plans = steps.search(on_progress)
    if request.options.time_limit is None:
        steps.apply_rule_of_thumb()  # afterwards, so that the search's first plan is not kept waiting
    plan = checked(steps.as_requested(steps.best_with_reserve(found)))
    plan = steps.with_proof_and_names(plan)
    result = Result(plan, steps.baseline, other_plans=other_plans, run=steps.record(plan, given_case))
    return steps.with_risk(steps.with_diagnosis(result, on_remedy_progress))


class _Steps:
    """The steps of one request, each held to its part of the time."""

    def __init__(self, request: Request, budget: TimeBudget, should_stop: ShouldStop) -> None:
        self._request = request
        self._budget = budget
        self._should_stop = should_stop
        self._has_floor = request.options.solver not in STUDY_SOLVERS
        self._curve = CurveRecorder()
        self._start = request.start if _is_of_the_model(request.start, request) else None
        self._searched = request.case  # the case by which plans are ranked
        if request.approach is Approach.AFRESH:
            self._searched = forgetting(request.case)
        elif request.approach is Approach.REVISE and request.shown:
            self._searched, self._start = revising(request.case, request.shown)
        self._lean_start = self._start and without_reserve(self._start)
        self._rule_of_thumb: Plan | None = None
        self.baseline: Plan | None = None

    def apply_rule_of_thumb(self) -> None:
        """Make its plan of the case, as a floor, and its plan without the pins, for a saving.

        One that was cut short is still a valid plan, but no saving is quoted against it.
        """
        case = self._request.case
        by_berth = not is_by_ship(case, self._request.options)
        grace_ends = time.monotonic() + _RULE_OF_THUMB_GRACE
        is_late = self._until(self._budget.rule_of_thumb_deadline)

        def must_end() -> bool:
            return is_late() and time.monotonic() >= grace_ends

        if self._has_floor:
            self._rule_of_thumb = rule_of_thumb(self._searched, must_end, by_berth=by_berth)
        if not self._request.extras.saving or case.replan or must_end():
            return
        unpinned = baseline_case(case)
        baseline = self._rule_of_thumb
        if baseline is None or unpinned != self._searched:
            baseline = rule_of_thumb(unpinned, must_end, by_berth=by_berth)
        self.baseline = None if must_end() else baseline

    def search(self, on_progress: OnProgress | None) -> tuple[Plan, tuple[Plan, ...]]:
        """The solver's best plan, and its others if they are wanted."""
        case = self._searched
        options = self._budget.solver_options(time.monotonic())
        start = self._lean_start
        report = self._reporting(on_progress) if on_progress or self._request.extras.record else None
        if not self._request.extras.other_plans:
            return solve(case, options, start=start, on_progress=report, should_stop=self._should_stop), ()
        plan, others = solve_with_others(
            case, options, start=start, on_progress=report, should_stop=self._should_stop
        )
        return plan, tuple(map(self.as_requested, others))

    def _reporting(self, on_progress: OnProgress | None) -> OnProgress:
        as_requested = derived(self.as_requested)  # a plan that is reported twice stays the same one

        def report(progress: Progress) -> None:
            if self._request.extras.record:
                self._curve.add(progress)
            if on_progress:
                on_progress(replace(progress, plan=progress.plan and as_requested(progress.plan)))

        return report

    def as_requested(self, plan: Plan) -> Plan:
        """A plan of the case that was searched, as one of the request's. No proof carries over to that."""
        case = self._request.case
        if self._searched is case:
            return plan
        return replace(plan, case=case, origin=replace(plan.origin, proven=False))

    def best_with_reserve(self, found: Plan) -> Plan:
        """The best of the solver's plan, the start and the rule of thumb, with the request's reserve."""
        case = self._searched
        start = self._start
        reserve = self._request.reserve
        if start:
            found = replace(found, origin=replace(found.origin, started_from=start.origin.solver))
        if start and start.case == case:
            found = _with_bounds_of(found, start)
        if not self._has_floor:
            return add_reserve(found, reserve)
        plan = _better(found, _if_valid_for(case, self._lean_start))
        plan = _better(plan, self._rule_of_thumb)
        plan = add_reserve(plan, reserve)
        if reserve and start and start.origin.reserve == reserve:
            # The same reserve can cost more on a leaner plan.
            plan = _better(plan, _if_valid_for(case, start))
        return plan

    def with_proof_and_names(self, plan: Plan) -> Plan:
        """Neither changes what the plan decides, so its check still holds."""
        extras = self._request.extras
        if extras.causes:
            plan = with_proof(plan, self._until(self._budget.diagnosis_deadline))
        else:  # only the proof that takes no time, so that no summary hopes for a ship that cannot fit
            plan = with_proof(plan, should_stop=lambda: True)
        plan = with_names_of(plan, self._request.shown)
        if extras.names:
            lineups_of(plan)  # kept with the plan
        return plan

    def record(self, plan: Plan, given_case: Case) -> SolverRun | None:
        """The run as a project lists it, if that is wanted. Its curve is of plans without the reserve."""
        request = self._request
        if not request.extras.record:
            return None
        if request.options.solver != "ga-classic" and not request.reserve:  # else it is another measure
            self._curve.close(plan)
        return SolverRun(
            inputs=case_fingerprint(given_case),
            plan=plan_fingerprint(plan),
            options=request.options,
            settings=settings_of(request.case, request.options),
            start_cost=self._start.shift_cost if self._start else None,
            origin=plan.origin,
            shift_cost=plan.shift_cost,
            unserved=plan.unserved,
            bent=plan.bent,
            curve=thinned(self._curve.points, MOST_CURVE_POINTS),
            allocation=plan.allocation,
            spans=plan.spans,
        )

    def with_diagnosis(self, result: Result, on_progress: Callable[[float], None] | None) -> Result:
        """Why ships are short, and the remedies that there is time for."""
        extras = self._request.extras
        if extras.causes:
            causes = explain(result.plan, self._until(self._budget.diagnosis_deadline))
            result = replace(result, causes=causes)
        if extras.remedies is Wish.NO or not result.plan.unserved:
            return result
        must_end = self._until(self._budget.remedy_deadline(time.monotonic()))
        remedies = find_remedies(
            result.plan,
            on_progress=lambda progress: on_progress(progress.fraction) if on_progress else None,
            should_stop=must_end,
        )
        return replace(result, remedies=remedies, remedies_cut_short=must_end())

    def with_risk(self, result: Result) -> Result:
        """The stress test gives no risk if it is cut short."""
        deadline = self._budget.risk_deadline(time.monotonic())
        if deadline is None:
            return result
        tracker = Tracker(should_stop=self._until(deadline))
        return replace(result, risk=stress_test(result.plan, self._request.stress, tracker))

    def _until(self, deadline: float) -> ShouldStop:
        return lambda: self._should_stop() or time.monotonic() >= deadline


def _with_old_pins(request: Request) -> Request:
    """A run by ship honours pins by berth and on hand-overs as nearly as it can."""
    if not is_by_ship(request.case, request.options):
        return request
    return replace(request, case=with_berth_pins(request.case).case)


def _is_of_the_model(plan: Plan | None, request: Request) -> bool:
    """A plan by berth is no start, floor or bound for a run by ship, nor the other way round."""
    return plan is not None and (plan.spans is not None) == is_by_ship(request.case, request.options)


def _if_valid_for(case: Case, plan: Plan | None) -> Plan | None:
    """The plan as one of this case, if the checker accepts it as that."""
    if plan is None:
        return None
    if plan.case != case:
        plan = replace(plan, case=case)
    return plan if is_valid(plan) else None


def _better(plan: Plan, held: Plan | None) -> Plan:
    """`plan`, unless `held` ranks before it. The origin still tells of the search, and of its bounds."""
    if held is None or not rank_of(held) < rank_of(plan):
        return plan
    better = replace(held, name=plan.name, origin=replace(plan.origin, proven=False))
    return better if is_valid(better) else plan


def _with_bounds_of(found: Plan, start: Plan) -> Plan:
    """A run that is cut short may have proven less than was known of the plan that it started from."""

    def larger(*bounds: float | None) -> float | None:
        return max((bound for bound in bounds if bound is not None), default=None)

    origin = replace(
        found.origin,
        lower_bound=larger(start.origin.lower_bound, found.origin.lower_bound),
        least_unserved=larger(start.origin.least_unserved, found.origin.least_unserved),
    )
    return found if origin == found.origin else replace(found, origin=origin)
