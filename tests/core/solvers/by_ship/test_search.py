"""The genetic algorithm by ship, on the week sample and on a few ships."""

from datetime import time
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from builders import make_call
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.instance.ship_loads import crews_for, peak_loads
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Ending
from quayplan.core.model.spans import YARD_KINDS
from quayplan.core.model.terminal import CraneGroup, Shift, Yard, YardKind
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.reading.read import read_schedule
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.by_ship import levelling
from quayplan.core.solvers.by_ship.finishing import with_steady_yards
from quayplan.core.solvers.by_ship.ga import search
from quayplan.core.solvers.by_ship.ga.mutation import mutated
from quayplan.core.solvers.by_ship.ga.quay import at_the_quay, with_kinds_merged, with_yards_merged
from quayplan.core.solvers.by_ship.individual import CHANGES, Individual
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rank import rank_of
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.solvers.solve import solve
from ship_plans import planned_by_hand, quay_case


@cache
def week():
    terminal = load_terminal(SAMPLES[0].terminal_path)
    return Case(terminal, read_schedule(SAMPLES[0].schedule_path, terminal=terminal))


@cache
def planned_week(generations=5):
    reports = []
    return solve(week(), SolveOptions(generations=generations), on_progress=reports.append), reports


def test_the_week_is_served_calmly_for_less_than_the_rule_of_thumb_with_a_true_bound():
    plan, _reports = planned_week()
    assert rank_of(plan).flawless
    assert plan.origin.lower_bound < plan.shift_cost < 0.97 * rule_of_thumb(week()).shift_cost
    assert np.mean([len(steps) - 2 for steps in plan.profiles]) <= 2
    yards = plan.allocation[:, week().terminal.layout.yard_cranes]
    assert np.abs(np.diff(yards, axis=0)).sum() <= 0.7 * yards.sum()


def test_evolution_improves_on_the_first_members():
    assert rank_of(planned_week()[0]) < rank_of(planned_week(0)[0])


def test_progress_never_falls_back_and_ends_on_the_plan():
    plan, reports = planned_week()
    assert all(before.fraction <= after.fraction for before, after in pairwise(reports))
    assert (reports[-1].fraction, reports[-1].best_cost) == (1, plan.shift_cost)
    assert any(report.mean_cost for report in reports)


def test_a_seed_and_a_generation_count_give_one_plan_on_any_number_of_cores(monkeypatch):
    plan, _reports = planned_week()
    monkeypatch.setattr(search, "cores", lambda: 1)
    again = solve(week(), SolveOptions(generations=5))
    assert again.profiles == plan.profiles
    assert np.array_equal(again.allocation, plan.allocation)


def test_a_run_that_is_stopped_at_once_keeps_its_start():
    start, _reports = planned_week()
    plan = solve(week(), start=start, should_stop=lambda: True)
    assert plan.origin.ending is Ending.STOPPED
    assert plan.shift_cost == start.shift_cost


def test_mutation_takes_needless_changes_out_of_a_profile():
    case = quay_case(make_call(0, 12, 340), working_rules=USUAL_RULES)
    instance = ship_instance_of(case)
    restless = planned_by_hand(case, {0: 1, 1: 2, 2: 3, 4: 4, 8: 3, 9: 2, 12: 0})
    individual = Individual.of(instance, restless.spans)
    assert individual.totals[CHANGES] == 5
    rng = np.random.default_rng(0)
    for _child in range(30):
        _calls, individual = mutated(instance, individual, 0, rng, bool) or (None, individual)
    assert (individual.rank.flawless, individual.totals[CHANGES]) == (True, 0)


@pytest.mark.parametrize(("swing", "gangs"), [(0, [9, 1]), (levelling._SWING, [6, 4])])
def test_a_dearer_night_does_not_empty_the_quay(monkeypatch, swing, gangs):
    """The two shifts need ten gangs in all, and may differ by three at no charge."""
    monkeypatch.setattr(levelling, "_SWING", swing)
    shifts = (Shift("Day", time(0)), Shift("Night", time(12), cost_factor=1.3))
    case = quay_case(make_call(0, 24, 1200), cranes=9, shifts=shifts, working_rules=USUAL_RULES)
    plan = solve(case)
    assert plan.allocation[:, case.terminal.layout.quay_cranes].sum(axis=1).tolist() == gangs


def test_gangs_are_chosen_for_yard_cranes_that_come_one_to_each_group():
    """Three groups share all work evenly, so four gangs' work takes as many yard cranes as six's."""
    yards = tuple(Yard(f"In{number}", YardKind.IN) for number in range(3))
    groups = tuple(CraneGroup(yard.name, (yard.name,), 4) for yard in yards)
    case = quay_case(make_call(0, 12, 480), yards=yards, yard_crane_groups=groups)
    instance = ship_instance_of(case)
    spans = with_kinds_merged(planned_by_hand(case, {0: 4, 12: 0}).spans)
    for quay, yard_cranes in ((at_the_quay(instance), 6), (with_yards_merged(instance), 4)):
        assert crews_for(quay, peak_loads(quay, spans))[0, -1] == pytest.approx(yard_cranes)


def test_transshipment_is_spread_where_yard_counts_would_jump_and_discharge_still_goes_first():
    yards = tuple(Yard(kind.name, kind) for kind in YARD_KINDS)
    boxes = tuple((yard.name, 120) for yard in yards)
    calls = [make_call(36 * number, 36 * number + 36, 0, yards=boxes) for number in range(7)]
    case = quay_case(*calls, yards=yards)
    instance = ship_instance_of(case)
    profiles = ({36 * number: 1, 36 * number + 36: 0} for number in range(7))
    ordered = Individual.of(instance, planned_by_hand(case, *profiles).spans)
    steady = with_steady_yards(instance, ordered, np.arange(7), bool)
    assert ordered.spans.of_call(3).containers.tolist() == [[120, 0, 0], [0, 120, 0], [0, 0, 120]]
    assert np.allclose(steady.spans.of_call(3).containers, [[80, 40, 0], [40, 40, 40], [0, 40, 80]])
    assert steady.shift_cost == ordered.shift_cost
