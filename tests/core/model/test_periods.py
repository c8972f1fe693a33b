from datetime import datetime, time

import pytest

from builders import at, make_call, make_case
from quayplan.core.model.periods import periods_between
from quayplan.core.model.terminal import Shift

SHIFTS = (Shift("Night", time(22)), Shift("Early", time(6)), Shift("Late", time(14, 30)))


def test_each_shift_ends_where_the_next_starts_in_any_order_given():
    periods = periods_between(SHIFTS, at(7), at(31))
    assert [(p.shift.name, p.hours) for p in periods] == [
        ("Early", 8.5),
        ("Late", 7.5),
        ("Night", 8),
        ("Early", 8.5),
    ]
    assert [p.start for p in periods] == [at(6), at(14.5), at(22), at(30)]


def test_a_night_shift_belongs_to_the_day_it_starts():
    (period,) = periods_between(SHIFTS, at(1), at(2))
    assert (period.start, period.label) == (at(-2), "Sun 01-04 Night")


@pytest.mark.parametrize(("start", "end", "count"), [(6, 14.5, 1), (5.99, 14.5, 2), (6, 14.51, 2)])
def test_intervals_are_half_open(start, end, count):
    assert len(periods_between(SHIFTS, at(start), at(end))) == count


def test_a_single_shift_lasts_a_day_across_a_leap_day():
    periods = periods_between(SHIFTS[:1], datetime(2028, 2, 28, 23), datetime(2028, 3, 1, 23))
    assert [(p.start.day, p.hours) for p in periods] == [(28, 24), (29, 24), (1, 24)]


def test_a_case_runs_from_first_arrival_to_last_departure_with_idle_periods():
    case = make_case(make_call(50, 55, 0), make_call(13, 14))
    assert [period.start for period in case.periods] == [at(12), at(24), at(36), at(48)]
