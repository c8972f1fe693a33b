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
    "service": N_("Service"),
    "length": N_("Length (m)"),
}
_COUNTS = (*TOTALS, "yards")
_NOTICED = timedelta(minutes=15)  # a smaller change of a time is left out of the brief news
_NOTICED_SHARE = 0.1  # and so is a smaller change of the counts, beside other news
_PARTICULARS = ("service", "length")  # no news when a file is the first to give them


@dataclass(frozen=True)
class Revision:
    """Works out which fields the user and the file each changed, and merges the two."""

    mine: Call
    newer: Call
    now: datetime | None = None  # when the file was downloaded, if that is known
    is_freed: bool = False  # the user had put the ship off, behind one that is no longer in its way

    @property
    def _imported(self) -> Call:
        return self.mine.original or self.mine

    @cached_property
    def edited(self) -> list[str]:
        """The fields that the user set. A guess is not theirs."""
        mine = self.mine
        guessed = ("berth",) * mine.berth_assumed + _COUNTS * mine.counts_estimated
        guessed += ("departure",) * mine.stay_estimated
        names = (
            [n for n in FIELDS if getattr(mine, n)]
            if mine.added_by_hand
            else _differing(self._imported, mine)
        )
        return [name for name in names if name not in guessed]

    @cached_property
    def changed(self) -> list[str]:
        """The fields in which the file brings news."""
        names = _differing(self._imported, self.newer)
        if self.mine.added_by_hand:
            names = [name for name in names if getattr(self.newer, name)]
        return [name for name in names if name not in _PARTICULARS or getattr(self._imported, name)]

    @property
    def moved(self) -> bool:
        """Whether the file has the ship at another berth or time than before."""
        return self.wait_is_over or any(
            getattr(self._imported, name) != getattr(self.newer, name) for name in ("berth", *TIMES)
        )

    @cached_property
    def conflicts(self) -> list[str]:
        """The fields in which the user's edit and the file's news cannot both hold."""
        differing = _differing(self.mine, self.newer)
        clash = {name for name in self.edited if name in self.changed}
        clash |= {"berth"} & self._facts & set(self.edited)
        clash |= set(TIMES) if self.wait_is_over else set()
        arrival, departure = (
            getattr(self.mine if name in self.edited else self.newer, name) for name in TIMES
        )
        if clash & set(TIMES) or not timedelta() < departure - arrival <= timedelta(days=MAX_STAY_DAYS):
            clash |= set(TIMES)  # a stay is taken whole, from one side or the other
        if "yards" in clash:
            clash |= set(TOTALS)
        return [name for name in differing if name in clash]

    @cached_property
    def _facts(self) -> set[str]:
        """The fields in which the file reports what has happened since, and no longer what is expected."""
        newer = self.newer
        if self.now is None or newer.arrival > self.now:
            return set()
        facts = set()
        if (newer.work_start or "arrival" in self.changed) and not newer.berth_assumed:
            facts.add("berth")
        if newer.departure <= self.now and "departure" in self.changed:
            facts.update(TIMES)
        return facts

    @cached_property
    def _overtaken(self) -> bool:
        """Whether the user's times were for a stay that has since moved, or for a wait that is over."""
        is_news = "arrival" in self.changed or self.wait_is_over
        return is_news and any(name in TIMES for name in self.conflicts)

    @property
    def wait_is_over(self) -> bool:
        """Whether the ship is freed, or the file reports work before the arrival that the user typed."""
        if self.is_freed:
            return True
        began = self.newer.work_start
        if began is None or self.now is None or began == self._imported.work_start:
            return False
        return "arrival" in self.edited and began <= self.now and began < self.mine.arrival

    @cached_property
    def keeps_mine(self) -> bool:
        """The side that settles conflicts by default. A ship that has moved takes its new times.

        One that has berthed or left did so where and when the file says.
        """
        settled = self._facts | set(TIMES if self._overtaken else ())
        return not self.conflicts or any(name not in settled for name in self.conflicts)

    def merged(self, terminal: Terminal, *, keep_mine: bool) -> Call:
        """The file's call with the user's edits. `keep_mine` settles the conflicts."""
        own = {name for name in self.edited if name not in self.conflicts}
        own |= set(self.conflicts) if keep_mine else set()
        # The file's times hold on its own side, and on both where the choice is about other fields.
        if self._overtaken and (self.keeps_mine or not keep_mine):
            own -= set(TIMES)
        fields: dict[str, Any] = {
            name: getattr(self.mine if name in own else self.newer, name) for name in FIELDS
        }
        if self._overtaken and own & set(TIMES):
            fields["arrival"], fields["departure"] = self._own_stay
        totals = {name: fields[name] for name in TOTALS}
        splitter = self.mine if "yards" in own else self.newer
        if splitter.yards is not None and any(getattr(splitter, name) != totals[name] for name in TOTALS):
            fields |= following_totals(splitter, terminal, totals)  # or the split would hide the new totals
        call = Call(
            **fields,
            done=self.mine.done,
            counted=self.mine.counted,
            berth_assumed=self.newer.berth_assumed and "berth" not in own,
            counts_estimated=self.newer.counts_estimated and not own & set(_COUNTS),
            stay_estimated=self.newer.stay_estimated and "departure" not in own,
            work_start=self.newer.work_start,
            work_end=self.newer.work_end,
        )
        return replace(call, original=self.newer) if _differing(call, self.newer) else call

    @property
    def _own_stay(self) -> tuple[datetime, datetime]:
        """One who set only the departure chose the length of the stay, and not when the ship comes."""
        arrival = self.mine.arrival if "arrival" in self.edited else self.newer.arrival
        return arrival, arrival + (self.mine.departure - self.mine.arrival)

    def file_changes(self) -> str:
        """Each field that the file changes, with its old and new value."""
        return "; ".join(_change(self._imported, self.newer, name) for name in self.changed)

    def edits(self) -> str:
        """The conflicts, then the edits that are simply kept."""
        differing = _differing(self.mine, self.newer)
        parts = [
            _("{field}: yours {mine}, the file's {theirs}").format(
                field=_(FIELDS[name]), mine=_spelt(self.mine, name), theirs=_spelt(self.newer, name)
            )
            for name in self.conflicts
            if not (self._overtaken and name in TIMES)
        ]
        if self._overtaken:
            parts.insert(0, self._times_note())
        if kept := [
            _(FIELDS[name]) for name in self.edited if name in differing and name not in self.conflicts
        ]:
            parts.append(_("Kept: {fields}").format(fields=", ".join(kept)))
        return "; ".join(parts)

    def _times_note(self) -> str:
        if "arrival" not in self.changed:
            message = _(
                "It no longer has to wait, and takes the file's times. Yours were {arrival} – {departure}"
            )
            return message.format(
                arrival=text.day_and_time(self.mine.arrival), departure=text.day_and_time(self.mine.departure)
            )
        if self.keeps_mine:
            return _("The ship has moved, so its new times replace yours")
        arrival, departure = map(text.day_and_time, self._own_stay)
        message = _(
            "The ship has moved, and takes its new times. With yours it stays {arrival} – {departure}"
        )
        return message.format(arrival=arrival, departure=departure)


def brief_change(before: Call, after: Call) -> str:
    """What crews notice of a change, in a few words: `1B → 2B · berths +4 h · moves +120`."""
    parts = [f"{before.berth} → {after.berth}"] if after.berth != before.berth else []
    slip = after.arrival - before.arrival
    later = after.departure - before.departure
    if abs(slip) >= _NOTICED:
        parts.append(_("berths {hours} h").format(hours=_signed_hours(slip)))
    if abs(later) >= _NOTICED and abs(later - slip) >= _NOTICED:
        parts.append(_("leaves {hours} h").format(hours=_signed_hours(later)))
    more = after.containers - before.containers
    if more and (not parts or abs(more) >= _NOTICED_SHARE * before.containers):
        parts.append(_("moves {count:+,}").format(count=more))
    return " · ".join(parts)


def _signed_hours(length: timedelta) -> str:
    return f"{length / timedelta(hours=1):+.1f}".removesuffix(".0")


def _differing(a: Call, b: Call) -> list[str]:
    return [name for name in FIELDS if _value(a, name) != _value(b, name)]


def _value(call: Call, name: str) -> object:
    if name == "yards" and call.yards is not None:
        return {yard: count for yard, count in call.yards if count}
    return (call.berth, call.berth_assumed) if name == "berth" else getattr(call, name)


def _change(before: Call, after: Call, name: str) -> str:
    if name == "yards":
        return _(FIELDS[name])
    same_day = name in TIMES and getattr(before, name).date() == getattr(after, name).date()
    now = text.clock(getattr(after, name)) if same_day else _spelt(after, name)
    return f"{_(FIELDS[name])} {_spelt(before, name)} → {now}"


def _spelt(call: Call, name: str) -> str:
    if name == "berth":
        return _("{berth} (assumed)").format(berth=call.berth) if call.berth_assumed else call.berth
    value = _value(call, name)
    if name in TOTALS and call.counts_estimated:
        return _("{count:,} (estimated)").format(count=value)
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, datetime):
        return text.day_and_time(value)
    if isinstance(value, dict):
        return " / ".join(f"{yard} {count:,}" for yard, count in value.items()) or "0"
    return f"{value:,}" if isinstance(value, int) else str(value or "–")
