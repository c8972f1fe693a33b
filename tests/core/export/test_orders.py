from dataclasses import replace
from datetime import time, timedelta

import openpyxl
import pytest

from builders import MONDAY, at, make_call
from quayplan.core.cranes.work import crane_work
from quayplan.core.export.crew_order import CrewOrder
from quayplan.core.export.order_sheet import write_order
from quayplan.core.export.page import COLUMNS
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.style import SHIP_FILLS
from quayplan.core.export.workbook import write_workbook
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.orders import Order, Ordering
from quayplan.core.model.past import Past, PastCrews, PastShift
from quayplan.core.model.terminal import Shift
from quayplan.core.orders.placing import place_orders
from quayplan.core.project.project import Project
from quayplan.core.replanning.replan import begin_replan
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from ship_plans import planned_by_hand, quay_case, random_plan_by_ship

DAY = MONDAY.date()
SHIFTS = (Shift("First", time(0), crews=Crews(Crew(1))), Shift("Second", time(12)))


def two_ships(**ordering):
    """Two gangs work Heron at A until 06:00, and one of them goes on to Tern at B, until the next day."""
    calls = make_call(0, 6, 120), make_call(7, 30, 230, vessel="Tern", berth="B")
    case = quay_case(*calls, shifts=SHIFTS, ordering=Ordering(**ordering))
    plan = planned_by_hand(case, {0: 2, 6: 0}, {7: 1, 30: 0})
    return Project(case.terminal, case.schedule, plan=plan)


def page_of(project):
    rows = CrewOrder(ShiftSheets(project.plan, project)).rows(DAY)
    return [[cell.value for cell in row] for row in rows]


def test_the_page_has_the_terminal_the_addressee_the_berths_the_ships_and_a_box_for_approval():
    rows = page_of(two_ships(addressee="Port labour union", deadline=time(15)))
    assert rows[:4] == [
        ["Crew order", "2026-01-05 Mon"],
        ["From", "Paper terminal"],
        ["To", "Port labour union"],
        ["Status", "As planned · Due by Sun 01-04 15:00"],
    ]
    first = rows.index(["First  00:00–12:00", "Quay cranes", "AGVs", "Yard cranes"])
    assert rows[first + 1 : first + 5] == [
        ["A", "00:00 Heron, 07:00 Tern (B)", 2, None, None],
        ["Yard", "For all ships", None, 2, 2],
        ["To order", 2, 2, 2],
        ["Of those, beyond the roster", 1, 2, 2],
    ]
    assert ["B", "12:00 Tern", 1, None, None] in rows
    assert "Approved by" in [value.strip() for value in rows[-1]]


def test_a_placed_order_gives_its_own_figures_and_the_lines_add_up_to_them():
    project = place_orders(two_ships(), [Order(at(0), 3, 1, 2, at(-9))])
    rows = page_of(project)
    assert ["Status", "Placed Sun 01-04 15:00"] in rows
    assert ["Standby", 1, 0, 0] in rows
    assert ["Not in this order: to be called late if needed", 0, -1, 0] in rows
    assert ["Ordered", 3, 1, 2] in rows
    sheet = [[cell.value for cell in row] for row in ShiftSheets(project.plan).rows(0)]
    assert ["Quay cranes: 2", "3 ordered · 1 on standby"] in sheet
    assert ["AGVs: 2", "1 ordered · 1 called late"] in sheet


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("is_replanned", [False, True])
def test_every_page_of_a_random_plan_is_true_to_it(seed, is_replanned):
    plan = random_plan_by_ship(seed, units=8, calls=6)
    project = Project(plan.case.terminal, plan.case.schedule, plan.case.capacity_percent, plan=plan)
    if is_replanned:
        start = plan.periods[len(plan.periods) // 2].start + timedelta(minutes=90)
        project = begin_replan(project, start, change_cost=0)
        plan = rule_of_thumb(project.case)
    sheets = ShiftSheets(plan, project)
    order = CrewOrder(sheets)
    for t in range(len(plan.periods)):
        assert {sum(cell.span for cell in row) for row in sheets.rows(t)} == {0, COLUMNS}
        at_work = [cell for row in sheets.rows(t) if row[:1] for cell in row if cell.style.fill in SHIP_FILLS]
        hours = [cell for cell in at_work if "–" in cell.shown]
        assert len(hours) == sum(spell.period == t for spell in crane_work(plan).spells)
    for day in order.days(range(len(plan.periods))):
        lines = [0, 0, 0]
        for row in order.rows(day):
            counts = [cell.value or 0 for cell in row[-3:]]
            if len(row) == 5 or (row and row[0].shown.startswith(("Standby", "Not in this order"))):
                lines = [total + count for total, count in zip(lines, counts, strict=True)]
            elif row and row[0].value == "To order":
                assert counts == lines
                lines = [0, 0, 0]


def test_a_gang_that_is_held_back_is_not_in_the_order():
    assert ["To order", 1, 1, 1] in page_of(two_ships(hold_back=1))[:12]


def test_the_order_alone_is_one_page_and_the_addressee_stays_text(tmp_path):
    write_order(two_ships(addressee="=A1"), DAY, tmp_path / "order.xlsx")
    (sheet,) = openpyxl.load_workbook(tmp_path / "order.xlsx")
    assert (sheet["D3"].value, sheet["D3"].data_type) == ("=A1", "s")
    assert sheet.page_setup.fitToHeight in (None, 1) and not sheet.row_breaks.brk


def test_the_workbook_has_a_page_for_each_day_and_its_costs_hold_the_idle_crews(tmp_path):
    project = place_orders(two_ships(), [Order(at(0), 3, 2, 2, at(-9))])
    write_workbook(project.plan, tmp_path / "plan.xlsx", project=project)
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [name for name in book.sheetnames if "order" in name] == ["Crew order 01-05", "Crew order 01-06"]
    data = list(book["Data"].values)[1:]
    assert sum(row[-1] for row in data) == pytest.approx(project.plan.shift_cost)
    assert [row[4:7] for row in data if row[5] == "Standby" and row[2] == at(0)] == [
        ("Quay cranes", "Standby", 1)
    ]


def test_past_shifts_have_their_crews_ordered_called_late_and_idle_with_their_cost(tmp_path):
    crews = PastCrews(1, 3, 2, 3600, idle_cost=1200), PastCrews(0, 1, 2, 360, 240), PastCrews(0, None, 2, 960)
    project = replace(two_ships(), past=Past(at(0), (PastShift(at(-12), at(0), "Second", *crews),)))
    write_workbook(project.plan, tmp_path / "plan.xlsx", project=project)
    *_head, shift, total = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Past shifts"].values
    assert shift == (at(-12), "Second", 3, 2, 0, 1, 1, 2, 1, 0, None, 2, 0, 0, 4920, 240, 1200)
    assert total[-3:] == shift[-3:]


@pytest.mark.parametrize(("slip_share", "times"), [(0, "published times"), (0.125, "likely times")])
def test_the_sheets_and_the_order_say_which_times_they_rest_on(tmp_path, slip_share, times):
    case = two_ships(slip_share=slip_share).case
    plan = rule_of_thumb(replace(case, schedule=replace(case.schedule, downloaded=at(-24))))
    write_workbook(plan, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert all(times in sheet.oddFooter.left.text for sheet in book)
    for name in ("Summary", "Crew order 01-05", book.sheetnames[-1]):
        words = " ".join(str(value) for row in book[name].values for value in row)
        assert ("Planned for likely times: 3 hours later" in words) == bool(slip_share)
