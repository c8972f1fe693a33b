"""This checkout beside another, run by turns, each solve in a new process.

    git worktree add ../other COMMIT
    python benchmarks/side_by_side.py [FOLDER] --other ../other [--seconds 3] [--other-seconds 10]
    python benchmarks/side_by_side.py [FOLDER] --other ../other --effort normal

Costs are over the best known, or else over the other checkout's mean. With no --other, this one runs alone.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean
from typing import Any

from cases import Trial, add_case_arguments, trials
from report import over, print_row

HERE = Path(__file__).resolve().parent
Figures = dict[str, Any]


def importable(checkout: Path, folder: Path) -> Path:
    """A copy in `folder` that is laid out as installed, so that it hides the installed package."""
    for package in ("core", "resources"):
        shutil.copytree(checkout / package, folder / "quayplan" / package)
    (folder / "quayplan" / "__init__.py").touch()
    subprocess.run([sys.executable, "-m", "compileall", "-q", str(folder)], check=True)
    return folder


def run(package: Path, trial: Trial, options: dict[str, object]) -> Figures:
    command = [sys.executable, str(HERE / "one_run.py"), str(trial.path), json.dumps(options)]
    environment = os.environ | {"PYTHONPATH": str(package)}
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def describe(runs: list[Figures], best: float) -> list[str]:
    cost, unserved, bent, gap, first, seconds = (
        [figures[name] for figures in runs]
        for name in ("cost", "unserved", "bent", "gap", "first", "seconds")
    )
    return [
        over(mean(cost), best),
        over(max(cost), best),
        f"{max(unserved):,.0f}",
        f"{max(bent):,.0f}",
        "–" if None in gap else f"{100 * max(gap):.2f} %",
        "–" if None in first else f"{max(first):.1f}",
        f"{mean(seconds):.1f}",
    ]


def compare(trial: Trial, packages: dict[str, tuple[Path, float]], args: argparse.Namespace) -> None:
    runs: dict[str, list[Figures]] = {name: [] for name in packages}
    for seed in range(args.seeds):
        for name, (package, seconds) in packages.items():
            ending = {"effort": args.effort} if args.effort else {"time_limit": trial.seconds(seconds)}
            runs[name].append(run(package, trial, {"solver": args.solver, "seed": seed, **ending}))
    best = trial.best_cost or mean(figures["cost"] for figures in next(iter(runs.values())))
    for name in packages:
        print_row((trial.name, name, *describe(runs[name], best)))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_case_arguments(parser)
    parser.add_argument("--other", type=Path, help="the other checkout")
    parser.add_argument("--other-seconds", type=float, help="default: as --seconds")
    parser.add_argument("--solver", default="ga")
    parser.add_argument("--effort", choices=("quick", "normal", "thorough"), help="in place of a time limit")
    args = parser.parse_args()
    titles = ("mean", "worst", "unserved", "bent", "proven gap", "first complete, s", "s")
    print_row(("case", "checkout", *titles), header=True)
    with tempfile.TemporaryDirectory() as folder:
        wanted = {
            "other": (args.other, args.other_seconds or args.seconds),
            "this": (HERE.parent, args.seconds),
        }
        packages = {
            name: (importable(checkout, Path(folder, name)), seconds)
            for name, (checkout, seconds) in wanted.items()
            if checkout
        }
        for trial in trials(args):
            compare(trial, packages, args)


if __name__ == "__main__":
    main()
