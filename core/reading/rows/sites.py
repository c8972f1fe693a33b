"""Files that hold the calls of several terminals."""

import re
from collections import Counter, defaultdict
from itertools import pairwise

from quayplan.core.i18n import N_
from quayplan.core.model.names import natural_key
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.cell import CellError, cell_text, is_blank
from quayplan.core.reading.columns.table import ALL, SourceTable
from quayplan.core.reading.common.choices import ALL_SITES
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import Role, Roles
from quayplan.core.reading.rows.places import bare_berth
from quayplan.core.reading.rows.row_kinds import RowSorter, is_total


class Sites:
    """The site of each row, and which of the sites is wanted."""

    def __init__(
        self,
        table: SourceTable,
        roles: Roles,
        sorter: RowSorter,
        wanted: str | None,
        terminal: Terminal | None,
        notes: Notes,
    ) -> None:
        self._by_row: dict[int, str] = {}
        spellings: dict[object, str] = {}
        column = _column(table, roles, wanted)
        dated = [] if column is None else [row for row in table.body if sorter.is_dated(row)]
        sites = {} if column is None else _sites_by_row(table, column, sorter, dated, notes)
        for row, site in sites.items():
            self._by_row[row] = spellings.setdefault(natural_key(site), site)
        self.rows = Counter(self._by_row[row] for row in dated if row in self._by_row)
        self.chosen = wanted
        if wanted and wanted != ALL_SITES:
            alike = [site for site in self.rows if _is_called(site, wanted)]
            self.chosen = spellings.get(natural_key(wanted), alike[0] if len(alike) == 1 else wanted)
        if wanted is None and len(self.rows) > 1 and terminal:
            self.chosen = spellings.get(natural_key(terminal.name))
        self._one = None if self.chosen == ALL_SITES else self.chosen
        if self._one in self.rows and len(self.rows) > 1:
            notes.tell(N_("Only the calls of site “{site}” are read."), site=self._one)
        self.are_mixed = self._one is None and len(self.rows) > 1
        self._shared_berths = self._one is None and self._berths_clash(table, roles)

    def of(self, row: int) -> str:
        """The row's site, or an empty text."""
        return self._by_row.get(row, "")

    def takes(self, row: int) -> bool:
        """Whether the row may belong to the chosen site."""
        return self._one is None or (self._one in self.rows and self.of(row) in (self._one, ""))

    def require_site(self, row: int) -> None:
        """Raises `CellError` for a row that could belong to any of several sites."""
        if self._one and not self.of(row) and len(self.rows) > 1:
            raise CellError(N_("It names no site."))

    def qualified(self, row: int, berth: str) -> str:
        """Berth 1 of one site is not berth 1 of another."""
        return f"{self.of(row)} {berth}".strip() if self._shared_berths else berth

    def _berths_clash(self, table: SourceTable, roles: Roles) -> bool:
        sites_by_berth: dict[str, set[str]] = defaultdict(set)
        for row, site in self._by_row.items() if len(self.rows) > 1 and Role.BERTH in roles else ():
            if not is_blank(berth := table.grid.cell(row, roles.index(Role.BERTH))):
                sites_by_berth[bare_berth(cell_text(berth))].add(site)
        return any(len(sites) > 1 for sites in sites_by_berth.values())


def _is_called(site: str, name: str) -> bool:
    """`T20 - West Basin` goes by its code and by its name, too."""
    return natural_key(name) in map(natural_key, (site, *re.split(r" - |[():]", site)))


def _column(table: SourceTable, roles: Roles, wanted: str | None) -> int | None:
    """Where sites have both a name and a code, the user may give either, under whatever header it stands."""
    named = [column for column, role in enumerate(roles) if role is Role.SITE]
    spare = [column for column, role in enumerate(roles) if role is None]
    for column in named + spare if wanted and wanted != ALL_SITES else ():
        texts = {cell_text(table.grid.cell(row, column)) for row in table.body}
        if any(_is_called(text, wanted or "") for text in texts):
            return column
    return next(iter(named), None)


def _sites_by_row(
    table: SourceTable, column: int, sorter: RowSorter, dated: list[int], notes: Notes
) -> dict[int, str]:
    """A site that is named once, on the first row of a group or on a row above it, holds for the group."""
    named: dict[int, str] = {}
    for row in table.body:
        cell = table.grid.cell(row, column)
        is_heading = len(set(table.grid.rows[row]) - {""}) == 1
        in_place = is_heading or not sorter.has_slipped(row) or column < table.alignment.trusted(row) < ALL
        if in_place and not is_blank(cell) and cell != table.grid.cell(table.top, column):
            named[row] = cell_text(cell)
    repeats = (a in named and named[a] == named.get(b) for a, b in pairwise(dated) if b == a + 1)
    if all(row in named for row in dated) or any(repeats):
        return named
    sites, above, has_calls = dict(named), "", set(dated)
    for row in table.body:
        if row in named and (row in has_calls or not is_total(named[row])):
            above = named[row]
        elif above and row not in named:
            sites[row] = above
            if row in has_calls:
                notes.tell(N_("Rows that name no site belong to the site above them."))
    return sites
