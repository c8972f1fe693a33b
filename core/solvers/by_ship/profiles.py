"""The working rules and the search's preferences, as the rows and costs that ships' shapes make linear."""

from __future__ import annotations

import numpy as np

from quayplan.core.instance.ships import CALM_HOURS
from quayplan.core.model.arrays import Ints
from quayplan.core.solvers.by_ship.builder import NO_VARIABLE
from quayplan.core.solvers.by_ship.individual import (
    HASTE,
    IDLE,
    IDLE_ALLOWED,
    IDLE_EXCUSED,
    KIND_ORDER,
    UPHEAVAL,
    preference_unit,
)
from quayplan.core.solvers.by_ship.levelling import add_swings
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood, Shape
from quayplan.core.solvers.by_ship.program import BENT_PRICE, ShipProgram
from quayplan.core.solvers.by_ship.rules import held_at
from quayplan.core.solvers.by_ship.timeline import NOT_PINNED, Timeline

_CRANES_IN_OLD_CHANGE = 4.0  # so many cranes that come or go are charged as one change, where there is one
_CRANES_IN_NEW_CHANGE = 1.5
_IDLE_IN_A_LAST_STEP = 0.04  # in place of `IDLE`, since that step will be cut short

# In shifts of the dearest crew.
_FORBIDDEN = 100.0  # for each container of a bend that is not allowed
_CREW_PRICE = 1e-4  # of two plans that cost the same, the leaner wins


class Profiles:
    """Adds to a program. Each array has an entry for each of its steps."""

    def __init__(self, program: ShipProgram, shapes: dict[int, Shape], freed: Neighbourhood) -> None:
        self._program = program
        self._shapes = shapes
        timeline = program.timeline
        in_order = [shapes[call] for call in timeline.calls.tolist()]
        genes = [(shape.due, shape.peak, shape.finish) for shape in in_order]
        due, peak, finish = np.array(genes)[timeline.ship].T
        self._is_due = timeline.start >= due
        self._is_starting = timeline.start <= due
        self._is_rising = timeline.start <= peak
        self._is_ending = timeline.end >= finish
        self._is_over = timeline.start >= finish
        self._against = np.where(self._is_rising, -1.0, 1.0)  # times a rise, this goes against the shape

        self._has_rules = program.instance.wait is not None
        self.is_sketch = np.isin(timeline.call, freed.those(freed.sketched))
        self._is_ruled = self._has_rules & ~self.is_sketch
        self._may_bend = np.isin(timeline.call, freed.those(freed.may_bend)) | ~self._is_ruled
        self._bent_price = BENT_PRICE * program.crane_moves  # for each crane

        is_fixed = timeline.least == timeline.most
        is_pinned = timeline.pinned != NOT_PINNED
        self._is_chosen = ~is_fixed & ~is_pinned
        # The steps whose count is held against that of the step before.
        touches_a_pin = is_pinned | np.roll(is_pinned, 1)
        self._follows = ~timeline.is_first & ~touches_a_pin & ~(is_fixed & np.roll(is_fixed, 1))
        self.may_rise = self._is_rising | self._may_bend | ~self._follows
        self._gang_hour = preference_unit(program.instance) / program.instance.cost_unit

    def add_rules(self, has_work: Ints) -> None:
        """`has_work` is what `ShipProgram.add_pins` gave."""
        self._add_rise_and_fall()
        if self._has_rules:
            self._add_waits_and_stands(has_work)

    def add_preferences(self, old_cranes: Ints) -> None:
        """Few changes, no idle crane, early work in the order of the kinds of yard, and lean crews."""
        program = self._program
        timeline = program.timeline
        ships = program.instance.ships
        self._add_calm(old_cranes)
        self._add_levels()
        add_swings(program)
        self._add_upheaval()
        self._add_idle_cranes()
        hours_in = ((timeline.start + timeline.end) / 2 - ships.opens[timeline.call]) / 60
        share = program.crane_moves / np.maximum(ships.demand[timeline.call].sum(axis=1), 1)
        haste = HASTE * self._gang_hour * hours_in * share
        program.builder.charge(program.moves, haste[:, None] * KIND_ORDER[program.moves.shape[1]])
        program.builder.charge(program.cranes, _CREW_PRICE)
        program.builder.charge(program.crews, _CREW_PRICE)

    def _add_rise_and_fall(self) -> None:
        """Without its returning cranes, which only a ship that may bend has, a count rises and then falls."""
        builder = self._program.builder
        cranes = self._program.cranes
        bending = np.flatnonzero(self._may_bend & self._is_chosen & self._is_ruled)
        returning = np.full(len(cranes), NO_VARIABLE)
        returning[bending] = builder.variables("returning", {"s": bending}, cost=self._bent_price[bending])
        steps = np.flatnonzero(self._follows & self._is_ruled)
        against = self._against[steps]
        builder.at_most(
            np.zeros(len(steps)),
            (cranes[steps], against),
            (cranes[steps - 1], -against),
            (returning[steps], -against),
            (returning[steps - 1], against),
        )

    def _add_waits_and_stands(self, has_work: Ints) -> None:
        """A ship that is due has a crane until its finish, and until any later pin for which it has work."""
        program = self._program
        next_pin = _next_in_ship(has_work, program.timeline)
        has_pin_ahead = next_pin != NO_VARIABLE
        # A ship that may not bend is watched only where its count starts to rise: its shape does the rest.
        starts_to_rise = self._is_rising & (self._is_starting | ~self._follows)
        is_watched = has_pin_ahead | ((self._may_bend | starts_to_rise) & ~self._is_over)
        steps = np.flatnonzero(self._is_due & self._is_chosen & is_watched & self._is_ruled)
        price = np.where(self._may_bend, self._bent_price, _FORBIDDEN * program.crane_moves)
        standing = program.builder.variables("standing", {"s": steps}, cost=price[steps])
        program.builder.at_most(
            np.where(has_pin_ahead[steps], 0.0, -1.0),
            (program.cranes[steps], -1.0),
            (standing, -1.0),
            (next_pin[steps], 1.0),
        )

    def _add_calm(self, old_cranes: Ints) -> None:
        """A program cannot count changes, so it pays for each crane that comes or goes.

        It pays less where the ship's count changes already, so that changes gather at few times.
        """
        builder = self._program.builder
        cranes = self._program.cranes
        steps = np.flatnonzero(self._follows & ~self._is_starting & ~self._is_over)
        changes_already = old_cranes[steps] != old_cranes[steps - 1]
        cranes_in_a_change = np.where(changes_already, _CRANES_IN_OLD_CHANGE, _CRANES_IN_NEW_CHANGE)
        price = CALM_HOURS * self._gang_hour / cranes_in_a_change
        builder.charge(cranes[steps], -self._against[steps] * price)
        builder.charge(cranes[steps - 1], self._against[steps] * price)
        # That would reward a move against the shape, so such a move pays twice.
        bending = self._may_bend[steps]
        steps = steps[bending]
        against = self._against[steps]
        reversal = builder.variables("reversal", {"s": steps}, cost=2 * price[bending])
        builder.at_most(
            np.zeros(len(steps)), (cranes[steps], against), (cranes[steps - 1], -against), (reversal, -1.0)
        )

    def _add_idle_cranes(self) -> None:
        """A crane that adds nothing costs much. One that starts or holds a ship must really work."""
        program = self._program
        pins = program.instance.ships.pins
        has_pins = np.array([bool(pins[call]) for call in program.timeline.calls])[program.timeline.ship]
        price = np.where(self._is_ending, _IDLE_IN_A_LAST_STEP, np.where(has_pins, IDLE_EXCUSED, IDLE))
        program.add_crane_capacity(price * self._gang_hour * program.hours, IDLE_ALLOWED)
        # Cranes that are still there after a ship's last move are dropped, so only those before it count.
        has_moves_ahead = np.where(self._may_bend, self._is_rising, ~self._is_ending)
        program.add_least_pace(has_moves_ahead & self._is_ruled)

    def _add_levels(self) -> None:
        """A ship whose shape gives the times of its changes has no others."""
        timeline = self._program.timeline
        cranes = self._program.cranes
        for call, shape in self._shapes.items():
            if shape.changes is not None:
                is_level = (timeline.call == call) & self._follows & ~self._is_starting
                steps = np.flatnonzero(is_level & ~np.isin(timeline.start, shape.changes))
                zeros = np.zeros(len(steps))
                self._program.builder.between(zeros, zeros, (cranes[steps], 1.0), (cranes[steps - 1], -1.0))

    def _add_upheaval(self) -> None:
        """In a re-plan, a ship pays for each crane that it has more or fewer than it was told."""
        program = self._program
        timeline = program.timeline
        old = program.instance.ships.old
        revised = [call for call in timeline.calls.tolist() if old[call]]
        if not revised:
            return
        steps = np.flatnonzero(np.isin(timeline.call, revised) & self._is_chosen)
        middles = (timeline.start + timeline.end) // 2
        told = np.array([held_at(old[timeline.call[step]], middles[step]) or 0 for step in steps], np.float64)
        price = UPHEAVAL * self._gang_hour * program.hours[steps]
        more = program.builder.variables("more_than_told", {"s": steps}, cost=price)
        fewer = program.builder.variables("fewer_than_told", {"s": steps}, cost=price)
        program.builder.between(told, told, (program.cranes[steps], 1.0), (more, -1.0), (fewer, 1.0))


def _next_in_ship(variables: Ints, timeline: Timeline) -> Ints:
    """For each step, the variable of the first step from it on, of the same ship, that has one."""
    having = np.flatnonzero(variables != NO_VARIABLE)
    if not len(having):
        return variables
    following = having[np.minimum(np.searchsorted(having, np.arange(len(timeline))), len(having) - 1)]
    found = (following >= np.arange(len(timeline))) & (timeline.ship[following] == timeline.ship)
    return np.where(found, variables[following], NO_VARIABLE)
