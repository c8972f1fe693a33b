"""A project's list of solver runs: what a run does to the held plan, and each run's plan on request."""

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core import text
from quayplan.core.check.form import is_well_formed
from quayplan.core.cranes.naming.lineups import with_names_of
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Moves, Plan, Slot
from quayplan.core.project.project import Project
from quayplan.core.project.solver_runs import MOST_RUNS, SolverRun
from quayplan.core.solvers.options import SOLVERS, solver_name
from quayplan.core.solvers.rank import Rank, rank_of, works_worse
from quayplan.core.studies.fingerprint import case_fingerprint, plan_fingerprint
from quayplan.core.studies.kept import make_current


@dataclass(frozen=True)
class Outcome:
    """What the end of a run means for the plan that the project holds."""

    plan: Plan  # the one to hold from now on
    sentence: str = ""  # what the run gained, or why the held plan stays; empty if there was none to compare
    is_set_aside: bool = False  # the run's own plan is only in the list, until the user asks for it


def outcome_of(project: Project, plan: Plan, *, changes_are_free: bool = False) -> Outcome:
    """A run's plan replaces the held one, unless that is up to date and better, or was not improved on.

    A plan with another reserve is what the user asked for, so it is never held against the old one's cost.
    With `changes_are_free`, the user asked to plan afresh, and a re-plan's price on changes does not count.
    """
    from quayplan.core.solvers.solve import is_valid  # it loads HiGHS, and the window starts without it

    held = project.current_plan
    if held is None or not is_valid(held):
        return Outcome(plan)
    if project.is_out_of_date(plan):
        return Outcome(held, _("The inputs changed during the run, so the held plan stays."), True)
    if held.spans is not None and plan.spans is None:
        message = _("This run planned by berth, without the working rules, so the held plan by ship stays.")
        return Outcome(held, message, True)
    if (held.spans is None) != (plan.spans is None) or held.origin.reserve != plan.origin.reserve:
        return Outcome(plan)
    rank = _rank_with_free_changes if changes_are_free else rank_of
    if rank(plan) < rank(held):
        return Outcome(_with_proof_of(plan, held), _gain(plan, held))
    proven_held = _with_proof_of(replace(held, case=plan.case), plan)
    if rank(held) < rank(plan):
        return Outcome(proven_held, _loss(plan, held), True)
    if plan.origin.started_from in SOLVERS:  # the credit stays with the solver that found the plan
        message = _("The run started from the held plan, and found none better.")
        return Outcome(proven_held, " ".join(filter(None, [message, _proof_gained(proven_held, held)])))
    return Outcome(_with_proof_of(plan, held), _("The run's plan is as good as the one before."))


def _rank_with_free_changes(plan: Plan) -> Rank:
    replan = plan.case.replan and replace(plan.case.replan, change_cost=0.0)
    return rank_of(replace(plan, case=replace(plan.case, replan=replan)))


def _with_proof_of(plan: Plan, other: Plan) -> Plan:
    """Bounds speak of a case and not of one plan, so each of two plans can have the stronger of them."""
    if plan.case != other.case:
        return plan
    origins = (plan.origin, other.origin)
    origin = replace(
        plan.origin,
        lower_bound=max((each.lower_bound for each in origins if each.lower_bound is not None), default=None),
        least_unserved=max((each.least_unserved for each in origins if each.least_unserved), default=None),
        proven=plan.origin.proven or (other.origin.proven and not rank_of(other) < rank_of(plan)),
    )
    return plan if origin == plan.origin else replace(plan, origin=origin)


def _gain(plan: Plan, held: Plan) -> str:
    if works_worse(held, plan):
        return _("The run's plan serves the ships better: {new}, where the one before had {old}.").format(
            new=_flaws(plan), old=_flaws(held)
        )
    saved = held.shift_cost - plan.shift_cost
    if saved <= 0:
        return _("The run's plan costs no less than the one before, but has fewer changes.")
    return _("The run saved {amount} ({percent:.2f} %) on the plan before.").format(
        amount=text.money(saved, plan.case.terminal.currency), percent=100 * saved / held.shift_cost
    )


def _loss(plan: Plan, held: Plan) -> str:
    if works_worse(plan, held):
        return _("The held plan stays: it has {old}, and the run's plan has {new}.").format(
            new=_flaws(plan), old=_flaws(held)
        )
    if plan.shift_cost <= held.shift_cost:
        return _("The held plan stays: the run's plan costs no more, but has more changes.")
    currency = plan.case.terminal.currency
    return _("The held plan stays: it costs {old}, and the run's plan costs {new}.").format(
        new=text.money(plan.shift_cost, currency), old=text.money(held.shift_cost, currency)
    )


def _flaws(plan: Plan) -> str:
    message = _("{unserved:,} unserved and {bent:,.0f} against the rules")
    return message.format(unserved=sum(plan.short_calls.values()), bent=plan.bent)


def _proof_gained(plan: Plan, before: Plan) -> str:
    if plan.origin.proven and not before.origin.proven:
        return _("It proved that there is none.")
    if plan.gap is None or (before.gap is not None and round(100 * (before.gap - plan.gap), 2) <= 0):
        return ""
    return _("It narrowed the proven gap to {percent:.2f} %.").format(percent=100 * plan.gap)


def with_run(project: Project, run: SolverRun) -> Project:
    """Add a run to the list. A run on other inputs than those before it starts a new list.

    From a full list the oldest run goes, but never the one that found the held plan, nor a model's best.
    """
    runs = [other for other in project.runs if other.inputs == run.inputs]
    number = max((other.number for other in runs), default=0) + 1
    if len(runs) >= MOST_RUNS:
        by_model = ([other for other in runs if other.is_by_ship == by_ship] for by_ship in (True, False))
        spared = [run_of_held_plan(project), *(min(alike, key=_rank) for alike in by_model if alike)]
        runs.remove(next(other for other in runs if other not in spared))
    return replace(project, runs=(*runs, replace(run, number=number)))


def _rank(run: SolverRun) -> Rank:
    return Rank(run.unserved, run.bent, run.shift_cost)


def next_number(project: Project) -> int:
    """The number that a run on the project's present inputs will get."""
    return project.runs[-1].number + 1 if are_current(project) else 1


def are_current(project: Project) -> bool:
    """Whether the listed runs are of the project's inputs as they are now."""
    return bool(project.runs) and project.runs[-1].inputs == case_fingerprint(project.case)


def run_of_held_plan(project: Project) -> SolverRun | None:
    """The run that found the project's plan, if it is listed. There is none after an edit by hand."""
    if project.plan is None or not project.runs:
        return None
    origin = project.plan.origin
    alike = [run for run in project.runs if run.plan == plan_fingerprint(project.plan)]
    credited = (run for run in alike if run.origin.seconds == origin.seconds)
    return next(credited, alike[0] if alike else None)


def allocation_of(project: Project, run: SolverRun) -> Ints:  # (periods, resources)
    """The run's counts. Raises `InputError` unless they are counts for the project's present case."""
    if run.inputs != case_fingerprint(project.case):
        raise InputError(_("The inputs have changed since this run, so its plan no longer fits."))
    if run.allocation.shape != (len(project.case.periods), len(project.terminal.resources)):
        raise _damaged(run)
    return run.allocation


def plan_of_run(project: Project, run: SolverRun) -> Plan:
    """The run's plan, made again from its decisions and checked.

    Raises `InputError` if the run is of other inputs, or its record was damaged in the file.
    """
    from quayplan.core.solvers.by_berth.evaluate import evaluate
    from quayplan.core.solvers.by_ship.plans import plan_of
    from quayplan.core.solvers.solve import is_valid

    allocation = allocation_of(project, run)
    case = project.case_by_ship if run.is_by_ship else project.case
    none = np.zeros(0, dtype=np.int64)
    slots = tuple(Slot(period.start, period.end, t) for t, period in enumerate(case.periods))
    outline = Plan(case, allocation, slots, Moves(none, none, none, np.zeros(0)), spans=run.spans)
    if is_well_formed(outline):
        if run.spans is None:
            plan = evaluate(case, allocation, run.origin)
        else:
            plan = replace(plan_of(case, run.spans, run.origin), allocation=allocation)
        if is_valid(plan):
            return plan
    raise _damaged(run)


def holding_plan_of(project: Project, run: SolverRun) -> Project:
    """Make the run's plan the held one. The plan that it replaces is kept, unless a listed run has it.

    Raises `InputError` as `plan_of_run` does.
    """
    plan = with_names_of(plan_of_run(project, run), project.plan)
    if run_of_held_plan(project):
        project = replace(project, plan=None)
    return make_current(project, plan)


def _damaged(run: SolverRun) -> InputError:
    return InputError(_("The plan of run {number} is damaged in the project file.").format(number=run.number))


def run_title(run: SolverRun) -> str:
    """A run's number and solver, as a legend or a column names it."""
    return f"{run.number}. {solver_name(run.origin.solver)}"
