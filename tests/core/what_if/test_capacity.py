from dataclasses import replace

import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.files.records import decode, encode
from quayplan.core.model.case import Pin
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Fleet
from quayplan.core.planning import make_plan
from quayplan.core.project.study_records import CapacityStudy, Point, Sweep, Trial
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies import capacity_tables, solver_tables
from quayplan.core.studies.progress import Tracker
from quayplan.core.what_if.capacity import study_capacity, sweep_around

BRIEF = SolveOptions(generations=2)
BUSY = make_call(0, 12, 360)  # three gangs
QUAY, YARD = Equipment.QUAY_CRANE, Equipment.YARD_CRANE
PAIR = Sweep(first=50, last=180, step=10, solvers=("ga", "exact"))


def swept(case, fleet, first, last, step=1, **more):
    return study_capacity(case, Sweep(fleet=fleet, first=first, last=last, step=step, **more), BRIEF)


def test_cost_falls_with_capacity():
    study = swept(make_case(BUSY), None, 0, 200, 50)
    assert [point.best.shift_cost for point in study.points] == [5400, 3600, 3600, 3600, 1800]
    table = capacity_tables.capacity_table(study)
    assert table.spelt(table.rows[0]) == ["0", "5,400", "0", "11,520", "0", "As now."]
    assert table.spelt(table.rows[1])[2] == "-1,800"


def test_one_more_crane_ends_the_shortfall_and_the_next_is_idle():
    study = swept(make_case(BUSY), QUAY, 0, 4)
    assert [round(point.best.unserved) for point in study.points] == [360, 240, 120, 0, 0]
    assert capacity_tables.verdict(study).startswith("Quay cranes: 3 is the least")
    assert [str(p.note) for p in study.points if p.note] == ["At most 3 work at once; the rest stay idle."]


@pytest.mark.parametrize(
    ("fleet", "limit", "name"),
    [
        (QUAY, {"berths": (Berth("A", 2), Berth("B"))}, "A"),
        (QUAY, {"max_cranes_per_vessel": 2}, "A"),
        (YARD, {"yard_crane_groups": (CraneGroup("West", ("In1",), 2),)}, "West"),
    ],
)
def test_a_limit_that_binds_instead_of_the_fleet_is_named(fleet, limit, name):
    study = swept(make_case(BUSY, terminal=make_terminal(**limit)), fleet, 2, 3)
    assert [round(point.best.unserved) for point in study.points] == [120, 120]
    assert str(study.points[1].note).endswith(f"is reached at {name}.")
    assert "no value" in capacity_tables.verdict(study)


def test_a_point_that_pins_rule_out_is_noted_and_the_rest_goes_on():
    study = swept(make_case(pins=(Pin(QUAY, "A", at(0), 2),)), QUAY, 1, 2)
    assert study.points[0].best is None and "pins" in str(study.points[0].note)
    assert [line.xs for line in capacity_tables.capacity_figures(study)[0].series()] == [(2,)]


def test_a_lucky_search_is_not_shown_as_the_worth_of_a_crane(monkeypatch):
    def solve(case, *_options, **_more):
        agvs = 1 if case.terminal.equipment.quay_crane.count == 3 else 2
        return evaluate(case, [[1, 0, agvs, 0, 1, 0]], Origin("ga"))

    monkeypatch.setattr(make_plan, "solve", solve)
    assert [point.best.shift_cost for point in swept(make_case(), QUAY, 1, 3).points] == [1800] * 3


def test_stop_keeps_the_finished_points_and_the_best_so_far_of_the_next():
    seen = []
    tracker = Tracker(lambda _fraction, text: seen.append(text), lambda: "Capacity (%) 10" in seen)
    study = study_capacity(make_case(), Sweep(first=0, last=20, step=10), BRIEF, tracker)
    assert [(point.best.shift_cost, point.stopped) for point in study.points] == [(1800, False), (1800, True)]
    assert capacity_tables.warnings(study, make_case()) == ["The study was stopped after 1 of 3 points."]
    assert capacity_tables.capacity_table(study).rows[1].entries[-1] == "Stopped: a better plan may exist."


@pytest.mark.parametrize("during", ["Genetic algorithm", "Exact (MILP)"])
def test_stop_in_the_first_point_of_a_comparison_keeps_its_plan(during):
    seen = []
    tracker = Tracker(lambda _fraction, text: seen.append(text), lambda: any(during in text for text in seen))
    study = study_capacity(make_case(), PAIR, BRIEF, tracker)
    assert [(point.best.unserved, point.stopped) for point in study.points] == [(0, True)]
    assert decode(CapacityStudy, encode(study)) == study
    assert not solver_tables.time_figures(study)[0].table.rows  # times that were cut short compare nothing


def test_a_fleet_of_named_cranes_is_varied_under_its_own_name():
    fleets = replace(make_terminal().equipment, quay_crane=Fleet(2, 10, 100, 10, name="STS"))
    terminal = make_terminal(equipment=fleets, quay_cranes=(QuayCrane("G1"), QuayCrane("G2")))
    study = swept(make_case(BUSY, terminal=terminal), QUAY, 1, 3)
    assert [round(point.best.unserved) for point in study.points] == [240, 120, 0]
    assert capacity_tables.verdict(study).startswith("STS: 3 is the least")


def test_a_plan_that_bends_less_is_the_better_and_bends_get_a_column():
    point = Point(50, (Trial("ga", 900, 0, 0, 1, bent=30), Trial("exact", 1000, 0, 0, 1, bent=12)))
    table = capacity_tables.capacity_table(CapacityStudy(PAIR, BRIEF, "", 0, (point,)))
    assert table.spelt(table.rows[0]) == ["50", "1,000", "", "1,000", "0", "12", ""]
    assert solver_tables.gaps(point).shift_percent is None


def test_the_exact_solver_proves_what_the_ga_found():
    (point,) = swept(make_case(BUSY), None, 50, 50, solvers=("ga", "exact")).points
    assert [(trial.solver, trial.shift_cost) for trial in point.trials] == [("ga", 3600), ("exact", 3600)]
    assert point.trials[1].proven


def test_sweeps():
    assert Sweep(first=0, last=0.3, step=0.1).values == (0, 0.1, 0.2, 0.3)
    assert sweep_around(make_case(), QUAY).values == (2, 3, 4, 5, 6, 7)
    assert sweep_around(make_case(capacity_percent=-85), None, last=-75).values == (-95, -85, -75)


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"last": 0}, "Last value"),
        ({"step": 0}, "Step"),
        ({"step": 0.01}, "up to 100 points"),
        ({"fleet": QUAY, "step": 0.5}, "whole numbers"),
        ({"solvers": ()}, "Choose one solver"),
        ({"solvers": ("exact", "exact-basic")}, "Choose one solver"),
    ],
)
def test_a_sweep_that_makes_no_sense_is_refused(wrong, said):
    with pytest.raises(InputError, match=said):
        Sweep(**{"first": 1, "last": 5, "step": 1, **wrong})
