"""`quayplan study`: cost and shortfall against capacity, or against one fleet's size."""

import argparse
from dataclasses import asdict, replace
from typing import Any

from quayplan.cli import results, study_options
from quayplan.cli.case_options import add_case_arguments, add_solver_arguments, options_from, project_from
from quayplan.cli.output import DONE, say
from quayplan.cli.watch import Watch
from quayplan.core.export import notes
from quayplan.core.export.study_sheets import write_study_workbook
from quayplan.core.files.records import encode
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import CapacityStudy, Point, Sweep
from quayplan.core.solvers.options import EXACT_SOLVERS
from quayplan.core.studies import capacity_tables
from quayplan.core.studies.progress import Tracker
from quayplan.core.what_if.capacity import study_capacity, sweep_around


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `study`."""
    add_case_arguments(parser)
    group = parser.add_argument_group(_("the sweep"))
    fleets = [kind.value for kind in Equipment]
    group.add_argument(
        "--fleet", choices=fleets, help=_("vary this fleet's size, not the capacity percentage")
    )
    group.add_argument("--first", type=float, metavar="VALUE", help=_("two steps below the present value"))
    group.add_argument("--last", type=float, metavar="VALUE", help=_("five steps above the first"))
    group.add_argument("--step", type=float, metavar="VALUE", help=_("between two points"))
    group.add_argument(
        "--against", choices=EXACT_SOLVERS, help=_("compare the GA with this solver at each point")
    )
    meaning = _("the exact solver's time limit at each point")
    group.add_argument("--exact-seconds", type=float, metavar="SECONDS", help=meaning)
    add_solver_arguments(parser)
    results.add_result_arguments(parser, model=False)


def run(args: argparse.Namespace) -> int:
    """Plan at each value of the sweep, and print the tables. Returns the exit code."""
    results.check_results(args)
    project = project_from(args)
    sweep = _sweep_from(args, project.case)
    options = options_from(args, project.options)
    with Watch() as watch:
        study = study_capacity(project.case, sweep, options, Tracker(watch.show, watch.should_stop))
    project = replace(project, studies=replace(project.studies, capacity=study))

    saved = results.write_results(args, project, _study_json(study), write_study_workbook)
    lines = [
        capacity_tables.verdict(study),
        *notes.cautions(project.case),
        *capacity_tables.warnings(study, project.case),
    ]
    lines += study_options.table_lines(capacity_tables.capacity_table(study))
    if sweep.compares:
        lines += study_options.table_lines(capacity_tables.solver_table(study))
    say(*lines, *saved, json_target=args.json)
    return DONE


def _sweep_from(args: argparse.Namespace, case: Case) -> Sweep:
    usual = sweep_around(
        case, Equipment(args.fleet) if args.fleet else None, args.step, args.first, args.last
    )
    solvers = (args.solver or "ga", *([args.against] if args.against else []))
    seconds = next(s for s in (args.exact_seconds, args.time_limit, usual.exact_seconds) if s is not None)
    return replace(usual, solvers=solvers, exact_seconds=seconds)


def _study_json(study: CapacityStudy) -> dict[str, Any]:
    points = [_point_json(point) for point in study.points]
    return {"sweep": {"fleet": None} | encode(study.sweep), "present": study.present, "points": points}


def _point_json(point: Point) -> dict[str, Any]:
    return {
        "value": point.value,
        "note": str(point.note) if point.note else None,
        "stopped": point.stopped,
        "results": [{**asdict(trial), "total_cost": trial.total_cost} for trial in point.trials],
        "gaps": asdict(capacity_tables.gaps(point)) if len(point.trials) == 2 and not point.stopped else None,
    }
