"""Crossover: a parent takes a run of periods from a donor, and the ships at its ends are repaired."""

from __future__ import annotations

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.ga.mutation import mutated
from quayplan.core.solvers.by_ship.individual import BENT, UNEASE, UNSERVED, Individual
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood
from quayplan.core.solvers.by_ship.program import BENT_PRICE, UNSERVED_PRICE
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import MustEnd

_MISFIT = 0.25  # of its cost: the charge for work that one parent has before an end, and the other after it
_NOISE = 0.3  # shifts of the dearest crew, added at most to that charge, so that other runs get tried
_MUTATIONS = 20  # at most, around the ends of a child that is worse than its parent
_GAIN_OF_A_MUTATION = 0.08  # shifts of the dearest crew: a child that would need more is given up
_LONGEST_RUN = 16  # periods
_MOST_AT_THE_ENDS = 7  # ships: with more, the repair would be too large a program
_MARGIN = 6  # periods on either side of an end in which its ships may change


def crossed(
    instance: ShipInstance,
    parent: Individual,
    donor: Individual,
    call: int,
    rng: np.random.Generator,
    must_end: MustEnd,
) -> tuple[Ints, Individual] | None:
    """The calls that change and the child, for the donor's most promising run of periods around a call.

    None if the donor has nothing to offer there, or if the child is worse than its parent.
    """
    ships = instance.ships
    run = _best_run(instance, parent, donor, call, rng)
    if run is None:
        return None
    start, end = run
    calls = np.flatnonzero((ships.opens < end) & (start < ships.closes) & (ships.opens < ships.closes))
    ours = parent.spans.only((parent.spans.end <= start) | (end <= parent.spans.start))
    theirs = donor.spans.only((start <= donor.spans.start) & (donor.spans.end <= end))
    spans = Spans.joined(ours, theirs)
    for edge in run:
        at_the_end = np.flatnonzero((ships.opens < edge) & (edge < ships.closes))
        if len(at_the_end) > _MOST_AT_THE_ENDS:
            return None
        if len(at_the_end):
            period = int(instance.period_at(np.array(edge)))
            first, last = instance.edges[
                np.clip((period - _MARGIN, period + _MARGIN), 0, instance.periods)
            ].tolist()
            freed = Neighbourhood(at_the_end, first, last, may_bend=parent.ships[at_the_end, BENT] > 0)
            new = repaired(instance, spans, freed, rng, must_end)
            if new is None:
                return None
            spans = spans.with_calls(at_the_end, new)
    child = parent.with_ships(instance, calls, spans.only(spans.is_of(calls)))
    if not child.keeps_limits:
        return None
    at_the_ends = calls[(ships.opens[calls] < start) | (end < ships.closes[calls])]
    for tries_left in range(_MUTATIONS if len(at_the_ends) else 0, 0, -1):
        lag = (child.rank.cost - parent.rank.cost) / instance.cost_unit
        if child.rank < parent.rank or lag > _GAIN_OF_A_MUTATION * tries_left:
            break
        if born := mutated(instance, child, int(rng.choice(at_the_ends)), rng, must_end):
            calls = np.union1d(calls, born[0])
            child = born[1]
    return None if parent.rank < child.rank else (calls, child)


def _best_run(
    instance: ShipInstance, parent: Individual, donor: Individual, call: int, rng: np.random.Generator
) -> tuple[int, int] | None:
    """The edges of the run that saves most, less a charge for the work that differs at its ends."""
    ships = instance.ships
    middles = np.minimum(instance.period_at((ships.opens + ships.closes) // 2), instance.periods - 1)
    by_ship = parent.ships - donor.ships
    flaws = (UNSERVED_PRICE * by_ship[:, UNSERVED] + BENT_PRICE * by_ship[:, BENT]) * instance.cost_unit
    gain = parent.pay + parent.revision - donor.pay - donor.revision
    gain += np.bincount(middles, by_ship[:, UNEASE] + flaws, instance.periods)
    gain_before = np.concatenate(([0], np.cumsum(gain)))
    worth_of_a_move = parent.shift_cost / max(ships.demand.sum(), 1)
    charge = (
        _MISFIT * worth_of_a_move * np.abs(_moved_before(instance, parent) - _moved_before(instance, donor))
    )
    charge += instance.cost_unit * _NOISE * rng.random(len(charge))
    middle = int(middles[call])
    firsts = np.arange(max(0, middle + 1 - _LONGEST_RUN), middle + 1)[:, None]
    stops = np.arange(middle + 1, min(instance.periods, middle + _LONGEST_RUN) + 1)
    saving = gain_before[stops] - gain_before[firsts] - charge[stops] - charge[firsts]
    saving[stops - firsts > _LONGEST_RUN] = 0
    row, column = np.unravel_index(saving.argmax(), saving.shape)
    if saving[row, column] <= 0:
        return None
    return int(instance.edges[firsts[row, 0]]), int(instance.edges[stops[column]])


def _moved_before(instance: ShipInstance, individual: Individual) -> Floats:  # (periods + 1,)
    """The containers that are moved before each edge of a period."""
    spans = individual.spans
    by_period = np.bincount(instance.period_at(spans.start), spans.containers.sum(axis=1), instance.periods)
    return np.concatenate(([0], np.cumsum(by_period)))
