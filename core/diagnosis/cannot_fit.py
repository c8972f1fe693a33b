"""Calls that cannot fit their own stay, even with the terminal to themselves. Arithmetic only: no solver."""

from dataclasses import replace

import numpy as np

from quayplan.core import text
from quayplan.core.diagnosis.obstacles import Hindrance
from quayplan.core.i18n import _
from quayplan.core.instance.instance import instance_of
from quayplan.core.limits import MAX_PERIODS
from quayplan.core.model.arrays import Bools, Ints
from quayplan.core.model.case import Case, mismatches
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.model.terminal import Equipment
from quayplan.core.tolerances import ROUNDING, SOLVER_NOISE


def calls_that_cannot_fit(case: Case) -> dict[int, str]:
    """Why, by the index of each call that no plan can finish.

    Calls at a berth or yard that the terminal lacks are passed over, as is a schedule too long for one plan.
    """
    known = [p for p, call in enumerate(case.calls) if not mismatches(call, case.terminal)]
    if len(known) < len(case.calls):
        case = replace(case, schedule=replace(case.schedule, calls=tuple(case.calls[p] for p in known)))
    if not known or len(case.periods) > MAX_PERIODS:
        return {}
    alone = _Alone(case)
    return {index: reason for p, index in enumerate(known) if (reason := alone.reason(p))}


def no_time(case: Case, index: int) -> tuple[Hindrance, str]:
    """Why a call has no working time at all."""
    if case.replan and case.working_window(case.calls[index])[0] == case.replan.start:
        message = _("Its working time is over by {time}, where the re-plan starts.")
        return Hindrance.TIME, message.format(time=text.day_and_time(case.replan.start))
    return Hindrance.MARGIN, _("Mooring and lashing margins take up its whole stay.")


class _Alone:
    """The most that each berth and each set of yards can move when a single call gets every unit."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.instance = instance = instance_of(case)
        table = instance.table
        layout = instance.layout
        # (periods, resources) moves in a productive hour, with all others at their least
        self.pace = np.maximum(self._most_units() - instance.landside, 0) * instance.rates

        # The sets of yards: each alone, then those of each limit.
        single = np.eye(layout.width, dtype=np.bool_)[layout.yard_cranes]
        shared = table.numbers(equipment=Equipment.YARD_CRANE)
        self.sets = np.vstack([single, table.members[shared]])  # (sets, resources)
        self.set_demand = instance.demand @ self.sets[:, layout.yard_cranes].T  # (calls, sets)
        self.set_pace = self.pace @ self.sets.T  # (periods, sets)
        for_ships = np.maximum(table.sizes - instance.landside @ table.members.T, 0)[:, shared]
        allowed = np.where(instance.past[:, None], np.inf, for_ships * case.rate(Equipment.YARD_CRANE))
        self.set_pace[:, len(single) :] = np.minimum(self.set_pace[:, len(single) :], allowed)

    def _most_units(self) -> Ints:  # (periods, resources)
        instance = self.instance
        table = instance.table
        room = np.where(instance.past[:, None], 0, table.tightest(instance.room(instance.lower)))
        more = np.minimum(instance.upper - instance.lower, room)
        # A whole pool can come to one place, so it has what its places have, and the most that any may add.
        same_pool = instance.pools @ instance.pools.T
        units = instance.lower @ same_pool + np.stack(
            [more[:, pool].max(axis=1) for pool in same_pool], axis=1
        )
        if self.case.terminal.handover_time is not None:  # any berth's cranes may come, whatever is pinned
            quay = instance.layout.quay_cranes
            manned = instance.upper[:, quay].sum(axis=1, keepdims=True)
            by_limits = np.maximum(table.tightest(table.sizes), instance.lower)
            units[:, quay] = np.minimum(by_limits[:, quay], manned)
        return units

    def reason(self, call: int) -> str:
        """Why the call cannot fit; empty if it may."""
        instance = self.instance
        total = round(instance.demand[call].sum())
        stay = instance.working_hours(call)
        if not stay or not total:
            return no_time(self.case, call)[1] if total else ""
        periods = list(stay)
        hours = list(stay.values()) * instance.productivity[periods]
        berth = instance.layout.at_berth(int(instance.call_berths[call]))
        at_quay = np.minimum(self.pace[periods][:, berth].min(axis=1), instance.call_rates[call])
        left = self.set_demand[call] - hours @ np.minimum(self.set_pace[periods], at_quay[:, None])
        worst = int(left.argmax())
        if left[worst] < NEGLIGIBLE:
            return ""
        names: list[str] = []
        vessel = instance.vessel_limits[call]
        for period, pace in zip(periods, np.minimum(at_quay, self.set_pace[periods, worst]), strict=True):
            if vessel and instance.call_rates[call] <= pace:
                names.append(f"{vessel.label(self.case.terminal)} ({vessel.size})")
            for resources in self._slowest(period, pace, berth, worst):
                names += self._limited_by(period, resources)
        return _(
            "At most {most:,} of its {total:,} containers can be moved in {hours:g} working hours, "
            "even with the terminal to itself. Limited by: {limits}."
        ).format(
            most=int(total - left[worst] + SOLVER_NOISE),
            total=total,
            hours=round(sum(stay.values()), 1),
            limits=", ".join(dict.fromkeys(names)),
        )

    def _slowest(self, period: int, pace: float, berth: list[int], yard_set: int) -> list[Bools]:
        """The sets of resources that allow no more than `pace`."""
        pools = self.instance.pools
        found = [pools @ pools[resource] for resource in berth if self.pace[period, resource] <= pace]
        if self.set_pace[period, yard_set] <= pace:
            members = self.sets[yard_set]
            if self.set_pace[period, yard_set] < self.pace[period, members].sum() - ROUNDING:
                found.append(members)
            else:  # each of its yards is at its own most
                found += list(np.eye(len(members), dtype=np.bool_)[members])
        return found

    def _limited_by(self, period: int, resources: Bools) -> list[str]:
        """The names of what keeps some resources, together, from having more units."""
        instance = self.instance
        table = instance.table
        if instance.past[period]:
            return [_("the crews of the shift under way")]
        if instance.pinned[period, resources].all():
            return [_("pinned counts")]
        taken = np.where(resources, 0, instance.lower[period])
        holds_all = table.members[:, resources].all(axis=1)
        number = int(np.where(holds_all, table.sizes[period] - table.members @ taken, np.inf).argmin())
        limit = table.limits[number]
        size = f"{limit.sizes[period]}"
        if limit.is_cut_by_outage(period):
            size = _("{count} during an outage").format(count=size)
        names = [f"{limit.label(self.case.terminal)} ({size})"]
        if (instance.pinned[period] & table.members[number] & (taken > 0)).any():
            names.append(_("pinned counts"))
        return names
