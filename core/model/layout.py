"""Where each resource stands along the last axis of an allocation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from quayplan.core.model.arrays import Bools, Floats, Ints

Index = TypeVar("Index", int, Ints)
Cell = tuple[int, int]  # (period, column) of an allocation
KINDS = ("quay_crane", "agv", "yard_crane")  # the values of `Equipment`, by kind number
QUAY_CRANE, VEHICLE, YARD_CRANE = range(len(KINDS))


@dataclass(frozen=True)
class Layout:
    """Quay cranes by berth, vehicles by berth, then yard cranes by yard: the study's Table 2."""

    berths: int
    yards: int
    pooled: bool = False  # one count of vehicles serves all berths; only the solvers count so

    @property
    def _first_yard(self) -> int:
        return self.berths + (1 if self.pooled else self.berths)

    @property
    def width(self) -> int:
        """The number of resources."""
        return self._first_yard + self.yards

    @property
    def quay_cranes(self) -> slice:
        """The quay cranes of every berth."""
        return slice(0, self.berths)

    @property
    def vehicles(self) -> slice:
        """The vehicles of every berth."""
        return slice(self.berths, self._first_yard)

    @property
    def yard_cranes(self) -> slice:
        """The yard cranes of every yard."""
        return slice(self._first_yard, self.width)

    def of(self, kind: str) -> slice:
        """The resources of one kind of `Equipment`."""
        return (self.quay_cranes, self.vehicles, self.yard_cranes)[KINDS.index(kind)]

    def quay_crane(self, berth: Index) -> Index:
        """The resource number of a berth's quay cranes, or of each berth's in an array."""
        return berth

    def vehicle(self, berth: Index) -> Index:
        """The resource number of a berth's vehicles, or of each berth's in an array."""
        return self.berths + berth * (not self.pooled)

    def yard_crane(self, yard: Index) -> Index:
        """The resource number of a yard's cranes, or of each yard's in an array."""
        return self._first_yard + yard

    def at_berth(self, berth: Index) -> list[Index]:
        """The two resources that every container of a berth passes through."""
        return [self.quay_crane(berth), self.vehicle(berth)]

    @cached_property
    def kinds(self) -> Ints:  # (resources,)
        """Each resource's kind number: `QUAY_CRANE`, `VEHICLE` or `YARD_CRANE`."""
        places = (self.berths, self._first_yard - self.berths, self.yards)
        return np.repeat(np.arange(len(KINDS), dtype=np.int64), places)

    def row(self, quay_cranes: ArrayLike = 0, vehicles: ArrayLike = 0, yard_cranes: ArrayLike = 0) -> Floats:
        """A value for each resource, from each kind's: one for all its places, or one for each."""
        row = np.empty(self.width)
        row[self.quay_cranes], row[self.vehicles], row[self.yard_cranes] = quay_cranes, vehicles, yard_cranes
        return row

    def by_kind(self, counts: NDArray[Any]) -> NDArray[Any]:  # (..., kinds)
        """The total of each kind, from counts by resource."""
        return counts @ (self.kinds[:, None] == np.arange(len(KINDS)))

    def merged_into(self, coarser: Layout) -> Bools:  # (resources, the coarser layout's)
        """Which resource each one counts towards, in a layout that pools the vehicles or has one yard."""
        berths, yards = np.arange(self.berths), np.arange(self.yards) * (coarser.yards > 1)
        vehicles = coarser.vehicle(berths)[: self._first_yard - self.berths]
        return self.row(berths, vehicles, coarser.yard_crane(yards))[:, None] == np.arange(coarser.width)
