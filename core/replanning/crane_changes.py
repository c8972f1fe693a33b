"""What a re-plan changes now, crane by crane: in the running shift, and the next if it is near."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.past import ShipWork
from quayplan.core.model.periods import period_holding
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.replanning.history import ship_work
from quayplan.core.replanning.matching import match_calls

_NEAR = timedelta(hours=3)  # a shift that starts within this time is as good as running
_WORTH_TELLING = timedelta(minutes=20)  # a start or a finish that moves by less is no change to a foreman


@dataclass(frozen=True)
class CraneChange:
    """Something that one or more cranes do otherwise than they were told."""

    cranes: tuple[str, ...]  # in order along the rail
    time: datetime  # from when it differs
    end: datetime  # and until when
    old: Call | None  # the ship that they were told
    new: Call | None  # and the one that they work
    sentence: str  # without the cranes' names

    @property
    def crane(self) -> str:
        """The names as one text. Bare numbers get the word."""
        names = ", ".join(self.cranes)
        return _("Crane {name}").format(name=names) if self.cranes[0].isdecimal() else names


@dataclass(frozen=True)
class _Post:
    """One crane's time on a ship."""

    call: Call
    start: datetime
    end: datetime

    @property
    def ship(self) -> str:
        return f"{self.call.label} ({self.call.berth})"

    def overlap(self, other: "_Post") -> timedelta:
        return max(timedelta(), min(self.end, other.end) - max(self.start, other.start))


def crane_changes(plan: Plan) -> tuple[CraneChange, ...]:
    """In order of time, and then along the rail.

    Only a re-plan by ship has any. A plan by berth does not decide which crane works which ship.
    """
    replan = plan.case.replan
    if replan is None or not replan.old_work or plan.spans is None:
        return ()
    terminal = plan.case.terminal
    until = min(period_holding(terminal.shifts, replan.start + _NEAR).end, replan.old_end)
    work = ship_work(plan, replan.start, datetime.max)
    old = _by_crane(_as_ships_of(work, replan.old_work), replan.start)
    new = _by_crane(work, replan.start)
    cranes_of: dict[CraneChange, list[str]] = defaultdict(list)
    for crane in terminal.crane_names:
        out = [(outage.start, outage.end) for outage in terminal.outages if outage.crane == crane]
        for change in _changes_of(old[crane], new[crane], out):
            if change.time < until:
                cranes_of[change].append(crane)
    changes = (replace(change, cranes=tuple(cranes)) for change, cranes in cranes_of.items())
    return tuple(sorted(changes, key=lambda change: change.time))


def _as_ships_of(work: Sequence[ShipWork], old_work: Sequence[ShipWork]) -> Iterator[ShipWork]:
    """The old work, with each ship that is still at its berth as the new plan knows it."""
    matches = match_calls([ship.call for ship in old_work], [ship.call for ship in work])
    for number, ship in enumerate(old_work):
        call = work[matches[number]].call if number in matches else ship.call
        yield replace(ship, call=call) if call.berth == ship.call.berth else ship


def _by_crane(work: Iterable[ShipWork], since: datetime) -> dict[str, list[_Post]]:
    found = defaultdict(list)
    for ship in work:
        for spell in ship.spells:
            if spell.end > since:
                found[spell.crane].append(_Post(ship.call, max(spell.start, since), spell.end))
    return found


def _changes_of(
    old: list[_Post], new: list[_Post], out: list[tuple[datetime, datetime]]
) -> Iterator[CraneChange]:
    """One crane's. Each new post is held against the old one on its ship, or else against one it replaces."""

    def is_out(start: datetime, end: datetime) -> bool:
        return any(begins < end and start < ends for begins, ends in out)

    unmatched = list(old)
    other_ships = []
    for post in new:
        same_ship = [each for each in unmatched if each.call == post.call]
        if not same_ship:
            other_ships.append(post)
            continue
        told = max(same_ship, key=post.overlap)
        unmatched.remove(told)
        yield from _with_other_times(told, post, breaks_down=is_out(post.end, told.end))
    for post in other_ships:
        told = max(unmatched, key=post.overlap, default=post)
        if told is not post and told.overlap(post):
            unmatched.remove(told)
            message = _("Works {ship} from {start} to {end}, instead of {old}.")
            yield _change(min(told.start, post.start), told, post, message, post.start, post.end)
        elif post.end - post.start >= _WORTH_TELLING:
            yield _change(
                post.start, None, post, _("Works {ship} from {start} to {end}."), post.start, post.end
            )
    for told in unmatched:
        if is_out(told.start, told.end):
            message = _("Is out, and does not work {old} from {start} to {end}.")
        else:
            message = _("Does not work {old} from {start} to {end}.")
        if told.end - told.start >= _WORTH_TELLING:
            yield _change(told.start, told, None, message, told.start, told.end)


def _with_other_times(told: _Post, post: _Post, *, breaks_down: bool) -> Iterator[CraneChange]:
    if abs(post.start - told.start) >= _WORTH_TELLING:
        message = _("Starts on {ship} at {start}, instead of {end}.")
        yield _change(min(told.start, post.start), told, post, message, post.start, told.start)
        if not post.overlap(told):
            return
    if post.end - told.end >= _WORTH_TELLING:
        yield _change(
            told.end, told, post, _("Stays on {ship} until {end}, instead of {start}."), told.end, post.end
        )
    elif told.end - post.end >= _WORTH_TELLING:
        if breaks_down:
            message = _("Is out, and does not work {old} from {start} to {end}.")
        else:
            message = _("Leaves {old} at {start}, instead of {end}.")
        yield _change(post.end, told, post, message, post.end, told.end)


def _change(
    time: datetime, told: _Post | None, post: _Post | None, message: str, start: datetime, end: datetime
) -> CraneChange:
    def clock(moment: datetime) -> str:
        """With its day only where the hour alone could mislead."""
        return text.clock(moment) if moment - time < timedelta(hours=12) else text.day_and_time(moment)

    sentence = message.format(
        ship=post and post.ship, old=told and told.ship, start=clock(start), end=clock(end)
    )
    return CraneChange(
        (), time, max(start, end), told.call if told else None, post.call if post else None, sentence
    )
