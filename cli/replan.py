"""`quayplan replan`."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from quayplan.cli import case_options, output, replan_report, results
from quayplan.cli.appraisal import add_risk_argument, appraisal_json, extras_from, remarks
from quayplan.cli.schedule_options import schedule_from
from quayplan.cli.watch import Watch
from quayplan.core.errors import InputError
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_COST
from quayplan.core.model.validation import require_range
from quayplan.core.planning.make_plan import Result, make_plan
from quayplan.core.planning.request import Extras, Wish, request_for
from quayplan.core.project.project import Project
from quayplan.core.reading.cells.values import parse_count, parse_moment
from quayplan.core.replanning.merge import Merge, merge_newer
from quayplan.core.replanning.replan import begin_replan, estimate_work, suggested_start
from quayplan.core.replanning.work_done import WorkDone
from quayplan.core.text import plain


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `plan`, with a newer schedule and the re-plan's own."""
    case_options.add_case_arguments(parser)
    parser.add_argument(
        "newer", nargs="?", type=Path, metavar="NEWER", help=_("the newer schedule, if there is one")
    )
    group = parser.add_argument_group(_("the re-plan"))
    group.add_argument(
        "--at", metavar="TIME", help=_("plan from this time, as 2026-07-03 06:00; otherwise one is suggested")
    )
    group.add_argument(
        "--change-cost",
        type=float,
        metavar="COST",
        help=_("for each unit called in or stood down in a shift"),
    )
    group.add_argument(
        "--done",
        action="append",
        default=[],
        metavar="CALL=N",
        help=_("the containers already moved for a voyage or vessel; may be repeated"),
    )
    group.add_argument("--prefer-file", action="store_true", help=_("where the file and your edits conflict"))
    group.add_argument(
        "--compare", action="store_true", help=_("also plan afresh from that time, and compare")
    )
    case_options.add_downloaded_argument(parser)
    case_options.add_solver_arguments(parser)
    case_options.add_reserve_argument(parser)
    results.add_result_arguments(parser)
    add_risk_argument(parser)


def run(args: argparse.Namespace) -> int:
    """Merge, re-plan and report. Returns the exit code."""
    results.check_results(args, args.newer)
    require_range("--change-cost", args.change_cost, 0, MAX_COST)
    start = parse_moment(args.at) if args.at else None
    first = case_options.project_from(args, reads_another=args.newer is not None)
    first = replace(
        case_options.reserve_from(args, first), options=case_options.options_from(args, first.options)
    )
    merge = _merge(args, first, start)
    conflicts = {n: False for n, entry in enumerate(merge.entries) if entry.conflict} if merge else {}
    project = merge.applied(conflicts if args.prefer_file else None) if merge else first
    slips = project.terminal.ordering.slip_share > 0
    project = case_options.downloaded_from(args, project, start if slips else None)
    project.case.require_plannable()
    extras = extras_from(args, remedies=Wish.NO)
    with Watch() as watch:
        project = replace(project, plan=first.plan or _planned(first, watch).plan)
        start = start or suggested_start(project, datetime.now())
        work = tuple(_corrected(project, estimate_work(project, start), args.done))
        project = begin_replan(project, start, args.change_cost, work)
        result = _planned(project, watch, extras)
        afresh = _planned(begin_replan(project, start, 0, work), watch).plan if args.compare else None
    plan = result.plan
    project = replace(project, plan=plan)
    shortfall = ShortfallReport(plan, result.causes)
    report = replan_report.Report(merge, work, shortfall, afresh)
    data = report.as_json() | appraisal_json(project, result)
    written = results.write_results(args, project, data, results.plan_workbook(shortfall, result.risk))
    report.show(args.json, remarks(project, result, extras))
    if written:
        output.say(*written, json_target=args.json)
    return output.exit_code(plan)


def _merge(args: argparse.Namespace, project: Project, start: datetime | None) -> Merge | None:
    if args.newer is None:
        return None
    reading = argparse.Namespace(**vars(args))
    reading.add_unknown |= project.terminal.assumed  # its berths were only those of the first schedule
    newer, terminal = schedule_from(reading, project.terminal, args.newer)
    return merge_newer(project, newer, terminal, start)


def _planned(project: Project, watch: Watch, extras: Extras | None = None) -> Result:
    """Each plan that the command makes has the whole time limit."""
    request = request_for(project, extras)
    return make_plan(request, on_progress=watch.on_progress, should_stop=watch.should_stop)


def _corrected(project: Project, work: tuple[WorkDone, ...], given: list[str]) -> Iterator[WorkDone]:
    calls = project.schedule.calls
    totals = {}
    for item in given:
        name, _sign, count = item.rpartition("=")
        named = [
            w.call for w in work if plain(name) in (plain(calls[w.call].voyage), plain(calls[w.call].vessel))
        ]
        if not name.strip() or not count.strip() or not named:
            message = _("--done {value}: give the voyage or vessel of a call that has begun, as in NAME=120.")
            raise InputError(message.format(value=item))
        totals[max(named, key=lambda p: calls[p].arrival)] = parse_count(count)  # a vessel's latest call
    for estimate in work:
        try:
            yield estimate.corrected(totals[estimate.call]) if estimate.call in totals else estimate
        except InputError as error:
            raise InputError(f"{calls[estimate.call].label}: {error}") from None
