"""Beam search for the crane that each gang mans, stage by stage and crane by crane.

All that the future needs to know of a crane is its *state*: the berth at which it last worked, and whether it
worked in the stage just gone. A sweep keeps the most promising combinations of states, each judged by what it
has cost so far and what it would cost to go on as the best naming known. So a sweep never ends worse than it
began, and it is exact if it never had to drop a combination. Sweeps run forwards and backwards in turn.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from quayplan.core.cranes.naming.stages import Stage
from quayplan.core.model.arrays import Floats, Ints

# What a naming costs, each item far above the next. Powers of two keep the sums exact.
_AS_IT_IS = -(2.0**42)  # a crane that is manned as a re-plan starts
_SAME_CREW = -(2.0**36)  # a crane that is manned both before and after a hand-over
_AS_TOLD = -(2.0**28)  # a crane that is where it has been told to be
_MOVE = 2.0**18  # a crane that works at another berth than it last did
_SAME_SHIP = -(2.0**8)  # a crane that stays with a ship over a change of shift
_SAME_SHIP_BY_SHIP = -(2.0**21)  # a plan by ship promises that, so there it is worth several moves
_GAP = 1.0  # an idle crane between two at one berth

WIDEST, NARROWEST = 256, 64  # combinations kept: fewer in a longer plan, so that it takes no longer
_WEEK = 32  # stages, up to which the beam is at its widest
MOST_SWEEPS = 6
_LONG = 100  # stages: a longer plan gets one sweep each way


@dataclass(frozen=True, eq=False)
class _Step:
    """A stage as one sweep meets it.

    A state is 0 for a crane that has not worked yet, else 1 + berth, plus `berths` if it has just worked.
    """

    stage: Stage
    enters: Ints  # (gangs,) the state of a gang's crane, as the stage before sees it
    leaves: Ints  # and as the stage after does
    before: Floats  # (states, states) the cost of one crane from the stage before to this one
    after: Floats
    crews_go_on: bool  # the stage after is of the same period


def improved(
    stages: Sequence[Stage], cranes: list[Ints], fleet: int, berths: int, *, by_ship: bool
) -> list[Ints]:
    """For each stage, the crane that each gang mans: at least as good as `cranes`, which must fit."""
    width = min(WIDEST, max(NARROWEST, WIDEST * _WEEK // len(stages)))
    search = _Search(fleet, berths, width, _SAME_SHIP_BY_SHIP if by_ship else _SAME_SHIP)
    least = np.inf
    both_ways = search.steps(stages, backwards=False), search.steps(stages, backwards=True)
    for number in range(MOST_SWEEPS if len(stages) <= _LONG else 2):
        way = -1 if number % 2 else 1
        found, cost = search.sweep(both_ways[number % 2], cranes[::way])
        if cost >= least:
            break
        cranes, least = found[::way], cost
    return cranes


class _Search:
    def __init__(self, fleet: int, berths: int, width: int, same_ship: float) -> None:
        self._fleet = fleet
        self._berths = berths
        self._width = width
        self._same_ship = same_ship
        numbers = np.arange(1, berths + 1)
        self._rested = np.concatenate(([0], numbers, numbers))  # each state after a stage without work
        self._hashes = np.random.default_rng(0).integers(2**62, size=(fleet + 1, 2 * berths + fleet + 2))

    def steps(self, stages: Sequence[Stage], *, backwards: bool) -> list[_Step]:
        goes_on = [False, *(a.period == b.period for a, b in pairwise(stages)), False]
        links = [self._link(stage, goes_on[s]) for s, stage in enumerate(stages)]
        links.append(np.zeros_like(links[0]))
        steps = []
        for s, stage in enumerate(stages):
            opens, closes = stage.berths[[0, -1]] + 1 + self._berths
            if backwards:
                steps.append(_Step(stage, closes, opens, links[s + 1], links[s], goes_on[s]))
            else:
                steps.append(_Step(stage, opens, closes, links[s], links[s + 1], goes_on[s + 1]))
        return steps[::-1] if backwards else steps

    def _link(self, stage: Stage, crews_go_on: bool) -> Floats:  # (states, states)
        berth = self._rested
        link = _MOVE * ((berth[:, None] != berth) & (berth[:, None] > 0) & (berth > 0))
        manned = slice(1 + self._berths, None)
        link[manned, manned] += np.diag(self._same_ship * stage.ship_stays) + _SAME_CREW * crews_go_on
        return link

    def sweep(self, steps: Sequence[_Step], guide: Sequence[Ints]) -> tuple[list[Ints], float]:
        """The best naming found, and its cost less that of the hand-overs, which is the same for all."""
        ahead = [np.zeros(self._fleet, dtype=np.int64)]  # the guide's states as seen from each stage before
        for step, cranes in zip(steps[:0:-1], guide[:0:-1], strict=True):
            ahead.append(self._rested[ahead[-1]])
            ahead[-1][cranes] = step.enters
        states, costs = np.zeros((1, self._fleet), dtype=np.int64), np.zeros(1)
        trail = []
        for step in steps:
            origins, gangs, costs = self._advance(step, states, costs, ahead.pop())
            states = np.where(gangs < 0, self._rested[states[origins]], np.append(step.leaves, 0)[gangs])
            trail.append((origins, gangs >= 0))
        best, found = int(costs.argmin()), []
        for origins, manned in reversed(trail):
            found.append(np.flatnonzero(manned[best]))
            best = origins[best]
        return found[::-1], float(costs.min())

    def _advance(self, step: _Step, states: Ints, costs: Floats, ahead: Ints) -> tuple[Ints, Ints, Floats]:
        """The beam after a stage: each entry's origin, the gang on each crane or -1, and its cost so far."""
        rested, fleet, count = self._rested[states], self._fleet, len(step.enters)
        manned, gap = _own_costs(step.stage, fleet)
        # (cranes, origins, gangs placed): the cost of leaving a crane idle or giving it the next gang, with
        # that of going on to the guide's next use of it.
        idle = step.after[rested, ahead].T[:, :, None] + gap[:, None, :]
        work = np.full_like(idle, np.inf)
        work[:, :, :count] = step.before[:, step.enters][states.T]
        work[:, :, :count] += (manned + step.after[step.leaves][:, ahead].T)[:, None, :]
        rest = np.full((fleet + 1, *idle.shape[1:]), np.inf)
        rest[fleet, :, count] = 0
        for c in reversed(range(fleet)):
            rest[c] = idle[c] + rest[c + 1]
            np.minimum(rest[c, :, :-1], work[c, :, :-1] + rest[c + 1, :, 1:], out=rest[c, :, :-1])
        rest = np.concatenate((rest, np.full((*rest.shape[:2], 1), np.inf)), axis=2)

        # Entries that differ only in which cranes have just worked count as one: they would crowd the beam.
        leaves = np.append(step.leaves if step.crews_go_on else self._rested[step.leaves], 0)
        origins, placed = np.arange(len(states)), np.zeros(len(states), dtype=np.int64)
        keys, taken = self._hashes[np.arange(fleet), rested].sum(axis=1), []
        for c in range(fleet):
            size, hashes = len(origins), self._hashes[c]
            costs = np.concatenate((costs + idle[c, origins, placed], costs + work[c, origins, placed]))
            keys = np.concatenate((keys, keys + hashes[leaves[placed]] - hashes[rested[origins, c]]))
            origins, placed = np.concatenate((origins, origins)), np.concatenate((placed, placed + 1))
            promise = costs + rest[c + 1, origins, placed]
            kept = _best(promise, keys + self._hashes[fleet, placed])[: self._width]
            costs, keys, origins, placed = costs[kept], keys[kept], origins[kept], placed[kept]
            taken.append((kept % size, np.where(kept >= size, placed - 1, -1)))
        gangs, entry = np.empty((len(origins), fleet), dtype=np.int64), np.arange(len(origins))
        for c in reversed(range(fleet)):
            entry, gangs[:, c] = taken[c][0][entry], taken[c][1][entry]
        now = np.where(gangs < 0, rested[origins], np.append(step.leaves, 0)[gangs])
        return origins, gangs, costs - step.after[now, ahead].sum(axis=1)


def _own_costs(stage: Stage, fleet: int) -> tuple[Floats, Floats]:
    """By crane: the cost of giving it each gang, and of leaving it idle after each number of gangs."""
    place = np.full(fleet, -1)
    place[stage.in_service] = np.arange(len(stage.in_service))
    as_told = (stage.told[:, :, None] == stage.berths[: len(stage.told), None, :]).sum(axis=0)
    as_told = as_told * (_AS_IT_IS if stage.is_under_way else _AS_TOLD)
    manned = np.where((stage.first <= place[:, None]) & (place[:, None] < stage.stop), as_told, np.inf)
    between = np.zeros(stage.berths.shape[1] + 1)
    between[1:-1] = (np.diff(stage.berths) == 0).any(axis=0)
    return manned, np.where(place[:, None] >= 0, _GAP * between, 0.0)


def _best(promise: Floats, keys: Ints) -> Ints:
    """The entries that can be completed, one for each key, the most promising first."""
    order = promise.argsort(kind="stable")[: np.count_nonzero(promise < np.inf)]
    firsts = np.unique(keys[order], return_index=True)[1]
    firsts.sort()
    return order[firsts]
