"""What a re-plan changes now, crane by crane: for the rest of the running shift, and the next."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.instance.ships import MINUTE, minute_of
from quayplan.core.model.past import CraneSpell, ShipWork
from quayplan.core.model.periods import period_holding
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Terminal
from quayplan.core.replanning.history import ship_work
from quayplan.core.replanning.matching import match_calls

_WORTH_TELLING = timedelta(minutes=20)  # a start or a finish that moves by less is no change to a foreman

_Posts = list[tuple[CraneSpell, Call]]  # one crane's spells, each with its ship


@dataclass(frozen=True)
class CraneChange:
    """A stretch of time for which one crane is on another ship than it was told, or on none."""

    crane: str
    time: datetime
    end: datetime
    old: Call | None  # the ship that it was told
    new: Call | None
    sentence: str  # what the crane does, without its name


def crane_changes(plan: Plan) -> tuple[CraneChange, ...]:
    """In order of time, and then along the rail. A plan that is no re-plan has none."""
    replan = plan.case.replan
    if replan is None or not replan.old_work:
        return ()
    shifts = plan.case.terminal.shifts
    until = min(period_holding(shifts, period_holding(shifts, replan.start).end).end, replan.old_end)
    since = plan.periods[0].start + minute_of(plan.case, replan.start, round_up=True) * MINUTE
    work = ship_work(plan, replan.start, datetime.max)
    old = _by_crane(_as_ships_of(work, replan.old_work))
    new = _by_crane(work)
    changes = [
        change
        for crane in plan.case.terminal.crane_names
        for change in _changes_of(plan.case.terminal, crane, old[crane], new[crane], since, until)
    ]
    return tuple(sorted(changes, key=lambda change: change.time))


def _as_ships_of(work: Sequence[ShipWork], old_work: Sequence[ShipWork]) -> Iterator[ShipWork]:
    """The old work, with each ship that is still at its berth as the new plan knows it."""
    matches = match_calls([ship.call for ship in old_work], [ship.call for ship in work])
    for number, ship in enumerate(old_work):
        call = work[matches[number]].call if number in matches else ship.call
        yield ShipWork(call if call.berth == ship.call.berth else ship.call, spells=ship.spells)


def _by_crane(work: Sequence[ShipWork] | Iterator[ShipWork]) -> dict[str, _Posts]:
    found: dict[str, _Posts] = defaultdict(list)
    for ship in work:
        for spell in ship.spells:
            found[spell.crane].append((spell, ship.call))
    return found


def _ship_at(posts: _Posts, time: datetime) -> Call | None:
    return next((call for spell, call in posts if spell.start <= time < spell.end), None)


def _changes_of(
    terminal: Terminal, crane: str, old: _Posts, new: _Posts, since: datetime, until: datetime
) -> Iterator[CraneChange]:
    """A crane that leaves one ship for another makes one change, although its hand-over lies between."""
    times = sorted({since, *(time for spell, _call in (*old, *new) for time in (spell.start, spell.end))})
    told_until = since
    for start, end in pairwise(times):
        was = _ship_at(old, start)
        now = _ship_at(new, start)
        if not told_until <= start < until or was == now:
            continue
        before = _ship_at(old if start == since else new, start - MINUTE)
        after = _ship_at(new, end)
        is_out = any(outage.crane == crane and outage.touches(start, end) for outage in terminal.outages)
        message = _wording(was, now, before, after, is_out)
        resumes = start
        if was and not now and after not in (None, was) and not is_out:
            message = _("Leaves {old} at {start}, and works {new} from {resumes} to {end}.")
            now = after
            resumes = end
            end = next(spell.end for spell, _call in new if spell.start == resumes)
        if end - start >= _WORTH_TELLING:
            told_until = end
            sentence = message.format(
                old=was and f"{was.label} ({was.berth})",
                new=now and f"{now.label} ({now.berth})",
                start=text.clock(start),
                resumes=_clock(resumes, start),
                end=_clock(end, start),
            )
            yield CraneChange(crane, start, end, was, now, sentence)


def _clock(time: datetime, since: datetime) -> str:
    """With its day only where the hour alone could mislead."""
    return text.clock(time) if time - since < timedelta(hours=12) else text.day_and_time(time)


def _wording(
    was: Call | None, now: Call | None, before: Call | None, after: Call | None, is_out: bool
) -> str:
    """`before` and `after` are the crane's ships in the new plan on either side of the change."""
    if was and now:
        return _("Works {new} from {start} to {end}, instead of {old}.")
    if now and now == before:
        return _("Stays on {new} until {end}, instead of {start}.")
    if now and now == after:
        return _("Starts on {new} at {start}, instead of {end}.")
    if now:
        return _("Also works {new}, from {start} to {end}.")
    if is_out:
        return _("Is out, and does not work {old} from {start} to {end}.")
    if was == after and was != before:
        return _("Starts on {old} at {end}, instead of {start}.")
    if was == before and was != after:
        return _("Leaves {old} at {start}, instead of {end}.")
    return _("Does not work {old} from {start} to {end}.")
