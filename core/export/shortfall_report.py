"""What was found out about a shortfall, worded alike for the workbook and the command line."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from quayplan.core import text
from quayplan.core.diagnosis.explain import Cause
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
        """A heading and its lines for each short call, and last for all of them together."""
        short = self.plan.short_calls
        for p in self.calls:
            call = self.plan.case.calls[p]
            heading = _("{vessel}, berth {berth}, leaves {time}: {count:,} unserved").format(
                vessel=call.label, berth=call.berth, time=text.day_and_time(call.departure), count=short[p]
            )
            causes = [_("Cause: {text}").format(text=cause.text) for cause in self.causes.get(p, ())]
            yield heading, [*causes, *self._remedies(p)]
        if together := self._remedies(None):
            yield _("All short ships at once"), together
        if any(remedy.plan.unserved for remedy in self.remedies):
            caution = _("While other ships stay short, planning again may give the gain to one of them.")
            yield _("Remedies for one ship"), [caution]

    def _remedies(self, call: int | None) -> list[str]:
        return [_("Remedy: {text}").format(text=r.text) for r in self.remedies if r.call == call]
