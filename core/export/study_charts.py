"""A study's figures as Excel's own charts, which follow the cells of its table."""

import math
from collections.abc import Sequence

from xlsxwriter.chart import Chart

from quayplan.core.export import style
from quayplan.core.export.book import one_line
from quayplan.core.export.sheet import Sheet, TableRange
from quayplan.core.studies.table import Figure

HEIGHT_ROWS = 16
LETTERING = {"size": 9, "color": f"#{style.GREY}"}

_COLOURS = (*style.SERIES, "8459B8", "B8517F", "66778C")
_SYMBOLS = ("circle", "square", "triangle", "diamond")
_MOST_MARKERS = 30  # on one line
_LARGE = 1000  # from here on, an axis has separators and no decimals
_NARROWEST = 53  # of one chart, in the unit of column widths


def new_chart(sheet: Sheet, kind: dict[str, str]) -> Chart:
    """An empty chart in the workbook's look, with its legend below."""
    chart = sheet.book.workbook.add_chart(kind)
    chart.set_legend({"position": "bottom", "font": LETTERING})
    chart.set_chartarea({"border": {"color": f"#{style.RULE}"}, "fill": {"color": "#FFFFFF"}})
    return chart


def axis(**options: object) -> dict[str, object]:
    """The options of an axis of numbers, with the workbook's lettering and gridlines."""
    gridlines = {"visible": True, "line": {"color": f"#{style.TOTAL.fill}"}}
    look = {"num_font": LETTERING, "name_font": {"size": 9, "bold": False}, "major_gridlines": gridlines}
    return {**look, **options}


def add_charts(sheet: Sheet, figures: Sequence[Figure], table: TableRange) -> None:
    """Side by side, below what is written so far. `table` is where the figures' table was put."""
    figures = [figure for figure in figures if any(figure.series())]
    if not figures:
        return
    widen = max(1.0, max(len(figures), 2) * _NARROWEST / sum(sheet.widths.values()))
    sheet.widths = {column: width * widen for column, width in sheet.widths.items()}
    sheet.gap()
    sheet.charts([chart_of(sheet, figure, table) for figure in figures], HEIGHT_ROWS)


def chart_of(sheet: Sheet, figure: Figure, table: TableRange) -> Chart:
    """For a figure that has something to draw. `table` is where its table was put."""
    chart = new_chart(sheet, {"type": "scatter", "subtype": "straight_with_markers"})
    chart.set_title({"name": _as_text(figure.title), "name_font": {"size": 11}})
    drawn = figure.series()
    has_markers = figure.by_row or len(figure.table.rows) <= _MOST_MARKERS
    for number, line in enumerate(drawn):
        colour = {"color": f"#{_COLOURS[number % len(_COLOURS)]}"}
        marker = {"type": _SYMBOLS[number % len(_SYMBOLS)], "size": 9 if figure.by_row else 6}
        chart.add_series(
            {
                "name": _as_text(line.name),
                "categories": table.values(figure.x + 1, line.rows),
                "values": table.values(line.column + 1, line.rows),
                "marker": marker | {"fill": colour, "border": colour} if has_markers else {"type": "none"},
                "line": {"none": True} if figure.by_row else colour | {"width": 1.5},
            }
        )
    across = axis(name=_as_text(figure.x_label), major_gridlines={"visible": False}, crossing="min")
    if not figure.by_row and drawn[0].xs[0] < drawn[0].xs[-1]:
        across |= {"min": math.floor(drawn[0].xs[0]), "max": drawn[0].xs[-1]}
    chart.set_x_axis(across)
    scale = {"log_base": 10 if figure.log else None, "min": 0 if figure.from_zero else None}
    is_large = min(y for line in drawn for y in line.ys) >= _LARGE
    numbers = style.WHOLE if is_large else "General"
    chart.set_y_axis(axis(name=_as_text(figure.y_label), crossing="min", num_format=numbers, **scale))
    if figure.by_row:
        chart.set_legend({"position": "right", "font": LETTERING})
    elif len(drawn) == 1:
        chart.set_legend({"none": True})
    return chart


def _as_text(name: str) -> str:
    """A chart takes a name such as `Plan!A1` for a reference to a cell."""
    return one_line(name).replace("!", "！")
