"""How far each call has got by the re-planning time, going by the old plan."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from enum import StrEnum

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, _
from quayplan.core.model.arrays import Floats
from quayplan.core.model.case import Case
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.split import apportion
from quayplan.core.model.terminal import TimeModel
from quayplan.core.replanning.matching import match_calls
from quayplan.core.tolerances import SOLVER_NOISE

_NOTABLE = timedelta(hours=1)  # a smaller slip needs no checking


class Basis(StrEnum):
    """What a figure for the work done rests on."""

    LEFT = "left"
    PLANNED = "planned"
    LATE = "late"
    EARLY = "early"
    ASSUMED = "assumed"
    ENTERED = "entered"

    @property
    def text(self) -> str:
        """What the estimate rests on, in words for the planner."""
        return _(_TEXTS[self])


_TEXTS = {
    Basis.LEFT: N_("Has left, so counted as finished."),
    Basis.PLANNED: N_("From the old plan."),
    Basis.LATE: N_("Came late: the old plan's work, begun later. Please check."),
    Basis.EARLY: N_("Came early or leaves sooner. Please check."),
    Basis.ASSUMED: N_("The old plan did not expect it here: an even pace is assumed. Please check."),
    Basis.ENTERED: N_("As entered for this re-plan."),
}


@dataclass(frozen=True)
class WorkDone:
    """The containers that one call has moved by the re-planning time, and how that is known."""

    call: int
    containers: tuple[int, ...]  # by yard
    done: tuple[int, ...]  # by yard
    basis: Basis

    @property
    def doubtful(self) -> bool:
        """Whether the estimate is weak enough that the planner should check it."""
        return self.basis in (Basis.LATE, Basis.EARLY, Basis.ASSUMED)

    def corrected(self, total: int) -> "WorkDone":
        """Another total, spread over the yards as the estimate is, and beyond that as the work left."""
        if not 0 <= total <= sum(self.containers):
            message = _("The work done must be from 0 to the call's {total:,} containers, not {value:,}.")
            raise InputError(message.format(total=sum(self.containers), value=total))
        if total <= sum(self.done):
            done = apportion(total, self.done)
        else:
            rest = [containers - done for containers, done in zip(self.containers, self.done, strict=True)]
            done = [a + b for a, b in zip(self.done, apportion(total - sum(self.done), rest), strict=True)]
        return WorkDone(self.call, self.containers, tuple(done), Basis.ENTERED)


def work_done(case: Case, old: Plan, start: datetime) -> Iterator[WorkDone]:
    """One for each call that, by the schedule of `case`, has begun before `start`."""
    before = {new: p for p, new in match_calls(old.case.calls, case.calls).items()}
    for p, call in enumerate(case.calls):
        opens, closes = _window(case, call)
        if min(opens, closes) < start:
            moved, basis = _estimate(case, p, old, before.get(p), start)
            containers = tuple(case.containers[p].tolist())
            # Rounded up, so that crews which were just enough for the rest still are.
            fitting = np.minimum(np.ceil(moved - SOLVER_NOISE).astype(np.int64), containers)
            total = min(max(round(moved.sum()), int(fitting.sum())), sum(containers))
            yield replace(
                WorkDone(p, containers, tuple(fitting.tolist()), basis).corrected(total), basis=basis
            )


def _estimate(case: Case, p: int, old: Plan, was: int | None, start: datetime) -> tuple[Floats, Basis]:
    """The moves by yard of call `p`, which was call `was` of the old plan."""
    window = opens, closes = _window(case, case.calls[p])
    expected = window if was is None else _window(old.case, old.case.calls[was])
    earlier = old.case.replan.start if old.case.replan else None
    if closes <= start:
        return case.containers[p] * 1.0, Basis.LEFT
    moved_since = earlier == start and window != expected
    if case.replan and case.replan.start == start and case.calls[p].done and not moved_since:
        return case.done[p] * 1.0, Basis.ENTERED
    if was is None or (earlier and expected[1] <= earlier):
        return case.containers[p] * _share(opens, closes, start), Basis.ASSUMED
    # The work slides with the ship. One that came early and leaves no sooner may only have waited.
    late = opens - expected[0]
    slide = max(late, min(timedelta(), closes - expected[1]))
    by_name = dict(zip(old.case.terminal.yard_names, _moved(old, was, start - slide), strict=True))
    moved = np.array([by_name.pop(name, 0.0) for name in case.terminal.yard_names])
    moved += sum(by_name.values()) * case.containers[p] / max(1, case.containers[p].sum())  # yards now gone
    sooner = max(-late, expected[1] - closes)
    return moved, Basis.LATE if late >= _NOTABLE else Basis.EARLY if sooner >= _NOTABLE else Basis.PLANNED


def _window(case: Case, call: Call) -> tuple[datetime, datetime]:
    """When the call can be worked, whatever re-plan the case has. Whole shifts widen it."""
    opens, closes = Case(case.terminal, case.schedule).working_window(call)
    if case.terminal.time_model == TimeModel.WHOLE_SHIFT and opens < closes:
        opens = periods_between(case.terminal.shifts, opens, closes)[0].start
    return opens, closes


def _moved(old: Plan, p: int, until: datetime) -> Floats:  # (yards,)
    """What the old plan has moved for a call by some time, at an even pace within each slot."""
    moved = old.case.done[p].astype(np.float64)
    opens = _window(old.case, old.case.calls[p])[0]
    if old.case.replan and opens < old.case.replan.start:
        moved *= _share(opens, old.case.replan.start, until)
    for line in np.flatnonzero(old.moves.call == p):
        slot = old.slots[old.moves.slot[line]]
        moved[old.moves.yard[line]] += old.moves.containers[line] * _share(slot.start, slot.end, until)
    return moved


def _share(start: datetime, end: datetime, until: datetime) -> float:
    return max(0.0, (min(end, until) - start) / (end - start))
