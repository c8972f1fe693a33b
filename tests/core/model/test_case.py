from datetime import UTC, datetime

import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.case import Case, Pin
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Equipment


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: make_call(5, 5), "departure must be after"),
        (lambda: make_call(0, 24 * 61), "longer than 60 days"),
        (lambda: make_call(load=-1), "Load must be from 0"),
        (lambda: make_call(yards=(("In1", 1), ("In1", 2))), "“In1” is there twice"),
        (lambda: Call("V", "A", datetime(1900, 1, 1), at(0)), "year 1900"),
        (lambda: Call("V", "A", at(0), at(1).replace(tzinfo=UTC)), "no zone"),
        (lambda: make_case(capacity_percent=-100), "Capacity"),
        (lambda: make_case(capacity_percent=float("nan")), "Capacity"),
        (lambda: Pin(Equipment.AGV, "A", at(0), -1), "count must be from 0"),
    ],
)
def test_bad_values_are_refused_when_built(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize(
    ("case", "message"),
    [
        (Case(make_terminal(), Schedule()), "no calls"),
        (make_case(make_call(berth="Z")), "Heron, 2026-01-05 00:00: .* no berth “Z”"),
        (make_case(make_call(yards=(("Z", 1),))), "no yard “Z”"),
        (make_case(make_call(), make_call(40_000, 40_001)), "3,334 shifts"),
    ],
)
def test_what_cannot_be_planned_says_why(case, message):
    with pytest.raises(InputError, match=message):
        case.require_plannable()


def test_pins_outside_the_case_are_passed_over():
    pins = tuple(Pin(Equipment.AGV, place, at(hour), 3) for place, hour in (("B", 0), ("Z", 0), ("A", 12)))
    assert make_case().cells(pins) == {(0, 3): 3}


def test_an_edit_remembers_the_call_as_imported():
    call = make_call()
    assert call.edited(load=1).edited(load=2).original == call
    assert make_call(added_by_hand=True).edited(load=1).original is None
