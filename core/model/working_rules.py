"""How a terminal likes a ship to be worked. docs/model.md states the rules."""

from dataclasses import dataclass

from quayplan.core.model.validation import require_range


@dataclass(frozen=True)
class WorkingRules:
    """Steady work, and discharge before load. A rule whose figure is `None` is off."""

    # With any number, a ship is started in time, is worked until it is finished, and gets no lost crane back.
    most_rise: float | None = None
    wait_minutes: float = 0  # how long after its working window opens a ship may still be started
    load_lead: float | None = None  # by this share of the work, load may be ahead of discharge

    def __post_init__(self) -> None:
        require_range("most_rise", self.most_rise, 1, 1000)
        require_range("wait_minutes", self.wait_minutes, 0, 10_000)
        require_range("load_lead", self.load_lead, 0, 1)

    @property
    def any_on(self) -> bool:
        """Whether either rule is on."""
        return self.most_rise is not None or self.load_lead is not None


USUAL_RULES = WorkingRules(most_rise=2, wait_minutes=120, load_lead=0)
USUAL_HANDOVER_MINUTES = 30.0
