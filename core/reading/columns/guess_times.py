"""Which columns hold the stay."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

from quayplan.core.reading.cells.moments import DateOrder, is_no_date, stamp_of
from quayplan.core.reading.columns.evidence import Candidates, holds_clocks, holds_days, is_date, many
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.time_words import is_completion, names_another_time, speaks_of_time
from quayplan.core.reading.columns.wording import WEAK, english, squeezed
from quayplan.core.reading.common.roles import CLOCK_OF, Role

_COMPARED_ROWS = 20
_SOME_SUMMER = datetime(2024, 7, 1)  # stands in for a year that is not written


def guess_times(found: Candidates, table: SourceTable) -> dict[Role, list[int]]:
    """The columns of arrivals and departures, and those of their times of day."""
    chosen: dict[Role, list[int]] = {}
    taken = {column for columns in found.values() for column in columns}
    _drop_other_ports(found, table)
    _drop_needless_completion(found, table)
    for role, clock_role in CLOCK_OF.items():
        weak = {column for column, meaning in found[role].items() if meaning.rank == WEAK}
        last_resort = {column for column, meaning in found[role].items() if is_completion(meaning)}
        dates = sorted((set(found[role]) - weak - last_resort or weak) | last_resort)
        days = [column for column in dates if holds_days(table.sample(column))]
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
        dated = [column for column in free if many(table.sample(column), is_date)]
        if len(dated) == 2:
            chosen[Role.ARRIVAL], chosen[Role.DEPARTURE] = dated[:1], dated[1:]
    elif bool(chosen[Role.ARRIVAL]) != bool(chosen[Role.DEPARTURE] or chosen[Role.DEPARTURE_TIME]):
        chosen |= _other_end(chosen, taken, table)
    return chosen


def _other_end(chosen: dict[Role, list[int]], taken: set[int], table: SourceTable) -> dict[Role, list[int]]:
    """The end of the stay that no header names, if just one column of times could be it."""
    known = (chosen[Role.ARRIVAL] or chosen[Role.DEPARTURE])[:1]
    role, step = (Role.DEPARTURE, 1) if chosen[Role.ARRIVAL] else (Role.ARRIVAL, -1)
    fitting = [
        column
        for column, header in enumerate(table.headers)
        if known
        and column not in taken
        and not names_another_time(header)
        and (values := table.sample(column))
        and many(values, is_date)
        and not holds_days(values)
        and _is_backwards(table, *(known[0], column)[::step]) is False
    ]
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
    stays = [[stamp_of(table.grid.cell(row, column)) for column in (arrival, departure)] for row in rows]
    readings = []
    for order in DateOrder:
        lengths = []
        for first, last in stays:
            if first and last and not (first.clock and last.clock):
                first, last = first._replace(clock=None), last._replace(clock=None)
            start = first.resolve(order, _SOME_SUMMER) if first else None
            if start and last and (end := last.resolve(order, start)):
                lengths.append(end - start)
        readings.append(lengths)
    likeliest = min(readings, key=lambda lengths: (-len(lengths), sum(map(abs, lengths), timedelta())))
    return 2 * sum(length < timedelta() for length in likeliest) > len(likeliest) if likeliest else None


def _drop_needless_completion(found: Candidates, table: SourceTable) -> None:
    """The end of the work is kept only if some row has it and no departure."""
    cell, departures = table.grid.cell, found[Role.DEPARTURE]
    completions = [column for column, meaning in departures.items() if is_completion(meaning)]
    others = [column for column in departures if column not in completions]
    if not others:
        others = [
            column for column, meaning in found[Role.DEPARTURE_TIME].items() if not is_completion(meaning)
        ]
    lacking = (row for row in table.body if all(is_no_date(cell(row, column)) for column in others))
    if completions and any(stamp_of(cell(row, column)) for row in lacking for column in completions):
        return
    for role in (Role.DEPARTURE, Role.DEPARTURE_TIME) if others else ():
        found[role] = {column: one for column, one in found[role].items() if not is_completion(one)}


def _is_weekday(table: SourceTable, column: int) -> bool:
    return column < len(table.headers) and squeezed(english(table.headers[column])) in (
        "day",
        "weekday",
        "요일",
    )


def _is_bare_clock(table: SourceTable, column: int) -> bool:
    if column >= len(table.headers):
        return False
    bare = re.fullmatch(r"(?:시간|시각|시|time|hour|hhmm)?\d?", squeezed(english(table.headers[column])))
    return bool(bare) and holds_clocks(table.headers[column], table.sample(column))


def nearest_date(clock: int, dates: Sequence[int]) -> int:
    """The column of dates that a column of times belongs to. Dates usually come first."""
    return min(dates, key=lambda column: (abs(clock - column), column))
