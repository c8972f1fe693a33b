"""How far each call has got by the re-planning time, going by the file, the old plan and the planner."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from quayplan.core.cranes.work import crane_work
from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, _
from quayplan.core.instance.ships import even_draw, minute_of
from quayplan.core.model.arrays import Floats
from quayplan.core.model.case import Case
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.split import apportion
from quayplan.core.model.terminal import TimeModel, YardKind
from quayplan.core.replanning.matching import match_calls
from quayplan.core.tolerances import SOLVER_NOISE

_NOTABLE = timedelta(hours=1)  # a smaller slip needs no checking
# A ship that is due to stay for this share of its time yet is taken to have at least that share of its work.
_LONG_TO_STAY = 1 / 3
_LEAST_LEFT = 0.21


class Basis(StrEnum):
    """What a figure for the work done rests on."""

    LEFT = "left"
    FINISHED = "finished"
    PLANNED = "planned"
    LATE = "late"
    EARLY = "early"
    WORK_TIMES = "work_times"
    BREAKDOWN = "breakdown"
    STAYS = "stays"
    ASSUMED = "assumed"
    ENTERED = "entered"

    @property
    def text(self) -> str:
        """What the estimate rests on, in words for the planner."""
        return _(_TEXTS[self])


_TEXTS = {
    Basis.LEFT: N_("Has left, so counted as finished."),
    Basis.FINISHED: N_("The file says that its work has ended."),
    Basis.PLANNED: N_("From the old plan."),
    Basis.LATE: N_("Came late: the old plan's work, begun later. Please check."),
    Basis.EARLY: N_("Came early or leaves sooner. Please check."),
    Basis.WORK_TIMES: N_("By the time at which the file says that work began. Please check."),
    Basis.BREAKDOWN: N_("From the old plan, less the work of a crane that is out. Please check."),
    Basis.STAYS: N_("It stays too long yet to be as nearly done as the old plan has it. Please check."),
    Basis.ASSUMED: N_("The old plan did not expect it here: an even pace is assumed. Please check."),
    Basis.ENTERED: N_("As entered for this re-plan."),
}


class Left(NamedTuple):
    """Containers that a ship has still to move."""

    discharge: int
    load: int
    restow: int


@dataclass(frozen=True)
class WorkDone:
    """The containers that one call has moved by the re-planning time, and how that is known."""

    call: int
    containers: tuple[int, ...]  # by yard
    done: tuple[int, ...]  # by yard
    basis: Basis
    discharge: tuple[int, ...]  # the part of `containers` that comes off the ship
    load: tuple[int, ...]  # and that goes on it; the rest are restows
    entered: tuple[int, int] | None = None  # the discharge and the load that the planner says are left

    @property
    def is_alongside(self) -> bool:
        """Whether the ship can still be worked."""
        return self.basis != Basis.LEFT

    @property
    def doubtful(self) -> bool:
        """Whether the estimate is weak enough that the planner should check it."""
        return self.basis not in (Basis.LEFT, Basis.FINISHED, Basis.PLANNED, Basis.ENTERED)

    @property
    def left(self) -> Left:
        """In a yard that takes more than one kind, discharge is done first and load last."""
        rest = np.subtract(self.containers, self.done)
        discharge, load = self.entered or (
            int(np.maximum(np.subtract(self.discharge, self.done), 0).sum()),
            int(np.minimum(self.load, rest).sum()),
        )
        return Left(discharge, load, max(0, int(rest.sum()) - discharge - load))

    def with_left(self, discharge: int, load: int) -> WorkDone:
        """As the planner has counted it. Of the restows, the same share is left as of these two together.

        Confirming the estimate's own figures keeps its split over the yards.
        """
        for what, count, by_yard in (
            (_("Discharge"), discharge, self.discharge),
            (_("Load"), load, self.load),
        ):
            if not 0 <= count <= sum(by_yard):
                message = _("{what}: from 0 to {total:,} can be left, not {value:,}.")
                raise InputError(message.format(what=what, total=sum(by_yard), value=count))
        done = self.done
        if (discharge, load) != self.left[:2]:
            restows = np.subtract(self.containers, self.discharge) - self.load
            share_left = (discharge + load) / (sum(self.discharge) + sum(self.load))
            left = np.add(apportion(discharge, self.discharge), apportion(load, self.load))
            left += apportion(round(share_left * restows.sum()), restows.tolist())
            done = tuple((self.containers - left).tolist())
        return replace(self, done=done, basis=Basis.ENTERED, entered=(discharge, load))

    def corrected(self, total: int) -> WorkDone:
        """Another total, spread over the yards as the estimate is, and beyond that as the work left."""
        if not 0 <= total <= sum(self.containers):
            message = _("The work done must be from 0 to the call's {total:,} containers, not {value:,}.")
            raise InputError(message.format(total=sum(self.containers), value=total))
        if total <= sum(self.done):
            done = apportion(total, self.done)
        else:
            rest = [containers - done for containers, done in zip(self.containers, self.done, strict=True)]
            done = [a + b for a, b in zip(self.done, apportion(total - sum(self.done), rest), strict=True)]
        return replace(self, done=tuple(done), basis=Basis.ENTERED, entered=None)


def work_done(case: Case, old: Plan, start: datetime, *, has_news: bool) -> Iterator[WorkDone]:
    """One for each call that, by the schedule of `case`, has begun before `start`.

    With no news, the old plan is taken at its word. With any, a ship is not guessed nearly done while much of
    its stay is left, since a terminal does not keep a finished ship at its berth.
    """
    before = {new: p for p, new in match_calls(old.case.calls, case.calls).items()}
    for p, call in enumerate(case.calls):
        if min(_window(case, call)) >= start:
            continue
        moved, basis = _estimate(case, p, old, before.get(p), start, has_news)
        work = _in_whole_containers(case, p, moved, basis)
        counted = call.counted if call.counted and call.counted.time <= start else None
        if basis == Basis.ENTERED and counted and counted.time == start:
            work = replace(work, entered=(counted.discharge_left, counted.load_left))
        is_a_guess = basis not in (Basis.LEFT, Basis.FINISHED, Basis.ENTERED) and call.work_end is None
        if (
            has_news
            and is_a_guess
            and 1 - _share(call.arrival, call.departure, start) >= _LONG_TO_STAY - 1e-9
        ):
            most = max(int(call.containers * (1 - _LEAST_LEFT)), counted.done if counted else 0)
            if sum(work.done) > most:
                work = _taken_back(work, sum(work.done) - most)
        yield work


def _in_whole_containers(case: Case, p: int, moved: Floats, basis: Basis) -> WorkDone:
    """Rounded up, so that crews which were just enough for the rest still are."""
    containers = tuple(case.containers[p].tolist())
    fitting = np.minimum(np.ceil(moved - SOLVER_NOISE).astype(np.int64), containers)
    total = min(max(round(moved.sum()), int(fitting.sum())), sum(containers))
    work = WorkDone(p, containers, tuple(fitting.tolist()), basis, *_discharge_and_load(case, p))
    return replace(work.corrected(total), basis=basis)


def _taken_back(work: WorkDone, count: int) -> WorkDone:
    """With so many fewer done. What is moved last is undone first: the load, then the rest."""
    done = np.array(work.done)
    loaded = np.maximum(done - np.subtract(work.containers, work.load), 0)
    of_load = min(count, int(loaded.sum()))
    done -= apportion(of_load, loaded.tolist())
    done -= apportion(count - of_load, done.tolist())
    return replace(work, done=tuple(done.tolist()), basis=Basis.STAYS)


def _discharge_and_load(case: Case, p: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """A call's discharge and its load by yard. Each fills the yards of its own kind before any others."""
    call = case.calls[p]
    kinds = np.array([yard.kind.value for yard in case.terminal.yards])
    room = case.containers[p].copy()
    totals = {YardKind.IN: call.discharge, YardKind.OUT: call.load}
    if call.discharge + call.load + call.restow != call.containers:  # its split over the yards is the work
        totals = {kind: int(room[kinds == kind].sum()) for kind in totals}
    parts = {kind: np.zeros_like(room) for kind in totals}
    for own_kind_only in (True, False):
        for kind, part in parts.items():
            there = room * (kinds == kind) if own_kind_only else room
            taken = apportion(min(totals[kind] - int(part.sum()), int(there.sum())), there.tolist())
            part += taken
            room -= taken
    return tuple(parts[YardKind.IN].tolist()), tuple(parts[YardKind.OUT].tolist())


def _estimate(
    case: Case, p: int, old: Plan, was: int | None, start: datetime, has_news: bool
) -> tuple[Floats, Basis]:
    """The moves by yard of call `p`, which was call `was` of the old plan."""
    call = case.calls[p]
    containers = case.containers[p] * 1.0
    window = opens, closes = _window(case, call)
    old_call = call if was is None else old.case.calls[was]
    expected = window if was is None else _window(old.case, old_call)
    earlier = old.case.replan.start if old.case.replan else None
    if closes <= start:
        return containers, Basis.LEFT
    times_are_news = was is None or (call.work_start, call.work_end) != (
        old_call.work_start,
        old_call.work_end,
    )
    moved_since = earlier == start and (window != expected or times_are_news)
    is_counted = call.counted is not None and call.counted.time == start
    if case.replan and case.replan.start == start and call.done and is_counted and not moved_since:
        return case.done[p] * 1.0, Basis.ENTERED
    is_first_estimate = has_news and was is not None and not old.case.done[was].any()
    began = call.work_start if times_are_news or is_first_estimate else None
    if call.work_end and call.work_end <= start:
        return containers, Basis.FINISHED
    if was is None or (earlier and expected[1] <= earlier) or (began and call.work_end):
        share = _share(began or opens, call.work_end or closes, start)
        return containers * share, Basis.WORK_TIMES if began else Basis.ASSUMED
    # The work slides with the ship. One that came early and leaves no sooner may only have waited.
    late = opens - expected[0]
    slide = max(late, min(timedelta(), closes - expected[1]))
    sooner = max(-late, expected[1] - closes)
    basis = Basis.LATE if late >= _NOTABLE else Basis.EARLY if sooner >= _NOTABLE else Basis.PLANNED
    if began:
        slide = began - _first_move(old, was)
        basis = Basis.WORK_TIMES
    moved = _moved(old, was, start - slide)
    if lost := _share_lost(case, old, was, start):
        moved -= lost * np.maximum(moved - old.case.done[was], 0)
        basis = Basis.BREAKDOWN
    by_name = dict(zip(old.case.terminal.yard_names, moved, strict=True))
    moved = np.array([by_name.pop(name, 0.0) for name in case.terminal.yard_names])
    return moved + sum(by_name.values()) * containers / max(1, containers.sum()), basis  # with yards now gone


def _window(case: Case, call: Call) -> tuple[datetime, datetime]:
    """When the call can be worked, whatever re-plan the case has. Whole shifts widen it."""
    opens, closes = case.terminal.working_window(call.arrival, call.departure)
    if case.terminal.time_model == TimeModel.WHOLE_SHIFT and opens < closes:
        opens = periods_between(case.terminal.shifts, opens, closes)[0].start
    return opens, closes


def _first_move(old: Plan, p: int) -> datetime:
    """When the old plan, or the work that it took as done, began on a call."""
    stints = crane_work(old).stints[p]
    if stints and not old.case.done[p].any():
        return stints[0].start
    return _start_of_work_done(old.case, p)


def _start_of_work_done(case: Case, p: int) -> datetime:
    call = case.calls[p]
    is_known = call.work_start and case.replan and call.work_start < case.replan.start
    return call.work_start if call.work_start and is_known else _window(case, call)[0]


def _moved(old: Plan, p: int, until: datetime) -> Floats:  # (yards,)
    """What the old plan has moved for a call by some time, at an even pace within each span or slot."""
    case = old.case
    moved = case.done[p].astype(np.float64)
    if case.replan and until < case.replan.start:
        return moved * _share(_start_of_work_done(case, p), case.replan.start, until)
    if old.spans is not None:
        own = old.spans.of_call(p)
        shares = np.clip((minute_of(case, until, round_up=True) - own.start) / (own.end - own.start), 0, 1)
        return moved + shares @ own.containers @ even_draw(case)[p]
    for line in np.flatnonzero(old.moves.call == p):
        slot = old.slots[old.moves.slot[line]]
        moved[old.moves.yard[line]] += old.moves.containers[line] * _share(slot.start, slot.end, until)
    return moved


def _share_lost(case: Case, old: Plan, p: int, until: datetime) -> float:
    """Of a call's crane-hours in the old plan by some time, the share that later known outages took."""
    outages = [o for o in case.terminal.outages if o.crane and o not in old.case.terminal.outages]
    if not any(outage.start < until for outage in outages):
        return 0.0
    planned = timedelta()
    lost = timedelta()
    for spell in crane_work(old).spells:
        if spell.call == p and spell.start < until:
            end = min(spell.end, until)
            planned += end - spell.start
            overlaps = [
                min(end, o.end) - max(spell.start, o.start) for o in outages if o.crane == spell.crane
            ]
            lost += max([timedelta(), *overlaps])
    return lost / planned if lost else 0.0


def _share(start: datetime, end: datetime, until: datetime) -> float:
    """How much of the time between two moments has gone by."""
    if until <= start:
        return 0.0
    return 1.0 if until >= end else (until - start) / (end - start)
