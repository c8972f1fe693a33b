"""Telling calls from the other rows of a table: blanks, totals, source lines, headers that come again."""

import re
from collections import Counter
from collections.abc import Callable
from enum import Enum, auto

from quayplan.core.i18n import N_
from quayplan.core.reading.cells.cell import CellError, cell_text, is_blank
from quayplan.core.reading.columns.status import says_cancelled
from quayplan.core.reading.columns.table import Shape, SourceTable, named_roles, shape_of
from quayplan.core.reading.columns.wording import english, squeezed
from quayplan.core.reading.common.roles import CLOCK_OF, COUNTING, DETAILS, Role, Roles

_TOTAL = re.compile(
    r"(?:(?:grand|sub)?totals?|sum|average|합계|소계|총계|누계|총합계?|평균|총|계)(?:\d+\w{0,8})?"
)
_REMARK = re.compile(
    r"(?i)\s*(?:[※*©]|#(?![A-Z/]{3})|(?:source|note|출처|자료|참고|비고|주)\s*[:)]|(?:source|출처)$)"
)


def is_total(text: str) -> bool:
    """Whether a text is the caption of a row of totals."""
    return bool(_TOTAL.fullmatch(squeezed(english(text))))


class RowKind(Enum):
    CALL = auto()  # or meant as one
    NOTHING = auto()  # blank, or the header again
    REMARK = auto()


class RowSorter:
    """Tells what kind each row is, and whether its cells stand under their headers."""

    def __init__(self, table: SourceTable, roles: Roles, has_date: Callable[[int], bool]) -> None:
        self._table, self._roles, self._has_date = table, roles, has_date
        grid = table.grid
        dated = [row for row in table.body if has_date(row)]
        self._last_dated = dated[-1] if dated else len(grid.rows)
        self._header = [self._words(row) for row in range(table.top, table.below)]
        self._other_header: int | None = None
        self._width = len(grid.rows[table.top])
        lengths = Counter(len(grid.rows[row]) for row in dated)
        self._usual_lengths = {length for length, rows in lengths.items() if rows >= max(2, len(dated) / 4)}
        self._ends_in_blanks = any(is_blank(grid.cell(row, self._width - 1)) for row in dated)
        vital = [column for column, role in enumerate(roles) if role not in (None, Role.STATUS, *DETAILS)]
        self._last_vital = max(vital, default=0)
        self._needed = max((column + 1 for column, role in enumerate(roles) if role in COUNTING), default=0)

    def kind(self, row: int) -> RowKind:
        """Ask for each row in turn, from the top."""
        if self._has_date(row):
            return RowKind.CALL
        cells = self._table.grid.rows[row]
        filled = {column: cell for column, cell in enumerate(cells) if not is_blank(cell)}
        if filled and self._words(row) in self._header:
            self._other_header = None
            return RowKind.NOTHING
        if len(named_roles(cells)) >= 3:
            self._other_header = row
            return RowKind.REMARK
        texts = list(dict.fromkeys(map(cell_text, filled.values())))
        said = {self._roles[c] for c, cell in filled.items() if cell not in (0, "0")} - {None, *DETAILS}
        if not said and not any(re.search(r"[^\W\d]", text) for text in texts):
            return RowKind.NOTHING
        return RowKind.REMARK if self._is_remark(row, texts, said) else RowKind.CALL

    def _is_remark(self, row: int, texts: list[str], said: set[Role | None]) -> bool:
        if _REMARK.match(texts[0]):
            return True
        berths = (self._table.grid.cell(row, c) for c, role in enumerate(self._roles) if role is Role.BERTH)
        berth = cell_text(next(berths, ""))
        if any(map(is_total, [berth] if berth.isalpha() else texts[:3])):
            return True
        if len(texts) == 1 and len(re.findall(r"[,;|]", texts[0])) >= 4 and re.search(r"\d:\d", texts[0]):
            return False  # a whole call that ended up in one cell
        at_end = row > self._last_dated
        if len(texts) == 1 and (at_end or said.isdisjoint((Role.VESSEL, Role.VOYAGE, *COUNTING))):
            return True
        return not said or (at_end and said.isdisjoint((Role.VESSEL, Role.VOYAGE, Role.BERTH, *CLOCK_OF)))

    def require_aligned(self, row: int) -> None:
        """Raises `CellError` for a row whose cells may not stand under their headers."""
        if self._other_header is not None:
            raise CellError(
                N_("It stands under another header, in row {row}. Choose that header row to read it."),
                row=self._other_header + 1,
            )
        if self.has_slipped(row):
            raise CellError(
                N_("The row has {found} cells and the header {expected}. A separator is stray or missing."),
                found=len(self._table.grid.rows[row]),
                expected=self._width,
            )

    def is_dated(self, row: int) -> bool:
        """Whether the row has a time of a stay, in its right place."""
        return self._has_date(row) and not self.has_slipped(row)

    def has_slipped(self, row: int) -> bool:
        """Whether a stray or missing separator may have moved a cell that is needed."""
        cells = self._table.grid.rows[row]
        if len(cells) == self._width or not self._table.depth:
            return False
        is_odd = len(cells) > self._width or len(cells) not in self._usual_lengths
        if is_odd and self._table.alignment.trusted(row) <= self._last_vital:
            return True
        if len(cells) < self._width:
            return len(cells) < self._needed and len(cells) not in self._usual_lengths
        overflows = any(map(cell_text, cells[self._width :]))
        odd = overflows or (self._ends_in_blanks and len(cells) not in self._usual_lengths)
        odd &= self._usual_lengths != {len(cells)} or self._needed == self._width
        return odd and not self._slips_only_later(row)

    def _slips_only_later(self, row: int) -> bool:
        """Whether the stray separator must lie to the right of all that is needed.

        A time in a column of times vouches for the cells before it. After it, any text could have been cut in
        two, and so could a count that a number follows.
        """
        alignment, cells, last = self._table.alignment, self._table.grid.rows[row], self._last_vital
        trusted = alignment.trusted(row)
        anchor = alignment.last_time(row, trusted)
        if anchor is None or trusted <= last or any(map(says_cancelled, cells[last + 1 :])):
            return False
        shapes = [shape_of(cell) for cell in cells[anchor + 1 : last + 2]]
        counted = not set(COUNTING).isdisjoint(self._roles[anchor + 1 : last + 1])
        return anchor >= last or (Shape.TEXT not in shapes[:-2] and (not counted or shapes[-1] is Shape.TEXT))

    def _words(self, row: int) -> list[str]:
        words = [squeezed(cell_text(cell)) for cell in self._table.grid.rows[row]]
        while words and not words[-1]:
            words.pop()
        return words
