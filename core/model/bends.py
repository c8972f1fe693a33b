"""Where a plan bends the working rules."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

NEGLIGIBLE_BEND = 0.5  # containers: a plan that bends less in all bends nothing


class BentRule(StrEnum):
    """The working rules. Only plans that were saved in format 2 can bend `STEADY_WORK`."""

    WAITS = "waits"
    STANDS = "stands"
    DIPS = "dips"
    STEADY_WORK = "steady_work"
    DISCHARGE_LEADS = "discharge_leads"


@dataclass(frozen=True)
class Bend:
    """By how many containers one call breaks one rule in one period."""

    call: int
    period: int
    rule: BentRule
    containers: float
