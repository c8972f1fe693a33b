"""First members: profiles laid down ship after ship, and whole crews put around the quay's profiles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import MustEnd

_NEW_SHIPS = 3  # at each step
_OLD_SHIPS = 0  # of those before them, which may make room
_SKETCHED_SHIPS = 8
_TRIES = 3
_MOST_ROUNDED = 20  # ships: where more are at work, the others keep their pace
_MOST_PERIODS_ROUNDED = 12
_MOST_CREWS_ROUNDED = 120  # counts of a pool in a period


@dataclass(frozen=True, eq=False)
class Laying:
    """Some calls, in order of arrival, to be added to the spans that are there."""

    spans: Spans
    calls: Ints
    seed: int


def laid_down(instance: ShipInstance, job: Laying, must_end: MustEnd) -> Spans:
    """The spans with those calls too, within all limits. A call for which every dive fails gets none."""
    rng = np.random.default_rng(job.seed)
    spans = job.spans
    sketches = Spans.none(spans.containers.shape[1])
    for first in range(-_NEW_SHIPS, len(job.calls), _NEW_SHIPS):
        stop = first + _NEW_SHIPS
        whole = job.calls[max(0, first - _OLD_SHIPS) : stop]
        calls = np.sort(job.calls[max(0, first - _OLD_SHIPS) : stop + _SKETCHED_SHIPS])
        freed = Neighbourhood(calls, sketched=~np.isin(calls, whole), keeps_peak=1.0)
        for _try in range(_TRIES if len(calls) else 0):
            new = repaired(instance, Spans.joined(spans, sketches), freed, rng, must_end)
            if new is not None:
                spans = spans.with_calls(whole, new.only(new.is_of(whole)))
                sketches = new.only(~new.is_of(whole))
                break
    return spans


@dataclass(frozen=True, eq=False)
class Rounding:
    """Spans whose vehicles and yard cranes are fractions, and the periods to make them whole in."""

    spans: Spans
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
    inside = (job.start <= job.spans.start) & (job.spans.end <= job.end)
    moved = np.bincount(job.spans.call[inside], job.spans.containers[inside].sum(axis=1), 1)
    calls = np.sort(np.argsort(-moved)[: min(_MOST_ROUNDED, np.count_nonzero(moved))])
    for attempt in range(_TRIES if len(calls) else 0):
        counts_stay_until = 0 if attempt else job.end
        freed = Neighbourhood(
            calls, job.start, job.end, counts_stay_until, attempt > 0, takes_up_shortfall=False
        )
        new = repaired(instance, job.spans, freed, rng, must_end)
        if new is not None:
            new = new.only((job.start <= new.start) & (new.end <= job.end))
            return job.spans.only(inside).with_calls(calls, new)
    return job.spans.only(inside)
