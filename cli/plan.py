"""`quayplan plan`."""

import argparse
import math
import time
from dataclasses import replace

from quayplan.cli import case_options, output, results
from quayplan.cli.summary import print_summary
from quayplan.cli.watch import Watch
from quayplan.core import text
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.misfits import misfits
from quayplan.core.diagnosis.remedies import find_remedies
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.options import ShouldStop, SolveOptions
from quayplan.core.solvers.problem import build_problem, require_room
from quayplan.core.solvers.solve import solve

_UNASKED_SECONDS = 5.0  # for remedies that nobody asked for
_REMEDY_SHARE = 1 / 3  # of a time limit, kept for remedies that were asked for


def add_arguments(parser: argparse.ArgumentParser) -> None:
    case_options.add_case_arguments(parser)
    case_options.add_solver_arguments(parser)
    results.add_result_arguments(parser)
    parser.add_argument(
        "--remedies",
        action=argparse.BooleanOptionalAction,
        help=_("after a shortfall, search fully for remedies, or not at all; otherwise a few seconds"),
    )


def run(args: argparse.Namespace) -> int:
    began = time.monotonic()
    results.check_results(args)
    case_options.options_from(args)  # a bad option is refused before anything is said about the schedule
    project = case_options.project_from(args)
    options = case_options.options_from(args, project.options)
    _warn_of_misfits(project.case)
    with Watch() as watch:
        budget = _solver_budget(options, time.monotonic() - began, for_remedies=bool(args.remedies))
        plan = solve(project.case, budget, on_progress=watch.on_progress, should_stop=watch.should_stop)
        deadline = began + (options.time_limit or math.inf)
        shortfall, complete = _diagnose(plan, watch, deadline, args.remedies)
        data = output.plan_json(plan) | _shortfall_json(shortfall)
        project = replace(project, options=options, plan=plan)
        saved = results.write_results(args, project, data, results.plan_workbook(shortfall))
    print_summary(plan, args.json)
    lines = []
    for heading, paragraph in shortfall.paragraphs():
        lines += ["", heading, *(f"  {line}" for line in paragraph)]
    if not complete:
        lines += [
            "",
            _("The search for remedies was cut short. For all of it, give --remedies and more time."),
        ]
    if lines or saved:
        output.say(*lines, *saved, json_target=args.json)
    return output.exit_code(plan)


def _warn_of_misfits(case: Case) -> None:
    if found := misfits(case):
        require_room(case, build_problem(case))  # if no plan exists at all, that is the one thing to say
    for p, reason in found.items():
        call = case.calls[p]
        message = _("{vessel} ({time}) cannot be finished. {reason}")
        output.warn(message.format(vessel=call.label, time=text.day_and_time(call.arrival), reason=reason))


def _solver_budget(options: SolveOptions, spent: float, *, for_remedies: bool) -> SolveOptions:
    """Reading counts against the time limit, but a slow file never takes more than half of it."""
    if options.time_limit is None:
        return options
    seconds = max(options.time_limit - spent, options.time_limit / 2)
    return replace(options, time_limit=max(seconds * (1 - _REMEDY_SHARE * for_remedies), 0.001))


def _diagnose(
    plan: Plan, watch: Watch, deadline: float, remedies: bool | None
) -> tuple[ShortfallReport, bool]:
    """What binds, and the remedies that there is time for. Also whether the search got to its end."""

    def until(end: float) -> ShouldStop:
        return lambda: watch.should_stop() or time.monotonic() >= end

    shortfall = ShortfallReport(plan, explain(plan, until(deadline)))
    if not plan.unserved or remedies is False:
        return shortfall, True
    should_stop = until(deadline if remedies else min(deadline, time.monotonic() + _UNASKED_SECONDS))
    found = find_remedies(
        plan,
        on_progress=lambda progress: watch.show(progress.fraction, _("looking for remedies")),
        should_stop=should_stop,
    )
    return replace(shortfall, remedies=found), not should_stop()


def _shortfall_json(shortfall: ShortfallReport) -> dict[str, object]:
    """A `call` is an index into the schedule; a remedy with none is for all short calls at once."""
    return {
        "causes": [
            {"call": p, "text": cause.text} for p, causes in shortfall.causes.items() for cause in causes
        ],
        "remedies": [{"call": remedy.call, "text": remedy.text} for remedy in shortfall.remedies],
    }
