"""Each row's containers."""

from collections import Counter
from typing import NamedTuple

from quayplan.core.i18n import N_
from quayplan.core.limits import MAX_CONTAINERS_PER_CALL
from quayplan.core.model.names import yard_kind
from quayplan.core.model.schedule import YardCounts
from quayplan.core.model.terminal import Terminal, YardKind
from quayplan.core.reading.cells.cell import Cell, CellError, cell_text, excerpt, is_blank, plain_text
from quayplan.core.reading.cells.values import Dot, count_parts, meaning_of_dot, parse_count
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.time_words import is_actual
from quayplan.core.reading.columns.vocabulary import count_order, labelled_counts, yard_in_header
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import COUNTING, TOTALS, Role, Roles
from quayplan.core.reading.rows.places import Places


class Counts(NamedTuple):
    discharge: int
    load: int
    restow: int
    yards: YardCounts | None


def yard_columns(table: SourceTable, roles: Roles, known: tuple[str, ...]) -> dict[int, str]:
    """The name that the file gives each of its yards."""
    names = {}
    for column, role in enumerate(roles):
        if role is Role.YARD:
            header = table.headers[column]
            own = header.rpartition("\n")[2]
            names[column] = own if own in known else yard_in_header(header) or own or table.title(column)
    return names


def totals_of(yards: YardCounts, terminal: Terminal | None) -> tuple[int, int]:
    """Discharge and load. What passes through a yard for both directions counts half as each."""
    kinds = {yard.name: yard.kind for yard in terminal.yards} if terminal else {}
    by_kind: Counter[YardKind] = Counter()
    for name, count in yards:
        by_kind[kinds.get(name) or yard_kind(name)] += count
    discharge, load = _halves(by_kind[YardKind.INOUT])
    return by_kind[YardKind.IN] + discharge, by_kind[YardKind.OUT] + load


def _halves(total: int) -> tuple[int, int]:
    return total - total // 2, total // 2


class CountReader:
    """Adds up the counting columns of one row at a time."""

    def __init__(
        self, table: SourceTable, roles: Roles, yards: dict[int, str], places: Places, notes: Notes
    ) -> None:
        self._table, self._yards, self._places, self._notes = table, yards, places, notes
        self._totals = {
            c: role for c, role in enumerate(roles) if role and role in COUNTING and c not in yards
        }
        self._actual = {column for column in self._totals if is_actual(table.headers[column])}
        self._orders = {
            c: count_order(table.headers[c]) for c, role in self._totals.items() if role is Role.COUNTS
        }
        self._own_column = set(self._totals.values())
        self._columns = [*self._totals, *yards]
        aligned = ((row, table.alignment.trusted(row)) for row in table.body)
        cells = {table.grid.cell(row, c) for row, trusted in aligned for c in self._columns if c < trusted}
        self._dot = meaning_of_dot(part for cell in cells for part in count_parts(cell))
        if self._dot is Dot.THOUSANDS:
            notes.tell(N_("A dot in a count separates thousands: 1.500 is read as 1500."))

    def read(self, row: int) -> Counts:
        """Raises `CellError` for a cell that is no count."""
        totals = self._read_totals(row)
        yards = self._read_yards(row)
        discharge, load, restow = (totals.get(role, 0) for role in TOTALS)
        if yards is not None and not totals:
            discharge, load = totals_of(yards, self._places.terminal)
        elif yards is not None and discharge + load + restow not in (0, sum(count for _name, count in yards)):
            self._notes.doubt(
                N_("The counts by yard do not add up to the totals. The counts by yard are used."), row + 1
            )
        return Counts(discharge, load, restow, yards)

    def require_own(self, row: int) -> None:
        """Raises `CellError` for a count that is merged over several calls, and would be taken twice."""
        grid = self._table.grid
        for column in self._columns if grid.repeated else ():
            if (row, column) in grid.repeated and not is_blank(grid.cell(row, column)):
                raise CellError(
                    N_("{column}: the count is merged with the row above."), column=self._table.title(column)
                )

    def count(self, row: int, column: int) -> int | None:
        """`None` for a blank."""
        cell = self._table.value(row, column)
        return None if is_blank(cell) else self._parse(cell, column)

    def as_written(self, row: int) -> list[tuple[str, str]]:
        """For mending a row: numbers where they can be read, else the cells' own text."""
        try:
            texts = {role: str(count) for role, count in self._read_totals(row).items()}
        except CellError:
            texts = {}
            for column, role in self._totals.items():
                cell = self._table.grid.cell(row, column)
                parts = zip(self._orders.get(column) or TOTALS, count_parts(cell), strict=False)
                for part_role, part in [(role, cell)] if role in TOTALS else parts:
                    if part_role and not is_blank(part):
                        texts[part_role] = " + ".join(filter(None, (texts.get(part_role), cell_text(part))))
        by_yard: dict[str, list[str]] = {}
        for column, name in self._yards.items():
            cell = self._table.grid.cell(row, column)
            by_yard.setdefault(self._places.yard(name) or name, []).extend(
                [cell_text(cell)] * (not is_blank(cell))
            )
        yards = [(name, " + ".join(parts)) for name, parts in by_yard.items()]
        return [*((role.value, texts.get(role, "")) for role in TOTALS), *yards]

    def _parse(self, cell: Cell, column: int) -> int:
        try:
            return parse_count(cell, self._dot)
        except CellError:
            raise CellError(
                N_("{column}: “{value}” is not a count from 0 to {limit}."),
                column=self._table.title(column),
                value=excerpt(cell),
                limit=f"{MAX_CONTAINERS_PER_CALL:,}",
            ) from None

    def _read_totals(self, row: int) -> dict[Role, int]:
        """Only those that are not blank."""
        planned: dict[Role, int] = {}
        actual: dict[Role, int] = {}
        for column, role in self._totals.items():
            into, cell = actual if column in self._actual else planned, self._table.value(row, column)
            if is_blank(cell):
                continue
            if role in TOTALS:
                into[role] = into.get(role, 0) + self._parse(cell, column)
            else:
                for part, count in self._parts(cell, column, role):
                    into[part] = into.get(part, 0) + count
        for role, count in actual.items():
            planned[role] = count or planned.get(role, 0)
        return planned

    def _parts(self, cell: Cell, column: int, role: Role) -> list[tuple[Role, int]]:
        if role is Role.TOTAL:
            return list(zip(TOTALS, _halves(self._parse(cell, column)), strict=False))
        if labelled := labelled_counts(plain_text(cell)):
            return [(part, self._parse(figure, column)) for part, figure in labelled.items()]
        counts = [self._parse(part, column) for part in count_parts(cell)]
        order = self._orders[column] or TOTALS[: max(2, len(counts))]
        if len(counts) != len(order) and any(counts):
            raise CellError(
                N_("{column}: “{value}” should hold {expected} counts."),
                column=self._table.title(column),
                value=excerpt(cell),
                expected=len(order),
            )
        return [
            (part, n) for part, n in zip(order, counts, strict=False) if part and part not in self._own_column
        ]

    def _read_yards(self, row: int) -> YardCounts | None:
        found: dict[str, int] = {}
        filled = False
        for column, name in self._yards.items():
            count, target = self.count(row, column), self._places.yard(name)
            filled |= count is not None
            if count and target is None:
                raise CellError(N_("The terminal has no yard “{name}”."), name=name)
            if count is not None and target is not None:
                found[target] = found.get(target, 0) + count
        return tuple(found.items()) if filled else None
