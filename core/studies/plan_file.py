"""Reading back the plan that `quayplan plan --json` wrote. It has no moves, so the best ones are found."""

from dataclasses import dataclass, fields
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.files.json_file import load_json
from quayplan.core.files.records import decode
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.spans import Step
from quayplan.core.model.terminal import Equipment
from quayplan.core.model.validation import require_range
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.by_ship.evaluate import evaluate_profiles

Profile = tuple[Step, ...]


@dataclass(frozen=True)
class _Ship:
    """The fields that are read from an entry of `ships`."""

    call: int
    vessel: str
    berth: str
    profile: Profile

    def __post_init__(self) -> None:
        for step in self.profile:
            require_range("cranes", step.cranes, 0, MAX_UNITS)
        if any(step.time >= later.time for step, later in pairwise(self.profile)):
            raise InputError(_("The steps of a profile must be in order of time."))
        if self.profile and self.profile[-1].cranes:
            raise InputError(_("The last step of a profile must have 0 cranes."))


def load_plan(path: Path, case: Case) -> Plan:
    """The plan by ship if the file has `ships`, and otherwise its counts by berth with their hand-overs.

    Raises `InputError` unless the file has the case's periods, places and calls.
    """
    case.require_plannable()
    return load_json(path, 1, lambda _format, data: _plan(data, case))


def _plan(data: dict[str, Any], case: Case) -> Plan:
    allocation = _allocation(data, case)
    if data.get("ships") is None:
        return evaluate(case, allocation, handovers=_handovers(data, case))
    return evaluate_profiles(case, _profiles(data, case), allocation)


def _allocation(data: dict[str, Any], case: Case) -> Ints:
    terminal = case.terminal
    try:
        starts = [datetime.fromisoformat(period["start"]) for period in data["periods"]]
        tables = [data["allocation"][kind.value] for kind in Equipment]
    except (KeyError, TypeError, ValueError):
        message = _("The file holds no periods and allocation, as “plan --json” writes them.")
        raise InputError(message) from None
    if starts != [period.start for period in case.periods]:
        raise _misfit("periods")
    for field, names in (("berths", terminal.berth_names), ("yards", terminal.yard_names)):
        if field in data and data[field] != list(names):
            raise _misfit(field)

    counts = []
    for kind, table in zip(Equipment, tables, strict=True):
        field = f"allocation.{kind.value}"
        rows = decode(tuple[tuple[int, ...], ...], table, field)
        if [len(row) for row in rows] != [len(terminal.places(kind))] * len(starts):
            raise _misfit(field)
        for extreme in (min(map(min, rows)), max(map(max, rows))):
            require_range(field, extreme, 0, MAX_UNITS)
        counts.append(np.array(rows, dtype=np.int64))
    return np.hstack(counts)


def _handovers(data: dict[str, Any], case: Case) -> tuple[Handover, ...]:
    names = {"time": "time", "from": "from_berth", "to": "to_berth", "cranes": "cranes"}
    handovers = decode(tuple[Handover, ...], _with_fields(data.get("handovers", []), names), "handovers")
    terminal = case.terminal
    for number, handover in enumerate(handovers):
        berths = {handover.from_berth, handover.to_berth} & set(terminal.berth_names)
        in_the_plan = case.periods[0].start <= handover.time < case.periods[-1].end
        if terminal.handover_time is None or len(berths) < 2 or not in_the_plan:
            raise _misfit(f"handovers[{number}]")
    return handovers


def _profiles(data: dict[str, Any], case: Case) -> list[Profile]:
    """One for each call. A call that the file does not list has no cranes."""
    names = {field.name: field.name for field in fields(_Ship)}
    ships = decode(tuple[_Ship, ...], _with_fields(data["ships"], names), "ships")
    if not case.terminal.plans_by_ship:
        raise _misfit("ships")
    unlisted = {(number, call.vessel, call.berth) for number, call in enumerate(case.calls)}
    profiles: list[Profile] = [()] * len(case.calls)
    for number, ship in enumerate(ships):
        if (ship.call, ship.vessel, ship.berth) not in unlisted:
            raise _misfit(f"ships[{number}]")
        unlisted.remove((ship.call, ship.vessel, ship.berth))
        profiles[ship.call] = ship.profile
    return profiles


def _with_fields(listed: Any, names: dict[str, str]) -> Any:
    """A list's entries with only some of their fields, renamed. What is no such list is left to `decode`."""
    if not isinstance(listed, list) or not all(isinstance(entry, dict) for entry in listed):
        return listed
    return [{names[name]: value for name, value in entry.items() if name in names} for entry in listed]


def _misfit(field: str) -> InputError:
    return InputError(f"{field}: " + _("The plan does not fit its schedule and terminal."))
