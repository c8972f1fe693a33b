"""The cases that the benchmarks share. Our own are generated from fixed seeds, into build/benchmark-cases."""

import argparse
import json
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.case import Case
from quayplan.core.reading.read import read_schedule
from quayplan.core.samples import SAMPLES, table_1_case
from quayplan.core.studies.generator import Traffic, generate_schedule
from terminals import TerminalFile, plain, with_crews, with_rail, with_rules

BUSY = Traffic(mean_gap_minutes=600, mean_stay_minutes=1150, containers=1300)
STUDY_CAPACITIES = range(50, 181, 10)
_OWN_FOLDER = Path(__file__).resolve().parent.parent / "build" / "benchmark-cases"
_WEEK = 40  # periods; a longer case gets three times the time


def _hub(gap_minutes: float) -> Traffic:
    return Traffic(
        mean_gap_minutes=gap_minutes,
        mean_stay_minutes=1300,
        containers=1750,
        discharge_percent=35,
        load_percent=35,
    )


_OWN = {  # the terminal, its traffic, and the days
    "three-berths": (plain(3, 10), _hub(480), 7),
    "five-berths": (plain(5, 17, 18), _hub(280), 7),
    "five-berths-rules": (with_rules(plain(5, 17, 18)), _hub(280), 7),
    "five-berths-crews": (with_crews(plain(5, 17, 18)), _hub(280), 7),
    "five-berths-rail": (with_rail(plain(5, 16, 18, long_shifts=True)), _hub(280), 7),
}
SIZES = {  # a usual week, and ten times as much in each way
    "usual": (with_rail(plain(4, 16)), _hub(360), 7),
    "ten weeks": (with_rail(plain(4, 16)), _hub(360), 70),
    "120 yards": (with_rail(plain(4, 16, 120)), _hub(360), 7),
    "40 berths": (with_rail(plain(40, 160)), _hub(36), 7),
}


@dataclass(frozen=True)
class Trial:
    name: str
    case: Case
    best_cost: float | None = None  # the best known shift cost
    path: Path | None = None  # of its schedule, beside its terminal file

    def seconds(self, for_a_week: float) -> float:
        return for_a_week * (1 if len(self.case.periods) <= _WEEK else 3)


def generated(days: int, seed: int = 1) -> Case:
    """Busy days at the modern sample terminal."""
    terminal = load_terminal(SAMPLES[0].terminal_path)
    return Case(terminal, generate_schedule(terminal, days, seed, BUSY))


def sized(name: str) -> Case:
    """One of `SIZES`."""
    path = _write_case(_OWN_FOLDER / "sizes", name, *SIZES[name])
    return _read_case(path)


def study_case(capacity: float) -> Case:
    """The study's experiment: its Table 1, in whole shifts, at a higher capacity."""
    return replace(table_1_case(), capacity_percent=capacity)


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
    """best-known.json, if the folder has one, holds {"by_ship": {NAME: {"shift_cost": ...}}}.

    The same under "clock" is for the cases that are planned by berth.
    """
    folder = args.folder or write_own_cases()
    record = folder / "best-known.json"
    known = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
    found = []
    for path in sorted(folder.glob("*.csv")):
        if not args.only or path.stem in args.only:
            case = _read_case(path)
            best = known.get("by_ship" if case.terminal.plans_by_ship else "clock", {}).get(path.stem, {})
            found.append(Trial(path.stem, case, best.get("shift_cost"), path))
    return found


def write_own_cases() -> Path:
    """The week sample and the generated cases, as files. Gives their folder."""
    for name, recipe in _OWN.items():
        _write_case(_OWN_FOLDER, name, *recipe)
    shutil.copy(SAMPLES[0].schedule_path, _OWN_FOLDER / "sample.csv")
    shutil.copy(SAMPLES[0].terminal_path, _OWN_FOLDER / "sample.terminal.json")
    return _OWN_FOLDER


def _write_case(folder: Path, name: str, content: TerminalFile, traffic: Traffic, days: int) -> Path:
    """Gives the schedule's path. The terminal file is beside it."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{name}.csv"
    path.with_suffix(".terminal.json").write_text(json.dumps(content), encoding="utf-8")
    terminal = load_terminal(path.with_suffix(".terminal.json"))
    write_schedule(generate_schedule(terminal, days, 1, traffic), terminal, path)
    return path


def _read_case(path: Path) -> Case:
    terminal = load_terminal(path.with_suffix(".terminal.json"))
    return Case(terminal, read_schedule(path, terminal=terminal))
