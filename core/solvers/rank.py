"""How plans are ordered: by unserved containers, then by bent ones, then by cost."""

from __future__ import annotations

from dataclasses import dataclass

from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.plan import NEGLIGIBLE


@dataclass(frozen=True)
class Rank:
    """A plan's place in that order. The lesser rank is the better plan."""

    unserved: float
    bent: float
    cost: float

    def __lt__(self, other: Rank) -> bool:
        if self.complete != other.complete or abs(self.unserved - other.unserved) >= NEGLIGIBLE:
            return self.unserved < other.unserved
        if self.unbent != other.unbent or (not self.unbent and abs(self.bent - other.bent) >= NEGLIGIBLE):
            return self.bent < other.bent
        return self.cost < other.cost * (1 - 1e-12)

    def flaws_exceed(self, other: Rank) -> bool:
        """Whether this ranks after `other` by what is unserved or bent alone."""
        return Rank(other.unserved, other.bent, 0.0) < Rank(self.unserved, self.bent, 0.0)

    @property
    def complete(self) -> bool:
        """Whether every ship is served."""
        return self.unserved < NEGLIGIBLE

    @property
    def unbent(self) -> bool:
        """Whether the working rules are kept."""
        return self.bent < NEGLIGIBLE_BEND

    @property
    def flawless(self) -> bool:
        """Whether nothing is unserved or bent. Bounds on cost speak of such plans."""
        return self.complete and self.unbent
