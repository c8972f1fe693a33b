"""Seeded random counts on random rails, and what a naming of their cranes costs."""

import random
from dataclasses import replace
from datetime import timedelta

from builders import at, make_call, make_case, make_plan, make_terminal
from quayplan.core.model.rail import Handover, QuayCrane
from quayplan.core.model.terminal import Berth, Equipment, Outage


def random_rail(rng, berths, cranes):
    """Named cranes, neither end of whose reach falls back."""
    reaches = [
        sorted(rng.choice([(0, len(berths) - 1), rng.choices(range(len(berths)), k=2)]))
        for _ in range(cranes)
    ]
    firsts, lasts = sorted(r[0] for r in reaches), sorted(r[1] for r in reaches)
    return tuple(QuayCrane(f"Q{c}", berths[firsts[c]], berths[lasts[c]]) for c in range(cranes))


def random_crane_outage(rng, terminal, hours):
    """One named crane that is out for a while, and stuck half of the time."""
    crane, start = rng.randrange(len(terminal.crane_names)), rng.randint(0, hours)
    stuck = rng.choice([None, terminal.berth_names[rng.choice(terminal.crane_reaches[crane])]])
    span = at(start), at(start + rng.randint(1, 12))
    return Outage(Equipment.QUAY_CRANE, 1, *span, crane=terminal.crane_names[crane], stuck_at=stuck)


def random_counts(seed, *, berths, cranes, periods):
    """A plan with no moves, whose quay cranes are always within reach. Hand-overs come at any hour."""
    rng, names = random.Random(seed), [f"B{b}" for b in range(berths)]
    fleets = make_terminal().equipment
    terminal = make_terminal(
        berths=tuple(map(Berth, names)),
        equipment=replace(fleets, quay_crane=replace(fleets.quay_crane, count=cranes)),
        quay_cranes=rng.choice([(), random_rail(rng, names, cranes)]),
        handover_minutes=30,
    )
    outages = tuple(random_crane_outage(rng, terminal, 12 * periods) for _ in range(rng.randint(0, 2)))
    calls = [make_call(0, 12 * periods, berth=rng.choice(names))]
    case = make_case(*calls, terminal=replace(terminal, outages=outages))
    counts, handovers = [], []
    for period in case.periods:
        reach = case.terminal.reaches_between(period.start, period.end)
        row = [0] * berths
        for b in rng.choices(range(berths), [rng.random() ** 2 for _ in names], k=rng.randint(0, cranes + 1)):
            row[b] += 1
            row[b] -= not _fits(row, reach)
        counts.append(row + [0] * (berths + 2))
        for hour in range(1, rng.choice([1, 2, 3])):
            source, after = rng.randrange(berths), row.copy()
            target = source + 1 if source == 0 or (source < berths - 1 and rng.random() < 0.5) else source - 1
            after[source], after[target] = after[source] - 1, after[target] + 1
            if row[source] and _fits(after, reach):
                handovers.append(
                    Handover(period.start + timedelta(hours=hour), names[source], names[target], 1)
                )
                row = after
    return make_plan(case, counts, handovers=handovers)


def _fits(counts, reach):
    cranes = iter(reach)
    return all(any(b in r for r in cranes) for b, count in enumerate(counts) for _ in range(count))


def crane_moves(lineups):
    """How often a crane works at another berth than it last did."""
    last, moves = {}, 0
    for lineup in lineups:
        for berth, names in enumerate(lineup.berths):
            moves += sum(last.get(name, berth) != berth for name in names)
            last |= dict.fromkeys(names, berth)
    return moves
