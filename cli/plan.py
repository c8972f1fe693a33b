"""`quayplan plan`."""

import argparse
from dataclasses import replace

from quayplan.cli import case_options, output, results
from quayplan.cli.appraisal import add_risk_argument, appraisal_json, extras_from, remarks
from quayplan.cli.plan_json import plan_json
from quayplan.cli.summary import print_summary
from quayplan.cli.watch import Watch
from quayplan.core import text
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.errors import InputError
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.i18n import _
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import (
    Extras,
    Request,
    Wish,
    obstacle_to_held_start,
    request_for,
    request_for_solver,
)
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_berth.problem.build import require_room
from quayplan.core.solvers.options import is_by_ship
from quayplan.core.solvers.resolving import is_of_its_terminal
from quayplan.core.studies.runs import with_run


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `plan`."""
    case_options.add_case_arguments(parser)
    case_options.add_downloaded_argument(parser)
    case_options.add_solver_arguments(parser)
    case_options.add_reserve_argument(parser)
    start = parser.add_mutually_exclusive_group()
    start.add_argument(
        "--from-held", action="store_true", help=_("start any solver from the plan that the project has")
    )
    start.add_argument(
        "--afresh", action="store_true", help=_("do not keep close to the plan that the project has")
    )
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
    project = case_options.downloaded_from(args, project)
    project = replace(project, options=case_options.options_from(args, project.options))
    _warn_of_calls_that_cannot_fit(project)
    extras = extras_from(args, remedies=Wish(args.remedies))
    extras = replace(extras, record=bool(args.out or args.save_project))
    with Watch() as watch:
        result = make_plan(
            _request(args, project, extras),
            began=args.began,
            on_progress=watch.on_progress,
            on_remedy_progress=lambda fraction: watch.show(fraction, _("looking for remedies")),
            should_stop=watch.should_stop,
        )
        plan = result.plan
        shortfall = ShortfallReport(plan, result.causes, result.remedies)
        data = plan_json(plan) | shortfall.as_json() | appraisal_json(project, result) if args.json else None
        workbook = results.plan_workbook(shortfall, result.risk)
        project = with_run(project, result.run) if result.run else project
        saved = results.write_results(args, replace(project, plan=plan), data, workbook, shift_sheets=True)
    print_summary(plan, args.json, remarks(project, result, extras))
    lines = []
    for heading, paragraph in shortfall.paragraphs():
        lines += ["", heading, *(f"  {line}" for line in paragraph)]
    if is_of_its_terminal(plan) and any(remedy.changes_nothing for remedy in shortfall.remedies):
        lines += ["", _("To get such a plan, give the search more time, or apply the remedy in the window.")]
    if result.remedies_cut_short:
        lines += [
            "",
            _("The search for remedies was cut short. For all of it, give --remedies and more time."),
        ]
    if lines or saved:
        output.say(*lines, *saved, json_target=args.json)
    return output.exit_code(plan)


def _request(args: argparse.Namespace, project: Project, extras: Extras) -> Request:
    if not args.from_held:
        return request_for(project, extras, afresh=args.afresh)
    if obstacle := obstacle_to_held_start(project, project.options):
        raise InputError(obstacle)
    return request_for_solver(project, project.options, from_held=True, extras=extras)


def _warn_of_calls_that_cannot_fit(project: Project) -> None:
    case = project.case if is_by_ship(project.case, project.options) else project.case.as_in_the_study()
    if found := calls_that_cannot_fit(case):
        require_room(case)  # if no plan exists at all, that is the one thing to say
    for p, reason in found.items():
        call = case.calls[p]
        message = _("{vessel} ({time}) cannot be finished. {reason}")
        output.warn(message.format(vessel=call.label, time=text.day_and_time(call.arrival), reason=reason))
