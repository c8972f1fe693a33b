"""The terminal. Field names are those of the terminal file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_COST, MAX_UNITS
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.orders import Ordering
from quayplan.core.model.rail import QuayCrane, reaches
from quayplan.core.model.validation import require_distinct, require_name, require_range, require_wall_clock
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.text import plain

if TYPE_CHECKING:
    from quayplan.core.model.layout import Layout


_NO_DEADLINE = Ordering()


class Equipment(StrEnum):
    """The three kinds of unit that a container passes through."""

    QUAY_CRANE = "quay_crane"
    AGV = "agv"
    YARD_CRANE = "yard_crane"

    @property
    def label(self) -> str:
        """The kind's usual name in the user's language. A terminal may have its own: `Terminal.label`."""
        return {"quay_crane": _("Quay cranes"), "agv": _("AGVs"), "yard_crane": _("Yard cranes")}[self]


class YardKind(StrEnum):
    """Whether a yard takes discharged containers, those to be loaded, or both."""

    IN = "in"
    OUT = "out"
    INOUT = "inout"


class TimeModel(StrEnum):
    """Whether a call is worked in its real hours, or in the whole of each shift that it touches."""

    CLOCK = "clock"
    WHOLE_SHIFT = "whole_shift"


@dataclass(frozen=True)
class Berth:
    """A place for ships on the quay, and the most quay cranes that can work there."""

    name: str
    max_cranes: int | None = None

    def __post_init__(self) -> None:
        require_name(self.name)
        require_range("max_cranes", self.max_cranes, 0, MAX_UNITS)


@dataclass(frozen=True)
class Yard:
    """A stacking area. `share` weighs its part of a call's containers among the yards of its kind."""

    name: str
    kind: YardKind
    share: float = 1.0
    max_cranes: int | None = None
    landside_moves_per_hour: float = 0.0

    def __post_init__(self) -> None:
        require_name(self.name)
        require_range("share", self.share, 0, 1e6)
        require_range("max_cranes", self.max_cranes, 0, MAX_UNITS)
        require_range("landside_moves_per_hour", self.landside_moves_per_hour, 0, 1e5)


@dataclass(frozen=True)
class CraneGroup:
    """Yards that share a number of yard cranes."""

    name: str
    yards: tuple[str, ...]
    cranes: int

    def __post_init__(self) -> None:
        require_name(self.name)
        require_distinct("yards", self.yards)
        require_range("cranes", self.cranes, 0, MAX_UNITS)


@dataclass(frozen=True)
class Fleet:
    """The units of one kind of equipment: how many, how fast and at what cost."""

    count: int
    moves_per_hour: float
    cost_per_hour: float
    cost_per_move: float
    extra_cost_factor: float = 1.0  # on each crew beyond the rostered
    name: str | None = None  # what this terminal calls it

    def __post_init__(self) -> None:
        require_range("count", self.count, 0, MAX_UNITS)
        require_range("moves_per_hour", self.moves_per_hour, 0.01, 1e5)
        require_range("cost_per_hour", self.cost_per_hour, 0, MAX_COST)
        require_range("cost_per_move", self.cost_per_move, 0, MAX_COST)
        require_range("extra_cost_factor", self.extra_cost_factor, 1, 1000)


@dataclass(frozen=True)
class Fleets:
    """The three fleets, which can also be looked up by `Equipment`."""

    quay_crane: Fleet
    agv: Fleet
    yard_crane: Fleet

    def __getitem__(self, kind: Equipment) -> Fleet:
        return getattr(self, kind)


@dataclass(frozen=True)
class Shift:
    """A daily working period, which lasts until the next one starts."""

    name: str
    start: time
    cost_factor: float = 1.0
    productivity: float = 1.0
    landside_factor: float = 1.0
    crews: Crews | None = None

    def __post_init__(self) -> None:
        require_name(self.name)
        require_range("cost_factor", self.cost_factor, 0, 1000)
        require_range("productivity", self.productivity, 0.01, 10)
        require_range("landside_factor", self.landside_factor, 0, 1000)


@dataclass(frozen=True)
class Outage:
    """Units that are out of service for a time. They are lost to every period that it touches."""

    equipment: Equipment
    units: int
    start: datetime
    end: datetime
    group: str | None = None
    crane: str | None = None  # the one quay crane that is out
    stuck_at: str | None = None  # the berth from which that crane cannot be pushed

    def __post_init__(self) -> None:
        require_range("units", self.units, 0, MAX_UNITS)
        require_wall_clock("start", self.start)
        require_wall_clock("end", self.end)
        if self.end <= self.start:
            raise InputError(_("An outage must end after it starts."))
        if self.group is not None and self.equipment != Equipment.YARD_CRANE:
            raise InputError(_("Only an outage of yard cranes can name a group."))
        if self.crane is not None and (self.equipment != Equipment.QUAY_CRANE or self.units != 1):
            raise InputError(_("crane: only an outage of one quay crane can name it."))
        if self.stuck_at is not None and self.crane is None:
            raise InputError(_("stuck_at: name the crane that is stuck."))

    def touches(self, start: datetime, end: datetime) -> bool:
        """Whether it takes any time between these two."""
        return self.start < end and start < self.end


@dataclass(frozen=True)
class Vessel:
    """What is remembered of a ship for its next call. A call's own crane limit goes before this one."""

    name: str
    max_cranes: int | None = None
    moves_per_hour: float | None = None  # of one quay crane on this ship; only plans by ship use it

    def __post_init__(self) -> None:
        require_name(self.name)
        require_range("max_cranes", self.max_cranes, 0, MAX_UNITS)
        require_range("moves_per_hour", self.moves_per_hour, 0.01, 1e5)


@dataclass(frozen=True)
class Resource:
    """What an allocation counts in each period: a kind of equipment at a berth or a yard."""

    equipment: Equipment
    place: str


@dataclass(frozen=True, kw_only=True)
class Terminal:
    """The places, equipment and shifts that stay the same from one schedule to the next."""

    name: str = ""
    currency: str = ""
    time_model: TimeModel = TimeModel.CLOCK
    berths: tuple[Berth, ...]
    yards: tuple[Yard, ...]
    yard_crane_groups: tuple[CraneGroup, ...] = ()
    equipment: Fleets
    shifts: tuple[Shift, ...]
    outages: tuple[Outage, ...] = ()
    max_cranes_per_vessel: int | None = None
    start_margin_minutes: float = 0
    finish_margin_minutes: float = 0
    transshipment_share: float = 0.0
    working_rules: WorkingRules | None = None
    calendar: tuple[CalendarEntry, ...] = ()
    quay_cranes: tuple[QuayCrane, ...] = ()  # with none, they are numbered and reach everywhere
    handover_minutes: float | None = None  # with none, cranes change berth only between shifts
    vessels: tuple[Vessel, ...] = ()
    ordering: Ordering = _NO_DEADLINE
    late_tolerance_minutes: float = 30  # a ship that is no later than this is a warning, and no alarm
    other_berths: tuple[str, ...] = ()  # that schedules name, but are not ours: their calls are left out
    assumed: bool = False  # built from a schedule, and not yet confirmed by the user

    def __post_init__(self) -> None:
        for field in ("berths", "yards", "shifts"):
            if not getattr(self, field):
                raise InputError(_("{field}: at least one is needed.").format(field=field))
        for field in ("berths", "yards", "yard_crane_groups", "quay_cranes"):
            require_distinct(field, (item.name for item in getattr(self, field)))
        require_distinct("shifts", (shift.start.isoformat("minutes") for shift in self.shifts))
        require_distinct("vessels", (plain(vessel.name) for vessel in self.vessels))
        require_range("max_cranes_per_vessel", self.max_cranes_per_vessel, 0, MAX_UNITS)
        require_range("start_margin_minutes", self.start_margin_minutes, 0, 10_000)
        require_range("finish_margin_minutes", self.finish_margin_minutes, 0, 10_000)
        require_range("transshipment_share", self.transshipment_share, 0, 1)
        require_range("late_tolerance_minutes", self.late_tolerance_minutes, 0, 10_000)
        require_range("handover_minutes", self.handover_minutes, 0, 1440)
        for unknown_names in (_unknown_in_groups, _unknown_in_calendar, _unknown_in_cranes):
            for problem in unknown_names(self):
                raise InputError(problem)

    @cached_property
    def berth_names(self) -> tuple[str, ...]:
        """The names by which calls and pins refer to berths, in order."""
        return tuple(berth.name for berth in self.berths)

    @cached_property
    def yard_names(self) -> tuple[str, ...]:
        """The names by which calls, groups and pins refer to yards, in order."""
        return tuple(yard.name for yard in self.yards)

    @cached_property
    def layout(self) -> Layout:
        """Where each of `resources` stands."""
        from quayplan.core.model.layout import Layout  # NumPy stays out of reading a schedule

        return Layout(len(self.berths), len(self.yards))

    @cached_property
    def resources(self) -> tuple[Resource, ...]:
        """Every resource, in the order of `layout`."""
        return tuple(Resource(kind, place) for kind in Equipment for place in self.places(kind))

    def places(self, kind: Equipment) -> tuple[str, ...]:
        """The names of the berths or yards at which a kind of equipment works."""
        return self.yard_names if kind == Equipment.YARD_CRANE else self.berth_names

    def available(self, kind: Equipment, start: datetime, end: datetime) -> int:
        """Units of a fleet that no outage takes between two times."""
        outages = [o for o in self.outages if o.equipment == kind and o.touches(start, end)]
        lost = sum(o.units for o in outages if not o.crane) + len({o.crane for o in outages if o.crane})
        return max(0, self.equipment[kind].count - lost)

    def available_in_group(self, group: CraneGroup, start: datetime, end: datetime) -> int:
        """A group's yard cranes that no outage takes between two times."""
        lost = sum(o.units for o in self.outages if o.group == group.name and o.touches(start, end))
        return max(0, group.cranes - lost)

    def label(self, kind: Equipment) -> str:
        """What this terminal calls a kind of equipment."""
        return (self.equipment[kind].name or "").strip() or kind.label

    def working_window(self, arrival: datetime, departure: datetime) -> tuple[datetime, datetime]:
        """A stay less its margins. They can leave nothing: then the end is not after the start."""
        start = arrival + timedelta(minutes=self.start_margin_minutes)
        return start, departure - timedelta(minutes=self.finish_margin_minutes)

    def vessel(self, name: str) -> Vessel | None:
        """What is remembered of a ship, whatever the case and the spaces in its name."""
        return self._vessels_by_name.get(plain(name))

    @cached_property
    def _vessels_by_name(self) -> dict[str, Vessel]:
        return {plain(vessel.name): vessel for vessel in self.vessels}

    @property
    def plans_by_ship(self) -> bool:
        """Whether new plans give each ship its cranes. Otherwise they count by berth, as the study does."""
        has_real_work_rules = self.working_rules is not None or self.handover_minutes is not None
        return self.time_model == TimeModel.CLOCK and has_real_work_rules

    @property
    def rules(self) -> WorkingRules:
        """The working rules that are in force. They need real hours, so `whole_shift` has none."""
        return (self.time_model == TimeModel.CLOCK and self.working_rules) or WorkingRules()

    @property
    def handover_time(self) -> timedelta | None:
        """The work that a hand-over costs each crane; None where they are off, as under `whole_shift`."""
        if self.handover_minutes is None or self.time_model != TimeModel.CLOCK:
            return None
        return timedelta(minutes=self.handover_minutes)

    def calendar_entry(self, shift: Shift, day: date) -> CalendarEntry | None:
        """The entry that holds for a shift that starts on this day: the last that matches."""
        return next((entry for entry in reversed(self.calendar) if entry.matches(day, shift.name)), None)

    def cost_factor(self, shift: Shift, day: date) -> float:
        """The shift's own factor times the calendar's."""
        entry = self.calendar_entry(shift, day)
        return shift.cost_factor * (entry.cost_factor if entry else 1.0)

    def crew(self, kind: Equipment, shift: Shift, day: date) -> Crew:
        """The calendar's crews of one kind for a shift that starts on this day, or else the shift's own."""
        entry = self.calendar_entry(shift, day)
        return (entry and entry.crews and entry.crews[kind]) or (shift.crews and shift.crews[kind]) or Crew()

    @cached_property
    def crane_names(self) -> tuple[str, ...]:
        """Every quay crane, in order along the rail."""
        numbers = (str(number + 1) for number in range(self.equipment.quay_crane.count))
        return tuple(crane.name for crane in self.quay_cranes) or tuple(numbers)

    @cached_property
    def crane_reaches(self) -> tuple[range, ...]:
        """The berths, by number, that each of `crane_names` reaches when no crane is stuck."""
        everywhere = (range(len(self.berths)),) * self.equipment.quay_crane.count
        return reaches(self.quay_cranes, self.berth_names) or everywhere

    def reaches_between(self, start: datetime, end: datetime) -> tuple[range, ...]:
        """`crane_reaches` between two times: none for a crane that is out, and less beside a stuck one."""
        found = list(self.crane_reaches)
        for outage in (o for o in self.outages if o.crane and o.touches(start, end)):
            out = self.crane_names.index(outage.crane)
            if outage.stuck_at is not None:
                berth = self.berth_names.index(outage.stuck_at)
                found[:out] = (range(r.start, min(r.stop, berth + 1)) for r in found[:out])
                found[out:] = (range(max(r.start, berth), r.stop) for r in found[out:])
            found[out] = range(0)
        return tuple(found)


def _unknown_in_groups(terminal: Terminal) -> Iterator[str]:
    for group in terminal.yard_crane_groups:
        for yard in group.yards:
            if yard not in terminal.yard_names:
                text = _("Group “{group}” names yard “{yard}”, which the terminal does not have.")
                yield text.format(group=group.name, yard=yard)
    groups = {None, *(group.name for group in terminal.yard_crane_groups)}
    for outage in terminal.outages:
        if outage.group not in groups:
            text = _("An outage names group “{group}”, which the terminal does not have.")
            yield text.format(group=outage.group)


def _unknown_in_calendar(terminal: Terminal) -> Iterator[str]:
    shifts = {shift.name for shift in terminal.shifts}
    for number, entry in enumerate(terminal.calendar):
        for name in sorted(set(entry.shifts or ()) - shifts):
            yield f"calendar[{number}].shifts: " + _("The terminal has no shift “{name}”.").format(name=name)


def _unknown_in_cranes(terminal: Terminal) -> Iterator[str]:
    listed, count = len(terminal.quay_cranes), terminal.equipment.quay_crane.count
    if listed and listed != count:
        text = _("quay_cranes lists {listed}, but the fleet's count is {count}.")
        yield text.format(listed=listed, count=count)
    reaches = dict(zip(terminal.crane_names, terminal.crane_reaches, strict=True))
    for number, outage in enumerate(terminal.outages):
        if outage.crane is None:
            continue
        if outage.crane not in reaches:
            text = _("The terminal has no quay crane “{name}”.")
            yield f"outages[{number}].crane: " + text.format(name=outage.crane)
        elif outage.stuck_at not in (None, *(terminal.berth_names[b] for b in reaches[outage.crane])):
            text = _("Crane {name} does not reach a berth called “{berth}”.")
            yield f"outages[{number}].stuck_at: " + text.format(name=outage.crane, berth=outage.stuck_at)
