"""Plans by ship with no solver: written out by hand, or drawn at random within the limits."""

import random
from dataclasses import replace

import numpy as np

from builders import at, make_call, make_case, make_terminal
from quayplan.core.instance.ship_loads import crews_for, peak_loads
from quayplan.core.instance.ships import minute_of, ship_instance_of
from quayplan.core.model.plan import Origin
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Berth, Fleet, Fleets, TimeModel
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.project import Project
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.options import SolveOptions
from random_working_cases import random_working_case


def quay_case(*calls, berths="ABC", cranes=6, **changes):
    """Hand-overs take 30 minutes, and every unit makes 10 moves an hour."""
    fields = {
        "berths": tuple(map(Berth, berths)),
        "equipment": Fleets(Fleet(cranes, 10, 100, 10), Fleet(20, 10, 10, 2), Fleet(20, 10, 40, 5)),
        "handover_minutes": 30,
    }
    return make_case(*calls, terminal=make_terminal(**{**fields, **changes}))


def planned_by_hand(case, *profiles):
    """Each call's profile is {hour: cranes}, ending with 0. Cranes work at full pace while there is work."""
    parts = [
        _spans(case, call, {minute_of(case, at(hour)): cranes for hour, cranes in profile.items()})
        for call, profile in enumerate(profiles)
    ]
    return plan_of(case, Spans.joined(*parts), Origin())


def random_plan_by_ship(seed, **sizes):
    """Random profiles in a random case. Those that would break a limit are drawn again, or left out."""
    rng = random.Random(f"by ship {seed}")
    case = random_working_case(seed, **sizes)
    rules = case.terminal.working_rules or WorkingRules()
    case = replace(case, terminal=replace(case.terminal, time_model=TimeModel.CLOCK, working_rules=rules))
    return plan_of(case, random_spans(case, rng), Origin())


def random_spans(case, rng):
    instance = ship_instance_of(case)
    ships = instance.ships
    spans = Spans.none()
    for call in list(range(len(case.calls))) * 5:
        minutes = range(ships.opens[call], ships.closes[call] + 1, 20)
        if len(spans.of_call(call)) or len(minutes) < 2 or not ships.most_cranes[call]:
            continue
        times = sorted(rng.sample(minutes, rng.randint(2, min(4, len(minutes)))))
        profile = {time: rng.randint(1, min(4, ships.most_cranes[call])) for time in times[:-1]}
        more = Spans.joined(spans, _spans(case, call, profile | {times[-1]: 0}, pace=0.1))
        peaks = peak_loads(instance, more)
        crews = crews_for(instance, peaks) @ instance.pools.members.T
        if (peaks <= instance.loads.most + 1e-9).all() and (crews <= instance.pools.available).all():
            spans = more
    return spans


def _spans(case, call, profile, pace=1.0):
    instance = ship_instance_of(case)
    inside = [edge for edge in instance.edges.tolist() if profile and min(profile) < edge < max(profile)]
    times = np.array(sorted({*profile, *inside}), dtype=np.int64)
    cranes = np.array([profile[max(t for t in profile if t <= time)] for time in times[:-1]], dtype=np.int64)
    rate = pace * instance.ships.crane_rate[call] * instance.productivity[instance.period_at(times[:-1])]
    demand = instance.ships.demand[call]
    moved = np.minimum(np.cumsum(cranes * np.diff(times) * rate)[:, None], demand.sum())
    by_kind = np.clip(moved - (np.cumsum(demand) - demand), 0, demand)
    containers = np.diff(by_kind, axis=0, prepend=0)
    return Spans(np.full(len(cranes), call), times[:-1], times[1:], cranes, containers).only(cranes > 0)


def three_at_the_quay(**changes):
    """Heron has two cranes and Egret one in the first shift, and Stork one in the second. There are six."""
    case = quay_case(
        make_call(0, 12, 240),
        make_call(0, 12, 120, vessel="Egret", berth="B"),
        make_call(12, 24, 120, vessel="Stork", berth="C"),
        **changes,
    )
    plan = planned_by_hand(case, {0: 2, 12: 0}, {0: 1, 12: 0}, {12: 1, 24: 0})
    return Project(case.terminal, case.schedule, options=SolveOptions(generations=2), plan=plan)
