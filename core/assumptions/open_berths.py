"""Berths for the calls whose rows name none, with whatever the file hints about their place."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from statistics import median

from quayplan.core.assumptions.berthing import assume_berths, further_names
from quayplan.core.model.names import natural_key
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Terminal

Marks = tuple[float, ...]  # one or both ends of a ship, in metres or bollards

_USUAL_LENGTH = 200  # metres
_BOLLARD_SPACING = 20  # metres
_OFTEN = 0.25  # of the calls; two feeders now and then do not make two berths of one
_MOST_BOLLARDS = 150  # higher marks are metres


def fill_berths(
    calls: dict[int, Call],
    marks: Mapping[int, Marks],
    prefixes: Mapping[int, str],
    terminal: Terminal | None,
    *,
    may_add: bool,
) -> None:
    """Changes `calls`. All three are by row. A prefix is that of a site or a quay with berths of its own."""
    by_prefix = defaultdict(list)
    for row in calls:
        by_prefix[prefixes.get(row, "")].append(row)
    for prefix, rows in by_prefix.items():
        if all(calls[row].berth for row in rows):
            continue
        given = sorted({calls[row].berth for row in rows} - {""}, key=lambda name: (natural_key(name), name))
        elsewhere = {call.berth for row, call in calls.items() if prefixes.get(row, "") != prefix} - {
            *given,
            "",
        }
        berths = _usable(terminal, given, elsewhere)
        berths = [name for name in berths if name.startswith(prefix) or name in given] or berths
        names = further_names(
            [*berths, *sorted(elsewhere), *(terminal.berth_names if terminal else ())], prefix
        )
        placed = {row: marks[row] for row in rows if marks.get(row)}
        if placed and not given:
            stretches = _stretches(placed, calls, len(berths))
            berths = berths or [next(names) for _stretch in range(max(stretches.values()) + 1)]
            wishes = {row: berths[stretch] for row, stretch in stretches.items()}
        else:
            wishes = _beside_given(placed, calls) or _named_once(rows, calls)
        seen = [
            *rows,
            *(row for row, call in calls.items() if call.berth and prefixes.get(row, "") != prefix),
        ]
        by_index = {index: wishes[row] for index, row in enumerate(rows) if row in wishes}
        berthed = assume_berths([calls[row] for row in seen], berths, names if may_add else None, by_index)
        calls.update(zip(seen, berthed, strict=True))


def long_quays(calls: Mapping[int, Call], marks: Mapping[int, Marks]) -> set[str]:
    """The named berths at which ships often lie side by side, so that each is a quay of several berths."""
    by_name = defaultdict(list)
    for row in sorted(calls, key=lambda row: calls[row].arrival):
        if calls[row].berth and marks[row]:
            by_name[calls[row].berth].append(row)
    quays = set()
    for name, rows in by_name.items():
        stretches = _stretches({row: marks[row] for row in rows}, calls, 0)
        beside = sum(
            calls[b].arrival < calls[a].departure and stretches[a] != stretches[b] for a, b in pairwise(rows)
        )
        if beside >= _OFTEN * len(rows):
            quays.add(name)
    return quays


def _usable(terminal: Terminal | None, given: list[str], elsewhere: set[str]) -> list[str]:
    """The berths in order along the quay, without those of other sites and those that no crane can work."""
    if terminal is None:
        return given
    workable = [berth.name for berth in terminal.berths if berth.max_cranes != 0] or terminal.berth_names
    own = [name for name in workable if name not in elsewhere]
    return [*own, *(name for name in given if name not in terminal.berth_names)] or list(workable)


def _middle(marks: Marks) -> float:
    return (min(marks) + max(marks)) / 2


def _stretches(placed: Mapping[int, Marks], calls: Mapping[int, Call], berths: int) -> dict[int, int]:
    """Which stretch of the quay each ship lies in, from 0. With `berths`, they are spread over so many.

    The stretches are the fewest points that every ship covers one of. A short ship counts as a usual one, or
    feeders would cut the quay into more berths than it has.
    """
    spans = [max(marks) - min(marks) for marks in placed.values() if len(set(marks)) > 1]
    lengths = [length for row in placed if (length := calls[row].length)] or [_USUAL_LENGTH]
    in_bollards = max(map(max, placed.values())) <= _MOST_BOLLARDS
    usual = median(spans) if spans else median(lengths) / (_BOLLARD_SPACING if in_bollards else 1)
    halves = {row: max(usual, max(marks) - min(marks)) / 2 for row, marks in placed.items()}
    shared: list[list[float]] = []  # for each stretch, the part of the quay that all its ships cover
    for high, low in sorted(
        (_middle(m) + halves[row], _middle(m) - halves[row]) for row, m in placed.items()
    ):
        if shared and low < shared[-1][1]:
            shared[-1][0] = max(shared[-1][0], low)
        else:
            shared.append([low, high])
    points = [sum(part) / 2 for part in shared]
    scale = (berths or len(points)) / len(points)
    return {row: int((_nearest(points, _middle(marks)) + 0.5) * scale) for row, marks in placed.items()}


def _nearest(points: Sequence[float], mark: float) -> int:
    return min(range(len(points)), key=lambda place: abs(points[place] - mark))


def _beside_given(placed: Mapping[int, Marks], calls: Mapping[int, Call]) -> dict[int, str]:
    """The berth that the file names for ships at about the same marks."""
    middles = defaultdict(list)
    for row, marks in placed.items():
        if calls[row].berth:
            middles[calls[row].berth].append(_middle(marks))
    names = list(middles)
    points = [median(marks) for marks in middles.values()]
    return {row: names[_nearest(points, _middle(marks))] for row, marks in placed.items() if names}


def _named_once(rows: list[int], calls: Mapping[int, Call]) -> dict[int, str]:
    """The berth above, in a file that lists berth after berth: time starts again with each one."""
    starts = [(before, row) for before, row in pairwise(rows) if calls[row].berth and not calls[before].berth]
    follows = all(calls[a].arrival <= calls[b].arrival for a, b in pairwise(rows) if not calls[b].berth)
    restarts = sum(calls[row].arrival < calls[before].arrival for before, row in starts)
    wishes = {}
    above = ""
    for row in rows if follows and starts and 2 * restarts >= len(starts) else ():
        above = wishes[row] = calls[row].berth or above
    return wishes
