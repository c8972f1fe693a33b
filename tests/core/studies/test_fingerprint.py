"""Every field of every record in a plan is changed in turn. The fields are found by reflection."""

from contextlib import suppress
from dataclasses import MISSING, dataclass, fields, is_dataclass, replace
from datetime import datetime, time, timedelta
from enum import Enum
from functools import partial
from types import NoneType
from typing import get_args, get_origin, get_type_hints

import numpy as np
import pytest

from builders import at, make_call, make_case, make_plan, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.case import Pin, Replan, ShipPin
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Outage, Shift, Vessel, Yard, YardKind
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.studies.fingerprint import case_fingerprint, plan_fingerprint

# No result depends on these. Any other field must change a fingerprint.
CAPTIONS = {
    *("Terminal.name", "Terminal.currency", "Terminal.assumed", "Fleet.name"),
    *("Berth.name", "Yard.name", "CraneGroup.name", "Shift.name", "QuayCrane.name"),
    *("Schedule.source", "Call.service", "Call.added_by_hand", "Replan.revision", "Plan.name"),
    *("Call.berth_assumed", "Call.counts_estimated", "Call.stay_estimated"),
    *("Terminal.late_tolerance_minutes", "Order.placed"),
    *("Ordering.addressee", "Ordering.hold_back", "Ordering.deadline"),
}
HISTORY = {
    "Call.original",
    "Call.counted",
    "Schedule.left_out",
    "Schedule.removed",
    "Replan.old_lineups",
    "Replan.old_work",
}
NO_DECISIONS = {"Plan.origin", "Plan.told", "Plan.slots", "Plan.moves", "Plan.bends"}

NAMES = ("A", "B", "In1", "In2", "G", "H", "1", "2", "First", "tue", "Other")


def plan_with_every_record():
    """A record that is missing here is made up by `sample`, which does for one with simple rules."""
    crews = Crews(Crew(1, 3), Crew(1, 3), Crew(1, 3))
    terminal = make_terminal(
        berths=(Berth("A", 3), Berth("B"), Berth("C")),
        yards=(Yard("In1", YardKind.IN, max_cranes=3), Yard("In2", YardKind.IN), Yard("X", YardKind.INOUT)),
        yard_crane_groups=(CraneGroup("G", ("In1",), 4), CraneGroup("H", ("In2",), 4)),
        shifts=(Shift("First", time(0), crews=crews), Shift("Second", time(12))),
        outages=(
            Outage(Equipment.YARD_CRANE, 1, at(0), at(5), "G"),
            Outage(Equipment.QUAY_CRANE, 1, at(0), at(5), crane="2"),
            Outage(Equipment.AGV, 1, at(0), at(5)),
        ),
        working_rules=WorkingRules(2, 60, 0.1),
        calendar=(CalendarEntry(("mon",), ("Second",), 2, crews),),
        quay_cranes=(
            QuayCrane("1", "A", "A"),
            QuayCrane("2", "A", "B"),
            *map(partial(QuayCrane, first_berth="B"), "34"),
        ),
        handover_minutes=30,
        vessels=(Vessel("Heron"),),
    )
    pins = (Pin(Equipment.AGV, "A", at(0), 1),)
    handovers = (Handover(at(6), "A", "B", 1),)
    case = make_case(
        make_call(0, 24, done=(("In1", 5),)),
        make_call(berth="B", yards=(("In1", 50),)),
        terminal=terminal,
        pins=pins,
        handover_pins=handovers,
        ship_pins=(ShipPin("Heron", "", "A", at(0), at(5), 1),),
        replan=Replan(at(1), pins, at(12), old_handovers=handovers),
    )
    spans = Spans(*(np.array([n]) for n in (0, 0, 60, 1)), np.ones((1, 3)))
    return make_plan(case, np.ones((2, 9), dtype=np.int64), handovers=handovers, spans=spans)


def required(hint):
    """The type without its `| None`."""
    return (
        next(each for each in get_args(hint) if each is not NoneType) if NoneType in get_args(hint) else hint
    )


def sample(hint, position=0):
    """Some value of a type. Times rise with their field's position, so that an end follows its start."""
    hint = required(hint)
    if is_dataclass(hint):
        hints = get_type_hints(hint)
        needed = [field.name for field in fields(hint) if field.default is field.default_factory is MISSING]
        return hint(**{name: sample(hints[name], n) for n, name in enumerate(needed)})
    if get_origin(hint) is tuple:
        return tuple(sample(each) for each in get_args(hint) if each is not Ellipsis)
    if issubclass(hint, Enum):
        return next(iter(hint))
    return {bool: True, int: 2, float: 100.0, str: "A", datetime: at(position), time: time(15)}[hint]


def other_values(value, hint):
    """Values to try in place of this one. The record may refuse some."""
    if value is None or (isinstance(value, tuple) and not value):
        return [sample(hint), *(NAMES if required(hint) is str else ())]
    if isinstance(value, Enum):
        return [each for each in type(value) if each != value]
    if isinstance(value, str):
        return [name for name in NAMES if name != value]
    if isinstance(value, tuple):
        changed = [(*value[:-1], last) for last in other_values(value[-1], None)]
        return changed or [value[1:]]
    if isinstance(value, datetime):
        return [value + timedelta(hours=hours) for hours in (1, 12)]
    if isinstance(value, time):
        return [value.replace(minute=30)]
    if isinstance(value, bool):
        return [not value]
    return (
        [] if is_dataclass(value) else [value + 1, value * 0 + 0.5 if isinstance(value, float) else value - 1]
    )


def fingerprints(plan):
    return case_fingerprint(plan.case), plan_fingerprint(plan)


def with_field(record, name, to_plan, value):
    return to_plan(replace(record, **{name: value}))


def with_item(items, position, to_plan, item):
    return to_plan((*items[:position], item, *items[position + 1 :]))


def trials(record, to_plan):
    """For each change to a field of this record or of one within it: the field, and whether it was noticed.

    `to_plan` gives the whole plan, with another record in this one's place.
    """
    before = fingerprints(to_plan(record))
    for name, hint in get_type_hints(type(record)).items():
        label = f"{type(record).__name__}.{name}"
        if label in HISTORY | NO_DECISIONS:
            continue
        value = getattr(record, name)
        put = partial(with_field, record, name, to_plan)
        yield label, None
        for other in other_values(value, hint):
            with suppress(InputError):
                yield label, fingerprints(put(other)) != before
        if value is None or (isinstance(value, tuple) and not value):
            value = sample(hint)
        inner = [(value, put)]
        if isinstance(value, tuple):
            inner = [(item, partial(with_item, value, n, put)) for n, item in enumerate(value)]
        for item, put_item in inner:
            if is_dataclass(item):
                for inner_label, noticed in trials(item, put_item):
                    yield inner_label, noticed
                    yield label, noticed


@pytest.fixture(scope="module")
def noticed_fields():
    """For every field, whether any change to it changes a fingerprint."""
    found = {}
    for label, noticed in trials(plan_with_every_record(), lambda plan: plan):
        found[label] = found.get(label) or bool(noticed)
    return found


def records_in(hint, seen):
    if is_dataclass(hint) and hint not in seen:
        seen.add(hint)
        for name, inner in get_type_hints(hint).items():
            if f"{hint.__name__}.{name}" not in HISTORY | NO_DECISIONS:
                records_in(inner, seen)
    for inner in get_args(hint):
        records_in(inner, seen)
    return seen


def test_every_field_of_every_record_is_tried(noticed_fields):
    every = {f"{kind.__name__}.{field.name}" for kind in records_in(Plan, set()) for field in fields(kind)}
    assert every - set(noticed_fields) == HISTORY | NO_DECISIONS


def test_every_field_but_the_captions_changes_a_fingerprint(noticed_fields):
    assert {label for label, noticed in noticed_fields.items() if not noticed} == CAPTIONS


def test_a_new_field_counts_by_itself_once_it_leaves_its_default():
    def dredged(**depth):
        berth = dataclass(frozen=True)(
            type("Berth", (Berth,), {"__annotations__": {"depth": float}, "depth": 0.0})
        )
        return make_case(terminal=make_terminal(berths=(berth("A", **depth), Berth("B"))))

    assert case_fingerprint(dredged()) == case_fingerprint(make_case())
    assert case_fingerprint(dredged(depth=16)) != case_fingerprint(make_case())


def test_no_kind_of_pin_is_part_of_a_plans_fingerprint():
    plan = plan_with_every_record()
    unpinned = replace(plan.case, pins=(), handover_pins=(), ship_pins=())
    assert plan_fingerprint(replace(plan, case=unpinned)) == plan_fingerprint(plan)
