"""The arguments that say what to plan and how, shared by every subcommand that solves."""

import argparse
from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from quayplan.cli.schedule_options import add_schedule_arguments, schedule_from
from quayplan.core.errors import InputError
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.i18n import _
from quayplan.core.model.terminal import TimeModel
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import is_project, load_project
from quayplan.core.project.study_records import Slack, StressSettings, Sweep
from quayplan.core.reading.cells.values import parse_moment
from quayplan.core.solvers.options import EFFORTS, SOLVERS, SolveOptions
from quayplan.core.studies.reserve import reserve_help, with_reserve

Settings = TypeVar("Settings", SolveOptions, Slack, StressSettings, Sweep)


def add_case_arguments(parser: argparse.ArgumentParser) -> None:
    """The schedule or project, and the terminal that it is planned for. `project_from` reads them."""
    add_schedule_arguments(parser)
    group = parser.add_argument_group(_("the terminal"))
    group.add_argument(
        "--terminal",
        type=Path,
        metavar="T.json",
        help=_("the terminal file; without one, a terminal is assumed"),
    )
    group.add_argument(
        "--capacity", type=float, metavar="PERCENT", help=_("raise every unit's moves per hour by this much")
    )
    group.add_argument(
        "--time-model",
        choices=[model.value for model in TimeModel],
        help=_("hold ships to their hours, or give them every shift that they touch"),
    )


def project_from(args: argparse.Namespace, *, reads_another: bool = False) -> Project:
    """A project file, or a new project on a schedule. What the command line gives wins.

    With `reads_another`, the options for reading a schedule have a use even when this file is a project.
    """
    path = Path(args.schedule)
    terminal = load_terminal(args.terminal) if args.terminal else None
    if is_project(path):
        if not reads_another:
            _refuse_reading_options(args)
        project = load_project(path)
        project = replace(project, terminal=terminal or project.terminal)
    else:
        schedule, terminal = schedule_from(args, terminal)
        project = Project(terminal, schedule)
    if args.time_model:
        project = replace(project, terminal=replace(project.terminal, time_model=TimeModel(args.time_model)))
    if args.capacity is not None:
        project = replace(project, capacity_percent=args.capacity)
    project.case.require_plannable()
    return project


def add_downloaded_argument(parser: argparse.ArgumentParser) -> None:
    """`--downloaded`. `downloaded_from` reads it."""
    meaning = _("when the schedule was downloaded, for likely times; otherwise the time in its name")
    parser.add_argument("--downloaded", metavar="TIME", help=meaning)


def downloaded_from(args: argparse.Namespace, project: Project, otherwise: datetime | None = None) -> Project:
    """The project with the time of its download: as given, else as it is known, else `otherwise`."""
    try:
        given = parse_moment(args.downloaded) if args.downloaded is not None else None
    except InputError as error:
        raise InputError(f"--downloaded: {error}") from None
    downloaded = given or project.schedule.downloaded or otherwise
    return replace(project, schedule=replace(project.schedule, downloaded=downloaded))


def _refuse_reading_options(args: argparse.Namespace) -> None:
    """They would do nothing to a project, and must not do nothing in silence."""
    parser = argparse.ArgumentParser()
    add_schedule_arguments(parser)
    defaults = vars(parser.parse_args(["schedule"]))
    if any(getattr(args, name) != value for name, value in defaults.items() if name != "schedule"):
        message = _(
            "{file} is a project, and is planned whole. The options for reading a schedule do not apply."
        )
        raise InputError(message.format(file=args.schedule))


def add_solver_arguments(parser: argparse.ArgumentParser) -> None:
    """Which solver runs, and for how long. `options_from` reads them."""
    group = parser.add_argument_group(_("the solver"))
    group.add_argument("--solver", choices=SOLVERS, help=_("the method; ga unless you choose another"))
    group.add_argument("--effort", choices=EFFORTS, help=_("how long to keep looking when no limit is given"))
    group.add_argument("--seed", type=int, metavar="N", help=_("the seed of the random numbers"))
    group.add_argument(
        "--time-limit", type=float, metavar="SECONDS", help=_("stop with the best plan by then")
    )
    group.add_argument(
        "--generations", type=int, metavar="N", help=_("the same seed and generations give the same plan")
    )
    group.add_argument("--population", type=int, metavar="N", help=_("plans in each generation"))
    group.add_argument(
        "--crossover-rate", type=float, metavar="RATE", help=_("the chance of a crossover, from 0 to 1")
    )
    group.add_argument(
        "--mutation-rate", type=float, metavar="RATE", help=_("the chance of a mutation, from 0 to 1")
    )


def add_reserve_argument(parser: argparse.ArgumentParser) -> None:
    """`--reserve`, in percent. `reserve_from` reads it."""
    parser.add_argument("--reserve", type=float, metavar="PERCENT", help=reserve_help())


def reserve_from(args: argparse.Namespace, project: Project) -> Project:
    """The project with the reserve that the command line gives, or else with its own."""
    return project if args.reserve is None else with_reserve(project, args.reserve)


def options_from(args: argparse.Namespace, saved: SolveOptions | None = None) -> SolveOptions:
    """What the command line gives, over a project's `saved` options."""
    return settings_from(args, saved or SolveOptions())


def settings_from(args: argparse.Namespace, saved: Settings) -> Settings:
    """What the command line gives, over the `saved` settings. Arguments are named as their fields."""
    given = {field.name: getattr(args, field.name, None) for field in fields(saved)}
    return replace(saved, **{name: value for name, value in given.items() if value is not None})
