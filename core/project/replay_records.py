"""The result of a replay, as a project keeps it. Field names are those of the project file."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, Message, _
from quayplan.core.model.orders import Ordering
from quayplan.core.model.validation import require_range

CrewCounts = tuple[int, int, int]  # gangs, vehicles and yard cranes


class Way(StrEnum):
    """A way of ordering crews. The command line's JSON calls it a policy."""

    RULE_OF_THUMB = "rule_of_thumb"
    PUBLISHED = "published"
    LIKELY = "likely"
    PUBLISHED_LESS_ONE = "published_less_one"
    LIKELY_LESS_ONE = "likely_less_one"
    HINDSIGHT = "hindsight"
    PLACED = "placed"

    @property
    def label(self) -> str:
        """Its name in the user's language."""
        return _(_LABELS[self])

    @property
    def slips(self) -> bool:
        """Whether it plans for likely times."""
        return self in (Way.LIKELY, Way.LIKELY_LESS_ONE)

    @property
    def hold_back(self) -> int:
        """The gangs that each of its orders leaves out."""
        return int(self in (Way.PUBLISHED_LESS_ONE, Way.LIKELY_LESS_ONE))


_LABELS = {
    Way.RULE_OF_THUMB: N_("Rule of thumb"),
    Way.PUBLISHED: N_("Published times"),
    Way.LIKELY: N_("Likely times"),
    Way.PUBLISHED_LESS_ONE: N_("Published times, one gang held back"),
    Way.LIKELY_LESS_ONE: N_("Likely times, one gang held back"),
    Way.HINDSIGHT: N_("Hindsight"),
    Way.PLACED: N_("Your placed orders"),
}


@dataclass(frozen=True)
class WorkedShift:
    """How one shift went under one way of ordering."""

    start: datetime
    ordered: CrewCounts  # the rostered included
    late: CrewCounts  # called before the shift began
    idle: CrewCounts  # whole crews without which the shift's moves would still have fitted into its hours
    cost: float  # the pay of all who came
    ships: int  # that were due to finish in it
    held: int  # those of them that finished late


@dataclass(frozen=True)
class WayResult:
    """One way of ordering over all judged shifts."""

    way: Way
    shifts: tuple[WorkedShift, ...]

    @property
    def cost(self) -> float:
        """The pay of all crews: rostered, ordered and called late."""
        return sum(shift.cost for shift in self.shifts)

    @property
    def idle(self) -> list[int]:
        """The idle crews of each kind, summed over the shifts."""
        return [sum(kind) for kind in zip(*(shift.idle for shift in self.shifts), strict=True)]

    @property
    def late(self) -> list[int]:
        """The late crews of each kind, summed over the shifts."""
        return [sum(kind) for kind in zip(*(shift.late for shift in self.shifts), strict=True)]

    @property
    def held_ships(self) -> int:
        """How many ships finish late."""
        return sum(shift.held for shift in self.shifts)

    @property
    def held(self) -> float:
        """The share of ships that finish late, from 0 to 1."""
        return self.held_ships / max(1, sum(shift.ships for shift in self.shifts))


@dataclass(frozen=True)
class Replay:
    """Every way of ordering, judged on the same shifts."""

    results: tuple[WayResult, ...]
    slip_share: float  # as learned from all the downloads
    forecasts: int  # with outcomes, on which that rests
    ordering: Ordering  # the terminal's at the time, with the deadline that was used
    currency: str = ""
    notes: tuple[Message, ...] = ()  # what had to be assumed

    def __post_init__(self) -> None:
        require_range("slip_share", self.slip_share, 0, 1)
        starts = {tuple(shift.start for shift in result.shifts) for result in self.results}
        missing = set(Way) - {Way.PLACED} - {result.way for result in self.results}
        if missing or len(starts) != 1 or () in starts or self.ordering.deadline is None:
            raise InputError(_("A replay must have every way of ordering, for the same shifts."))

    def __getitem__(self, way: Way) -> WayResult:
        return next(result for result in self.results if result.way == way)

    @property
    def starts(self) -> list[datetime]:
        """Of the judged shifts."""
        return [shift.start for shift in self.results[0].shifts]

    def over_hindsight(self, way: Way) -> float | None:
        """What a way costs more than hindsight, as a share of that. None where nothing is paid."""
        least = self[Way.HINDSIGHT].cost
        return self[way].cost / least - 1 if least else None
