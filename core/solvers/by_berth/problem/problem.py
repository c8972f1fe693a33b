"""The arrays of a problem, and what can be told from them without an LP."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints, ranges
from quayplan.core.model.layout import Layout
from quayplan.core.model.plan import Slot


@dataclass(frozen=True, eq=False)
class Problem:
    """All that the rules need, by number: no names, dates or currency."""

    layout: Layout
    cost: Floats  # (periods, resources) of one unit beyond the roster
    rostered: Ints  # (periods, kinds) units that cost nothing more
    rostered_cost: Floats  # (periods,)
    lower: Ints  # (periods, resources) landside work, pins and the past
    upper: Ints  # (periods, resources) the tightest limit, pins and the past
    members: Bools  # (limits, resources)
    available: Ints  # (periods, limits)
    rate: Floats  # (resources,) moves per productive hour
    landside: Floats  # (periods, resources) units that trucks and trains keep busy
    whole_shifts: bool  # the study's time model
    slots: tuple[Slot, ...]  # in order; those in which no call can be worked are left out
    slot_period: Ints  # (slots,)
    slot_hours: Floats  # (slots,) productive hours
    demand: Floats  # (calls, yards) still to move
    call_berth: Ints  # (calls,)
    call_first: Ints  # (calls,) the first slot in which it can be worked
    call_end: Ints  # (calls,) one past the last
    call_rate: Floats  # (calls,) most moves per productive hour; inf for no limit
    old: Ints  # (periods, resources) the plan that is being revised
    change_cost: Floats  # (periods,) for each unit of difference from `old`
    has_elastic_limits: bool = False  # each limit on counts then has a slack variable
    elastic_calls: tuple[int, ...] = ()  # those whose crane limit has one
    # (slots, resources) cranes that given hand-overs add to the period's count. Only `evaluate` has any.
    handed_in: Floats | None = None

    @property
    def periods(self) -> int:
        """The number of periods."""
        return len(self.cost)

    @cached_property
    def call_slots(self) -> tuple[Ints, Ints]:
        """Each slot in which a call can be worked, call by call: the call, and the slot."""
        return ranges(self.call_first, self.call_end)

    @cached_property
    def workload(self) -> Floats:  # (calls, resources)
        """The containers of each call that must pass through each resource."""
        workload = np.zeros((len(self.demand), self.layout.width))
        calls = np.arange(len(self.demand))
        for resource in self.layout.at_berth(self.call_berth):
            workload[calls, resource] = self.demand.sum(axis=1)
        workload[:, self.layout.yard_cranes] = self.demand
        return workload

    @cached_property
    def cost_unit(self) -> float:
        """The dearest unit's shift. LPs count in this unit, so that the currency plays no part."""
        return float(self.cost.max() or self.change_cost.max()) or 1.0

    @property
    def dearest_decision(self) -> float:
        """The most that one unit more or fewer can cost. Penalties are multiples of it."""
        return self.cost_unit + float(self.change_cost.max())

    @cached_property
    def cost_step(self) -> float:
        """Any two plans' costs differ by a multiple of this; 0 when the costs have no common measure."""
        costs = np.unique(np.concatenate((self.cost.ravel(), self.change_cost))) / self.cost_unit
        ratios = [Fraction(cost).limit_denominator(100_000) for cost in costs.tolist()]
        if not np.allclose([float(ratio) for ratio in ratios], costs, rtol=1e-13, atol=0):
            return 0.0
        parts = math.lcm(*(ratio.denominator for ratio in ratios))
        return self.cost_unit / parts if parts <= 100_000 else 0.0

    def rounded_bound(self, bound: float) -> float:
        """A solver's lower bound, less its rounding errors, raised to the next cost that a plan can have."""
        fixed = float(self.rostered_cost.sum())
        safe = max(0.0, bound - fixed - 1e-8 * abs(bound) - 1e-6 * self.cost_unit)
        return fixed + (math.ceil(safe / self.cost_step) * self.cost_step if self.cost_step else safe)

    @cached_property
    def extra_pay(self) -> Floats:  # (periods, kinds)
        """The cost of one crew beyond the roster."""
        return self.cost[:, np.unique(self.layout.kinds, return_index=True)[1]]

    def shift_costs(self, counts: Ints | Floats) -> Floats:  # (..., periods)
        """The pay of all crews, rostered and extra."""
        extra = np.maximum(self.layout.by_kind(counts) - self.rostered, 0)
        return self.rostered_cost + (extra * self.extra_pay).sum(axis=-1)

    def period_objectives(self, counts: Ints | Floats) -> Floats:  # (..., periods)
        """Shift cost, plus the cost of changes when re-planning."""
        return self.shift_costs(counts) + self.change_cost * np.abs(counts - self.old).sum(axis=-1)

    def shift_cost(self, counts: Ints | Floats) -> float:
        """The cost of manning an allocation."""
        return float(self.shift_costs(counts).sum())

    def objective(self, counts: Ints | Floats) -> float:
        """What the solvers minimise: see `period_objectives`."""
        return float(self.period_objectives(counts).sum())

    def busy_units(self, moves: Floats) -> Floats:  # (slots, resources)
        """The units that moves by (call-slots, yards) keep busy."""
        call, slot = self.call_slots
        layout = self.layout
        load = np.zeros((len(self.slots), layout.width))
        for resource in layout.at_berth(self.call_berth[call]):
            np.add.at(load, (slot, resource), moves.sum(axis=1))
        np.add.at(load[:, layout.yard_cranes], slot, moves)
        return load / np.outer(self.slot_hours, self.rate)

    def units_for(self, moves: Floats) -> Floats:  # (periods, resources)
        """The count that each cell needs for its busiest slot, in fractions."""
        busiest = np.zeros(self.cost.shape)
        np.maximum.at(busiest, self.slot_period, self.busy_units(moves))
        return busiest + self.landside
