"""Which crane works which ship, and from when until when. docs/cranes.md has the method."""

from quayplan.core.cranes.work.records import Downtime, Spell, Stint, Transit
from quayplan.core.cranes.work.work import CraneWork, crane_work

__all__ = ["CraneWork", "Downtime", "Spell", "Stint", "Transit", "crane_work"]
