"""How the GA's time and memory grow with the horizon. Each horizon runs in a process of its own.

python benchmarks/horizon.py [--days 7 30 365] [--generations N]

The effort is Quick. A generation has one child for every two periods, so it is the same work for each day.
"""

import argparse
import multiprocessing

from cases import generated
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from report import peak_memory, print_row


def measure(days: int, generations: int | None) -> None:
    case = generated(days)
    plan = solve(case, SolveOptions(effort="quick", generations=generations))
    seconds, gap = plan.origin.seconds, "–" if plan.gap is None else f"{100 * plan.gap:.1f} %"
    size = (days, len(case.calls), len(case.periods), plan.origin.generations)
    print_row((*size, f"{seconds:.1f}", f"{seconds / days:.2f}", peak_memory(), f"{plan.unserved:,.0f}", gap))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--days", type=int, nargs="+", default=[7, 30, 365])
    parser.add_argument("--generations", type=int, help="default: until it ends by itself")
    args = parser.parse_args()
    print_row(
        ("days", "calls", "periods", "generations", "s", "s a day", "peak memory", "unserved", "proven gap"),
        header=True,
    )
    for days in args.days:
        process = multiprocessing.get_context("spawn").Process(target=measure, args=(days, args.generations))
        process.start()
        process.join()


if __name__ == "__main__":
    main()
