"""The variables of the model by number, and what a family of constraints must declare."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.linear import Rows


@dataclass(frozen=True, eq=False)
class Block:
    """An array of variables of one meaning. The other arrays are broadcast to the shape of `needed`."""

    field: str  # of `Variables`
    needed: Bools  # which places of the array have a variable
    name: Callable[..., str]  # in a saved model, from a place's indices
    period: Ints | int = -1  # to which each belongs; -1 for none
    call: Ints | int = -1
    lower: Floats | Ints | float = 0.0
    upper: Floats | Ints | float = np.inf

    def flat(self, values: Floats | Ints | float) -> Floats:
        """One of the figures above, for each variable in turn."""
        return np.broadcast_to(values, self.needed.shape)[self.needed]


class Family:
    """One part of the model, with its own variables, rows, costs and names."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """Its variables."""
        return iter(())

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """Its constraints, which may name any family's variables."""
        return iter(())

    def add_costs(self, problem: Problem, v: Variables, cost: Floats) -> float:
        """Add its costs, in the case's currency, and return their constant part.

        `cost` has a place for each variable, and a last one that takes whatever goes to variable -1.
        """
        return 0.0

    def derive(self, problem: Problem, v: Variables, point: Floats) -> None:
        """Set its variables in a point that has the decisions and the moves. It too has that last place."""


@dataclass(frozen=True, eq=False)
class Variables:
    """Each array gives the numbers of the variables of one meaning, with -1 where the model needs none."""

    size: int
    counts: Ints  # (periods, resources) the decisions, which come first
    extra: Ints  # (periods, kinds) crews beyond the roster, where there is one
    changes: Ints  # (periods, resources) units added to the old plan's
    slot_moves: Ints  # (call-slots,) a call's moves in a slot, over all yards
    moves: Ints  # (call-slots, yards); with a single yard, these are `slot_moves`
    short: Ints  # (calls,) unserved over all yards
    unserved: Ints  # (calls, yards); with a single yard, these are `short`
    limit_slack: Ints  # (limits,) units by which a limit on counts is passed
    call_slack: Ints  # (calls,) quay cranes by which a call's own limit is passed
    period: Ints  # (variables,) to which each belongs; -1 for none
    call: Ints  # (variables,) likewise

    @staticmethod
    def of(blocks: Sequence[Block]) -> Variables:
        """The blocks' variables, numbered in their order."""
        numbers: dict[str, Ints] = {}
        size = 0
        for block in blocks:
            own = np.where(block.needed, size - 1 + np.cumsum(block.needed).reshape(block.needed.shape), -1)
            numbers[block.field] = own
            size += int(block.needed.sum())
        if numbers["unserved"].shape[1] == 1:
            numbers["moves"] = numbers["slot_moves"][:, None]
            numbers["unserved"] = numbers["short"][:, None]
        period = np.concatenate([block.flat(block.period) for block in blocks]).astype(np.int64)
        call = np.concatenate([block.flat(block.call) for block in blocks]).astype(np.int64)
        return Variables(size=size, period=period, call=call, **numbers)

    @cached_property
    def decisions(self) -> Ints:
        """The integer variables."""
        return np.arange(self.counts.size)

    def between(self, start: int, end: int) -> Bools:  # (variables,)
        """`within` the periods from `start` up to `end`, as far as the horizon has them."""
        periods = np.arange(len(self.counts))
        return self.within((start <= periods) & (periods < end))

    def within(self, periods: Bools) -> Bools:  # (variables,)
        """Those of some periods, and what is unserved of each call that can be worked in them."""
        inside = np.append(periods, False)[self.period]
        calls = np.zeros(len(self.short) + 1, dtype=np.bool_)
        calls[self.call[self.slot_moves[inside[self.slot_moves]]]] = True
        return inside | (self.is_unserved & calls[self.call])

    def calls_inside(self, periods: Bools) -> Bools:  # (calls,)
        """The calls that cannot be worked in any other period than these."""
        outside = ~periods[self.period[self.slot_moves]]
        return np.bincount(self.call[self.slot_moves], outside, len(self.short)) == 0

    @cached_property
    def is_unserved(self) -> Bools:  # (variables,)
        """Which variables count containers that are unserved."""
        mask = np.zeros(self.size + 1, dtype=np.bool_)
        mask[self.short] = True
        mask[self.unserved] = True
        return mask[:-1]


def everywhere(*shape: int) -> Bools:
    """For a block that has a variable in every place."""
    return np.ones(shape, dtype=np.bool_)
