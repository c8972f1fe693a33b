"""A plan after the planner has pinned or freed something, with as little else changed as can be."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.instance.ships import ShipInstance, ship_instance_of
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.by_ship.carry_over import fitted, within_limits
from quayplan.core.solvers.by_ship.individual import MISSED, Individual
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.repair import Neighbourhood, repaired
from quayplan.core.solvers.by_ship.run import missed_pin_error, require_room

_TRIES = 3  # shapes for one ship
_MOST_GIVERS = 6  # ships that are asked for their gangs


@dataclass(frozen=True)
class Edit:
    """The edited plan, and the other calls whose cranes had to change for it."""

    plan: Plan
    others: tuple[int, ...]


def edited(plan: Plan, case: Case) -> Edit:
    """The plan as one of `case`, which differs from its own only in its ship pins and crew pins.

    A ship whose pins have changed is planned again, and keeps its cranes until the change where it can.
    Crews are called for it if there are any. Only if there are none does it take another ship's, and
    only then does another ship change. Raises `InputError` if the pins cannot be kept.
    """
    assert plan.spans is not None
    require_room(case)
    instance = ship_instance_of(case)
    old_pins = ship_instance_of(plan.case).ships.pins
    rng = np.random.default_rng(0)
    individual = within_limits(instance, fitted(instance, plan.spans), rng, bool)
    own = [call for call, pins in enumerate(instance.ships.pins) if pins != old_pins[call]]
    for call in own:
        differing = set(instance.ships.pins[call]) ^ set(old_pins[call])
        individual = _with_ship_planned_again(instance, individual, call, min(differing)[0], rng)
    for call in np.flatnonzero(individual.ships[:, MISSED]).tolist():
        raise missed_pin_error(case, call)
    new = replace(plan_of(case, individual.spans, Origin()), name=plan.name)
    changed = (call for call, steps in enumerate(new.profiles) if steps != plan.profiles[call])
    return Edit(new, tuple(call for call in changed if call not in own))


def _with_ship_planned_again(
    instance: ShipInstance, individual: Individual, call: int, since: int, rng: np.random.Generator
) -> Individual:
    best = individual
    for calls in _ever_more_ships(instance, individual, call, since):
        for attempt in range(_TRIES):
            # A gang may have to leave another ship a hand-over's time before it starts on this one.
            stay_until = since if len(calls) == 1 else since - instance.handover
            may_bend = (calls != call) & (attempt > 0) | (attempt == _TRIES - 1)
            freed = Neighbourhood(calls, counts_stay_until=max(stay_until, 0), may_bend=may_bend)
            spans = repaired(instance, individual.spans, freed, rng, bool)
            child = individual.with_ships(instance, calls, spans) if spans is not None else best
            if child.keeps_limits and child.rank < best.rank:
                best = child
        if not best.ships[call, MISSED]:
            break
    return best


def _ever_more_ships(instance: ShipInstance, individual: Individual, call: int, since: int) -> Iterator[Ints]:
    """The call alone; then with each ship that has gangs at the time, nearest first; then with several."""
    yield np.array([call])
    ships = instance.ships
    spans = individual.spans
    at_the_time = (spans.end > since - instance.handover) & (spans.start < ships.closes[call])
    givers = np.setdiff1d(spans.call[at_the_time], [call])
    starts_later = np.maximum(ships.opens[givers] - since, 0)
    givers = givers[np.lexsort((np.abs(ships.berth[givers] - ships.berth[call]), starts_later))]
    for giver in givers[:_MOST_GIVERS].tolist():
        yield np.sort([call, giver])
    for count in sorted({min(count, len(givers)) for count in (2, _MOST_GIVERS, 4 * _MOST_GIVERS)} - {0, 1}):
        yield np.sort([call, *givers[:count]])
