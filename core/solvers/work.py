"""A plan's moves as arrays over a problem's call-slots, and changes to them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import Moves
from quayplan.core.solvers.problem import Problem


@dataclass(frozen=True, eq=False)
class Patch:
    """New counts and work for one segment of periods."""

    periods: Ints
    counts: Floats  # (periods of the segment, resources)
    call_slots: Ints
    moves: Floats  # (call-slots, yards)
    calls: Ints
    more_unserved: Floats  # (calls, yards)


@dataclass(frozen=True, eq=False)
class Work:
    """When each container is moved. Knowing it lets one segment of time be planned again alone."""

    moves: Floats  # (call-slots, yards)
    unserved: Floats  # (calls, yards)

    @staticmethod
    def of(problem: Problem, lines: Moves) -> Work:
        """The work that a plan's lines describe. Their slots are numbered as the problem's."""
        call, _slot = problem.call_slots
        moves, unserved = np.zeros((len(call), problem.layout.yards)), problem.demand.copy()
        call_slot = np.searchsorted(call, lines.call) + lines.slot - problem.call_first[lines.call]
        np.add.at(moves, (call_slot, lines.yard), lines.containers)
        np.subtract.at(unserved, (lines.call, lines.yard), lines.containers)
        return Work(moves, without_noise(unserved))

    def lines(self, problem: Problem) -> Moves:
        """The moves as a `Plan` holds them."""
        call, slot = problem.call_slots
        call_slot, yard = np.nonzero(self.moves > 1e-9)
        return Moves(call[call_slot], yard, slot[call_slot], self.moves[call_slot, yard])

    def patched(self, patch: Patch) -> Work:
        """This work with one segment's replaced."""
        moves, unserved = self.moves.copy(), self.unserved.copy()
        moves[patch.call_slots] = patch.moves
        unserved[patch.calls] = without_noise(unserved[patch.calls] + patch.more_unserved)
        return Work(moves, unserved)

    def takes(self, patch: Patch) -> bool:
        """False when another patch has already served the containers that this one would."""
        return bool((self.unserved[patch.calls] + patch.more_unserved > -1e-6).all())


def without_noise(containers: Floats) -> Floats:
    """Containers with an LP's rounding errors set to zero."""
    return np.where(containers > 1e-6, containers, 0.0)
