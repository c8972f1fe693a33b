"""Mutation: a few ships that are at the quay together are planned again."""

from __future__ import annotations

import math

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.solvers.by_ship.individual import (
    BENT,
    CHANGES,
    MISSED,
    UNEASE,
    UNSERVED,
    Individual,
    periods_of,
)
from quayplan.core.solvers.by_ship.levelling import price_of_swings
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood
from quayplan.core.solvers.by_ship.program import BENT_PRICE, UNSERVED_PRICE, around_periods
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import MustEnd

# Small programs gain most for their time: one of five ships takes as long as six of two.
_SHIPS_AT_THE_QUAY = (1, 2, 2, 2, 2, 3, 3, 3, 4)  # each as likely
_SHIPS_AROUND_A_FLAW = (1, 1, 2, 2, 2, 2, 3, 3, 4)
_SHIPS_WITH_WHOLE_CREWS = (2, 2, 3, 3)
_PERIODS_WITH_WHOLE_CREWS = (2, 3, 3, 4, 5)
_MOST_PERIODS = 12  # of a longer stay, a mutation frees only a part
_MOST_PACED_SHIPS = 12
_NEARNESS = 240  # minutes by which a ship's distance in time is blurred, on average

# The shares of mutations of each sort.
_PACE_RATE = 0.4  # with whole crews: only the paces change
_CALM_RATE = 0.08  # times the changes of a ship's count: it loses one
_CALM_RATE_IF_RESTLESS = 0.16
_MOST_CALM_RATE = 0.7
_LENIENT_RATE = 0.5  # where a ship has a flaw: all the freed ships may bend rules
_STRICT_RATE = 0.2  # there too: none may

# A program's cost only approaches the fitness, so it may pass the parent's by so many of the dearest shifts.
_MARGIN = 0.1
_MARGIN_FOR_CALM = 1.0
_MARGIN_WITH_A_FLAW = 3.0
_MARGIN_FOR_BENDS = 100.0


def mutated(
    instance: ShipInstance,
    parent: Individual,
    call: int,
    rng: np.random.Generator,
    must_end: MustEnd,
    attention: float = 1.0,
) -> tuple[Ints, Individual] | None:
    """The calls that were drawn again around one call, and the child; None if there is none as good.

    `attention` is the chance that the child is aimed at the call's flaw, if it has one.
    """
    minute = int(rng.integers(instance.ships.opens[call], instance.ships.closes[call]))
    if call in parent.flawed and rng.random() < attention:
        freed = _around_a_flaw(instance, parent, call, minute, rng)
    elif instance.whole_crews and rng.random() < _PACE_RATE:
        freed = _paces_around(instance, call, minute, rng)
    else:
        freed = _profiles_around(instance, parent, call, minute, rng)
    spans = repaired(instance, parent.spans, freed, rng, must_end, _cutoff(instance, parent, freed))
    if spans is None:
        return None
    child = parent.with_ships(instance, freed.calls, spans)
    if not child.keeps_limits or parent.rank < child.rank:
        return None
    return freed.calls, child


def _cutoff(instance: ShipInstance, parent: Individual, freed: Neighbourhood) -> float:
    """A little over what the parent pays for the freed part. A dive gives up once it would cost more."""
    scores = parent.ships[freed.calls].sum(axis=0)
    if scores[MISSED]:
        return math.inf
    periods = np.arange(instance.periods)[periods_of(instance, freed.calls)]
    periods = periods[(freed.start <= instance.edges[periods]) & (instance.edges[periods] < freed.end)]
    pay = parent.pay[periods] - instance.pay.fixed[periods].sum(axis=1) + parent.revision[periods]
    around = around_periods(instance, slice(int(periods[0]), int(periods[-1]) + 1))
    swings = price_of_swings(instance, parent.gangs[around])
    cost = (pay.sum() + scores[UNEASE] + swings) / instance.cost_unit
    if parent.restlessness and np.any(freed.calmed):
        cost += _MARGIN_FOR_CALM
    flaws = UNSERVED_PRICE * scores[UNSERVED] + BENT_PRICE * scores[BENT]
    if scores[UNSERVED] and np.all(freed.may_bend):
        return cost + flaws + _MARGIN_FOR_BENDS
    return cost + flaws + (_MARGIN_WITH_A_FLAW if flaws else _MARGIN)


def _around_a_flaw(
    instance: ShipInstance, parent: Individual, call: int, minute: int, rng: np.random.Generator
) -> Neighbourhood:
    """Mostly, only the ships that bend a rule already may do so."""
    start, end = edges_around(instance, minute, _MOST_PERIODS)
    calls = _calls_between(instance, call, minute, rng.choice(_SHIPS_AROUND_A_FLAW), (start, end), rng)
    draw = rng.random()
    if draw < _LENIENT_RATE or draw > 1 - _STRICT_RATE:
        return Neighbourhood(calls, start, end, may_bend=draw < _LENIENT_RATE)
    return Neighbourhood(calls, start, end, may_bend=parent.ships[calls, BENT] > 0)


def _profiles_around(
    instance: ShipInstance, parent: Individual, call: int, minute: int, rng: np.random.Generator
) -> Neighbourhood:
    calm_rate = _CALM_RATE_IF_RESTLESS if parent.restlessness else _CALM_RATE
    calms = rng.random() < min(calm_rate * parent.ships[call, CHANGES], _MOST_CALM_RATE)
    count = rng.choice(_SHIPS_WITH_WHOLE_CREWS if instance.whole_crews else _SHIPS_AT_THE_QUAY)
    periods = _MOST_PERIODS
    if instance.whole_crews and not calms:
        periods = int(rng.choice(_PERIODS_WITH_WHOLE_CREWS))
    start, end = edges_around(instance, minute, periods)
    calls = _calls_between(instance, call, minute, count, (start, end), rng)
    may_bend = parent.ships[calls, BENT] > 0
    return Neighbourhood(calls, start, end, may_bend=may_bend, calmed=(calls == call) & calms)


def _paces_around(instance: ShipInstance, call: int, minute: int, rng: np.random.Generator) -> Neighbourhood:
    """All ships of a few periods keep their counts, and the vehicles and yard cranes are drawn again."""
    start, end = edges_around(instance, minute, int(rng.choice(_PERIODS_WITH_WHOLE_CREWS)))
    calls = _calls_between(instance, call, minute, _MOST_PACED_SHIPS, (start, end), rng)
    return Neighbourhood(calls, start, end, counts_stay_until=end)


def _calls_between(
    instance: ShipInstance,
    call: int,
    minute: int,
    count: int,
    edges: tuple[int, int],
    rng: np.random.Generator,
) -> Ints:
    """Those of the nearest calls that can be worked between two minutes."""
    calls = nearest_calls(instance, call, minute, count, rng)
    return calls[(instance.ships.opens[calls] < edges[1]) & (edges[0] < instance.ships.closes[calls])]


def nearest_calls(
    instance: ShipInstance, call: int, minute: int, count: int, rng: np.random.Generator
) -> Ints:
    """A call and others with work, mostly those whose windows are nearest to a minute; in rising order."""
    ships = instance.ships
    with_work = np.flatnonzero(ships.has_work)
    distance = np.maximum(0, np.maximum(ships.opens[with_work] - minute, minute - ships.closes[with_work]))
    blurred = distance + rng.exponential(_NEARNESS, len(with_work))
    blurred[with_work == call] = -1
    return np.sort(with_work[np.argsort(blurred)[:count]])


def edges_around(instance: ShipInstance, minute: int, periods: int) -> tuple[int, int]:
    """The start and the end of so many periods, with this minute near their middle."""
    first = int(instance.period_at(np.array(minute))) - periods // 2
    first = max(0, min(first, instance.periods - periods))
    return int(instance.edges[first]), int(instance.edges[min(first + periods, instance.periods)])
