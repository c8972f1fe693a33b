"""Rows whose cells have slipped sideways, as after a comma that nobody quoted."""

import re
import sys
from collections import Counter
from collections.abc import Sequence
from datetime import date, time, timedelta
from enum import Enum, auto
from functools import cached_property

from quayplan.core.reading.cells.cell import Cell, is_undecided
from quayplan.core.reading.cells.grid import Grid

ALL = sys.maxsize  # cells of a row

_DATE = re.compile(r"\d[-/.年년] ?(?:\d\d?|[^\W\d]{3,})[-/.月월] ?\d|\d[-/.]\d\d? +\d\d?:\d\d")
_CLOCK = re.compile(r"\d:\d\d")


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
