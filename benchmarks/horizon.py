"""How the GA's time and memory grow with the horizon. Each horizon runs in a process of its own.

python benchmarks/horizon.py [--days 7 30 365] [--effort quick]
"""

import argparse
import multiprocessing

from cases import generated
from quayplan.core.solvers.options import EFFORTS, SolveOptions
from quayplan.core.solvers.solve import solve
from report import peak_memory, print_row


def measure(days: int, effort: str) -> None:
    case = generated(days)
    plan = solve(case, SolveOptions(effort=effort))
    seconds, gap = plan.origin.seconds, "–" if plan.gap is None else f"{100 * plan.gap:.1f} %"
    size = (days, len(case.calls), len(case.periods))
    print_row((*size, f"{seconds:.1f}", f"{seconds / days:.2f}", peak_memory(), f"{plan.unserved:,.0f}", gap))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--days", type=int, nargs="+", default=[7, 30, 365])
    parser.add_argument("--effort", choices=EFFORTS, default="quick")
    args = parser.parse_args()
    print_row(
        ("days", "calls", "periods", "s", "s a day", "peak memory", "unserved", "proven gap"), header=True
    )
    for days in args.days:
        process = multiprocessing.get_context("spawn").Process(target=measure, args=(days, args.effort))
        process.start()
        process.join()


if __name__ == "__main__":
    main()
