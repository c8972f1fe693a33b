"""How a terminal likes a ship to be worked. docs/model.md states the two rules."""

from dataclasses import dataclass

from quayplan.core.model.validation import require_range


@dataclass(frozen=True)
class WorkingRules:
    """Steady work, and discharge before load. A rule whose figure is `None` is off."""

    most_rise: float | None = None  # a call's pace in a period, as a multiple of that in the period before
    wait_minutes: float = 0  # a ship that comes this shortly before a change of shift may wait for it
    load_lead: float | None = None  # by this share of the work, load may be ahead of discharge

    def __post_init__(self) -> None:
        require_range("most_rise", self.most_rise, 1, 1000)
        require_range("wait_minutes", self.wait_minutes, 0, 10_000)
        require_range("load_lead", self.load_lead, 0, 1)

    @property
    def any_on(self) -> bool:
        """Whether either rule is on."""
        return self.most_rise is not None or self.load_lead is not None


USUAL_RULES = WorkingRules(most_rise=2, wait_minutes=120, load_lead=0.1)
