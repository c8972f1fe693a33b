"""`quayplan plan`."""

import argparse
import time
from dataclasses import replace

from quayplan.cli import case_options, output, results
from quayplan.cli.appraisal import Appraisal, add_risk_argument
from quayplan.cli.plan_json import plan_json
from quayplan.cli.summary import print_summary
from quayplan.cli.watch import Watch
from quayplan.core import text
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.by_berth.problem.build import require_room
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.time_budget import TimeBudget
from quayplan.core.studies.reserve import solve_with_reserve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `plan`."""
    case_options.add_case_arguments(parser)
    case_options.add_solver_arguments(parser)
    case_options.add_reserve_argument(parser)
    results.add_result_arguments(parser)
    parser.add_argument(
        "--remedies",
        action=argparse.BooleanOptionalAction,
        help=_("after a shortfall, search fully for remedies, or not at all; otherwise a few seconds"),
    )
    add_risk_argument(parser)


def run(args: argparse.Namespace) -> int:
    """Plan, write the results and print the summary. Returns the exit code."""
    results.check_results(args)
    case_options.options_from(args)  # a bad option is refused before anything is said about the schedule
    project = case_options.reserve_from(args, case_options.project_from(args))
    project = replace(project, options=case_options.options_from(args, project.options))
    _warn_of_calls_that_cannot_fit(project.case)
    with Watch() as watch:
        appraisal = Appraisal(project, args.began, args.risk)
        appraisal.find_baseline()
        budget = TimeBudget(appraisal.other_options(), args.began, remedies_asked=bool(args.remedies))
        plan = solve_with_reserve(
            project.case,
            project.studies.reserve,
            budget.solver_options(time.monotonic()),
            on_progress=watch.on_progress,
            should_stop=watch.should_stop,
        )
        shortfall, complete = _diagnose(plan, watch, budget, args.remedies)
        plan = shortfall.plan
        appraisal.find_risk(plan, watch.should_stop)
        data = plan_json(plan) | shortfall.as_json() | appraisal.as_json(plan) if args.json else None
        workbook = results.plan_workbook(shortfall, appraisal.risk)
        saved = results.write_results(args, replace(project, plan=plan), data, workbook)
    print_summary(plan, args.json, appraisal.remarks(plan))
    lines = []
    for heading, paragraph in shortfall.paragraphs():
        lines += ["", heading, *(f"  {line}" for line in paragraph)]
    if any(remedy.changes_nothing for remedy in shortfall.remedies):
        lines += ["", _("To get such a plan, give the search more time, or apply the remedy in the window.")]
    if not complete:
        lines += [
            "",
            _("The search for remedies was cut short. For all of it, give --remedies and more time."),
        ]
    if lines or saved:
        output.say(*lines, *saved, json_target=args.json)
    return output.exit_code(plan)


def _warn_of_calls_that_cannot_fit(case: Case) -> None:
    if found := calls_that_cannot_fit(case):
        require_room(case)  # if no plan exists at all, that is the one thing to say
    for p, reason in found.items():
        call = case.calls[p]
        message = _("{vessel} ({time}) cannot be finished. {reason}")
        output.warn(message.format(vessel=call.label, time=text.day_and_time(call.arrival), reason=reason))


def _diagnose(
    plan: Plan, watch: Watch, budget: TimeBudget, remedies: bool | None
) -> tuple[ShortfallReport, bool]:
    """Any proof, what binds, and the remedies that there is time for. Also whether the search ended."""

    def until(end: float) -> ShouldStop:
        return lambda: watch.should_stop() or time.monotonic() >= end

    plan = with_proof(plan, until(budget.deadline))
    shortfall = ShortfallReport(plan, explain(plan, until(budget.deadline)))
    if not plan.unserved or remedies is False:
        return shortfall, True
    should_stop = until(budget.remedy_deadline(time.monotonic()))
    found = find_remedies(
        plan,
        on_progress=lambda progress: watch.show(progress.fraction, _("looking for remedies")),
        should_stop=should_stop,
    )
    return replace(shortfall, remedies=found), not should_stop()
