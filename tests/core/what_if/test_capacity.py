from dataclasses import replace

import pytest

from builders import at, make_call, make_case, make_terminal
from quayplan.core.errors import InputError
from quayplan.core.files.records import decode, encode
from quayplan.core.model.case import Pin
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.plan import Origin
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth, CraneGroup, Equipment, Fleet, Fleets
from quayplan.core.planning import make_plan
from quayplan.core.project.study_records import CapacityStudy, Point, Scatter, Sweep, Trial
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies import capacity_tables, solver_tables
from quayplan.core.studies.progress import Tracker
from quayplan.core.what_if.capacity import study_capacity, sweep_around
from quayplan.core.what_if.rostered_gangs import with_rostered_gangs
from ship_plans import planned_by_hand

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
@pytest.mark.parametrize("handover_minutes", [None, 30])
def test_a_limit_that_binds_instead_of_the_fleet_is_named(fleet, limit, name, handover_minutes):
    study = swept(
        make_case(BUSY, terminal=make_terminal(handover_minutes=handover_minutes, **limit)), fleet, 2, 3
    )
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


def test_a_lucky_search_by_ship_is_shared_too_and_the_scatter_is_measured(monkeypatch):
    """Only the search with three cranes and the first seed finds that one gang is enough."""

    def solve(case, options, **_more):
        is_lucky = case.terminal.equipment.quay_crane.count == 3 and options.seed == 0
        plan = planned_by_hand(case, {0: 1, 12: 0} if is_lucky else {0: 2, 6: 0})
        return replace(plan, origin=Origin("ga"))

    monkeypatch.setattr(make_plan, "solve", solve)
    monkeypatch.setattr(make_plan, "rule_of_thumb", lambda *_arguments, **_more: None)
    study = swept(make_case(terminal=make_terminal(handover_minutes=30)), QUAY, 2, 3)
    assert [point.best.shift_cost for point in study.points] == [1800, 1800]
    assert decode(CapacityStudy, encode(study)).scatter == Scatter(1800, 0)


def rostered(*crews, **terminal):
    """Extra crews cost twice the roster's pay."""
    fleets = Fleets(*(replace(make_terminal().equipment[kind], extra_cost_factor=2) for kind in Equipment))
    shifts = (replace(shift, crews=own) for shift, own in zip(make_terminal().shifts, crews, strict=True))
    return make_terminal(equipment=fleets, shifts=tuple(shifts), **terminal)


@pytest.mark.parametrize("handover_minutes", [None, 30])
def test_the_cheapest_roster_is_the_one_that_the_work_needs(handover_minutes):
    one_gang = Crews(Crew(1), Crew(1), Crew(1))
    case = make_case(BUSY, terminal=rostered(one_gang, one_gang, handover_minutes=handover_minutes))
    study = swept(case, QUAY, 0, 4, rostered=True)
    assert [point.best.shift_cost for point in study.points] == [10800, 9000, 7200, 5400, 7200]
    assert (
        capacity_tables.verdict(study) == "Rostered gangs: 3 costs least in this range, 3,600 less than now."
    )
    assert str(study.points[2].note) == "Gangs over all shifts: 0 on standby, 1 extra."


def test_a_gang_brings_its_share_of_the_other_crews_and_a_day_off_stays_one():
    day_off = CalendarEntry(("sun",), crews=Crews(Crew(0, 1)))
    half_day = CalendarEntry(("sat",), crews=Crews(Crew(1)))
    first = Crews(Crew(2, 2), Crew(4), Crew(3, 9))
    terminal = with_rostered_gangs(rostered(first, Crews(Crew(1)), calendar=(day_off, half_day)), 4)
    assert [shift.crews for shift in terminal.shifts] == [
        Crews(Crew(4, 4), Crew(8), Crew(6, 9)),
        Crews(Crew(3), Crew(0), Crew(0)),
    ]
    assert [entry.crews for entry in terminal.calendar] == [day_off.crews, Crews(Crew(3))]


def test_a_first_roster_has_the_vehicles_and_yard_cranes_that_keep_its_gangs_busy():
    terminal = make_terminal(equipment=Fleets(Fleet(4, 30, 1, 0), Fleet(20, 6, 1, 0), Fleet(9, 20, 1, 0)))
    assert with_rostered_gangs(terminal, 2).shifts[1].crews == Crews(Crew(2), Crew(10), Crew(3))


@pytest.mark.parametrize(
    ("scatter", "proven", "by_chance"),
    [(Scatter(150, 0), False, [1, 2]), (None, False, [1]), (Scatter(150, 0), True, [])],
)
def test_a_difference_within_the_searchs_scatter_is_said_to_be(scatter, proven, by_chance):
    results = [(10_000, 0), (9_960, 0), (9_900, 0), (10_200, 0), (10_010, 30)]
    points = tuple(
        Point(n, (Trial("ga", cost, 0, left, 1, proven),)) for n, (cost, left) in enumerate(results)
    )
    sweep = Sweep(fleet=QUAY, first=0, last=4, step=1, rostered=True)
    study = CapacityStudy(sweep, BRIEF, "", 0, points, scatter=scatter)
    table = capacity_tables.capacity_table(study)
    assert [n for n, row in enumerate(table.rows) if "scatter" in row.entries[-1]] == by_chance
    assert ("scatter" in capacity_tables.verdict(study)) == (2 in by_chance)
    assert any("may be chance" in note for note in table.notes) == bool(by_chance)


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
        ({"fleet": QUAY, "rostered": True, "step": 0.5}, "gangs and their step"),
        ({"fleet": YARD, "rostered": True}, "not both"),
        ({"solvers": ()}, "Choose one solver"),
        ({"solvers": ("exact", "exact-basic")}, "Choose one solver"),
    ],
)
def test_a_sweep_that_makes_no_sense_is_refused(wrong, said):
    with pytest.raises(InputError, match=said):
        Sweep(**{"first": 1, "last": 5, "step": 1, **wrong})
