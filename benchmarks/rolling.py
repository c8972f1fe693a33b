"""Processor time to open, save and re-plan a project that is rolled on day after day.

python benchmarks/rolling.py [--days 365]

Each day takes in a download, re-plans and places tomorrow's order. To get through a year, days are planned
by the rule of thumb, so the time to re-plan has that in place of the search.
"""

import argparse
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.orders.placing import orders_from, place_orders
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.generator import DEFAULT_START, Traffic, generate_schedule

DAY = timedelta(days=1)


def download(calls: tuple[Call, ...], now: datetime) -> Schedule:
    """Yesterday's ships, and those of the next week."""
    return Schedule(
        tuple(call for call in calls if call.departure > now - DAY and call.arrival < now + 7 * DAY)
    )


def next_day(project: Project, newer: Schedule, now: datetime) -> Project:
    """One morning's work."""
    project = begin_replan(merge_newer(project, newer, now=now).applied(), now)
    plan = project.current_plan or rule_of_thumb(project.case)
    return place_orders(replace(project, plan=plan), orders_from(plan, now.date() + DAY, now))


def milliseconds(job: Callable[[], object]) -> float:
    """The least of three tries."""
    spent = []
    for _try in range(3):
        began = time.process_time()
        job()
        spent.append(time.process_time() - began)
    return 1000 * min(spent)


def main() -> None:
    """Print a row after a week, a month and the last day."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--days", type=int, default=365)
    days = parser.parse_args().days
    terminal = starter_terminal(Schedule())
    calls = generate_schedule(terminal, days + 1, 0, Traffic(mean_gap_minutes=450, containers=1500)).calls
    project = Project(terminal, download(calls, DEFAULT_START))
    project = replace(project, plan=rule_of_thumb(project.case))
    print(" day  planned calls  past calls  past shifts     kB   open   save  re-plan (ms)")
    for day in range(1, days - 6):
        now = DEFAULT_START + day * DAY + timedelta(hours=9)
        morning = partial(next_day, project, download(calls, now), now)
        project = morning()
        if day in (7, 30, days - 7):
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "rolled.quayplan")
                save = milliseconds(partial(save_project, project, path))
                opening = milliseconds(partial(load_project, path))
                size = path.stat().st_size / 1000
            past = project.past
            print(
                f"{day:4}{len(project.case.calls):15}{len(past.ships):12}{len(past.shifts):13}{size:7.0f}"
                f"{opening:7.0f}{save:7.0f}{milliseconds(morning):9.0f}"
            )


if __name__ == "__main__":
    main()
