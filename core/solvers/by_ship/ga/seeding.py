"""First members: profiles laid down ship after ship, and whole crews put around the quay's profiles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import MustEnd

_NEW_SHIPS = 3  # that get their profiles at each step
_SKETCHED_SHIPS = 8  # that come after those, and keep room for themselves
_TRIES = 3
_MOST_ROUNDED = 20  # ships: where more are at work, the others keep their pace
_MOST_PERIODS_ROUNDED = 10
_MOST_CREWS_ROUNDED = 60  # counts of a pool in a period


@dataclass(frozen=True, eq=False)
class Laying:
    """The calls with work, in order of arrival."""

    calls: Ints
    seed: int


def laid_down(instance: ShipInstance, job: Laying, must_end: MustEnd) -> Spans:
    """Spans within all limits, by relax-and-fix. A call for which every dive fails gets none.

    A ship is first sketched in fractions of cranes, and takes the time of its peak from that sketch.
    """
    rng = np.random.default_rng(job.seed)
    spans = sketches = Spans.none(instance.ships.demand.shape[1])
    for first in range(-_NEW_SHIPS, len(job.calls), _NEW_SHIPS):
        new_calls = job.calls[max(0, first) : first + _NEW_SHIPS]
        calls = np.sort(job.calls[max(0, first) : first + _NEW_SHIPS + _SKETCHED_SHIPS])
        freed = Neighbourhood(calls, sketched=~np.isin(calls, new_calls), keeps_peak=1.0)
        for _try in range(_TRIES):
            new = repaired(instance, Spans.joined(spans, sketches), freed, rng, must_end)
            if new is not None:
                is_laid = new.is_of(new_calls)
                spans = Spans.joined(spans, new.only(is_laid))
                sketches = new.only(~is_laid)
                break
        sketches = sketches.only(~sketches.is_of(new_calls))
    return spans


@dataclass(frozen=True, eq=False)
class Rounding:
    """A member whose vehicles and yard cranes are simply rounded up, and the periods to do better in."""

    member: Individual
    start: int
    end: int
    seed: int


def rounding_edges(instance: ShipInstance, spans: Spans, rng: np.random.Generator) -> list[int]:
    """The horizon cut into runs of periods. Longer runs lose less by rounding, but make larger programs."""
    ships_per_period = len(np.unique(spans.call)) / instance.periods
    most = min(_MOST_CREWS_ROUNDED / len(instance.pools.kind), _MOST_ROUNDED / 1.5 / max(ships_per_period, 1))
    length = int(np.clip(most, 2, _MOST_PERIODS_ROUNDED))
    if instance.periods <= length:
        return instance.edges[[0, -1]].tolist()
    firsts = range(int(rng.integers(length // 2, length + 1)), instance.periods - 1, length)
    return instance.edges[[0, *firsts, -1]].tolist()


def rounded(instance: ShipInstance, job: Rounding, must_end: MustEnd) -> Spans:
    """The spans of those periods, with the same cranes, at paces for which whole crews cost little.

    Where no whole crews within the limits can keep up, containers are left.
    """
    rng = np.random.default_rng(job.seed)
    best = job.member
    inside = _between(best.spans, job.start, job.end)
    moved = np.bincount(inside.call, inside.containers.sum(axis=1), 1)
    calls = np.sort(np.argsort(-moved)[: min(_MOST_ROUNDED, np.count_nonzero(moved))])
    periods = slice(*np.searchsorted(instance.edges, (job.start, job.end)).tolist())
    is_over_a_limit = best.excess[periods].any()
    for attempt in range(_TRIES if len(calls) else 0):
        counts_stay_until = 0 if attempt else job.end  # a later try may change the profiles too
        freed = Neighbourhood(
            calls, job.start, job.end, counts_stay_until, may_bend=attempt > 0, takes_up_shortfall=False
        )
        new = repaired(instance, best.spans, freed, rng, must_end)
        if new is not None:
            child = best.with_ships(instance, calls, new)
            if is_over_a_limit or child.rank < best.rank:
                best = child
            break
    return _between(best.spans, job.start, job.end)


def _between(spans: Spans, start: int, end: int) -> Spans:
    return spans.only((start <= spans.start) & (spans.end <= end))
