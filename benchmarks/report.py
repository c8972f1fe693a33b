"""How the benchmarks print. It imports nothing heavy, so that it adds to no measure."""

import sys
from collections.abc import Sequence


def over(cost: float, best: float) -> str:
    return f"{100 * (cost / best - 1):+.2f} %"


def print_row(cells: Sequence[object], *, header: bool = False) -> None:
    """A row of a Markdown table, printed as soon as it is known."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
    if header:
        print("|---" * len(cells) + "|")


def peak_megabytes() -> float:
    """Of this process. It is not measured on Windows."""
    if sys.platform == "win32":
        return float("nan")
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)
