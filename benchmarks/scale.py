"""How a default run's time and memory grow with the weeks, the yards and the berths.

    python benchmarks/scale.py [--only NAME ...]

Each size runs in a process of its own. The memory is that process's peak, without its workers.
"""

import argparse
import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor

from cases import SIZES, sized
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Extras, Request
from report import over, peak_megabytes, print_row


def measure(name: str) -> tuple[float, float, list[object]]:
    """Seconds, megabytes, and the cells that describe the plan."""
    case = sized(name)
    began = time.perf_counter()
    result = make_plan(Request(case, extras=Extras(names=True, saving=True)))
    seconds = time.perf_counter() - began
    plan = result.plan
    against = over(plan.shift_cost, result.baseline.shift_cost) if result.baseline else "–"
    return seconds, peak_megabytes(), [len(case.calls), f"{plan.unserved:,.0f}", against]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=SIZES, default=SIZES, metavar="NAME")
    names = dict.fromkeys(("usual", *parser.parse_args().only))
    titles = ("size", "calls", "unserved", "over the rule of thumb", "s", "times", "MB", "times")
    print_row(titles, header=True)
    usual = None
    for name in names:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            seconds, megabytes, cells = process.submit(measure, name).result()
        usual = usual or (seconds, megabytes)
        time_cells = (f"{seconds:.1f}", f"{seconds / usual[0]:.1f}")
        print_row((name, *cells, *time_cells, f"{megabytes:.0f}", f"{megabytes / usual[1]:.1f}"))


if __name__ == "__main__":
    main()
