"""What a row tells beside its stay and its counts. No fault here leaves a row out."""

import re
from statistics import median
from typing import Any

from quayplan.core.i18n import N_
from quayplan.core.model.schedule import LONGEST_SHIP, SHORTEST_SHIP
from quayplan.core.reading.cells.cell import Cell, NoValue, cell_text, excerpt, is_undecided, plain_text
from quayplan.core.reading.cells.values import parse_length, parse_marks
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.vocabulary import (
    CONTAINER_SHIP,
    MAY_CARRY_CONTAINERS,
    OTHER_SHIP,
    names_feet,
)
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import Role, Roles
from quayplan.core.reading.rows.places import after_berth

_LONGEST_USUAL_SHIP = 420  # metres; a column of more is in feet


class DetailReader:
    """Reads the service, the ship's type, length and marks along the quay, and which figures are guesses."""

    def __init__(self, table: SourceTable, roles: Roles, notes: Notes) -> None:
        self._table, self._notes = table, notes
        self._columns = {role: [c for c, its in enumerate(roles) if its is role] for role in Role}
        types = (cell for column in self._columns[Role.SHIP_TYPE] for cell in table.sample(column))
        self._names_container_ships = any(CONTAINER_SHIP.search(plain_text(cell)) for cell in types)
        self._in_feet = False
        for column in self._columns[Role.LENGTH][:1]:
            lengths = list(filter(None, map(parse_length, table.sample(column)))) or [0]
            self._in_feet = names_feet(table.headers[column]) or median(lengths) > _LONGEST_USUAL_SHIP
            if self._in_feet:
                notes.tell(N_("“{column}” is taken to be in feet."), column=table.title(column))
            notes.tell(N_("“{column}” limits the quay cranes on each ship."), column=table.title(column))

    def fields(self, row: int) -> dict[str, Any]:
        """Those of a `Call` that the row has."""
        fields: dict[str, Any] = {}
        for cell in self._cells(row, Role.SERVICE)[:1]:
            fields["service"] = cell_text(cell)
        for cell in self._cells(row, Role.LENGTH)[:1]:
            length = parse_length(cell, in_feet=self._in_feet)
            if length and SHORTEST_SHIP <= length <= LONGEST_SHIP:
                fields["length"] = length
            elif cell_text(cell).strip("0.,"):
                self._notes.tell(
                    N_("“{value}” is no ship's length, and is not used."), row + 1, value=excerpt(cell)
                )
        for cell in self._cells(row, Role.ASSUMED)[:1]:
            fields["berth_assumed"] = bool(re.search("berth|선석", plain_text(cell)))
            fields["counts_estimated"] = bool(re.search("count|물량|수량", plain_text(cell)))
            fields["stay_estimated"] = bool(re.search("departure|출항", plain_text(cell)))
        return fields

    def other_ship_type(self, row: int) -> str | None:
        """The ship's type, if it is one that brings no containers."""
        cells = self._cells(row, Role.SHIP_TYPE)
        said = " ".join(map(plain_text, cells))
        if not cells or CONTAINER_SHIP.search(said):
            return None
        is_unlike_the_rest = self._names_container_ships and not MAY_CARRY_CONTAINERS.search(said)
        return excerpt(cells[0]) if is_unlike_the_rest or OTHER_SHIP.search(said) else None

    def marks(self, row: int) -> tuple[float, ...]:
        """Where the ship lies along the quay, if the row says."""
        cells = self._cells(row, Role.POSITION) or map(after_berth, self._cells(row, Role.BERTH))
        marks = [mark for cell in cells for mark in parse_marks(cell)][:2]
        return tuple(marks) if any(marks) or len(marks) == 1 else ()

    def _cells(self, row: int, role: Role) -> list[Cell]:
        if not self._columns[role]:
            return []
        trusted = self._table.alignment.trusted(row)
        cells = [self._table.grid.cell(row, column) for column in self._columns[role] if column < trusted]
        return [cell for cell in cells if not is_undecided(cell) and not isinstance(cell, NoValue)]
