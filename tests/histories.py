"""Small invented histories on the paper terminal: a ship a day, which berths at 12:00."""

from dataclasses import replace
from datetime import time

from builders import at, make_call, make_terminal
from quayplan.core.export.schedule_file import write_schedule
from quayplan.core.history.history import History
from quayplan.core.model.orders import Ordering
from quayplan.core.model.schedule import Schedule

TERMINAL = make_terminal(handover_minutes=30, ordering=Ordering(deadline=time(15)))
GANG = 1200 + 120 + 480  # for a shift, with its vehicle and its yard crane


def download(hour, *calls):
    return Schedule(calls, f"{at(hour):%Y-%m-%d_%H%M}.csv", downloaded=at(hour))


def daily_downloads(days=7, slip=0.0, ahead=3):
    """One at 06:00 each day. A ship needs two gangs for the whole second shift, and is later by this slip."""
    downloads = []
    for day in range(days):
        now = 24 * day + 6
        calls = []
        for ship in range(max(day - 2, 0), day + ahead + 1):
            real = 24 * ship + 12
            published = real if real <= now else now + (real - now) / (1 + slip)
            calls.append(make_call(published, published + 12, 240, vessel=f"Ship {ship}", voyage=f"{ship}E"))
        downloads.append(download(now, *calls))
    return downloads


def daily_history(days=7, slip=0.0, ahead=3):
    return History.of(daily_downloads(days, slip, ahead))


def write_downloads(folder, downloads):
    folder.mkdir()
    for each in downloads:
        write_schedule(replace(each, downloaded=None), TERMINAL, folder / each.source)
    return folder
