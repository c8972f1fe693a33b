"""`quayplan simulate`: the stress test of a project's plans, of a plan's JSON, or of a new plan."""

import argparse
from dataclasses import replace
from pathlib import Path

from quayplan.cli import results, study_options
from quayplan.cli.case_options import (
    add_case_arguments,
    add_solver_arguments,
    downloaded_from,
    options_from,
    project_from,
)
from quayplan.cli.output import exit_code, say
from quayplan.cli.watch import Watch
from quayplan.core.export import notes
from quayplan.core.export.study_sheets import write_study_workbook
from quayplan.core.i18n import _
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import request_for
from quayplan.core.studies import kept, plan_tables
from quayplan.core.studies.plan_file import load_plan
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.risk import assumptions, stress_rules
from quayplan.core.studies.simulate import stress_tests


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_case_arguments(parser)
    meaning = _("test the allocation in this output of “plan --json”, and do not plan")
    parser.add_argument("--plan", type=Path, metavar="PLAN.json", help=meaning)
    study_options.add_stress_arguments(parser)
    add_solver_arguments(parser)
    results.add_result_arguments(parser, model=False)


def run(args: argparse.Namespace) -> int:
    results.check_results(args, args.plan)
    project = downloaded_from(args, project_from(args))
    stress = study_options.stress_from(args, project)
    options = options_from(args, project.options)
    project = replace(project, studies=replace(project.studies, stress=stress))
    plan = project.plan
    with Watch() as watch:
        if args.plan:
            plan = load_plan(args.plan, project.case)
        elif plan is None or project.is_out_of_date(plan):
            say(_("There is no plan for these inputs yet, so one is made first."), json_target=args.json)
            request = request_for(replace(project, options=options))
            plan = make_plan(request, on_progress=watch.on_progress, should_stop=watch.should_stop).plan
        if plan is not project.plan:
            project = kept.make_current(project, plan)
        risks = stress_tests(kept.current_plans(project), stress, Tracker(watch.show, watch.should_stop))
    if not risks:
        raise KeyboardInterrupt
    project = kept.with_risks(project, risks)

    saved = results.write_results(args, project, study_options.plans_json(project), write_study_workbook)
    lines = [*notes.cautions(project.case), assumptions(stress, project.case), stress_rules(stress)]
    lines += study_options.table_lines(plan_tables.risk_figure(project).table)
    named = next(other for other in kept.compared_plans(project) if kept.same_plan(other, plan))
    risk = kept.risk_of(project, plan)
    if risk and risk in risks:
        lines += study_options.table_lines(plan_tables.call_risk_table(named, risk))
        lines += ["", plan_tables.risk_verdict(project, named)]
    say(*lines, *saved, json_target=args.json)
    return exit_code(plan)
