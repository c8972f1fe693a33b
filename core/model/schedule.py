"""The ship schedule."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.i18n import Message, _
from quayplan.core.limits import MAX_CONTAINERS_PER_CALL, MAX_STAY_DAYS, MAX_UNITS
from quayplan.core.model.validation import require_distinct, require_range, require_wall_clock

YardCounts = tuple[tuple[str, int], ...]  # (yard name, containers)
SHORTEST_SHIP, LONGEST_SHIP = 10, 600  # metres

_METRES_PER_CRANE = 45  # two bays of 40-foot boxes for each crane, and a share of bow, stern and bridge


@dataclass(frozen=True)
class Counted:
    """How far a ship had got at some time, as the planner has confirmed it."""

    time: datetime
    done: int  # containers
    discharge_left: int
    load_left: int


@dataclass(frozen=True)
class Call:
    """One visit of a vessel."""

    vessel: str
    berth: str
    arrival: datetime
    departure: datetime
    discharge: int = 0
    load: int = 0
    restow: int = 0
    voyage: str = ""
    yards: YardCounts | None = None  # when given, this is the work, and the totals only describe it
    max_cranes: int | None = None
    done: YardCounts = ()  # moved before the case's re-planning time
    original: Call | None = None  # as imported, once the user has edited it
    added_by_hand: bool = False
    berth_assumed: bool = False  # the file gave no berth, and one that was free was chosen
    counts_estimated: bool = False
    service: str = ""
    length: float | None = None  # overall, in metres
    stay_estimated: bool = False  # the file gave no departure, and one was worked out from the counts
    work_start: datetime | None = None  # when the cranes began on the ship, where the file says
    work_end: datetime | None = None  # and when they finished
    published: datetime | None = None  # the arrival as published, in a call that is put at its likely times
    counted: Counted | None = None  # the latest such figures

    def __post_init__(self) -> None:
        require_wall_clock(_("Arrival"), self.arrival)
        require_wall_clock(_("Departure"), self.departure)
        if self.departure <= self.arrival:
            raise InputError(_("The departure must be after the arrival."))
        if self.departure - self.arrival > timedelta(days=MAX_STAY_DAYS):
            raise InputError(
                _("The stay is longer than {days} days. Check the dates.").format(days=MAX_STAY_DAYS)
            )
        totals = ((_("Discharge"), self.discharge), (_("Load"), self.load), (_("Restow"), self.restow))
        for field, count in (*totals, *(self.yards or ()), *self.done):
            require_range(field, count, 0, MAX_CONTAINERS_PER_CALL)
        if self.yards:
            require_distinct("yards", (name for name, _count in self.yards))
        require_range("max_cranes", self.max_cranes, 0, MAX_UNITS)
        require_range(_("Length (m)"), self.length, SHORTEST_SHIP, LONGEST_SHIP)

    @property
    def containers(self) -> int:
        """All that must be moved for this call."""
        if self.yards is not None:
            return sum(count for _name, count in self.yards)
        return self.discharge + self.load + self.restow

    @property
    def uncounted(self) -> bool:
        """Whether the call has no counts yet, so that a plan gives it no crews."""
        return not self.containers and not self.done

    @property
    def cranes_by_length(self) -> int | None:
        """The quay cranes that fit beside the ship, if its length is known."""
        return None if self.length is None else max(1, round(self.length / _METRES_PER_CRANE))

    def crane_limit(self, per_vessel: int | None) -> int | None:
        """The most quay cranes on this ship at once. `per_vessel` is the terminal's limit for any ship.

        The call's own `max_cranes` wins. Otherwise the ship's length may lower the terminal's limit.
        """
        if self.max_cranes is not None:
            return self.max_cranes
        limits = (per_vessel, self.cranes_by_length)
        return min((limit for limit in limits if limit is not None), default=None)

    @property
    def label(self) -> str:
        """The name to show: the vessel's, or failing that the voyage."""
        return self.vessel or self.voyage

    @property
    def slip(self) -> timedelta:
        """By how much its likely times are after the published ones."""
        return self.arrival - (self.published or self.arrival)

    @property
    def has_typed_times(self) -> bool:
        """Whether the planner has set its arrival or its departure."""
        imported = self.original or self
        return self.added_by_hand or (self.arrival, self.departure) != (imported.arrival, imported.departure)

    def at_likely_times(self, downloaded: datetime, slip_share: float) -> Call:
        """Later by this share of the time from the download to its arrival, to the minute.

        A ship that had berthed by then stays as it is, and so do times that are typed or have slipped.
        """
        minutes = round(slip_share * (self.arrival - downloaded) / timedelta(minutes=1))
        if minutes <= 0 or self.published or self.has_typed_times:
            return self
        slip = timedelta(minutes=minutes)
        return replace(
            self, arrival=self.arrival + slip, departure=self.departure + slip, published=self.arrival
        )

    def edited(self, **changes: Any) -> Call:
        """A user's edit. It remembers what was imported, so that a newer import can keep the edit.

        A berth, a departure or a count that the user has set is theirs, and loses its mark as a guess.
        """
        original = None if self.added_by_hand else self.original or self
        call = replace(self, original=original, **changes)
        if call.arrival != self.arrival:
            call = replace(call, published=None)
        if "berth" in changes and "berth_assumed" not in changes:
            call = replace(call, berth_assumed=False)
        if call.departure != self.departure and "stay_estimated" not in changes:
            call = replace(call, stay_estimated=False)
        if call._work != self._work and "counts_estimated" not in changes:
            call = replace(call, counts_estimated=False)
        return call

    @property
    def _work(self) -> tuple[int, int, int, int]:
        return self.discharge, self.load, self.restow, self.containers


@dataclass(frozen=True)
class LeftOutRow:
    """A row of the source file that could not be used, with what it said, so that it can be mended."""

    row: int
    cause: Message
    cells: tuple[tuple[str, str], ...] = ()  # (field of Call or yard name, the cell's text)


@dataclass(frozen=True)
class Schedule:
    """The calls to be planned, and what was left out of their source file."""

    calls: tuple[Call, ...] = ()
    source: str = ""  # the file's name, without its folder
    left_out: tuple[LeftOutRow, ...] = ()
    removed: tuple[Call, ...] = ()  # imported calls that the user deleted; a newer import leaves them out
    downloaded: datetime | None = None  # when the terminal published it, if that is known
