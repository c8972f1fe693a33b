"""An earlier plan's profiles, fitted to a case that may have changed since."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from quayplan.core.instance.ship_loads import productive_minutes
from quayplan.core.instance.ships import HeldCount, ShipInstance, minute_of
from quayplan.core.model.arrays import ranges
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.tolerances import ROUNDING, TINY, WHOLE_CREW

_MOST_FREED = 10  # ships at a time
_PERIODS_TO_CATCH_UP = 6


def carried_over(instance: ShipInstance, case: Case, plan: Plan | None) -> Spans | None:
    """A plan's spans, or else those of the plan that the case revises, as far as each ship's own rules allow.

    Together they may pass the terminal's limits. None if there is nothing by ship to start from.
    """
    if plan is not None and plan.spans is not None:
        if plan.case == case:
            return plan.spans
        numbers = np.full(len(plan.case.calls), -1)
        for old, new in _same_calls(plan.case, case):
            numbers[old] = new
        later = minute_of(case, plan.periods[0].start)
        old_spans = plan.spans
        moved = replace(
            old_spans, call=numbers[old_spans.call], start=old_spans.start + later, end=old_spans.end + later
        )
        return fitted(instance, Spans.joined(moved.only(moved.call >= 0)))
    if any(instance.ships.old):
        return fitted(instance, at_full_pace(instance, instance.ships.old))
    return None


def at_full_pace(instance: ShipInstance, profiles: Sequence[Sequence[HeldCount]]) -> Spans:
    """Each call's counts as spans for `fitted`, with its kinds of yard in proportion."""
    rows = [(call, *held) for call, profile in enumerate(profiles) for held in profile if held[2]]
    call, start, end, cranes = np.array(rows, dtype=np.int64).reshape(-1, 4).T
    return Spans(call, start, end, cranes, (cranes * (end - start))[:, None] * instance.ships.demand[call])


def fitted(instance: ShipInstance, spans: Spans) -> Spans:
    """Spans cut to the windows and the periods, with their moves scaled to the containers and the cranes."""
    ships = instance.ships
    start = np.maximum(spans.start, ships.opens[spans.call])
    end = np.minimum(spans.end, ships.closes[spans.call])
    first = instance.period_at(start)
    span, period = ranges(first, np.where(start < end, instance.period_at(end - 1) + 1, first))
    call = spans.call[span]
    cut = Spans(
        call,
        np.maximum(start[span], instance.edges[period]),
        np.minimum(end[span], instance.edges[period + 1]),
        np.minimum(spans.cranes[span], ships.most_cranes[call]),
        spans.containers[span] / (spans.end - spans.start)[span, None],
    )
    cut = cut.only((cut.cranes > 0) & instance.workable[period, ships.berth[call]])
    containers = cut.containers * (cut.end - cut.start)[:, None]
    planned = np.zeros(ships.demand.shape)
    np.add.at(planned, cut.call, containers)
    containers *= (ships.demand / np.maximum(planned, TINY))[cut.call]
    most = cut.cranes * ships.crane_rate[cut.call] * productive_minutes(instance, cut.start, cut.end)
    containers *= np.minimum(1, most * (1 + ROUNDING) / np.maximum(containers.sum(axis=1), TINY))[:, None]
    return replace(cut, containers=containers)


def within_limits(
    instance: ShipInstance, spans: Spans, rng: np.random.Generator, must_end: MustEnd
) -> Individual:
    """The spans as a plan: a period over a limit has its ships planned again, or else loses its work.

    In a revision, the ships that the news concerns are the first to give way.
    """
    individual = Individual.of(instance, spans)
    touched = instance.ships.touched
    untried = np.zeros(len(individual.ships), dtype=np.bool_) if touched is None else touched.copy()
    while not individual.keeps_limits:
        period = int(np.flatnonzero(individual.excess)[0])
        start = int(instance.edges[period])
        inside = instance.period_at(individual.spans.start) == period
        present = np.unique(individual.spans.call[inside])
        calls = np.sort(rng.permutation(present)[:_MOST_FREED])
        gives_way_first = untried[present].any()
        if gives_way_first:
            calls = present[untried[present]][:_MOST_FREED]
            untried[calls] = False
        last = int(instance.edges[min(period + _PERIODS_TO_CATCH_UP, instance.periods)])
        freed = Neighbourhood(calls, start, last, may_bend=True)
        new = repaired(instance, individual.spans, freed, rng, must_end)
        mended = individual if new is None else individual.with_ships(instance, calls, new)
        if mended.excess[period] > individual.excess[period] - WHOLE_CREW and not gives_way_first:
            left = individual.spans.only(~inside & individual.spans.is_of(calls))
            mended = individual.with_ships(instance, calls, left)
        individual = mended
    return individual


def _same_calls(old: Case, new: Case) -> Iterator[tuple[int, int]]:
    """Pairs of calls of one vessel and voyage whose stays overlap, the nearest arrivals first."""
    by_name = defaultdict(list)
    for number, call in enumerate(new.calls):
        by_name[call.vessel, call.voyage].append(number)
    pairs = sorted(
        (abs(call.arrival - other.arrival), call.berth != other.berth, old_number, new_number)
        for old_number, call in enumerate(old.calls)
        for new_number in by_name[call.vessel, call.voyage]
        if (other := new.calls[new_number]).arrival < call.departure and call.arrival < other.departure
    )
    old_taken: set[int] = set()
    new_taken: set[int] = set()
    for _apart, _moved, old_number, new_number in pairs:
        if old_number not in old_taken and new_number not in new_taken:
            old_taken.add(old_number)
            new_taken.add(new_number)
            yield old_number, new_number
