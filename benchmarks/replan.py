"""Changed cells and shift cost of a re-plan against planning afresh, for a few change costs.

python benchmarks/replan.py [OLD NEWER] [--terminal T.json] [--at "2026-07-03 06:00"]

Without files, it generates a busy week and moves it about as a real schedule does in two days.
"""

import argparse
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.reading.read import read_schedule
from quayplan.core.replanning.changes import plan_changes, units_changed
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from quayplan.core.studies.generator import DEFAULT_START, Traffic, generate_schedule

FACTORS = (0, 0.25, 1, 4, 16)  # of the default change cost; 0 is planning afresh from the same time


def generated_pair(seed: int) -> tuple[Schedule, Schedule]:
    """A week, and the week that starts two days on, in which half the calls to come have slipped."""
    traffic = Traffic(mean_gap_minutes=450, mean_stay_minutes=1150, containers=1500)
    calls = generate_schedule(starter_terminal(Schedule()), 9, seed, traffic).calls
    now, random, newer = DEFAULT_START + timedelta(days=2), np.random.default_rng(seed), []
    for call in calls:
        if call.arrival > now and random.random() < 0.5:
            late, load = (
                timedelta(hours=int(random.integers(1, 9))),
                round(call.load * random.uniform(0.8, 1.2)),
            )
            call = replace(call, arrival=call.arrival + late, departure=call.departure + late, load=load)
        if call.departure > now:
            newer.append(call)
    week = tuple(call for call in calls if call.arrival < DEFAULT_START + timedelta(days=7))
    return Schedule(week), Schedule(tuple(newer))


def main() -> None:
    """Plan, merge the newer schedule, and print a row for each change cost."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, metavar="OLD NEWER")
    parser.add_argument("--terminal", type=Path)
    parser.add_argument("--at", type=datetime.fromisoformat)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=10)
    args = parser.parse_args()
    if len(args.files) not in (0, 2):
        parser.error("give two schedules, or none")
    old, newer = map(read_schedule, args.files) if args.files else generated_pair(args.seed)
    options = SolveOptions(seed=args.seed, time_limit=args.time_limit)
    project = Project(load_terminal(args.terminal) if args.terminal else starter_terminal(old), old)
    plan = solve(project.case, options)
    print(f"Old plan: shift cost {plan.shift_cost:,.0f}, unserved {plan.unserved:,.0f}")

    merge = merge_newer(replace(project, plan=plan), newer, starter_terminal(newer), args.at)
    project = merge.applied()
    first_out = min(call.departure for call in newer.calls)  # the newer file is about this old
    start = args.at or max(period.start for period in project.case.periods if period.start < first_out)
    print(merge.summary, *merge.notes, f"Planned again from {start:%Y-%m-%d %H:%M}", sep="\n")
    print(f"{'change cost':>12}{'cells':>8}{'units':>8}{'shift cost':>13}{'over afresh':>13}{'unserved':>10}")
    afresh = None
    for factor in FACTORS:
        cost = factor * Steadiness.USUAL.cost(project.terminal)
        case = begin_replan(project, start, cost).case
        plan = solve(case, options)
        afresh, changes = afresh or plan, plan_changes(plan)
        print(
            f"{cost:12,.0f}{len(changes):8,}{units_changed(changes):8,}{plan.shift_cost:13,.0f}"
            f"{plan.shift_cost / afresh.shift_cost - 1:13.2%}{plan.unserved:10,.0f}"
        )


if __name__ == "__main__":
    main()
