from dataclasses import replace
from datetime import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import MONDAY, at, make_call, make_case, make_plan, make_terminal
from quayplan.core.export import style
from quayplan.core.export.page import CAUTION, COLUMN_WIDTH, COLUMNS, column_width
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.visits import visits_by_period
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.rail import Handover, Lineup, QuayCrane
from quayplan.core.model.terminal import (
    Berth,
    CraneGroup,
    Equipment,
    Outage,
    Shift,
    TimeModel,
    Yard,
    YardKind,
)
from quayplan.core.project.project import Project
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from ship_plans import planned_by_hand, quay_case

CRANES = (
    QuayCrane("Q1", "A", "A"),
    QuayCrane("Q2", "A", "B"),
    QuayCrane("Q3", "B", "B"),
    QuayCrane("Q4", "B", "B"),
)
GROUPED = make_terminal(yard_crane_groups=(CraneGroup("G", ("In1", "Out1"), 3),), quay_cranes=CRANES)
TWO_THEN_ONE = [[2, 0, 2, 0, 2, 0], [1, 0, 1, 0, 1, 0]]  # 240 containers, then 120


def values(rows):
    return [[cell.value for cell in row] for row in rows]


def lines(plan, t):
    return values(ShiftSheets(plan).rows(t))


def words(plan, t):
    return "\n".join(value for row in lines(plan, t) for value in row if isinstance(value, str))


def old_counts(hour, count):
    places = zip(Equipment, ("A", "A", "In1"), strict=True)
    return tuple(Pin(kind, place, at(hour), count) for kind, place in places)


def test_a_sheet_worked_out_on_paper():
    plan = evaluate(make_case(make_call(0, 24, 360), terminal=GROUPED), TWO_THEN_ONE)
    first, second = lines(plan, 0), lines(plan, 1)
    assert first[0] == ["Shift sheet · Paper terminal", "1 / 2"]
    assert second[1] == [MONDAY.date(), "Mon · Second", "12:00 – 00:00 (12 h)"]
    assert ["Q2", "00:00–12:00", "A  Heron"] in first
    assert ["A", "Heron", 240, 0, 0, 120, at(24), at(24)] in first
    assert ["AGVs: 2", ""] in first
    assert ["By berth", "A", 2, "B", 0, None] in first
    assert ["Quay cranes: 1", ""] in second
    assert ["Not manned: Q2 – Q4"] in second
    assert ["A", "Heron", 120, 0, 0, 0, at(24), at(24)] in second
    assert ["G: 1", "In1", 1, "Out1", 0, None] in second
    assert not any(word in words(plan, 1) for word in ("SHORTFALL", "Change", "Revision", "Standby"))
    assert [value.strip() for value in second[-1]] == ["Notes", "Signature"]


def test_a_handover_has_its_crane_and_its_times():
    calls = (make_call(0, 6, 120), make_call(0, 12, 50, vessel="Tern", berth="B"))
    case = make_case(*calls, terminal=replace(GROUPED, handover_minutes=60))
    moves = [(0, 0, 0, 6, 120), (1, 0, 7, 12, 50)]
    plan = make_plan(case, [[2, 0, 1, 1, 2, 0]], moves, [Handover(at(6), "A", "B", 1)])
    assert ["Q2", "00:00–06:00", "A  Heron", "07:00–12:00", "→ B  Tern"] in lines(plan, 0)
    assert ["B", "Tern", 50, 0, 0, 0, at(12), at(12)] in lines(plan, 0)
    assert ["One pool", "A", 1, "B", 1, None] in lines(plan, 0)


def test_a_gang_that_changes_crane_is_told_on_both_lines_and_one_that_is_done_is_on_standby():
    cranes = QuayCrane("Q1", "A", "A"), QuayCrane("Q2", "A", "A"), QuayCrane("Q3", "B", "B")
    calls = make_call(0, 8, 120), make_call(6, 12, 60, berth="B", vessel="Tern")
    case = quay_case(*calls, berths="AB", cranes=3, quay_cranes=cranes)
    rows = lines(planned_by_hand(case, {0: 2, 4: 1, 8: 0}, {6: 1, 12: 0}), 0)
    by_crane = {row[0]: row[1:] for row in rows if row and row[0] in ("Q1", "Q2", "Q3")}
    leaves = "Q1" if "05:30" in by_crane["Q1"] else "Q2"
    assert by_crane.pop(leaves) == ["00:00–04:00", "A  Heron", "05:30", "Gang to Q3 at B"]
    assert by_crane.pop("Q3") == ["05:30", f"Gang from {leaves}", "06:00–12:00", "B  Tern"]
    assert list(by_crane.values()) == [["00:00–08:00", "A  Heron", "08:00–12:00", "Standby"]]


def test_a_gang_that_waits_for_its_ship_is_on_standby_and_numbers_are_not_left_bare():
    case = quay_case(make_call(6, 12, 60, berth="1", vessel="4"), berths="12", cranes=1)
    rows = lines(planned_by_hand(case, {6: 1, 12: 0}), 0)
    assert ["QC 1", "00:00–06:00", "Standby at 1", "06:00–12:00", "Berth 1  Vessel 4"] in rows
    assert ["One pool", "Berth 1", 1, "Berth 2", 0, None] in rows


def test_a_shift_that_is_over_keeps_its_cranes_as_they_were_last_planned():
    case = quay_case(make_call(0, 24, 240), cranes=1)
    project = Project(case.terminal, case.schedule, plan=planned_by_hand(case, {0: 1, 24: 0}))
    project = begin_replan(project, at(18), change_cost=0)
    rows = values(ShiftSheets(rule_of_thumb(project.case), project).rows(0))
    assert ["QC 1", "00:00–12:00", "A  Heron"] in rows


def test_a_ship_is_discharged_before_it_is_loaded():
    plan = planned_by_hand(quay_case(make_call(0, 36, 150, 210)), {0: 1, 36: 0})
    visits = [visit for period in visits_by_period(plan) for visit in period]
    assert [(visit.discharge, visit.load) for visit in visits] == [(120, 0), (30, 90), (0, 120)]


def test_five_berths_with_twenty_cranes_fit_a_page_in_readable_type():
    calls = [
        make_call(hour, hour + 6, 200, vessel="MAERSK EDINBURGH", berth=b) for b in "ABCDE" for hour in (0, 6)
    ]
    yards = tuple(Yard(f"Y{number}", YardKind.IN) for number in range(12))
    case = quay_case(*calls, berths="ABCDE", cranes=20, yards=yards)
    rows = ShiftSheets(planned_by_hand(case, *[{0: 4, 5: 0}, {6: 4, 11: 0}] * 5)).rows(0)
    crane_lines = [row for row in rows if row and row[0].shown.startswith("QC ")]
    assert len(crane_lines) == 20
    assert crane_lines[0][1].style.size * COLUMN_WIDTH / column_width(rows) >= 10  # points, as printed


def test_the_expected_end_is_the_ships_own_and_has_its_day_until_that_shift():
    plan = make_plan(make_case(make_call(0, 24, 120)), [[0] * 6, TWO_THEN_ONE[1]], [(0, 0, 12, 24, 120)])
    shown = [
        [[cell.shown for cell in row[:2] + row[6:7]] for row in ShiftSheets(plan).rows(t)] for t in (0, 1)
    ]
    assert ["A", "Heron", "01-06 00:00"] in shown[0]
    assert ["A", "Heron", "00:00"] in shown[1]
    assert "No work in this shift. It is next worked at Mon 01-05 12:00." in words(plan, 0)


def test_ships_that_share_a_berth_have_whole_cranes_in_turn():
    case = make_case(make_call(0, 12, 60), make_call(0, 12, 60, vessel="Tern"), terminal=GROUPED)
    rows = lines(evaluate(case, TWO_THEN_ONE[1:]), 0)
    (line,) = (row for row in rows if row and row[0] == "Q1")
    assert line[1::2] == ["00:00–06:00", "06:00–12:00"]
    assert sorted(line[2::2]) == ["A  Heron", "A  Tern"]


@pytest.mark.parametrize(("end", "start", "told"), [(6, 12, True), (12, 18, True), (12, 12, False)])
def test_a_ship_that_loses_its_cranes_is_told_when_work_goes_on(end, start, told):
    first, second = 10 * end, 10 * (24 - start)
    calls = [make_call(0, 24, first + second)]
    moves = [(0, 0, 0, end, first), (0, 0, start, 24, second)]
    if start > end:
        calls.append(make_call(end, start, 10 * (start - end), vessel="Tern"))
        moves.append((1, 0, end, start, 10 * (start - end)))
    plan = make_plan(make_case(*calls), [TWO_THEN_ONE[1]] * 2, moves)
    assert (f"Work stops at {end:02}:00, and goes on at Mon 01-05 {start}:00." in words(plan, 0)) == told
    assert ("Work stops" in words(plan, 0) + words(plan, 1)) == told


def test_guesses_are_marked_on_their_ship():
    plan = rule_of_thumb(make_case(make_call(0, 12, 120, berth_assumed=True, counts_estimated=True)))
    assert "A?\nHeron" in words(plan, 0)
    assert "Berth assumed · Counts estimated" in words(plan, 0)


def test_standby_and_extra_crews_stand_against_the_roster():
    shifts = (Shift("First", time(0), crews=Crews(Crew(3, 3), Crew(1))), Shift("Second", time(12)))
    plan = evaluate(make_case(make_call(0, 24, 360), terminal=make_terminal(shifts=shifts)), TWO_THEN_ONE)
    assert ["Quay cranes: 2", "3 rostered · 1 on standby"] in lines(plan, 0)
    assert ["AGVs: 2", "1 rostered · 1 extra"] in lines(plan, 0)


def test_a_finished_ship_is_left_out_and_one_with_no_counts_is_not():
    case = make_case(make_call(0, 24, 120), make_call(0, 24, 0, vessel="Tern", berth="B"))
    plan = make_plan(case, [TWO_THEN_ONE[1], [0] * 6], [(0, 0, 0, 12, 120)])
    assert "Heron" in words(plan, 0)
    assert "Heron" not in words(plan, 1)
    assert "No counts yet, so no cranes are planned." in words(plan, 1)


@pytest.mark.parametrize(
    ("containers", "warning", "look", "shifts"),
    [
        (964, "Heron is about 6 minutes late: it is short by 4 containers.", CAUTION, [1]),
        (1000, "1 ship is short by 40 containers: Heron (40).", style.ALARM, [0, 1]),
    ],
)
def test_a_shortfall_stands_only_on_the_sheets_that_it_concerns(containers, warning, look, shifts):
    plan = rule_of_thumb(make_case(make_call(0, 24, containers), make_call(36, 48, vessel="Tern")))
    sheets = ShiftSheets(plan)
    found = {t: row[0] for t in range(4) for row in sheets.rows(t) if row and "short" in row[0].shown}
    assert {t: (cell.value, cell.style) for t, cell in found.items()} == dict.fromkeys(
        shifts, (warning, look)
    )
    assert "There is no ship to work in this shift." in words(plan, 2)


def test_outages_lower_the_limits_and_broken_ones_are_marked():
    outages = (
        Outage(Equipment.YARD_CRANE, 2, at(1), at(2), "G"),
        Outage(Equipment.QUAY_CRANE, 1, at(1), at(2), crane="Q4", stuck_at="B"),
    )
    plan = evaluate(
        make_case(make_call(0, 24, 360), terminal=replace(GROUPED, outages=outages)), TWO_THEN_ONE
    )
    assert ["Out of service in this shift: Yard cranes (G) × 2"] in lines(plan, 0)
    assert ["Q4", "Out of service from Mon 01-05 01:00 to Mon 01-05 02:00, and stuck at B"] in lines(plan, 0)
    assert "Out of service" not in words(plan, 1)
    group = next(row for row in ShiftSheets(plan).rows(0) if row and row[0].value == "G: 2")
    assert (group[2].value, group[2].style.fill) == (2, style.ALARM.fill)


def test_shifts_before_a_replan_have_units_but_no_moves():
    replan = Replan(at(18), old_counts(0, 2), at(24))
    plan = evaluate(
        make_case(make_call(0, 24, 360, done=(("In1", 300),)), replan=replan), [TWO_THEN_ONE[0], [0] * 6]
    )
    assert "It shows its units, but no moves." in words(plan, 0)
    assert ["Quay cranes: 2", ""] in lines(plan, 0)
    assert ["A", "Heron", *[None] * 5, at(24)] in lines(plan, 0)
    assert "The moves shown are those after 18:00." in words(plan, 1)
    assert ["A", "Heron", 0, 0, 0, 60, None, at(24)] in lines(plan, 1)


def test_a_revised_sheet_gives_the_change_from_the_sheet_that_it_replaces():
    """The shift before has 2 cranes and the old sheet had 1, so 2 is one more."""
    told = (Lineup(at(0), (("Q1", "Q2"), ())), Lineup(at(12), (("Q1",), ())))
    replan = Replan(at(12), old_counts(0, 2) + old_counts(12, 1), at(24), old_lineups=told, revision=2)
    case = make_case(make_call(0, 36, 720, done=(("In1", 240),)), terminal=GROUPED, replan=replan)
    plan = evaluate(case, [TWO_THEN_ONE[0]] * 3)
    assert ["Revision 2, re-planned from Mon 01-05 12:00"] in lines(plan, 1)
    assert "Call in: Quay cranes × 1, AGVs × 1, Yard cranes × 1" in words(plan, 1)
    assert "Not at this berth in the last plan: Q2" in words(plan, 1)
    assert ["Quay cranes: 2 (+1)", ""] in lines(plan, 1)
    assert ["G: 2", "In1", "2 (+1)", "Out1", 0, None] in lines(plan, 1)
    assert not any(word in words(plan, 2) for word in ("Call in", "(+"))


@pytest.mark.parametrize("time_model", TimeModel)
def test_every_container_is_on_exactly_one_sheet(time_model):
    case = SAMPLES[0].load().case
    plan = rule_of_thumb(replace(case, terminal=replace(case.terminal, time_model=time_model)))
    visits = [visit for period in ShiftSheets(plan).visits for visit in period]
    for p, call in enumerate(case.calls):
        own = [visit for visit in visits if visit.call == p]
        assert own[-1].left == plan.short_calls.get(p, 0)
        assert sum(visit.moves for visit in own) + own[-1].left == call.containers


@given(
    st.tuples(st.integers(1, 90), st.integers(0, 90), st.integers(0, 9)),
    st.lists(st.sampled_from(YardKind), min_size=1, max_size=5),
    st.sampled_from([0, 0.35, 1]),
    st.data(),
)
def test_the_kinds_of_move_add_up_to_the_schedules_own(counts, kinds, share, data):
    terminal = make_terminal(
        yards=tuple(Yard(f"Y{i}", k) for i, k in enumerate(kinds)), transshipment_share=share
    )
    case, moves = make_case(make_call(0, 36, *counts[:2], restow=counts[2]), terminal=terminal), []
    for yard, total in enumerate(case.containers[0].tolist()):
        a, b = sorted(data.draw(st.integers(0, total)) for _ in range(2))
        moves += [(0, yard, 12 * t, 12 * t + 12, n) for t, n in enumerate((a, b - a, total - b)) if n]
    plan = make_plan(case, [[0] * terminal.layout.width] * 3, moves)
    visits = [visit for period in visits_by_period(plan) for visit in period]
    parts = [(visit.discharge, visit.load, visit.other) for visit in visits]
    assert tuple(map(sum, zip(*parts, strict=True))) == counts
    assert min(map(min, parts)) >= 0
    assert [visit.moves for visit in visits if visit.moves] == plan.work[0].moves.sum(axis=1).tolist()


@pytest.mark.parametrize("count", [1, 2, 7, 12, 13, 25, 61])
@pytest.mark.parametrize("prefix", ["Y", "Reefer block "])
def test_any_number_of_yards_and_berths_fills_the_grid(count, prefix):
    yards = tuple(Yard(f"{prefix}{i}", YardKind.IN) for i in range(count))
    berths = (Berth("A"), *(Berth(f"B{b}") for b in range(count % 14)))
    plan = rule_of_thumb(make_case(terminal=make_terminal(yards=yards, berths=berths)))
    rows = ShiftSheets(plan).rows(0)
    assert {sum(cell.span for cell in row) for row in rows} == {0, COLUMNS}
    cells = [cell.value for row in rows for cell in row]
    assert all(cells.count(place.name) == 1 for place in (*yards, *berths[1:]))
    assert column_width(rows) < 1.6 * COLUMN_WIDTH  # wider than this would print too small to read
