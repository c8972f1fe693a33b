"""A study's figures as Excel's own charts, which follow the cells of its table."""

from collections.abc import Sequence
from typing import Final

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines, NumericAxis, TextAxis
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, RegularTextRun
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils.units import cm_to_EMU

from quayplan.core.export import style
from quayplan.core.export.book import one_line
from quayplan.core.export.sheet import Sheet
from quayplan.core.studies.table import Figure

_COLOURS = (*style.SERIES, "8459B8", "B8517F", "66778C")
_SYMBOLS: Final = ("circle", "square", "triangle", "diamond")
_HEIGHT_CM, _HEIGHT_ROWS = 8.0, 17
_NARROWEST_CM, _CM_PER_CHARACTER = 10.0, 0.19


def add_charts(sheet: Sheet, figures: Sequence[Figure], header_row: int) -> None:
    """Side by side, below what is written so far. Their table has its header in `header_row`."""
    figures = [figure for figure in figures if any(figure.series())]
    if not figures:
        return
    table_cm = sum(sheet.widths.values()) * _CM_PER_CHARACTER
    widen = max(1.0, max(len(figures), 2) * _NARROWEST_CM / table_cm)
    sheet.widths = {column: width * widen for column, width in sheet.widths.items()}
    width = cm_to_EMU(table_cm * widen / len(figures))
    for number, figure in enumerate(figures):
        column, offset = _column_at(sheet, number * width)
        chart = _chart(sheet, figure, header_row)
        chart.anchor = OneCellAnchor(
            AnchorMarker(column, offset, sheet.next_row), XDRPositiveSize2D(width, cm_to_EMU(_HEIGHT_CM))
        )
        sheet.worksheet.add_chart(chart)
    sheet.gap(_HEIGHT_ROWS)


def _column_at(sheet: Sheet, distance: int) -> tuple[int, int]:
    """The column, from 0, that is so far from the left edge, and how far into it."""
    column = 0
    while distance >= (width := cm_to_EMU(sheet.widths[column + 1] * _CM_PER_CHARACTER)):
        column, distance = column + 1, distance - width
    return column, distance


def _chart(sheet: Sheet, figure: Figure, header_row: int) -> ScatterChart:
    chart = ScatterChart(scatterStyle="lineMarker", varyColors=False)
    chart.title, chart.roundedCorners = _title(figure.title, 1100), False
    drawn = figure.series()
    for number, line in enumerate(drawn):
        first, last = (header_row + 1 + row for row in (line.rows[0], line.rows[-1]))
        x, y = (Reference(sheet.worksheet, c + 1, first, c + 1, last) for c in (figure.x, line.column))
        series, colour = Series(y, x, title=one_line(line.name)), _COLOURS[number % len(_COLOURS)]
        fill = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
        series.marker = Marker(_SYMBOLS[number % len(_SYMBOLS)], 9 if figure.by_row else 6, fill)
        stroke = LineProperties(noFill=True) if figure.by_row else LineProperties(solidFill=colour, w=19050)
        series.graphicalProperties, series.smooth = GraphicalProperties(ln=stroke), False
        chart.series.append(series)
    _dress(chart.x_axis, figure.x_label)
    _dress(chart.y_axis, figure.y_label)
    chart.x_axis.majorGridlines, chart.x_axis.axPos = None, "b"
    if not figure.by_row and len(drawn[0].xs) > 1:
        chart.x_axis.scaling.min, chart.x_axis.scaling.max = drawn[0].xs[0], drawn[0].xs[-1]
    if figure.log:
        chart.y_axis.scaling.logBase = 10
    if figure.from_zero:
        chart.y_axis.scaling.min = 0
    if chart.legend and (figure.by_row or len(drawn) > 1):
        chart.legend.position = "r" if figure.by_row else "b"
    else:
        chart.legend = None
    return chart


def _dress(axis: NumericAxis | TextAxis, label: str) -> None:
    axis.title, axis.delete, axis.crosses = _title(label, 900), False, "min"
    axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill=style.RULE)))


def _title(content: str, size: int) -> Title:
    """`size` is in hundredths of a point."""
    run = RegularTextRun(CharacterProperties(sz=size, b=size > 1000), one_line(content))
    return Title(Text(rich=RichText(p=[Paragraph(r=[run])])), overlay=False)
