"""What a column's header and values say about it, before it is compared with the others."""

import re
from collections.abc import Callable
from datetime import timedelta

from quayplan.core.reading.cells.cell import Cell, cell_text, is_undecided, plain_text
from quayplan.core.reading.cells.clocks import clock_of
from quayplan.core.reading.cells.moments import is_no_date, stamp_of
from quayplan.core.reading.cells.values import count_parts, parse_length, parse_marks
from quayplan.core.reading.columns.table import Shape, SourceTable, shape_of
from quayplan.core.reading.columns.time_words import is_planned_then_actual, speaks_of_time, timed
from quayplan.core.reading.columns.vocabulary import meanings, names_a_count, names_weight
from quayplan.core.reading.columns.wording import WEAK, Meaning, english_words
from quayplan.core.reading.common.roles import CLOCK_OF, TOTALS, WORK_TIMES, Role, Roles

Candidates = dict[Role, dict[int, Meaning]]  # by column, from the left

_SHORTEST_USUAL_SHIP = 50  # metres; a column of less holds the lengths of boxes or of stays
_WEIGHED = re.compile(r"[\d,. ]+(?:m?t|m/t|ton(?:ne)?s?|tn|kgs?|톤|吨|トン)|[\d, ]*\d[.,](?:[1-9]0?|\d[1-9])")
_NOT_A_SITE = re.compile(
    r"[\d.]+|모선|본선|자선|바지선?|부선|피더선?|[내외]항선?|[입출접이][항안]|부?정기선?|임시|신규|변경|취소|예정|확정|완료"
    r"|계획|작업중?|접안중|컨테이너선?|일반|벌크|국적선?|외국적?선?|수[입출]|환적"
)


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


def holds_weights(table: SourceTable, column: int) -> bool:
    """Whether a column that is named like a count is in tonnes, by its header or by its values."""
    header, values = table.headers[column], table.sample(column)
    if not values or not names_a_count(header):
        return False
    if re.search(r"\bmts?\b", english_words(header)):  # which beside full containers means the empty ones
        return not any(re.search(r"\b(?:full|laden|fcl|ldn)\b", english_words(h)) for h in table.headers)
    above = table.grid.rows[table.top - 1][max(1, column - 2) : column + 1] if table.top else []
    if any(map(names_weight, [text for text in map(cell_text, above) if text][-1:])):
        return True  # a title over this column and its neighbours
    weighed = sum(bool(_WEIGHED.fullmatch(plain_text(cell))) for cell in values)
    return names_weight(header) or weighed >= max(2, len(values) / 2)


def holds_detail(role: Role, values: list[Cell]) -> bool:
    """Whether the values fit one of the roles that no call needs."""
    if role is Role.LENGTH:
        return bool(values) and many(values, lambda cell: (parse_length(cell) or 0) >= _SHORTEST_USUAL_SHIP)
    return bool(values) and (role is not Role.POSITION or many(values, parse_marks))


def many(values: list[Cell], test: Callable[[Cell], object]) -> bool:
    """A column passes even with many bad cells, which are then reported row by row."""
    return 3 * sum(bool(test(value)) for value in values) >= len(values)


def is_count(cell: Cell) -> bool:
    """A number, with or without a unit. Whether it is a whole one shows when its row is read."""
    return bool(
        re.fullmatch(r"[-+(']?\d[\d,.' ’]*\)?\s*(?:[a-z]{2,5}|[가-힣箱本個个]{1,2})?", plain_text(cell))
    )


def _is_several(cell: Cell) -> bool:
    return len(count_parts(cell)) > 1 and ":" not in cell_text(cell)


def is_date(cell: Cell) -> bool:
    """Plainly so, unlike a berth called `1-2`."""
    stamp = stamp_of(cell)
    return stamp is not None and (stamp.has_year or stamp.clock is not None)


def _is_time(cell: Cell) -> bool:
    if ":" in cell_text(cell):
        return bool(stamp_of(cell) or clock_of(cell))
    return (
        (shape_of(cell) is Shape.DATE or isinstance(cell, float))
        and len(cell_text(cell)) > 7
        and is_date(cell)
    )


def holds_clocks(header: str, values: list[Cell]) -> bool:
    """Times of day that lack their date."""
    timely = speaks_of_time(header)

    def is_clock(cell: Cell) -> bool:
        if timely and isinstance(cell, float) and 0 <= cell <= 24:  # 18.3, which is no 18 March
            return True
        return clock_of(cell) is not None and (timely or ":" in cell_text(cell))

    return bool(values) and many(values, is_clock)


def holds_days(values: list[Cell]) -> bool:
    """Dates that lack their time of day."""
    return bool(values) and all(
        stamp.clock in (None, timedelta()) for stamp in filter(None, map(stamp_of, values))
    )


def confirmed(meaning: Meaning, header: str, values: list[Cell]) -> Role | None:
    """The role that the values allow, of those that this meaning stands for."""
    role = meaning.role
    if role in (*CLOCK_OF, *WORK_TIMES):
        known = [cell for cell in values if not is_no_date(cell)]
        if role in WORK_TIMES and not any(is_date(cell) or ":" in cell_text(cell) for cell in known):
            return None  # `ETC` may be "et cetera", and `Completed` a share
        if holds_clocks(header, known or values):
            return CLOCK_OF.get(role, role)
        return role if many(known, lambda cell: stamp_of(actual_part(cell, header))) else None
    if role in (Role.COUNTS, Role.TOTAL) and values and many(values, _is_several):
        return Role.COUNTS
    if role is Role.COUNTS:
        return None if values else role
    if role in (*TOTALS, Role.TOTAL, Role.MAX_CRANES):
        return role if not values or any(map(is_count, values)) else None
    if role is Role.SITE and meaning.rank == WEAK:
        return None if many(values, lambda cell: _NOT_A_SITE.fullmatch(plain_text(cell))) else role
    if role is Role.BERTH or (role is Role.VOYAGE and timed(english_words(header))):
        times = sum(map(_is_time, values))  # `Berth` may also head the time of berthing
        return None if 2 * times > len(values) else role
    return role
