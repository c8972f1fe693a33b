"""The vehicles and yard cranes of one shift, and the pace that they allow each ship."""

from __future__ import annotations

import numpy as np

from quayplan.core.instance.ships import IN, OUT, ShipInstance
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.solvers.by_ship.thumb.outlook import Ship
from quayplan.core.tolerances import ROUNDING, SOLVER_NOISE, TINY, WHOLE


class Support:
    """Crews, once called, stay for the shift, and no limit is ever passed."""

    def __init__(self, instance: ShipInstance, period: int, loads: Ints) -> None:
        """`loads` are the pools, and the caps on vehicles and yard cranes."""
        pools = instance.pools
        self._instance = instance
        self._productivity = float(instance.productivity[period])
        self._pools = len(pools.kind)
        self._loads = loads
        self._landside = instance.loads.landside[period, loads]
        self._most = instance.loads.most[period, loads]
        self._busy = self._landside
        self._called = np.maximum(np.ceil(self._landside[: self._pools] - WHOLE), pools.least[period])
        self._sums = pools.members.T.astype(np.float64)
        self._available = pools.available[period]

    def paces(self, ships: list[Ship], left: Floats, now: int) -> Floats:  # (ships, kinds of yard)
        """Moves in a productive minute: the full pace of each ship's cranes, or as much as can be served."""
        calls = np.array([ship.call for ship in ships])
        per_move = self._instance.loads.per_move[calls][:, :, self._loads]
        mix = self._mix(calls, left)
        units = np.einsum("sk,skl->sl", mix, per_move)
        at_once = left.sum(axis=1) / self._productivity  # the pace that would finish within a minute
        full = np.minimum([ship.given * ship.rate for ship in ships], at_once)
        self._busy = self._landside
        if self._takes_all(full @ units):
            return full[:, None] * mix
        steady = np.minimum(full, at_once / (self._instance.ships.closes[calls] - now))
        speed = self._take(steady, units)
        speed += self._take(full - speed, units)
        pace = speed[:, None] * mix
        # Where one kind of yard is full, the others go ahead, but load only to keep a ship on time.
        load_must_wait = (self._instance.ships.lead_allowance[calls] < np.inf) & (left[:, IN] > 0)
        for kind in range(left.shape[1]):
            more = np.where(load_must_wait & (kind == OUT), steady, full) - pace.sum(axis=1)
            pace[:, kind] += self._take(more * (left[:, kind] > 0), per_move[:, kind])
        return pace * (pace > WHOLE * full[:, None])

    def _mix(self, calls: Ints, left: Floats) -> Floats:  # (calls, kinds of yard)
        """The kinds in proportion to what is left of them, or only discharge where load is too far ahead."""
        ships = self._instance.ships
        ahead = ((ships.demand[calls] - left) * ships.lead_weights[calls]).sum(axis=1)
        too_far = (ahead > ships.lead_allowance[calls] + SOLVER_NOISE) & (left[:, IN] > 0)
        mix = left.copy()
        mix[too_far, IN + 1 :] = 0
        return mix / mix.sum(axis=1, keepdims=True)

    def _takes_all(self, units: Floats) -> bool:
        """Take on work that keeps these units (loads,) busy, calling crews for it, if all of it fits."""
        busy = self._busy + units
        if (busy > np.maximum(self._most, self._busy) + ROUNDING).any():
            return False
        crews = self._crews_for(busy)
        if not self._allows(crews):
            return False
        self._busy = busy
        self._called = crews
        return True

    def _take(self, paces: Floats, per_move: Floats) -> Floats:  # (ships,)
        """Take on as much as fits of these further paces. Each move keeps (ships, loads) units busy.

        All grow together, and each stops when a load that it needs is full.
        """
        units = paces[:, None] * per_move
        shares = np.zeros(len(units))
        growing = paces > ROUNDING
        rest = 1.0
        while growing.any():
            total = units[growing].sum(axis=0)
            step, full = self._longest_step(total, rest)
            self._busy = self._busy + step * total
            self._called = self._crews_for(self._busy)
            shares[growing] += step
            rest -= step
            if rest < ROUNDING:
                break
            growing &= ~units[:, full].any(axis=1)
        return shares * paces

    def _longest_step(self, units: Floats, most: float) -> tuple[float, Ints]:
        """The largest multiple of these units that fits, up to `most`, and the loads that then stop it."""
        used = np.flatnonzero(units)
        fits = np.maximum(self._most[used] - self._busy[used], 0) / np.maximum(units[used], TINY)
        step = min(most, float(fits.min()))
        crews = self._crews_for(self._busy + step * units)
        if self._allows(crews):
            return step, used[fits <= step]
        # Crews are called in the order in which the work comes to need them, until one cannot be had.
        further = (crews - self._called).astype(np.int64)
        pool = np.repeat(np.arange(self._pools), further)
        had = self._called[pool] + np.arange(len(pool)) - (np.cumsum(further) - further)[pool]
        needed_at = (had - self._busy[pool]) / units[pool]
        order = np.argsort(needed_at, kind="stable")
        room = np.maximum(self._available - self._called @ self._sums, 0)
        refused = order[(np.cumsum(self._sums[pool[order]], axis=0) > room).any(axis=1).argmax()]
        return max(float(needed_at[refused]), 0.0), pool[refused : refused + 1]

    def _crews_for(self, busy: Floats) -> Floats:  # (pools,)
        return np.maximum(np.ceil(busy[: self._pools] - WHOLE), self._called)

    def _allows(self, crews: Floats) -> bool:
        """Whether these crews add to no sum that is over its limit."""
        over: Bools = crews @ self._sums > np.maximum(self._available, self._called @ self._sums)
        return not over.any()
