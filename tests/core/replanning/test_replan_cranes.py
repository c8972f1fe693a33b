"""Hand-overs that were made, names that were told, and margins, through one re-plan and a second."""

from dataclasses import replace

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.check import check
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.model.rail import Handover, Lineup
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Berth
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.crew_changes import shift_changes
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.replanning.replan import begin_replan, estimate_work
from replanning import planned, solved, with_handovers

MADE = Handover(at(5), "A", "B", 1), Handover(at(17), "A", "B", 1)


@pytest.fixture(scope="module")
def told():
    """The foremen have been told that it is QC3 which does all the work."""
    project = with_handovers()
    assert project.plan.handovers == MADE
    lineups = tuple(Lineup(at(6 * n - n % 2), ((), ("QC3",)) if n % 2 else (("QC3",), ())) for n in range(4))
    return replace(project, plan=replace(project.plan, told=lineups))


def names(plan):
    return {name for lineup in lineups_of(plan) for at_berth in lineup.berths for name in at_berth}


def test_with_no_news_nothing_changes_and_the_revisions_count_up(told):
    project = told
    for start, revision in ((3, 1), (8, 2), (8, 2), (19, 3)):
        project = solved(begin_replan(project, at(start)))
        assert (project.plan.handovers, lineups_of(project.plan)) == (MADE, lineups_of(told.plan))
        assert project.replan.revision == revision
        assert not (shift_changes(project.plan) or project.plan.unserved or check(project.plan, names=True))


def test_a_handover_that_was_made_stays_though_its_ship_has_since_moved(told):
    project = change_call(change_call(told, 0, departure=at(5)), 1, arrival=at(7))
    for start in (8, 13):
        project = solved(begin_replan(project, at(start)))
        assert project.plan.handovers == MADE and names(project.plan) == {"QC3"}
        assert not check(project.plan, names=True)


def test_a_handover_that_is_still_to_come_follows_its_ships(told):
    project = change_call(told, 3, arrival=at(19))
    plan = solved(begin_replan(project, at(13))).plan
    assert plan.handovers == (MADE[0], Handover(at(18), "A", "B", 1)) and names(plan) == {"QC3"}
    (shift,) = shift_changes(plan)
    assert shift.other_lines() == [
        "Hand-over called off: 17:00, A → B",
        "New hand-over: 18:00, A → B, cranes: 1",
    ]


def test_names_stay_when_the_newer_schedule_adds_a_berth(told):
    first = solved(begin_replan(told, at(3)))
    newer = Schedule((*told.schedule.calls, make_call(24, 30, 50, vessel="Gull", berth="C")))
    widened = make_terminal(berths=(*told.terminal.berths, Berth("C")))
    for start in (3, 8):
        plan = solved(begin_replan(merge_newer(first, newer, widened).applied(), at(start))).plan
        assert [lineup.berths[:2] for lineup in lineups_of(plan)[:4]] == [
            each.berths for each in lineups_of(told.plan)
        ]


def test_a_shift_that_is_lost_and_comes_back_has_its_handover_and_names(told):
    calls = told.schedule.calls
    without = solved(begin_replan(replace(told, schedule=Schedule(calls[2:])), at(12)))
    assert without.plan.handovers == MADE[1:] and not check(without.plan, names=True)
    back = solved(begin_replan(replace(without, schedule=Schedule(calls)), at(13)))
    assert (back.plan.handovers, lineups_of(back.plan)) == (MADE, lineups_of(told.plan))


@pytest.mark.parametrize(("hour", "done"), [(6.5, 5), (7, 10), (9, 30), (11, 50)])
def test_work_done_comes_from_the_ships_spans(told, hour, done):
    heron, tern = estimate_work(told, at(hour))
    assert (sum(heron.done), sum(tern.done)) == (50, done)


@pytest.mark.parametrize(("hour", "done"), [(0.5, []), (6, [50]), (11.5, [100])])
def test_no_work_is_done_in_the_margins(hour, done):
    terminal = make_terminal(start_margin_minutes=60, finish_margin_minutes=60)
    project = planned(make_call(0, 12, 100), terminal=terminal)
    assert [sum(work.done) for work in estimate_work(project, at(hour))] == done
