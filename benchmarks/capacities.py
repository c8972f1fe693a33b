"""The study's experiment: its Table 1 in whole shifts, at 14 capacities, with all four solvers.

python benchmarks/capacities.py [--seconds 2] [--seeds 5]
"""

import argparse
from statistics import mean

from cases import STUDY_CAPACITIES, study_case
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from report import print_row

_PROOF_SECONDS = 600


def measure(capacity: int, seconds: float, seeds: int) -> list[float]:
    case = study_case(capacity)
    exact, basic = (
        solve(case, SolveOptions(solver=solver, time_limit=_PROOF_SECONDS))
        for solver in ("exact", "exact-basic")
    )
    if not (exact.origin.proven and basic.origin.proven):
        raise SystemExit(f"+{capacity} % was not proven in {_PROOF_SECONDS} s.")
    row = [exact.shift_cost, exact.origin.seconds, basic.origin.seconds]
    for solver in ("ga", "ga-classic"):
        plans = [
            solve(case, SolveOptions(solver=solver, seed=seed, time_limit=seconds)) for seed in range(seeds)
        ]
        row.append(100 * (mean(plan.shift_cost for plan in plans) / exact.shift_cost - 1))
    return row


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seconds", type=float, default=2)
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    print_row(
        ("capacity", "optimum", "exact, s", "exact-basic, s", "ga, % over", "ga-classic, % over"), header=True
    )
    rows = []
    for capacity in STUDY_CAPACITIES:
        rows.append(row := measure(capacity, args.seconds, args.seeds))
        print_row((f"+{capacity} %", f"{row[0]:,.0f}", *(f"{value:.2f}" for value in row[1:])))
    means = [mean(column) for column in zip(*rows, strict=True)]
    print_row(("mean", "", *(f"{value:.2f}" for value in means[1:])))
    print(f"\nexact is {means[2] / means[1]:.1f} times as fast as exact-basic.")


if __name__ == "__main__":
    main()
