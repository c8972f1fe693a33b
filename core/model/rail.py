"""Quay cranes on their rail: names, reach, and moves between berths."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.validation import require_name, require_range


@dataclass(frozen=True)
class QuayCrane:
    """One named crane, and the berths that it can reach. With no berth, it reaches that end of the quay."""

    name: str
    first_berth: str | None = None
    last_berth: str | None = None

    def __post_init__(self) -> None:
        require_name(self.name)


@dataclass(frozen=True, order=True)
class Handover:
    """Whole cranes that leave a berth for its neighbour within a shift. Pinned at 0, it is forbidden."""

    time: datetime
    from_berth: str
    to_berth: str
    cranes: int

    def __post_init__(self) -> None:
        require_range("cranes", self.cranes, 0, MAX_UNITS)

    @property
    def route(self) -> tuple[datetime, str, str]:
        """When and where, whatever the number of cranes."""
        return self.time, self.from_berth, self.to_berth


@dataclass(frozen=True)
class Lineup:
    """The manned cranes at each berth by name, in order along the rail, from this time to the next lineup."""

    time: datetime
    berths: tuple[tuple[str, ...], ...]


def reaches(cranes: Sequence[QuayCrane], berths: Sequence[str]) -> tuple[range, ...]:
    """Each crane's berths by number. Raises `InputError` unless the cranes could stand on one rail."""
    found: list[range] = []
    for number, crane in enumerate(cranes):
        ends = []
        for field, name, end in (("first_berth", crane.first_berth, 0), ("last_berth", crane.last_berth, -1)):
            if name is not None and name not in berths:
                problem = _("The terminal has no berth “{name}”.").format(name=name)
                raise InputError(f"quay_cranes[{number}].{field}: {problem}")
            ends.append(berths.index(berths[end] if name is None else name))
        reach = range(ends[0], ends[1] + 1)
        if not reach:
            problem = _("The last berth of crane {name} is before its first.").format(name=crane.name)
            raise InputError(f"quay_cranes[{number}].last_berth: {problem}")
        if found and (reach.start < found[-1].start or reach.stop < found[-1].stop):
            field = "first_berth" if reach.start < found[-1].start else "last_berth"
            problem = _(
                "The reach of crane {name} falls back from that of {previous}. "
                "List the cranes in their order along the rail."
            ).format(name=crane.name, previous=cranes[number - 1].name)
            raise InputError(f"quay_cranes[{number}].{field}: {problem}")
        found.append(reach)
    return tuple(found)
