"""The workbook's first sheet: the verdict, the costs, and two native charts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from quayplan.core.export import costs, notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.page import REVISION
from quayplan.core.export.plan_sheets import cost_field
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.style import Cell, Style, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.core.wording import verdict
from quayplan.core.wording.bends import bends_summary

_DASHES: tuple[Any, ...] = ("solid", "sysDash", "sysDot")  # for a black and white printer
_POINT = 12_700  # in the units of a drawing


def add_summary_sheet(
    book: Book, plan: Plan, starts: Reference, fleet_totals: Reference, remarks: Sequence[tuple[str, Style]]
) -> None:
    """One page with the verdict, `remarks`, the costs, and a chart of `fleet_totals` against `starts`."""
    with Sheet(book, pgettext("sheet", "Summary"), one_page=True) as sheet:
        sheet.title(plan.case.terminal.name or _("Equipment plan"))
        sheet.note(" · ".join(filter(None, [plan.name, notes.extent(plan)])), style.MUTED)
        sheet.row([])
        for line, look in (*_verdict(plan), *remarks):
            if line:
                sheet.note(line, look)
        if plan.unserved:
            sheet.flag()
        sheet.heading(_("Cost by equipment"))
        _place(sheet, _cost_chart(sheet, plan), rows=13)
        if costs.has_roster(plan):
            _add_crews(sheet, plan)
        sheet.heading(_("Units manned in each shift"))
        _place(sheet, _units_chart(starts, fleet_totals, len(plan.case.terminal.shifts)), rows=17)
        message = _(
            "Shift cost pays for crews, and is what planning makes least. "
            "Move cost is the same for every plan that serves all ships."
        )
        sheet.note(message, style.MUTED)
        sheet.end_print_area()


def _verdict(plan: Plan) -> Iterator[tuple[str, Style]]:
    look = style.ALARM if plan.unserved else style.GOOD if verdict.is_all_clear(plan) else style.WARNING
    yield revision_mark(plan), REVISION
    yield verdict.headline(plan), replace(look, size=13, bold=True)
    yield bends_summary(plan), style.WARNING
    yield from ((caution, style.WARNING) for caution in notes.cautions(plan.case))
    yield verdict.quality(plan), style.TEXT


def _cost_chart(sheet: Sheet, plan: Plan) -> BarChart:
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
    chart: Any = BarChart(barDir="col", grouping="clustered", gapWidth=90)
    data = Reference(sheet.worksheet, len(fields) - 2, table.header_row, len(fields) - 1, table.last_row)
    chart.add_data(data, titles_from_data=True)
    chart.set_categories(Reference(sheet.worksheet, 1, table.header_row + 1, 1, table.last_row))
    for series, colour in zip(chart.series, (style.NAVY, "A9B8CC"), strict=True):
        series.graphicalProperties = GraphicalProperties(solidFill=colour)
    chart.y_axis.number_format = Cell(max(plan.shift_cost, plan.move_cost), style.AMOUNT).format
    return chart


def _add_crews(sheet: Sheet, plan: Plan) -> None:
    crews = costs.crews_by_period(plan)
    rows = [
        [plan.case.terminal.label(kind), *(counts[:, k].sum() for counts in crews.values())]
        for k, kind in enumerate(Equipment)
    ]
    sheet.heading(_("Crews over all shifts"))
    sheet.table([_("Equipment"), *crews], rows)


def _units_chart(starts: Reference, totals: Reference, shifts_a_day: int) -> LineChart:
    chart: Any = LineChart()
    chart.add_data(totals, titles_from_data=True)
    chart.set_categories(starts)
    for series, colour, dash in zip(chart.series, style.SERIES, _DASHES, strict=True):
        series.graphicalProperties.line = LineProperties(solidFill=colour, w=2 * _POINT, prstDash=dash)
        series.smooth = False
    chart.x_axis.number_format, chart.x_axis.majorTickMark = "m/d hh:mm", "none"
    chart.x_axis.auto = False  # or Excel makes it a date axis and piles a day's shifts on one point
    chart.x_axis.tickLblSkip = shifts_a_day * (1 + len(starts) // (8 * shifts_a_day))
    return chart


def _place(sheet: Sheet, chart: Any, rows: int) -> None:
    """Give the chart the workbook's look, and lay it across the next rows."""
    lettering = ParagraphProperties(defRPr=CharacterProperties(sz=900, solidFill=style.GREY))
    for part in (chart.x_axis, chart.y_axis, chart.legend):
        part.txPr = RichText(p=[Paragraph(pPr=lettering)])
    chart.x_axis.delete = chart.y_axis.delete = chart.legend.overlay = chart.roundedCorners = False
    chart.legend.position, chart.y_axis.scaling.min = "b", 0
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="E3E9F1"))
    chart.graphical_properties = GraphicalProperties(
        solidFill="FFFFFF", ln=LineProperties(solidFill=style.RULE)
    )
    top = sheet.next_row - 1
    chart.anchor = TwoCellAnchor(
        "twoCell", AnchorMarker(0, 0, top, 0), AnchorMarker(max(sheet.widths), 0, top + rows, 0)
    )
    sheet.worksheet.add_chart(chart)
    sheet.gap(rows)
