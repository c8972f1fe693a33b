"""The toolkit that every sheet is written with, from top to bottom.

book = Book()
with Sheet(book, "Berths") as sheet:
    sheet.title("Berths")
    sheet.table(["Berth", Field("Cost", WHOLE)], [("A", 1200.0), ("B", Cell(0, BAD))], main=True)
book.save(path)
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Self

import numpy as np
from xlsxwriter.chart import Chart

from quayplan.core.export import style
from quayplan.core.export.book import Book, one_line
from quayplan.core.export.page import COLUMNS, Row, column_width
from quayplan.core.export.style import Cell, Style, Value, line_count, text_width

_NARROWEST, _WIDEST = 5.0, 48.0  # columns; a longer text is wrapped
_TEXT_WIDTH = 92.0  # notes are at least this wide
_PAGE_WIDTH = 220.0  # a wider sheet would print too small on one page
_TALLEST = 409.0  # points: Excel's limit for a row
_DIGIT_PIXELS = 7  # the unit of column widths
_GAP_PIXELS = 20  # the height of a row that was left empty
_A4 = 9  # Excel's number for that paper
_MARGIN_INCHES = 0.5

Range = list[str | int]  # for a chart: a sheet's title, then first row and column, and last, from 0


@dataclass(frozen=True)
class Field:
    """A column of a table."""

    title: str
    format: str | None = None


@dataclass(frozen=True)
class TableRange:
    """Where a table was put, for charts and drop-downs. Rows count from 1."""

    sheet: str
    header_row: int
    last_row: int  # of its data, without the total

    def title(self, column: int) -> Range:
        """The header of a column, which counts from 1."""
        return [self.sheet, self.header_row - 1, column - 1, self.header_row - 1, column - 1]

    def values(self, column: int, rows: Sequence[int] = ()) -> Range:
        """A column's data, or that from the first to the last of `rows`, which count from 0."""
        first = self.header_row + (rows[0] if rows else 0)
        last = self.header_row + rows[-1] if rows else self.last_row - 1
        return [self.sheet, first, column - 1, last, column - 1]


@cache
def _formatted(look: Style, spelling: str | None) -> Style:
    return look if look.format or not spelling else replace(look, format=spelling)


class Sheet:
    """It takes its place in the book when it is made, and can be filled later.

    Leaving the `with` block fits columns and rows and sets up printing on A4.
    """

    def __init__(
        self,
        book: Book,
        title: str,
        *,
        landscape: bool = False,
        one_page: bool = False,
        one_page_wide: bool = False,
    ) -> None:
        self.book = book
        self.worksheet = book.add_worksheet(title)
        self.name: str = self.worksheet.name
        self.next_row = 1
        self.widths: dict[int, float] = {}  # by column from 1; raise one to make it wider than its content
        self._landscape = landscape
        self._one_page = one_page
        self._one_page_wide = one_page or one_page_wide
        self._rows: dict[int, Sequence[Cell]] = {}  # heights are fitted to these
        self._notes: dict[int, Cell] = {}  # written last, across all columns
        self._charts: list[tuple[int, Sequence[Chart], int]] = []  # placed last: first row, charts, rows
        for warning in book.warnings:
            self.note(warning, style.ALARM)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_details: object) -> None:
        if error is None:
            pixels = self._fit()
            self._place_charts(pixels)
            self._set_up_printing(pixels)

    def title(self, content: str) -> None:
        """Write the line that names the sheet, in the largest type."""
        self.note(content, style.TITLE)

    def heading(self, content: str) -> None:
        """Begin a section, after an empty row."""
        self.gap()
        self.note(content, style.HEADING)

    def note(self, content: str, look: Style = style.TEXT) -> None:
        """A paragraph as wide as the sheet. Try MUTED, GOOD, WARNING, BAD and ALARM."""
        self._notes[self.next_row] = Cell(content, look)
        self.next_row += 1

    def flag(self, look: Style = style.ALARM) -> None:
        """Give the sheet's tab the colour of a band."""
        self.worksheet.set_tab_color(f"#{look.fill}")

    def gap(self, rows: int = 1) -> None:
        """Leave rows empty."""
        self.next_row += rows

    def charts(self, charts: Sequence[Chart], rows: int, first_row: int | None = None) -> None:
        """Lay charts side by side, together as wide as the sheet: over the next rows, or over a gap above."""
        self._charts.append((first_row or self.next_row, charts, rows))
        if first_row is None:
            self.gap(rows)

    def beside(self, column: int, cell: Cell) -> None:
        """Put a cell in the next row, outside the columns that are fitted."""
        self.book.write(self.worksheet, self.next_row - 1, column - 1, cell)

    def row(self, cells: Sequence[Cell], *, fit: bool = True, height: float | None = None) -> None:
        """With `fit`, columns grow to hold the cells. Without, texts are wrapped to the columns."""
        column = 1
        for cell in cells:
            self.book.write(self.worksheet, self.next_row - 1, column - 1, cell)
            if fit and cell.span == 1:
                self.widths[column] = max(self.widths.get(column, _NARROWEST), _width(cell))
            column += cell.span
        if height is None:
            self._rows[self.next_row] = cells
        else:
            self.worksheet.set_row(self.next_row - 1, height)
        self.next_row += 1

    def page(self, rows: Sequence[Row]) -> None:
        """Write a page that the printer draws too, on its even grid."""
        self.widths = dict.fromkeys(range(1, COLUMNS + 1), column_width(rows))
        for row in rows:
            self.row(row, fit=False)

    def table(
        self,
        fields: Sequence[Field | str],
        rows: Iterable[Sequence[Cell | Value]],
        *,
        total: Sequence[Cell | Value] | None = None,
        main: bool = False,
        frozen_columns: int = 0,
    ) -> TableRange:
        """A sheet's `main` table has filters, and its header stays in view and is printed on every page."""
        columns = [Field(field) if isinstance(field, str) else field for field in fields]
        header_row = self.next_row
        self.row([Cell(field.title, style.HEADER) for field in columns], fit=False)
        for column, field in enumerate(columns, 1):
            width = _header_width(field.title) + (4.5 if main else 2)  # the filter's button needs room
            self.widths[column] = max(self.widths.get(column, _NARROWEST), min(width, _WIDEST))
        for values in rows:
            self.row(_cells(values, columns, style.BODY))
        table = TableRange(self.name, header_row, self.next_row - 1)
        if total is not None:
            self.row(_cells(total, columns, style.TOTAL))
        if main:
            self.freeze(header_row, header_row, frozen_columns)
            self.worksheet.autofilter(header_row - 1, 0, table.last_row - 1, len(columns) - 1)
        return table

    def facts(self, pairs: Iterable[tuple[str, Cell | Value]], span: int = 1) -> None:
        """Labels, each with its value beside it, over `span` columns."""
        for label, value in pairs:
            (cell,) = _cells([value], [Field(label)], style.BODY)
            self.row(
                [Cell(label, style.LABEL), replace(cell, style=replace(cell.style, align="left"), span=span)]
            )

    def freeze(self, first_row: int, last_row: int, columns: int = 0) -> None:
        """Keep these header rows, and so many columns, in view and on every printed page."""
        self.worksheet.freeze_panes(last_row, columns)
        self.repeat(first_row, last_row)
        if columns:
            self.worksheet.repeat_columns(0, columns - 1)

    def repeat(self, first_row: int, last_row: int) -> None:
        """Print these header rows on every page."""
        self.worksheet.repeat_rows(first_row - 1, last_row - 1)

    def end_print_area(self) -> None:
        """Print the rows so far, as wide as the tables, and nothing that stands beside them."""
        self.worksheet.print_area(0, 0, self.next_row - 2, max(self.widths) - 1)

    def _fit(self) -> int:
        """Returns the sheet's width in pixels."""
        widths = [self.widths.get(column, _NARROWEST) for column in range(1, max(self.widths, default=1) + 1)]
        if self._notes and sum(widths) < _TEXT_WIDTH:
            widths = [width * _TEXT_WIDTH / sum(widths) for width in widths]
        pixels = [round(width * _DIGIT_PIXELS) for width in widths]
        for column, width in enumerate(pixels):
            self.worksheet.set_column_pixels(column, column, width)
        for row, note in self._notes.items():
            self._rows[row] = [replace(note, span=len(widths))]
            self.book.write(self.worksheet, row - 1, 0, self._rows[row][0])
        for row, cells in self._rows.items():
            self.worksheet.set_row(row - 1, min(style.row_height(cells, widths), _TALLEST))
        return sum(pixels)

    def _place_charts(self, pixels: int) -> None:
        for first_row, charts, rows in self._charts:
            width = pixels // len(charts) - 1
            for number, chart in enumerate(charts):
                chart.set_size({"width": width, "height": rows * _GAP_PIXELS - 1})
                self.worksheet.insert_chart(first_row - 1, 0, chart, {"x_offset": number * width})

    def _set_up_printing(self, pixels: int) -> None:
        """Excel ignores page breaks where it fits a sheet to its pages, so no sheet has any."""
        worksheet = self.worksheet
        worksheet.hide_gridlines(2)  # on the screen too
        worksheet.set_paper(_A4)
        if self._landscape:
            worksheet.set_landscape()
        pages_wide = 1 if self._one_page_wide else math.ceil(pixels / _DIGIT_PIXELS / _PAGE_WIDTH)
        worksheet.fit_to_pages(pages_wide, int(self._one_page))
        worksheet.center_horizontally()
        worksheet.set_margins(_MARGIN_INCHES, _MARGIN_INCHES, _MARGIN_INCHES, bottom=0.7)
        # "&" starts a code in a footer, and all its parts share 255 characters.
        words = one_line(self.book.footer)[:100].replace("&", "＆")
        worksheet.set_footer(f"&L&8 {words}&R&8&A  ·  &P / &N", {"margin": 0.35})


@lru_cache(maxsize=4096)
def _width(cell: Cell) -> float:
    """What a cell needs to show its value without wrapping, up to the widest that a column may be."""
    longest = max(text_width(line, cell.style) for line in cell.shown.split("\n"))
    return min(longest + 1 + style.INDENT, _WIDEST)


def _header_width(title: str) -> float:
    """A long title may take two lines."""
    whole = text_width(title, style.HEADER)
    if whole <= 12:
        return whole
    width = max(text_width(word, style.HEADER) for word in title.split())
    while line_count(title, style.HEADER, width + 1.6) > 2 + title.count("\n"):
        width += 1
    return width


def _cells(values: Sequence[Cell | Value], fields: Sequence[Field], look: Style) -> list[Cell]:
    cells = []
    for value, field in zip(values, fields, strict=True):
        cell = value if isinstance(value, Cell) else Cell(value, look)
        if field.format or isinstance(cell.value, np.generic):
            plain = cell.value.item() if isinstance(cell.value, np.generic) else cell.value
            cell = Cell(plain, _formatted(cell.style, field.format), link=cell.link)
        cells.append(cell)
    return cells
