"""The workbook's first sheet: the verdict, the costs, and two native charts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from xlsxwriter.chart import Chart

from quayplan.core.export import costs, notes, style
from quayplan.core.export.page import REVISION
from quayplan.core.export.plan_sheets import cost_field
from quayplan.core.export.sheet import Field, Sheet, TableRange
from quayplan.core.export.study_charts import LETTERING, axis, new_chart
from quayplan.core.export.style import Cell, Style, Value
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.core.wording import verdict
from quayplan.core.wording.bends import bends_summary
from quayplan.core.wording.lateness import needs_action
from quayplan.core.wording.likely import times_note

_DASHES = ("solid", "square_dot", "round_dot")  # for a black and white printer
_START_COLUMN = 2  # of the allocation


def write_summary(
    sheet: Sheet, plan: Plan, allocation: TableRange, first_total: int, remarks: Sequence[tuple[str, Style]]
) -> None:
    """The verdict, `remarks`, the costs, and a chart of the allocation's columns from `first_total` on."""
    with sheet:
        sheet.title(plan.case.terminal.name or _("Equipment plan"))
        sheet.note(" · ".join(filter(None, [plan.name, notes.extent(plan)])), style.MUTED)
        sheet.row([])
        for line, look in (*_verdict(plan), *remarks):
            if line:
                sheet.note(line, look)
        if needs_action(plan):
            sheet.flag()
        sheet.heading(_("Cost by equipment"))
        sheet.charts([_cost_chart(sheet, plan)], rows=12)
        if costs.has_roster(plan):
            _add_crews(sheet, plan)
        sheet.heading(_("Units manned in each shift"))
        sheet.charts([_units_chart(sheet, plan, allocation, first_total)], rows=15)
        message = _(
            "Shift cost pays for crews, and is what planning makes least. "
            "Move cost is the same for every plan that serves all ships."
        )
        sheet.note(message, style.MUTED)
        sheet.end_print_area()


def _verdict(plan: Plan) -> Iterator[tuple[str, Style]]:
    yield revision_mark(plan), REVISION
    yield verdict.headline(plan), replace(notes.headline_look(plan), size=13, bold=True)
    yield bends_summary(plan), style.WARNING
    yield from ((caution, style.WARNING) for caution in notes.cautions(plan.case))
    yield times_note(plan.case), style.TEXT
    yield verdict.quality(plan), style.TEXT


def _cost_chart(sheet: Sheet, plan: Plan) -> Chart:
    """Write the table of costs, and return its chart."""
    terminal, by_fleet = plan.case.terminal, costs.costs_by_fleet(plan)
    peaks, hours = plan.manned.max(axis=0), np.array([p.hours for p in plan.periods]) @ plan.manned
    rows: list[list[Cell | Value]] = [
        [
            terminal.label(kind),
            terminal.equipment[kind].count,
            peaks[k],
            hours[k],
            *(c[k] for c in by_fleet.values()),
        ]
        for k, kind in enumerate(Equipment)
    ]
    fields: list[Field | str] = [
        _("Equipment"),
        _("Fleet size"),
        _("Peak units"),
        Field(_("Unit hours"), style.WHOLE),
    ]
    fields += [cost_field(title, plan) for title in by_fleet]
    table = sheet.table(fields, rows, total=[_("Total"), None, None, None, *map(sum, by_fleet.values())])
    sheet.row([])
    chart = new_chart(sheet, {"type": "column"})
    for column, colour in ((len(fields) - 2, style.NAVY), (len(fields) - 1, "A9B8CC")):
        series = {"name": table.title(column), "categories": table.values(1), "values": table.values(column)}
        chart.add_series(series | {"fill": {"color": f"#{colour}"}, "gap": 90})
    chart.set_x_axis({"num_font": LETTERING})
    chart.set_y_axis(axis(min=0, num_format=Cell(max(plan.shift_cost, plan.move_cost), style.AMOUNT).format))
    return chart


def _add_crews(sheet: Sheet, plan: Plan) -> None:
    crews = costs.crews_by_period(plan)
    rows = [
        [plan.case.terminal.label(kind), *(counts[:, k].sum() for counts in crews.values())]
        for k, kind in enumerate(Equipment)
    ]
    sheet.heading(_("Crews over all shifts"))
    sheet.table([_("Equipment"), *crews], rows)


def _units_chart(sheet: Sheet, plan: Plan, allocation: TableRange, first_total: int) -> Chart:
    chart = new_chart(sheet, {"type": "line"})
    for column, (colour, dash) in enumerate(zip(style.SERIES, _DASHES, strict=True), first_total):
        chart.add_series(
            {
                "name": allocation.title(column),
                "categories": allocation.values(_START_COLUMN),
                "values": allocation.values(column),
                "line": {"color": f"#{colour}", "width": 2, "dash_type": dash},
            }
        )
    shifts_a_day = len(plan.case.terminal.shifts)
    chart.set_x_axis(
        {
            "text_axis": True,  # or Excel makes it a date axis and piles a day's shifts on one point
            "num_format": "m/d hh:mm",
            "num_font": LETTERING,
            "major_tick_mark": "none",
            "interval_unit": shifts_a_day * (1 + len(plan.periods) // (8 * shifts_a_day)),
        }
    )
    chart.set_y_axis(axis(min=0))
    return chart
