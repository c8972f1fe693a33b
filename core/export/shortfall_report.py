"""What was found out about a shortfall, worded alike for the workbook and the command line."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from quayplan.core import text
from quayplan.core.diagnosis.cause import Cause
from quayplan.core.diagnosis.remedy import Remedy
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan


@dataclass(frozen=True)
class ShortfallReport:
    """A plan's short calls, with their causes and any remedies that were found."""

    plan: Plan
    causes: Mapping[int, tuple[Cause, ...]]  # by call
    remedies: tuple[Remedy, ...] = ()

    @property
    def calls(self) -> list[int]:
        """The short calls, the shortest first."""
        short = self.plan.short_calls
        return sorted(short, key=lambda p: -short[p])

    def paragraphs(self) -> Iterator[tuple[str, list[str]]]:
        """A heading and its lines for each short call, then for all together, and last any cautions."""
        short = self.plan.short_calls
        for p in self.calls:
            call = self.plan.case.calls[p]
            heading = _("{vessel}, berth {berth}, leaves {time}: {count:,} unserved").format(
                vessel=call.label, berth=call.berth, time=text.day_and_time(call.departure), count=short[p]
            )
            main = [_("Cause: {text}").format(text=cause.text) for cause in self.causes.get(p, ())[:1]]
            yield heading, [*main, *self._remedies(p)]
        if together := self._remedies(None):
            yield _("All short ships at once"), together
        if cautions := list(dict.fromkeys(line for remedy in self.remedies for line in remedy.cautions)):
            yield _("Before you choose a remedy"), cautions

    def as_json(self) -> dict[str, object]:
        """A `call` is an index into the schedule; a remedy with none is for all short calls at once."""
        return {
            "causes": [
                {"call": p, "text": cause.text, "main": not n}
                for p, causes in self.causes.items()
                for n, cause in enumerate(causes)
            ],
            "remedies": [
                {"call": r.call, "text": r.text, "price": round(r.price, 2), "delay_hours": r.delay}
                for r in self.remedies
            ],
        }

    def _remedies(self, call: int | None) -> list[str]:
        line = _("Remedy: {text} Price: {price}.")
        return [line.format(text=r.text, price=r.price_text) for r in self.remedies if r.call == call]
