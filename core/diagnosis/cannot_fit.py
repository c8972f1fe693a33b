"""Calls that cannot fit their own stay, even with the terminal to themselves. Arithmetic only: no solver."""

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core import text
from quayplan.core.diagnosis.obstacles import Hindrance
from quayplan.core.i18n import _
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import Limit
from quayplan.core.instance.ship_loads import productive_minutes
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.limits import MAX_PERIODS
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case, mismatches
from quayplan.core.model.plan import NEGLIGIBLE
from quayplan.core.model.terminal import Equipment
from quayplan.core.tolerances import ROUNDING, SOLVER_NOISE, TINY


@dataclass(frozen=True)
class _Misfit:
    """What a call must leave with the terminal to itself, and the names of the limits that see to that."""

    containers: float
    limits: tuple[str, ...] = ()


def calls_that_cannot_fit(case: Case) -> dict[int, str]:
    """Why, by the index of each call that no plan can finish.

    Calls at a berth or yard that the terminal lacks are passed over, as is a schedule too long for one plan.
    """
    known = [p for p, call in enumerate(case.calls) if not mismatches(call, case.terminal)]
    if len(known) < len(case.calls):
        case = replace(case, schedule=replace(case.schedule, calls=tuple(case.calls[p] for p in known)))
    if not known or len(case.periods) > MAX_PERIODS:
        return {}
    return {known[call]: _reason(case, call, misfit) for call, misfit in _misfits(case).items()}


def containers_that_cannot_fit(case: Case) -> float:
    """What every plan must leave of those calls."""
    return sum(misfit.containers for misfit in _misfits(case).values())


def _misfits(case: Case) -> dict[int, _Misfit]:
    alone = _AloneByShip(case) if case.terminal.plans_by_ship else _AloneByBerth(case)
    totals = instance_of(case).demand.sum(axis=1)
    found = {
        call: _Misfit(float(totals[call])) if has_no_time(case, call) else alone.misfit(call)
        for call in np.flatnonzero(totals).tolist()
    }
    return {call: misfit for call, misfit in found.items() if misfit.containers >= NEGLIGIBLE}


def _reason(case: Case, call: int, misfit: _Misfit) -> str:
    if has_no_time(case, call):
        return no_time(case, call)[1]
    instance = instance_of(case)
    total = round(instance.demand[call].sum())
    return _(
        "At most {most:,} of its {total:,} containers can be moved in {hours:g} working hours, "
        "even with the terminal to itself. Limited by: {limits}."
    ).format(
        most=int(total - misfit.containers + SOLVER_NOISE),
        total=total,
        hours=round(sum(instance.working_hours(call).values()), 1),
        limits=", ".join(dict.fromkeys(misfit.limits)),
    )


def has_no_time(case: Case, call: int) -> bool:
    """Whether a call that has work cannot be worked at all. A plan by ship needs a whole minute."""
    if not case.terminal.plans_by_ship:
        return not instance_of(case).working_hours(call)
    ships = ship_instance_of(case).ships
    return bool(ships.opens[call] == ships.closes[call])


def no_time(case: Case, index: int) -> tuple[Hindrance, str]:
    """Why a call has no working time at all."""
    if case.replan and case.working_window(case.calls[index])[0] == case.replan.start:
        message = _("Its working time is over by {time}, where the re-plan starts.")
        return Hindrance.TIME, message.format(time=text.day_and_time(case.replan.start))
    return Hindrance.MARGIN, _("Mooring and lashing margins take up its whole stay.")


def _named(case: Case, limit: Limit, period: int) -> str:
    """A limit with its size in a period: `Quay cranes in the fleet (4)`."""
    size = f"{limit.sizes[period]}"
    if limit.is_cut_by_outage(period):
        size = _("{count} during an outage").format(count=size)
    return f"{limit.label(case.terminal)} ({size})"


class _AloneByShip:
    """The most that a ship can move when it gets every unit. Its *caps* are the pools' sums and the loads."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._instance = instance = ship_instance_of(case)
        loads = instance.loads
        pools = instance.pools
        self._past = instance_of(case).past
        self._limits = np.concatenate((pools.limit, loads.limit))  # each cap's row in the table, or -1
        in_sums = np.where(self._past[:, None], np.inf, pools.available)
        # A unit that goes out later in the running shift is counted for all of it, so the bound stays true.
        most = loads.most + self._past[:, None] * sum(units for _until, units in loads.reprieves)
        self._room = np.maximum(np.hstack((in_sums, most)) - self._by_cap(loads.landside), 0)

    def misfit(self, call: int) -> _Misfit:
        """The worse of two bounds: on all its moves together, and on those of each kind of yard."""
        instance = self._instance
        ships = instance.ships
        pins = np.array(ships.planners_pins(call), dtype=np.int64).reshape(-1, 3)
        times = np.concatenate((instance.edges, pins[:, :2].ravel()))
        times = np.unique(np.clip(times, ships.opens[call], ships.closes[call]))
        periods = instance.period_at(times[:-1])
        minutes = productive_minutes(instance, times[:-1], times[1:])
        in_pin = (pins[:, 0] <= times[:-1, None]) & (times[:-1, None] < pins[:, 1])
        pinned = np.where(in_pin.any(axis=1), in_pin @ pins[:, 2], np.inf)
        own_limit = instance_of(self._case).vessel_limits[call]
        on_ship = np.minimum(pinned, own_limit.size if own_limit else np.inf) * ships.crane_rate[call]

        has_kind = ships.demand[call] > 0
        per_crane = instance.loads.per_crane[call] / ships.crane_rate[call]
        per_move = self._by_cap(instance.loads.per_move[call, has_kind] + per_crane)  # (kinds, caps)
        per_move = np.vstack((per_move.min(axis=0), per_move))
        # (stretches, all kinds together and then each, caps) moves in a productive minute
        by_cap = np.where(per_move > 0, self._room[periods, None] / np.maximum(per_move, TINY), np.inf)
        pace = np.minimum(by_cap.min(axis=2), on_ship[:, None])
        left = np.append(ships.demand[call].sum(), ships.demand[call, has_kind]) - minutes @ pace
        short = [0] if left[0] >= np.maximum(left[1:], 0).sum() else 1 + np.flatnonzero(left[1:] > 0)
        if left[short].sum() < NEGLIGIBLE:
            return _Misfit(0.0)

        names = []
        for stretch, period in enumerate(periods.tolist()):
            slowest = pace[stretch, short] + ROUNDING
            if pinned[stretch] * ships.crane_rate[call] <= slowest.max():
                names.append(_("pinned counts"))
            elif own_limit and on_ship[stretch] <= slowest.max():
                names.append(_named(self._case, own_limit, period))
            binding = (by_cap[stretch, short] <= slowest[:, None]).any(axis=0)
            names += [self._name_of(cap, period) for cap in np.flatnonzero(binding)[:1]]
        return _Misfit(float(left[short].sum()), tuple(names))

    def _by_cap(self, by_load: Floats) -> Floats:
        """Rows of units by load, as units by cap."""
        members = self._instance.pools.members
        return np.hstack((by_load[:, : members.shape[1]] @ members.T, by_load))

    def _name_of(self, cap: int, period: int) -> str:
        """A pool is named only in a shift under way: in any other, one of its sums binds first."""
        if self._limits[cap] >= 0:
            return _named(self._case, instance_of(self._case).table.limits[self._limits[cap]], period)
        return _("the crews of the shift under way") if self._past[period] else _("pinned counts")


class _AloneByBerth:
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
        return instance.lower @ same_pool + np.stack(
            [more[:, pool].max(axis=1) for pool in same_pool], axis=1
        )

    def misfit(self, call: int) -> _Misfit:
        """By the set of yards that falls furthest behind."""
        instance = self.instance
        stay = instance.working_hours(call)
        periods = list(stay)
        hours = list(stay.values()) * instance.productivity[periods]
        berth = instance.layout.at_berth(int(instance.call_berths[call]))
        at_quay = np.minimum(self.pace[periods][:, berth].min(axis=1), instance.call_rates[call])
        left = self.set_demand[call] - hours @ np.minimum(self.set_pace[periods], at_quay[:, None])
        worst = int(left.argmax())
        if left[worst] < NEGLIGIBLE:
            return _Misfit(0.0)
        names: list[str] = []
        vessel = instance.vessel_limits[call]
        for period, pace in zip(periods, np.minimum(at_quay, self.set_pace[periods, worst]), strict=True):
            if vessel and instance.call_rates[call] <= pace:
                names.append(_named(self.case, vessel, period))
            for resources in self._slowest(period, pace, berth, worst):
                names += self._limited_by(period, resources)
        return _Misfit(float(left[worst]), tuple(names))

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
        names = [_named(self.case, table.limits[number], period)]
        if (instance.pinned[period] & table.members[number] & (taken > 0)).any():
            names.append(_("pinned counts"))
        return names
