"""What holds back each ship that a plan leaves short."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from quayplan.core.diagnosis.cannot_fit import no_time
from quayplan.core.diagnosis.limits import BindingLimit, Limit, LimitTable, vessel_limit
from quayplan.core.diagnosis.segment_model import periods_around
from quayplan.core.diagnosis.segment_search import SegmentSearch
from quayplan.core.diagnosis.wording import shifts
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, TimeModel
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.problem.build import by_berth

_FULL = 1e-4  # containers: less room than this is none


@dataclass(frozen=True)
class Cause:
    """One reason why a ship is short, as a sentence, with the periods in which it applies."""

    binding: BindingLimit
    text: str
    periods: tuple[int, ...] = ()
    limit: Limit | None = None


def explain(plan: Plan, should_stop: ShouldStop | None = None) -> dict[int, tuple[Cause, ...]]:
    """The causes for each short call, by its index, the most widespread first.

    Spare units are put to work first. What they move is blamed on the manning, and only the rest on limits.
    """
    if not plan.short_calls:
        return {}
    given = _Usage(plan)
    found = SegmentSearch(plan, plan.case, plan.short_calls, should_stop or (lambda: False)).top_up(
        given.busy
    )
    topped_up = _Usage(found) if found else given
    causes: dict[int, tuple[Cause, ...]] = {}
    for p in plan.short_calls:
        still = topped_up.plan.unserved_by_call[p]
        gain = int(plan.unserved_by_call[p] - still + _FULL)
        causes[p] = tuple(topped_up.causes(p)) if still else ()
        added = (topped_up.busy > plan.allocation) & periods_around(plan.case, [p])[:, None]
        own = added & given.cells_of(p)
        if added.any() and (gain > 0 or not still):
            causes[p] = (_manning(plan, own if own.any() else added, gain, finished=not still), *causes[p])
        causes[p] = causes[p] or (
            Cause(BindingLimit.MANNING, _("The plan mans too few units for this ship.")),
        )
    return causes


def _manning(plan: Plan, cells: Bools, gain: int, *, finished: bool) -> Cause:
    places: dict[Equipment, list[str]] = defaultdict(list)
    for c in np.flatnonzero(cells.any(axis=0)):
        resource = plan.case.terminal.resources[c]
        places[resource.equipment].append(resource.place)
    what = "; ".join(f"{kind.label} ({', '.join(names)})" for kind, names in places.items())
    periods = tuple(np.flatnonzero(cells.any(axis=1)).tolist())
    if finished:
        lead = _("The plan mans too few: units that are free would finish this ship.")
    else:
        lead = ngettext(
            "The plan mans too few: units that are free would move {count:,} more container.",
            "The plan mans too few: units that are free would move {count:,} more containers.",
            gain,
        ).format(count=gain)
    where = _("Add {what} in {shifts}.").format(what=what, shifts=shifts(plan.case, periods))
    return Cause(BindingLimit.MANNING, f"{lead} {where}", periods)


class _Usage:
    """Which units a plan's moves use to the full, and which limits forbid one more."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.case = plan, plan.case
        self.problem, self.table = problem, table = (
            by_berth(plan.case, plan.handovers),
            LimitTable.of(plan.case),
        )
        moves, berth = plan.moves, problem.call_berth[plan.moves.call]
        load = np.zeros((len(plan.slots), len(problem.rate)))
        for resource in (*problem.layout.at_berth(berth), problem.layout.yard_crane(moves.yard)):
            np.add.at(load, (moves.slot, resource), moves.containers)
        each = np.outer(problem.slot_hours, problem.rate)  # (slots, resources) moves of one unit
        peak = np.zeros(problem.cost.shape)
        np.maximum.at(peak, problem.slot_period, (load - _FULL) / each)
        self.busy: Ints = np.minimum(
            np.ceil(peak + problem.landside - 1e-9).astype(np.int64), plan.allocation
        )
        held = np.maximum(self.busy, problem.lower)  # idle units that no pin holds could work elsewhere
        self.full = load + _FULL >= (held - problem.landside)[problem.slot_period] * each
        self.tight = table.room(held) <= 0  # (periods, limits)
        self.only_pins = self.tight & (table.room(self.busy) > 0)
        self.idle_pins = table.pinned & (held > self.busy)

    def cells_of(self, p: int) -> Bools:  # (periods, resources)
        """The cells that work on a call."""
        problem, cells = self.problem, np.zeros(self.problem.cost.shape, dtype=np.bool_)
        periods = problem.slot_period[problem.call_first[p] : problem.call_end[p]]
        cells[periods[:, None], self._resources(p, problem.demand[p] > 0)] = True
        return cells

    def _resources(self, p: int, yards: Bools) -> list[int]:
        layout, berth = self.problem.layout, int(self.problem.call_berth[p])
        return [*layout.at_berth(berth), *layout.yard_crane(np.flatnonzero(yards)).tolist()]

    def causes(self, p: int) -> Iterator[Cause]:
        problem = self.problem
        if problem.call_first[p] == problem.call_end[p]:
            yield Cause(*no_time(self.case, p))
            return
        found: dict[tuple[BindingLimit, Limit | int | None], set[int]] = defaultdict(set)
        for binding, what, t in self._blocks(p):
            found[binding, what].add(t)
        pins = {what: periods for (binding, what), periods in found.items() if isinstance(what, int)}
        if pins:
            yield self._pins(sorted(pins), set().union(*pins.values()))
        for (binding, what), periods in sorted(found.items(), key=lambda item: -len(item[1])):
            if not isinstance(what, int):
                yield self._cause(binding, what, tuple(sorted(periods)))
        yield from self._margins(p)

    def _blocks(self, p: int) -> Iterator[tuple[BindingLimit, Limit | int | None, int]]:
        """What stops one more move in each slot of the stay: a limit, a pinned resource, or the past."""
        problem, table, moves = self.problem, self.table, self.plan.moves
        own = moves.call == p
        by_slot = np.bincount(moves.slot[own], moves.containers[own], len(problem.slots))
        by_yard = np.bincount(moves.yard[own], moves.containers[own], problem.demand.shape[1])
        resources = self._resources(p, problem.demand[p] - by_yard > 1e-7)
        for s in range(problem.call_first[p], problem.call_end[p]):
            t = int(problem.slot_period[s])
            if by_slot[s] + _FULL >= problem.call_rate[p] * problem.slot_hours[s]:
                yield BindingLimit.VESSEL, vessel_limit(self.case, p), t
            for c in (c for c in resources if self.full[s, c]):
                if table.past[t]:
                    yield BindingLimit.UNDER_WAY, None, t
                    continue
                if table.pinned[t, c]:
                    yield BindingLimit.PIN, c, t
                for k in np.flatnonzero(table.members[:, c] & self.tight[t]):
                    if self.only_pins[t, k]:
                        for other in np.flatnonzero(table.members[k] & self.idle_pins[t]):
                            yield BindingLimit.PIN, int(other), t
                    else:
                        yield (
                            BindingLimit.OUTAGE if table.out[t, k] else table.limits[k].binding,
                            table.limits[k],
                            t,
                        )

    def _pins(self, resources: list[int], periods: set[int]) -> Cause:
        named = (self.case.terminal.resources[c] for c in resources)
        cells = ", ".join(f"{resource.equipment.label} ({resource.place})" for resource in named)
        text = _("Pins hold {cells} in {shifts}.").format(cells=cells, shifts=shifts(self.case, periods))
        return Cause(BindingLimit.PIN, text, tuple(sorted(periods)))

    def _cause(self, binding: BindingLimit, limit: Limit | None, periods: tuple[int, ...]) -> Cause:
        when = shifts(self.case, periods)
        if limit is None:
            text = _("{shifts} is under way, so its crews stay as they were called.").format(shifts=when)
            return Cause(binding, text, periods)
        values = {"limit": limit.label, "size": limit.size, "shifts": when}
        if binding == BindingLimit.OUTAGE:
            left = sorted(set(self.table.available[list(periods), self.table.limits.index(limit)].tolist()))
            values["left"] = "/".join(map(str, left))
            text = _("{limit}: an outage leaves {left} of {size}, and none is free in {shifts}.")
        elif binding in (BindingLimit.FLEET, BindingLimit.GROUP):
            text = _("{limit}: none of the {size} is free in {shifts}.")
        else:
            text = _("{limit}: the limit of {size} is reached in {shifts}.")
        text = text.format(**values)
        if limit.equipment == Equipment.YARD_CRANE:
            members = self.table.members[self.table.limits.index(limit)]
            if trucks := (self.problem.landside[list(periods)] @ members).max():
                text += " " + _("Trucks and trains keep up to {cranes:.1f} of them busy.").format(
                    cranes=trucks
                )
        return Cause(binding, text, periods, limit)

    def _margins(self, p: int) -> Iterator[Cause]:
        """Named when the time that they take would have been enough, at the ship's own pace."""
        terminal, problem = self.case.terminal, self.problem
        minutes = terminal.start_margin_minutes + terminal.finish_margin_minutes
        stay = problem.slots[problem.call_first[p] : problem.call_end[p]]
        worked = sum((slot.end - slot.start for slot in stay), timedelta()) / timedelta(minutes=1)
        left = self.plan.unserved_by_call[p]
        pace = (problem.demand[p].sum() - left) / worked
        if terminal.time_model == TimeModel.CLOCK and pace * minutes + _FULL >= left:
            text = _("Mooring and lashing margins take {minutes:g} minutes of its stay.")
            yield Cause(BindingLimit.MARGIN, text.format(minutes=minutes))
