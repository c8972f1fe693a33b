"""What the checker reports."""

from dataclasses import dataclass
from enum import StrEnum


class Rule(StrEnum):
    """The kinds of rule that a plan can break."""

    FORM = "form"
    DEMAND = "demand"
    STAY = "stay"
    CAPACITY = "capacity"
    VESSEL = "vessel"
    LANDSIDE = "landside"
    FLEET = "fleet"
    GROUP = "group"
    PLACE = "place"
    PIN = "pin"
    CREWS = "crews"
    REACH = "reach"
    HANDOVER = "handover"
    NAMES = "names"
    FIGURES = "figures"  # what a plan by ship stores does not follow from its spans


@dataclass(frozen=True)
class Violation:
    """One broken rule, as a sentence and as the cells to mark."""

    rule: Rule
    message: str
    period: int | None = None
    columns: tuple[int, ...] = ()  # the cells of that period that break the rule
    calls: tuple[int, ...] = ()  # in a plan by ship, the ships that take part in it
