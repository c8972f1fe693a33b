"""The limits on a file's size, which count its tables and not the stray cells around them."""

from array import array
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.reading.cells.cell import Cell, cell_name
from quayplan.core.reading.cells.grid import Place

MAX_FILE_BYTES = 30 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 100_000  # in a sheet
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000  # in a file, with the empty ones between the first and the last of each sheet
MAX_TEXT = 100_000_000  # characters in a file, with a text counted for every cell that shows it
USUAL_COLUMNS = 256

_SMALL_AREA = 250_000  # cells, which cost little even if they are empty
_FAR_ROWS, _FAR_COLUMNS = 1_000, 100  # a gap this wide ends a table
_ROWS_BELOW = 200  # kept under a table, for its totals and remarks
_MOST_STRAY_ROWS = 10
_FEWEST_CELLS = 3  # in a row or a column of a table


class Extent(NamedTuple):
    """The part of a sheet that is loaded."""

    rows: int
    columns: int
    strays: tuple[Place, ...] = ()  # filled cells outside it


class Budget:
    """What a file's sheets have used of the limits so far. Errors name the sheet and the cell."""

    def __init__(self) -> None:
        self.sheet = ""
        self._cells = self._text = 0

    def is_compact(self, rows: int, columns: int, filled: int) -> bool:
        """Whether a sheet can be loaded as it is, with no search for stray cells."""
        fits = rows <= MAX_ROWS and columns <= MAX_COLUMNS and self._cells + rows * columns <= MAX_CELLS
        return fits and rows * columns <= max(_SMALL_AREA, 20 * filled)

    def spend(self, rows: int, columns: int, lowest: Place, rightmost: Place) -> None:
        """Take a sheet's size. Raises `InputError`, naming whichever of its outermost cells is to blame."""
        if rows > MAX_ROWS:
            reason = _("A sheet has more than the limit of {limit:,} rows.").format(limit=MAX_ROWS)
            raise self._error(reason, lowest)
        if columns > MAX_COLUMNS:
            reason = _("A sheet has more than the limit of {limit:,} columns.").format(limit=MAX_COLUMNS)
            raise self._error(reason, rightmost)
        self.require_cells(rows * columns, rightmost if columns > USUAL_COLUMNS else lowest)
        self._cells += rows * columns

    def require_cells(self, count: int, place: Place) -> None:
        """Raises `InputError` if so many more cells would be too many."""
        if self._cells + count > MAX_CELLS:
            reason = _("The file has more than the limit of {limit:,} cells.").format(limit=MAX_CELLS)
            raise self._error(reason, place)

    def spend_text(self, characters: int, place: Place) -> None:
        """A file can store a long text once and show it in every cell, which a parser then copies."""
        self._text += characters
        if self._text > MAX_TEXT:
            reason = _("The cells hold more than the limit of {limit:,} characters.").format(limit=MAX_TEXT)
            raise self._error(reason, place)

    def _error(self, reason: str, place: Place) -> InputError:
        where = _("See cell {cell} of sheet “{sheet}”.") if self.sheet else _("See cell {cell}.")
        where = where.format(cell=cell_name(*place), sheet=self.sheet[:60])
        return InputError(f"{reason} {where} " + _("Copy the calls that you need into a new file."))


class Census:
    """Where a sheet's filled cells are. Blank ones, whatever their format, are never added."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._rows, self._columns = array("q"), array("q")

    def __len__(self) -> int:
        return len(self._rows)

    def add(self, row: int, column: int) -> None:
        """Raises `InputError` once there are more than any file may have."""
        self._rows.append(row)
        self._columns.append(column)
        if len(self._rows) > MAX_CELLS:
            self._budget.require_cells(len(self._rows), (row, column))

    def settle(self, *, gaps_count: bool = True) -> Extent:
        """The part to load, which is taken from the budget. Raises `InputError` if it is too large.

        Without `gaps_count`, empty rows are free, for a format that does not store their cells.
        """
        rows, columns = max(self._rows, default=-1) + 1, max(self._columns, default=-1) + 1
        if not self._budget.is_compact(rows, columns, len(self)):
            columns = _table_width(Counter(self._columns))
            by_row = Counter(row for row, column in self._places() if column < columns)
            rows = _table_height(by_row, _MOST_STRAY_ROWS if gaps_count else 0)
        strays: list[Place] = []
        lowest = rightmost = (-1, -1)
        used = set()
        for place in self._places():
            if place[0] >= rows or place[1] >= columns:
                strays.append(place)
            else:
                used.add(place[0])
                lowest = max(lowest, place)
                rightmost = place if place[1] > rightmost[1] else rightmost
        rows, columns = lowest[0] + 1, rightmost[1] + 1
        self._budget.spend(rows if gaps_count else len(used), columns, lowest, rightmost)
        return Extent(rows, columns, tuple(strays))

    def _places(self) -> Iterable[Place]:
        return zip(self._rows, self._columns, strict=True)


def cut_to_size(rows: list[list[Cell]], budget: Budget, *, gaps_count: bool = True) -> tuple[Place, ...]:
    """Takes stray and blank cells off rows that are too many or too long, and returns the strays' places."""
    width = max(map(len, rows), default=0)
    if budget.is_compact(len(rows), width, sum(len(row) - row.count("") for row in rows)):
        budget.spend(len(rows), width, (0, 0), (0, 0))
        return ()
    census = Census(budget)
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            if not isinstance(cell, str) or cell.strip():
                census.add(index, column)
    extent = census.settle(gaps_count=gaps_count)
    del rows[extent.rows :]
    for row in rows:
        del row[extent.columns :]
    return extent.strays


def _groups(counts: Counter[int], gap: int) -> tuple[list[list[int]], int]:
    """Rows or columns, parted at wide gaps, and which of the parts has the most cells."""
    groups: list[list[int]] = []
    for index in sorted(counts):
        if not groups or index - groups[-1][-1] > gap:
            groups.append([])
        groups[-1].append(index)
    return groups, max(range(len(groups)), key=lambda n: sum(counts[index] for index in groups[n]), default=0)


def _table_width(counts: Counter[int]) -> int:
    """A title or a header may run on to the sheet's edge, but only a table's columns have cells below it."""
    groups, main = _groups(counts, _FAR_COLUMNS)
    tables = [n for n, group in enumerate(groups) if len(group) >= _FEWEST_CELLS]
    if not tables:
        return USUAL_COLUMNS
    columns = groups[main if main in tables else tables[0]]
    last = max((column for column in columns if counts[column] >= _FEWEST_CELLS), default=columns[-1])
    return max(last + 1, min(columns[-1] + 1, USUAL_COLUMNS))


def _table_height(counts: Counter[int], most_strays: int) -> int:
    """Rows of one or two cells, such as numbers filled down to the sheet's end, are no calls."""
    groups, main = _groups(Counter({row: n for row, n in counts.items() if n >= _FEWEST_CELLS}), _FAR_ROWS)
    while len(groups) > main + 1 and len(groups[-1]) <= most_strays and groups[-1][-1] >= MAX_ROWS:
        groups.pop()
    return (groups[-1][-1] + 1 if groups else 0) + _ROWS_BELOW
