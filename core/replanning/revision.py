"""One call in three versions: as it was imported, as the user edited it, and as the newer file has it."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from quayplan.core import text
from quayplan.core.i18n import N_, _
from quayplan.core.limits import MAX_STAY_DAYS
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.split_edits import TOTALS, following_totals

TIMES = ("arrival", "departure")
FIELDS = {
    "vessel": N_("Vessel"),
    "voyage": N_("Voyage"),
    "berth": N_("Berth"),
    "arrival": N_("Arrival"),
    "departure": N_("Departure"),
    "discharge": N_("Discharge"),
    "load": N_("Load"),
    "restow": N_("Restow"),
    "yards": N_("Split over the yards"),
    "max_cranes": N_("Max cranes"),
}


@dataclass(frozen=True)
class Revision:
    """Works out which fields the user and the file each changed, and merges the two."""

    mine: Call
    newer: Call

    @cached_property
    def edited(self) -> list[str]:
        """The fields that the user set."""
        if self.mine.added_by_hand:
            return [name for name in FIELDS if getattr(self.mine, name)]
        return _differing(self.mine.original or self.mine, self.mine)

    @cached_property
    def changed(self) -> list[str]:
        """The fields in which the file brings news."""
        if self.mine.added_by_hand:
            return [name for name in _differing(self.mine, self.newer) if getattr(self.newer, name)]
        return _differing(self.mine.original or self.mine, self.newer)

    @cached_property
    def conflicts(self) -> list[str]:
        """The fields in which the user's edit and the file's news cannot both hold."""
        differing = _differing(self.mine, self.newer)
        clash = {name for name in self.edited if name in self.changed}
        arrival, departure = (
            getattr(self.mine if name in self.edited else self.newer, name) for name in TIMES
        )
        if clash & set(TIMES) or not timedelta() < departure - arrival <= timedelta(days=MAX_STAY_DAYS):
            clash |= set(TIMES)  # a stay is taken whole, from one side or the other
        if "yards" in clash:
            clash |= set(TOTALS)
        return [name for name in differing if name in clash]

    def merged(self, terminal: Terminal, *, keep_mine: bool) -> Call:
        """The file's call with the user's edits. `keep_mine` settles the conflicts."""
        own = {name for name in self.edited if name not in self.conflicts}
        own |= set(self.conflicts) if keep_mine else set()
        fields: dict[str, Any] = {
            name: getattr(self.mine if name in own else self.newer, name) for name in FIELDS
        }
        totals, splitter = (
            {name: fields[name] for name in TOTALS},
            self.mine if "yards" in own else self.newer,
        )
        if splitter.yards is not None and any(getattr(splitter, name) != totals[name] for name in TOTALS):
            fields |= following_totals(splitter, terminal, totals)  # or the split would hide the new totals
        call = Call(**fields, done=self.mine.done)
        return replace(call, original=self.newer) if _differing(call, self.newer) else call

    def file_changes(self) -> str:
        """Each field that the file changes, with its old and new value."""
        return "; ".join(_change(self.mine.original or self.mine, self.newer, name) for name in self.changed)

    def edits(self) -> str:
        """The conflicts, then the edits that are simply kept."""
        differing = _differing(self.mine, self.newer)
        parts = [
            _("{field}: yours {mine}, the file's {theirs}").format(
                field=_(FIELDS[name]), mine=_spelt(self.mine, name), theirs=_spelt(self.newer, name)
            )
            for name in self.conflicts
        ]
        if kept := [
            _(FIELDS[name]) for name in self.edited if name in differing and name not in self.conflicts
        ]:
            parts.append(_("Kept: {fields}").format(fields=", ".join(kept)))
        return "; ".join(parts)


def _differing(a: Call, b: Call) -> list[str]:
    return [name for name in FIELDS if _value(a, name) != _value(b, name)]


def _value(call: Call, name: str) -> object:
    if name == "yards" and call.yards is not None:
        return {yard: count for yard, count in call.yards if count}
    return getattr(call, name)


def _change(before: Call, after: Call, name: str) -> str:
    if name == "yards":
        return _(FIELDS[name])
    same_day = name in TIMES and getattr(before, name).date() == getattr(after, name).date()
    now = text.clock(getattr(after, name)) if same_day else _spelt(after, name)
    return f"{_(FIELDS[name])} {_spelt(before, name)} → {now}"


def _spelt(call: Call, name: str) -> str:
    value = _value(call, name)
    if isinstance(value, datetime):
        return text.day_and_time(value)
    if isinstance(value, dict):
        return " / ".join(f"{yard} {count:,}" for yard, count in value.items()) or "0"
    return f"{value:,}" if isinstance(value, int) else str(value or "–")
