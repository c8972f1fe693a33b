from dataclasses import replace

import pytest

from builders import MONDAY, at, make_call, make_case, make_terminal
from quayplan.core.export import style
from quayplan.core.export.shift_sheet import COLUMNS, ShiftSheets, column_width
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.terminal import CraneGroup, Equipment, Outage, TimeModel, Yard, YardKind
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.evaluate import evaluate
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb

GROUPED = make_terminal(yard_crane_groups=(CraneGroup("G", ("In1", "Out1"), 3),))
TWO_THEN_ONE = [[2, 0, 2, 0, 2, 0], [1, 0, 1, 0, 1, 0]]  # 240 containers, then 120


def lines(plan, t):
    return [[cell.value for cell in row] for row in ShiftSheets(plan).rows(t)]


def remarks(plan, t):
    return "\n".join(row[0] for row in lines(plan, t) if len(row) == 1)


def test_a_sheet_worked_out_on_paper():
    plan = evaluate(make_case(make_call(0, 24, 360), terminal=GROUPED), TWO_THEN_ONE)
    first, second = lines(plan, 0), lines(plan, 1)
    assert first[0] == ["Shift sheet · Paper terminal", "1 / 2"]
    assert second[1] == [MONDAY.date(), "Mon · Second", "12:00 – 00:00 (12 h)"]
    assert ["Heron", "A", at(0), at(24), 360, 240, 120] in first
    assert ["Heron", "A", at(0), at(24), 360, 120, 0] in second
    assert ["A", "Heron", 2, None, 2, None, 240] in first
    assert ["A", "Heron", 1, -1, 1, -1, 120] in second
    assert ["B", "", 0, None, 0, None, 0] in second
    assert ["In1", "G", 1, -1, 120] in second
    assert ["Quay cranes", 1, -1, 4] in second
    assert ["Group G: In1, Out1", 1, -1, 3] in second
    assert "SHORTFALL" not in remarks(plan, 1)


def test_a_shortfall_stands_on_every_sheet():
    plan = rule_of_thumb(make_case(make_call(0, 12, 500), make_call(24, 36, vessel="Tern")))
    assert "SHORTFALL: Heron leaves Mon 01-05 12:00 with 20 containers unmoved." in remarks(plan, 0)
    for t in (1, 2):
        assert "In other shifts: 1 ship is short by 20 containers" in remarks(plan, t)
    assert "No vessel is alongside." in remarks(plan, 1)


def test_outages_lower_the_limits_and_broken_ones_are_marked():
    terminal = replace(GROUPED, outages=(Outage(Equipment.YARD_CRANE, 2, at(1), at(2), "G"),))
    plan = evaluate(make_case(make_call(0, 24, 360), terminal=terminal), TWO_THEN_ONE)
    assert "Yard cranes (G): 2 out of service" in remarks(plan, 0)
    assert "out of service" not in remarks(plan, 1)
    _name, used, _change, available = next(
        row for row in ShiftSheets(plan).rows(0) if row and row[0].value == "Group G: In1, Out1"
    )
    assert (used.value, available.value, used.style.fill) == (2, 1, style.ALARM.fill)


def test_shifts_before_a_replan_have_units_but_no_moves():
    old = (Pin(kind, place, at(0), 2) for kind, place in zip(Equipment, ("A", "A", "In1"), strict=True))
    case = make_case(make_call(0, 24, 360, done=(("In1", 300),)), replan=Replan(at(18), tuple(old), at(24)))
    plan = evaluate(case, [TWO_THEN_ONE[0], [0] * 6])
    assert "It shows its units, but no moves." in remarks(plan, 0)
    assert ["A", "Heron", 2, None, 2, None, None] in lines(plan, 0)
    assert ["Heron", "A", at(0), at(24), 360, None, None] in lines(plan, 0)
    assert "The moves shown are those after that time." in remarks(plan, 1)
    assert ["Heron", "A", at(0), at(24), 360, 0, 60] in lines(plan, 1)


@pytest.mark.parametrize("time_model", TimeModel)
def test_every_container_is_on_exactly_one_sheet(time_model):
    case = SAMPLES[0].load().case
    plan = rule_of_thumb(replace(case, terminal=replace(case.terminal, time_model=time_model)))
    visits = [visit for period in ShiftSheets(plan).visits for visit in period]
    for p, call in enumerate(case.calls):
        own = [visit for visit in visits if visit.call == p]
        assert own[-1].left == plan.short_calls.get(p, 0)
        assert sum(visit.moves for visit in own) + own[-1].left == call.containers


@pytest.mark.parametrize("count", [1, 12, 13, 25, 61])
@pytest.mark.parametrize("prefix", ["Y", "Reefer block "])
def test_any_number_of_yards_fills_the_grid(count, prefix):
    yards = tuple(Yard(f"{prefix}{i}", YardKind.IN) for i in range(count))
    rows = ShiftSheets(rule_of_thumb(make_case(terminal=make_terminal(yards=yards)))).rows(0)
    assert {sum(cell.span for cell in row) for row in rows} == {0, COLUMNS}
    values = [cell.value for row in rows for cell in row]
    assert all(values.count(yard.name) == 1 for yard in yards)
    assert column_width(rows) < 14  # wider than this would print too small to read
