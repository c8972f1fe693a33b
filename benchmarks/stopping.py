"""How soon a run answers Stop, and how far it passes a time limit.

    python benchmarks/stopping.py [--only NAME ...] [--after 0.3 2 8] [--solvers ga exact]

Each figure is the worst, in seconds, over the moments of --after.
"""

import argparse
from time import perf_counter

from cases import SIZES, sized
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Extras, Request
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from report import print_row

EXTRAS = Extras(names=True, saving=True, causes=True)


def answer_to_stop(name: str, solver: str, seconds: float) -> float:
    request = Request(sized(name), SolveOptions(solver=solver, effort="thorough"), extras=EXTRAS)
    due = perf_counter() + seconds
    make_plan(request, should_stop=lambda: perf_counter() > due)
    return perf_counter() - due


def over_the_limit(name: str, solver: str, seconds: float) -> float:
    request = Request(sized(name), SolveOptions(solver=solver, time_limit=seconds), extras=EXTRAS)
    due = perf_counter() + seconds
    make_plan(request)
    return perf_counter() - due


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=SIZES, default=SIZES, metavar="NAME")
    parser.add_argument("--after", type=float, nargs="+", default=[0.3, 2, 8])
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=["ga", "exact"])
    args = parser.parse_args()
    print_row(("size", "solver", "answer to Stop", "over the time limit"), header=True)
    for name in args.only:
        for solver in args.solvers:
            worst = (
                max(measure(name, solver, seconds) for seconds in args.after)
                for measure in (answer_to_stop, over_the_limit)
            )
            print_row((name, solver, *(f"{seconds:.2f}" for seconds in worst)))


if __name__ == "__main__":
    main()
