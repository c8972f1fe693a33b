"""A program that no plan by ship can beat, for lower bounds on the shift cost and on what is left.

Time is cut into slots that all ships share, and a ship's cranes in a slot are their average, so they may be
fractions. What holds at every moment also holds for an average, so every plan is a solution, whenever its
counts change. The working rules and the ships' pins are left out. Crews may still be asked to be whole.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.instance.limits import PLENTY
from quayplan.core.instance.ship_loads import needed_from
from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Floats, Ints, ranges
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.ga.quay import with_yards_merged
from quayplan.core.solvers.by_ship.program import ShipProgram
from quayplan.core.solvers.by_ship.timeline import NOT_PINNED, Timeline
from quayplan.core.solvers.lp import Lp, MustEnd
from quayplan.core.solvers.mip import branch_and_bound

_MOST_STEPS = 1500  # beyond this, a quick bound takes each period as one slot
_FEW_STEPS, _NODES = 40, 200  # so small a relaxation is solved with whole crews, within so many nodes
_MARGIN = 1e-7  # the share of a bound that is given up for the solver's rounding errors


@dataclass(frozen=True)
class Bounds:
    """What no plan can go under."""

    cost: float  # of a plan that serves every ship: the shift cost, with a re-plan's charge for changes
    unserved: float  # containers


def relaxation(instance: ShipInstance, most_steps: int) -> ShipProgram | None:
    """With slots cut at every opening and closing, unless that takes too many steps. None for no work."""
    instance = _with_running_shift_eased(instance)
    ships = instance.ships
    calls = np.flatnonzero(ships.has_work)
    cuts = np.unique(
        np.concatenate(
            (
                instance.edges,
                ships.opens[calls],
                ships.closes[calls],
                needed_from(instance, ships.opens[calls]),
            )
        )
    )
    timeline = _shared_timeline(instance, calls, cuts)
    if len(timeline) > most_steps:
        cuts = instance.edges
        timeline = _shared_timeline(instance, calls, cuts)
    if not len(timeline):
        return None
    program = ShipProgram(instance, timeline, ships.demand[timeline.calls], Spans.none(ships.demand.shape[1]))
    program.add_crane_capacity()
    program.add_loads(*_add_first_handovers(program, cuts))
    return program


def cost_beyond(instance: ShipInstance, program: ShipProgram | None) -> float:
    """The money that every plan pays, and that a program's objective does not hold."""
    pay = instance.pay
    outside = np.ones(instance.periods, dtype=np.bool_)
    if program:
        outside[program.timeline.periods] = False
    landside = instance.loads.landside[:, : len(instance.pools.kind)]
    least = np.maximum(instance.pools.least, np.ceil(landside - 1e-5)) @ instance.pool_kinds
    return float(pay.fixed.sum() + (pay.extra * np.maximum(least - pay.paid, 0))[outside].sum())


def cost_bound(instance: ShipInstance, program: ShipProgram | None, objective: float) -> float:
    """A lower bound on a relaxation's objective, as money."""
    return cost_beyond(instance, program) + max(0.0, objective * instance.cost_unit) * (1 - _MARGIN)


def unreachable(instance: ShipInstance, program: ShipProgram | None) -> float:
    """The containers of the calls that can never be worked, and so are not in a relaxation."""
    return float(instance.ships.demand.sum() - (program.demand.sum() if program else 0))


def quick_bounds(instance: ShipInstance, _nothing: None, must_end: MustEnd) -> Bounds:
    """Both bounds, in a fraction of a search's time: a small case in whole crews, any other with one yard."""
    program = relaxation(_with_one_yard(instance), _MOST_STEPS)
    if program is None:
        return Bounds(cost_bound(instance, None, 0.0), unreachable(instance, None))
    whole = np.zeros(0, dtype=np.int64)
    if len(program.timeline) <= _FEW_STEPS and (small := relaxation(instance, _MOST_STEPS)):
        program = small
        whole = program.crews.ravel()
    costs = program.builder.program()
    shortfall = replace(costs, cost=np.isin(np.arange(len(costs.cost)), program.unserved).astype(np.float64))
    lp = Lp(costs, must_end, cold=True)
    objective = float(lp.optimum() @ costs.cost)
    unserved = 0.0
    if lp.point()[program.unserved].any():
        lp.price(shortfall.cost)
        unserved = float(lp.optimum() @ shortfall.cost)
    if len(whole) and not unserved:
        objective = max(objective, min(branch_and_bound(costs, whole, _NODES, must_end).bound, PLENTY))
    return Bounds(
        cost_bound(instance, program, objective), unreachable(instance, program) + unserved * (1 - _MARGIN)
    )


def _with_running_shift_eased(instance: ShipInstance) -> ShipInstance:
    """With every gang free at once, and outages that are still to come in that shift left out."""
    loads = instance.loads
    most = loads.most.copy()
    for until, units in loads.reprieves:
        most[instance.period_at(np.array(until))] += units
    return replace(instance, loads=replace(loads, most=most, reprieves=()), lately_busy=None)


def _with_one_yard(instance: ShipInstance) -> ShipInstance:
    """The quay's instance without its caps on yards, which hold only for an even mix of a ship's kinds."""
    quay = with_yards_merged(instance)
    loads = quay.loads
    on_yards = loads.per_move.sum(axis=(0, 1)) > 0
    on_yards[: len(quay.pools.kind)] = False
    return replace(quay, loads=replace(loads, most=np.where(on_yards, PLENTY, loads.most)))


def _shared_timeline(instance: ShipInstance, calls: Ints, cuts: Ints) -> Timeline:
    """A step for each slot that a call's window touches. One that it covers in part has fewer cranes."""
    ships = instance.ships
    first = np.searchsorted(cuts, ships.opens[calls], side="right") - 1
    ship, slot = ranges(first, np.searchsorted(cuts, ships.closes[calls]))
    workable = instance.workable[instance.period_at(cuts[slot]), ships.berth[calls[ship]]]
    call = calls[ship[workable]]
    start = cuts[slot[workable]]
    end = cuts[slot[workable] + 1]
    covered = (np.minimum(end, ships.closes[call]) - np.maximum(start, ships.opens[call])) / (end - start)
    most: Floats = ships.most_cranes[call] * covered
    return Timeline(
        call, start, end, instance.period_at(start), np.zeros(len(call)), most, np.full(len(call), NOT_PINNED)
    )


def _add_first_handovers(program: ShipProgram, cuts: Ints) -> tuple[Ints, Ints, Ints]:
    """In the shift in which a ship's window opens, each of its cranes first keeps a gang from work.

    That lasts at least from `needed_from` to the opening, and may be in any slot up to the shift's end.
    Returns the average gangs that are so kept in each slot, with the slots' starts and ends.
    """
    instance = program.instance
    timeline = program.timeline
    builder = program.builder
    ships = instance.ships
    opens = ships.opens[timeline.call]
    minutes = opens - needed_from(instance, opens)
    in_first_shift = timeline.period == instance.period_at(opens)
    steps = np.flatnonzero(in_first_shift & (minutes > 0) & (ships.cranes_before[timeline.call] == 0))
    calls, firsts, ship = np.unique(timeline.call[steps], return_index=True, return_inverse=True)
    peak = builder.variables("first_cranes", {"c": calls})
    covered = timeline.most[steps] / np.maximum(ships.most_cranes[timeline.call[steps]], 1)
    builder.at_most(np.zeros(len(steps)), (program.cranes[steps], 1.0), (peak[ship], -covered))
    since = np.searchsorted(cuts, (opens - minutes)[steps[firsts]], side="right") - 1
    until = np.minimum(ships.closes[calls], instance.edges[timeline.period[steps[firsts]] + 1])
    row, slot = ranges(since, np.searchsorted(cuts, until))
    kept = builder.variables("changing_ship", {"c": calls[row], "s": slot})
    lengths = np.diff(cuts)[slot] / 60
    builder.at_most(np.zeros(len(calls)), (peak, minutes[steps[firsts]] / 60), (row, kept, -lengths))
    return kept, cuts[slot], cuts[slot + 1]
