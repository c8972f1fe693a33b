"""Mutation: some genes of a few neighbouring periods are drawn again."""

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.solvers.by_berth.ga.level import Individual, Level
from quayplan.core.solvers.by_berth.ga.repair import OffspringBounds


@dataclass(frozen=True)
class Mutation:
    """Which genes are freed."""

    periods: tuple[int, int]  # the fewest and the most
    berths: int | None = None  # how many berths' work may change; None for all
    yards: int | None = None  # likewise
    quay: bool = True  # whether the quay cranes may change
    drop: float = 0.0  # the chance that one berth must give up a quay crane, which forces a change
    guided: float = 0.5  # the chance that the child is rounded towards its parent


AT_THE_QUAY = (
    Mutation((4, 8), drop=0.8, guided=0.7),
    Mutation((6, 12), berths=2, drop=0.7, guided=0.6),
    Mutation((6, 12), berths=2, drop=0.7, guided=0.6),
    Mutation((8, 16), berths=1, drop=0.8, guided=0.7),
)
IN_THE_YARDS = (
    Mutation((2, 3), quay=False),
    Mutation((2, 3), quay=False),
    Mutation((6, 12), yards=1, quay=False),
    Mutation((4, 12), yards=3, quay=False),
    Mutation((5, 8), yards=6, quay=False),
    Mutation((4, 6), yards=12, quay=False, guided=1),
    Mutation((5, 8), yards=4, guided=1),
    Mutation((3, 5), yards=12, drop=0.3),
)
RESCUES = tuple(Mutation(periods, guided=0.3) for periods in ((2, 4), (4, 7), (6, 10)))


def mutate(level: Level, parent: Individual, rng: np.random.Generator, rescue_rate: float) -> OffspringBounds:
    """At `rescue_rate`, a parent that leaves a ship short has those periods drawn again."""
    flaws = short_periods(level, parent)
    if len(flaws) and rng.random() < rescue_rate:
        mutation = RESCUES[rng.integers(len(RESCUES))]
        period = int(rng.choice(flaws))
    else:
        choices = AT_THE_QUAY if level.is_quay else IN_THE_YARDS
        mutation = choices[rng.integers(len(choices))]
        period = int(rng.integers(level.model.problem.periods))
    length = int(rng.integers(mutation.periods[0], mutation.periods[1] + 1))
    while True:
        start = period - int(rng.integers(length))
        free = _free(level, parent.point, mutation, range(start, start + length), rng)
        if length == 1 or free.sum() <= level.tuning.child_size:
            break
        length -= 1

    decisions = level.model.variables.decisions
    genes, lower, upper = (
        values[decisions] for values in (parent.point, level.program.lower, level.program.upper)
    )
    droppable = np.flatnonzero((free & (level.model.kind == QUAY_CRANE))[decisions] & (genes > lower + 0.5))
    if len(droppable) and rng.random() < mutation.drop:
        cell = rng.choice(droppable)
        upper[cell] = genes[cell] - 1
    guide = genes if rng.random() < mutation.guided else None
    return OffspringBounds(parent.point, free, lower, upper, guide, int(rng.integers(2**63)))


def short_periods(level: Level, member: Individual) -> Ints:
    """The periods in which a ship that the member leaves short could be worked."""
    v = level.model.variables
    short = (member.point[v.short] > 1e-4) & (not member.rank.complete)
    return np.unique(v.period[v.slot_moves[short[v.call[v.slot_moves]]]])


def free_between(level: Level, point: Floats, periods: range) -> Bools:  # (variables,)
    """The variables of some periods. Where these have nothing unserved, they must stay so."""
    v = level.model.variables
    free = v.between(periods.start, periods.stop)
    return free if point[free & v.is_unserved].sum() > 1e-4 else free & ~v.is_unserved


def _free(level: Level, point: Floats, mutation: Mutation, periods: range, rng: np.random.Generator) -> Bools:
    layout = level.model.problem.layout
    free = free_between(level, point, periods)
    if not mutation.quay:
        free &= level.model.kind != QUAY_CRANE
    if mutation.berths and mutation.berths < layout.berths:
        chosen = rng.permutation(layout.berths)[: mutation.berths]
        free &= np.isin(level.berth, [-1, *chosen])
    if not level.is_quay:  # the period on either side keeps its genes, but may take or give work
        around = free_between(level, point, range(periods.start - 1, periods.stop + 1))
        free |= around & (level.model.variables.call >= 0)
    if mutation.yards and mutation.yards < layout.yards:
        free &= np.isin(level.yard, [-1, *rng.permutation(layout.yards)[: mutation.yards]])
    return free
