"""A newer schedule laid over the current one, keeping what the user has edited, added and deleted."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import IntEnum, StrEnum

from quayplan.core.assumptions.berthing import assume_berths
from quayplan.core.i18n import N_, _
from quayplan.core.model.case import ShipPin
from quayplan.core.model.new_berths import limits_reach, with_berth, with_other_berth
from quayplan.core.model.schedule import Call, LeftOutRow, Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.pins import ship_pins_following
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import use_terminal
from quayplan.core.replanning.matching import match_calls
from quayplan.core.replanning.news import waits_in_vain
from quayplan.core.replanning.revision import Revision, brief_change
from quayplan.core.text import plain

_LONG_TAIL = 3  # so many calls missing after the file's last are not cancellations: the file ends sooner
_SOON = timedelta(hours=48)  # as far as the next order reaches


class Urgency(IntEnum):
    """Where a call stands at some time. The planner reads about them in this order."""

    ALONGSIDE = 0
    DUE_SOON = 1
    LATER = 2
    LEFT = 3

    @classmethod
    def of(cls, call: Call, now: datetime) -> Urgency:
        """By the call's own times."""
        if call.departure <= now:
            return cls.LEFT
        if call.arrival <= now:
            return cls.ALONGSIDE
        return cls.DUE_SOON if call.arrival <= now + _SOON else cls.LATER

    @property
    def label(self) -> str:
        """The word for it in the user's language."""
        return (_("Alongside"), _("Due soon"), _("Due later"), _("Has left"))[self]


class Fate(StrEnum):
    """What becomes of a call when the newer schedule is merged in."""

    NEW = "new"
    MOVED = "moved"  # another berth or time, and perhaps other counts too
    CHANGED = "changed"
    GONE = "gone"
    SAILED = "sailed"  # older than the file: it stays as history
    KEPT = "kept"  # added by hand, or later than the file reaches
    DELETED = "deleted"  # by the user, and still in the file
    SAME = "same"

    @property
    def label(self) -> str:
        """The word for it in the user's language."""
        return _(_LABELS[self])


_LABELS = {
    Fate.NEW: N_("New call"),
    Fate.MOVED: N_("Moved"),
    Fate.CHANGED: N_("Changed"),
    Fate.GONE: N_("Gone"),
    Fate.SAILED: N_("Sailed"),
    Fate.KEPT: N_("Not in the file"),
    Fate.DELETED: N_("Deleted by you"),
    Fate.SAME: N_("Unchanged"),
}


@dataclass(frozen=True)
class Entry:
    """What becomes of one call. Where `mine` and `theirs` differ, the user has a choice."""

    fate: Fate
    call: Call  # to show it by
    mine: Call | None  # the outcome if the user's side is kept; None leaves it out of the schedule
    theirs: Call | None  # and if the file is followed
    keep: bool = True  # the side that is taken unless the user says otherwise
    file_changes: str = ""
    edits: str = ""
    conflict: bool = False
    brief: str = ""  # the file's news in a few words

    @property
    def outcome(self) -> Call | None:
        """The call unless the user says otherwise."""
        return self.mine if self.keep else self.theirs

    @property
    def has_choice(self) -> bool:
        """Whether keeping the user's version and taking the file's give different calls."""
        return self.mine != self.theirs

    @property
    def status(self) -> str:
        """The fate in words, with any conflict flagged."""
        return _("{status}, conflict").format(status=self.fate.label) if self.conflict else self.fate.label

    @property
    def details(self) -> list[str]:
        """Lines on what the file brings and what the user had edited."""
        return [line for line in (self.file_changes, self.edits) if line]


@dataclass(frozen=True)
class Merge:
    """A newer schedule matched call by call with the current one, to be reviewed and then applied."""

    project: Project  # as it was, but with any berths and yards that the newer file needs
    newer: Schedule
    entries: tuple[Entry, ...]  # the current calls in their order, then the file's others
    still_removed: tuple[Call, ...]  # deleted calls that the file does not have either
    added_places: tuple[str, ...]

    @property
    def summary(self) -> str:
        """One line that counts the calls of each fate, and the conflicts."""
        counts = Counter(entry.fate for entry in self.entries)
        parts = [f"{fate.label} {counts[fate]}" for fate in Fate if counts[fate]]
        if conflicts := sum(entry.conflict for entry in self.entries):
            parts.append(_("Conflicts with your edits {count}").format(count=conflicts))
        return " · ".join(parts)

    @property
    def notes(self) -> list[str]:
        """What to know before accepting: places that were added, or signs of the wrong file."""
        notes = []
        if self.added_places:
            notes.append(_("Added to the terminal: {places}.").format(places=", ".join(self.added_places)))
        if not any(entry.fate in (Fate.SAME, Fate.MOVED, Fate.CHANGED) for entry in self.entries):
            notes.append(_("None of the file's calls is in the current schedule. Is it the right file?"))
        return notes

    def to_review(self, now: datetime) -> list[int]:
        """The entries with something to say, by index: ships alongside first, then those due soon."""

        def place(number: int) -> tuple[Urgency, datetime]:
            call = self.entries[number].call
            return Urgency.of(call, now), call.arrival

        return sorted((n for n, entry in enumerate(self.entries) if entry.details), key=place)

    @property
    def needs_decision(self) -> bool:
        """Whether to look before it is applied: it drops a call, or an edit overrules the file."""
        doubtful = (entry.fate == Fate.GONE or (entry.conflict and entry.keep) for entry in self.entries)
        return bool(self.notes) or any(doubtful)

    def applied(self, choices: Mapping[int, bool] | None = None) -> Project:
        """The updated project. `choices` overrules `Entry.keep`, by the entry's index."""
        calls: list[Call] = []
        places = {}  # in `calls`, by the entry's index
        removed = list(self.still_removed)
        for number, entry in enumerate(self.entries):
            if outcome := entry.mine if (choices or {}).get(number, entry.keep) else entry.theirs:
                places[number] = len(calls)
                calls.append(outcome)
            elif entry.fate == Fate.DELETED:
                removed.append(entry.call)
        mended = {plain(call.voyage) for call in calls if call.added_by_hand and call.voyage}
        left_out = tuple(row for row in self.newer.left_out if _voyage_of(row) not in mended)
        schedule = replace(self.newer, calls=tuple(calls), left_out=left_out, removed=tuple(removed))
        updated = replace(self.project, schedule=schedule)
        return replace(updated, ship_pins=tuple(self._pins_following(updated, places)))

    def _pins_following(self, updated: Project, places: Mapping[int, int]) -> Iterator[ShipPin]:
        """A ship's pins go with it to its new berth and times, as they do when the user moves it."""
        for pin in self.project.ship_pins:
            call = self.project.case.pinned_call(pin)
            if call is None or call not in places:
                yield pin
            else:
                alone = replace(self.project, ship_pins=(pin,))
                yield from ship_pins_following(alone, call, updated.case.calls[places[call]])


def merge_newer(
    project: Project, newer: Schedule, read_with: Terminal | None = None, now: datetime | None = None
) -> Merge:
    """`read_with` is the terminal that the import gave. Only the places that the project lacks are taken.

    A missing call has sailed if it came before `now`, or failing that, before what the file covers.
    """
    before = project.terminal
    offered = read_with or project.terminal
    calls = project.schedule.calls
    removed = project.schedule.removed
    if filed_until := project.past.filed_until:  # those calls are in the project's past, and are no news
        newer = replace(newer, calls=tuple(call for call in newer.calls if call.departure > filed_until))
    matches = match_calls((*calls, *removed), newer.calls)
    mine = {j: calls[i] for i, j in matches.items() if i < len(calls)}
    berths = tuple(dict.fromkeys((*before.berth_names, *offered.berth_names)))
    newer = replace(newer, calls=_with_gaps_filled(newer.calls, mine, berths))
    terminal = _widened(before, offered, newer)
    added = tuple(name for name in terminal.berth_names if name not in before.berth_names)
    added += terminal.yard_names[len(before.yards) :]
    missing = _Missing([call for i, call in enumerate(calls) if i not in matches], newer, now)
    entries = [
        _revised(call, newer.calls[matches[i]], terminal, now) if i in matches else missing.entry(call)
        for i, call in enumerate(calls)
    ]
    edited = [i for i, call in enumerate(calls) if call.original and i in matches]
    for i in sorted(edited, key=lambda i: calls[i].arrival):  # one ship that is freed may free the next
        if waits_in_vain(calls, [entry.outcome for entry in entries], i):
            entries[i] = _revised(calls[i], newer.calls[matches[i]], terminal, now, is_freed=True)
    entries += _others(newer, {j: i >= len(calls) for i, j in matches.items()})
    unmatched = tuple(call for i, call in enumerate(removed, len(calls)) if i not in matches)
    return Merge(use_terminal(project, terminal), newer, tuple(entries), unmatched, added)


def _widened(terminal: Terminal, offered: Terminal, schedule: Schedule) -> Terminal:
    """With the places that the schedule needs. A crane reaches a new berth only where `offered` says so."""
    berths = {call.berth for call in schedule.calls} - set(terminal.berth_names)
    yards = {name for call in schedule.calls for name, count in call.yards or () if count}
    yards -= set(terminal.yard_names)
    for name in offered.other_berths:
        terminal = with_other_berth(terminal, name)
    for b, berth in enumerate(offered.berths):
        if berth.name in berths:
            reached = limits_reach(offered) and any(b in reach for reach in offered.crane_reaches)
            terminal = with_berth(terminal, berth, reached=reached)
    return replace(terminal, yards=(*terminal.yards, *(yard for yard in offered.yards if yard.name in yards)))


def _revised(
    call: Call, newer: Call, terminal: Terminal, now: datetime | None, *, is_freed: bool = False
) -> Entry:
    revision = Revision(call, newer, now, is_freed)
    fate = Fate.MOVED if revision.moved else Fate.CHANGED if revision.changed else Fate.SAME
    mine, theirs = (revision.merged(terminal, keep_mine=side) for side in (True, False))
    return Entry(
        fate,
        newer,
        mine,
        theirs,
        revision.keeps_mine,
        revision.file_changes(),
        revision.edits(),
        bool(revision.conflicts),
        brief_change(call if revision.wait_is_over else call.original or call, newer),
    )


def _others(newer: Schedule, deleted: Mapping[int, bool]) -> Iterator[Entry]:
    for j, call in enumerate(newer.calls):
        if j not in deleted:
            yield Entry(
                Fate.NEW,
                call,
                call,
                call,
                file_changes=_("Containers: {count:,}").format(count=call.containers),
                brief=Fate.NEW.label,
            )
        elif deleted[j]:
            yield Entry(Fate.DELETED, call, None, call, file_changes=_("The file still has it."))


def _voyage_of(row: LeftOutRow) -> str:
    return plain(dict(row.cells).get("voyage", ""))


class _Missing:
    """Why a current call is not among the file's."""

    def __init__(self, calls: list[Call], newer: Schedule, now: datetime | None) -> None:
        self.now = now
        self.first_arrival = min((call.arrival for call in newer.calls), default=datetime.min)
        self.first_departure = min((call.departure for call in newer.calls), default=datetime.min)
        self.last_arrival = max((call.arrival for call in newer.calls), default=datetime.min)
        tail = sum(call.arrival > self.last_arrival and not call.added_by_hand for call in calls)
        self.ends_sooner = tail >= _LONG_TAIL
        self.rows = {_voyage_of(row): row for row in newer.left_out if _voyage_of(row)}

    def entry(self, call: Call) -> Entry:
        if call.added_by_hand:
            return Entry(Fate.KEPT, call, call, None, file_changes=_("You added it."))
        if row := self.rows.get(plain(call.voyage)):
            file_changes = _("Row {row} is left out: {cause}").format(row=row.row, cause=row.cause)
        elif self._has_sailed(call.original or call):
            return Entry(
                Fate.SAILED, call, call, None, file_changes=_("Older than the file. It stays as history.")
            )
        elif self.ends_sooner and call.arrival > self.last_arrival:
            return Entry(Fate.KEPT, call, call, None, file_changes=_("Later than the file's last call."))
        else:
            file_changes = _("The file no longer has it.")
        kept = replace(call, original=None, added_by_hand=True)
        edits = _("You had edited it.") if call.original else ""
        return Entry(Fate.GONE, call, kept, None, False, file_changes, edits, conflict=bool(call.original))

    def _has_sailed(self, call: Call) -> bool:
        # Files list the calls that arrive after some time, or those that have not left by then.
        older = call.arrival < self.first_arrival or call.departure < self.first_departure
        if self.now is None:
            return older
        return call.departure <= self.now or (older and call.arrival < self.now)


def _with_gaps_filled(
    newer: Sequence[Call], mine: Mapping[int, Call], berths: Sequence[str]
) -> tuple[Call, ...]:
    """Where a newer file gives no berth, no departure or no counts, what is already known stands.

    `mine` has the current version of those newer calls that have one, by their index. Only what was imported
    or guessed before is filled in, so the user's edits remain edits. A ship keeps its assumed berth while
    that is free, and otherwise gets another of `berths`.
    """
    calls = [
        _filled(call, mine[j].original or mine[j]) if j in mine else call for j, call in enumerate(newer)
    ]
    typed = {j: call.berth for j, call in mine.items() if calls[j].berth_assumed and not call.berth_assumed}
    loose = {j for j, call in enumerate(calls) if call.berth_assumed and j not in typed}
    if not loose:
        return tuple(calls)
    standing = [
        replace(call, berth="" if j in loose else typed.get(j, call.berth)) for j, call in enumerate(calls)
    ]
    placed = assume_berths(standing, berths, wishes={j: calls[j].berth for j in loose if j in mine})
    return tuple(placed[j] if j in loose else call for j, call in enumerate(calls))


def _filled(call: Call, known: Call) -> Call:
    call = replace(call, service=call.service or known.service, length=call.length or known.length)
    if call.berth_assumed:
        call = replace(call, berth=known.berth, berth_assumed=known.berth_assumed)
    if call.stay_estimated and not known.stay_estimated:
        stay = known.departure - known.arrival  # its length holds even if the ship now comes later
        call = replace(call, departure=call.arrival + stay, stay_estimated=False)
    if known.containers and (call.counts_estimated or not call.containers):
        counts = ("discharge", "load", "restow", "yards", "counts_estimated")
        call = replace(call, **{name: getattr(known, name) for name in counts})
    return call
