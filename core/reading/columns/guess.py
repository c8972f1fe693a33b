"""Which column is what, judged by its header and its values together."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import timedelta
from itertools import combinations, filterfalse

from quayplan.core.model.names import natural_key
from quayplan.core.reading.cells.cell import Cell, cell_text, plain_text
from quayplan.core.reading.cells.moments import DateOrder, stamp_of, stay_lengths
from quayplan.core.reading.cells.values import parse_marks
from quayplan.core.reading.columns.evidence import (
    Candidates,
    confirmed,
    holds_clocks,
    holds_days,
    holds_detail,
    holds_weights,
    is_count,
    is_date,
    many,
    meaning_as,
)
from quayplan.core.reading.columns.status import says_cancelled
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.time_words import is_actual, names_another_time, speaks_of_time
from quayplan.core.reading.columns.vocabulary import (
    CONTAINER_SHIP,
    OTHER_SHIP,
    detail_role,
    labelled_counts,
    meanings,
    names_a_part,
    names_trade,
    names_transshipment,
)
from quayplan.core.reading.columns.wording import WEAK, Meaning, english, squeezed
from quayplan.core.reading.common.roles import CLOCK_OF, COUNTING, SINGLE, TOTALS, WORK_TIMES, Role, Roles

_QUAYS = re.compile("부두|码头|碼頭|埠頭|ふ頭")  # a site beside a berth, but the berth when it stands alone
_NAME = re.compile(r"\D{2,40}\d{0,4}\D{0,20}|(?:IMO ?)?\d{7}")  # of a ship, or its IMO number
_STAND_INS = (1, WEAK - 1)  # the ranks of a call sign and an IMO number, for rows with no name
_SHORTEST_STRETCH = 50  # metres
_FEWEST_BOLLARDS = 3  # that a ship spans
_STATUS_ROWS = 1_000  # searched for a cancellation under a header that we do not know
_COMPARED_ROWS = 20


def guess_roles(table: SourceTable, yard_names: Sequence[str] = ()) -> Roles:
    """Columns may share a role: counts are then added up, and of the rest the best is tried first."""
    found = _candidates(table)
    _add_yards(found, table, yard_names)
    _drop_hidden(found, table)
    if not found[Role.BERTH]:
        for column in [c for c in found[Role.SITE] if _QUAYS.search(squeezed(table.headers[c]))][:1]:
            found[Role.BERTH][column] = found[Role.SITE].pop(column)
    if not found[Role.BERTH]:
        _add_dated_berths(found, table)
    chosen: dict[Role, list[int]] = {
        role: _best(found[role])[:1] for role in (Role.VOYAGE, Role.BERTH, Role.SITE, Role.MAX_CRANES)
    }
    names = _best(found[Role.VESSEL])[:1]
    chosen[Role.VESSEL] = names + [c for c, name in found[Role.VESSEL].items() if name.rank in _STAND_INS]
    chosen |= {role: list(found[role]) for role in (Role.STATUS, Role.POSITION)}
    chosen |= _counts(found, table) | _times(found, table)
    roles = {column: role for role, columns in chosen.items() for column in columns}
    for column in sorted(range(len(table.headers)), key=table.grid.hidden_columns.__contains__):
        role = _by_values(table, column, set(roles.values()))
        if role and (column not in roles or (roles[column], role) == (Role.STATUS, Role.COUNTS)):
            roles[column] = role
    if Role.ARRIVAL in roles.values() and Role.VESSEL not in roles.values():
        roles |= dict.fromkeys(_most_like_names(table, roles), Role.VESSEL)
    return tuple(roles.get(column) for column in range(len(table.headers)))


def _by_values(table: SourceTable, column: int, taken: set[Role]) -> Role | None:
    """The role for which the values speak, of a column that is left over or holds remarks."""
    values = table.sample(column)
    texts = list(map(plain_text, values))
    role = detail_role(table.headers[column])
    if role in (None, Role.SHIP_TYPE) and _holds_ship_types(texts, is_named=role is Role.SHIP_TYPE):
        return Role.SHIP_TYPE
    if taken.isdisjoint(COUNTING) and 2 * sum(len(labelled_counts(text)) > 1 for text in texts) > len(values):
        return Role.COUNTS
    if role in (None, Role.SHIP_TYPE) or (role in SINGLE and role in taken):
        return None
    return role if role and holds_detail(role, values) else None


def _holds_ship_types(texts: list[str], *, is_named: bool) -> bool:
    """Under any header, `Containerschiff` alone is a type, but `Blue Container Line` is a carrier."""
    boxes = list(filter(CONTAINER_SHIP.search, texts))
    others = list(filter(OTHER_SHIP.search, texts if is_named else filterfalse(str.isdecimal, texts)))
    if is_named or any(re.fullmatch(r"\S+(?: ship| vessel)?", text) for text in boxes):
        return bool(boxes or others)
    return bool(others) and 3 * len(boxes + others) > 2 * len(texts)


def _most_like_names(table: SourceTable, taken: dict[int, Role]) -> list[int]:
    """The column, if any, with the most different words. Carriers and agents recur more than ships."""
    least_share = 0.75 if Role.VOYAGE in taken.values() else 0.25  # calls can also go by their voyages
    free = [c for c, header in enumerate(table.headers) if c not in taken and not names_another_time(header)]
    names = {c: set(filter(_NAME.fullmatch, map(cell_text, table.sample(c)))) for c in free}
    fitting = [c for c in free if len(names[c]) > least_share * len(table.sample(c))]
    codes = {c for c in fitting if not any(" " in name or len(name) > 6 for name in names[c])}
    return sorted(fitting, key=lambda column: (-len(names[column]), column in codes))[:1]


def _drop_hidden(found: Candidates, table: SourceTable) -> None:
    """What the planner sees counts. A hidden yard, or part of a count, gives way only to its own like."""
    for role, columns in found.items():
        hidden = table.grid.hidden_columns.intersection(columns)
        shown = {table.headers[c]: columns[c].rank for c in columns.keys() - hidden if table.sample(c)}
        is_sure = role is not Role.YARD and any(rank > WEAK for rank in shown.values())
        for column in hidden:
            header = table.headers[column]
            if header in shown or (is_sure and not names_a_part(header)):
                del columns[column]


def _add_dated_berths(found: Candidates, table: SourceTable) -> None:
    """Excel makes a date of `1-2`. Bare days under `Berth` are berths, if another column has the arrivals."""
    for column, header in enumerate(table.headers):
        meaning = meaning_as(header, Role.BERTH)
        is_spare = found[Role.ARRIVAL].keys() - {column} and not _clocks_beside(table, [column])
        if meaning and is_spare and holds_days(table.sample(column)) and column not in found[Role.POSITION]:
            found[Role.ARRIVAL].pop(column, None)
            found[Role.BERTH][column] = meaning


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

    Bollards such as `01-14` lie closer, but unlike berths they overlap from ship to ship. Single numbers
    count only under a header that speaks of a position, and if they seldom come again.
    """
    found = list(filter(None, map(parse_marks, values)))
    if 2 * sum(max(marks) - min(marks) >= _SHORTEST_STRETCH for marks in found) > len(values):
        return True
    ranges = [sorted(marks) for marks in found if max(marks) - min(marks) >= _FEWEST_BOLLARDS]
    if 3 * len(ranges) > 2 * len(values):
        return any(a[0] < b[0] < a[1] != b[1] for a, b in combinations(sorted(ranges), 2))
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
    spellings = ("{}", "yard {}", "{} yard", "장치장 {}", "{} 장치장")
    keys = {natural_key(spelling.format(name)) for name in yard_names for spelling in spellings}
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


def _times(found: Candidates, table: SourceTable) -> dict[Role, list[int]]:
    """The columns of arrivals and departures, and those of their times of day."""
    chosen: dict[Role, list[int]] = {}
    taken = {column for columns in found.values() for column in columns}
    _drop_other_ports(found, table)
    for role, clock_role in CLOCK_OF.items():
        weak = {column for column, meaning in found[role].items() if meaning.rank == WEAK}
        dates = sorted(set(found[role]) - weak or weak)
        days = [column for column in dates if holds_days(table.sample(column))]
        clocks = [*found[clock_role], *_clocks_beside(table, days, taken)]
        clocks = [c for c in clocks if not dates or nearest_date(c, dates) in days]
        timed = {nearest_date(column, dates) for column in clocks} if dates else set()
        # A few dates under a header that speaks of time may just happen to be midnights.
        timed |= {c for c in days if speaks_of_time(table.headers[c]) and len(table.sample(c)) < 4}
        if any(table.sample(column) for column in set(dates) - set(days)) or timed:
            dates = [column for column in dates if column not in days or column in timed]
        chosen[role], chosen[clock_role] = dates, clocks
    for role in WORK_TIMES:
        chosen[role] = [*found[role], *_clocks_beside(table, list(found[role]), taken)]
    has_end = chosen[Role.DEPARTURE] or chosen[Role.DEPARTURE_TIME] or chosen[Role.WORK_END]
    has_counts = found[Role.DISCHARGE] or found[Role.TOTAL]
    if not any(chosen.values()) and (found[Role.BERTH] or has_counts or not table.depth):
        dated = _unnamed_dates(table, taken)
        if len(dated) == 2 or (len(dated) == 1 and has_counts):
            chosen[Role.ARRIVAL], chosen[Role.DEPARTURE] = dated[:1], dated[1:]
    elif bool(chosen[Role.ARRIVAL]) != bool(has_end):
        chosen |= _other_end(chosen, taken, table)
    return chosen


def _unnamed_dates(table: SourceTable, taken: set[int]) -> list[int]:
    """The columns of dates that have no role, and whose headers do not rule out the stay."""
    free = (c for c, header in enumerate(table.headers) if c not in taken and not names_another_time(header))
    return [column for column in free if table.sample(column) and many(table.sample(column), is_date)]


def _other_end(chosen: dict[Role, list[int]], taken: set[int], table: SourceTable) -> dict[Role, list[int]]:
    """The end of the stay that no header names, if just one column of times could be it."""
    known = (chosen[Role.ARRIVAL] or chosen[Role.DEPARTURE] or chosen[Role.WORK_END])[:1]
    role, step = (Role.DEPARTURE, 1) if chosen[Role.ARRIVAL] else (Role.ARRIVAL, -1)
    timed = (column for column in _unnamed_dates(table, taken) if not holds_days(table.sample(column)))
    fitting = [c for c in timed if known and _is_backwards(table, *(known[0], c)[::step]) is False]
    return {role: fitting} if len(fitting) == 1 else {}


def _drop_other_ports(found: Candidates, table: SourceTable) -> None:
    """A departure before every arrival, or an arrival after every departure, is another port's."""
    arrivals, departures = ([c for c in found[role] if table.sample(c)] for role in CLOCK_OF)
    if len(arrivals) + len(departures) < 3 or len(arrivals) * len(departures) not in range(1, 50):
        return
    backwards = {(a, d): _is_backwards(table, a, d) for a in arrivals for d in departures}
    for role, side, columns in ((Role.ARRIVAL, 0, arrivals), (Role.DEPARTURE, 1, departures)):
        verdicts = {
            c: {said for pair, said in backwards.items() if pair[side] == c} - {None} for c in columns
        }
        elsewhere = [column for column in columns if verdicts[column] == {True}]
        for column in elsewhere if len(elsewhere) < len(columns) else ():
            del found[role][column]


def _is_backwards(table: SourceTable, arrival: int, departure: int) -> bool | None:
    """Whether most ships would leave before they come, however the dates are read. `None` if no row tells."""
    rows = table.sampled_rows[:: max(1, len(table.sampled_rows) // _COMPARED_ROWS)]
    cell = table.grid.cell
    stays = [(stamp_of(cell(row, arrival)), stamp_of(cell(row, departure))) for row in rows]
    readings = [list(stay_lengths(stays, order)) for order in DateOrder]
    likeliest = min(readings, key=lambda lengths: (-len(lengths), sum(map(abs, lengths), timedelta())))
    return 2 * sum(length < timedelta() for length in likeliest) > len(likeliest) if likeliest else None


def _clocks_beside(table: SourceTable, dates: list[int], taken: Collection[int] = ()) -> list[int]:
    """The columns of times of day that follow these dates, or their weekdays, under no name of their own."""
    names = {column: squeezed(english(header)) for column, header in enumerate(table.headers)}
    after = (column + 1 + (names.get(column + 1) in ("day", "weekday", "요일")) for column in dates)
    return [
        column
        for column in after
        if column in names
        and column not in taken
        and re.fullmatch(r"(?:시간|시각|시|time|hour|hhmm)?\d?", names[column])
        and holds_clocks(table.headers[column], table.sample(column))
    ]


def nearest_date(clock: int, dates: Sequence[int]) -> int:
    """The column of dates that a column of times belongs to. Dates usually come first."""
    return min(dates, key=lambda column: (abs(clock - column), column))
