"""How soon a run answers Stop, and how far it passes a time limit.

    python benchmarks/stopping.py [--days 7 30 365] [--after 0.3 2 8] [--solvers ga exact]

Each figure is the worst, in seconds, over the moments of --after.
"""

import argparse
from time import perf_counter

from cases import generated
from quayplan.core.model.case import Case
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from quayplan.core.solvers.solve import solve
from report import print_row


def answer_to_stop(case: Case, solver: str, seconds: float) -> float:
    due = perf_counter() + seconds
    solve(case, SolveOptions(solver=solver, effort="thorough"), should_stop=lambda: perf_counter() > due)
    return perf_counter() - due


def over_the_limit(case: Case, solver: str, seconds: float) -> float:
    due = perf_counter() + seconds
    solve(case, SolveOptions(solver=solver, time_limit=seconds))
    return perf_counter() - due


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--days", type=int, nargs="+", default=[7, 30, 365])
    parser.add_argument("--after", type=float, nargs="+", default=[0.3, 2, 8])
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=["ga", "exact"])
    args = parser.parse_args()
    print_row(("days", "solver", "answer to Stop", "over the time limit"), header=True)
    for days in args.days:
        case = generated(days)
        for solver in args.solvers:
            worst = (
                max(measure(case, solver, seconds) for seconds in args.after)
                for measure in (answer_to_stop, over_the_limit)
            )
            print_row((days, solver, *(f"{seconds:.2f}" for seconds in worst)))


if __name__ == "__main__":
    main()
