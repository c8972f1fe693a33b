"""Short names for inputs, by which a stored result knows whether it still applies.

Every field of every record counts, unless `_NO_INPUTS` names it, so a new field needs nothing here. It counts
only where it differs from its default, which keeps the fingerprints that are saved in projects true.

The fields that format 2 has are summed up by hand instead, as that format's files have them. Those sums and
their order must never change.
"""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import MISSING, Field, fields, is_dataclass, replace
from functools import lru_cache
from typing import Any

from quayplan.core.files.records import encode
from quayplan.core.model.case import Case
from quayplan.core.model.crews import Crew
from quayplan.core.model.derived import derived
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment, Terminal

# Captions, marks and history, on which no result depends. Records in them are not looked into.
_NO_INPUTS = frozenset(
    {
        "Call.original",
        "Call.counted",
        "Call.stay_estimated",
        "Terminal.late_tolerance_minutes",
        "Schedule.left_out",
        "Schedule.removed",
        "Replan.old_lineups",
        "Replan.old_work",
        "Order.placed",
        "Ordering.addressee",
        "Ordering.hold_back",
        "Ordering.deadline",
        "Plan.origin",
        "Plan.told",
        # These follow from what the plan decides.
        "Plan.slots",
        "Plan.moves",
        "Plan.bends",
    }
)

# Never add to this: a field that is listed here counts only as far as the sums below take it.
_FORMAT_2_FIELDS = {
    "Plan": "case allocation name handovers",
    "Case": "terminal schedule capacity_percent pins replan handover_pins",
    "Terminal": "name currency time_model berths yards yard_crane_groups equipment shifts outages "
    "max_cranes_per_vessel start_margin_minutes finish_margin_minutes transshipment_share working_rules "
    "calendar quay_cranes handover_minutes assumed",
    "Berth": "name max_cranes",
    "Yard": "name kind share max_cranes landside_moves_per_hour",
    "CraneGroup": "name yards cranes",
    "Fleets": "quay_crane agv yard_crane",
    "Fleet": "count moves_per_hour cost_per_hour cost_per_move extra_cost_factor name",
    "Shift": "name start cost_factor productivity landside_factor crews",
    "Crews": "quay_crane agv yard_crane",
    "Crew": "rostered most",
    "Outage": "equipment units start end group crane stuck_at",
    "WorkingRules": "most_rise wait_minutes load_lead",
    "CalendarEntry": "days shifts cost_factor crews",
    "QuayCrane": "name first_berth last_berth",
    "Schedule": "calls source",
    "Call": "vessel berth arrival departure discharge load restow voyage yards max_cranes done added_by_hand "
    "berth_assumed counts_estimated service length",
    "Pin": "equipment place period_start count",
    "Replan": "start old_counts old_end change_cost old_handovers revision",
    "Handover": "time from_berth to_berth cranes",
}

_Path = tuple[str | int, ...]  # the field names and positions that lead to a value


@lru_cache(maxsize=8)
def case_fingerprint(case: Case) -> str:
    """Names and the history of the schedule are no part of it: a place is known by its position.

    Ships' names count only once something else refers to a ship by name.
    """
    figures = [*_format_1_figures(case), *_format_2_figures(case), *_later_figures(case)]
    if case.terminal.vessels or case.ship_pins:
        figures.append(tuple((call.vessel, call.voyage) for call in case.calls))
    return _digest(*figures)


@derived
def plan_fingerprint(plan: Plan) -> str:
    """The same for plans that decide the same for the same work, whatever their names and pins."""
    no_pins: dict[str, Any] = {field.name: () for field in fields(Case) if field.name.endswith("pins")}
    case = replace(plan.case, **no_pins)
    handovers = _by_position(case.terminal, plan.handovers)
    later = _later_figures(plan, but="case")
    return _digest(case_fingerprint(case), plan.allocation, *handovers, *later)


def _later_figures(record: Any, path: _Path = (), but: str = "") -> Iterator[tuple[_Path, object]]:
    """Each field that came after format 2 and is not at its default, in this record and those within it."""
    kind = type(record).__name__
    old_fields = _FORMAT_2_FIELDS.get(kind, "").split()
    for field in fields(record):
        if field.name == but or f"{kind}.{field.name}" in _NO_INPUTS:
            continue
        value = getattr(record, field.name)
        items = value if isinstance(value, tuple) else (value,)
        if field.name not in old_fields and not is_dataclass(field.default) and not _is_default(field, value):
            # A record stands as its kind here, and gives its own fields below.
            shown = tuple(type(item).__name__ if is_dataclass(item) else item for item in items)
            yield (*path, field.name), shown
        for position, item in enumerate(items):
            if is_dataclass(item):
                yield from _later_figures(item, (*path, field.name, position))


def _is_default(field: Field[Any], value: object) -> bool:
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return default is not MISSING and encode(value) == encode(default)


def _format_1_figures(case: Case) -> tuple[object, ...]:
    berths = {name: b for b, name in enumerate(case.terminal.berth_names)}
    calls = tuple(
        (berths.get(c.berth), c.arrival, c.departure, c.containers, c.crane_limit(None)) for c in case.calls
    )
    pins = tuple(sorted(case.cells(case.pins).items()))
    replan = case.replan
    old_plan = replan and (
        replan.start,
        replan.old_end,
        replan.change_cost,
        tuple(sorted(case.cells(replan.old_counts).items())),
    )
    return (
        _terminal_figures(case.terminal),
        case.capacity_percent,
        calls,
        case.containers,
        case.done,
        pins,
        old_plan,
    )


def _format_2_figures(case: Case) -> list[tuple[str, object]]:
    """Only those that are in use, so that a fingerprint in a format 1 project still matches."""
    terminal = case.terminal
    replan = case.replan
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


def _terminal_figures(terminal: Terminal) -> tuple[object, ...]:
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
