"""The one ranking of plans: by unserved containers, then by bent ones, then by cost.

The order is strict. No saving makes up for a bend, and no number of bends for a container that is left.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.instance.ships import CALM_HOURS
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.plan import NEGLIGIBLE, Plan
from quayplan.core.tolerances import SAME_CONTAINERS, SAME_COST


@dataclass(frozen=True)
class Rank:
    """A plan's place in that order. The lesser rank is the better plan, so `min` finds the best."""

    unserved: float  # containers left at departure
    bent: float  # containers at stake where a working rule is bent
    cost: float  # money: see `ranking_cost`

    def __lt__(self, other: Rank) -> bool:
        if self.complete != other.complete or abs(self.unserved - other.unserved) >= SAME_CONTAINERS:
            return self.unserved < other.unserved
        if self.unbent != other.unbent:
            return self.unbent
        if not self.unbent and abs(self.bent - other.bent) >= SAME_CONTAINERS:
            return self.bent < other.bent
        return self.cost < other.cost * (1 - SAME_COST)

    def flaws_exceed(self, other: Rank) -> bool:
        """Whether this ranks after `other` by what is unserved or bent alone."""
        return replace(other, cost=0.0) < replace(self, cost=0.0)

    @property
    def complete(self) -> bool:
        """Whether every ship is served."""
        return self.unserved < NEGLIGIBLE

    @property
    def unbent(self) -> bool:
        """Whether the working rules are kept."""
        return self.bent < NEGLIGIBLE_BEND

    @property
    def flawless(self) -> bool:
        """Whether nothing is unserved or bent. Bounds on cost speak of such plans."""
        return self.complete and self.unbent


def rank_of(plan: Plan) -> Rank:
    """The plan's place among plans of the same case: the key for `min` and `sorted`."""
    return Rank(plan.unserved, plan.bent, ranking_cost(plan))


def works_worse(plan: Plan, other: Plan) -> bool:
    """Whether `plan` serves less than `other`, or serves as much and bends the working rules more."""
    return rank_of(plan).flaws_exceed(rank_of(other))


def ranking_cost(plan: Plan) -> float:
    """The money by which plans rank: the shift cost, and the price of what a search avoids beyond it."""
    return plan.shift_cost + _price_of_calm(plan) + _price_of_changes(plan)


def _price_of_calm(plan: Plan) -> float:
    """What a plan by ship is charged for each change of a count between a ship's start and its finish."""
    changes = sum(len(steps) - 2 for steps in plan.profiles if steps)
    return changes * CALM_HOURS * plan.case.terminal.equipment.quay_crane.cost_per_hour


def _price_of_changes(plan: Plan) -> float:
    """What a re-plan is charged for the units that it adds to the old plan's counts or takes from them."""
    case = plan.case
    if case.replan is None:
        return 0.0
    in_old_plan = [period.start < case.replan.old_end for period in case.periods]
    changes = (plan.allocation - case.old_allocation)[in_old_plan]
    if plan.spans is not None:  # crews go wherever they are needed, so only their totals can change
        changes = case.terminal.layout.by_kind(changes)
    return case.replan.change_cost * float(np.abs(changes).sum())
