"""The cases that the benchmarks share."""

import argparse
import json
from dataclasses import dataclass, replace
from pathlib import Path

from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import TimeModel
from quayplan.core.reading.read import read_schedule
from quayplan.core.samples import SAMPLES
from quayplan.core.studies.generator import Traffic, generate_schedule

BUSY = Traffic(mean_gap_minutes=600, mean_stay_minutes=1150, containers=1300)
STUDY_CAPACITIES = range(50, 181, 10)
_WEEK = 40  # periods; a longer case gets three times the time


@dataclass(frozen=True)
class Trial:
    name: str
    case: Case
    best_cost: float | None = None  # the best known shift cost

    def seconds(self, for_a_week: float) -> float:
        return for_a_week * (1 if len(self.case.periods) <= _WEEK else 3)


def generated(days: int, seed: int = 1) -> Case:
    """Busy days at the modern sample terminal."""
    terminal = load_terminal(SAMPLES[0].terminal_path)
    return Case(terminal, generate_schedule(terminal, days, seed, BUSY))


def study_case(capacity: float) -> Case:
    """The study's experiment: its Table 1, in whole shifts, at a higher capacity."""
    case = SAMPLES[1].load().case
    return Case(replace(case.terminal, time_model=TimeModel.WHOLE_SHIFT), case.schedule, capacity)


def add_case_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", nargs="?", type=Path, help="NAME.csv with NAME.terminal.json; else our own cases"
    )
    parser.add_argument("--only", nargs="+", metavar="NAME", help="just these cases")
    parser.add_argument(
        "--seconds", type=float, default=10, help="for a week; longer cases get three times this"
    )
    parser.add_argument("--seeds", type=int, default=5)


def trials(args: argparse.Namespace) -> list[Trial]:
    found = _in_folder(args.folder) if args.folder else _own()
    return [trial for trial in found if not args.only or trial.name in args.only]


def _own() -> list[Trial]:
    samples = [Trial(f"sample-{sample.key}", sample.load().case) for sample in SAMPLES]
    return [*samples, Trial("generated-week", generated(7)), Trial("generated-month", generated(30))]


def _in_folder(folder: Path) -> list[Trial]:
    """best-known.json, if it is there, has {"clock": {NAME: {"shift_cost": ...}}}."""
    record = folder / "best-known.json"
    known = json.loads(record.read_text(encoding="utf-8"))["clock"] if record.exists() else {}
    found = []
    for path in sorted(folder.glob("*.csv")):
        terminal, best = load_terminal(path.with_suffix(".terminal.json")), known.get(path.stem, {})
        case = Case(terminal, read_schedule(path, terminal=terminal))
        found.append(Trial(path.stem, case, best.get("shift_cost")))
    return found
