"""The cranes' names: sound at every moment, as steady as can be, and kept once they are told."""

import math
from dataclasses import replace
from itertools import combinations, pairwise

import pytest

from builders import at, make_call, make_case, make_plan, make_terminal
from quayplan.core.check.names import broken_names
from quayplan.core.check.quay import Quay
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.case import Replan
from quayplan.core.model.rail import Handover, Lineup, QuayCrane
from quayplan.core.model.terminal import Equipment, Outage
from random_rails import crane_moves, random_counts

QC = Equipment.QUAY_CRANE


def plan(*cranes, handovers=(), fleet=4, replan=None, told=(), **terminal):
    """A ship at berth A all along, and a row of cranes at A and B for each shift."""
    fleets = make_terminal().equipment
    fleets = replace(fleets, quay_crane=replace(fleets.quay_crane, count=fleet))
    terminal = make_terminal(equipment=fleets, handover_minutes=30, **terminal)
    case = make_case(make_call(0, 12 * len(cranes)), terminal=terminal, replan=replan)
    return make_plan(case, [[*row, 0, 0, 0, 0] for row in cranes], handovers=handovers, told=told)


def shown(named):
    return ["|".join(map("".join, lineup.berths)) for lineup in lineups_of(named)]


def lineup(hour, berths):
    return Lineup(at(hour), tuple(map(tuple, berths.split("|"))))


def crews_that_change_crane(named):
    starts = {period.start for period in named.periods}
    manned = [(lineup.time, set().union(*lineup.berths)) for lineup in lineups_of(named)]
    return sum(len(now - before) for (_, before), (time, now) in pairwise(manned) if time not in starts)


def fewest(named):
    """(crews that change crane within a shift, moves), by trying every set of cranes at every moment."""
    terminal, quay = named.case.terminal, Quay(named)
    best = {((None,) * len(quay.names), ()): (0, 0)}
    for t, period in enumerate(named.periods):
        for time, counts in quay.moments(t).items():
            berths, reach, found = [b for b, n in enumerate(counts) for _ in range(n)], quay.reach(t), {}
            ends = [reach.get(name, (1, 0)) for name in terminal.crane_names]
            for cranes in combinations(range(len(ends)), len(berths)):
                where = dict(zip(cranes, berths, strict=True))
                if not all(ends[c][0] <= b <= ends[c][1] for c, b in where.items()):
                    continue
                for (last, manned), (changes, moves) in best.items():
                    changes += len(set(cranes) - set(manned)) * (time > period.start)
                    moves += sum(last[c] not in (None, b) for c, b in where.items())
                    state = tuple(where.get(c, b) for c, b in enumerate(last)), cranes
                    found[state] = min(found.get(state, (math.inf,)), (changes, moves))
            best = found
    return min(best.values())


@pytest.mark.parametrize("seed", range(60))
def test_the_fewest_moves_equal_brute_force(seed):
    named = random_counts(seed, berths=2 + seed % 2, cranes=3 + seed % 3, periods=5)
    assert list(broken_names(named, Quay(named), lineups_of(named))) == []
    assert (crews_that_change_crane(named), crane_moves(lineups_of(named))) == fewest(named)


@pytest.mark.parametrize("seed", range(4))
def test_a_long_rail_is_named_soundly_and_always_alike(seed):
    named = random_counts(seed, berths=5, cranes=24, periods=6)
    assert list(broken_names(named, Quay(named), lineups_of(named))) == []
    assert lineups_of(replace(named)) == lineups_of(named)


def test_a_ship_keeps_its_cranes_as_their_number_changes():
    names = [set(lineup.berths[0]) for lineup in lineups_of(plan((2, 0), (3, 1), (1, 0), (1, 1), (2, 0)))]
    assert names[2] == names[3] < names[4]
    assert names[0] < names[1] > names[2]


def test_cranes_are_chosen_with_a_view_to_later_shifts():
    assert shown(plan((0, 1), (3, 1))) == ["|4", "123|4"]
    assert shown(plan((1, 0), (1, 3))) == ["1|", "1|234"]


def test_a_crane_that_rests_in_between_has_still_moved():
    assert crane_moves(lineups_of(plan((4, 0), (0, 0), (0, 1)))) == 1


def test_only_the_cranes_that_are_handed_over_change():
    handed = plan((3, 1), handovers=[Handover(at(4), "A", "B", 2)])
    assert lineups_of(handed) == (lineup(0, "123|4"), lineup(4, "1|234"))


def test_a_crew_changes_crane_where_none_reaches_both_berths():
    rail = QuayCrane("1", None, "A"), QuayCrane("2", "B")
    assert shown(plan((1, 0), handovers=[Handover(at(4), "A", "B", 1)], fleet=2, quay_cranes=rail)) == [
        "1|",
        "|2",
    ]


def test_no_crane_passes_one_that_is_stuck():
    assert shown(plan((1, 2), outages=(Outage(QC, 1, at(3), at(4), crane="2", stuck_at="A"),))) == ["1|34"]


def test_told_names_stay_although_others_would_move_less():
    told = lineup(0, "|2"), lineup(12, "123|4")
    assert lineups_of(plan((0, 1), (3, 1), told=told)) == told


def test_told_names_stay_as_far_as_the_counts_allow():
    told = lineup(0, "23|4"), lineup(12, "23|4")
    assert shown(plan((3, 1), (2, 0), told=told)) == ["123|4", "23|"]


def test_a_re_plan_keeps_the_past_and_replaces_a_crane_that_has_failed():
    old = tuple(lineup(hour, "2|4") for hour in (0, 12, 24))
    failed = Outage(QC, 1, at(15), at(30), crane="2")
    revised = plan(
        (1, 1), (1, 1), (1, 1), replan=Replan(at(15), (), at(36), old_lineups=old), outages=(failed,)
    )
    assert shown(revised)[:2] == ["2|4", "2|4"]
    assert shown(revised)[2] in ("1|4", "3|4")


def test_told_names_of_another_terminal_are_passed_over():
    told = lineup(0, "x|y"), lineup(12, "1|2|3"), lineup(99, "1|2"), lineup(-99, "1|2")
    assert [len(names) for names in shown(plan((1, 1), (1, 1), told=told))] == [3, 3]


@pytest.mark.parametrize(
    ("named", "expected"),
    [
        (plan((3, 9999)), ["123|4"]),
        (plan((1, 1), fleet=0), ["|"]),
        (plan((1, 3), handovers=[Handover(at(4), "A", "B", 5)]), ["1|234", "|1234"]),
        (plan((1, 3), handovers=[Handover(at(4), "A", "Z", 1), Handover(at(99), "A", "B", 1)]), ["1|234"]),
    ],
)
def test_counts_that_break_a_limit_get_the_names_that_there_are(named, expected):
    assert shown(named) == expected


def test_a_huge_fleet_is_named_too():
    named = plan((5000, 3), (2, 4000), (700, 700), fleet=10_000)
    assert list(broken_names(named, Quay(named), lineups_of(named))) == []
    assert crane_moves(lineups_of(named)) == 0
