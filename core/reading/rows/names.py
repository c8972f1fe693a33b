"""The texts that name a call: its vessel, voyage and berth."""

import re

from quayplan.core.reading.cells.cell import DITTO, cell_text, is_blank, is_undecided
from quayplan.core.reading.columns.evidence import columns_with
from quayplan.core.reading.columns.status import is_tagged_cancelled
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.common.roles import Role, Roles
from quayplan.core.reading.rows.places import Places
from quayplan.core.reading.rows.sites import Sites

# The carrier's voyages and the bitt numbers that some terminals glue on: `ABCD002 (01E/01W) 37 (44) 56`.
_GLUED = re.compile(r"(?<=\S)\s*\((?:[^()]*/[^()]*\)[\d\s()~-]*|[^()]*\)\s*\d[\d\s()~-]*)$")
_BRACKETED_END = re.compile(r"(?<=\S)\s*\(([^()]*)\)[\d\s()~-]*$")
_NOT_YET = re.compile(r"(?i)pending|unknown|waiting|대기|예정")  # in place of a berth


class NameReader:
    """Gives each name without what terminals glue on to it, and empty where the row has none."""

    def __init__(self, table: SourceTable, roles: Roles, places: Places, sites: Sites) -> None:
        self._table, self._places, self._sites = table, places, sites
        self._columns = {role: columns_with(roles, role, table) for role in Role}

    def column(self, row: int, role: Role) -> int | None:
        """The best of a role's columns that has something in this row."""
        columns = self._columns[role]
        if len(columns) < 2:
            return columns[0] if columns else None
        return next((c for c in columns if not is_blank(self._table.grid.cell(row, c))), columns[0])

    def text(self, row: int, role: Role) -> tuple[str, str]:
        """With the header that it stands under."""
        column = self.column(row, role)
        if column is None:
            return "", ""
        table = self._table
        while (said := cell_text(table.grid.cell(row, column))) in DITTO and row > table.below:
            row -= 1
        return said, table.headers[column].casefold()

    def vessel(self, row: int) -> str:
        """Or its call sign, where the row has no name."""
        name, _header = self.text(row, Role.VESSEL)
        return name if self.routed(row) is None else _BRACKETED_END.sub("", name)

    def routed(self, row: int) -> str | None:
        """The service in brackets after the name, under a header such as 선명(ROUTE)."""
        name, header = self.text(row, Role.VESSEL)
        if ("route" in header or "항로" in header) and not is_tagged_cancelled(name):
            return found[1] if (found := _BRACKETED_END.search(name)) else None
        return None

    def voyage(self, row: int) -> str:
        """The terminal's own number for the call, where the file has several."""
        voyage, header = self.text(row, Role.VOYAGE)
        if "(" not in voyage:
            return "" if is_blank(voyage) else voyage
        return (_BRACKETED_END if "(" in header else _GLUED).sub("", voyage)

    def berth(self, row: int) -> str:
        """As the file spells it, after its site where several sites have a berth of that name."""
        berth, _header = self.text(row, Role.BERTH)
        if (is_undecided(berth) or _NOT_YET.fullmatch(berth)) and not self._places.is_berth(berth):
            return ""
        return self._sites.qualified(row, berth)
