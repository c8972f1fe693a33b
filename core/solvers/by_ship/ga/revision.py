"""The steps of a search that has little news to take in, and should reach few shift sheets."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Ints
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.ga.quay import with_kinds_apart, with_kinds_merged
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.neighbourhood import NEVER, Neighbourhood
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.lp import MustEnd

_TRIES_ALONE = 6  # for each ship, the first of them with its counts kept


def settled(instance: ShipInstance, spans: Spans) -> ShipInstance:
    """The instance in which it costs something to change these spans, but for the calls with news."""
    ships = instance.ships
    assert ships.touched is not None
    return replace(instance, ships=replace(ships, settled=spans.only(~ships.touched[spans.call])))


def mended_alone(
    instance: ShipInstance, member: Individual, calls: Ints, rng: np.random.Generator, must_end: MustEnd
) -> Individual:
    """With each of these calls that has news planned again, while all others stand. It ranks no lower."""
    assert instance.ships.touched is not None
    with_news = calls[instance.ships.touched[calls]].tolist()
    for attempt in range(_TRIES_ALONE):
        for call in with_news:
            freed = Neighbourhood(np.array([call]), counts_stay_until=0 if attempt else NEVER)
            spans = repaired(instance, member.spans, freed, rng, must_end)
            member = member.improved_by(instance, freed.calls, spans)
    return member


def with_changes_at_the_quay(instance: ShipInstance, whole: Spans, quay: Spans) -> Spans:
    """The `whole` spans, but for those calls that the `quay` spans work in another way."""
    merged = with_kinds_merged(whole)
    calls = range(len(instance.ships.opens))
    changed = np.flatnonzero([merged.of_call(call) != quay.of_call(call) for call in calls])
    return whole.with_calls(changed, with_kinds_apart(instance, quay.only(quay.is_of(changed))))
