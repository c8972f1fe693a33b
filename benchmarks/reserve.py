"""What the recommended plan is worth, judged on random weeks that the choice has not seen.

python benchmarks/reserve.py [SCHEDULE ...] [--kinds] [--generations N]

The week sample, and each schedule with its starter terminal. The aim is at most 10 % of ships held, at no
more than 5 % over the least expected cost of any plan in the table. `--kinds` adds other kinds of reserve.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import USUAL, Slack
from quayplan.core.reading.read import read_schedule
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rank import works_worse
from quayplan.core.solvers.solve import solve
from quayplan.core.studies import kept
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.recommendation import Candidate, recommendation
from quayplan.core.studies.simulate import stress_tests
from quayplan.core.what_if import variants
from quayplan.core.what_if.alternatives import find_and_test
from report import over, print_row

UNSEEN = replace(USUAL, seed=USUAL.seed + 1, runs=2000)


def other_kinds(case: Case, options: SolveOptions) -> Iterator[Plan]:
    """Plans made for a harder week."""
    early = replace(case.terminal, finish_margin_minutes=case.terminal.finish_margin_minutes + 60)
    by_ship = case.terminal.plans_by_ship
    for name, harder in (
        ("all rates 5 % lower", variants.with_slack(case, Slack(slower_percent=5), by_ship=by_ship)),
        ("all rates 10 % lower", variants.with_slack(case, Slack(slower_percent=10), by_ship=by_ship)),
        ("ships 2 h later", variants.with_slack(case, Slack(later_hours=2), by_ship=by_ship)),
        ("finished 1 h early", replace(case, terminal=early)),
    ):
        made = solve(harder, options)
        yield replace(variants.on_real_case(case, made, made.origin), name=name)


def measure(name: str, case: Case, options: SolveOptions, kinds: bool) -> None:
    project = Project(case.terminal, case.schedule)
    plans, risks = find_and_test(project, options, Tracker())
    advice = recommendation(kept.with_risks(kept.with_alternatives(project, plans), risks))
    assert advice
    plans += tuple(other_kinds(case, options)) if kinds else ()
    judged = [Candidate(*pair) for pair in zip(plans, stress_tests(plans, UNSEEN, Tracker()), strict=True)]
    least = min(one.expected_cost for one in judged if not works_worse(one.plan, plans[0]))
    for one in judged:
        plan, mark = one.plan, " (recommended)" if kept.same_plan(one.plan, advice.chosen.plan) else ""
        figures = (f"{n:,.0f}" for n in (plan.unserved, plan.bent, plan.shift_cost, one.risk.extra_cost))
        print_row(
            (name, plan.name + mark, *figures, over(one.expected_cost, least), f"{100 * one.risk.held:.1f} %")
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("schedules", nargs="*", type=Path)
    parser.add_argument("--kinds", action="store_true", help="also plan for slower rates and for moved times")
    parser.add_argument("--generations", type=int, help="of each search; otherwise it ends by itself")
    args = parser.parse_args()
    cases = {"sample week": SAMPLES[0].load().case}
    for path in args.schedules:
        schedule = read_schedule(path)
        cases[path.name] = Case(starter_terminal(schedule), schedule)
    titles = (
        "case",
        "plan",
        "unserved",
        "bent",
        "shift cost",
        "extra cost",
        "over the least expected",
        "held",
    )
    print_row(titles, header=True)
    for name, case in cases.items():
        measure(name, case, SolveOptions(generations=args.generations), args.kinds)


if __name__ == "__main__":
    main()
