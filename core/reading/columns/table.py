"""A header in a grid, the rows under it, and how far their cells stand in line with it."""

from __future__ import annotations

import re
import sys
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from enum import Enum, auto
from functools import cached_property

from quayplan.core.i18n import N_
from quayplan.core.reading.cells.cell import (
    ERROR_TEXTS,
    Cell,
    CellError,
    NoValue,
    cell_text,
    column_letter,
    excerpt,
    is_blank,
    is_undecided,
)
from quayplan.core.reading.cells.grid import Grid
from quayplan.core.reading.columns.vocabulary import labelled_counts, meanings
from quayplan.core.reading.columns.wording import WEAK
from quayplan.core.reading.common.roles import Role

ALL = sys.maxsize  # cells of a row

_DATE = re.compile(r"\d[-/.年년] ?(?:\d\d?|[^\W\d]{3,})[-/.月월] ?\d|\d[-/.]\d\d? +\d\d?:\d\d")
_CLOCK = re.compile(r"\d:\d\d")

_MAX_HEADER_ROWS = 3
_SAMPLE = 80  # values that a column is judged by
_LONG_NUMBER = re.compile(r"\d{3}")  # as in a voyage or a date, which need no look at the vocabulary
_BOX_SIZES = {"20", "40", "45"}


class Shape(Enum):
    """What a cell looks like, at a glance."""

    BLANK = auto()
    DATE = auto()
    CLOCK = auto()
    NUMBER = auto()
    TEXT = auto()


TIMES = (Shape.DATE, Shape.CLOCK)


def shape_of(cell: Cell) -> Shape:
    """Quick, and no judge of whether the cell can be read."""
    if not isinstance(cell, str):
        timed = Shape.CLOCK if isinstance(cell, time | timedelta) else Shape.NUMBER
        return Shape.DATE if isinstance(cell, date) else timed
    if is_undecided(cell):
        return Shape.BLANK
    if _DATE.search(cell):
        return Shape.DATE
    if _CLOCK.search(cell):
        return Shape.CLOCK
    return Shape.TEXT if re.search(r"[^\W\d_]", cell) else Shape.NUMBER


class Alignment:
    """Learns from the rows of the usual length which columns hold times, and holds the other rows to that."""

    def __init__(self, grid: Grid, header: Sequence[list[Cell]], rows: Sequence[int]) -> None:
        self._grid, self._rows = grid, rows
        self._named = max((c + 1 for row in header for c, cell in enumerate(row) if cell != ""), default=ALL)
        lengths = Counter(len(grid.rows[row]) for row in rows)
        width = len(header[0]) if header else 0
        self._usual = width if lengths[width] else max(lengths, key=lengths.__getitem__, default=0)
        self._trusted: dict[int, int] = {}

    def trusted(self, row: int) -> int:
        """How many of the row's cells, from the left, show no sign of having slipped."""
        if row not in self._trusted:
            self._trusted[row] = ALL if self._is_regular(row) else self._judge(row)
        return self._trusted[row]

    def last_time(self, row: int, before: int) -> int | None:
        """The last of the row's first cells that is a time in a column of times."""
        columns = reversed(range(min(before, len(self._shapes))))
        return next((c for c in columns if self._shapes[c] in TIMES and self._shape(row, c) in TIMES), None)

    def _is_regular(self, row: int) -> bool:
        cells = self._grid.rows[row]
        return len(cells) == self._usual and all(cell == "" for cell in cells[self._named :])

    def _shape(self, row: int, column: int) -> Shape:
        return shape_of(self._grid.cell(row, column))

    @cached_property
    def _shapes(self) -> list[Shape]:
        """What most of each column looks like."""
        rows = [row for row in self._rows if self._is_regular(row)][:100]
        shapes = []
        for column in range(min(self._usual, self._named)):
            met = Counter(self._shape(row, column) for row in rows)
            del met[Shape.BLANK]
            shapes.append(max(met, key=met.__getitem__, default=Shape.BLANK))
        return shapes

    def _judge(self, row: int) -> int:
        for column, usual in enumerate(self._shapes):
            shape = self._shape(row, column)
            if (
                shape is not usual
                and Shape.BLANK not in (shape, usual)
                and (shape in TIMES or usual in TIMES)
            ):
                return 0 if self.last_time(row, column) is None else column
        return ALL


@dataclass(frozen=True, eq=False)
class SourceTable:
    """The part of a sheet that holds the schedule."""

    grid: Grid
    top: int  # the header's first row, from 0
    depth: int  # the header's rows; 0 when there is none
    _samples: dict[int, list[Cell]] = field(default_factory=dict, init=False)

    @property
    def below(self) -> int:
        """The first row under the header."""
        return self.top + self.depth

    @cached_property
    def body(self) -> list[int]:
        """The rows under the header that hold anything."""
        return self.grid.filled_rows[bisect_left(self.grid.filled_rows, self.below) :]

    @cached_property
    def sampled_rows(self) -> list[int]:
        """Those that columns are judged by, from all over the table."""
        return self.body[:: max(1, len(self.body) // (5 * _SAMPLE))]

    @cached_property
    def alignment(self) -> Alignment:
        """How far the cells of each row stand under their headers."""
        return Alignment(self.grid, self.grid.rows[self.top : self.below], self.sampled_rows)

    @cached_property
    def headers(self) -> tuple[str, ...]:
        """One for each column. Its lines are the header's rows, and the lines within their cells."""
        width = max(map(len, self.grid.rows[self.top :]), default=0)
        rows = [
            [_lines(self.grid.cell(row, column)) for column in range(width)]
            for row in range(self.top, self.top + self.depth)
        ]
        for level, row in enumerate(rows[:-1]):  # a merged title stands over the cells to its right too
            for column in range(1, width):
                has_child = any(below[column] for below in rows[level + 1 :])
                beside_child = any(
                    below[column - 1] not in ([], row[column - 1]) for below in rows[level + 1 :]
                )
                if not row[column] and has_child and beside_child:
                    row[column] = row[column - 1]
        return tuple(
            "\n".join(dict.fromkeys(line for row in rows for line in row[column])) for column in range(width)
        )

    def title(self, column: int) -> str:
        """What messages call a column."""
        return self.headers[column].replace("\n", " ")[:60] or column_letter(column)

    def value(self, row: int, column: int) -> Cell:
        """A cell that is about to be used. Raises `CellError` if it cannot be trusted."""
        cell = self.grid.cell(row, column)
        if cell in ERROR_TEXTS:
            cell = NoValue(str(cell))
        if type(cell) is NoValue:
            if cell.error:
                template = N_("{column}: the cell shows the error {error}.")
            else:
                template = N_(
                    "{column}: the formula has no stored value. Open the file in Excel and save it."
                )
            raise CellError(template, column=self.title(column), error=cell.error)
        if self.grid.struck and (row, column) in self.grid.struck and not is_blank(cell):
            raise CellError(
                N_("{column}: “{value}” is struck through."), column=self.title(column), value=excerpt(cell)
            )
        return cell

    def sample(self, column: int) -> list[Cell]:
        """Some of the column's values, from all over it."""
        if column not in self._samples:
            self._samples[column] = self._take_sample(column)
        return self._samples[column]

    def _take_sample(self, column: int) -> list[Cell]:
        rows = (row for row in self.sampled_rows if column < self.alignment.trusted(row))
        cells = (self.grid.cell(row, column) for row in rows)
        header = self.grid.cell(self.top, column) if self.depth else ""
        values: list[Cell] = [
            cell
            for cell in cells
            if cell != header and not is_undecided(cell) and not isinstance(cell, NoValue)
        ]
        return values[:: max(1, len(values) // _SAMPLE)]


def table_at(grid: Grid, top: int) -> SourceTable:
    """The table whose header starts at this row, with the further rows that belong to the header."""
    is_title = {cell_text(cell) for cell in grid.rows[top]} <= {"", cell_text(grid.cell(top, 0))}
    depth, most = 1, 1 if is_title else min(_MAX_HEADER_ROWS, len(grid.rows) - top)
    while depth < most and _continues(SourceTable(grid, top, depth)):
        depth += 1
    return SourceTable(grid, top, depth)


def named_roles(row: list[Cell]) -> set[Role]:
    """The roles that a row would name, if it were a header."""
    return {
        found[0].role
        for cell in row
        if isinstance(cell, str)
        and cell
        and not _LONG_NUMBER.search(cell)
        and (found := meanings("\n".join(_lines(cell))))
        and found[0].rank > WEAK
        and len(labelled_counts(cell)) < 2
    }


def _continues(table: SourceTable) -> bool:
    """Whether the first row under a header is more header: words, where a call has numbers and names."""
    row = table.grid.rows[table.below]
    texts = [cell_text(cell) for cell in row]
    if not any(texts) or any(re.search(r"\d[-/.:]\d|\d{3}|^\d+$", text) for text in set(texts) - _BOX_SIZES):
        return False
    if any(text and is_undecided(text) for text in texts):
        return False
    if len(named_roles(row)) >= 2:
        return True
    under_names = [
        text and text not in header.replace("\n", " ") and not meanings(text)
        for header, text in zip(table.headers, texts, strict=False)
        if any(meaning.role in (Role.VESSEL, Role.BERTH, Role.VOYAGE) for meaning in meanings(header)[:1])
    ]
    return not any(under_names) and sum(map(bool, texts)) >= 2


def _lines(cell: Cell) -> list[str]:
    return list(filter(None, map(cell_text, cell.splitlines() if isinstance(cell, str) else [cell])))
