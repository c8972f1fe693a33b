"""Finding the sheet and the header."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, _
from quayplan.core.model.names import natural_key
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.cell import cell_name, cell_text
from quayplan.core.reading.cells.grid import Grid
from quayplan.core.reading.columns.guess import guess_roles
from quayplan.core.reading.columns.headings import joined_by_berth, names_a_berth
from quayplan.core.reading.columns.table import SourceTable, named_roles, table_at
from quayplan.core.reading.columns.vocabulary import OTHER_SHIP
from quayplan.core.reading.columns.wording import squeezed
from quayplan.core.reading.common.choices import NO_HEADER, Choices
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import COUNTING, DETAILS, STAY_ENDS, Role, Roles
from quayplan.core.reading.formats.source import Source

SEARCHED_ROWS = 200  # a header further down must be named
_TRIED_ROWS = 4
_OWN_SHEETS = ("calls", "기항", "schedule", "스케줄")  # in the workbooks that Quayplan writes
_SHIFT_SHEET = ("Shift sheet", "작업 지시서")  # how each of their shift sheets begins, under any warnings


@dataclass(frozen=True)
class _Found:
    table: SourceTable
    roles: Roles

    @property
    def essentials(self) -> int:
        lacking = (set(COUNTING).isdisjoint(self.roles), {Role.BERTH, Role.POSITION}.isdisjoint(self.roles))
        return 5 - len(missing_roles(self.roles)) - sum(lacking)

    @property
    def has_detail(self) -> bool:
        """Counts by direction or yard, which a report of a schedule usually lacks."""
        return not (set(COUNTING) - {Role.TOTAL}).isdisjoint(self.roles)


def missing_roles(roles: Roles) -> list[Role]:
    """Those without which no row is a call."""
    stand_ins = {
        Role.VESSEL: (Role.VOYAGE,),
        Role.ARRIVAL: (),
        Role.DEPARTURE: (*STAY_ENDS, *COUNTING),  # a stay can be estimated from its work
    }
    return [role for role, others in stand_ins.items() if {role, *others}.isdisjoint(roles)]


def locate(
    source: Source, choices: Choices, terminal: Terminal | None, notes: Notes
) -> tuple[SourceTable, Roles]:
    """The table that looks most like a schedule, with a guess at its columns."""
    grids = source.grids if choices.sheet is None else (_named(source, choices.sheet),)
    yards = terminal.yard_names if terminal else ()
    if choices.header_row:
        grids = tuple(grid for grid in grids if choices.header_row <= len(grid.rows))
        if not grids:
            raise InputError(
                _("{file}: there is no row {row}.").format(file=source.origin, row=choices.header_row)
            )
    found = [_in_grid(grid, choices.header_row, yards) for grid in grids]
    by_berth = [one for one in found if _is_of_one_berth(one)]
    if len(by_berth) > 1:
        joined = _in_grid(joined_by_berth([one.table.grid for one in by_berth]), choices.header_row, yards)
        found = [joined, *(one for one in found if one not in by_berth)]
    best = max(found, key=lambda one: _fitness(one, terminal))
    others = [
        other for other in found if other is not best and _has_stays(other) and not _is_shift_sheet(other)
    ]
    if others and not missing_roles(best.roles):
        has_rival = any(_fitness(other, None)[:6] == _fitness(best, None)[:6] for other in others)
        is_own = squeezed(best.table.grid.name) in _OWN_SHEETS and not has_rival
        (notes.tell if is_own else notes.doubt)(
            N_("Only “{sheet}” was read. There are calls in {others} too."),
            sheet=best.table.grid.name,
            others=", ".join(f"“{other.table.grid.name}”" for other in others),
        )
    _note_strays(best.table.grid, notes)
    return best.table, best.roles


def _is_shift_sheet(found: _Found) -> bool:
    """Its ships have counts and two times each, but it is no schedule."""
    return any(row and cell_text(row[0]).startswith(_SHIFT_SHEET) for row in found.table.grid.rows[:3])


def _is_of_one_berth(found: _Found) -> bool:
    grid = found.table.grid
    above = (cell_text(cell) for row in grid.rows[: found.table.below] for cell in row[:1])
    return _has_stays(found) and any(map(names_a_berth, (*grid.titles, grid.name, *above)))


def _note_strays(grid: Grid, notes: Notes) -> None:
    if grid.strays:
        may_be_a_call = Counter(row for row, _column in grid.strays).most_common(1)[0][1] > 2
        (notes.doubt if may_be_a_call else notes.tell)(
            N_("Cells far from the table are passed over: {count}, such as {cell}."),
            count=f"{len(grid.strays):,}",
            cell=cell_name(*grid.strays[0]),
        )


def _named(source: Source, sheet: str) -> Grid:
    for same in (str, lambda name: name.strip().casefold()):
        for grid in source.grids:
            if same(grid.name) == same(sheet):
                return grid
    if not source.grids[0].name:
        message = _("{file}: there is no sheet “{sheet}”: a text file has no sheets.")
    else:
        message = _("{file}: there is no sheet “{sheet}” with anything in it. The sheets are: {sheets}.")
    sheets = ", ".join(grid.name for grid in source.grids[:20])
    raise InputError(message.format(file=source.origin, sheet=sheet, sheets=sheets))


def _fitness(found: _Found, terminal: Terminal | None) -> tuple[int, ...]:
    grid = found.table.grid
    berths = found.table.sample(found.roles.index(Role.BERTH)) if Role.BERTH in found.roles else []
    known = {natural_key(name) for name in terminal.berth_names} if terminal else set()
    return (
        found.essentials if berths or _has_stays(found) else min(found.essentials, 3),
        found.has_detail,
        not grid.hidden,
        grid.name.isdecimal() or not OTHER_SHIP.search(grid.name.lower()),
        Role.TOTAL in found.roles,
        not set(STAY_ENDS).isdisjoint(found.roles),
        terminal is not None and natural_key(grid.name) == natural_key(terminal.name),
        any(natural_key(cell_text(berth).partition("(")[0]) in known for berth in berths),
        squeezed(grid.name) in _OWN_SHEETS,
    )


def _has_stays(found: _Found) -> bool:
    return any(found.table.sample(c) for c, role in enumerate(found.roles) if role is Role.ARRIVAL)


def _in_grid(grid: Grid, header_row: int | None, yards: Sequence[str]) -> _Found:
    if header_row is not None:
        tables = [SourceTable(grid, 0, 0) if header_row == NO_HEADER else table_at(grid, header_row - 1)]
    else:
        tables = _likely_tables(grid)
    # Of equals the first wins, so the row above joins a header only when that tells more columns apart.
    return max((_Found(table, guess_roles(table, yards)) for table in tables), key=_clarity)


def _clarity(found: _Found) -> tuple[int, int, bool]:
    table = found.table
    used = [
        column
        for column, role in enumerate(found.roles)
        if role not in (None, *DETAILS) and table.sample(column)
    ]
    distinct = len({table.headers[column] for column in used}) == len(used)
    return found.essentials, len({found.roles[column] for column in used}), distinct


def _likely_tables(grid: Grid) -> list[SourceTable]:
    named = {index: len(named_roles(grid.rows[index])) for index in grid.filled_rows[:SEARCHED_ROWS]}
    most = max(named.values(), default=0)
    tops = sorted(
        (index for index, count in named.items() if count and 2 * count >= most),
        key=lambda index: -named[index],
    )
    if not tops:
        return [_without_names(grid)]
    tops = sorted(tops[:_TRIED_ROWS])
    above = [table_at(grid, top - 1) for top in tops if top and top - 1 not in tops]
    tables = [table_at(grid, top) for top in tops] + [table for table in above if table.depth > 1]
    return sorted(tables, key=lambda table: (table.below, table.depth))


def _without_names(grid: Grid) -> SourceTable:
    """Unknown words over the widest row are still a header; rows of numbers alone have none."""
    filled = [[text for text in map(cell_text, row) if text] for row in grid.rows[:SEARCHED_ROWS]]
    widest = max(map(len, filled), default=0)
    top = next((index for index, texts in enumerate(filled) if 2 * len(texts) > widest), None)
    if top is None or any(text[0].isdigit() for text in filled[top]):
        return SourceTable(grid, 0, 0)
    return table_at(grid, top)
