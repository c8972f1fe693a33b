"""The named cranes of a plan by ship follow its profiles."""

from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import pytest

from builders import MONDAY, at, make_call
from quayplan.core.check import check
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.cranes.work import Stint, Transit, crane_work
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.rail import Lineup, QuayCrane
from quayplan.core.model.terminal import Equipment, Outage
from ship_plans import planned_by_hand, quay_case, random_plan_by_ship

HOUR = timedelta(hours=1)


def spells(plan):
    """By crane: (call, from hour, to hour)."""
    found = defaultdict(list)
    for spell in crane_work(plan).spells:
        found[spell.crane].append((spell.call, (spell.start - MONDAY) / HOUR, (spell.end - MONDAY) / HOUR))
    return found


def test_stints_are_the_profile_cut_at_the_change_of_shift():
    plan = planned_by_hand(quay_case(make_call(2, 24, 230)), {2: 2, 13: 1, 14: 0})
    first, second = crane_work(plan).stints[0]
    assert first == Stint(0, 0, at(2), at(12), 2, 200, False, False)
    assert second == Stint(0, 1, at(12), at(14), 2, 30, True, False)
    assert second.levels == ((at(12), 2), (at(13), 1))
    assert not crane_work(plan).is_named


def test_the_crane_that_leaves_a_ship_is_the_one_that_is_wanted_next_door():
    case = quay_case(make_call(0, 12, 160, berth="B"), make_call(5, 12, 70), cranes=2)
    plan = planned_by_hand(case, {0: 2, 4: 1, 12: 0}, {5: 1, 12: 0})
    assert spells(plan) == {"1": [(0, 0, 4), (1, 5, 12)], "2": [(0, 0, 12)]}
    assert crane_work(plan).transits == (Transit("1", "B", "A", at(4.5), at(5)),)


def test_only_the_gang_that_gets_past_a_working_berth_loses_time():
    calls = make_call(0, 4, 40), make_call(0, 12, 240, berth="B"), make_call(6, 12, 60, berth="C")
    plan = planned_by_hand(quay_case(*calls, cranes=3), {0: 1, 4: 0}, {0: 2, 12: 0}, {6: 1, 12: 0})
    assert spells(plan) == {"1": [(0, 0, 4), (1, 5.5, 12)], "2": [(1, 0, 12)], "3": [(1, 0, 5.5), (2, 6, 12)]}
    assert crane_work(plan).transits == (
        Transit("1", "A", "B", at(5.5), at(5.5)),
        Transit("3", "B", "C", at(5.5), at(6)),
    )


def test_a_gang_changes_crane_where_none_reaches_both_berths():
    cranes = QuayCrane("1", "A", "A"), QuayCrane("2", "B", "B")
    calls = make_call(0, 4, 40), make_call(6, 12, 60, berth="B")
    case = quay_case(*calls, berths="AB", cranes=2, quay_cranes=cranes)
    plan = planned_by_hand(case, {0: 1, 4: 0}, {6: 1, 12: 0})
    assert crane_work(plan).transits == (Transit("2", "A", "B", at(5.5), at(6), from_crane="1"),)
    assert check(plan, names=True) == []


def test_of_cranes_that_come_one_after_another_the_first_to_come_works_first():
    case = quay_case(make_call(0, 6, 110), make_call(0, 12, 125, berth="B"), cranes=2)
    plan = planned_by_hand(case, {0: 2, 5: 1, 5.5: 0}, {5.5: 1, 6: 2, 12: 0})
    assert spells(plan) == {"1": [(0, 0, 5.5), (1, 6, 12)], "2": [(0, 0, 5), (1, 5.5, 12)]}


def test_two_ships_at_a_berth_lie_so_that_neither_must_swap_cranes():
    calls = make_call(0, 12, 240, berth="B"), make_call(0, 4, 40, berth="B"), make_call(5, 12, 70)
    plan = planned_by_hand(quay_case(*calls, cranes=3), {0: 2, 12: 0}, {0: 1, 4: 0}, {5: 1, 12: 0})
    assert spells(plan) == {"1": [(1, 0, 4), (2, 5, 12)], "2": [(0, 0, 12)], "3": [(0, 0, 12)]}


def test_the_next_ship_at_a_berth_gets_the_crane_that_has_been_free():
    plan = planned_by_hand(quay_case(make_call(0, 6, 60), make_call(6, 12, 60)), {0: 1, 6: 0}, {6: 1, 12: 0})
    assert sorted(spells(plan).values()) == [[(0, 0, 6)], [(1, 6, 12)]]


@pytest.mark.parametrize(("fleet", "cranes", "expected"), [(4, 3, ["1", "3", "4"]), (3, 2, ["1", "3"])])
def test_a_crane_that_breaks_down_in_the_running_shift_gets_no_more_work(fleet, cranes, expected):
    out = Outage(Equipment.QUAY_CRANE, 1, at(6), at(9), crane="2")
    old_counts = (Pin(Equipment.QUAY_CRANE, "A", at(0), 3),)
    replan = Replan(at(6), old_counts, at(12), old_lineups=(Lineup(at(0), (("1", "2", "3"), (), ())),))
    case = replace(quay_case(make_call(0, 12, 100), cranes=fleet, outages=(out,)), replan=replan)
    assert list(spells(planned_by_hand(case, {6: cranes, 12: 0}))) == expected


def test_the_gang_that_is_left_with_no_crane_is_one_with_no_work():
    out = Outage(Equipment.QUAY_CRANE, 1, at(2), at(9), crane="3")
    old_counts = Pin(Equipment.QUAY_CRANE, "A", at(0), 2), Pin(Equipment.QUAY_CRANE, "B", at(0), 1)
    case = quay_case(make_call(0, 6, 80), make_call(7, 12, 50, berth="B"), cranes=3, outages=(out,))
    plan = planned_by_hand(
        replace(case, replan=Replan(at(2), old_counts, at(12))), {2: 2, 6: 0}, {7: 1, 12: 0}
    )
    assert spells(plan) == {"1": [(0, 2, 6)], "2": [(0, 2, 6), (1, 7, 12)]}


@pytest.mark.parametrize("seed", range(60))
def test_named_cranes_follow_the_profiles(seed):
    plan = random_plan_by_ship(seed, units=8, calls=6)
    terminal = plan.case.terminal
    work = crane_work(plan)
    busy = sorted((each.crane, each.start, each.end) for each in (*work.spells, *work.transits))
    assert all(one[0] != other[0] or one[2] <= other[1] for one, other in pairwise(busy))
    times = {step.time for steps in plan.profiles for step in steps} | {each.time for each in work.lineups}
    for now in times:
        period = plan.periods[plan.case.period_at(now)]
        reach = dict(
            zip(terminal.crane_names, terminal.reaches_between(period.start, period.end), strict=True)
        )
        lineup = [lineup for lineup in lineups_of(plan) if lineup.time <= now][-1]
        for number, (call, steps) in enumerate(zip(plan.case.calls, plan.profiles, strict=True)):
            berth = terminal.berth_names.index(call.berth)
            cranes = [
                each.crane for each in work.spells if each.call == number and each.start <= now < each.end
            ]
            assert len(cranes) == ([0] + [step.cranes for step in steps if step.time <= now])[-1]
            assert all(berth in reach[crane] for crane in cranes)
            assert " ".join(cranes) in " ".join(lineup.berths[berth])
