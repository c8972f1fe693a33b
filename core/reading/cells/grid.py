"""A file as sheets of cells."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from quayplan.core.reading.cells.cell import Cell
from quayplan.core.reading.cells.moments import Stamp, stamp_of

Place = tuple[int, int]  # (row, column), from 0

_DAYS_TO_1904 = 1462


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet or table. `rows[0][0]` is the cell A1. Rows of a text file may differ in length."""

    name: str
    rows: list[list[Cell]]
    struck: set[Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    repeated: set[Place] = field(default_factory=set)  # filled in from a merged cell above
    from_1904: bool = False  # the workbook counts its days from 1904, as Excel for the Mac did
    strays: tuple[Place, ...] = ()  # cells far from the table, which were not loaded

    def cell(self, row: int, column: int) -> Cell:
        """Empty beyond the end of a short row."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    @cached_property
    def filled_rows(self) -> list[int]:
        """The rows that hold anything, from the top."""
        return [index for index, row in enumerate(self.rows) if row.count("") < len(row)]

    def stamp(self, cell: Cell) -> Stamp | None:
        """`stamp_of` for a cell of this sheet, where a bare day number counts from the workbook's zero."""
        return stamp_of(cell, _DAYS_TO_1904) if self.from_1904 else stamp_of(cell)

    def fill_merged(self, merged: Iterable[tuple[Place, Place]]) -> "Grid":
        """Repeat each merged cell down its rows, as for one berth beside several calls.

        It is not repeated across its columns, where a count would be taken twice.
        """
        for (top, left), (bottom, _right) in merged:
            if top < len(self.rows) and self.cell(top, left) != "":
                for row in range(top + 1, min(bottom + 1, len(self.rows))):
                    if (row, left) in self.repeated:
                        break  # ranges overlap only in a damaged file
                    self.rows[row][left] = self.rows[top][left]
                    self.repeated.add((row, left))
        return self
