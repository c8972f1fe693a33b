"""`quayplan alternatives`: several different plans, compared and stress-tested."""

import argparse
from dataclasses import replace

from quayplan.cli import results, study_options
from quayplan.cli.case_options import (
    add_case_arguments,
    add_solver_arguments,
    downloaded_from,
    options_from,
    project_from,
    settings_from,
)
from quayplan.cli.output import exit_code, say
from quayplan.cli.watch import Watch
from quayplan.core.export import notes
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.solvers.rank import Rank, rank_of
from quayplan.core.studies import kept, plan_tables
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.recommendation import recommendation
from quayplan.core.studies.risk import assumptions
from quayplan.core.what_if.alternatives import find_and_test, search_options
from quayplan.core.wording import verdict


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of `alternatives`."""
    add_case_arguments(parser)
    add_solver_arguments(parser)
    group = parser.add_argument_group(_("the safer plans"))
    slower = _("plan for cranes that are this much slower")
    later = _("plan for ships that come this much later")
    group.add_argument("--slower-percent", type=float, metavar="PERCENT", help=slower)
    group.add_argument("--later-hours", type=float, metavar="HOURS", help=later)
    group.add_argument(
        "--choose",
        choices=("cheapest", "recommended", "safest"),
        help=_("the plan to export; otherwise the cheapest, with the project's reserve"),
    )
    study_options.add_stress_arguments(parser)
    results.add_result_arguments(parser, model=False)


def run(args: argparse.Namespace) -> int:
    """Search, test and compare, and export the plan that is chosen. Returns the exit code."""
    results.check_results(args)
    project = downloaded_from(args, project_from(args))
    slack = settings_from(args, project.studies.slack)
    stress = study_options.stress_from(args, project)
    project = replace(project, studies=replace(project.studies, slack=slack, stress=stress))
    with Watch() as watch:
        tracker = Tracker(watch.show, watch.should_stop)
        options = options_from(args, search_options(project.options))
        plans, risks = find_and_test(project, options, tracker, slack)
    project = kept.with_risks(kept.with_alternatives(project, plans), risks)
    advice = recommendation(project)
    chosen = plans[0] if args.choose == "cheapest" else kept.usual_plan(project, plans)
    if args.choose == "recommended" and advice:
        chosen = advice.chosen.plan
    if args.choose == "safest":
        chosen = _safest(project, plans) or chosen
    project = kept.make_current(project, chosen)

    saved = results.write_results(args, project, study_options.plans_json(project), results.plan_workbook())
    table = study_options.table_lines(plan_tables.comparison_table(project))
    lines = [
        verdict.headline(chosen),
        *notes.cautions(project.case),
        *table,
        assumptions(stress, project.case),
    ]
    lines += ("", advice.reason) if advice else ()
    say(*lines, *saved, json_target=args.json)
    return exit_code(chosen)


def _safest(project: Project, plans: tuple[Plan, ...]) -> Plan | None:
    """The tested plan that ranks first when the share of ships held takes the place of cost."""
    tested: list[tuple[Rank, Plan]] = []
    for plan in plans:
        if risk := kept.risk_of(project, plan):
            tested.append((replace(rank_of(plan), cost=risk.held), plan))
    return min(tested, key=lambda pair: pair[0])[1] if tested else None
