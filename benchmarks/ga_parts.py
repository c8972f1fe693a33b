"""What each part of the GA earns: the same time, with that part switched off.

    python benchmarks/ga_parts.py [FOLDER] [--only NAME ...] [--seconds 10] [--seeds 5]

Figures are the mean shift cost over that of the whole GA. A star marks runs that left more unserved.
"""

import argparse
from dataclasses import replace
from statistics import mean
from typing import Any

from cases import Trial, add_case_arguments, study_case, trials
from quayplan.core.solvers.by_berth.ga.search import search
from quayplan.core.solvers.by_berth.ga.tuning import Tuning
from quayplan.core.solvers.by_berth.run import Run
from quayplan.core.solvers.options import SolveOptions
from report import over, print_row

Change = dict[str, Any]
VARIANTS: dict[str, Change] = {
    "nothing": {},
    "the population (one plan, mutated)": {"population": 1},
    "crossover": {"mutation_rate": 1.0},
    "mutation": {"mutation": False},
    "rounding cuts": {"cuts": False},
    "evolving the quay first": {"quay_share": 0},
    "the second core": {"cores": 1},
}


def measure(trial: Trial, change: Change, seconds: float, seeds: int) -> tuple[float, float]:
    ranks = []
    for seed in range(seeds):
        run = Run.of(trial.case, SolveOptions(seed=seed, time_limit=seconds))
        tuning = replace(Tuning.of(run.options, run.model.variables.size), **change)
        ranks.append(run.model.rank(search(run, tuning).point))
    return mean(rank.cost for rank in ranks), mean(rank.unserved for rank in ranks)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_case_arguments(parser)
    args = parser.parse_args()
    cases = [(trial, trial.seconds(args.seconds)) for trial in trials(args)]
    cases.append((Trial("study +70 %", study_case(70)), args.seconds / 5))
    print_row(("switched off", *(trial.name for trial, _seconds in cases)), header=True)
    whole: list[tuple[float, float]] = []
    for name, change in VARIANTS.items():
        results = [measure(trial, change, seconds, args.seeds) for trial, seconds in cases]
        whole = whole or results
        pairs = zip(results, whole, strict=True)
        print_row((name, *(over(a[0], b[0]) + " *" * (a[1] > b[1] + 0.01) for a, b in pairs)))


if __name__ == "__main__":
    main()
