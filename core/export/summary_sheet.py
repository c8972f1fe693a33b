"""The workbook's first sheet: the verdict, the costs, and two native charts."""

from dataclasses import replace
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties

from quayplan.core.export import notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.plan_sheets import cost_field
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model import verdict
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment

_COLUMNS, _FIRST_COST = 7, 5  # of the table of costs
_DASHES: tuple[Any, ...] = ("solid", "sysDash", "sysDot")  # for a black and white printer
_POINT = 12_700  # in the units of a drawing


def add_summary_sheet(book: Book, plan: Plan, starts: Reference, fleet_totals: Reference) -> None:
    """One page with the verdict, the costs, and a chart of `fleet_totals` against `starts`."""
    with Sheet(book, pgettext("sheet", "Summary"), one_page=True) as sheet:
        sheet.title(plan.case.terminal.name or _("Equipment plan"))
        sheet.note(" · ".join(filter(None, [plan.name, notes.extent(plan)])), style.MUTED)
        sheet.row([])
        sheet.note(verdict.headline(plan), replace(style.ALARM if plan.unserved else style.GOOD, size=13))
        if quality := verdict.quality(plan):
            sheet.note(quality)
        for caution in notes.cautions(plan.case):
            sheet.note(caution, style.WARNING)
        if plan.unserved:
            sheet.flag()
        sheet.heading(_("Cost by equipment"))
        _place(sheet, _cost_chart(sheet, plan), rows=13)
        sheet.heading(_("Units manned in each shift"))
        _place(sheet, _units_chart(starts, fleet_totals, len(plan.case.terminal.shifts)), rows=17)
        message = _(
            "Shift cost pays for manned units, and is what planning makes least. "
            "Move cost is the same for every plan that serves all ships."
        )
        sheet.note(message, style.MUTED)
        sheet.end_print_area()


def _cost_chart(sheet: Sheet, plan: Plan) -> BarChart:
    """Write the table of costs, and return its chart."""
    hours = [period.hours for period in plan.periods]
    rows: list[list[Value]] = []
    for kind in Equipment:
        units, shift, move = plan.units(kind).sum(axis=1), plan.shift_cost_of(kind), plan.move_cost_of(kind)
        fleet = plan.case.terminal.equipment[kind].count
        rows.append([kind.label, fleet, int(units.max()), float(units @ hours), shift, move, shift + move])
    costs = [cost_field(title, plan) for title in (_("Shift cost"), _("Move cost"), _("Total cost"))]
    table = sheet.table(
        [_("Equipment"), _("Fleet size"), _("Peak units"), Field(_("Unit hours"), style.WHOLE), *costs],
        rows,
        total=[_("Total"), None, None, None, plan.shift_cost, plan.move_cost, plan.total_cost],
    )
    sheet.row([])
    chart: Any = BarChart(barDir="col", grouping="clustered", gapWidth=90)
    data = Reference(sheet.worksheet, _FIRST_COST, table.header_row, _FIRST_COST + 1, table.last_row)
    chart.add_data(data, titles_from_data=True)
    chart.set_categories(Reference(sheet.worksheet, 1, table.header_row + 1, 1, table.last_row))
    for series, colour in zip(chart.series, (style.NAVY, "A9B8CC"), strict=True):
        series.graphicalProperties = GraphicalProperties(solidFill=colour)
    chart.y_axis.number_format = Cell(max(plan.shift_cost, plan.move_cost), style.AMOUNT).format
    return chart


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
        "twoCell", AnchorMarker(0, 0, top, 0), AnchorMarker(_COLUMNS, 0, top + rows, 0)
    )
    sheet.worksheet.add_chart(chart)
    sheet.gap(rows)
