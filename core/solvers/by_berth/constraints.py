"""The model's rules, one family for each. docs/model.md has them in symbols.

In a saved model, variables are named by numbers that count from 1, since users' own names may hold anything.
"""

from collections.abc import Iterator

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.layout import KINDS, QUAY_CRANE, VEHICLE, Layout
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.variables import Block, Family, Variables, everywhere
from quayplan.core.solvers.linear import Rows
from quayplan.core.tolerances import SOLVER_NOISE

# As a multiple of the dearest decision, so that even the smallest shortfall that counts outweighs a unit.
UNSERVED_PENALTY = 200.0


class Counts(Family):
    """The units that are manned in each cell, within the limits on counts."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """A count for each period and resource."""
        yield Block(
            "counts",
            everywhere(*problem.cost.shape),
            lambda t, resource: f"{_resource_name(problem.layout, resource)}_t{t + 1}",
            period=np.arange(problem.periods)[:, None],
            lower=problem.lower,
            upper=problem.upper,
        )

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """For each period and limit that the counts could pass: Σ n − slack ≤ available."""
        period, limit = np.nonzero(problem.upper @ problem.members.T > problem.available)
        row, resource = np.nonzero(problem.members[limit])
        yield Rows.at_most(
            problem.available[period, limit],
            (row, v.counts[period[row], resource], 1.0),
            (np.arange(len(limit)), v.limit_slack[limit], -1.0),
        )


class Pay(Family):
    """Rostered crews are paid whatever the plan, and the others as they are called."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """The crews beyond the roster, for each period and kind that has one."""
        yield Block(
            "extra",
            problem.rostered > 0,
            lambda t, kind: f"extra_{KINDS[kind]}_t{t + 1}",
            period=np.arange(problem.periods)[:, None],
        )

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """For each of those: Σ n − extra ≤ rostered."""
        period, kind = np.nonzero(v.extra >= 0)
        row, resource = np.nonzero(kind[:, None] == problem.layout.kinds)
        yield Rows.at_most(
            problem.rostered[period, kind],
            (row, v.counts[period[row], resource], 1.0),
            (np.arange(len(kind)), v.extra[period, kind], -1.0),
        )

    def add_costs(self, problem: Problem, v: Variables, cost: Floats) -> float:
        """With no crew rostered, every unit is extra and carries the price itself."""
        cost[v.counts] += problem.cost * (v.extra < 0)[:, problem.layout.kinds]
        cost[v.extra] += problem.extra_pay
        return float(problem.rostered_cost.sum())

    def derive(self, problem: Problem, v: Variables, point: Floats) -> None:
        """The crews beyond the roster."""
        point[v.extra] = np.maximum(problem.layout.by_kind(point[v.counts]) - problem.rostered, 0)


class Changes(Family):
    """Each unit of difference from the plan that is being revised has a price."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """The units added, for each cell that can change at a price."""
        yield Block(
            "changes",
            (problem.change_cost[:, None] > 0) & (problem.lower < problem.upper),
            lambda t, resource: f"added_{_resource_name(problem.layout, resource)}_t{t + 1}",
            period=np.arange(problem.periods)[:, None],
        )

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """For each of those: n − added ≤ old."""
        revised = v.changes >= 0
        row = np.arange(np.count_nonzero(revised))
        yield Rows.at_most(
            problem.old[revised], (row, v.counts[revised], 1.0), (row, v.changes[revised], -1.0)
        )

    def add_costs(self, problem: Problem, v: Variables, cost: Floats) -> float:
        """|n − old| = 2 × added − (n − old), which needs one row a cell where the plain form needs two."""
        revised = v.changes >= 0
        cost[v.counts] -= problem.change_cost[:, None] * revised
        cost[v.changes] += 2 * problem.change_cost[:, None]
        constant = np.where(revised, problem.old, np.abs(problem.lower - problem.old))
        return float(problem.change_cost @ constant.sum(axis=1))

    def derive(self, problem: Problem, v: Variables, point: Floats) -> None:
        """The units added."""
        point[v.changes] = np.maximum(point[v.counts] - problem.old, 0)


class Capacity(Family):
    """Containers move no faster than the units at work, and a call's crane limit, allow."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """Each call's moves in each slot, in all and by yard. Its crane limit is a bound, unless elastic."""
        call, slot = problem.call_slots
        period = problem.slot_period[slot]
        most = problem.call_rate[call] * problem.slot_hours[slot]
        yield Block(
            "slot_moves",
            everywhere(len(call)),
            lambda k: f"moves_c{call[k] + 1}_s{slot[k] + 1}",
            period=period,
            call=call,
            upper=np.where(np.isin(call, problem.elastic_calls), np.inf, most),
        )
        yield Block(
            "moves",
            (problem.demand[call] > 0) & (problem.layout.yards > 1),
            lambda k, yard: f"moves_c{call[k] + 1}_s{slot[k] + 1}_y{yard + 1}",
            period=period[:, None],
            call=call[:, None],
        )

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """For each slot and resource with work: moves ≤ rate × hours × (n − landside + handed in)."""
        call, slot = problem.call_slots
        layout = problem.layout
        call_slot, yard = np.nonzero(v.moves >= 0)
        # A place is a slot and a resource as one number.
        places = [slot * layout.width + resource for resource in layout.at_berth(problem.call_berth[call])]
        places.append(slot[call_slot] * layout.width + layout.yard_crane(yard))
        used, row = np.unique(np.concatenate(places), return_inverse=True)
        used_slot, resource = np.divmod(used, layout.width)
        period = problem.slot_period[used_slot]
        unit_moves = problem.rate[resource] * problem.slot_hours[used_slot]
        units_taken = np.minimum(problem.landside, problem.lower)[period, resource]
        if problem.handed_in is not None:
            units_taken = units_taken - problem.handed_in[used_slot, resource]
        yield Rows.at_most(
            -unit_moves * units_taken,
            (row, np.concatenate((v.slot_moves, v.slot_moves, v.moves[call_slot, yard])), 1.0),
            (np.arange(len(used)), v.counts[period, resource], -unit_moves),
        )

    def derive(self, problem: Problem, v: Variables, point: Floats) -> None:
        """The moves over all yards."""
        point[v.slot_moves] = (point[v.moves] * (v.moves >= 0)).sum(axis=1)


class Demand(Family):
    """Every container is moved, or else left unserved at a penalty."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """Each call's unserved containers, in all and by yard."""
        calls = np.arange(len(problem.demand))
        yield Block("short", everywhere(len(calls)), lambda call: f"unserved_c{call + 1}", call=calls)
        yield Block(
            "unserved",
            (problem.demand > 0) & (problem.layout.yards > 1),
            lambda call, yard: f"unserved_c{call + 1}_y{yard + 1}",
            call=calls[:, None],
        )

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """For each call and yard: moves + unserved = containers. Then the sums of both over the yards."""
        needed = v.unserved >= 0
        row = np.cumsum(needed).reshape(needed.shape) - 1
        yield Rows.equal(
            problem.demand[needed],
            (row[problem.call_slots[0]].ravel(), v.moves.ravel(), 1.0),
            (row[needed], v.unserved[needed], 1.0),
        )
        if problem.layout.yards > 1:
            totals = np.concatenate((v.slot_moves, v.short))
            row = np.arange(len(totals))
            yield Rows.equal(
                np.zeros(len(totals)),
                (np.repeat(row, problem.layout.yards), np.vstack((v.moves, v.unserved)).ravel(), 1.0),
                (row, totals, -1.0),
            )

    def add_costs(self, problem: Problem, v: Variables, cost: Floats) -> float:
        """The penalty."""
        cost[v.short] += UNSERVED_PENALTY * problem.dearest_decision
        return 0.0

    def derive(self, problem: Problem, v: Variables, point: Floats) -> None:
        """What the moves leave."""
        unserved = problem.demand.copy()
        np.subtract.at(unserved, problem.call_slots[0], point[v.moves] * (v.moves >= 0))
        unserved[unserved <= SOLVER_NOISE] = 0
        point[v.unserved] = unserved
        point[v.short] = unserved.sum(axis=1)


class Slack(Family):
    """Where limits are elastic, the units by which each is passed. The caller frees and prices these."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """One for each limit on counts, and one for each call whose crane limit is elastic."""
        calls = np.arange(len(problem.demand))
        limits = np.full(len(problem.members), problem.has_elastic_limits)
        yield Block("limit_slack", limits, lambda limit: f"slack_limit{limit + 1}", upper=0)
        elastic = np.isin(calls, problem.elastic_calls)
        yield Block("call_slack", elastic, lambda call: f"slack_c{call + 1}", call=calls, upper=0)

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """For each of those calls, in each slot: moves ≤ rate × hours × (crane limit + slack)."""
        call, slot = problem.call_slots
        elastic = np.flatnonzero(v.call_slack[call] >= 0)
        hours = problem.slot_hours[slot[elastic]]
        crane_moves = problem.rate[problem.layout.quay_crane(0)] * hours
        row = np.arange(len(elastic))
        yield Rows.at_most(
            problem.call_rate[call[elastic]] * hours,
            (row, v.slot_moves[elastic], 1.0),
            (row, v.call_slack[call[elastic]], -crane_moves),
        )


def _resource_name(layout: Layout, resource: int) -> str:
    kind = layout.kinds[resource]
    place = resource - layout.of(KINDS[kind]).start + 1
    return f"{KINDS[kind]}_{'b' if kind in (QUAY_CRANE, VEHICLE) else 'y'}{place}"
