"""A terminal with a larger or a smaller fleet, whose crane list and outages still fit it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count as count_from

from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Equipment, Terminal


def with_fleet_count(terminal: Terminal, kind: Equipment, count: int, berth: str | None = None) -> Terminal:
    """The terminal with `count` units of a kind. Raises `InputError` for a count that is out of range.

    A named quay crane is added at `berth`, or else where cranes are scarcest, with the widest reach that a
    crane has there. Cranes go from where they are most plentiful, and those with an outage go last. An outage
    whose crane is gone still takes one unit.
    """
    fleets = replace(terminal.equipment, **{kind: replace(terminal.equipment[kind], count=count)})
    if kind != Equipment.QUAY_CRANE:
        return replace(terminal, equipment=fleets)
    cranes = terminal.quay_cranes
    if cranes:
        cranes = _more(terminal, count, berth) if count > len(cranes) else _fewer(terminal, count)
    names = {crane.name for crane in cranes} or {str(number + 1) for number in range(count)}
    outages = tuple(
        o if o.crane in names else replace(o, crane=None, stuck_at=None) for o in terminal.outages
    )
    return replace(terminal, equipment=fleets, quay_cranes=cranes, outages=outages)


def listed_cranes(terminal: Terminal) -> tuple[QuayCrane, ...]:
    """Every quay crane with both ends of its reach spelt out, whether the terminal lists them or not."""
    berths = terminal.berth_names
    cranes = zip(terminal.crane_names, terminal.crane_reaches, strict=True)
    return tuple(QuayCrane(name, berths[reach[0]], berths[reach[-1]]) for name, reach in cranes)


def next_crane_names(taken: Sequence[str]) -> Iterator[str]:
    """Free names in the style of the last crane's: `QC09`, `QC10` and so on after `QC08`."""
    numbered = re.fullmatch(r"(.*?)([0-9]{1,6})([^0-9]*)", taken[-1]) if taken else None
    before, digits, after = numbered.groups() if numbered else ("", str(len(taken)), "")
    names = (f"{before}{number:0{len(digits)}}{after}" for number in count_from(int(digits) + 1))
    used = set(taken)
    return (name for name in names if name not in used)


def _more(terminal: Terminal, count: int, berth: str | None) -> tuple[QuayCrane, ...]:
    berths, names = terminal.berth_names, next_crane_names(terminal.crane_names)
    rail = list(zip(terminal.crane_reaches, terminal.quay_cranes, strict=True))
    sizes, model = Counter(terminal.crane_reaches), dict(rail)
    while len(rail) < count:
        cover = _cover(sizes, len(berths))
        b = cover.index(min(cover)) if berth is None else berths.index(berth)
        reach = max((r for r in sizes if b in r), key=len, default=range(b, b + 1))
        like = model.setdefault(reach, QuayCrane(berths[b], berths[b], berths[b]))
        rail.append((reach, replace(like, name=next(names))))
        sizes[reach] += 1
    return tuple(crane for _reach, crane in sorted(rail, key=lambda item: (item[0].start, item[0].stop)))


def _fewer(terminal: Terminal, count: int) -> tuple[QuayCrane, ...]:
    out = {outage.crane for outage in terminal.outages}
    alike: dict[tuple[range, bool], list[QuayCrane]] = {}  # by reach, and whether they have no outage
    for crane, reach in zip(terminal.quay_cranes, terminal.crane_reaches, strict=True):
        alike.setdefault((reach, crane.name not in out), []).append(crane)
    sizes, gone = Counter(terminal.crane_reaches), set()
    for _crane in range(len(terminal.quay_cranes) - count):
        cover = _cover(sizes, len(terminal.berths))
        left = {reach: round(min(cover[b] for b in reach) - 1 / len(reach), 9) for reach in sizes}
        choices = (key for key in reversed(alike) if alike[key])
        reach, free = max(choices, key=lambda key: (left[key[0]] > 0, key[1], left[key[0]]))
        gone.add(alike[reach, free].pop())
        sizes[reach] -= 1
    return tuple(crane for crane in terminal.quay_cranes if crane not in gone)


def _cover(sizes: Counter[range], berths: int) -> list[float]:
    """The cranes at each berth, if each spent its time evenly over its reach."""
    return [sum(n / len(reach) for reach, n in sizes.items() if b in reach) for b in range(berths)]
