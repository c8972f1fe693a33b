"""A plan's spans with their fitness, which is worked out again only where they change."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quayplan.core.instance.ship_loads import LoadCurves, crews_for, productive_minutes
from quayplan.core.instance.ships import CALM_HOURS, ShipInstance
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.levelling import price_of_swings
from quayplan.core.solvers.by_ship.rules import bends_of, change_times, changes_of, stretches
from quayplan.core.solvers.rank import Rank
from quayplan.core.tolerances import SOLVER_NOISE, WHOLE_CREW

# What the search weighs beside pay, in hours of a gang's pay.
HASTE = 0.03  # for each hour by which a ship's work is later, on average
# A factor on that for each kind of yard, so that `in` goes first and `out` last; by the number of kinds.
KIND_ORDER = {1: np.array([1.0]), 3: np.array([1.2, 1.0, 0.8])}
IDLE = 6.0  # for each hour of a crane beyond `IDLE_ALLOWED`: dearer than the crews that would give it work
IDLE_EXCUSED = 0.25  # the same for a pinned ship, and in a last span, where cranes run out of work one by one
IDLE_ALLOWED = 0.9  # cranes' worth of moves by which a ship may be under its full pace
UPHEAVAL = 0.15  # in a re-plan, for each hour of a crane that a ship gains or loses against the old plan
_RESTLESS = 12.0  # for each change by which a plan has more than `_CALM_CHANGES` for each ship

_CALM_CHANGES = 2
_FEWEST_SHIPS = 3  # a plan of fewer may have the changes of so many
_BRIEF_MINUTES = 45  # a count that lasts less is charged as one more change
_MISSED_PIN = 1e4  # containers: a minute of a pinned crane counts for more than any ship's work

# The columns of `Individual.ships`.
MISSED, UNSERVED, BENT, CHANGES, UNEASE = range(5)


@dataclass(frozen=True, eq=False)
class Individual:
    """Spans with each ship's score and each period's cost."""

    spans: Spans
    # (calls, 5): crane-minutes of pins that are missed, containers unserved and bent, changes of count, and
    # the money that the search charges for those changes and for its other preferences
    ships: Floats
    pay: Floats  # (periods,) the shift cost
    revision: Floats  # (periods,) what a re-plan is charged for changing the crews
    excess: Floats  # (periods,) units by which limits are passed
    gangs: Floats  # (periods,) those that are paid
    unevenness: float  # the money that the search charges for their swings from shift to shift
    restlessness: float  # and for too many changes of count in the plan as a whole

    @staticmethod
    def of(instance: ShipInstance, spans: Spans) -> Individual:
        """Any spans, within the limits or not."""
        calls = range(len(instance.ships.opens))
        ships = np.array([_score(instance, call, spans.of_call(call)) for call in calls])
        return _individual(instance, spans, ships, _periods(instance, spans, slice(0, instance.periods)))

    def with_ships(self, instance: ShipInstance, calls: Ints, new: Spans) -> Individual:
        """This individual with other spans for some calls."""
        spans = self.spans.with_calls(calls, new)
        ships = self.ships.copy()
        ships[calls] = [_score(instance, call, new.of_call(call)) for call in calls.tolist()]
        periods = periods_of(instance, calls)
        figures = np.array((self.pay, self.revision, self.excess, self.gangs))
        figures[:, periods] = _periods(instance, spans, periods)
        return _individual(instance, spans, ships, figures)

    def improved_by(self, instance: ShipInstance, calls: Ints, new: Spans | None) -> Individual:
        """With these spans for some calls, if there are any and they make a better plan. Else as it is."""
        if new is None:
            return self
        child = self.with_ships(instance, calls, new)
        return child if child.keeps_limits and child.rank < self.rank else self

    def spans_of(self, calls: Ints) -> Spans:
        """The spans of some calls."""
        return self.spans.only(self.spans.is_of(calls))

    @property
    def keeps_limits(self) -> bool:
        """Whether it is a plan at all."""
        return not self.excess.any()

    @property
    def shift_cost(self) -> float:
        """The pay of all crews."""
        return float(self.pay.sum())

    @cached_property
    def totals(self) -> Floats:
        """The columns of `ships`, added up."""
        return self.ships.sum(axis=0)

    @cached_property
    def rank(self) -> Rank:
        """Its fitness. Pins come before all else, so those that are missed count among the unserved."""
        totals = self.totals.tolist()
        charges = totals[UNEASE] + self.unevenness + self.restlessness
        cost = self.shift_cost + float(self.revision.sum()) + charges
        return Rank(totals[UNSERVED] + _MISSED_PIN * totals[MISSED], totals[BENT], cost)

    @cached_property
    def flawed(self) -> Ints:
        """The calls that miss a pin, are short, or bend a rule."""
        return np.flatnonzero(self.ships[:, [MISSED, UNSERVED, BENT]].any(axis=1))


def periods_of(instance: ShipInstance, calls: Ints) -> slice:
    """The periods from the first opening of some calls to their last closing."""
    ships = instance.ships
    first, last = instance.period_at(np.array((ships.opens[calls].min(), ships.closes[calls].max() - 1)))
    first = min(first, instance.periods - 1)
    return slice(int(first), int(np.clip(last, first, instance.periods - 1)) + 1)


def preference_unit(instance: ShipInstance) -> float:
    """The money that the search's preferences are counted in. They hold even where gangs cost nothing."""
    return instance.pay.gang_hour or instance.cost_unit / 1000


def _individual(instance: ShipInstance, spans: Spans, ships: Floats, periods: Floats) -> Individual:
    """From its ships' and its periods' figures, with the charges on the plan as a whole."""
    pay, revision, excess, gangs = periods
    with_work = int(np.count_nonzero(instance.ships.has_work))
    too_many = max(0.0, ships[:, CHANGES].sum() - _CALM_CHANGES * max(with_work, _FEWEST_SHIPS))
    restlessness = _RESTLESS * preference_unit(instance) * too_many
    return Individual(
        spans, ships, pay, revision, excess, gangs, price_of_swings(instance, gangs), restlessness
    )


def _periods(instance: ShipInstance, spans: Spans, periods: slice) -> Floats:
    """The pay, the revision, the excess and the paid gangs of some periods."""
    pay = instance.pay
    pools = instance.pools
    edges = instance.edges[periods.start : periods.stop + 1]
    inside = spans.only((edges[0] <= spans.start) & (spans.end <= edges[-1]))
    peaks = LoadCurves.of(instance, inside, edges).peaks(edges)
    crews = crews_for(instance, peaks, periods)
    by_kind = crews @ instance.pool_kinds
    cost = pay.fixed[periods] + pay.extra[periods] * np.maximum(by_kind - pay.paid[periods], 0)
    revision = pay.change[periods] * np.abs(by_kind - pay.old[periods])
    over = np.hstack(
        (peaks - instance.loads.most[periods], crews @ pools.members.T - pools.available[periods])
    )
    excess = np.where(over > WHOLE_CREW, over, 0)
    gangs = np.maximum(by_kind, pay.paid[periods])[:, QUAY_CRANE]
    return np.array((cost.sum(axis=1), revision.sum(axis=1), excess.sum(axis=1), gangs))


def _score(instance: ShipInstance, call: int, own: Spans) -> tuple[float, float, float, float, float]:
    """One row of `Individual.ships`."""
    ships = instance.ships
    demand = float(ships.demand[call].sum())
    moved = own.containers.sum(axis=1)
    left = demand - float(moved.sum())
    parts = stretches(instance, call, own)
    missed = sum(part.minutes * abs(part.pinned - part.cranes) for part in parts if part.pinned is not None)
    bent = sum(bend.containers for bend in bends_of(instance, call, own, parts))
    changes = changes_of(own)
    in_order = own.containers @ KIND_ORDER[own.containers.shape[1]]
    mean_hours = float(in_order @ ((own.start + own.end) / 2 - ships.opens[call])) / 60 / max(demand, 1)
    at_full_pace = moved / (productive_minutes(instance, own.start, own.end) * ships.crane_rate[call])
    idle_hours = np.maximum(own.cranes - at_full_pace - IDLE_ALLOWED, 0) * (own.end - own.start) / 60
    idle_price = IDLE_EXCUSED if ships.pins[call] else IDLE
    idle = idle_price * idle_hours[:-1].sum() + IDLE_EXCUSED * idle_hours[-1:].sum()
    levels = np.diff(np.concatenate((own.start[:1], change_times(own), own.end[-1:])))
    brief = np.count_nonzero(levels < _BRIEF_MINUTES) if changes else 0
    unease = CALM_HOURS * (changes + brief) + HASTE * mean_hours + float(idle)
    if ships.old[call]:
        unease += UPHEAVAL * _hours_apart(own, np.array(ships.old[call]))
    unserved = left if left > 100 * SOLVER_NOISE else 0.0
    price = unease * preference_unit(instance) + _price_of_unsettling(instance, call, own)
    return missed, unserved, bent, changes, price


def _price_of_unsettling(instance: ShipInstance, call: int, own: Spans) -> float:
    """A ship with no news of its own pays for each shift whose sheet it changes, as for a change of crews."""
    told = instance.ships.settled and instance.ships.settled.of_call(call)
    if not told:
        return 0.0
    starts = [row[0] for row in _as_on_a_sheet(own) ^ _as_on_a_sheet(told)]
    periods = np.unique(instance.period_at(np.array(starts)))
    least = CALM_HOURS * preference_unit(instance)
    return float(np.maximum(instance.pay.change[periods, QUAY_CRANE], least).sum())


def _as_on_a_sheet(spans: Spans) -> set[tuple[float, ...]]:
    """Each span's start, end, cranes and whole containers."""
    table = np.column_stack((spans.start, spans.end, spans.cranes, spans.containers.round()))
    return set(map(tuple, table.tolist()))


def _hours_apart(own: Spans, old: Ints) -> float:
    """The crane-hours by which a ship's spans differ from rows of start, end and cranes."""
    times = np.concatenate((own.start, own.end, old[:, 0], old[:, 1]))
    steps = np.concatenate((own.cranes, -own.cranes, -old[:, 2], old[:, 2]))
    order = np.argsort(times)
    return float(np.abs(np.cumsum(steps[order]))[:-1] @ np.diff(times[order])) / 60
