"""Pasted rows that lack a berth or counts, beside the calls that are there already."""

from dataclasses import replace
from typing import Any

from quayplan.core.assumptions.berthing import assume_berths
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import add_pasted, change_calls
from quayplan.core.project.split_edits import TOTALS


def paste_calls(project: Project, pasted: Schedule, terminal: Terminal) -> Project:
    """`add_pasted`, where a guess never replaces what a call has, and a new ship gets a free berth."""
    before, after = project.schedule.calls, add_pasted(project, pasted, terminal)
    if not before:
        return after
    rows = {(call.vessel, call.voyage, call.arrival): call for call in pasted.calls}
    updated = (rows.get((call.vessel, call.voyage, call.arrival)) for call in after.schedule.calls)
    changes = {i: _kept(old, row) for i, (old, row) in enumerate(zip(before, updated, strict=False)) if row}
    after = change_calls(after, changes)
    known, fresh = after.schedule.calls[: len(before)], after.schedule.calls[len(before) :]
    fresh = tuple(replace(call, berth="") if call.berth_assumed else call for call in fresh)
    calls = assume_berths([*known, *fresh], after.terminal.berth_names)
    return replace(after, schedule=replace(after.schedule, calls=tuple(calls)))


def _kept(old: Call, row: Call) -> dict[str, Any]:
    fields: dict[str, Any] = {"service": row.service or old.service, "length": row.length or old.length}
    if row.berth_assumed:
        fields |= {"berth": old.berth, "berth_assumed": old.berth_assumed}
    if row.counts_estimated and not old.uncounted:
        fields |= {name: getattr(old, name) for name in (*TOTALS, "yards", "counts_estimated")}
    elif not row.uncounted:
        fields["counts_estimated"] = row.counts_estimated
    return fields
