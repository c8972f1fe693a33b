"""The arguments and outputs that `alternatives`, `simulate` and `study` share."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from quayplan.cli.case_options import add_downloaded_argument, settings_from
from quayplan.cli.history_options import read_history
from quayplan.cli.layout import aligned
from quayplan.cli.plan_json import plan_json
from quayplan.core.errors import InputError
from quayplan.core.files.records import encode
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import MEASURED, USUAL, StressSettings
from quayplan.core.reading.common.choices import Choices
from quayplan.core.studies import compare
from quayplan.core.studies.kept import compared_plans, risk_of, same_plan
from quayplan.core.studies.recommendation import recommendation
from quayplan.core.studies.risk import risk_json
from quayplan.core.studies.table import StudyTable, two_lines


def add_stress_arguments(parser: argparse.ArgumentParser) -> None:
    """The stress test's assumptions, named as the fields of `StressSettings`. `stress_from` reads them."""
    group = parser.add_argument_group(_("the assumptions of the stress test"))
    add_downloaded_argument(parser)
    usual = USUAL
    group.add_argument(
        "--reaction",
        dest="reacts",
        action=argparse.BooleanOptionalAction,
        help=_(
            "the terminal moves and calls crews, and a late ship keeps its stay; or the counts stay fixed"
        ),
    )
    group.add_argument(
        "--published",
        choices=[row.ahead for row in MEASURED],
        help=_("ships are as late as at Busan New Port, on schedules published up to so many days ahead"),
    )
    meaning = _("ships are as late as in this folder of downloads, by how far ahead they were published")
    group.add_argument("--history", type=Path, metavar="FOLDER", help=meaning)
    for name, unit, meaning in (
        ("late_percent", "PERCENT", _("of ships arrive late")),
        ("late_hours", "HOURS", _("late, on average, when late")),
        ("rate_percent", "PERCENT", _("standard deviation of a place's rate in a shift")),
        ("breakdown_percent", "PERCENT", _("chance that a unit breaks down in a shift")),
        ("repair_hours", "HOURS", _("lost to a breakdown")),
        ("tolerance_minutes", "MINUTES", _("of delay still count as on time")),
        ("runs", "N", _("random runs")),
    ):
        default = getattr(usual, name)
        flag = "--" + name.replace("_", "-")
        group.add_argument(flag, type=type(default), metavar=unit, help=f"{meaning} ({default:g})")


def stress_from(args: argparse.Namespace, project: Project) -> StressSettings:
    """As `settings_from`. A figure that is given wins over a measured lateness, and holds for every lead."""
    saved = project.studies.stress
    if args.history:
        if project.schedule.downloaded is None:
            message = _("--history needs the time of the download: in the file's name, or with --downloaded.")
            raise InputError(message)
        history, _passed_over = read_history(args.history, project.terminal, Choices(), {})
        saved = replace(saved, by_lead=True, own_lateness=history.lateness)
    if args.late_percent is not None or args.late_hours is not None:
        saved = replace(saved, by_lead=False)
    row = next((row for row in MEASURED if row.ahead == args.published), None)
    return settings_from(args, row.applied_to(saved) if row else saved)


def table_lines(table: StudyTable) -> list[str]:
    """Long headings are set in two lines."""
    titles = [two_lines(heading.title) for heading in table.headings]
    rows = [*zip(*titles, strict=True), *(table.spelt(row) for row in table.all_rows)]
    words = [column for column, heading in enumerate(table.headings) if heading.decimals is None]
    return ["", table.title, *aligned(rows, left=words), *table.notes]


def plans_json(project: Project) -> dict[str, Any]:
    """The JSON of `alternatives` and `simulate`: the compared plans, their risks and the advice."""
    advice = recommendation(project)
    plans = [
        _compared_plan_json(project, plan, advice.chosen.plan if advice else None)
        for plan in compared_plans(project)
    ]
    return {
        "assumptions": encode(project.studies.stress),
        "recommendation": advice and advice.reason,
        "plans": plans,
    }


def _compared_plan_json(project: Project, plan: Plan, recommended: Plan | None) -> dict[str, Any]:
    return {
        "name": plan.name,
        "chosen": same_plan(plan, project.plan),
        "recommended": same_plan(plan, recommended),
        "reserve": plan.origin.reserve,
        "out_of_date": project.is_out_of_date(plan),
        "peak_units": {kind.value: compare.peak(plan, kind) for kind in Equipment},
        "night_hours": compare.night_work(plan),
        "changes_between_shifts": compare.shift_changes(plan),
        "risk": None if project.is_out_of_date(plan) else _risk_json(project, plan),
        **plan_json(plan),
    }


def _risk_json(project: Project, plan: Plan) -> dict[str, Any] | None:
    risk = risk_of(project, plan)
    return risk_json(plan, risk) if risk and risk.settings == project.studies.stress else None
