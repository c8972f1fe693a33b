"""What the user can decide about a file. Whatever is left open is worked out from the file itself."""

from dataclasses import dataclass
from datetime import date, datetime, time

from quayplan.core.reading.cells.moments import DateOrder
from quayplan.core.reading.common.roles import Role

ALL_SITES = "*"
NO_HEADER = 0


@dataclass(frozen=True)
class ColumnChoice:
    index: int
    role: Role | None  # None: not used


@dataclass(frozen=True)
class Match:
    """Where a berth or a yard of the file goes. A `target` that is its own name adds it to the terminal."""

    name: str
    target: str | None  # None: the rows that need it are left out


@dataclass(frozen=True)
class Choices:
    sheet: str | None = None
    header_row: int | None = None  # from 1, or NO_HEADER
    columns: tuple[ColumnChoice, ...] = ()
    date_order: DateOrder | None = None
    usual_date_order: DateOrder | None = None  # counts only where the dates themselves do not tell
    year: int | None = None  # of the first call, when dates have none
    site: str | None = None  # or ALL_SITES
    start: date | None = None  # of the arrivals to take; may be a datetime
    end: date | None = None  # a bare date takes in that whole day
    berths: tuple[Match, ...] = ()
    yards: tuple[Match, ...] = ()
    add_unknown: bool = False  # berths and yards that nothing matches join the terminal
    encoding: str | None = None  # of a text file
    estimate_counts: bool = False  # for the calls that have none
    moves_per_hour: float | None = None  # of a stay, for those estimates

    def takes(self, arrival: datetime) -> bool:
        """Whether an arrival lies in the chosen date range."""
        return (self.start is None or _at(self.start, time.min) <= arrival) and (
            self.end is None or arrival <= _at(self.end, time.max)
        )


def _at(day: date, clock: time) -> datetime:
    return day if isinstance(day, datetime) else datetime.combine(day, clock)
