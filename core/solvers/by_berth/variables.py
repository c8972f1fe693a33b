"""The variables of the model, by number."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.solvers.by_berth.problem.problem import Problem


@dataclass(frozen=True, eq=False)
class Variables:
    """Each array gives the numbers of one family of variables, with -1 where the model needs none."""

    size: int
    counts: Ints  # (periods, resources); the decisions come first: these, then the hand-overs
    handed: Ints  # (hand-overs,) cranes
    extra: Ints  # (periods, kinds) crews beyond the roster, where there is one
    changes: Ints  # (periods, resources) units added to the old plan's
    pace: Ints  # (call-slots,) a call's moves in a slot, over all yards
    moves: Ints  # (call-slots, yards); with a single yard, these are `pace`
    short: Ints  # (calls,) unserved over all yards
    unserved: Ints  # (calls, yards); with a single yard, these are `short`
    bends: Ints  # (inequalities of the working rules,)
    limit_slack: Ints  # (limits,) units by which a shared limit is passed
    call_slack: Ints  # (calls,) quay cranes by which a call's own limit is passed
    period: Ints  # (variables,) to which each belongs; -1 for none
    call: Ints  # (variables,) likewise

    @staticmethod
    def of(problem: Problem, slack_for: Bools | None = None) -> Variables:
        """The variables that a problem needs. See `formulate` for `slack_for`."""
        (call, slot), wanted, rules = problem.call_slots, problem.demand > 0, problem.rules
        periods, calls = np.arange(problem.periods)[:, None], np.arange(len(wanted))
        by_yard = wanted & (problem.layout.yards > 1)
        revised = (problem.change_cost[:, None] > 0) & (problem.lower < problem.upper)
        families: dict[
            str, tuple[Bools, Ints | int, Ints | int]
        ] = {  # which are needed, their period and call
            "counts": (_all(problem.cost.shape), periods, -1),
            "handed": (_all(len(problem.handovers)), problem.handovers.period, -1),
            "extra": (problem.rostered > 0, periods, -1),
            "changes": (revised, periods, -1),
            "pace": (_all(len(call)), problem.slot_period[slot], call),
            "moves": (by_yard[call], problem.slot_period[slot, None], call[:, None]),
            "short": (_all(len(calls)), -1, calls),
            "unserved": (by_yard, -1, calls[:, None]),
            "bends": (_all(len(rules.calls)), rules.periods, rules.calls),
            "limit_slack": (np.full(len(problem.members), slack_for is not None), -1, -1),
            "call_slack": (~_all(len(calls)) if slack_for is None else slack_for, -1, calls),
        }
        numbers, size = {}, 0
        for name, (needed, _period, _call) in families.items():
            numbers[name] = np.where(needed, size - 1 + np.cumsum(needed).reshape(needed.shape), -1)
            size += int(needed.sum())
        if problem.layout.yards == 1:
            numbers["moves"], numbers["unserved"] = numbers["pace"][:, None], numbers["short"][:, None]
        period, call = (
            np.concatenate([np.broadcast_to(f[k], f[0].shape)[f[0]] for f in families.values()])
            for k in (1, 2)
        )
        return Variables(size=size, period=period, call=call, **numbers)

    @cached_property
    def decisions(self) -> Ints:
        """The integer variables."""
        return np.arange(self.counts.size + self.handed.size)

    def between(self, start: int, end: int) -> Bools:  # (variables,)
        """`within` the periods from `start` up to `end`, as far as the horizon has them."""
        periods = np.arange(len(self.counts))
        return self.within((start <= periods) & (periods < end))

    def within(self, periods: Bools) -> Bools:  # (variables,)
        """Those of some periods, and what is unserved or bent of each call that can be worked in them."""
        inside = np.append(periods, False)[self.period]
        calls = np.zeros(len(self.short) + 1, dtype=np.bool_)
        calls[self.call[self.pace[inside[self.pace]]]] = True
        return inside | (self.is_penalised & calls[self.call])

    @cached_property
    def is_penalised(self) -> Bools:  # (variables,)
        """Which variables count containers that are unserved or bent."""
        mask = np.zeros(self.size + 1, dtype=np.bool_)
        mask[self.short] = mask[self.unserved] = mask[self.bends] = True
        return mask[:-1]


def _all(shape: int | tuple[int, ...]) -> Bools:
    return np.ones(shape, dtype=np.bool_)
