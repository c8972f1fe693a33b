"""The limits of a case, one by one and by name. The solvers' `Problem` holds them merged."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

import numpy as np

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.pins import is_past
from quayplan.core.project.terminal_edits import changed_at


class BindingLimit(StrEnum):
    """What can hold a ship back."""

    FLEET = "fleet"
    GROUP = "group"
    BERTH = "berth"
    YARD = "yard"
    VESSEL = "vessel"
    OUTAGE = "outage"
    PIN = "pin"
    UNDER_WAY = "under_way"  # the shift had begun at the re-planning time
    MARGIN = "margin"
    TIME = "time"  # the ship leaves before it can be worked at all
    MANNING = "manning"  # no limit: the plan leaves units unmanned


@dataclass(frozen=True)
class Limit:
    """A number of units that the user can raise: a fleet, a group, or a berth's, yard's or vessel's most."""

    binding: BindingLimit
    equipment: Equipment
    index: int  # of the group, berth, yard or call; 0 for a fleet
    name: str
    size: int

    @property
    def label(self) -> str:
        """The limit's name in the user's language."""
        labels = {
            BindingLimit.FLEET: _("{equipment} in the fleet"),
            BindingLimit.GROUP: _("Yard cranes of group {name}"),
            BindingLimit.BERTH: _("Quay cranes at berth {name}"),
            BindingLimit.YARD: _("Yard cranes in {name}"),
            BindingLimit.VESSEL: _("Quay cranes on {name} at a time"),
        }
        return labels[self.binding].format(equipment=self.equipment.label, name=self.name)

    def raised(self, case: Case, units: int) -> Case:
        """The case with this limit higher by `units`."""
        terminal, size = case.terminal, self.size + units
        changes: dict[str, Any]
        match self.binding:
            case BindingLimit.FLEET:
                fleet = replace(terminal.equipment[self.equipment], count=size)
                changes = {"equipment": replace(terminal.equipment, **{self.equipment.value: fleet})}
            case BindingLimit.GROUP:
                groups = terminal.yard_crane_groups
                changes = {"yard_crane_groups": changed_at(groups, self.index, {"cranes": size})}
            case BindingLimit.BERTH:
                changes = {"berths": changed_at(terminal.berths, self.index, {"max_cranes": size})}
            case BindingLimit.YARD:
                changes = {"yards": changed_at(terminal.yards, self.index, {"max_cranes": size})}
            case _:
                return with_call_edited(case, self.index, max_cranes=size)
        return replace(case, terminal=replace(terminal, **changes))


def with_call_edited(case: Case, index: int, **changes: Any) -> Case:
    """The case with one call changed, as if by the user."""
    calls = (*case.calls[:index], case.calls[index].edited(**changes), *case.calls[index + 1 :])
    return replace(case, schedule=replace(case.schedule, calls=calls))


def vessel_limit(case: Case, index: int) -> Limit | None:
    """The most quay cranes on a call, its own or the terminal's; `None` if there is no limit."""
    call = case.calls[index]
    size = case.terminal.max_cranes_per_vessel if call.max_cranes is None else call.max_cranes
    return None if size is None else Limit(BindingLimit.VESSEL, Equipment.QUAY_CRANE, index, call.label, size)


@dataclass(frozen=True, eq=False)
class LimitTable:
    """Every limit on the counts of an allocation."""

    limits: tuple[Limit, ...]
    members: Bools  # (limits, resources)
    out: Ints  # (periods, limits) units that outages take
    available: Ints  # (periods, limits)
    pinned: Bools  # (periods, resources)
    past: Bools  # (periods,) begun before the re-planning time

    @staticmethod
    def of(case: Case) -> LimitTable:
        """The fleets, then the groups, then the berths' and yards' own limits."""
        terminal, periods = case.terminal, case.periods
        quay, yard = Equipment.QUAY_CRANE, Equipment.YARD_CRANE
        rows = [
            (Limit(BindingLimit.FLEET, kind, 0, "", terminal.equipment[kind].count), terminal.places(kind))
            for kind in Equipment
        ]
        rows += [
            (Limit(BindingLimit.GROUP, yard, g, group.name, group.cranes), group.yards)
            for g, group in enumerate(terminal.yard_crane_groups)
        ]
        own = [
            (BindingLimit.BERTH, quay, b, berth.name, berth.max_cranes)
            for b, berth in enumerate(terminal.berths)
        ]
        own += [
            (BindingLimit.YARD, yard, i, place.name, place.max_cranes)
            for i, place in enumerate(terminal.yards)
        ]
        rows += [
            (Limit(binding, kind, i, name, most), (name,))
            for binding, kind, i, name, most in own
            if most is not None
        ]
        limits, resources = tuple(limit for limit, _places in rows), terminal.resources
        members = [
            [c.equipment == limit.equipment and c.place in at for c in resources] for limit, at in rows
        ]

        out = np.zeros((len(periods), len(limits)), dtype=np.int64)
        for outage in terminal.outages:
            touched = [outage.start < period.end and period.start < outage.end for period in periods]
            hit = [
                (limit.binding, limit.equipment) == (BindingLimit.FLEET, outage.equipment)
                or (limit.binding, limit.name) == (BindingLimit.GROUP, outage.group)
                for limit in limits
            ]
            out += outage.units * np.outer(touched, hit)
        pinned = np.zeros((len(periods), len(resources)), dtype=np.bool_)
        for cell in case.cells(case.pins):
            pinned[cell] = True
        past = [is_past(case, t) for t in range(len(periods))]
        available = np.maximum(np.array([limit.size for limit in limits]) - out, 0)
        return LimitTable(limits, np.array(members), out, available, pinned, np.array(past))

    def room(self, counts: Ints) -> Ints:  # (periods, limits)
        """Units that each limit still allows; below zero where it is broken."""
        return self.available - counts @ self.members.T
