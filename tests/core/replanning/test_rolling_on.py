"""Random terminals, re-planned time after time with and without news."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from quayplan.core.check import check
from quayplan.core.model.periods import period_holding
from quayplan.core.model.terminal import Equipment, Outage
from quayplan.core.orders.placing import orders_from, place_orders
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import request_for
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.crane_changes import crane_changes
from quayplan.core.replanning.crew_changes import shift_changes
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from random_ship_cases import random_ship_case

SEEDS = range(6)


def random_project(seed):
    case = random_ship_case(seed, pins=False, replan=False)
    options = SolveOptions(generations=1)
    return Project(case.terminal, case.schedule, case.capacity_percent, options, plan=rule_of_thumb(case))


def times_within(rng, project, count):
    first = project.case.periods[0].start
    minutes = (max(call.departure for call in project.case.calls) - first) // timedelta(minutes=1)
    return [first + timedelta(minutes=minute) for minute in sorted(rng.sample(range(minutes), count))]


def with_news(rng, project, now):
    number = rng.randrange(len(project.schedule.calls))
    call = project.schedule.calls[number]
    later = timedelta(minutes=rng.randint(0, 400))
    project = change_call(project, number, arrival=call.arrival + later, departure=call.departure + later)
    start = now + timedelta(minutes=rng.randint(-200, 300))
    crane = rng.choice(project.terminal.crane_names)
    outage = Outage(Equipment.QUAY_CRANE, 1, start, start + timedelta(hours=rng.randint(1, 9)), crane=crane)
    if rng.random() < 0.3:
        kind = rng.choice(list(Equipment))
        units = rng.randint(1, project.terminal.equipment[kind].count)
        has_trucks = any(yard.landside_moves_per_hour for yard in project.terminal.yards)
        end = period_holding(project.terminal.shifts, now).end
        if now < start < end or not has_trucks:  # else trucks could be left with no crane, and no plan
            outage = Outage(kind, units, start, end if has_trucks else outage.end)
    return replace(project, terminal=replace(project.terminal, outages=(*project.terminal.outages, outage)))


@pytest.mark.parametrize("seed", SEEDS)
def test_with_no_news_the_plan_is_kept_at_any_later_time(seed):
    project = random_project(seed)
    first = project.plan
    for now in times_within(random.Random(seed), project, 3):
        project = begin_replan(project, now)
        plan = project.current_plan
        assert (plan.allocation.tolist(), plan.handovers) == (first.allocation.tolist(), first.handovers)
        assert (plan.shift_cost, shift_changes(plan), crane_changes(plan)) == (first.shift_cost, (), ())
        assert not check(plan, names=True) and plan.bent <= first.bent + 1
        for steps, before in zip(plan.profiles, first.profiles, strict=True):
            assert set(steps[1:]) <= set(before)


@pytest.mark.parametrize("seed", SEEDS)
def test_after_any_news_the_plan_keeps_the_rules_the_orders_and_the_past(seed, tmp_path):
    rng = random.Random(seed)
    project = random_project(seed)
    for now in times_within(rng, project, 2):
        orders = orders_from(project.plan, now.date(), now - timedelta(days=1), rng.randint(0, 1))
        project = place_orders(
            project, [order for order in orders if order.start >= now or not project.replan]
        )
        before = project
        project = begin_replan(with_news(rng, project, now), now)
        project = replace(project, plan=make_plan(request_for(project)).plan)
        # Without hand-overs, a breakdown can leave two berths' gangs with one crane, which no lineup shows.
        assert not check(project.current_plan, names=project.terminal.handover_minutes is not None)
        assert project.past.shifts[: len(before.past.shifts)] == before.past.shifts
        assert all(step.time <= now for ship in project.past.ships for step in ship.profile)
    save_project(project, tmp_path / "a.quayplan")
    assert load_project(tmp_path / "a.quayplan") == project
