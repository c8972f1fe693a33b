from datetime import datetime, timedelta
from itertools import combinations, count, islice, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from quayplan.core.assumptions.berthing import MOST_ADDED, assume_berths, further_names
from quayplan.core.model.schedule import Call

GIVEN = ["A", "B", "C"]


def call(berth, start, hours):
    arrival = datetime(2027, 3, 1) + timedelta(hours=start)
    return Call("V", berth, arrival, arrival + timedelta(hours=hours))


def is_free(calls, berths):
    """Whether no ship that had no berth meets another at the one that it got."""
    return not any(
        at_a == at_b and not (a.berth and b.berth) and a.arrival < b.departure and b.arrival < a.departure
        for (a, at_a), (b, at_b) in combinations(zip(calls, berths, strict=True), 2)
    )


def fewest_added(calls):
    for added in count():
        options = ([one.berth] if one.berth else [*GIVEN, *range(added)] for one in calls)
        if any(is_free(calls, berths) for berths in product(*options)):
            return added
    return None


def calls_at(berths, most):
    return st.lists(
        st.builds(call, st.sampled_from(berths), st.integers(0, 14), st.integers(1, 8)), max_size=most
    )


@settings(max_examples=150)
@given(calls_at(GIVEN, 5), calls_at([""], 5))
def test_ships_get_free_berths_and_the_fewest_are_added(fixed, waiting):
    calls = [*waiting, *fixed]
    berthed = assume_berths(calls, GIVEN, further_names(GIVEN))
    assert berthed[len(waiting) :] == fixed and all(one.berth_assumed for one in berthed[: len(waiting)])
    assert is_free(calls, [one.berth for one in berthed])
    assert len({one.berth for one in berthed} - {*GIVEN}) == fewest_added(calls)


def test_the_first_ship_leaves_the_tightest_gap_to_a_later_one():
    calls = [call("A", 10, 5), call("B", 20, 5), call("", 0, 8), call("", 1, 3), call("", 5, 10)]
    assert [one.berth for one in assume_berths(calls, ["A", "B"], further_names(["A", "B"]))][2:] == [*"ABB"]
    calls = [call("A", 10, 5), call("B", 20, 5), call("", 0, 3), call("", 1, 8), call("", 5, 10)]
    assert [one.berth for one in assume_berths(calls, ["A", "B"], further_names(["A", "B"]))][2:] == [*"BAB"]


def test_the_number_of_added_berths_is_bounded():
    berthed = assume_berths([call("", 0, 5)] * (MOST_ADDED + 5), [], further_names([]))
    assert len({one.berth for one in berthed}) == MOST_ADDED


@pytest.mark.parametrize(
    ("berths", "names"),
    [([], ["1", "2"]), (["N-07", "N-09"], ["N-08", "N-10"]), (["2B"], ["3B", "4B"]), (["A", "C"], ["B", "D"]),
     (["01", "East"], ["2", "3"])],
)  # fmt: skip
def test_further_names(berths, names):
    assert list(islice(further_names(berths), 2)) == names
