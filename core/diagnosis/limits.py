"""What can hold a ship back, by name."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment


class BindingLimit(StrEnum):
    """What can hold a ship back. Of two that do so for equally long, the earlier is the main cause."""

    TIME = "time"  # the ship leaves before it can be worked at all
    UNDER_WAY = "under_way"  # the shift had begun at the re-planning time
    PIN = "pin"
    VESSEL = "vessel"
    BERTH = "berth"
    STUCK = "stuck"  # a crane that cannot be pushed shortens the others' reach
    REACH = "reach"
    CREW = "crew"  # the most crews that can be had in a shift
    OUTAGE = "outage"
    FLEET = "fleet"
    GROUP = "group"
    YARD = "yard"
    MARGIN = "margin"
    MANNING = "manning"  # no limit: the plan leaves units unmanned


@dataclass(frozen=True)
class Limit:
    """A number of units that cannot be passed: a fleet, its crews, a group, a reach, or a place's most."""

    binding: BindingLimit
    equipment: Equipment
    index: int  # of the group, berth, yard or call; 0 for the others
    name: str  # of that, or of a run of berths
    size: int  # 0 for crews and reach, which differ from shift to shift
    fleet: str  # what the terminal calls the equipment

    @property
    def label(self) -> str:
        """The limit's name in the user's language."""
        labels = {
            BindingLimit.FLEET: _("{equipment} in the fleet"),
            BindingLimit.CREW: _("{equipment} with a crew"),
            BindingLimit.GROUP: _("{equipment} of group {name}"),
            BindingLimit.BERTH: _("{equipment} at berth {name}"),
            BindingLimit.REACH: _("{equipment} that reach {name}"),
            BindingLimit.YARD: _("{equipment} in {name}"),
            BindingLimit.VESSEL: _("{equipment} on {name} at a time"),
        }
        return labels[self.binding].format(equipment=self.fleet, name=self.name)


def vessel_limit(case: Case, index: int) -> Limit | None:
    """The most quay cranes on a call: its own, the terminal's, or by its length. `None` for no limit."""
    call, kind = case.calls[index], Equipment.QUAY_CRANE
    if (size := call.crane_limit(case.terminal.max_cranes_per_vessel)) is None:
        return None
    return Limit(BindingLimit.VESSEL, kind, index, call.label, size, case.terminal.label(kind))
