"""Mixed-integer rounding (MIR) cuts, which bring the LP relaxation closer to integer counts.

Take one resource and some calls that lie wholly inside a time window. Their *cover* is

    Σ_t a_t z_t + u ≥ b

where z_t = n_t − lower_t is the integer count above its least in period t, a_t is what one unit can move
while the calls are there, u is their unserved containers, and b their containers less what the least counts
move. For a divisor d > 0, let k = ⌈b / d⌉ and r = b − (k − 1) d. For any set M of periods, the cut is

    Σ_{t ∉ M} (⌊a_t / d⌋ + min(1, (a_t mod d) / r)) z_t + (Σ_{t ∈ M} x_t + u) / r ≥ k

where x_t, the calls' moves in period t, stands in for a_t z_t and so ties the counts to the work. Since u is
in it, the cut holds for every plan, complete or not. Each a_t is capped at b, and tried as d.
See Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", Operations Research 49, 2001.
"""

from __future__ import annotations

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.by_berth.workload import Workload
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.lp import Lp

_RUNS_AT_ONCE = 128  # bounds the dense arrays, so that memory grows in line with the horizon
_TOLERANCE = 1e-3  # the least violation, and the least remainder in containers, worth a cut


class MirCuts:
    """Finds the mixed-integer rounding cuts that a solution of a segment's LP relaxation breaks."""

    def __init__(self, work: Workload, longest_run: int, few_units: float) -> None:
        """Moves stand in only for covers of up to `few_units`. Beyond a few, they slow the LP for little."""
        self._few_units = few_units
        runs = _runs(work.first, work.end, longest_run)
        self._blocks = [_Block(work, runs[k : k + _RUNS_AT_ONCE]) for k in range(0, len(runs), _RUNS_AT_ONCE)]

    def violated(self, point: Floats) -> Rows | None:
        """The best cuts that an LP solution breaks."""
        values = np.append(point, 0.0)  # so that variable -1, which stands for none, reads as zero
        found = [
            rows for block in self._blocks if len((rows := block.violated(values, self._few_units)).lower)
        ]
        return Rows.stacked(found) if found else None

    def tighten(self, lp: Lp, rounds: int) -> list[Rows]:
        """Add violated cuts and solve again, until none is left. Returns those added."""
        added: list[Rows] = []
        while len(added) < rounds and lp.value < np.inf and (cuts := self.violated(lp.point())):
            added.append(cuts)
            lp.add(cuts)
            lp.solve()
        return added


def _runs(first: Ints, end: Ints, longest: int) -> list[tuple[int, ...]]:
    """Each call alone, and each set of up to `longest` calls that is all that a time window holds."""
    starts = first.tolist()
    ends = end.tolist()
    calls = sorted(np.flatnonzero(end > first).tolist(), key=lambda call: (starts[call], ends[call]))
    runs: dict[tuple[int, ...], None] = {}
    for position, call in enumerate(calls):
        runs[(call,)] = None
        later = sorted(calls[position : position + 3 * longest], key=ends.__getitem__)[:longest]
        if call in later:
            runs.update(
                {tuple(sorted(later[: size + 1])): None for size in range(later.index(call), len(later))}
            )
    return list(runs)


class _Block:
    """The covers of some runs of calls, unrounded, over the periods that those calls touch."""

    def __init__(self, inside: Workload, runs: list[tuple[int, ...]]) -> None:
        problem = inside.problem
        calls = np.unique(np.concatenate(runs))
        slots = np.arange(inside.first[calls].min(), inside.end[calls].max())
        periods, slot_period = np.unique(problem.slot_period[slots], return_inverse=True)
        hours = (slot_period[:, None] == np.arange(len(periods))) * problem.slot_hours[slots, None]
        present = (inside.first[calls, None] <= slots) & (slots < inside.end[calls, None])
        lower = inside.lower[periods].T  # (resources, periods)
        upper = inside.upper[periods].T
        work = inside.containers[calls].T * (lower < upper).any(axis=1, keepdims=True)  # (resources, calls)
        resource, taken = _distinct_covers(runs, calls, work > 0)

        vessel_rate = (taken * np.minimum(problem.call_rate[calls], 1e9)) @ present  # (covers, slots)
        capacity = (vessel_rate > 0) @ hours * problem.rate[resource, None]
        given = capacity * (lower - problem.landside[periods].T)[resource].clip(0)
        most = np.minimum(capacity * (upper - lower)[resource], vessel_rate @ hours - given)
        need = (taken * work[resource]).sum(axis=1) - (given + np.minimum(most, 0)).sum(axis=1)
        kept = need > _TOLERANCE
        self.resource = resource[kept]  # (covers,)
        self.taken = taken[kept]  # (covers, calls)
        self.need = need[kept]  # (covers,) containers beyond what the cells' least counts move
        self.capacity = (capacity * (most > 0))[kept]  # (covers, periods) for each unit above the least
        self.most = most.clip(0)[kept]  # (covers, periods) that the period can add at all
        self.counts = inside.counts[periods].T  # (resources, periods)
        self.least = lower
        self.unserved = inside.unserved[calls].T

        ours = np.isin(inside.call, calls)
        self.call_of = np.searchsorted(calls, inside.call[ours])
        self.period_of = slot_period[inside.slot[ours] - slots[0]]
        self.moves = inside.moves[ours].T
        self.in_period = (self.period_of[:, None] == np.arange(len(periods))).astype(np.float64)

    def violated(self, values: Floats, few_units: float) -> Rows:
        cover, capacity, need, above = self._candidates(values)
        resource = self.resource[cover]
        taken = self.taken[cover]
        moved = (values[self.moves][resource] * taken[:, self.call_of]) @ self.in_period
        left = (values[self.unserved][resource] * taken).sum(axis=1)

        # Try as divisor the capacity of each period that is in use, once for each value.
        divisors = np.sort(capacity * (above > 1e-6), axis=1)
        k, period = np.nonzero(np.diff(divisors, axis=1, prepend=0) > _TOLERANCE)
        divisor = divisors[k, period]
        units = np.ceil(need[k] / divisor - 1e-7)
        remainder = np.minimum(need[k] - (units - 1) * divisor, divisor).clip(1e-9)[:, None]
        quotient, rest = np.divmod(capacity[k], divisor[:, None])
        weight = quotient + np.minimum(1, rest / remainder)
        by_moves = (moved[k] / remainder < weight * above[k] - 1e-6) & (units <= few_units)[:, None]
        weight[by_moves] = 0
        loose = ((moved[k] * by_moves).sum(axis=1) + left[k]) / remainder[:, 0]
        violation = units - (weight * above[k]).sum(axis=1) - loose

        depth = violation / np.sqrt((weight**2).sum(axis=1) + by_moves.sum(axis=1) + 1e-9)
        order = np.argsort(-depth, kind="stable")
        order = order[((violation > _TOLERANCE) & (remainder[:, 0] > _TOLERANCE))[order]]
        key = resource * taken.shape[1] + taken.argmax(axis=1)  # one cut a round for each of these
        best = order[np.unique(key[k[order]], return_index=True)[1]]
        return self._rows(cover[k[best]], weight[best], by_moves[best], remainder[best], units[best])

    def _candidates(self, values: Floats) -> tuple[Ints, Floats, Floats, Floats]:
        """Covers that may be broken, each with its capacities, its need and the counts above their least."""
        above = ((values[self.counts] - self.least) * (self.counts >= 0))[self.resource]
        fractional = ((np.abs(above - above.round()) > 1e-6) & (self.capacity > 0)).any(axis=1)
        cover = np.flatnonzero(fractional)
        above = above[cover]
        capacity = self.capacity[cover]
        most = self.most[cover]
        # A period that is worked flat out may also be counted as a constant, which often rounds better.
        full = (capacity > 0) & (capacity * above >= most - 1e-6)
        again = np.flatnonzero(full.any(axis=1))
        need = np.concatenate((self.need[cover], (self.need[cover] - (most * full).sum(axis=1))[again])).clip(
            0
        )
        capacity = np.minimum(np.vstack((capacity, (capacity * ~full)[again])), need[:, None])
        return np.concatenate((cover, cover[again])), capacity, need, np.vstack((above, above[again]))

    def _rows(self, cover: Ints, weight: Floats, by_moves: Bools, remainder: Floats, units: Floats) -> Rows:
        resource = self.resource[cover]
        taken = self.taken[cover]
        moves = taken[:, self.call_of] & by_moves[:, self.period_of]
        variables = np.hstack((self.counts[resource], self.moves[resource], self.unserved[resource]))
        factors = np.hstack((weight, moves / remainder, taken / remainder))
        row, place = np.nonzero((factors > 1e-9) & (variables >= 0))
        lower = units + (weight * self.least[resource]).sum(axis=1)
        return Rows(lower, np.full(len(cover), np.inf), row, variables[row, place], factors[row, place])


def _distinct_covers(runs: list[tuple[int, ...]], calls: Ints, has_work: Bools) -> tuple[Ints, Bools]:
    """Each run at each resource, with the calls that have work there. At a berth many are the same."""
    in_run = np.zeros((len(runs), len(calls)), dtype=np.bool_)
    in_run[
        np.repeat(np.arange(len(runs)), list(map(len, runs))), np.searchsorted(calls, np.concatenate(runs))
    ] = True
    taken = in_run[:, None, :] & has_work  # (runs, resources, calls)
    run, resource = np.nonzero(taken.any(axis=2))
    taken = taken[run, resource]
    marks = np.random.default_rng(0).integers(2**48, size=len(calls) + 1)
    distinct = np.unique(taken @ marks[:-1] + resource * marks[-1], return_index=True)[1]
    return resource[distinct], taken[distinct]
