"""What each part of the GA earns: the same time, with that part switched off.

    python benchmarks/ga_parts.py [FOLDER] [--only NAME ...] [--seconds 10] [--seeds 5]

Figures are the mean shift cost over that of the whole GA. A star marks runs that left more unserved.
"""

import argparse
from dataclasses import replace
from statistics import mean

from cases import Trial, add_case_arguments, study_case, trials
from quayplan.core.solvers.ga.search import search
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.run import Run
from report import over, print_row

WHOLE = Tuning.of(SolveOptions(time_limit=1))
VARIANTS = {
    "nothing": WHOLE,
    "the population (one plan, mutated)": replace(WHOLE, population=1),
    "crossover": replace(WHOLE, mutation_rate=1.0),
    "mutation": replace(WHOLE, mutation=False),
    "rounding cuts": replace(WHOLE, cuts=False),
    "evolving the quay first": replace(WHOLE, quay_share=0),
    "the second core": replace(WHOLE, cores=1),
}


def measure(trial: Trial, tuning: Tuning, seconds: float, seeds: int) -> tuple[float, float]:
    runs = (Run.of(trial.case, SolveOptions(seed=seed, time_limit=seconds)) for seed in range(seeds))
    ranks = [run.model.rank(search(run, tuning).point) for run in runs]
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
    for name, tuning in VARIANTS.items():
        results = [measure(trial, tuning, seconds, args.seeds) for trial, seconds in cases]
        whole = whole or results
        pairs = zip(results, whole, strict=True)
        print_row((name, *(over(a[0], b[0]) + " *" * (a[1] > b[1] + 0.01) for a, b in pairs)))


if __name__ == "__main__":
    main()
