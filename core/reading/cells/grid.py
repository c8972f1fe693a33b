"""A file as sheets of cells."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from quayplan.core.reading.cells.cell import DITTO, Cell
from quayplan.core.reading.cells.moments import Stamp, stamp_of

Place = tuple[int, int]  # (row, column), from 0

# A format's reader puts one of these before each part of a text that has a font of its own. Unicode keeps
# them for use inside programs, so they pass through any parser and stand in no file.
STRUCK, STANDING, AS_CELL = "\ufdd0", "\ufdd1", "\ufdd2"

_RUN = re.compile("([\ufdd0-\ufdd2])([^\ufdd0-\ufdd2]*)")
_OLD_VALUE = re.compile(rf"\({STRUCK}+\)|{STRUCK}(?: *(?:[-=]*>|[→⇒]|- |now ) *)?")  # and what leads on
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
    hidden_columns: set[int] = field(default_factory=set)
    titles: tuple[str, ...] = ()  # what a web page has over the table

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

    def tidy(self) -> None:
        """Take old values out of cells that are struck through in part, and fill in ditto marks."""
        above = None
        for row in self.filled_rows:
            cells = self.rows[row]
            for column, cell in enumerate(cells):
                if isinstance(cell, str) and not cell.isascii() and _RUN.search(cell):
                    cells[column] = self._standing_text(cell, (row, column))
                elif cell in DITTO and above is not None:
                    cells[column] = self.cell(above, column)
            above = row

    def _standing_text(self, marked: str, place: Place) -> str:
        """What is not struck through. If nothing is left, the whole text stays, as a struck cell."""
        runs = _RUN.findall(AS_CELL + marked)
        gone = (STRUCK, AS_CELL) if place in self.struck else (STRUCK,)
        whole = "".join(text for _mark, text in runs).strip()
        standing = "".join(STRUCK if text and mark in gone else text for mark, text in runs).strip()
        if standing != whole:
            standing = _OLD_VALUE.sub("", standing).strip(" \n/,;→⇒>")
            standing = re.sub(r"^\(([^()]*)\)$", r"\1", standing)
        self.struck.discard(place)
        if whole and not standing:
            self.struck.add(place)
        return standing or whole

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
