"""Files that hold the calls of several terminals."""

from collections import Counter, defaultdict
from collections.abc import Callable

from quayplan.core.i18n import N_
from quayplan.core.model.names import natural_key
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.cell import CellError, cell_text, is_blank
from quayplan.core.reading.columns.guess import Roles
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.common.choices import ALL_SITES
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import Role
from quayplan.core.reading.rows.places import without_side


class Sites:
    """The site of each row, and which of the sites is wanted."""

    def __init__(
        self,
        table: SourceTable,
        roles: Roles,
        has_date: Callable[[int], bool],
        wanted: str | None,
        terminal: Terminal | None,
        notes: Notes,
    ) -> None:
        self._by_row: dict[int, str] = {}
        spellings: dict[object, str] = {}
        for row in table.body if Role.SITE in roles else ():
            if not is_blank(cell := table.grid.cell(row, roles.index(Role.SITE))):
                self._by_row[row] = spellings.setdefault(natural_key(cell_text(cell)), cell_text(cell))
        self.rows = Counter(site for row, site in self._by_row.items() if has_date(row))
        self.chosen = spellings.get(natural_key(wanted), wanted) if wanted and wanted != ALL_SITES else wanted
        if wanted is None and len(self.rows) > 1 and terminal:
            self.chosen = spellings.get(natural_key(terminal.name))
        self._one = None if self.chosen == ALL_SITES else self.chosen
        if self._one in self.rows and len(self.rows) > 1:
            notes.tell(N_("Only the calls of site “{site}” are read."), site=self._one)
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
                sites_by_berth[without_side(cell_text(berth))].add(site)
        return any(len(sites) > 1 for sites in sites_by_berth.values())
