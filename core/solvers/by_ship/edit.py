"""A plan after the planner has pinned or freed something, with as little else changed as can be.

Where a change needs other ships' crews, those ships step aside. Each gets its old cranes back if they still
fit, and only the rest are planned again. That is done one ship at a time, since an edit must show at once.
"""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from quayplan.core.instance.ships import HeldCount, ShipInstance, pinned_crews, ship_instance_of
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import KINDS, QUAY_CRANE
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.individual import BENT, MISSED, UNSERVED, Individual, periods_of
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.by_ship.room import require_room
from quayplan.core.solvers.by_ship.rules import held_at
from quayplan.core.solvers.by_ship.run import missed_pin_error
from quayplan.core.tolerances import ROUNDING, SAME_CONTAINERS

_FLAWS = [MISSED, UNSERVED, BENT]
_LONG_STAY = 8  # shifts
_SUPPORT_PAY = 0.001  # of their real pay, for the vehicles and yard cranes of a ship whose cranes are set


def edited(plan: Plan, case: Case) -> Plan:
    """The plan as one of `case`, which differs from its own only in pins and in vessels' limits and rates.

    A ship that misses its pins is planned again, and keeps its cranes until the change. So is a freed one
    that is short or bends a rule. Crews are called for it if there are any.
    Another ship changes only if its own cranes no longer fit beside the change, or
    if it was short of crews that a shift now has. Raises `InputError` if the pins cannot be kept.
    """
    assert plan.spans is not None
    require_room(case)
    old = ship_instance_of(plan.case).ships
    editor = _Editor(ship_instance_of(case), plan.spans)
    ships = editor.instance.ships
    refitted = np.flatnonzero((ships.most_cranes != old.most_cranes) | (ships.crane_rate != old.crane_rate))
    editor.set_aside(refitted)
    editor.fit_crews()
    for call, pins in enumerate(ships.pins):
        is_freed = _minutes_held(pins) < _minutes_held(old.pins[call])
        if call in refitted or (is_freed and call in editor.best.flawed):
            editor.set_ship(call, since=0)
        elif editor.best.ships[call, MISSED]:
            editor.set_ship(call, since=_first_difference(pins, old.pins[call]))
    crews = pinned_crews(case)
    gained = np.where(crews < 0, pinned_crews(plan.case) >= 0, crews > plan.manned)
    editor.use_crews(np.flatnonzero(gained.any(axis=1)))
    for call in np.flatnonzero(editor.best.ships[:, MISSED]).tolist():
        raise missed_pin_error(case, call)
    return replace(plan_of(case, editor.best.spans, Origin()), name=plan.name)


class _Editor:
    """The plan in the making. Once its crews are fitted, every step leaves it within the limits."""

    def __init__(self, instance: ShipInstance, spans: Spans) -> None:
        self.instance = instance
        self.best = Individual.of(instance, spans)
        self._rng = np.random.default_rng(0)

    def set_aside(self, calls: Ints) -> None:
        """Leave these ships unworked."""
        if len(calls):
            self.best = self.best.with_ships(self.instance, calls, Spans.none())

    def fit_crews(self) -> None:
        """Bring the shifts that have lost crews within their limits."""
        spans = self.best.spans
        is_over = self.best.excess[self.instance.period_at(spans.start)] > 0
        calls = np.unique(spans.call[is_over])
        self.set_aside(calls)
        self._bring_back(calls, spans, since=0, cuts=np.zeros(0, dtype=np.int64))

    def set_ship(self, call: int, since: int) -> None:
        """Plan a ship from a minute on: beside all others if it can have its pinned cranes so."""
        spans = self.best.spans
        guide = spans.of_call(call)
        if self.best.ships[call, MISSED]:
            guide = _at_full_pace_from(self.instance, call, guide, since)
        self._plan_alone(call, guide, since)
        if not self.best.ships[call, MISSED]:
            return
        # A gang has to leave another ship a hand-over's time before it starts on this one.
        handover = self.instance.handover
        is_near = (spans.end > since - handover) & (spans.start < self.instance.ships.closes[call])
        givers = np.setdiff1d(spans.call[is_near], [call])
        givers = np.setdiff1d(givers, np.flatnonzero([bool(pins) for pins in self.instance.ships.pins]))
        self.set_aside(givers)
        self._plan_alone(call, guide, since)
        own = self.best.spans.of_call(call)
        cuts = np.concatenate((own.start[:1] - handover, [since - handover], own.end[-1:] + handover))
        self._bring_back(givers, spans, since - handover, cuts)

    def use_crews(self, periods: Ints) -> None:
        """Let the ships that are short, or bend a rule, have the crews that these shifts have gained."""
        ships = self.instance.ships
        edges = self.instance.edges
        for call in self.best.flawed.tolist():
            if ((edges[periods] < ships.closes[call]) & (ships.opens[call] < edges[periods + 1])).any():
                before = self.best
                self._plan_alone(call, before.spans.of_call(call), since=0)
                if not (self.best.totals < before.totals - SAME_CONTAINERS)[_FLAWS].any():
                    self.best = before

    def _bring_back(self, calls: Ints, old: Spans, since: int, cuts: Ints) -> None:
        """Give ships that stood aside their old spans, and plan again those for which some no longer fit.

        Those with least to spare go first. Nothing has changed before the minute `since`, and `cuts` are
        minutes at which they may have to give up gangs or can get them back.
        """
        displaced = {}
        for call in sorted(calls.tolist(), key=lambda call: _spare_share(self.instance, call)):
            own = old.of_call(call)
            trial = self.best.with_ships(self.instance, np.array([call]), own)
            fits = trial.excess[self.instance.period_at(own.start)] == 0
            if not fits.all():
                displaced[call] = max(since, int(own.start[~fits][0]))
            while not trial.keeps_limits and len(own):
                own = own.only(trial.excess[self.instance.period_at(own.start)] == 0)
                trial = self.best.with_ships(self.instance, np.array([call]), own)
            self.best = trial
        for call, minute in displaced.items():
            self._plan_alone(call, _cut_at(old.of_call(call), cuts), minute, may_start_sooner=True)

    def _plan_alone(self, call: int, guide: Spans, since: int, *, may_start_sooner: bool = False) -> None:
        """Plan one ship again, with the counts of `guide` until a minute. A better plan is taken.

        If that leaves it short, it is tried once more with the rules bent.
        """
        calls = np.array([call])
        spans = self.best.spans.with_calls(calls, guide)
        for may_bend in (False, True):
            until = 0 if may_bend and may_start_sooner else max(since, 0)
            freed = Neighbourhood(calls, counts_stay_until=until, may_bend=may_bend)
            child = self._child(spans, freed)
            if child is None:
                continue
            if child.rank < self.best.rank:
                self.best = child
            missed, unserved, bent = child.ships[call, _FLAWS]
            if missed or not (unserved or bent):  # bending finds no crane for a pin
                return

    def _child(self, spans: Spans, freed: Neighbourhood) -> Individual | None:
        """The plan with one ship planned again; None if no way is found within the limits.

        Whole vehicles and yard cranes take long to find for a long stay, or for a ship that is wholly free.
        There they are first left as fractions and rounded up, which may call a crew too many.
        """
        whole = self.instance
        is_pinned = bool(whole.ships.pins[freed.calls[0]])
        if is_pinned:
            whole = _with_cheap_support(whole)
        periods = periods_of(whole, freed.calls)
        is_slow = periods.stop - periods.start > _LONG_STAY or not (is_pinned or freed.counts_stay_until)
        for instance in (replace(whole, whole_crews=False), whole) if is_slow else (whole,):
            new = repaired(instance, spans, freed, self._rng, bool)
            child = None if new is None else self.best.with_ships(self.instance, freed.calls, new)
            if child is not None and child.keeps_limits:
                return child
        return None


def _spare_share(instance: ShipInstance, call: int) -> float:
    """The part of a ship's stay that is left over when it has its most cranes. A pinned ship has none."""
    ships = instance.ships
    most_moves = ships.most_cranes[call] * ships.crane_rate[call] * (ships.closes[call] - ships.opens[call])
    return -np.inf if ships.pins[call] else 1 - float(ships.demand[call].sum() / most_moves)


def _with_cheap_support(instance: ShipInstance) -> ShipInstance:
    """Whoever sets a ship's cranes means them to work, and not to idle so that a few vehicles are saved."""
    factors = np.where(np.arange(len(KINDS)) == QUAY_CRANE, 1.0, _SUPPORT_PAY)
    pay = replace(instance.pay, extra=instance.pay.extra * factors, change=instance.pay.change * factors)
    return replace(instance, pay=pay)


def _at_full_pace_from(instance: ShipInstance, call: int, own: Spans, since: int) -> Spans:
    """A ship's spans until a minute, and then its pinned cranes at full pace for as long as it has work."""
    ships = instance.ships
    own = _cut_at(own, np.array([since]))
    own = own.only(own.end <= since)
    left = np.maximum(ships.demand[call] - own.containers.sum(axis=0), 0)
    to_move = float(left.sum())
    rows = []
    for pin_start, pin_end, cranes in ships.pins[call]:
        first = max(pin_start, since)
        edges = instance.edges[(first < instance.edges) & (instance.edges < pin_end)]
        for start, end in pairwise([first, *edges.tolist(), pin_end]):
            if cranes and start < end and to_move > SAME_CONTAINERS:
                period = int(instance.period_at(np.array(start)))
                pace = cranes * ships.crane_rate[call] * instance.productivity[period]
                end = min(end, start + math.ceil(to_move / pace - ROUNDING))
                moved = min(to_move, pace * (end - start))
                rows.append((start, end, cranes, moved))
                to_move -= moved
    table = np.array(rows).reshape(-1, 4)
    starts, ends, counts = table[:, :3].astype(np.int64).T
    containers = np.outer(table[:, 3], left / max(left.sum(), SAME_CONTAINERS))
    return Spans.joined(own, Spans(np.full(len(rows), call), starts, ends, counts, containers))


def _cut_at(spans: Spans, minutes: Ints) -> Spans:
    """The same work, with a span ending at each of these minutes."""
    for minute in np.unique(minutes).tolist():
        across = (spans.start < minute) & (minute < spans.end)
        whole = spans.only(across)
        cut = np.full(len(whole), minute)
        before = whole.containers * ((minute - whole.start) / (whole.end - whole.start))[:, None]
        spans = Spans.joined(
            spans.only(~across),
            replace(whole, end=cut, containers=before),
            replace(whole, start=cut, containers=whole.containers - before),
        )
    return spans


def _minutes_held(pins: tuple[HeldCount, ...]) -> int:
    return sum(end - start for start, end, _cranes in pins)


def _first_difference(pins: tuple[HeldCount, ...], old: tuple[HeldCount, ...]) -> int:
    """The first minute at which a ship's pins ask for another count than before."""
    minutes = sorted({minute for start, end, _cranes in (*pins, *old) for minute in (start, end)})
    return next((minute for minute in minutes if held_at(pins, minute) != held_at(old, minute)), 0)
