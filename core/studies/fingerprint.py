"""Short names for inputs, by which a stored result knows whether it still applies.

Fingerprints are saved in projects, so the figures are listed here one by one, in an order that stays.
An input that is added to the model must be added here too, and only where it differs from its default.
"""

import hashlib
import json
from dataclasses import replace
from functools import lru_cache

from quayplan.core.files.records import encode
from quayplan.core.model.case import Case
from quayplan.core.model.crews import Crew
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment, Terminal


@lru_cache(maxsize=8)
def case_fingerprint(case: Case) -> str:
    """Names and the history of the schedule are no part of it: a place is known by its position."""
    berths = {name: b for b, name in enumerate(case.terminal.berth_names)}
    calls = tuple(
        (berths.get(c.berth), c.arrival, c.departure, c.containers, c.crane_limit(None)) for c in case.calls
    )
    pins, replan = tuple(sorted(case.cells(case.pins).items())), case.replan
    old_plan = replan and (
        replan.start,
        replan.old_end,
        replan.change_cost,
        tuple(sorted(case.cells(replan.old_counts).items())),
    )
    figures = (
        _figures(case.terminal),
        case.capacity_percent,
        calls,
        case.containers,
        case.done,
        pins,
        old_plan,
    )
    return _digest(*figures, *_format_2_figures(case))


def plan_fingerprint(plan: Plan) -> str:
    """The same for plans with the same counts for the same work, whatever their names and pins."""
    case = replace(plan.case, pins=(), handover_pins=())
    return _digest(case_fingerprint(case), plan.allocation, *_by_position(case.terminal, plan.handovers))


def _format_2_figures(case: Case) -> list[tuple[str, object]]:
    """Only those that are in use, so that a fingerprint in a format 1 project still matches."""
    terminal, replan = case.terminal, case.replan
    days = [(period.shift, period.start.date()) for period in case.periods]
    crews = tuple(tuple(terminal.crew(kind, *day) for kind in Equipment) for day in days)
    factors = tuple(terminal.cost_factor(*day) for day in days)
    extra = tuple(terminal.equipment[kind].extra_cost_factor for kind in Equipment)
    reaches = tuple((reach.start, reach.stop) for reach in terminal.crane_reaches)
    named = tuple(
        (
            o.start,
            o.end,
            terminal.crane_names.index(o.crane),
            o.stuck_at and terminal.berth_names.index(o.stuck_at),
        )
        for o in terminal.outages
        if o.crane
    )
    figures = {
        "rules": terminal.rules.any_on and (terminal.rules, tuple(yard.kind for yard in terminal.yards)),
        "crews": any(crew != Crew() for row in crews for crew in row) and crews,
        "pay": factors != tuple(shift.cost_factor for shift, _day in days) and factors,
        "extra pay": set(extra) != {1} and extra,
        "reach": bool(set(reaches) - {(0, len(terminal.berths))}) and reaches,
        "cranes out": named,
        "hand-overs": terminal.handover_time is not None and (terminal.handover_minutes,),
        "pinned": _by_position(terminal, case.handover_pins),
        "told": replan and _by_position(terminal, replan.old_handovers),
    }
    return [(name, value) for name, value in figures.items() if value]


def _by_position(terminal: Terminal, handovers: tuple[Handover, ...]) -> tuple[tuple[object, ...], ...]:
    berths = {name: b for b, name in enumerate(terminal.berth_names)}
    known = (h for h in handovers if h.from_berth in berths and h.to_berth in berths)
    return tuple(sorted((h.time, berths[h.from_berth], berths[h.to_berth], h.cranes) for h in known))


def _figures(terminal: Terminal) -> tuple[object, ...]:
    """What decides the split over the yards is left out: the split itself is among the case's figures."""
    groups = {group.name: g for g, group in enumerate(terminal.yard_crane_groups)}
    fleets = (terminal.equipment[kind] for kind in Equipment)
    return (
        terminal.time_model,
        tuple(berth.max_cranes for berth in terminal.berths),
        tuple((yard.max_cranes, yard.landside_moves_per_hour) for yard in terminal.yards),
        tuple(
            (g.cranes, *sorted(map(terminal.yard_names.index, g.yards))) for g in terminal.yard_crane_groups
        ),
        tuple((f.count, f.moves_per_hour, f.cost_per_hour, f.cost_per_move) for f in fleets),
        tuple((s.start, s.cost_factor, s.productivity, s.landside_factor) for s in terminal.shifts),
        tuple((o.equipment, o.units, o.start, o.end, o.group and groups[o.group]) for o in terminal.outages),
        terminal.max_cranes_per_vessel,
        terminal.start_margin_minutes,
        terminal.finish_margin_minutes,
    )


def _digest(*figures: object) -> str:
    # As floats, so that a 5 that was typed and the 5.0 that is read back from a file agree.
    data = json.loads(json.dumps(encode(figures)), parse_int=float)
    return hashlib.sha256(json.dumps(data).encode("ascii")).hexdigest()[:16]
