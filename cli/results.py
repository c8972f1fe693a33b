"""The files that the commands that solve can write."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from quayplan.cli import output
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import SUFFIX, save_project
from quayplan.core.project.study_records import Risk


def add_result_arguments(parser: argparse.ArgumentParser, *, model: bool = True) -> None:
    """The files to write. `--save-model` is among them only with `model`."""
    group = parser.add_argument_group(_("the results"))
    group.add_argument("--out", type=Path, metavar="FILE.xlsx", help=_("write the workbook"))
    output.add_json_argument(group)
    group.add_argument(
        "--save-project", type=Path, metavar=f"FILE{SUFFIX}", help=_("write a project, to open in the window")
    )
    parser.set_defaults(save_model=None)
    if model:
        meaning = _("write the exact model, for another solver")
        group.add_argument("--save-model", type=Path, metavar="FILE.lp|.mps", help=meaning)


def check_results(args: argparse.Namespace, *more_inputs: Path | None) -> None:
    """Refuse, before any solving, an output that has the wrong suffix, no folder, or the name of an input."""
    output.require_suffix(args.out, ".xlsx")
    output.require_suffix(args.save_project, SUFFIX)
    output.require_suffix(args.save_model, ".lp", ".mps")
    output.check_outputs(_targets(args), [args.schedule, args.terminal, *more_inputs])


def write_results(
    args: argparse.Namespace,
    project: Project,
    data: Any,
    write_workbook: Callable[[Project, Path], None],
    *,
    shift_sheets: bool = False,
) -> list[str]:
    """`data` is the JSON. Returns a line for each file. Slow libraries are imported only when needed.

    If the workbook has `shift_sheets`, the project that is saved remembers what they said.
    """
    to_save = _as_exported(project) if shift_sheets and args.out and args.save_project else project
    return output.write_each(
        [
            (args.out, lambda: write_workbook(project, args.out)),
            (args.save_model, lambda: _save_model(project, args.save_model)),
            (args.save_project, lambda: save_project(to_save, args.save_project)),
            (args.json, lambda: output.write_json(data, args.json)),
        ]
    )


def plan_workbook(
    shortfall: ShortfallReport | None = None, risk: Risk | None = None
) -> Callable[[Project, Path], None]:
    """What writes the workbook of a project's plan."""

    def write(project: Project, path: Path) -> None:
        from quayplan.core.export.workbook import write_workbook

        assert project.plan
        write_workbook(project.plan, path, project=project, findings=shortfall, risk=risk)

    return write


def _as_exported(project: Project) -> Project:
    assert project.plan
    versions = ShiftSheets(project.plan, project).versions
    return replace(project, exported=versions.after_export(range(len(project.plan.periods)), datetime.now()))


def _save_model(project: Project, path: Path) -> None:
    from quayplan.core.solvers.model_file import save_model

    save_model(project.case, project.options, path)


def _targets(args: argparse.Namespace) -> list[str | Path | None]:
    return [args.out, args.save_model, args.save_project, args.json]
