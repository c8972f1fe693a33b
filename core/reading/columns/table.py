"""A header in a grid, and the rows under it."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass, field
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
from quayplan.core.reading.columns.alignment import Alignment
from quayplan.core.reading.columns.vocabulary import meanings
from quayplan.core.reading.columns.wording import WEAK
from quayplan.core.reading.common.roles import Role

_MAX_HEADER_ROWS = 3
_SAMPLE = 80  # values that a column is judged by
_LONG_NUMBER = re.compile(r"\d{3}")  # as in a voyage or a date, which need no look at the vocabulary
_BOX_SIZES = {"20", "40", "45"}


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
