from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import make_call
from editor_tools import six_yards
from quayplan.core.errors import InputError
from quayplan.core.project import split_edits as edits

TERMINAL = six_yards().terminal
HERON, EGRET, _STORK = six_yards().schedule.calls  # 50 50 30 30 0 0, and 70 20 30 0 0 0


def split(call, fields):
    return list(edits.counts_of(replace(call, **fields), TERMINAL).values())


def test_more_discharge_goes_to_the_in_yards_in_the_given_proportion():
    assert split(EGRET, edits.following_totals(EGRET, TERMINAL, {"discharge": 180})) == [140, 40, 30, 0, 0, 0]
    assert split(EGRET, edits.following_totals(EGRET, TERMINAL, {"restow": 8})) == [70, 20, 30, 0, 4, 4]


def test_yards_of_the_same_kind_make_up_a_difference_first():
    assert split(HERON, edits.within_totals(HERON, TERMINAL, {"In1": 80})) == [80, 20, 30, 30, 0, 0]
    assert split(HERON, edits.within_totals(HERON, TERMINAL, {"In1": 120})) == [120, 0, 20, 20, 0, 0]


def test_a_split_cannot_pass_the_totals_that_it_keeps():
    with pytest.raises(InputError, match=r"add up to 200, but .* 160"):
        edits.within_totals(HERON, TERMINAL, {"In1": 200})


def test_totals_can_follow_the_yards_instead():
    call = replace(HERON, **edits.following_yards(HERON, TERMINAL, {"Out2": 45}))
    assert (call.discharge, call.load, call.containers) == (100, 75, 175)


def test_a_call_with_only_counts_per_yard_loses_nothing_when_it_is_reset():
    call = make_call(discharge=0, yards=(("In1", 10), ("Out2", 20), ("InOut1", 6), ("Unknown", 2)))
    assert split(call, edits.automatic_split(call, TERMINAL)) == [5, 5, 10, 10, 4, 4]


@given(st.lists(st.integers(0, 300), min_size=6, max_size=6), st.permutations(range(6)))
def test_any_split_can_be_typed_yard_by_yard_in_any_order(wanted, order):
    call, held = make_call(discharge=sum(wanted) // 2, load=sum(wanted) - sum(wanted) // 2), set()
    for y in order:
        name = TERMINAL.yard_names[y]
        call = replace(call, **edits.within_totals(call, TERMINAL, {name: wanted[y]}, held))
        held.add(name)
        assert call.containers == edits.stated_total(call)
    assert split(call, {}) == wanted


@given(*[st.lists(st.integers(0, 300), min_size=n, max_size=n) for n in (6, 3, 3)])
def test_after_a_change_of_either_the_totals_and_the_split_agree(counts, before, after):
    totals = dict(zip(edits.TOTALS, before, strict=True))
    call = replace(HERON, yards=tuple(zip(TERMINAL.yard_names, counts, strict=True)), **totals)
    if fields := edits.following_totals(call, TERMINAL, dict(zip(edits.TOTALS, after, strict=True))):
        assert replace(call, **fields).containers == sum(after)
    followed = replace(call, **edits.following_yards(call, TERMINAL, {"In2": after[0]}))
    assert sum(edits.totals_of(followed, TERMINAL).values()) == followed.containers
