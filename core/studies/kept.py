"""A project's kept plans and their stress test results."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count

from quayplan.core.check import check
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.validation import require_name
from quayplan.core.project.pins import under_pins
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.options import SOLVERS
from quayplan.core.studies.fingerprint import plan_fingerprint


def same_plan(plan: Plan, other: Plan | None) -> bool:
    """Whether the two have the same counts for the same work, whatever their names and pins."""
    return other is not None and plan_fingerprint(plan) == plan_fingerprint(other)


def compared_plans(project: Project) -> tuple[Plan, ...]:
    """The kept plans, and after them the current one if it is not among them."""
    if project.plan is None or any(same_plan(plan, project.plan) for plan in project.kept):
        return project.kept
    return (*project.kept, replace(project.plan, name=_free_name(_("Current plan"), project.kept)))


def current_plans(project: Project) -> list[Plan]:
    """The compared plans that are not out of date."""
    return [plan for plan in compared_plans(project) if not project.is_out_of_date(plan)]


def keep(project: Project, plan: Plan, name: str) -> Project:
    """Add a plan to the kept ones, under this name or a free one like it."""
    return replace(project, kept=(*project.kept, replace(plan, name=_free_name(name, project.kept))))


def rename(project: Project, index: int, name: str) -> Project:
    """Name one of the compared plans. That keeps it, also through later searches."""
    plans = compared_plans(project)
    name = " ".join(name.split())
    require_name(name)
    if any(plan.name == name for number, plan in enumerate(plans) if number != index):
        raise InputError(_("There is already a plan called “{name}”.").format(name=name))
    kept = (*project.kept[:index], replace(plans[index], name=name), *project.kept[index + 1 :])
    found = tuple(old for old in project.studies.found if old not in (plans[index].name, name))
    current = (
        replace(project.plan, name=name) if project.plan and same_plan(kept[index], project.plan) else None
    )
    return replace(
        project, plan=current or project.plan, kept=kept, studies=replace(project.studies, found=found)
    )


def remove(project: Project, indices: Iterable[int]) -> Project:
    """Drop kept plans, and the stress test results that only they had."""
    gone = set(indices)
    kept = tuple(plan for index, plan in enumerate(project.kept) if index not in gone)
    found = tuple(name for name in project.studies.found if any(plan.name == name for plan in kept))
    return with_risks(replace(project, kept=kept, studies=replace(project.studies, found=found)), ())


def make_current(project: Project, plan: Plan) -> Project:
    """Make `plan` the one that is shown and exported. The one that it replaces is kept.

    A solver's plan brings its reserve with it, so that planning again does not undo the choice.
    """
    old = project.plan
    if old and not any(same_plan(other, old) for other in (plan, *project.kept)):
        project = keep(project, old, _("Earlier plan"))
    says = plan.origin.reserve or plan.origin.solver in SOLVERS
    reserve = plan.origin.reserve if says else project.studies.reserve
    return replace(project, plan=plan, studies=replace(project.studies, reserve=reserve))


def with_alternatives(project: Project, plans: Sequence[Plan]) -> Project:
    """Put a search's plans in place of the last search's.

    If no plan is current, the one with the project's reserve becomes so.
    """
    own = tuple(plan for plan in project.kept if plan.name not in project.studies.found)
    project = replace(project, kept=own)
    plans = [under_pins(plan, project.pins, project.handover_pins) for plan in plans]
    for plan in plans:
        if not any(same_plan(plan, other) for other in own):
            project = keep(project, plan, plan.name)
    found = tuple(plan.name for plan in project.kept[len(own) :])
    return replace(
        project,
        plan=project.plan or usual_plan(project, plans),
        studies=replace(project.studies, found=found),
    )


def usual_plan(project: Project, plans: Sequence[Plan]) -> Plan:
    """Of a search's plans, the one that Plan would give: the cheapest, with the project's reserve."""
    return next((plan for plan in plans if plan.origin.reserve == project.studies.reserve), plans[0])


def with_risks(project: Project, risks: Iterable[Risk]) -> Project:
    """Add results, and drop those of plans that are gone."""
    newest = {risk.plan: risk for risk in (*project.studies.risks, *risks)}
    present = {plan_fingerprint(plan) for plan in compared_plans(project)}
    kept = tuple(risk for risk in newest.values() if risk.plan in present)
    return replace(project, studies=replace(project.studies, risks=kept))


def risk_of(project: Project, plan: Plan) -> Risk | None:
    """Its last stress test, which may have had other settings than the project has now."""
    key = plan_fingerprint(plan)
    calls = len(plan.case.calls)
    return next(
        (risk for risk in project.studies.risks if risk.plan == key and len(risk.calls) == calls), None
    )


def tested_plans(project: Project) -> list[tuple[Plan, Risk]]:
    """The compared plans that have a stress test result, each with it."""
    if not project.studies.risks:
        return []
    return [(plan, risk) for plan in compared_plans(project) if (risk := risk_of(project, plan))]


def is_current(project: Project, plan: Plan, risk: Risk) -> bool:
    """Whether the plan has the project's inputs, and was tested under its assumptions."""
    return risk.settings == project.studies.stress and not project.is_out_of_date(plan)


def breaks_a_limit(plan: Plan) -> bool:
    """A solver's plan was checked when it was made, and checking all at every redraw would be slow."""
    return plan.origin.solver not in SOLVERS and bool(check(plan))


def has_studies(project: Project) -> bool:
    """Whether there is any kept plan, study result or solver run to show or export."""
    return bool(
        project.kept
        or project.studies.capacity
        or project.studies.experiment
        or project.studies.replay
        or project.runs
        or tested_plans(project)
    )


def _free_name(name: str, plans: Sequence[Plan]) -> str:
    taken = {plan.name for plan in plans}
    return next(free for n in count(1) if (free := name if n == 1 else f"{name} ({n})") not in taken)
