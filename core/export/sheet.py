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
from functools import cache
from typing import Self

import numpy as np
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from quayplan.core.export import style
from quayplan.core.export.book import Book, one_line
from quayplan.core.export.style import Cell, Style, Value, line_count, text_width

_NARROWEST, _WIDEST = 5.0, 48.0  # columns; a longer text is wrapped
_TEXT_WIDTH = 92.0  # notes are at least this wide
_PAGE_WIDTH = 220.0  # a wider sheet would print too small on one page
_TALLEST = 409.0  # points: Excel's limit for a row


@dataclass(frozen=True)
class Field:
    """A column of a table."""

    title: str
    format: str | None = None


@dataclass(frozen=True)
class TableRange:
    """Where a table was put, for charts and drop-downs. Rows count from 1."""

    header_row: int
    last_row: int  # of its data, without the total


@cache
def _formatted(look: Style, spelling: str | None) -> Style:
    return look if look.format or not spelling else replace(look, format=spelling)


class Sheet:
    """Leaving the `with` block fits columns and rows and sets up printing on A4."""

    def __init__(self, book: Book, title: str, *, landscape: bool = False, one_page: bool = False) -> None:
        self.book, self.worksheet = book, book.add_worksheet(title)
        self.next_row = 1
        self.widths: dict[int, float] = {}  # by column from 1; raise one to make it wider than its content
        self._landscape, self._one_page = landscape, one_page
        self._rows: dict[int, Sequence[Cell]] = {}  # heights are fitted to these
        self._notes: dict[int, Cell] = {}  # written last, across all columns
        for warning in book.warnings:
            self.note(warning, style.ALARM)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: type[BaseException] | None, *_details: object) -> None:
        if error is None:
            self._fit()
            self._set_up_printing()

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

    def flag(self) -> None:
        """Colour the sheet's tab red."""
        self.worksheet.sheet_properties.tabColor = style.ALARM.fill

    def gap(self, rows: int = 1) -> None:
        """Leave rows empty."""
        self.next_row += rows

    def new_page(self) -> None:
        """Print what follows on the next page."""
        self.worksheet.row_breaks.append(Break(self.next_row - 1))

    def row(self, cells: Sequence[Cell], *, fit: bool = True, height: float | None = None) -> None:
        """With `fit`, columns grow to hold the cells. Without, texts are wrapped to the columns."""
        column = 1
        for cell in cells:
            self.book.write(self.worksheet, self.next_row, column, cell)
            if fit and cell.span == 1:
                width = max(text_width(line, cell.style) for line in cell.shown.split("\n"))
                width += 1 + style.INDENT
                self.widths[column] = max(self.widths.get(column, _NARROWEST), min(width, _WIDEST))
            column += cell.span
        if height is None:
            self._rows[self.next_row] = cells
        else:
            self.book.set_height(self.worksheet, self.next_row, height)
        self.next_row += 1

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
        table = TableRange(header_row, self.next_row - 1)
        if total is not None:
            self.row(_cells(total, columns, style.TOTAL))
        if main:
            self.freeze(header_row, header_row, frozen_columns)
            self.worksheet.auto_filter.ref = (
                f"A{header_row}:{get_column_letter(len(columns))}{table.last_row}"
            )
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
        self.worksheet.freeze_panes = f"{get_column_letter(columns + 1)}{last_row + 1}"
        self.worksheet.print_title_rows = f"{first_row}:{last_row}"
        if columns:
            self.worksheet.print_title_cols = f"A:{get_column_letter(columns)}"

    def end_print_area(self) -> None:
        """Print the rows so far, as wide as the tables, and nothing that stands beside them."""
        self.worksheet.print_area = f"A1:{get_column_letter(max(self.widths))}{self.next_row - 1}"

    def _fit(self) -> None:
        widths = [self.widths.get(column, _NARROWEST) for column in range(1, max(self.widths, default=1) + 1)]
        if self._notes and sum(widths) < _TEXT_WIDTH:
            widths = [width * _TEXT_WIDTH / sum(widths) for width in widths]
        for column, width in enumerate(widths, 1):
            self.worksheet.column_dimensions[get_column_letter(column)].width = round(width, 1)
        for row, note in self._notes.items():
            self._rows[row] = [replace(note, span=len(widths))]
            self.book.write(self.worksheet, row, 1, self._rows[row][0])
        for row, cells in self._rows.items():
            self.book.set_height(self.worksheet, row, min(style.row_height(cells, widths), _TALLEST))

    def _set_up_printing(self) -> None:
        worksheet = self.worksheet
        pages_wide = math.ceil(sum(self.widths.values()) / _PAGE_WIDTH) or 1
        worksheet.sheet_view.showGridLines = False
        worksheet.page_setup.paperSize = worksheet.PAPERSIZE_A4
        worksheet.page_setup.orientation = "landscape" if self._landscape else "portrait"
        worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        worksheet.page_setup.fitToWidth, worksheet.page_setup.fitToHeight = pages_wide, int(self._one_page)
        worksheet.print_options.horizontalCentered = True
        margins = worksheet.page_margins  # inches
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.7, 0.35
        footer = worksheet.oddFooter
        assert footer is not None
        # "&" starts a code in a footer, and all its parts share 255 characters.
        footer.left.text = " " + one_line(self.book.footer)[:100].replace("&", "&&")
        footer.right.text = "&A  ·  &P / &N"
        footer.left.size = footer.right.size = 8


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
        plain = cell.value.item() if isinstance(cell.value, np.generic) else cell.value
        cells.append(Cell(plain, _formatted(cell.style, field.format), link=cell.link))
    return cells
