"""What the terminal does when things go wrong. The simulator asks its policy at each point of decision."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.studies.stress.berth_gangs import BerthGangs
from quayplan.core.studies.stress.capacity import AWAY_FROM_ITS_YARD, QuayCranes, SpareCapacity
from quayplan.core.studies.stress.gang_pool import GangPool
from quayplan.core.studies.stress.need import Need, Outlook, whole
from quayplan.core.studies.stress.planned_shift import PlannedShift
from quayplan.core.studies.stress.ships import SOONEST, Ships, TimeStep
from quayplan.core.tolerances import ROUNDING

Gangs = BerthGangs | GangPool


class Policy(ABC):
    """Those here first give a ship the plan's own moves, so an undisturbed plan is always kept."""

    keeps_stays: bool  # whether a ship that berths late is due to leave as much later
    shares_crews: bool  # whether any vehicle serves any berth, and yard cranes help in other pools
    longest_step: float  # hours, after which it looks at the ships again
    goes_by_news = False  # whether it may call crews for a ship that turns out not to come

    @abstractmethod
    def man_shift(self, shift: PlannedShift, ships: Ships, outlook: Outlook, gangs: Gangs) -> Ints:
        """The crews (kinds, runs) that are present in a shift. Any beyond `shift.paid` are late calls.

        It is asked before the shift begins, when `ships` holds only what is known by then.
        """

    @abstractmethod
    def place_cranes(self, shift: PlannedShift, step: TimeStep, gangs: Gangs) -> QuayCranes:
        """Where the quay cranes work in a step."""

    @abstractmethod
    def share_out(self, step: TimeStep, capacity: SpareCapacity) -> Floats:  # (yards, entries)
        """Serve the ships of a step, and give the containers that they have left."""

    @abstractmethod
    def end_step(self, shift: PlannedShift, ships: Ships, time: float) -> None:
        """Deal with the ships that are due by this time and still have work."""


class NoRecourse(Policy):
    """Nobody reacts: counts and profiles stay as planned, and a late ship must leave on the old time."""

    keeps_stays = False
    shares_crews = False
    longest_step = math.inf

    def man_shift(self, shift: PlannedShift, ships: Ships, outlook: Outlook, gangs: Gangs) -> Ints:
        """The plan's crews, without those on standby."""
        planned = shift.work.layout.by_kind(shift.counts)
        gangs.present = np.full_like(gangs.present, planned[QUAY_CRANE])
        return planned[:, None].repeat(len(gangs.present), axis=1)

    def place_cranes(self, shift: PlannedShift, step: TimeStep, gangs: Gangs) -> QuayCranes:
        """Where the plan has them."""
        return gangs.as_planned(step)

    def share_out(self, step: TimeStep, capacity: SpareCapacity) -> Floats:
        """The plan's moves, then the backlog, then work ahead. Each time, the first to leave goes first."""
        left = step.left.copy()
        # A ship that comes within the step has the yards only for the rest of it.
        least_left = np.maximum(left - capacity.in_place() * (step.ship_hours / step.hours), 0)
        after_planned_moves = left - (step.planned_from_start - step.planned_from_end)
        for aim in (after_planned_moves, step.planned_from_end, least_left):
            aim = np.maximum(aim, least_left)
            for entries in step.turns:
                if capacity.for_each_ship[entries].max() < ROUNDING:
                    continue
                wanted = np.minimum(left[:, entries] - aim[:, entries], capacity.in_place(entries))
                wanted = capacity.drawn_evenly(np.maximum(wanted, 0), entries)
                left[:, entries] -= capacity.serve(wanted, entries)
        return left

    def end_step(self, shift: PlannedShift, ships: Ships, time: float) -> None:
        """Finish them on overtime, which takes no units from other ships.

        It goes at the even pace of the ship's stay: at least one crane's, and within the cranes it may have.
        """
        work = shift.work
        overdue = ships.unfinished & ships.settled & (work.closes[ships.calls, None] <= time + ROUNDING)
        for ship in np.flatnonzero(overdue.any(axis=1)).tolist():
            call = ships.calls[ship]
            even_pace = work.case.calls[call].containers / (work.departures[call] - work.arrivals[call])
            cranes = min(work.crane_limits[call], shift.quay.most_at[work.berths[call]])
            pace = max(work.crane_rates[call], min(even_pace, cranes * work.crane_rates[call]))
            late_start = np.maximum(ships.opens[ship] - work.closes[call], 0)
            ships.send_off(ship, overdue[ship], late_start + ships.left[:, ship].sum(axis=0) / pace)


class Reacting(Policy):
    """The terminal moves and calls crews for ships that are behind, and a late ship keeps its stay."""

    keeps_stays = True
    shares_crews = True
    longest_step = 2.0

    def man_shift(self, shift: PlannedShift, ships: Ships, outlook: Outlook, gangs: Gangs) -> Ints:
        """So many that, at the planned rates, every ship that is behind leaves within its stay.

        Nobody is called as a precaution. A gang comes with the vehicles and yard cranes that keep it working.
        """
        rates = shift.work.rates
        need = Need(shift, ships, outlook)
        kept_busy = int(whole(shift.landward_pace(shift.available) / need.crane_rates.min()))
        pace = gangs.man(need, min(kept_busy, int(shift.available[QUAY_CRANE])))
        stacking = pace + self._from_other_pools(shift, ships, pace) * (1 - AWAY_FROM_ITS_YARD) * need.behind
        units = {
            VEHICLE: need.with_the_others(pace) / rates[VEHICLE],
            YARD_CRANE: need.with_the_others(stacking) / rates[YARD_CRANE] + shift.landside.sum(),
        }
        crews = [gangs.present]
        for kind, by_ship in units.items():
            wanted = whole((by_ship * need.behind).max(axis=0))
            crews.append(np.minimum(np.maximum(wanted, shift.paid[kind]), shift.available[kind]))
        return np.array(crews)

    def _from_other_pools(self, shift: PlannedShift, ships: Ships, pace: Floats) -> Floats:  # (ships, runs)
        """The part of each ship's pace for which planned yard cranes would have to leave their pool."""
        work = shift.work
        for_ships = shift.yards.by_pool(shift.counts[work.layout.yard_cranes] - shift.landside)
        placed = np.maximum(for_ships, 0) * work.rates[YARD_CRANE]
        wanted = shift.yards.by_pool(ships.left) * (pace / np.maximum(ships.left.sum(axis=0), ROUNDING))
        return np.minimum(pace, placed.sum()) - np.minimum(wanted, placed[:, None, None]).sum(axis=0)

    def place_cranes(self, shift: PlannedShift, step: TimeStep, gangs: Gangs) -> QuayCranes:
        """Ask for the cranes that would put each ship back on plan by the end of the shift or of its stay."""
        work = shift.work
        can_wait = np.where(step.due > shift.end, step.planned_after_shift, 0)
        moves = np.maximum(step.left.sum(axis=0) - can_wait, 0)
        until = np.minimum(np.maximum(step.due, step.begins + SOONEST), shift.end)
        cranes = moves / ((until - step.begins) * shift.productivity * work.crane_rates[step.calls])
        return gangs.with_help(step, np.minimum(cranes, work.crane_limits[step.calls]))

    def share_out(self, step: TimeStep, capacity: SpareCapacity) -> Floats:
        """Each ship's planned moves and this step's share of its backlog, and then whatever it has left."""
        on_plan = np.minimum(step.left, step.planned_from_start)
        share_of_stay = (step.end - step.begins) / (np.maximum(step.due, step.end) - step.begins)
        wanted = np.maximum(on_plan - step.planned_from_end, 0) + (step.left - on_plan) * share_of_stay
        left = step.left - capacity.serve(wanted)
        return left - capacity.serve(left)

    def end_step(self, shift: PlannedShift, ships: Ships, time: float) -> None:
        """They are held, and worked on."""
