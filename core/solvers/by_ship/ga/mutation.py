"""Mutation: a few ships that are at the quay together are planned again."""

from __future__ import annotations

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.solvers.by_ship.individual import BENT, MISSED, UNEASE, UNSERVED, Individual, periods_of
from quayplan.core.solvers.by_ship.program import BENT_PRICE, UNSERVED_PRICE
from quayplan.core.solvers.by_ship.repair import Neighbourhood, repaired
from quayplan.core.solvers.lp import MustEnd

_SLACK = 3.0
_SIZES = (1, 2, 2, 2, 3, 3, 3, 4)
_PACE_RATE = 0.3
_MARGIN = 0.05
_MOST_SHIPS = 4
_MOST_WHOLE_PERIODS = 5
_MOST_PACED_PERIODS = 4
_STRICT_RATE = 0.3
_LENIENT_RATE = 0.3
_NEARNESS = 240
_MOST_PERIODS = 12  # of a longer stay, a mutation frees only a part
_MOST_PACED = 12  # ships whose pace one mutation changes


def mutated(
    instance: ShipInstance, parent: Individual, call: int, rng: np.random.Generator, must_end: MustEnd
) -> tuple[Ints, Individual] | None:
    """The calls that were drawn again around one call, and the child; None if there is none as good."""
    if instance.whole_crews and call not in parent.flawed and rng.random() < _PACE_RATE:
        freed = _paces_around(instance, call, rng)
    else:
        freed = _profiles_around(instance, parent, call, rng)
    return child_of(instance, parent, freed, rng, must_end)


def child_of(
    instance: ShipInstance,
    parent: Individual,
    freed: Neighbourhood,
    rng: np.random.Generator,
    must_end: MustEnd,
) -> tuple[Ints, Individual] | None:
    """The freed calls and the repaired child, unless it is worse than its parent."""
    spans = repaired(instance, parent.spans, freed, rng, must_end, _cutoff(instance, parent, freed))
    if spans is None:
        return None
    child = parent.with_ships(instance, freed.calls, spans)
    if not child.keeps_limits or parent.rank < child.rank:
        return None
    return freed.calls, child


def _cutoff(instance: ShipInstance, parent: Individual, freed: Neighbourhood) -> float:
    """A little over what the parent pays for the freed part. A child that mends a flaw may cost anything."""
    scores = parent.ships[freed.calls].sum(axis=0)
    if scores[MISSED]:
        return np.inf
    periods = np.arange(instance.periods)[periods_of(instance, freed.calls)]
    periods = periods[(freed.start <= instance.edges[periods]) & (instance.edges[periods] < freed.end)]
    pay = parent.pay[periods] - instance.pay.fixed[periods].sum(axis=1) + parent.revision[periods]
    cost = (pay.sum() + scores[UNEASE]) / instance.cost_unit + _MARGIN
    if scores[UNSERVED]:
        return cost + UNSERVED_PRICE * scores[UNSERVED] + freed.bent_price * scores[BENT] + _SLACK
    return cost + (freed.bent_price * scores[BENT] + 3) * (scores[BENT] > 0)


def _profiles_around(
    instance: ShipInstance, parent: Individual, call: int, rng: np.random.Generator
) -> Neighbourhood:
    ships = instance.ships
    minute = int(rng.integers(ships.opens[call], ships.closes[call]))
    calls = nearest_calls(instance, call, minute, int(rng.choice(_SIZES)), rng)
    start, end = edges_around(
        instance,
        minute,
        int(rng.integers(2, _MOST_WHOLE_PERIODS + 1))
        if instance.whole_crews and not np.isin(calls, parent.flawed).any()
        else _MOST_PERIODS,
    )
    calls = calls[(ships.opens[calls] < end) & (start < ships.closes[calls])]
    scores = parent.ships[calls]
    may_bend = scores[:, BENT] > 0
    bent_price = BENT_PRICE
    if scores[:, [MISSED, UNSERVED]].any() and rng.random() < 0.5:
        may_bend[:] = True
        bent_price *= 10 ** (-3 * rng.random() ** 3)
    elif may_bend.any():
        draw = rng.random()
        if draw < _STRICT_RATE:
            may_bend[:] = False
        elif draw > 1 - _LENIENT_RATE:
            may_bend[:] = True
    return Neighbourhood(calls, start, end, may_bend=may_bend, bent_price=bent_price)


def _paces_around(instance: ShipInstance, call: int, rng: np.random.Generator) -> Neighbourhood:
    """All ships of a few periods keep their counts, and the vehicles and yard cranes are drawn again."""
    ships = instance.ships
    minute = int(rng.integers(ships.opens[call], ships.closes[call]))
    start, end = edges_around(instance, minute, int(rng.integers(2, _MOST_PACED_PERIODS + 1)))
    calls = nearest_calls(instance, call, minute, _MOST_PACED, rng)
    calls = calls[(ships.opens[calls] < end) & (start < ships.closes[calls])]
    return Neighbourhood(calls, start, end, counts_stay_until=end)


def nearest_calls(
    instance: ShipInstance, call: int, minute: int, count: int, rng: np.random.Generator
) -> Ints:
    """A call and others with work, mostly those whose windows are nearest to a minute; in rising order."""
    ships = instance.ships
    with_work = np.flatnonzero(ships.closes > ships.opens)
    distance = np.maximum(0, np.maximum(ships.opens[with_work] - minute, minute - ships.closes[with_work]))
    blurred = distance + rng.exponential(_NEARNESS, len(with_work))
    blurred[with_work == call] = -1
    return np.sort(with_work[np.argsort(blurred)[:count]])


def edges_around(instance: ShipInstance, minute: int, periods: int) -> tuple[int, int]:
    """The start and the end of so many periods, with this minute near their middle."""
    first = int(instance.period_at(np.array(minute))) - periods // 2
    first = max(0, min(first, instance.periods - periods))
    return int(instance.edges[first]), int(instance.edges[min(first + periods, instance.periods)])
