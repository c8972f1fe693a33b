"""What `plan` and `replan` ask for beside the plan, and how they report the saving and the risk."""

import argparse
from typing import Any

from quayplan.core.appraisal.saving import saving
from quayplan.core.i18n import _
from quayplan.core.instance.berth_pins import with_berth_pins
from quayplan.core.planning.make_plan import Result
from quayplan.core.planning.request import Extras, Wish
from quayplan.core.project.project import Project
from quayplan.core.studies.reserve import reserve_note
from quayplan.core.studies.risk import at_risk_line, risk_json, risk_line
from quayplan.core.wording.likely import times_note


def add_risk_argument(parser: argparse.ArgumentParser) -> None:
    """`--risk` and `--no-risk`."""
    parser.add_argument(
        "--risk",
        action=argparse.BooleanOptionalAction,
        help=_("stress-test the plan, or do not; otherwise only with no time limit or generations"),
    )


def extras_from(args: argparse.Namespace, remedies: Wish) -> Extras:
    """All that the summary, the JSON and the workbook tell of a plan."""
    return Extras(names=True, saving=True, causes=True, remedies=remedies, risk=Wish(args.risk))


def remarks(project: Project, result: Result, extras: Extras) -> list[str]:
    """Sentences for the summary, some of which may be empty."""
    plan = result.plan
    lines = [saving(plan, result.baseline) if result.baseline else "", reserve_note(project, plan)]
    lines.append(times_note(plan.case))
    if plan.case.terminal.ordering.slip_share and not plan.case.rests_on_likely_times:
        lines.append(_("To plan for likely times, give that time with --downloaded."))
    if plan.spans is not None:
        lines += with_berth_pins(project.case).not_kept
    if result.risk:
        lines += [risk_line(plan, result.risk), at_risk_line(plan, result.risk)]
    elif extras.risk is Wish.YES:
        lines.append(_("The stress test was cut short. Give it more time."))
    return lines


def appraisal_json(project: Project, result: Result) -> dict[str, Any]:
    """The fields that are added to the plan's."""
    rule_of_thumb = None
    if baseline := result.baseline:
        rule_of_thumb = {
            "shift_cost": baseline.shift_cost,
            "unserved": baseline.unserved,
            "bent": baseline.bent,
        }
    return {
        "reserve": project.studies.reserve,
        "risk": result.risk and risk_json(result.plan, result.risk),
        "rule_of_thumb": rule_of_thumb,
    }
