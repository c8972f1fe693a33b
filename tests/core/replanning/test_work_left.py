"""What a ship alongside has left, by the plan, the file and the planner. Heron gets 10 moves an hour."""

from dataclasses import replace

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.terminal import Yard, YardKind
from quayplan.core.replanning.keeping import has_news
from quayplan.core.replanning.replan import begin_replan, estimate_work
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.replanning.work_done import Basis
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from replanning import planned, with_calls

HERON = make_call(0, 24, 240, voyage="H1", max_cranes=1)
IN_AND_OUT = make_terminal().yards
MIXED = (Yard("Both", YardKind.INOUT),)


def by_ship(call=HERON, **terminal):
    return planned(call, terminal=make_terminal(handover_minutes=30, **terminal))


def estimate(project, hour, **changes):
    (work,) = estimate_work(with_calls(project, replace(project.schedule.calls[0], **changes)), at(hour))
    return sum(work.done), work.basis


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (100, Basis.PLANNED)),
        ({"work_start": at(3)}, (70, Basis.WORK_TIMES)),
        ({"work_start": at(11)}, (0, Basis.WORK_TIMES)),
        ({"work_start": at(1), "work_end": at(9)}, (240, Basis.FINISHED)),
        ({"work_start": at(2), "work_end": at(18)}, (120, Basis.WORK_TIMES)),
    ],
)
def test_the_files_work_times_go_before_the_plan(changes, expected):
    assert estimate(by_ship(), 10, **changes) == expected


def test_a_ship_is_not_guessed_nearly_done_with_a_third_of_its_stay_left():
    assert estimate(by_ship(), 23, departure=at(34)) == (230, Basis.PLANNED)
    assert estimate(by_ship(), 23, departure=at(34.5)) == (189, Basis.STAYS)


def test_what_the_planner_has_counted_is_not_taken_back():
    project = by_ship()
    (work,) = estimate_work(project, at(10))
    project = begin_replan(project, at(10), corrections=[work.with_left(20, 0)])
    project = replace(project, plan=rule_of_thumb(project.case))
    assert estimate(project, 11, departure=at(40)) == (220, Basis.STAYS)


@pytest.mark.parametrize(("yards", "share"), [(IN_AND_OUT, 0), (MIXED, 0), ((*IN_AND_OUT, *MIXED), 0.5)])
def test_what_is_left_can_be_given_as_discharge_and_load_whatever_the_yards(yards, share):
    project = by_ship(make_call(0, 24, 100, 80, restow=18), yards=yards, transshipment_share=share)
    (work,) = estimate_work(project, at(4))
    assert sum(work.left) == 198 - sum(work.done)
    counted = work.with_left(30, 60)
    assert (counted.left, sum(counted.done)) == ((30, 60, 9), 99)
    assert estimate_work(begin_replan(project, at(4), corrections=[counted]), at(4)) == (counted,)
    with pytest.raises(InputError, match="Load: from 0 to 80 can be left, not 81"):
        work.with_left(0, 81)


def test_only_news_a_correction_or_a_cost_of_change_asks_for_a_search():
    project = by_ship()
    (work,) = estimate_work(project, at(10))
    renamed = replace(project, terminal=replace(project.terminal, name="Other"))
    assert not has_news(replace(renamed, schedule=replace(project.schedule, source="newer.csv")))
    assert begin_replan(renamed, at(10)).current_plan
    assert begin_replan(project, at(10), corrections=[work.with_left(*work.left[:2])]).current_plan
    assert not begin_replan(project, at(10), corrections=[work.corrected(99)]).current_plan
    assert not begin_replan(project, at(10), Steadiness.USUAL).current_plan
    assert not begin_replan(with_calls(project, replace(HERON, load=1)), at(10)).current_plan
    assert not begin_replan(replace(project, capacity_percent=1), at(10)).current_plan


def test_each_named_cost_of_a_change_is_known_by_its_sum():
    terminal = make_terminal()
    assert [choice.cost(terminal) for choice in Steadiness] == [10_000, 80, 0]
    assert [Steadiness.of(terminal, cost) for cost in (10_000, 80, 0, 7)] == [*Steadiness, None]
