"""Where each resource stands along the last axis of an allocation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from quayplan.core.model.arrays import Floats, Ints

Index = TypeVar("Index", int, Ints)
KINDS = ("quay_crane", "agv", "yard_crane")  # the values of `Equipment`, by kind number
QUAY_CRANE, VEHICLE, YARD_CRANE = range(len(KINDS))


@dataclass(frozen=True)
class Layout:
    """Quay cranes by berth, vehicles by berth, then yard cranes by yard: the study's Table 2."""

    berths: int
    yards: int

    @property
    def width(self) -> int:
        """The number of resources."""
        return 2 * self.berths + self.yards

    @property
    def quay_cranes(self) -> slice:
        """The quay cranes of every berth."""
        return slice(0, self.berths)

    @property
    def vehicles(self) -> slice:
        """The vehicles of every berth."""
        return slice(self.berths, 2 * self.berths)

    @property
    def yard_cranes(self) -> slice:
        """The yard cranes of every yard."""
        return slice(2 * self.berths, self.width)

    def of(self, kind: str) -> slice:
        """The resources of one kind of `Equipment`."""
        return (self.quay_cranes, self.vehicles, self.yard_cranes)[KINDS.index(kind)]

    def quay_crane(self, berth: Index) -> Index:
        """The resource number of a berth's quay cranes, or of each berth's in an array."""
        return berth

    def vehicle(self, berth: Index) -> Index:
        """The resource number of a berth's vehicles, or of each berth's in an array."""
        return self.berths + berth

    def yard_crane(self, yard: Index) -> Index:
        """The resource number of a yard's cranes, or of each yard's in an array."""
        return 2 * self.berths + yard

    def at_berth(self, berth: Index) -> list[Index]:
        """The two resources that every container of a berth passes through."""
        return [self.quay_crane(berth), self.vehicle(berth)]

    @cached_property
    def kinds(self) -> Ints:  # (resources,)
        """Each resource's kind number: `QUAY_CRANE`, `VEHICLE` or `YARD_CRANE`."""
        return np.repeat(np.arange(len(KINDS), dtype=np.int64), (self.berths, self.berths, self.yards))

    def row(self, quay_cranes: ArrayLike = 0, vehicles: ArrayLike = 0, yard_cranes: ArrayLike = 0) -> Floats:
        """A value for each resource, from each kind's: one for all its places, or one for each."""
        row = np.empty(self.width)
        row[self.quay_cranes], row[self.vehicles], row[self.yard_cranes] = quay_cranes, vehicles, yard_cranes
        return row

    def by_kind(self, counts: Ints) -> Ints:  # (..., kinds)
        """The total of each kind, from counts by resource."""
        return counts @ (self.kinds[:, None] == np.arange(len(KINDS)))
