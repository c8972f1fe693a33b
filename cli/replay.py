"""`quayplan replay`: ways of ordering crews, tried on a folder of a terminal's past downloads."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from quayplan.cli import history_options, output, study_options
from quayplan.cli.case_options import add_solver_arguments, options_from
from quayplan.cli.watch import Watch
from quayplan.core.errors import InputError
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import _
from quayplan.core.model.layout import KINDS, QUAY_CRANE
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project
from quayplan.core.project.replay_records import Replay, WayResult
from quayplan.core.replay import tables
from quayplan.core.replay.advice import advice_from
from quayplan.core.replay.replay import replay_history
from quayplan.core.studies.progress import Tracker


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `replay`."""
    meaning = _("a terminal's downloads, with their times in their names, as 2026-07-14_1735.csv")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help=meaning)
    group = parser.add_argument_group(_("the terminal"))
    group.add_argument("--terminal", type=Path, metavar="T.json", help=_("the terminal file"))
    meaning = _("a project, for its placed orders, and for its terminal if no other is given")
    group.add_argument("--project", type=Path, metavar="PROJECT", help=meaning)
    history_options.add_history_arguments(parser)
    add_solver_arguments(parser)
    group = parser.add_argument_group(_("the results"))
    group.add_argument("--out", type=Path, metavar="FILE.xlsx", help=_("write the workbook"))
    output.add_json_argument(group)


def run(args: argparse.Namespace) -> int:
    """Replay, write the results and print the table with the advice. Returns the exit code."""
    project = _project_from(args)
    options = options_from(args, project.options)
    output.require_suffix(args.out, ".xlsx")
    downloads = history_options.timed_files(args.folder)
    output.check_outputs([args.out, args.json], [args.terminal, args.project, *downloads])
    history, passed_over = history_options.history_from(args, project.terminal)
    with Watch() as watch:
        tracker = Tracker(watch.show, watch.should_stop)
        replay = replay_history(project.terminal, history, options, placed=project.orders, tracker=tracker)
    if replay is None:
        raise KeyboardInterrupt

    data = _replay_json(replay) | {"downloads": len(history.downloads), "passed_over": passed_over}
    saved = output.write_each(
        [
            (args.out, lambda: _write_workbook(replay, project.terminal.name, args.out)),
            (args.json, lambda: output.write_json(data, args.json)),
        ]
    )
    advice = advice_from(replay)
    settings = _("In the terminal's “ordering”, that is slip_share {slip:g} and hold_back {hold_back}.")
    output.say(
        tables.method(replay),
        *study_options.table_lines(tables.ways_table(replay)),
        "",
        advice.sentence,
        settings.format(slip=advice.slip_share, hold_back=advice.hold_back),
        *saved,
        json_target=args.json,
    )
    return output.DONE


def _project_from(args: argparse.Namespace) -> Project:
    terminal = load_terminal(args.terminal) if args.terminal else None
    if args.project:
        project = load_project(args.project)
        return replace(project, terminal=terminal or project.terminal)
    if terminal is None:
        raise InputError(_("A replay needs the terminal. Give --terminal or --project."))
    return Project(terminal)


def _write_workbook(replay: Replay, terminal_name: str, path: Path) -> None:
    from quayplan.core.export.study_sheets import write_replay_workbook  # slow to load

    write_replay_workbook(replay, terminal_name, path)


def _replay_json(replay: Replay) -> dict[str, Any]:
    advice = advice_from(replay)
    return {
        "slip_share": replay.slip_share,
        "forecasts": replay.forecasts,
        "currency": replay.currency,
        "policies": [_policy_json(result) for result in replay.results],
        "advice": {
            "policy": advice.way.value,
            "slip_share": advice.slip_share,
            "hold_back": advice.hold_back,
            "text": advice.sentence,
            "too_close_to_tell": [way.value for way in advice.as_good],
        },
    }


def _policy_json(result: WayResult) -> dict[str, Any]:
    return {
        "name": result.way.value,
        "cost": result.cost,
        "idle_crews": sum(result.idle),
        "late_crews": sum(result.late),
        "idle_gangs": result.idle[QUAY_CRANE],
        "late_gangs": result.late[QUAY_CRANE],
        "held": result.held,
        "orders": [
            {"start": shift.start.isoformat()} | dict(zip(KINDS, shift.ordered, strict=True))
            for shift in result.shifts
        ],
    }
