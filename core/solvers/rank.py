"""How plans are ordered: by unserved containers first, then by cost."""

from __future__ import annotations

from dataclasses import dataclass

from quayplan.core.model.plan import NEGLIGIBLE


@dataclass(frozen=True)
class Rank:
    """A plan's place in the order. The lesser is the better."""

    unserved: float
    cost: float

    def __lt__(self, other: Rank) -> bool:
        if self.complete != other.complete or abs(self.unserved - other.unserved) >= NEGLIGIBLE:
            return self.unserved < other.unserved
        return self.cost < other.cost * (1 - 1e-10)

    @property
    def complete(self) -> bool:
        """Whether every ship is served."""
        return self.unserved < NEGLIGIBLE
