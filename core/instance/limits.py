"""The limits on a shift's counts. Each kind is one class, which says all that the program knows of it.

The solvers, the reserve, remedies, the stress test and the views read these through a `LimitTable`, so a new
kind needs only its class, a place in `LIMIT_TYPES`, and its second statement in the checker.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from itertools import combinations_with_replacement
from typing import ClassVar, Self, TypeVar

import numpy as np

from quayplan.core.i18n import N_, _
from quayplan.core.instance.fleet_size import listed_cranes, next_crane_names, with_fleet_count
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.crews import CalendarEntry, Crews
from quayplan.core.model.periods import Period
from quayplan.core.model.terminal import Equipment, Terminal

PLENTY = 10**6  # units: the size of a limit in a period where it does not hold

Item = TypeVar("Item")


class LimitKind(StrEnum):
    """What a limit is on."""

    FLEET = "fleet"
    CREW = "crew"  # the most crews that can be had in a shift
    GROUP = "group"
    BERTH = "berth"
    YARD = "yard"
    REACH = "reach"
    VESSEL = "vessel"


@dataclass(frozen=True)
class Limit(ABC):
    """The units of one kind of equipment at some places may not add up to more than this, at any moment."""

    kind: ClassVar[LimitKind]
    title: ClassVar[str]  # its name for people, with {equipment} and {name}
    # Why it holds a ship back, also with {shifts}, {size}, and {count} for its size in those shifts.
    reason: ClassVar[str]

    equipment: Equipment
    places: tuple[str, ...]  # the berths or yards whose units count
    name: str  # of the group, berth, yard, ship or run of berths; empty for a whole fleet
    index: int  # of the group, berth, yard or call; 0 for the others
    size: int  # as the planner has set it; 0 where no one number is set, as for crews and reach
    sizes: tuple[int, ...] = field(compare=False, repr=False)  # in each period, with outages taken off

    @classmethod
    @abstractmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """The terminal's limits of this kind."""

    @abstractmethod
    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """The ways in which a remedy can raise it, where a plan passes it by `excess` units in each period.

        A way may go only part of the distance. The best one is taken, and the limit is then asked again.
        """

    @property
    def price(self) -> int:
        """How hard one more unit is to come by, against 1 for a crew. Remedies keep the sum small."""
        return 4

    def label(self, terminal: Terminal) -> str:
        """Its name in the user's language."""
        return _(self.title).format(equipment=terminal.label(self.equipment), name=self.name)

    def is_cut_by_outage(self, period: int) -> bool:
        """Whether it allows fewer units in a period than the planner has set."""
        return self.sizes[period] < self.size


class FleetLimit(Limit):
    """The units of a fleet that are in service."""

    kind = LimitKind.FLEET
    title = N_("{equipment} in the fleet")
    reason = N_("The terminal runs out of {equipment} in {shifts}: it has only {size}.")

    @classmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """One for each kind of equipment, in the order of `Equipment`."""
        for kind in Equipment:
            sizes = tuple(terminal.available(kind, period.start, period.end) for period in periods)
            yield cls(kind, terminal.places(kind), "", 0, terminal.equipment[kind].count, sizes)

    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """A larger fleet. Named quay cranes come one at a time, since each needs its place on the rail."""
        if self.equipment == Equipment.QUAY_CRANE and case.terminal.quay_cranes:
            return _with_another_quay_crane(case)
        terminal = with_fleet_count(case.terminal, self.equipment, self.size + int(excess.max()))
        return [replace(case, terminal=terminal)]

    @property
    def price(self) -> int:
        """Roughly in the order of what the machines cost."""
        return {Equipment.QUAY_CRANE: 8, Equipment.YARD_CRANE: 3, Equipment.AGV: 2}[self.equipment]


class CrewLimit(Limit):
    """The most crews that can be had for a fleet."""

    kind = LimitKind.CREW
    title = N_("{equipment} with a crew")
    reason = N_("Crews can be had for only {count} of the {equipment} in {shifts}.")

    @classmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """One for each kind of equipment that has a most in any period."""
        for kind in Equipment:
            most = [terminal.crew(kind, period.shift, period.start.date()).most for period in periods]
            if any(crews is not None for crews in most):
                sizes = tuple(PLENTY if crews is None else crews for crews in most)
                yield cls(kind, terminal.places(kind), "", 0, 0, sizes)

    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """More crews in just the shifts that need them."""
        terminal = case.terminal
        for period in np.flatnonzero(excess):
            terminal = self._with_more_crews(terminal, case.periods[period], int(excess[period]))
        return [replace(case, terminal=terminal)]

    @property
    def price(self) -> int:
        """A crew is the easiest thing to come by."""
        return 1

    def _with_more_crews(self, terminal: Terminal, period: Period, more: int) -> Terminal:
        """A calendar entry for that one shift, with the pay and the other crews that it had."""
        day = period.start.date()
        crew = terminal.crew(self.equipment, period.shift, day)
        old = terminal.calendar_entry(period.shift, day)
        changed = {self.equipment.value: replace(crew, most=(crew.most or 0) + more)}
        crews = replace((old and old.crews) or Crews(), **changed)
        new = CalendarEntry((day.isoformat(),), (period.shift.name,), old.cost_factor if old else 1.0, crews)
        others = [each for each in terminal.calendar if (each.days, each.shifts) != (new.days, new.shifts)]
        return replace(terminal, calendar=(*others, new))


class GroupLimit(Limit):
    """The yard cranes in service that a group of yards shares."""

    kind = LimitKind.GROUP
    title = N_("{equipment} of group {name}")
    reason = N_("Group {name} runs out of {equipment} in {shifts}: it has only {size}.")

    @classmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """One for each group."""
        for index, group in enumerate(terminal.yard_crane_groups):
            sizes = tuple(terminal.available_in_group(group, period.start, period.end) for period in periods)
            yield cls(Equipment.YARD_CRANE, group.yards, group.name, index, group.cranes, sizes)

    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """More cranes in the group."""
        groups = case.terminal.yard_crane_groups
        group = replace(groups[self.index], cranes=self.size + int(excess.max()))
        terminal = replace(case.terminal, yard_crane_groups=_replaced(groups, self.index, group))
        return [replace(case, terminal=terminal)]

    @property
    def price(self) -> int:
        """The crane comes from another group. If the fleet must grow for it, that has its own price."""
        return 1


class BerthLimit(Limit):
    """The most quay cranes that can work at a berth."""

    kind = LimitKind.BERTH
    title = N_("{equipment} at berth {name}")
    reason = N_("Berth {name} has no room for more {equipment} in {shifts}: its limit is {size}.")

    @classmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """One for each berth that has a most."""
        for index, berth in enumerate(terminal.berths):
            if berth.max_cranes is not None:
                sizes = (berth.max_cranes,) * len(periods)
                yield cls(Equipment.QUAY_CRANE, (berth.name,), berth.name, index, berth.max_cranes, sizes)

    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """Room for more cranes at the berth."""
        berths = case.terminal.berths
        berth = replace(berths[self.index], max_cranes=self.size + int(excess.max()))
        terminal = replace(case.terminal, berths=_replaced(berths, self.index, berth))
        return [replace(case, terminal=terminal)]


class YardLimit(Limit):
    """The most cranes that can work in a yard."""

    kind = LimitKind.YARD
    title = N_("{equipment} in {name}")
    reason = N_("{name} has no room for more {equipment} in {shifts}: its limit is {size}.")

    @classmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """One for each yard that has a most."""
        for index, yard in enumerate(terminal.yards):
            if yard.max_cranes is not None:
                sizes = (yard.max_cranes,) * len(periods)
                yield cls(Equipment.YARD_CRANE, (yard.name,), yard.name, index, yard.max_cranes, sizes)

    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """Room for more cranes in the yard."""
        yards = case.terminal.yards
        yard = replace(yards[self.index], max_cranes=self.size + int(excess.max()))
        terminal = replace(case.terminal, yards=_replaced(yards, self.index, yard))
        return [replace(case, terminal=terminal)]


class ReachLimit(Limit):
    """The quay cranes in service that reach any of some neighbouring berths.

    By Hall's theorem, counts within all of these can be given to named cranes, and then without crossing.
    """

    kind = LimitKind.REACH
    title = N_("{equipment} that reach {name}")
    reason = N_("Only {count} of the {equipment} can reach {name}, and none is free in {shifts}.")

    @classmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """One for each run of berths that in some period is reached by fewer cranes than are in service."""
        if not terminal.quay_cranes and not any(outage.stuck_at for outage in terminal.outages):
            return
        quay = Equipment.QUAY_CRANE
        in_service = [terminal.available(quay, period.start, period.end) for period in periods]
        rails: dict[tuple[range, ...], int] = {}  # most periods have the same one, so each is counted once
        rail_numbers = [
            rails.setdefault(terminal.reaches_between(period.start, period.end), len(rails))
            for period in periods
        ]
        for first, last in combinations_with_replacement(range(len(terminal.berths)), 2):
            reaching = [
                sum(bool(reach) and reach.start <= last and first < reach.stop for reach in rail)
                for rail in rails
            ]
            sizes = np.array(reaching, dtype=np.int64)[rail_numbers]
            if (sizes < in_service).any():
                berths = terminal.berth_names[first : last + 1]
                name = berths[0] if first == last else f"{berths[0]}–{berths[-1]}"
                yield cls(quay, berths, name, 0, 0, tuple(sizes.tolist()))

    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """Only another crane can raise it."""
        return _with_another_quay_crane(case)

    @property
    def price(self) -> int:
        """That of a quay crane."""
        return 8


class VesselLimit(Limit):
    """The most quay cranes on one call. It limits no count of a shift, so it is in no `LimitTable`."""

    kind = LimitKind.VESSEL
    title = N_("{equipment} on {name} at a time")
    reason = N_("The ship may take no more {equipment} in {shifts}: its limit is {size} at a time.")

    @classmethod
    def all_in(cls, terminal: Terminal, periods: Sequence[Period]) -> Iterator[Self]:
        """None, since a terminal alone has no calls."""
        return iter(())

    @classmethod
    def of(cls, case: Case, index: int) -> Self | None:
        """A call's limit: its own, the vessel's, the terminal's, or by its length. None for no limit."""
        call = case.calls[index]
        size = case.crane_limit(call)
        if size is None:
            return None
        return cls(Equipment.QUAY_CRANE, (call.berth,), call.label, index, size, (size,) * len(case.periods))

    def raised(self, case: Case, excess: Ints) -> Iterable[Case]:
        """A higher limit on this call alone."""
        call = case.schedule.calls[self.index].edited(max_cranes=self.size + int(excess.max()))
        schedule = replace(case.schedule, calls=_replaced(case.schedule.calls, self.index, call))
        return [replace(case, schedule=schedule)]


LIMIT_TYPES: list[type[Limit]] = [FleetLimit, CrewLimit, GroupLimit, BerthLimit, YardLimit, ReachLimit]


def _with_another_quay_crane(case: Case) -> Iterator[Case]:
    """One more crane at each berth in turn, and at the start of the rail, where no stuck one is before it."""
    terminal = case.terminal
    count = terminal.equipment.quay_crane.count + 1
    for berth in terminal.berth_names:
        yield replace(case, terminal=with_fleet_count(terminal, Equipment.QUAY_CRANE, count, berth))
    if cranes := listed_cranes(terminal):
        first = replace(cranes[0], name=next(next_crane_names(terminal.crane_names)))
        larger = with_fleet_count(terminal, Equipment.QUAY_CRANE, count)
        yield replace(case, terminal=replace(larger, quay_cranes=(first, *cranes)))


def _replaced(items: tuple[Item, ...], index: int, item: Item) -> tuple[Item, ...]:
    return (*items[:index], item, *items[index + 1 :])
