"""Reading back the allocation that `quayplan plan --json` wrote."""

from datetime import datetime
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
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment
from quayplan.core.model.validation import require_range


def load_allocation(path: Path, case: Case) -> tuple[Ints, tuple[Handover, ...]]:
    """The counts and the hand-overs. Raises `InputError` unless they have the case's periods and places."""
    return load_json(path, 1, lambda _format, data: (_allocation(data, case), _handovers(data, case)))


def _handovers(data: dict[str, Any], case: Case) -> tuple[Handover, ...]:
    fields, listed = {"from": "from_berth", "to": "to_berth"}, data.get("handovers", [])
    if isinstance(listed, list) and all(isinstance(entry, dict) for entry in listed):
        listed = [
            {fields.get(key, key): entry.get(key) for key in ("time", "from", "to", "cranes")}
            for entry in listed
        ]
    handovers = decode(tuple[Handover, ...], listed, "handovers")
    made = case.replan.old_handovers if case.replan else ()
    allowed = {handover.route for handover in (*possible_handovers(case), *made)}
    for number, handover in enumerate(handovers):
        if handover.route not in allowed:
            raise InputError(f"handovers[{number}]: " + _("The plan does not fit its schedule and terminal."))
    return handovers


def _allocation(data: dict[str, Any], case: Case) -> Ints:
    try:
        starts = [datetime.fromisoformat(period["start"]) for period in data["periods"]]
        tables = [data["allocation"][kind.value] for kind in Equipment]
    except (KeyError, TypeError, ValueError):
        raise InputError(
            _("The file holds no periods and allocation, as “plan --json” writes them.")
        ) from None
    terminal, counts = case.terminal, []
    places = {"berths": list(terminal.berth_names), "yards": list(terminal.yard_names)}
    fits = starts == [p.start for p in case.periods] and all(data.get(k, v) == v for k, v in places.items())
    for kind, table in zip(Equipment, tables, strict=True):
        field = f"allocation.{kind.value}"
        rows = decode(tuple[tuple[int, ...], ...], table, field)
        if not fits or [len(row) for row in rows] != [len(terminal.places(kind))] * len(starts):
            raise InputError(_("The plan does not fit its schedule and terminal."))
        for extreme in (min(map(min, rows)), max(map(max, rows))):
            require_range(field, extreme, 0, MAX_UNITS)
        counts.append(np.array(rows, dtype=np.int64))
    return np.hstack(counts)
