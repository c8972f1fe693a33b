"""`quayplan study`: cost and shortfall against capacity, a fleet or the roster; the study's experiment."""

import argparse
from dataclasses import asdict, replace
from typing import Any

from quayplan.cli import results, study_options
from quayplan.cli.case_options import (
    add_case_arguments,
    add_solver_arguments,
    options_from,
    project_from,
    settings_from,
)
from quayplan.cli.output import DONE, say
from quayplan.cli.watch import Watch
from quayplan.core.errors import InputError
from quayplan.core.export import notes
from quayplan.core.export.study_sheets import write_study_workbook
from quayplan.core.files.records import encode
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import CapacityStudy, Point, Studies, Sweep
from quayplan.core.samples import table_1_case
from quayplan.core.solvers.options import EXACT_SOLVERS
from quayplan.core.studies import capacity_tables, move_share, solver_tables
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.table_3 import PRINTED_GAP_PERCENT, TABLE_3
from quayplan.core.what_if.capacity import study_capacity, sweep_around
from quayplan.core.what_if.experiment import PUBLISHED_SWEEP, run_experiment

_OF_THE_EXPERIMENT = ("experiment", "first", "last", "step", "against", "exact_seconds", "seed")
_OUTPUTS = ("out", "json", "save_project")


class _InPlaceOfTheSchedule(argparse.Action):
    """A flag that lets the schedule be left out."""

    def __call__(self, parser: argparse.ArgumentParser, args: argparse.Namespace, *_values: Any) -> None:
        setattr(args, self.dest, True)
        for action in parser._actions:
            action.required = False


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `study`."""
    add_case_arguments(parser)
    group = parser.add_argument_group(_("the sweep"))
    fleets = [kind.value for kind in Equipment]
    group.add_argument(
        "--fleet", choices=fleets, help=_("vary this fleet's size, not the capacity percentage")
    )
    meaning = _("vary the rostered gangs, each with its vehicles and yard cranes")
    group.add_argument("--rostered", action="store_true", help=meaning)
    group.add_argument("--first", type=float, metavar="VALUE", help=_("two steps below the present value"))
    group.add_argument("--last", type=float, metavar="VALUE", help=_("five steps above the first"))
    group.add_argument("--step", type=float, metavar="VALUE", help=_("between two points"))
    group.add_argument(
        "--against", choices=EXACT_SOLVERS, help=_("compare the GA with this solver at each point")
    )
    meaning = _("the exact solver's time limit at each point")
    group.add_argument("--exact-seconds", type=float, metavar="SECONDS", help=meaning)
    meaning = _("in place of a schedule: the study's Table 1 at 14 capacities, beside its printed results")
    group.add_argument("--experiment", action=_InPlaceOfTheSchedule, nargs=0, default=False, help=meaning)
    add_solver_arguments(parser)
    results.add_result_arguments(parser, model=False)


def run(args: argparse.Namespace) -> int:
    """Plan at each value of the sweep, and print the tables. Returns the exit code."""
    results.check_results(args)
    if args.experiment:
        return _run_experiment(args)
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
        lines += _comparison_lines(study)
    say(*lines, *saved, json_target=args.json)
    return DONE


def _run_experiment(args: argparse.Namespace) -> int:
    _refuse_other_options(args)
    sweep = settings_from(args, PUBLISHED_SWEEP)
    sweep = replace(sweep, solvers=(*sweep.solvers[:-1], args.against or sweep.solvers[-1]))
    case = table_1_case()
    seed = options_from(args).seed
    with Watch() as watch:
        study = run_experiment(case, sweep, seed, Tracker(watch.show, watch.should_stop), of_table_1=True)
    project = Project(case.terminal, case.schedule, studies=Studies(experiment=study))
    data = _study_json(study)
    lines = [*capacity_tables.warnings(study, case), *_comparison_lines(study)]
    if measured := move_share.move_share_of(study):
        data["move_share"] = {
            "assumed": measured.assumed_share,
            "for_printed_gap": measured.share_for(PRINTED_GAP_PERCENT),
        }
        lines += study_options.table_lines(move_share.share_figure(measured).table)
        lines += ["", move_share.headline(measured), *move_share.explanation(measured)]
    saved = results.write_results(args, project, data, write_study_workbook)
    say(*lines, *saved, json_target=args.json)
    return DONE


def _refuse_other_options(args: argparse.Namespace) -> None:
    """The experiment has its own case and settings, and must not pass over others in silence."""
    parser = argparse.ArgumentParser()
    add_arguments(parser)
    for name, default in vars(parser.parse_args(["--experiment"])).items():
        if name not in (*_OF_THE_EXPERIMENT, *_OUTPUTS) and getattr(args, name) != default:
            message = _(
                "--experiment brings its own schedule, terminal and solvers. It takes only {options}, "
                "and the files to write."
            )
            flags = ("--" + name.replace("_", "-") for name in _OF_THE_EXPERIMENT[1:])
            raise InputError(message.format(options=", ".join(flags)))


def _comparison_lines(study: CapacityStudy) -> list[str]:
    tables = (figures(study)[0].table for figures in (solver_tables.cost_figures, solver_tables.time_figures))
    return [line for table in tables for line in study_options.table_lines(table)]


def _sweep_from(args: argparse.Namespace, case: Case) -> Sweep:
    fleet = Equipment(args.fleet) if args.fleet else None
    if args.rostered and fleet is None:
        fleet = Equipment.QUAY_CRANE
    usual = sweep_around(case, fleet, args.step, args.first, args.last, rostered=args.rostered)
    solvers = (args.solver or "ga", *([args.against] if args.against else []))
    seconds = next(s for s in (args.exact_seconds, args.time_limit, usual.exact_seconds) if s is not None)
    return replace(usual, solvers=solvers, exact_seconds=seconds)


def _study_json(study: CapacityStudy) -> dict[str, Any]:
    points = [_point_json(study, point) for point in study.points]
    return {
        "sweep": {"fleet": None} | encode(study.sweep),
        "present": study.present,
        "points": points,
        "scatter": study.scatter and asdict(study.scatter),
    }


def _point_json(study: CapacityStudy, point: Point) -> dict[str, Any]:
    compares = len(point.trials) > 1 and not point.stopped
    data: dict[str, Any] = {
        "value": point.value,
        "note": str(point.note) if point.note else None,
        "stopped": point.stopped,
        "results": [{**asdict(trial), "total_cost": trial.total_cost} for trial in point.trials],
        "gaps": asdict(solver_tables.gaps(point)) if compares else None,
    }
    if study.of_table_1:
        data["printed"] = asdict(TABLE_3[point.value]) if point.value in TABLE_3 else None
    return data
