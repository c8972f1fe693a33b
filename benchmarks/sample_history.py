"""Write the invented history of the week sample: `python benchmarks/sample_history.py FOLDER`.

Ships come at random, and each morning's download lists those of the last two days and the next six. A ship's
published time creeps towards its real one: each day it slips by a random amount, 4 hours on average.
"""

import argparse
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.samples import SAMPLES
from quayplan.core.studies.generator import Traffic, generate_schedule

FIRST_DOWNLOAD = datetime(2027, 2, 21, 6, 15)
DOWNLOADS = 15
TRAFFIC = Traffic(mean_gap_minutes=590, mean_stay_minutes=1200, containers=1200)
DAILY_SLIP_HOURS = 4.0  # the mean, for a ship that slips; one in six keeps its time
FIRST_NAMES = ("AMBER", "BOREAL", "CEDAR", "DAWN", "EMBER", "FJORD", "GRANITE", "HALCYON", "IVORY", "JADE")
LAST_NAMES = ("AVOCET", "BITTERN", "CURLEW", "DUNLIN", "EIDER", "FULMAR", "GANNET")
DAY = timedelta(days=1)
HOUR = timedelta(hours=1)


def as_published(call: Call, daily_slips: np.ndarray, time: datetime) -> Call:
    """The call as a download has it: earlier by all the slips that are still to come, but not overdue."""
    days_ahead = (call.arrival - time) / DAY
    if days_ahead <= 0:
        return call
    slip = np.interp(days_ahead, np.arange(len(daily_slips) + 1), np.append(0, daily_slips.cumsum()))
    arrival = max(call.arrival - slip * HOUR, time + HOUR).replace(minute=0, second=0, microsecond=0)
    stay = round((call.departure - call.arrival) / HOUR) * HOUR
    counts = {name: round(getattr(call, name), -1) for name in ("discharge", "load", "restow")}
    return replace(call, arrival=arrival, departure=arrival + stay, **counts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--slip", type=float, default=DAILY_SLIP_HOURS, help="hours a day")
    args = parser.parse_args()
    terminal = SAMPLES[0].terminal()
    random = np.random.default_rng(args.seed)
    ships = []
    real = generate_schedule(terminal, DOWNLOADS + 10, args.seed, TRAFFIC, FIRST_DOWNLOAD - 3 * DAY)
    for number, call in enumerate(real.calls):
        name = f"{FIRST_NAMES[number % len(FIRST_NAMES)]} {LAST_NAMES[number % len(LAST_NAMES)]}"
        daily_slips = random.gamma(0.8, args.slip / 0.8, DOWNLOADS + 10) * (random.random() > 1 / 6)
        ships.append((replace(call, vessel=name, voyage=f"{101 + number}E"), daily_slips))
    args.folder.mkdir(parents=True, exist_ok=True)
    for day in range(DOWNLOADS):
        time = FIRST_DOWNLOAD + day * DAY
        calls = sorted((as_published(*ship, time) for ship in ships), key=lambda call: call.arrival)
        listed = [call for call in calls if time - 2 * DAY < call.departure and call.arrival < time + 6 * DAY]
        write_schedule(Schedule(tuple(listed)), terminal, args.folder / f"{time:%Y-%m-%d_%H%M}.csv")


if __name__ == "__main__":
    main()
