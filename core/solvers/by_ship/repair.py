"""Planning some ships again while all others stand: the one step that the search and hand edits are made of.

Their genes are drawn, the rules become a linear program, and a dive finds whole cranes and crews.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from quayplan.core.instance.ship_loads import LoadCurves, crews_for, units_at_work
from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.builder import NO_VARIABLE
from quayplan.core.solvers.by_ship.dive import Group, dive
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood, draw_shapes, draw_timeline
from quayplan.core.solvers.by_ship.profiles import Profiles
from quayplan.core.solvers.by_ship.program import BENT_PRICE, ShipProgram
from quayplan.core.solvers.by_ship.rules import containers_left
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.tolerances import ROUNDING

# A rounding that costs more than this, in shifts of the dearest crew, is also tried the other way.
_QUAY_LOSS = 0.08
_YARD_LOSS = 0.01
_VEHICLE_LOSS = 0.03


def repaired(
    instance: ShipInstance,
    spans: Spans,
    freed: Neighbourhood,
    rng: np.random.Generator,
    must_end: MustEnd,
    cutoff: float = math.inf,
) -> Spans | None:
    """New spans for the freed calls, over their whole stays, within all limits beside the other spans.

    Their old spans are only a guide. None if the dive fails, or if the crews of the freed periods and the
    freed ships' flaws would cost `cutoff` or more.
    """
    is_freed = spans.is_of(freed.calls)
    is_open = is_freed & (freed.start <= spans.start) & (spans.end <= freed.end)
    outside = spans.only(is_freed & ~is_open)
    shapes = draw_shapes(instance, spans, freed, rng)
    timeline = draw_timeline(instance, spans, outside, freed, shapes, rng)
    if not len(timeline):
        return outside
    if freed.takes_up_shortfall:
        demand = np.maximum(instance.ships.demand[timeline.calls] - _moved(outside, timeline.calls), 0)
    else:
        demand = _moved(spans.only(is_open), timeline.calls)

    program = ShipProgram(instance, timeline, demand, spans.only(~is_open))
    has_work = program.add_pins()
    profiles = Profiles(program, shapes, freed)
    profiles.add_rules(has_work)
    profiles.add_preferences(timeline.cranes_in(spans.only(is_freed)))
    program.add_loads(*program.add_joining_cranes(profiles.may_rise))
    program.add_discharge_leads(_moved(outside.only(outside.end <= freed.start), timeline.calls), BENT_PRICE)

    groups = [
        Group(has_work[has_work != NO_VARIABLE], 0.0),
        Group(program.crews_of(QUAY_CRANE).ravel(), _QUAY_LOSS),
        Group(program.cranes[~profiles.is_sketch], _QUAY_LOSS),
    ]
    if instance.lots is not None:
        groups.append(Group(program.add_lots(instance.lots), _QUAY_LOSS))
    if instance.whole_crews:
        groups.append(Group(program.crews_of(YARD_CRANE), _YARD_LOSS))
        groups.append(Group(program.crews_of(VEHICLE), _VEHICLE_LOSS))
    point = dive(program.builder.program(), groups, rng, must_end, cutoff)
    if point is None:
        return None
    new = Spans.joined(outside, program.spans(point))
    return finished_sooner(instance, new, spans.only(~is_freed), freed)


def _moved(spans: Spans, calls: Ints) -> Floats:  # (calls, kinds of yard)
    """The containers that the spans move for each of these calls."""
    return (spans.call == calls[:, None]) @ spans.containers


def finished_sooner(instance: ShipInstance, own: Spans, others: Spans, freed: Neighbourhood) -> Spans:
    """Each finished ship's last span, made as short as its cranes and the crews that are there allow."""
    own = replace(own, end=own.end.copy())
    pools = len(instance.pools.kind)
    for call in freed.calls.tolist():
        last = int(np.searchsorted(own.call, call, side="right")) - 1
        if last < 0 or own.call[last] != call or containers_left(instance, call, own.of_call(call)):
            continue
        start = int(own.start[last])
        minutes = int(own.end[last]) - start
        period = int(instance.period_at(own.start[last]))
        full_pace = own.cranes[last] * instance.ships.crane_rate[call] * instance.productivity[period]
        shortest = own.containers[last].sum() / full_pace
        if shortest > minutes - 1 or not freed.start <= start < freed.end:
            continue
        edges = instance.edges[period : period + 2]
        in_period = [part.only((edges[0] <= part.start) & (part.start < edges[1])) for part in (own, others)]
        curves = LoadCurves.of(instance, Spans.joined(*in_period), edges)
        most = instance.loads.most[period].copy()
        most[:pools] = crews_for(instance, curves.peaks(edges), slice(period, period + 1))
        spare = most - curves.units[(start <= curves.times) & (curves.times < start + minutes)].max(axis=0)
        busy = (
            units_at_work(instance, own.only(slice(last, last + 1)))[0]
            - own.cranes[last] * instance.loads.per_crane[call]
        )
        speed = 1 + max(0.0, float((spare[busy > ROUNDING] / busy[busy > ROUNDING]).min(initial=math.inf)))
        own.end[last] = start + min(minutes, max(1, math.ceil(max(shortest, minutes / speed) - ROUNDING)))
    return own
