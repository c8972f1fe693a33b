from dataclasses import replace
from statistics import fmean

import pytest

from builders import make_case, make_terminal
from quayplan.core.model.terminal import Equipment, Fleets
from quayplan.core.project.study_records import CapacityStudy, Point, Sweep, Trial
from quayplan.core.samples import table_1_case
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.studies import move_share, solver_tables
from quayplan.core.studies.table_3 import PRINTED_GAP_PERCENT, TABLE_3
from quayplan.core.what_if.experiment import PUBLISHED_SWEEP, run_experiment

PAIR = Sweep(first=50, last=70, step=10, solvers=("ga-classic", "exact"))
POINTS = (
    Point(50, (Trial("ga-classic", 1100, 9000, 0, 2), Trial("exact", 1000, 9000, 0, 30))),
    Point(60, (Trial("ga-classic", 1000, 9000, 0, 1), Trial("exact", 1000, 9000, 0, 5, proven=True))),
    Point(70, (Trial("ga-classic", 900, 8000, 7.2, 3), Trial("exact", 1000, 9000, 0, 3, proven=True))),
)
STUDY = CapacityStudy(PAIR, SolveOptions(), "", 0, POINTS)


def spelt(figure):
    return [figure.table.spelt(row) for row in figure.table.all_rows]


def test_table_3_has_the_averages_that_are_printed_under_it():
    assert tuple(TABLE_3) == PUBLISHED_SWEEP.values == tuple(range(50, 181, 10))
    columns = ("ga_cost", "ga_seconds", "optimum", "optimum_seconds", "gap_percent", "time_ratio")
    means = [fmean(getattr(row, column) for row in TABLE_3.values()) for column in columns]
    assert means == pytest.approx([2402046.48, 2.04, 2383001.42, 2643.13, 0.80, 1262.84], abs=0.01)


def test_the_form_of_table_3():
    (costs,) = solver_tables.cost_figures(STUDY)
    assert spelt(costs) == [
        ["50", "10,100", "10,000", "1.00", "10.00", "not proven"],
        ["60", "10,000", "10,000", "0.00", "0.00", ""],
        ["70", "8,900", "10,000", "", "", "The study's GA leaves 8"],
        ["Average", "9,667", "10,000", "0.50", "5.00", ""],
    ]
    assert [line.ys for line in costs.series()] == [(10100, 10000, 8900), (10000,) * 3]
    times, ratio = solver_tables.time_figures(STUDY)
    assert spelt(times)[-1] == ["Average", "2.00", "12.67", "7.00"]
    assert [line.ys for line in (*times.series(), *ratio.series())] == [(2, 1, 3), (30, 5, 3), (15, 5, 1)]


def test_on_table_1_the_printed_figures_stand_beside_ours_with_credit():
    study = replace(STUDY, of_table_1=True)
    printed, ours = solver_tables.cost_figures(study)
    assert spelt(printed)[0][:6] == ["50", "2,402,095", "2,383,341", "0.79", "10,100", "10,000"]
    assert [line.ys[0] for line in (*printed.series(), *ours.series())] == [
        2402095.05,
        2383341.42,
        10100,
        10000,
    ]
    times = [line.ys[0] for figure in solver_tables.time_figures(study) for line in figure.series()]
    assert times == pytest.approx([2.25, 7655.09, 2, 30, 15, 3402.26], abs=0.01)
    assert "Yang-Ja Jang" in printed.table.notes[-1]


def test_the_share_at_which_the_gap_is_the_printed_one_on_paper():
    assert move_share.move_share_of(STUDY) is None
    measured = move_share.move_share_of(replace(STUDY, of_table_1=True))
    assert measured.genetic == (1100, 1000)  # the short plan is left out
    assert (measured.assumed_share, measured.gap_percent(0.9)) == pytest.approx((0.9, 0.5))
    assert measured.share_for(0.8) == pytest.approx(1 - 0.8 / 5)


def test_solving_again_at_that_share_gives_the_printed_gap():
    sweep = replace(PAIR, first=180, last=180)
    case = table_1_case()
    measured = move_share.move_share_of(run_experiment(case, sweep, of_table_1=True))
    factor = measured.move_cost_at(measured.share_for(PRINTED_GAP_PERCENT)) / measured.move_cost
    fleets = (case.terminal.equipment[kind] for kind in Equipment)
    dearer = Fleets(*(replace(fleet, cost_per_move=factor * fleet.cost_per_move) for fleet in fleets))
    again = run_experiment(
        replace(case, terminal=replace(case.terminal, equipment=dearer)), sweep, of_table_1=False
    )
    assert solver_tables.gaps(again.points[0]).total_percent == pytest.approx(PRINTED_GAP_PERCENT)


def test_a_terminal_that_plans_by_ship_is_compared_by_berth():
    sweep = replace(PUBLISHED_SWEEP, last=50)
    by_ship, by_berth = (
        run_experiment(make_case(terminal=terminal), sweep, of_table_1=False).points[0].trials
        for terminal in (make_terminal(handover_minutes=30), make_terminal())
    )
    assert [trial.shift_cost for trial in by_ship] == [trial.shift_cost for trial in by_berth]
    assert by_ship[-1].proven
