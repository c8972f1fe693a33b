"""A file as sheets of cells, and the limits on its size."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from quayplan.core.errors import InputError
from quayplan.core.i18n import Message, _
from quayplan.core.reading.cells.cell import Cell

MAX_FILE_BYTES = 30 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 100_000  # in a sheet
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000  # in a file, with the empty ones between the first and the last of each sheet

Place = tuple[int, int]  # (row, column), from 0


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet or table. `rows[0][0]` is the cell A1. Rows of a text file may differ in length."""

    name: str
    rows: list[list[Cell]]
    struck: set[Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden: bool = False
    repeated: set[Place] = field(default_factory=set)  # filled in from a merged cell above

    def cell(self, row: int, column: int) -> Cell:
        """Empty beyond the end of a short row."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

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


@dataclass(frozen=True, eq=False)
class Source:
    """A file, or pasted rows."""

    name: str  # the file's name alone
    origin: str  # what errors call it
    grids: tuple[Grid, ...]
    doubts: tuple[Message, ...] = ()  # about the file as a whole


def require_size(rows: int, columns: int, cells_elsewhere: int = 0) -> None:
    """Raises `InputError` for a sheet that is too large to hold."""
    if rows > MAX_ROWS:
        reason = _("A sheet has more than the limit of {limit:,} rows.").format(limit=MAX_ROWS)
    elif columns > MAX_COLUMNS:
        reason = _("A sheet has more than the limit of {limit:,} columns.").format(limit=MAX_COLUMNS)
    elif rows * columns + cells_elsewhere > MAX_CELLS:
        reason = _("The file has more than the limit of {limit:,} cells.").format(limit=MAX_CELLS)
    else:
        return
    raise InputError(reason + " " + _("Copy the calls that you need into a new file."))


def damaged() -> InputError:
    """The error for a file that its parser cannot make sense of."""
    return InputError(_("The file is damaged. Download it again, or open it in Excel and save it anew."))


def locked() -> InputError:
    """The error for a file that needs a password."""
    return InputError(_("The file is locked with a password. Open it in Excel and save a copy without one."))


def wrong_type() -> InputError:
    """The error for a file that holds no table at all."""
    return InputError(
        _(
            "The file is not a spreadsheet or a table that Quayplan reads (xlsx, xlsm, xls, ods, CSV, HTML). "
            "If Excel opens it, copy the rows there and paste them, or save it as xlsx."
        )
    )
