"""Which crane works which ship in a plan by berth, with moves that are written out or solved."""

from collections import defaultdict
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import pytest

from builders import MONDAY, at, make_call, make_case, make_plan, make_terminal
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.cranes.work import Downtime, Stint, Transit, crane_work
from quayplan.core.errors import InputError
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import Equipment, Outage, TimeModel
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve
from random_cases import random_case
from random_working_cases import random_working_case

HOUR = timedelta(hours=1)


def plan(calls, cranes, moves, handovers=(), *, vehicles=8, yard=6, fleet=None, **terminal):
    """`cranes` are the whole fleet, at A and B by shift. Moves are (call, from, to, containers)."""
    fleets = make_terminal().equipment
    fleets = replace(fleets, quay_crane=replace(fleets.quay_crane, count=fleet or max(map(sum, cranes))))
    case = make_case(*calls, terminal=make_terminal(equipment=fleets, **terminal))
    counts = [[*row, vehicles, vehicles, yard, 0] for row in cranes]
    return make_plan(case, counts, [(call, 0, *rest) for call, *rest in moves], handovers)


def spells(planned):
    """By crane: (call, from hour, to hour)."""
    found = defaultdict(list)
    for spell in crane_work(planned).spells:
        found[spell.crane].append((spell.call, (spell.start - MONDAY) / HOUR, (spell.end - MONDAY) / HOUR))
    return found


def test_a_ship_has_its_berths_cranes_in_the_slots_with_its_moves():
    alone = plan([make_call(2, 24, 240)], [(2, 0), (2, 0)], [(0, 2, 12, 180), (0, 12, 24, 60)])
    assert spells(alone) == {crane: [(0, 2, 12), (0, 12, 24)] for crane in "12"}
    assert crane_work(alone).stints == (
        (Stint(0, 0, at(2), at(12), 2, 180, False, False), Stint(0, 1, at(12), at(24), 2, 60, True, False)),
    )
    assert (crane_work(alone).cranes_of(0, 1), crane_work(alone).stint(0, 2)) == (("1", "2"), None)


def test_a_ship_keeps_its_cranes_through_a_lull():
    lull = plan([make_call(0, 24, 160)], [(1, 0), (1, 0)], [(0, 0, 4, 40), (0, 4, 12, 0), (0, 12, 24, 120)])
    assert spells(lull) == {"1": [(0, 0, 12), (0, 12, 24)]}


def test_ships_that_share_a_berth_get_whole_cranes_within_their_limits():
    calls = make_call(0, 12, 120, max_cranes=1), make_call(0, 12, 240)
    shared = plan(calls, [(4, 0)], [(0, 0, 12, 120), (1, 0, 12, 240)])
    assert spells(shared) == {"1": [(0, 0, 12)], "2": [(1, 0, 12)], "3": [(1, 0, 12)], "4": [(1, 0, 12)]}
    assert [(stint.cranes, stint.shared) for (stint,) in crane_work(shared).stints] == [(1, True), (3, True)]


def test_one_crane_works_two_ships_in_turn():
    shared = plan(
        [make_call(0, 12, 210), make_call(0, 12, 150)], [(3, 0)], [(0, 0, 12, 210), (1, 0, 12, 150)]
    )
    assert spells(shared) == {"1": [(0, 0, 12)], "2": [(0, 0, 9), (1, 9, 12)], "3": [(1, 0, 12)]}


def test_a_ship_with_one_container_still_gets_its_turn():
    shared = plan([make_call(0, 12, 119), make_call(0, 12, 1)], [(1, 0)], [(0, 0, 12, 119), (1, 0, 12, 1)])
    assert [spell[0] for spell in spells(shared)["1"]] == [0, 1]


HANDED = (
    [make_call(0, 4, 80), make_call(0, 12, 190, berth="B")],
    [(2, 1)],
    [(0, 0, 4, 80), (1, 0, 4, 40), (1, 4, 12, 150)],
    [Handover(at(4), "A", "B", 1)],
)


def test_a_crane_that_is_handed_over_works_again_after_its_time():
    handed = plan(*HANDED, handover_minutes=60)
    assert spells(handed) == {"1": [(0, 0, 4)], "2": [(0, 0, 4), (1, 5, 12)], "3": [(1, 0, 12)]}
    assert crane_work(handed).transits == (Transit("2", "A", "B", at(4), at(5)),)


def test_a_gang_that_changes_crane_has_a_spell_on_each():
    rail = *(QuayCrane(name, None, "A") for name in "12"), *(QuayCrane(name, "B") for name in "34")
    worked = spells(plan(*HANDED, handover_minutes=60, fleet=4, quay_cranes=rail))
    assert sorted(worked["3"] + worked["4"]) == [(1, 0, 12), (1, 5, 12)]


def test_only_outages_that_name_a_crane_within_the_plan_are_listed():
    out = Outage(Equipment.QUAY_CRANE, 1, at(3), at(5), crane="2", stuck_at="B")
    others = replace(out, crane=None, stuck_at=None), replace(out, start=at(12), end=at(13))
    idle = plan([make_call()], [(0, 0)], [], fleet=3, outages=(out, *others))
    assert (crane_work(idle).outages, crane_work(idle).spells) == ((Downtime("2", at(3), at(5), "B"),), ())


def test_stints_need_no_names():
    alone = plan([make_call()], [(1, 0)], [(0, 0, 12, 120)])
    assert crane_work(alone).stints[0][0].cranes == 1
    assert "lineups" not in vars(alone)


def test_counts_that_break_a_limit_give_spells_to_the_cranes_that_there_are():
    assert list(spells(plan([make_call(0, 12, 720)], [(6, 0)], [(0, 0, 12, 720)], fleet=2))) == ["1", "2"]


def solved(seed):
    for attempt in range(100):
        try:
            case = (random_working_case if seed % 2 else random_case)(f"work {seed}/{attempt}", calls=6)
            return solve(case, SolveOptions(generations=0))
        except InputError:
            continue
    raise AssertionError("Every case was refused.")


@pytest.mark.parametrize("seed", range(24))
def test_spells_fit_the_plan(seed):
    planned = solved(seed)
    case, work = planned.case, crane_work(planned)
    busy = sorted((x.crane, x.start, x.end) for x in (*work.spells, *work.transits))
    assert all(a[0] != b[0] or a[2] <= b[1] for a, b in pairwise(busy))
    for spell in work.spells:
        call, stint = case.calls[spell.call], work.stint(spell.call, spell.period)
        lineup = next(lineup for lineup in reversed(lineups_of(planned)) if lineup.time <= spell.start)
        assert spell.crane in lineup.berths[case.terminal.berth_names.index(call.berth)]
        assert stint.start <= spell.start < spell.end <= stint.end <= planned.periods[spell.period].end
        assert stint.cranes <= (call.crane_limit(case.terminal.max_cranes_per_vessel) or stint.cranes)
        opens, closes = case.working_window(call)
        assert case.terminal.time_model != TimeModel.CLOCK or opens <= spell.start < spell.end <= closes
    for stint in (stint for stints in work.stints for stint in stints):
        if not case.is_past(stint.period):  # the past may lack names
            worked = sum(
                (spell.end - spell.start) / HOUR for spell in work.spells_of(stint.call, stint.period)
            )
            rate = case.rate(Equipment.QUAY_CRANE) * planned.periods[stint.period].shift.productivity
            assert worked > 0
            assert worked >= (stint.moves - 1) / rate - 1 / 60
