"""Gangs that go from ship to ship: those of a plan by ship, at a terminal that has hand-overs."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.studies.stress.capacity import QuayCranes
from quayplan.core.studies.stress.need import Need, whole
from quayplan.core.studies.stress.planned_shift import PlannedShift
from quayplan.core.studies.stress.planned_work import sums
from quayplan.core.studies.stress.ships import SOONEST, Ships, TimeStep
from quayplan.core.tolerances import TINY


class GangPool:
    """One shift's gangs in all runs. One that leaves a ship can start on another after the hand-over time."""

    def __init__(self, shift: PlannedShift, ships: Ships, present: Ints) -> None:
        self._shift = shift
        self._work = shift.work
        self._calls = ships.calls
        self.present = present  # (runs,) with those on standby
        self._on_ships = np.zeros((len(ships.calls), len(present)), dtype=np.int64)  # (ships, runs)
        self._last_worked = shift.start  # the end of the last step in which any ship was worked
        # Gangs that have left a ship, in order of time: when they can start again, and (runs,) how many.
        self._released: list[tuple[float, Ints]] = []
        self._on_their_way: list[tuple[float, Ints]] = []  # when they start work, and (ships, runs) cranes

    def man(self, need: Need, most: int) -> Floats:  # (ships, runs)
        """As the shift starts, call gangs for ships that are behind, up to `most` gangs in all.

        Gives the pace at which they will work each ship.
        """
        edges = self._shift.edges
        middles = (edges[:-1] + edges[1:]) / 2
        profiles = np.column_stack([self._work.profile_at(call, middles) for call in self._calls.tolist()])
        catching_up = need.pace / need.crane_rates
        catching_up = np.where(need.short, whole(catching_up), catching_up)
        cranes = np.where(need.behind, catching_up, need.while_worked(profiles) * need.there)
        at_once = need.with_the_others(cranes)
        wanted = whole((at_once * need.behind).max(axis=0))
        self.present = np.maximum(self.present, np.minimum(wanted, most))

        pace = np.where(need.behind, np.minimum(cranes * need.crane_rates, need.most_pace), need.planned_pace)
        return pace * np.minimum(self.present / np.maximum(at_once, TINY), 1)

    def as_planned(self, step: TimeStep) -> QuayCranes:
        """The cranes at work in a step, if each ship has those of its profile."""
        return self.dealt(step, [step.profile])

    def with_help(self, step: TimeStep, needed: Floats) -> QuayCranes:
        """The cranes at work in a step, once gangs are sent to ships that are behind.

        `needed` (entries,) is the cranes that would put each ship back on plan. Where gangs are scarce,
        ships that are due in this shift go before those that have time. Gangs that are left over go to any
        ship that has been behind.
        """
        if not step.was_behind.any():
            return self.as_planned(step)
        had = self.on_ships(step)
        is_due = step.due <= self._shift.end
        kept = np.where(step.due < step.start + SOONEST, np.maximum(had, 1), 1) * step.behind
        least = np.maximum(kept, np.where(is_due, step.profile, np.minimum(step.profile, 1)))
        catching_up = whole(needed) * step.behind
        finishing = step.left.sum(axis=0) / (self._work.crane_rates[step.calls] * step.productivity * SOONEST)
        of_any_use = np.maximum(had, whole(finishing)) * step.was_behind
        return self.dealt(step, [least, catching_up * is_due, step.profile, catching_up, of_any_use])

    def on_ships(self, step: TimeStep) -> Ints:  # (entries,)
        """The cranes that each ship had before a step."""
        return self._on_ships[step.ships, step.runs]

    def dealt(self, step: TimeStep, rounds: Sequence[Ints]) -> QuayCranes:
        """The cranes at work in a step, once each round of wishes (entries,) is met as far as it can be."""
        on_ships = np.zeros_like(self._on_ships)
        on_ships[step.ships, step.runs] = self._deal(step, rounds)
        self._change_ships(on_ships, step.start)
        self._last_worked = step.end

        cranes = on_ships[step.ships, step.runs].astype(np.float64)
        for ready, coming in self._on_their_way:
            missed = np.clip((ready - step.begins) / (step.end - step.begins), 0, 1)
            cranes -= coming[step.ships, step.runs] * missed
        cranes = np.maximum(cranes, 0)
        runs = len(self.present)
        at_berths = sums(step.berths * runs + step.runs, cranes, self._work.layout.berths * runs)
        return QuayCranes(at_berths.reshape(-1, runs), cranes)

    def _deal(self, step: TimeStep, rounds: Sequence[Ints]) -> Ints:  # (entries,)
        """Raise each ship's cranes to its wish in each round in turn, as far as gangs and limits allow.

        Within a round, the ship that is scheduled to leave first goes first.
        """
        quay = self._shift.quay
        free = self.present.copy()
        room = quay.sizes[:, None].repeat(len(free), axis=1)  # (limits, runs)
        ship_limits = self._work.crane_limits[step.calls]
        cranes = np.zeros(len(step.runs), dtype=np.int64)
        for wishes in rounds:
            lacking = np.minimum(wishes, ship_limits).astype(np.int64) - cranes
            for entries in step.turns:
                if lacking[entries].max() <= 0:
                    continue
                limits = quay.members[:, step.berths[entries.start]] > 0
                runs = step.runs[entries]
                more = np.zeros_like(free)
                more[runs] = np.maximum(lacking[entries], 0)
                more = np.minimum(more, np.minimum(free, room[limits].min(axis=0)))
                cranes[entries] += more[runs]
                room[limits] -= more
                free -= more
        return cranes

    def _change_ships(self, on_ships: Ints, time: float) -> None:
        """Release the gangs that leave a ship, and give those that join one the longest free."""
        ready = self._last_worked + (self._work.handover_hours or 0.0)
        self._released.append((ready, np.maximum(self._on_ships - on_ships, 0).sum(axis=0)))
        self._released = [(ready, gangs) for ready, gangs in self._released if ready > time]
        self._on_their_way = [(ready, gangs) for ready, gangs in self._on_their_way if ready > time]

        joining = np.maximum(on_ships - self._on_ships, 0)
        staying = (on_ships - joining).sum(axis=0)
        rested = self.present - staying - sum(gangs for _ready, gangs in self._released)
        joining -= _first_come(joining, rested)
        for ready, gangs in self._released:
            coming = _first_come(joining, gangs)
            joining -= coming
            gangs -= coming.sum(axis=0)
            self._on_their_way.append((ready, coming))
        self._on_ships = on_ships


def _first_come(wishes: Ints, gangs: Ints) -> Ints:  # (ships, runs)
    """So many gangs in each run, given to the ships in order of arrival."""
    earlier = wishes.cumsum(axis=0) - wishes
    return np.minimum(np.maximum(gangs - earlier, 0), wishes)
