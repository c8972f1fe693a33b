"""The four solvers and the rule of thumb, side by side.

    python benchmarks/solvers.py [FOLDER] [--only NAME ...] [--solvers NAME ...] [--seconds 10] [--seeds 5]

Figures are shift cost over the best known, or else over the best plan of this run. The genetic solvers run
once for each seed, and the exact ones once.
"""

import argparse
from dataclasses import dataclass
from statistics import mean

from cases import Trial, add_case_arguments, trials
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.options import SOLVERS, Progress, SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve
from report import over, print_row


@dataclass(frozen=True)
class Result:
    plan: Plan
    first_complete: float | None = None  # seconds to the first plan that serves every ship


def timed(trial: Trial, options: SolveOptions) -> Result:
    reports: list[Progress] = []
    plan = solve(trial.case, options, on_progress=reports.append)
    return Result(plan, next((report.seconds for report in reports if report.unserved == 0), None))


def describe(results: list[Result], best: float) -> list[str]:
    plans = [result.plan for result in results]
    costs, gaps = [plan.shift_cost for plan in plans], [plan.gap for plan in plans if plan.gap is not None]
    firsts = [result.first_complete for result in results if result.first_complete is not None]
    proven = (
        "optimal"
        if all(plan.origin.proven for plan in plans)
        else f"{100 * max(gaps):.2f} %"
        if gaps
        else "–"
    )
    return [
        over(mean(costs), best),
        over(max(costs), best),
        f"{max(plan.unserved for plan in plans):,.0f}",
        proven,
        f"{max(firsts):.1f}" if len(firsts) == len(results) else "–",
        f"{mean(plan.origin.seconds for plan in plans):.1f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_case_arguments(parser)
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS)
    parser.add_argument("--effort", choices=("quick", "normal", "thorough"), help="in place of a time limit")
    args = parser.parse_args()
    print_row(
        ("case", "solver", "mean", "worst", "unserved", "proven gap", "first complete, s", "s"), header=True
    )
    for trial in trials(args):
        limit = None if args.effort else trial.seconds(args.seconds)
        results = {"rule of thumb": [Result(rule_of_thumb(trial.case))]}
        for solver in args.solvers:
            results[solver] = [
                timed(
                    trial,
                    SolveOptions(solver=solver, seed=seed, time_limit=limit, effort=args.effort or "normal"),
                )
                for seed in range(args.seeds if solver.startswith("ga") else 1)
            ]
        ranks = [(round(r.plan.unserved), r.plan.shift_cost) for runs in results.values() for r in runs]
        for name, runs in results.items():
            print_row((trial.name, name, *describe(runs, trial.best_cost or min(ranks)[1])))


if __name__ == "__main__":
    main()
