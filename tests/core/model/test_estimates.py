from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from quayplan.core.assumptions.estimates import estimate_counts
from quayplan.core.errors import InputError
from quayplan.core.model.schedule import Call, Schedule


def call(vessel, day, hours, *counts, **fields):
    arrival = datetime(2027, 3, day, 6)
    return Call(vessel, "A", arrival, arrival + timedelta(hours=hours), *counts, **fields)


def last_estimate(*calls, **options):
    last = estimate_counts(Schedule(calls), **options).calls[-1]
    assert last.counts_estimated and not last.uncounted
    return last.discharge, last.load, last.restow


def test_with_no_counts_at_all_the_stay_decides():
    assert last_estimate(call("Heron", 1, 10)) == (350, 350, 0)
    assert last_estimate(call("Heron", 1, 10), moves_per_hour=30) == (150, 150, 0)
    assert last_estimate(call("Heron", 1, 500)) == last_estimate(call("Heron", 1, 60))
    assert last_estimate(call("Heron", 1, 10, length=90)) == (140, 140, 0)


def test_the_vessel_comes_before_its_service_and_the_service_before_the_rest():
    known = call("Heron", 1, 10, 300, 100), call("Tern", 2, 10, 100, 500, service="AX1")
    assert last_estimate(*known, call("HERON", 8, 20, service="AX1")) == (600, 200, 0)
    assert last_estimate(*known, call("Skua", 8, 20, service="ax1")) == (200, 1000, 0)
    assert last_estimate(*known, call("Skua", 8, 20)) == (400, 600, 0)


def test_earlier_calls_count_before_later_ones_and_may_come_from_outside():
    history = [call("Heron", 1, 10, 300, 100, 10), call("Heron", 20, 10, 900, 900)]
    assert last_estimate(call("Heron", 8, 10), history=history) == (300, 100, 10)


def test_real_counts_stay_and_estimates_teach_nothing():
    guessed = call("Heron", 1, 10, 5, 5, counts_estimated=True)
    assert last_estimate(guessed, call("Heron", 8, 10)) == (350, 350, 0)
    schedule = Schedule((guessed, call("Tern", 2, 10, 1, 0)))
    assert estimate_counts(schedule) == schedule


def test_an_estimate_is_no_edit_of_the_users():
    moved = call("Heron", 1, 10).edited(berth="B")
    (guess,) = estimate_counts(Schedule((moved,))).calls
    assert replace(guess, berth="A", original=None) == guess.original


def test_an_edit_clears_only_its_own_mark():
    guess = call("Heron", 1, 10, 5, 5, counts_estimated=True, berth_assumed=True)
    edits = [guess.edited(**change) for change in ({"berth": "A"}, {"load": 6}, {"voyage": "1"})]
    assert [(one.berth_assumed, one.counts_estimated) for one in edits] == [
        (False, True),
        (True, False),
        (True, True),
    ]


@pytest.mark.parametrize(
    ("length", "own", "per_vessel", "limit"),
    [(None, None, None, None), (None, None, 6, 6), (170, None, 6, 4), (400, None, 6, 6), (400, None, None, 9),
     (170, 7, 6, 7), (170, 0, 6, 0), (15, None, 6, 1)],
)  # fmt: skip
def test_length_sets_only_a_default_crane_limit(length, own, per_vessel, limit):
    assert call("Heron", 1, 10, length=length, max_cranes=own).crane_limit(per_vessel) == limit


def test_a_length_must_be_a_ships():
    with pytest.raises(InputError, match="Length"):
        call("Heron", 1, 10, length=0)
