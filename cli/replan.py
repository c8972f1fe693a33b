"""`quayplan replan`."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from quayplan.cli import case_options, output, replan_report, results
from quayplan.cli.appraisal import add_risk_argument, appraisal_json, extras_from, remarks
from quayplan.cli.schedule_options import schedule_from
from quayplan.cli.watch import Watch
from quayplan.core.diagnosis.explain import explain
from quayplan.core.errors import InputError
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_COST
from quayplan.core.model.schedule import Call
from quayplan.core.model.validation import require_range
from quayplan.core.planning.make_plan import Result, make_plan
from quayplan.core.planning.request import Extras, Wish, request_for
from quayplan.core.project.project import Project
from quayplan.core.reading.cells.values import parse_count, parse_moment
from quayplan.core.replanning.merge import Merge, merge_newer
from quayplan.core.replanning.replan import begin_replan, estimate_work, suggested_start, unused_returns
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.replanning.work_done import WorkDone
from quayplan.core.studies.simulate import stress_test
from quayplan.core.text import plain, timestamp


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
        metavar="|".join([*Steadiness, "COST"]),
        help=_("how much a change of crews matters: by name, or as money for each crew in a shift"),
    )
    group.add_argument(
        "--done",
        action="append",
        default=[],
        metavar="CALL=N",
        help=_("the containers already moved for a voyage or vessel; may be repeated"),
    )
    group.add_argument(
        "--left",
        action="append",
        default=[],
        metavar="CALL=D/L",
        help=_("the discharge and the load that a ship has left; may be repeated"),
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
    change_cost = _change_cost(args.change_cost)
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
        work = _corrected(project, estimate_work(project, start), start, args)
        if change_cost is None and project.plan and args.reserve not in (None, project.plan.origin.reserve):
            change_cost = Steadiness.USUAL  # another reserve needs a search, even with no news
        begun = begin_replan(project, start, change_cost, work)
        kept = begun.current_plan if change_cost is None else None
        result = Result(kept, causes=explain(kept)) if kept else _planned(begun, watch, extras)
        if kept and extras.risk is Wish.YES:
            result = replace(result, risk=stress_test(kept, project.studies.stress))
        afresh = _planned(begun, watch, afresh=True).plan if args.compare else None
    plan = result.plan
    shortfall = ShortfallReport(plan, result.causes)
    report = replan_report.Report(merge, project.case.calls, work, shortfall, afresh, is_kept=bool(kept))
    returns = unused_returns(project, start) if kept else []
    project = replace(begun, plan=plan)
    data = report.as_json() | appraisal_json(project, result)
    workbook = results.plan_workbook(shortfall, result.risk)
    written = results.write_results(args, project, data, workbook, shift_sheets=True)
    report.show(args.json, [*remarks(project, result, extras), *returns])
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


def _planned(project: Project, watch: Watch, extras: Extras | None = None, *, afresh: bool = False) -> Result:
    """Each plan that the command makes has the whole time limit."""
    request = request_for(project, extras, afresh=afresh)
    return make_plan(request, on_progress=watch.on_progress, should_stop=watch.should_stop)


def _change_cost(given: str | None) -> float | Steadiness | None:
    if given is None or given in tuple(Steadiness):
        return Steadiness(given) if given else None
    try:
        cost = float(given)
    except ValueError:
        message = _("--change-cost {value}: give a sum of money, or one of {choices}.")
        raise InputError(message.format(value=given, choices=", ".join(Steadiness))) from None
    require_range("--change-cost", cost, 0, MAX_COST)
    return cost


def _corrected(
    project: Project, estimates: tuple[WorkDone, ...], start: datetime, args: argparse.Namespace
) -> tuple[WorkDone, ...]:
    """The estimates, with the figures of `--done` and `--left` in their place."""
    calls = project.case.calls
    work = {item.call: item for item in estimates}
    for flag, example, given in (("--done", "NAME=120", args.done), ("--left", "NAME=40/120", args.left)):
        for item in given:
            name, _sign, value = item.rpartition("=")
            counts = value.split("/")
            named = _named(name, calls, estimates) if name.strip() else []
            if not named and any(plain(name) in map(plain, _names(calls, p)) for p in range(len(calls))):
                message = _("{flag} {value}: that ship has not begun by {time}. Give a later --at.")
                raise InputError(message.format(flag=flag, value=item, time=timestamp(start)))
            if not named or len(counts) != len(example.split("/")) or not all(map(str.strip, counts)):
                message = _(
                    "{flag} {value}: give the voyage or vessel of a call that has begun, as in {example}."
                )
                raise InputError(message.format(flag=flag, value=item, example=example))
            if len(named) > 1:
                message = _("{flag} {value}: {count} ships have that name. Name one as {choices}.")
                choices = " / ".join(f'"{_full_name(calls, p, named)}={value}"' for p in named)
                raise InputError(message.format(flag=flag, value=item, count=len(named), choices=choices))
            correct = work[named[0]].corrected if flag == "--done" else work[named[0]].with_left
            try:
                work[named[0]] = correct(*map(parse_count, counts))
            except InputError as error:
                raise InputError(f"{calls[named[0]].label}: {error}") from None
    return tuple(work.values())


def _named(name: str, calls: Sequence[Call], work: Sequence[WorkDone]) -> list[int]:
    """The calls that a name may mean. Ships alongside go first, and of a vessel's past calls the latest."""
    named = [item for item in work if plain(name) in map(plain, _names(calls, item.call))]
    alongside = [item.call for item in named if item.is_alongside]
    return alongside or sorted((item.call for item in named), key=lambda p: calls[p].arrival)[-1:]


def _names(calls: Sequence[Call], number: int) -> list[str]:
    """What a call may be called, from the plainest to one that no other call has."""
    call = calls[number]
    names = [name for name in (call.vessel, call.voyage) if name]
    return [*names, *(f"{name}@{call.berth}" for name in names), f"{call.label}#{number + 1}"]


def _full_name(calls: Sequence[Call], number: int, namesakes: list[int]) -> str:
    """The plainest name that tells a call from its namesakes."""
    taken = {name.casefold() for other in namesakes if other != number for name in _names(calls, other)}
    return next(name for name in _names(calls, number) if name.casefold() not in taken)
