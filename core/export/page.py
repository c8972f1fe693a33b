"""A printed page as rows of cells on an even grid. Excel and the printer both draw exactly this."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from quayplan.core.export import style
from quayplan.core.export.style import Cell, Style

COLUMNS = 24
COLUMN_WIDTH = 4.3  # at which a page fills the width of A4
Row = Sequence[Cell]  # its spans add up to COLUMNS; an empty one is a gap

CENTRED = replace(style.BODY, align="center")
UNITS = replace(CENTRED, size=11, bold=True)
NO_UNITS = replace(style.FAINT, align="center")
SMALL = replace(style.BODY, size=9)
CHANGED = replace(CENTRED, bold=True, format=style.SIGNED, fill="FFF1C2")
CAUTION = replace(style.WARNING, size=11, bold=True)
REVISION = replace(style.BODY, size=12, bold=True, fill="FFD966")

_PAGE_SHAPE = 7.6  # points of height on A4 for each unit of column width
_BOX = replace(SMALL, colour=style.GREY)
_HEADER = replace(style.HEADER, size=9)


@dataclass(frozen=True)
class Column:
    """A column of a list on the page."""

    title: str
    span: int


def across(content: str, look: Style) -> Row:
    """A text as wide as the page."""
    return [Cell(content, look, COLUMNS)]


def boxes(spans: Mapping[str, int]) -> Row:
    """Room to write or sign in, under each title."""
    return [Cell(title + "\n" * 2, _BOX, span) for title, span in spans.items()]


def header(columns: Sequence[Column]) -> list[Cell]:
    """The titles of a list."""
    return [Cell(column.title, _HEADER, column.span) for column in columns]


def placed(columns: Sequence[Column], cells: Sequence[Cell]) -> list[Cell]:
    """Each cell as wide as its column."""
    return [Cell(cell.value, cell.style, column.span) for cell, column in zip(cells, columns, strict=True)]


def column_width(rows: Sequence[Row]) -> float:
    """A long page is shrunk to fit the paper. Wider columns then use the paper's width, and wrap less."""
    width = COLUMN_WIDTH
    while sum(style.row_height(row, [width] * COLUMNS) for row in rows) > _PAGE_SHAPE * width * COLUMNS:
        if width > 3 * COLUMN_WIDTH:
            break
        width *= 1.03
    return width
