"""The texts that name a call: its vessel, voyage and berth."""

import re
from functools import lru_cache

from quayplan.core.i18n import N_
from quayplan.core.reading.cells.cell import ERROR_TEXTS, NoValue, cell_text, is_blank, is_undecided
from quayplan.core.reading.cells.moments import stamp_of
from quayplan.core.reading.columns.evidence import columns_with
from quayplan.core.reading.columns.headings import berths_by_heading
from quayplan.core.reading.columns.status import is_tagged_cancelled
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.wording import english_words
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import Role, Roles
from quayplan.core.reading.rows.places import Places, berth_key, first_of_list
from quayplan.core.reading.rows.sites import Sites

# The carrier's voyages and the bitt numbers that some terminals glue on: `ABCD002 (01E/01W) 37 (44) 56`.
_GLUED = re.compile(
    r"(?<=\S)\s*\([^()]*(?:/[^()]*\)|\)\s*\d).*"
    r"|(?:(?<=\d)|(?<=\d\w))\s.{0,20}?(?:\d ?(?:m\b|[-~(])|(?i:bitt|boll|bridge)|비트).*"
)
_NAMES_POSITION = re.compile(r"\bpos|bollard|bitt|bridge|위치|비트")  # beside the voyage, in one header
_BRACKETED_END = re.compile(r"(?<=\S)\s*\(([^()]*)\)[\d\s()~-]*$")
_WHOLE_DATE = re.compile(r"(?:[01]?\d|2\d|3[01])([-/.])(?:0?\d|1[0-2])\1(?:20)?[23]\d\b")
_NOT_YET = re.compile(r"(?i)pending|unknown|waiting|대기|예정")  # in place of a berth


class NameReader:
    """Gives each name without what terminals glue on to it, and empty where the row has none."""

    def __init__(self, table: SourceTable, roles: Roles, places: Places, sites: Sites, notes: Notes) -> None:
        self._table, self._places, self._sites = table, places, sites
        self._columns = {role: columns_with(roles, role, table) for role in Role}
        self._notes = notes
        self.by_heading = berths_by_heading(table.grid)
        cells = {table.grid.cell(row, column) for column in self._columns[Role.BERTH] for row in table.body}
        known = places.terminal.berth_names if places.terminal else ()
        self._berths = set(map(berth_key, (*map(cell_text, cells), *known)))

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
        return cell_text(self._table.grid.cell(row, column)), self._table.headers[column].casefold()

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
        column = self.column(row, Role.VOYAGE)
        cell = "" if column is None else self._table.grid.cell(row, column)
        if isinstance(cell, NoValue) or cell in ERROR_TEXTS:
            self._notes.tell(
                N_("The voyage shows “{value}”, and is left empty."), row + 1, value=cell_text(cell)
            )
            return ""
        voyage, header = self.text(row, Role.VOYAGE)
        if _NAMES_POSITION.search(english_words(header)):
            voyage = re.sub(r"(\d[A-Z]?)(?:[\s(\[@]|/\d+ ?m).*", r"\1", voyage)
        voyage = "" if is_blank(voyage) else _GLUED.sub("", voyage)
        return _BRACKETED_END.sub("", voyage) if "(" in header else voyage

    def berth(self, row: int) -> str:
        """As the file spells it, after its site where several sites have a berth of that name."""
        berth = self.text(row, Role.BERTH)[0] or self.by_heading.get(row, "")
        if self._places.is_berth(berth):
            return self._sites.qualified(row, berth)
        if is_undecided(berth) or _NOT_YET.fullmatch(berth):
            return ""
        if names := _names_before_excel(berth):
            berth = next(filter(self._places.is_berth, names), names[0])
            self._notes.doubt(N_("Excel has made a date of the berth. It is read back, as 1-2."), row + 1)
        elif not berth.isalnum() and (first := first_of_list(berth, self._berths)):
            berth = first
            self._notes.doubt(N_("Several berths are listed. The ship is planned at the first."), row + 1)
        return self._sites.qualified(row, berth)


@lru_cache(maxsize=256)
def _names_before_excel(text: str) -> tuple[str, ...]:
    """What may have been typed, month first and day first, where a berth is plainly a date. `1-2` is none."""
    stamp = None if text.isdecimal() else stamp_of(text)
    if stamp is None or (stamp.is_open and not _WHOLE_DATE.match(text)):
        return ()
    month, day = stamp.numbers[:2] if stamp.is_open else stamp.numbers[-2:]
    return f"{month}-{day}", f"{day}-{month}"
