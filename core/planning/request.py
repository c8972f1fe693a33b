"""What a caller asks for when it asks for a plan."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum, auto

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import USUAL, StressSettings
from quayplan.core.solvers.options import SolveOptions, is_by_ship


class Wish(Enum):
    """How much a slow step is wanted. The values are those of a flag such as `--risk` and `--no-risk`."""

    YES = True  # a share of any time limit is kept for it
    NO = False
    IF_QUICK = None  # it gets a few seconds, if there are any to spare


class Approach(Enum):
    """What a run makes of the plan that it replaces."""

    AS_GIVEN = auto()  # only what the case itself says of it, in a re-plan
    REVISE = auto()  # it changes that plan as little as a re-plan does
    AFRESH = auto()  # nothing, even in a re-plan


@dataclass(frozen=True, kw_only=True)
class Extras:
    """What is to be worked out beside the plan, within the same time limit. By default, nothing."""

    names: bool = False  # which named quay crane stands where
    saving: bool = False  # the rule of thumb's plan, to set the cost against
    causes: bool = False  # of a shortfall, and a proof that it cannot be avoided
    remedies: Wish = Wish.NO  # for a shortfall
    risk: Wish = Wish.NO  # from the stress test
    other_plans: bool = False  # the further good plans that a genetic search ends with
    record: bool = False  # the run's record with its curve, for the project's list of runs


@dataclass(frozen=True)
class Request:
    """A case to plan, how to search, and what the new plan builds on."""

    case: Case
    options: SolveOptions = field(default_factory=SolveOptions)
    reserve: float = 0.0  # percent: see `core.studies.reserve`
    start: Plan | None = None  # to improve on; it may be a plan of a similar case
    shown: Plan | None = None  # the plan that is replaced, whose cranes keep their names
    extras: Extras = field(default_factory=Extras)
    stress: StressSettings = USUAL  # the assumptions behind the risk
    approach: Approach = Approach.AS_GIVEN  # to `shown`


def request_for(project: Project, extras: Extras | None = None, *, afresh: bool = False) -> Request:
    """What Plan asks for: the project's case, with its options and its reserve.

    The GA builds on the project's plan while that is up to date, so that planning again never ends worse.
    A set number of generations asks for a run that can be repeated, so that one starts afresh, as the other
    solvers do. After an edit the GA revises a plan by ship, unless that was made for an assumed terminal
    which has since been filled in. With `afresh`, the old plan counts for nothing.
    """
    options = project.options
    builds_on = options.solver == "ga" and options.generations is None and not afresh
    return Request(
        project.case,
        options,
        reserve=project.studies.reserve,
        start=_held_plan(project) if builds_on else None,
        shown=project.plan,
        extras=extras or Extras(),
        stress=project.studies.stress,
        approach=Approach.AFRESH if afresh else _approach_to(project),
    )


def _approach_to(project: Project) -> Approach:
    plan = project.plan
    if plan is None or project.current_plan or project.options.solver != "ga":
        return Approach.AS_GIVEN
    if project.options.by_berth or plan.spans is None or not project.terminal.plans_by_ship:
        return Approach.AS_GIVEN
    old = plan.case.terminal
    was_a_trial = old.assumed and old.equipment != project.terminal.equipment and not project.replan
    return Approach.AS_GIVEN if was_a_trial else Approach.REVISE


def request_for_solver(
    project: Project, options: SolveOptions, *, from_held: bool, extras: Extras | None = None
) -> Request:
    """One solver on the project's case, afresh or from the held plan, whichever solver Plan uses."""
    start = _held_plan(project) if from_held else None
    request = request_for(project, extras or Extras(names=True))
    return replace(request, options=options, start=start, approach=Approach.AS_GIVEN)


def obstacle_to_held_start(project: Project, options: SolveOptions) -> str:
    """Why a run with these options cannot start from the project's plan; empty if it can."""
    held = project.current_plan
    if held is None:
        return _("There is no plan of these inputs to start from.")
    if (held.spans is not None) != is_by_ship(project.case, options):
        return _("The held plan is of another model than this solver plans in.")
    return ""


def _held_plan(project: Project) -> Plan | None:
    """The plan that is up to date, as a plan of the project's case, which may have gained pins since."""
    plan = project.current_plan
    if plan is None:
        return None
    case = project.case if plan.spans is None else project.case_by_ship
    return plan if plan.case == case else replace(plan, case=case)
