"""One berth's gangs through one period: which ship each one works, and when."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise

import numpy as np

from quayplan.core.cranes.gangs import Gangs
from quayplan.core.cranes.work.needs import HOUR, Needs
from quayplan.core.cranes.work.pieces import Piece, joined, steadied
from quayplan.core.cranes.work.shares import WORTH_JOINING, Claim, shares
from quayplan.core.model.plan import Plan


@dataclass(frozen=True)
class Turn:
    """One gang on one ship."""

    gang: int
    call: int
    start: datetime
    end: datetime
    needed: bool  # for the plan's moves, and not only a help


class BerthWork:
    """Gives out a berth's gangs, period after period. Ships lie in a row, so each has neighbouring gangs."""

    def __init__(self, plan: Plan, needs: Needs, berth: int) -> None:
        self._plan, self._needs, self._berth = plan, needs, berth
        self._row: list[int] = []  # the calls that are being worked, in order along the quay
        self._ship_of: dict[int, int] = {}  # by gang, as things stand
        self._first_gang = 0

    def turns(self, t: int, gangs: Gangs) -> list[Turn]:
        """Each gang's turns in a period, in order. Periods must be asked for in order."""
        limits = {call: self._limit(call) for call in self._needs.slots[t, self._berth]}
        pieces = steadied(joined(self._pieces(t, gangs)), limits)
        first = int(np.searchsorted(gangs.berths[0], self._berth))
        self._ship_of = {gang - self._first_gang + first: call for gang, call in self._ship_of.items()}
        by_gang: dict[int, list[Turn]] = defaultdict(list)
        for k, piece in enumerate(pieces):
            self._line_up(piece)
            claims = [self._claim(t, call, pieces, k) for call in self._row]
            given = shares(claims, len(piece.ready), piece.hours)
            if all(share == int(share) for share in given):
                made = list(self._whole(t, piece, claims, given, pieces[k + 1 :]))
            else:
                made = list(self._in_turn(piece, claims, given))
            made.sort(key=lambda turn: turn.start)
            self._ship_of = {turn.gang: turn.call for turn in made}
            for turn in made:
                _extend(by_gang[turn.gang], turn)
        self._first_gang = int(np.searchsorted(gangs.berths[-1], self._berth))
        turns = (turn for gang in sorted(by_gang) for turn in by_gang[gang])
        return [turn for turn in turns if turn.needed or turn.end - turn.start >= WORTH_JOINING * HOUR]

    def _pieces(self, t: int, gangs: Gangs) -> Iterator[Piece]:
        kept, delay = self._needs.slots[t, self._berth], self._plan.case.terminal.handover_time or timedelta()
        events = {time + wait for time in gangs.times[1:] for wait in (timedelta(), delay)}
        for s in sorted({s for slots in kept.values() for s in slots}):
            slot = self._plan.slots[s]
            edges = sorted({slot.start, slot.end, *(time for time in events if slot.start < time < slot.end)})
            parts = [Piece(s, a, b, *gangs.at(self._berth, a, delay), {}) for a, b in pairwise(edges)]
            whole = sum(len(part.ready) * part.hours for part in parts)
            for part in parts:
                share = len(part.ready) * part.hours / whole if whole else 0.0
                work = {call: share * self._needs.crane_hours(call, s) for call in kept if s in kept[call]}
                yield replace(part, work=work)

    def _line_up(self, piece: Piece) -> None:
        """A ship that is new lies at the end of the berth that has more free cranes."""
        self._row = [call for call in self._row if call in piece.work]
        for call in piece.work:
            if call not in self._row:
                busy = [k for k, gang in enumerate(piece.present) if self._ship_of.get(gang) in self._row]
                at_the_front = busy and busy[0] > len(piece.present) - 1 - busy[-1]
                self._row.insert(0 if at_the_front else len(self._row), call)

    def _limit(self, call: int) -> float:
        limit = self._plan.case.calls[call].crane_limit(self._plan.case.terminal.max_cranes_per_vessel)
        return math.inf if limit is None else limit

    def _claim(self, t: int, call: int, pieces: list[Piece], k: int) -> Claim:
        work = [piece.work.get(call, 0.0) for piece in pieces]
        return Claim(
            needed=work[k] / pieces[k].hours,
            limit=self._limit(call),
            held=sum(self._ship_of.get(gang) == call for gang in pieces[k].ready),
            later=max(w / piece.hours for w, piece in zip(work[k:], pieces[k:], strict=True)),
            work_left=sum(work[k:]) if t == self._plan.work[call].periods[-1] else 1e9,
            is_main=work.index(max(work)) == k,
        )

    def _whole(
        self, t: int, piece: Piece, claims: list[Claim], given: list[float], later: list[Piece]
    ) -> Iterator[Turn]:
        """Each ship keeps as many of its gangs as it can, and else takes those that stay at the berth."""
        staying, free = set(later[-1].ready if later else ()), 0
        for k, (call, claim) in enumerate(zip(self._row, claims, strict=True)):
            count, room = int(given[k]), piece.ready[free : len(piece.ready) - int(sum(given[k + 1 :]))]
            if not count:
                continue
            holders = [self._ship_of.get(gang) for gang in room]
            worth = [4 * (ship == call) - 2 * (ship in self._row[k + 1 :]) for ship in holders]
            totals = np.cumsum([0, *(w + (gang in staying) for w, gang in zip(worth, room, strict=True))])
            first = int((totals[count:] - totals[:-count]).argmax())
            free += first + count
            ends = t == self._plan.work[call].periods[-1] and not any(call in p.work for p in later)
            slot, end = self._plan.slots[piece.slot], piece.end
            if ends and piece.start <= slot.start and slot.end == piece.end:
                soonest = piece.start + piece.work[call] / count * HOUR
                end = self._needs.finish(call, piece.slot, count, soonest)
            gangs = sorted(room[first : first + count], key=lambda gang: self._ship_of.get(gang) != call)
            for rank, gang in enumerate(gangs):
                needed = ends or rank < claim.needed - 1e-4 or (claim.is_main and not rank)
                yield Turn(gang, call, piece.start, end, needed)

    def _in_turn(self, piece: Piece, claims: list[Claim], given: list[float]) -> Iterator[Turn]:
        """McNaughton's wrap-around rule: shares are laid end to end along the gangs, each one piece long."""
        edges = np.round(np.cumsum([0, *given]), 6).tolist()
        k = next((k for k, edge in enumerate(edges[1:-1]) if edge % 1), None)
        backwards = False
        # The first shared gang goes on with the ship that it has, or else the one to finish.
        if k is not None:
            holder = self._ship_of.get(piece.ready[int(edges[k + 1])])
            sooner = claims[k + 1].work_left < claims[k].work_left
            backwards = holder in self._row[k + 1 :] or (holder != self._row[k] and sooner)

        def moment(share: float) -> datetime:
            time = piece.start + (piece.end - piece.start) * (1 - share if backwards else share)
            on_the_minute = (time + timedelta(seconds=30)).replace(second=0, microsecond=0)
            return on_the_minute if 0 < share < 1 and piece.hours >= WORTH_JOINING else time

        for call, (low, high) in zip(self._row, pairwise(edges), strict=True):
            for k in range(int(low), min(math.ceil(high), len(piece.ready))):
                start, end = sorted((moment(max(0, low - k)), moment(min(1, high - k))))
                if start < end:
                    yield Turn(piece.ready[k], call, max(start, piece.start), min(end, piece.end), True)


def _extend(turns: list[Turn], turn: Turn) -> None:
    if turns and (turns[-1].call, turns[-1].end) == (turn.call, turn.start):
        turns[-1] = replace(turns[-1], end=turn.end, needed=turns[-1].needed or turn.needed)
    else:
        turns.append(turn)
