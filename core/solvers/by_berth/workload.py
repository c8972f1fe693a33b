"""What each resource must do within a segment. The cuts are made from it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.by_berth.formulation import Formulation
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.segment import Segment


@dataclass(frozen=True, eq=False)
class Workload:
    """Variables have the segment's numbers, with -1 for those that it holds."""

    problem: Problem
    containers: Floats  # (calls, resources) to be moved in the segment, or else left unserved
    first: Ints  # (calls,) its first slot in the segment
    end: Ints  # (calls,) one past its last
    lower: Ints  # (periods, resources)
    upper: Ints
    counts: Ints  # (periods, resources) variables
    unserved: Ints  # (calls, resources) variables
    call: Ints  # (call-slots of the segment,)
    slot: Ints
    moves: Ints  # (call-slots of the segment, resources) variables

    @staticmethod
    def of(model: Formulation, point: Floats, segment: Segment) -> Workload:
        """For a segment of one run of periods, whose held variables are as in `point`."""
        problem = model.problem
        v = model.variables
        layout = model.problem.layout
        inside = np.flatnonzero(segment.own(v.slot_moves) >= 0)
        call, slot = (numbers[inside] for numbers in problem.call_slots)
        first = np.full(len(v.short), len(problem.slots))
        end = np.zeros(len(v.short), dtype=np.int64)
        np.minimum.at(first, call, slot)
        np.maximum.at(end, call, slot + 1)

        def by_resource(total: Ints, by_yard: Ints) -> Ints:
            return np.hstack((np.repeat(total[:, None], layout.yard_cranes.start, axis=1), by_yard))

        moves = by_resource(v.slot_moves[inside], v.moves[inside])
        unserved = by_resource(v.short, v.unserved)
        # What a call must do here is its demand, less its moves and unserved containers that are held.
        held = np.append(point, 0.0)
        held[segment.free] = 0
        elsewhere = held[unserved]
        near = np.flatnonzero((end > first)[problem.call_slots[0]])
        np.add.at(
            elsewhere, problem.call_slots[0][near], held[by_resource(v.slot_moves[near], v.moves[near])]
        )
        containers = (problem.workload - elsewhere) * (problem.workload > 0)

        counts = segment.own(v.counts)
        own = segment.program
        fixed = np.ceil(point[v.counts] - 1e-6)
        lower, upper = (np.where(counts >= 0, np.append(b, 0)[counts], fixed) for b in (own.lower, own.upper))
        return Workload(
            problem,
            containers * (containers > 1e-6),
            first,
            end,
            lower.astype(np.int64),
            upper.astype(np.int64),
            counts,
            segment.own(unserved),
            call,
            slot,
            segment.own(moves),
        )
