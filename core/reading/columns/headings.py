"""Schedules that list one berth after another, each under its name and with no column for it."""

import re
from collections.abc import Sequence

from quayplan.core.reading.cells.cell import cell_text
from quayplan.core.reading.cells.grid import Grid
from quayplan.core.reading.columns.wording import english_words

_BERTH = r"(?:berth|quay|pier|wharf|dock|jetty|\w*선석|\w*부두)(?: no| number)?"
_NUMBER = r"(?:no )?(?:[a-z]{1,3} )?\d{1,3}(?: \d\d?)?(?: \w)?|[a-z]|(?:north|south|east|west)(?:ern)?"
_HEADING = re.compile(
    rf"(?:.* )?{_BERTH} (?:{_NUMBER})(?: .*)?|(?:제 )?(?:{_NUMBER}) {_BERTH}|(?!k?w)[a-z]{{1,2}} \d\d?"
    r"|(?:\w+ ){1,2}(?:quay|wharf|pier)|(?:quay|wharf|pier)(?: (?!plan|sched)\D+)|.+\wkai"
)


def names_a_berth(heading: str) -> bool:
    """`Ships at Berth 2`, `Albert Quay (350 m)` or `B2`, but not `Berth plan` or the week `W12`."""
    return bool(_HEADING.fullmatch(english_words(heading[:60].partition("(")[0])))


def joined_by_berth(grids: Sequence[Grid]) -> Grid:
    """The sheets or tables of several berths as one, each under a row with its name."""
    joined = Grid(" + ".join(grid.name for grid in grids), [], from_1904=grids[0].from_1904)
    for grid in grids:
        joined.rows.append([next(filter(names_a_berth, grid.titles), grid.name)])
        top = len(joined.rows)
        joined.rows.extend(grid.rows)
        joined.struck.update((top + row, column) for row, column in grid.struck)
        joined.repeated.update((top + row, column) for row, column in grid.repeated)
        joined.hidden_rows.update(top + row for row in grid.hidden_rows)
        joined.hidden_columns.update(grid.hidden_columns)
    return joined


def berths_by_heading(grid: Grid) -> dict[int, str]:
    """For each row under a berth's name that has a row to itself, that name. One name alone is a title."""
    berths = {}
    above = ""
    for row in grid.filled_rows:
        texts = [cell_text(cell) for cell in set(grid.rows[row]) - {""}]
        if len(texts) == 1 and names_a_berth(texts[0]):
            above = texts[0]
        if above:
            berths[row] = above
    return berths if len(set(berths.values())) > 1 else {}
