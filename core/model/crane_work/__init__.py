"""Which crane works which ship, and from when until when. docs/cranes.md has the method."""

from quayplan.core.model.crane_work.records import Downtime, Spell, Stint, Transit
from quayplan.core.model.crane_work.work import CraneWork

__all__ = ["CraneWork", "Downtime", "Spell", "Stint", "Transit"]
