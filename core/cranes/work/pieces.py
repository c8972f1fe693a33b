"""A berth's period in pieces, with its ships' work spread over them so that cranes seldom change ship.

A solver may give two ships at one berth any share of each slot: to it they are all alike. Only each ship's
work in the period, and the berth's work in each piece, are kept here.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import combinations, pairwise, permutations

from quayplan.core.cranes.work.needs import HOUR
from quayplan.core.cranes.work.shares import NOISE, whole

_MOST_CELLS = 60  # of ships × pieces: the exchanges to try grow with the square of it
_IDLE = 3  # what a ship with no crane for a while counts for, in changes of one crane


@dataclass(frozen=True)
class Piece:
    """A time in which neither the berth's ships nor its gangs change."""

    slot: int  # the last one that it touches
    start: datetime
    end: datetime
    present: list[int]  # gangs in order along the rail, with those that are on their way here
    ready: list[int]
    work: dict[int, float]  # crane-hours by call

    @property
    def hours(self) -> float:
        """Its length."""
        return (self.end - self.start) / HOUR


def joined(pieces: Iterable[Piece]) -> list[Piece]:
    """Ships that share the berth take no notice of what happens at other berths."""
    found: list[Piece] = []
    for piece in pieces:
        last = found[-1] if found and len(piece.work) > 1 else None
        if last and (last.end, last.ready, last.work.keys()) == (piece.start, piece.ready, piece.work.keys()):
            work = {call: hours + piece.work[call] for call, hours in last.work.items()}
            found[-1] = replace(piece, start=last.start, work=work)
        else:
            found.append(piece)
    return found


def steadied(pieces: list[Piece], limits: Mapping[int, float]) -> list[Piece]:
    """Local search: two ships trade work between two pieces for as long as that saves changes."""
    if len(limits) < 2 or len(limits) * len(pieces) > _MOST_CELLS:
        return pieces
    while (best := min(_exchanges(pieces, limits), key=_changes, default=None)) is not None:
        if _changes(best) > _changes(pieces) - 0.01:
            break
        pieces = best
    return pieces


def _exchanges(pieces: list[Piece], limits: Mapping[int, float]) -> Iterator[list[Piece]]:
    """Ship `a` gains in one piece what `b` gains in the other, until one of them has whole cranes there."""
    for (j, one), (k, other) in combinations(enumerate(pieces), 2):
        for a, b in permutations(sorted(one.work.keys() & other.work.keys()), 2):
            cells = (one, a, 1), (one, b, -1), (other, a, -1), (other, b, 1)
            room = min(limits[c] * p.hours - p.work[c] if way > 0 else p.work[c] for p, c, way in cells)
            steps = {
                way * (cranes * piece.hours - piece.work[call])
                for piece, call, way in cells
                for now in [piece.work[call] / piece.hours + way * NOISE]
                for cranes in (math.floor(now) - 1, math.floor(now), math.ceil(now), math.ceil(now) + 1)
            }
            for step in sorted(step for step in steps if NOISE < step <= room + 1e-9):
                traded = pieces.copy()
                traded[j], traded[k] = _traded(one, a, b, step), _traded(other, b, a, step)
                yield traded


def _traded(piece: Piece, gains: int, loses: int, hours: float) -> Piece:
    work = {gains: piece.work[gains] + hours, loses: max(0.0, piece.work[loses] - hours)}
    return replace(piece, work=piece.work | work)


def _changes(pieces: list[Piece]) -> float:
    """Roughly how often a crane joins or leaves a ship."""
    cranes = [{call: hours / piece.hours for call, hours in piece.work.items()} for piece in pieces]
    total = sum(abs(a.get(c, 0) - b.get(c, 0)) for a, b in pairwise(cranes) for c in a.keys() | b.keys())
    for piece, needed in zip(pieces, cranes, strict=True):
        if sum(max(1, whole(n)) for n in needed.values()) > len(piece.ready):
            total += sum((abs(n - round(n)) > NOISE) + _IDLE * (n < 1 - NOISE) for n in needed.values())
    return total
