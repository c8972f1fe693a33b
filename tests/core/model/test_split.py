from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import make_call, make_terminal
from quayplan.core.model.split import apportion, split_over_yards
from quayplan.core.model.terminal import Yard, YardKind


def split(kinds, discharge, load, restow=0, transshipment=0, shares=None):
    kinds = kinds.split()
    yards = tuple(Yard(f"Y{i}", YardKind(kind), shares[i] if shares else 1) for i, kind in enumerate(kinds))
    terminal = make_terminal(yards=yards, transshipment_share=transshipment)
    return split_over_yards(make_call(0, 12, discharge, load, restow=restow), terminal)


@pytest.mark.parametrize(
    ("total", "weights", "parts"),
    [
        (10, [1, 1, 1], [4, 3, 3]),
        (10, [1, 2, 4], [1, 3, 6]),
        (1, [0.2, 0.3], [0, 1]),
        (5, [0, 1], [0, 5]),
        (3, [0, 0], [2, 1]),
    ],
)
def test_largest_remainder(total, weights, parts):
    assert apportion(total, weights) == parts


@given(st.integers(0, 10**6), st.lists(st.floats(0, 1e6), min_size=1, max_size=30).filter(any))
def test_every_part_is_within_one_of_its_quota(total, weights):
    parts, exact = apportion(total, weights), [Fraction(weight) for weight in weights]
    assert sum(parts) == total
    assert all(abs(part - total * weight / sum(exact)) < 1 for part, weight in zip(parts, exact, strict=True))


def test_transshipment_and_restows_go_to_inout_yards():
    assert split("in out inout", 100, 200, 7, transshipment=0.3) == [70, 140, 97]


def test_a_kind_is_shared_by_share():
    assert split("in out in", 100, 9, shares=[3, 5, 1]) == [75, 9, 25]


def test_inout_yards_stand_in_for_a_missing_kind():
    assert split("out inout inout", 100, 30, 4) == [30, 52, 52]


def test_all_yards_stand_in_for_missing_inout_yards():
    assert split("in out", 100, 0, 10, transshipment=0.5) == [80, 30]
    assert split("in in", 0, 11) == [6, 5]


def test_counts_per_yard_are_taken_as_given():
    assert split_over_yards(make_call(discharge=999, yards=(("Out1", 7),)), make_terminal()) == [0, 7]


@given(
    st.lists(st.sampled_from(YardKind), min_size=1), st.tuples(*[st.integers(0, 9999)] * 3), st.floats(0, 1)
)
def test_no_container_is_lost(kinds, totals, transshipment):
    parts = split(" ".join(kinds), *totals, transshipment)
    assert sum(parts) == sum(totals)
    assert min(parts) >= 0
