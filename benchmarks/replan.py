"""The time to re-plan after one ship's delay, beside that of the default run which made the plan.

    python benchmarks/replan.py [FOLDER] [--only NAME ...] [--seeds 5]

The re-plan starts a day into the schedule. For each seed, another of the ships that are due in the next
48 hours comes four hours late.
"""

import argparse
from dataclasses import replace
from datetime import timedelta
from statistics import mean
from time import perf_counter

from cases import add_case_arguments, trials
from quayplan.core.model.plan import Plan
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import request_for
from quayplan.core.project.project import Project
from quayplan.core.replanning.news import with_arrival
from quayplan.core.replanning.replan import begin_replan
from report import print_row

DELAY = timedelta(hours=4)
DAY = timedelta(days=1)


def timed_plan(project: Project) -> tuple[Plan, float]:
    began = perf_counter()
    return make_plan(request_for(project)).plan, perf_counter() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_case_arguments(parser)
    args = parser.parse_args()
    print_row(("case", "default run, s", "re-plan, s", "longest, s", "share", "most unserved"), header=True)
    for trial in trials(args):
        project = Project(trial.case.terminal, trial.case.schedule)
        plan, first_seconds = timed_plan(project)
        project = replace(project, plan=plan)
        now = min(call.arrival for call in trial.case.calls) + DAY
        calls = enumerate(project.schedule.calls)
        due = [(number, call) for number, call in calls if now < call.arrival < now + 2 * DAY]
        runs = [
            timed_plan(begin_replan(with_arrival(project, number, call.arrival + DELAY), now))
            for number, call in due[: args.seeds]
        ]
        seconds = [seconds for _plan, seconds in runs]
        times = (f"{figure:.1f}" for figure in (first_seconds, mean(seconds), max(seconds)))
        unserved = max(revised.unserved for revised, _seconds in runs)
        print_row((trial.name, *times, f"{mean(seconds) / first_seconds:.2f}", f"{unserved:,.0f}"))


if __name__ == "__main__":
    main()
