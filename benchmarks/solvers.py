"""The solvers, plain HiGHS and the rule of thumb, side by side.

    python benchmarks/solvers.py [FOLDER] [--only NAME ...] [--solvers NAME ...] [--seconds 10] [--seeds 5]

Costs are the shift cost over the best known, or else over the best plan of this run. The genetic solvers run
once for each seed, and the others once. `highs` is HiGHS as it comes, on the MILP that --save-model writes.
"""

import argparse
from statistics import mean

import numpy as np

from cases import Trial, add_case_arguments, trials
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.by_ship.exact import milp_of
from quayplan.core.solvers.milp import to_highs
from quayplan.core.solvers.options import EFFORTS, GENETIC_SOLVERS, SOLVERS, SolveOptions
from quayplan.core.solvers.rank import rank_of
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve
from report import over, print_row

TITLES = ("mean", "worst", "unserved", "breaches", "changes a ship", "yard churn", "proven gap", "s")


def changes_a_ship(plan: Plan) -> float:
    """A ship's start and its finish are no changes."""
    return mean([len(steps) - 2 for steps in plan.profiles if steps] or [0])


def yard_churn(plan: Plan) -> float:
    """The yard cranes that are added or removed at a change of shift, as a share of those manned."""
    counts = plan.allocation[:, plan.case.terminal.layout.yard_cranes]
    return float(np.abs(np.diff(counts, axis=0)).sum(axis=1).mean() / counts.sum(axis=1).mean())


def describe(plans: list[Plan], best: float) -> list[object]:
    costs = [plan.shift_cost for plan in plans]
    gaps = [plan.gap for plan in plans if plan.gap is not None]
    return [
        over(mean(costs), best),
        over(max(costs), best),
        f"{max(plan.unserved for plan in plans):,.0f}",
        max(len(plan.bends) for plan in plans),
        f"{mean(map(changes_a_ship, plans)):.2f}",
        f"{mean(map(yard_churn, plans)):.2f}",
        f"{100 * max(gaps):.2f} %" if gaps else "–",
        f"{mean(plan.origin.seconds for plan in plans):.1f}",
    ]


def plain_highs(trial: Trial, seconds: float, best: float) -> list[object]:
    """Its cost includes the prices of whatever it leaves unserved or bent."""
    milp = milp_of(trial.case)
    highs, _variables = to_highs(milp)
    highs.setOptionValue("time_limit", seconds)
    highs.run()
    cost = highs.getObjectiveValue() + milp.constant
    shown = over(cost, best) if highs.getSolution().value_valid else "no plan"
    return [shown, *["–"] * (len(TITLES) - 2), f"{highs.getRunTime():.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_case_arguments(parser)
    parser.add_argument("--solvers", nargs="+", choices=(*SOLVERS, "highs"), default=("ga", "exact", "highs"))
    parser.add_argument("--effort", choices=EFFORTS, help="in place of a time limit")
    args = parser.parse_args()
    print_row(("case", "solver", *TITLES), header=True)
    for trial in trials(args):
        seconds = trial.seconds(args.seconds)
        ending = {"effort": args.effort} if args.effort else {"time_limit": seconds}
        results = {"rule of thumb": [rule_of_thumb(trial.case)]}
        for solver in args.solvers:
            if solver in SOLVERS:
                seeds = range(args.seeds if solver in GENETIC_SOLVERS else 1)
                options = [SolveOptions(solver=solver, seed=seed, **ending) for seed in seeds]
                results[solver] = [solve(trial.case, option) for option in options]
        found = [plan for plans in results.values() for plan in plans]
        best = trial.best_cost or min(found, key=rank_of).shift_cost
        for name, plans in results.items():
            print_row((trial.name, name, *describe(plans, best)))
        if "highs" in args.solvers and trial.case.terminal.plans_by_ship:
            print_row((trial.name, "plain HiGHS", *plain_highs(trial, seconds, best)))


if __name__ == "__main__":
    main()
