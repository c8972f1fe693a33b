"""Which column is what, judged by its header and its values together."""

import re
from collections import defaultdict
from collections.abc import Sequence

from quayplan.core.model.names import natural_key
from quayplan.core.reading.cells.cell import Cell
from quayplan.core.reading.cells.measures import parse_marks
from quayplan.core.reading.columns.detail_words import detail_role
from quayplan.core.reading.columns.evidence import (
    Candidates,
    confirmed,
    holds_detail,
    holds_weights,
    is_count,
    many,
)
from quayplan.core.reading.columns.guess_times import guess_times
from quayplan.core.reading.columns.status import says_cancelled
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.time_words import is_actual
from quayplan.core.reading.columns.vocabulary import meanings, names_trade, names_transshipment
from quayplan.core.reading.columns.wording import WEAK, Meaning, english, squeezed
from quayplan.core.reading.common.roles import COUNTING, SINGLE, TOTALS, Role, Roles

_QUAYS = re.compile("부두|码头|碼頭|埠頭|ふ頭")  # a site beside a berth, but the berth when it stands alone
_SHORTEST_STRETCH = 50  # metres
_STATUS_ROWS = 1_000  # searched for a cancellation under a header that we do not know


def guess_roles(table: SourceTable, yard_names: Sequence[str] = ()) -> Roles:
    """Columns may share a role: counts are then added up, and of the rest the best is tried first."""
    found = _candidates(table)
    _add_yards(found, table, yard_names)
    if not found[Role.BERTH]:
        for column in [c for c in found[Role.SITE] if _QUAYS.search(squeezed(table.headers[c]))][:1]:
            found[Role.BERTH][column] = found[Role.SITE].pop(column)
    chosen: dict[Role, list[int]] = {
        role: _best(found[role])[:1] for role in (Role.VOYAGE, Role.BERTH, Role.SITE, Role.MAX_CRANES)
    }
    names = _best(found[Role.VESSEL])[:1]
    chosen[Role.VESSEL] = names + [column for column, name in found[Role.VESSEL].items() if name.rank == 1]
    chosen |= {role: list(found[role]) for role in (Role.STATUS, Role.POSITION)}
    chosen |= _counts(found, table) | guess_times(found, table)
    roles = {column: role for role, columns in chosen.items() for column in columns}
    for column, header in enumerate(table.headers):
        role = None if column in roles or not header else detail_role(header)
        if (
            role
            and not (role in SINGLE and role in roles.values())
            and holds_detail(role, table.sample(column))
        ):
            roles[column] = role
    return tuple(roles.get(column) for column in range(len(table.headers)))


def _candidates(table: SourceTable) -> Candidates:
    found: Candidates = defaultdict(dict)
    for column, header in enumerate(table.headers):
        values = table.sample(column)
        if holds_weights(table, column):
            continue
        options = ((confirmed(meaning, header, values), meaning) for meaning in meanings(header))
        role, meaning = next((option for option in options if option[0]), (None, None))
        if role is Role.BERTH and _holds_marks(header, values):
            found[Role.POSITION][column] = Meaning(Role.POSITION, 4)
        elif role and meaning:
            found[role][column] = meaning
        elif (named := _plain_count(header)) and values:  # better row errors than a silent 0
            found[named][column] = Meaning(named, WEAK - 1)
        elif any(map(says_cancelled, {table.grid.cell(row, column) for row in table.body[:_STATUS_ROWS]})):
            found[Role.STATUS][column] = Meaning(Role.STATUS, WEAK)
    return found


def _holds_marks(header: str, values: list[Cell]) -> bool:
    """Metre marks such as `120-410`, which unlike a berth called `1-2` lie a ship's length apart.

    Single numbers count only under a header that speaks of a position, and if they seldom come again.
    """
    found = list(filter(None, map(parse_marks, values)))
    if 2 * sum(max(marks) - min(marks) >= _SHORTEST_STRETCH for marks in found) > len(values):
        return True
    singles = {marks[0] for marks in found}
    scattered = 2 * len(singles) > len(values) and max(singles) - min(singles) >= 2 * _SHORTEST_STRETCH
    return scattered and detail_role(header) is Role.POSITION


def _plain_count(header: str) -> Role | None:
    """Discharge or load, where the header leaves no doubt of it. `Carga` may also be the kind of cargo."""
    if english(header) != header:
        return None
    sure = (meaning.role for meaning in meanings(header) if meaning.whole and meaning.rank > WEAK)
    return next((role for role in sure if role in (Role.DISCHARGE, Role.LOAD)), None)


def _best(candidates: dict[int, Meaning]) -> list[int]:
    best = max(((meaning.rank, meaning.whole) for meaning in candidates.values()), default=None)
    return [column for column, meaning in candidates.items() if (meaning.rank, meaning.whole) == best]


def _add_yards(found: Candidates, table: SourceTable, yard_names: Sequence[str]) -> None:
    """Columns named after the terminal's yards. One called `Import` is a yard only beside others."""
    keys = {natural_key(name) for name in yard_names}
    keys |= {key for name in yard_names for word in ("yard", "장치장") for key in _with_word(name, word)}
    named = [
        column
        for column, header in enumerate(table.headers)
        if not keys.isdisjoint(map(natural_key, (header, header.rpartition("\n")[2])))
        and many(table.sample(column), is_count)
    ]
    taken = {column: role for role, columns in found.items() for column in columns}
    if any(":" in table.headers[column] for column in found[Role.YARD]) or all(c in taken for c in named):
        return
    for column in named:
        if taken.get(column, Role.YARD) in COUNTING:
            found[taken.get(column, Role.YARD)].pop(column, None)
            found[Role.YARD][column] = Meaning(Role.YARD, 4)


def _with_word(name: str, word: str) -> list[tuple[tuple[int, int, str], ...]]:
    return [natural_key(f"{word} {name}"), natural_key(f"{name} {word}")]


def _counts(found: Candidates, table: SourceTable) -> dict[Role, list[int]]:
    chosen = {Role.YARD: list(found[Role.YARD])}
    several = _best(found[Role.COUNTS])[:1]
    for role in TOTALS:
        best = _best(found[role])
        if best and found[role][best[0]].rank <= WEAK and (several or chosen[Role.YARD]):
            continue
        distinct = list({table.headers[column]: column for column in reversed(best)}.values())[::-1]
        if best and found[role][best[0]].whole:  # the same figure twice, or planned and actual; not parts
            distinct = list({is_actual(table.headers[column]): column for column in reversed(best)}.values())
        if distinct and found[role][best[0]].whole and names_trade(table.headers[best[0]]):
            distinct += [c for c in found[role] if c not in best and names_transshipment(table.headers[c])]
        chosen[role] = distinct
    if not (chosen.get(Role.DISCHARGE) and chosen.get(Role.LOAD)) and several:
        return chosen | {Role.COUNTS: several, Role.DISCHARGE: [], Role.LOAD: []}
    if not any(chosen.get(role) for role in (Role.DISCHARGE, Role.LOAD, Role.YARD)):
        chosen[Role.TOTAL] = _best(found[Role.TOTAL])[:1]
    return chosen
