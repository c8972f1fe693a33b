"""What each part of the GA by ship earns: the same time on one core, with that part switched off.

    python benchmarks/ga_parts.py [FOLDER] [--only NAME ...] [--seconds 10] [--seeds 5]

Figures are the mean cost with calm, over that of the whole GA. A star marks more unserved or bent.
"""

import argparse
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from statistics import mean
from unittest.mock import patch

from cases import Trial, add_case_arguments, trials
from quayplan.core.solvers.by_ship.ga import evolution, mutation, search
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rank import Rank, rank_of
from quayplan.core.solvers.solve import solve
from report import over, print_row


def switches() -> dict[str, AbstractContextManager[object]]:
    """They reach this process alone, which is why the runs use no worker."""
    alone = replace(search.EFFORTS["normal"], population=1)
    return {
        "nothing": nullcontext(),
        "the population (one plan, mutated)": patch.dict(search.EFFORTS, normal=alone),
        "crossover": patch.object(evolution, "crossed", return_value=None),
        "mutation, except to mend a cross": patch.object(evolution, "mutated", return_value=None),
        "the mutation that calms a ship": patch.object(mutation, "_CALM_RATE", 0),
        "evolving the quay first": patch.object(search, "_QUAY_SHARE", 0),
    }


def measure(trial: Trial, seconds: float, seeds: int) -> Rank:
    """The means over the seeds."""
    options = [SolveOptions(seed=seed, time_limit=trial.seconds(seconds)) for seed in range(seeds)]
    ranks = [rank_of(solve(trial.case, option)) for option in options]
    return Rank(
        mean(rank.unserved for rank in ranks),
        mean(rank.bent for rank in ranks),
        mean(rank.cost for rank in ranks),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add_case_arguments(parser)
    args = parser.parse_args()
    cases = [trial for trial in trials(args) if trial.case.terminal.plans_by_ship]
    print_row(("switched off", *(trial.name for trial in cases)), header=True)
    whole: list[Rank] = []
    for name, switch in switches().items():
        with switch, patch.object(search, "cores", return_value=1):
            ranks = [measure(trial, args.seconds, args.seeds) for trial in cases]
        whole = whole or ranks
        pairs = zip(ranks, whole, strict=True)
        print_row((name, *(over(own.cost, full.cost) + " *" * own.flaws_exceed(full) for own, full in pairs)))


if __name__ == "__main__":
    main()
