"""Which column is what, judged by its header and its values together."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import timedelta

from quayplan.core.model.names import natural_key
from quayplan.core.reading.cells.cell import Cell, cell_text, is_undecided, plain_text
from quayplan.core.reading.cells.moments import clock_of, is_no_date, stamp_of
from quayplan.core.reading.cells.values import count_parts
from quayplan.core.reading.columns.status import says_cancelled
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.vocabulary import (
    WEAK,
    Meaning,
    is_actual,
    is_planned_then_actual,
    meanings,
    names_trade,
    names_transshipment,
    speaks_of_time,
    squeezed,
)
from quayplan.core.reading.common.roles import CLOCK_OF, COUNTING, TOTALS, Role

Roles = tuple[Role | None, ...]  # one for each column
_Candidates = dict[Role, dict[int, Meaning]]  # by column, from the left

_STATUS_ROWS = 1_000  # searched for a cancellation under a header that we do not know
_NOT_A_SITE = re.compile(
    r"[\d.]+|모선|본선|자선|바지선?|부선|피더선?|[내외]항선?|[입출접이][항안]|부?정기선?|임시|신규|변경|취소|예정|확정|완료"
    r"|계획|작업중?|접안중|컨테이너선?|일반|벌크|국적선?|외국적?선?|수[입출]|환적"
)


def guess_roles(table: SourceTable, yard_names: Sequence[str] = ()) -> Roles:
    """Columns may share a role: counts are then added up, and of the rest the best is tried first."""
    found = _candidates(table)
    _add_yards(found, table, yard_names)
    if not found[Role.BERTH]:  # 부두 is a site beside a berth, but the berth when it stands alone
        for column in [c for c in found[Role.SITE] if "부두" in squeezed(table.headers[c])][:1]:
            found[Role.BERTH][column] = found[Role.SITE].pop(column)
    chosen: dict[Role, list[int]] = {
        role: _best(found[role])[:1] for role in (Role.VOYAGE, Role.BERTH, Role.SITE, Role.MAX_CRANES)
    }
    names = _best(found[Role.VESSEL])[:1]
    chosen[Role.VESSEL] = names + [column for column, name in found[Role.VESSEL].items() if name.rank == 1]
    chosen[Role.STATUS] = list(found[Role.STATUS])
    chosen |= _counts(found, table) | _times(found, table)
    roles = {column: role for role, columns in chosen.items() for column in columns}
    return tuple(roles.get(column) for column in range(len(table.headers)))


def meaning_as(header: str, role: Role) -> Meaning | None:
    """How well a header names a role, if it does at all."""
    return next(
        (meaning for meaning in meanings(header) if role in (meaning.role, CLOCK_OF.get(meaning.role))), None
    )


def columns_with(roles: Roles, role: Role, table: SourceTable) -> list[int]:
    """The best named first: an actual time before a planned one, a name before a call sign."""
    columns = [column for column, its_role in enumerate(roles) if its_role is role]
    return sorted(
        columns, key=lambda c: -(found.rank if (found := meaning_as(table.headers[c], role)) else WEAK)
    )


def actual_part(cell: Cell, header: str) -> Cell:
    """Of two whole times in one cell under `ETB/ATB`, the second, if it is known yet."""
    parts = re.split(r"\s/\s|\n", cell) if isinstance(cell, str) and is_planned_then_actual(header) else []
    if len(parts) != 2 or ":" not in parts[0]:
        return cell
    return parts[0] if is_undecided(parts[1]) else parts[1]


def holds_counts(table: SourceTable, column: int) -> bool:
    """Whether the column's values look like numbers of containers, whatever its header."""
    values = table.sample(column)
    return bool(values) and _many(values, _is_count)


def _many(values: list[Cell], test: Callable[[Cell], object]) -> bool:
    """A column passes even with many bad cells, which are then reported row by row."""
    return 3 * sum(bool(test(value)) for value in values) >= len(values)


def _is_count(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[-+(']?\d[\d,.' ’]*\)?\s*(?:[a-z]{2,5}|[가-힣]{1,2})?", plain_text(cell)))


def _is_several(cell: Cell) -> bool:
    return len(count_parts(cell)) > 1 and ":" not in cell_text(cell)


def _is_date(cell: Cell) -> bool:
    """Plainly so, unlike a berth called `1-2`."""
    stamp = stamp_of(cell)
    return stamp is not None and (stamp.has_year or stamp.clock is not None)


def _holds_clocks(header: str, values: list[Cell]) -> bool:
    timely = speaks_of_time(header)

    def is_clock(cell: Cell) -> bool:
        if timely and isinstance(cell, float) and 0 <= cell <= 24:  # 18.3, which is no 18 March
            return True
        return clock_of(cell) is not None and (timely or ":" in cell_text(cell))

    return bool(values) and _many(values, is_clock)


def _holds_days(values: list[Cell]) -> bool:
    """Dates that lack their time of day."""
    return bool(values) and all(
        stamp.clock in (None, timedelta()) for stamp in filter(None, map(stamp_of, values))
    )


def _confirmed(meaning: Meaning, header: str, values: list[Cell]) -> Role | None:
    """The role that the values allow, of those that this meaning stands for."""
    role = meaning.role
    if role in CLOCK_OF:
        known = [cell for cell in values if not is_no_date(cell)]
        if _holds_clocks(header, known or values):
            return CLOCK_OF[role]
        return role if _many(known, lambda cell: stamp_of(actual_part(cell, header))) else None
    if role in (Role.COUNTS, Role.TOTAL) and values and _many(values, _is_several):
        return Role.COUNTS
    if role is Role.COUNTS:
        return None if values else role
    if role in (*TOTALS, Role.TOTAL, Role.MAX_CRANES):
        return role if not values or any(map(_is_count, values)) else None
    if role is Role.SITE and meaning.rank == WEAK:
        return None if _many(values, lambda cell: _NOT_A_SITE.fullmatch(plain_text(cell))) else role
    if role is Role.BERTH:  # `Berth` may also head the time of berthing
        times = sum(":" in cell_text(cell) and bool(stamp_of(cell) or clock_of(cell)) for cell in values)
        return None if 2 * times > len(values) else role
    return role


def _candidates(table: SourceTable) -> _Candidates:
    found: _Candidates = defaultdict(dict)
    for column, header in enumerate(table.headers):
        values = table.sample(column)
        options = ((_confirmed(meaning, header, values), meaning) for meaning in meanings(header))
        role, meaning = next((option for option in options if option[0]), (None, None))
        if role and meaning:
            found[role][column] = meaning
        elif (named := _plain_count(header)) and values:  # better row errors than a silent 0
            found[named][column] = Meaning(named, WEAK - 1)
        elif any(map(says_cancelled, {table.grid.cell(row, column) for row in table.body[:_STATUS_ROWS]})):
            found[Role.STATUS][column] = Meaning(Role.STATUS, WEAK)
    return found


def _plain_count(header: str) -> Role | None:
    """Discharge or load, where the header leaves no doubt of it."""
    sure = (meaning.role for meaning in meanings(header) if meaning.whole and meaning.rank > WEAK)
    return next((role for role in sure if role in (Role.DISCHARGE, Role.LOAD)), None)


def _best(candidates: dict[int, Meaning]) -> list[int]:
    best = max(((meaning.rank, meaning.whole) for meaning in candidates.values()), default=None)
    return [column for column, meaning in candidates.items() if (meaning.rank, meaning.whole) == best]


def _add_yards(found: _Candidates, table: SourceTable, yard_names: Sequence[str]) -> None:
    """Columns named after the terminal's yards. One called `Import` is a yard only beside others."""
    keys = {natural_key(name) for name in yard_names}
    keys |= {key for name in yard_names for word in ("yard", "장치장") for key in _with_word(name, word)}
    named = [
        column
        for column, header in enumerate(table.headers)
        if not keys.isdisjoint(map(natural_key, (header, header.rpartition("\n")[2])))
        and _many(table.sample(column), _is_count)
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


def _counts(found: _Candidates, table: SourceTable) -> dict[Role, list[int]]:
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


def _times(found: _Candidates, table: SourceTable) -> dict[Role, list[int]]:
    chosen: dict[Role, list[int]] = {}
    taken = {column for columns in found.values() for column in columns}
    for role, clock_role in CLOCK_OF.items():
        weak = {column for column, meaning in found[role].items() if meaning.rank == WEAK}
        dates = sorted(set(found[role]) - weak or weak)
        days = [column for column in dates if _holds_days(table.sample(column))]
        after = (c + 1 + _is_weekday(table, c + 1) for c in days)
        beside = [c for c in after if c not in taken and _is_bare_clock(table, c)]
        clocks = [*found[clock_role], *beside]
        clocks = [c for c in clocks if not dates or nearest_date(c, dates) in days]
        timed = {nearest_date(column, dates) for column in clocks} if dates else set()
        # A few dates under a header that speaks of time may just happen to be midnights.
        timed |= {c for c in days if speaks_of_time(table.headers[c]) and len(table.sample(c)) < 4}
        if any(table.sample(column) for column in set(dates) - set(days)) or timed:
            dates = [column for column in dates if column not in days or column in timed]
        chosen[role], chosen[clock_role] = dates, clocks
    if not any(chosen.values()) and (found[Role.BERTH] or not table.depth):  # a plain pair of dates
        free = [c for c in range(len(table.headers)) if c not in taken and table.sample(c)]
        dated = [column for column in free if _many(table.sample(column), _is_date)]
        if len(dated) == 2:
            chosen[Role.ARRIVAL], chosen[Role.DEPARTURE] = dated[:1], dated[1:]
    return chosen


def _is_weekday(table: SourceTable, column: int) -> bool:
    return column < len(table.headers) and squeezed(table.headers[column]) in ("day", "weekday", "요일")


def _is_bare_clock(table: SourceTable, column: int) -> bool:
    if column >= len(table.headers):
        return False
    bare = re.fullmatch(r"(?:시간|시각|시|time|hour|hhmm)?\d?", squeezed(table.headers[column]))
    return bool(bare) and _holds_clocks(table.headers[column], table.sample(column))


def nearest_date(clock: int, dates: Sequence[int]) -> int:
    """The column of dates that a column of times belongs to. Dates usually come first."""
    return min(dates, key=lambda column: (abs(clock - column), column))
