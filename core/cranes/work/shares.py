"""How the cranes at a berth are shared among its ships for a while."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

SLIVER = 1 / 6  # hours: no crane changes ship for less, unless that is all that the ship gets
WORTH_JOINING = 0.5  # hours of work for each crane, without which a spare one does not join a ship
NOISE = 1e-4  # cranes


@dataclass(frozen=True)
class Claim:
    """One ship's claim on its berth's cranes."""

    needed: float  # cranes, on average
    limit: float  # the most that it takes at once
    held: int  # just before
    later: float  # the most that it needs later in the shift
    work_left: float  # crane-hours, from now until it is finished
    is_main: bool  # this is its busiest time of the shift


def shares(claims: Sequence[Claim], cranes: int, hours: float) -> list[float]:
    """Each ship's cranes: whole numbers if there are enough, and else fractions, which are worked in turn."""
    needed = [min(claim.needed, claim.limit) for claim in claims]
    needed = [max(n, min(1, SLIVER / hours)) if c.is_main else n for n, c in zip(needed, claims, strict=True)]
    if sum(map(whole, needed)) > cranes:
        needed = [
            math.floor(n) if n % 1 * hours < SLIVER and (n >= 1 or not claim.is_main) else n
            for n, claim in zip(needed, claims, strict=True)
        ]
    if sum(map(whole, needed)) > cranes:
        return _in_turn(needed, cranes)
    given = [whole(n) for n in needed]
    for wishes in ([c.held for c in claims], [whole(c.later) for c in claims]):
        for k, (claim, wish) in enumerate(zip(claims, wishes, strict=True)):
            given[k] += max(0, int(min(min(wish, claim.limit) - given[k], cranes - sum(given))))
    for k in sorted(range(len(claims)), key=lambda k: -claims[k].work_left):
        useful = min(claims[k].limit, claims[k].work_left // WORTH_JOINING)
        given[k] += max(0, int(min(useful - given[k], cranes - sum(given))))
    return list(given)


def whole(cranes: float) -> int:
    """Rounded up, but not for a solver's noise."""
    return math.ceil(cranes - NOISE)


def _in_turn(needed: Sequence[float], cranes: int) -> list[float]:
    """Time to spare gives whole cranes to those who nearly need them, and lengthens the others' turns."""
    given = [n * min(1.0, cranes / sum(needed)) for n in needed]
    for k in sorted(range(len(given)), key=lambda k: whole(given[k]) - given[k]):
        if sum(given) - given[k] + whole(given[k]) <= cranes + NOISE:
            given[k] = whole(given[k])
    room = [whole(n) - n for n in given]
    spare = min(1.0, (cranes - sum(given)) / sum(room)) if sum(room) > NOISE else 0.0
    return [n + spare * more for n, more in zip(given, room, strict=True)]
