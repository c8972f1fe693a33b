"""Edits of the schedule's calls. Each leaves a trace, so that a newer import can keep it."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_STAY_DAYS
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.pins import ship_pins_following
from quayplan.core.project.project import Project
from quayplan.core.project.split_edits import TOTALS, following_totals
from quayplan.core.project.terminal_edits import use_terminal

_NEW_STAY = timedelta(hours=12)


def change_call(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of one call, as `change_calls` does for several."""
    return change_calls(project, {index: changes})


def change_calls(project: Project, changes: Mapping[int, Mapping[str, Any]]) -> Project:
    """Change fields of calls, by index. A split that was set by hand follows a change of the totals."""
    calls = list(project.schedule.calls)
    for index, fields in changes.items():
        call = calls[index]
        if call.yards is not None and "yards" not in fields:
            totals = {name: fields[name] for name in TOTALS if name in fields}
            others = {name: value for name, value in fields.items() if name not in TOTALS}
            fields = others | following_totals(call, project.terminal, totals)
        edited = call.edited(**fields)
        if call.label and not edited.label:
            raise InputError(_("A call needs a vessel or a voyage."))
        calls[index] = edited.original if replace(edited, original=None) == edited.original else edited
        if project.ship_pins:
            project = replace(project, ship_pins=ship_pins_following(project, index, edited))
    return _with_schedule(project, calls=tuple(calls))


def keeping_stay(call: Call, changes: dict[str, Any]) -> dict[str, Any]:
    """An arrival that is moved past the departure, or too far before it, takes the departure along."""
    stay = call.departure - changes.get("arrival", call.arrival)
    if "departure" in changes or timedelta() < stay <= timedelta(days=MAX_STAY_DAYS):
        return changes
    return {**changes, "departure": changes["arrival"] + (call.departure - call.arrival)}


def new_call(project: Project, today: date) -> Call:
    """A call to be filled in: at the berth that is free first, as soon as it is."""
    calls, berths = project.schedule.calls, project.terminal.berth_names
    opening = min((call.arrival for call in calls), default=datetime.combine(today, time(6)))
    free = {b: max((call.departure for call in calls if call.berth == b), default=opening) for b in berths}
    berth = min(berths, key=free.__getitem__)
    return Call(_("New vessel"), berth, free[berth], free[berth] + _NEW_STAY)


def add_calls(project: Project, calls: Iterable[Call]) -> Project:
    """Append calls, marked as the user's own so that a newer schedule does not remove them."""
    added = (replace(call, original=None, done=(), added_by_hand=True) for call in calls)
    return _with_schedule(project, calls=(*project.schedule.calls, *added))


def delete_calls(project: Project, indices: Collection[int]) -> Project:
    """Remove calls. Imported ones are remembered, so that a newer schedule does not bring them back."""
    calls, gone = project.schedule.calls, set(indices)
    imported = (calls[i].original or calls[i] for i in sorted(gone) if not calls[i].added_by_hand)
    return _with_schedule(
        project,
        calls=tuple(call for i, call in enumerate(calls) if i not in gone),
        removed=(*project.schedule.removed, *imported),
    )


def add_pasted(project: Project, pasted: Schedule, terminal: Terminal) -> Project:
    """Take in pasted rows. A row for a call that is already there updates it, and is not added again.

    `terminal` is the one that the rows were read for. It is taken unless calls would lose their berths by it.
    """
    if not project.schedule.calls or set(project.terminal.berths) <= set(terminal.berths):
        project = use_terminal(project, terminal)
    if not project.schedule.calls and not project.schedule.left_out:
        return replace(project, schedule=pasted)
    known = {_identity(call): index for index, call in enumerate(project.schedule.calls)}
    changes: dict[int, dict[str, Any]] = {}
    fresh = []
    for call in pasted.calls:
        index = known.pop(_identity(call), None)
        if index is None:
            fresh.append(call)
            continue
        names = ["arrival", "departure", *(name for name in ("service", "length") if getattr(call, name))]
        if not call.berth_assumed:  # rows that give only the times leave the berth and the work as they are
            names.append("berth")
        if call.containers and not call.counts_estimated:
            names += TOTALS if call.yards is None else (*TOTALS, "yards")
        if call.max_cranes is not None:
            names.append("max_cranes")
        changes[index] = {name: getattr(call, name) for name in names}
    project = add_calls(change_calls(project, changes), fresh)
    return _with_schedule(project, left_out=(*project.schedule.left_out, *pasted.left_out))


def _identity(call: Call) -> tuple[str, str | datetime]:
    return call.vessel, call.voyage or call.arrival


def keep_dates(project: Project, first: date, last: date) -> Project:
    """Keep the calls that arrive on these days. The others are not deleted for good: an import has them."""
    calls = tuple(call for call in project.schedule.calls if first <= call.arrival.date() <= last)
    if not calls:
        raise InputError(_("No call arrives in this date range."))
    return _with_schedule(project, calls=calls)


def _with_schedule(project: Project, **changes: Any) -> Project:
    return replace(project, schedule=replace(project.schedule, **changes))
