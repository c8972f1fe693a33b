"""Which shift sheets differ from those that were last exported."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

from quayplan.core import text
from quayplan.core.cranes.work import crane_work
from quayplan.core.export.visits import Visit, is_over
from quayplan.core.i18n import _
from quayplan.core.model.exported import ExportedSheet
from quayplan.core.model.plan import Plan
from quayplan.core.replanning.old_plan import revision_mark


class Versions:
    """A plan's shift sheets against those `exported` before. `t` is the index of a period."""

    def __init__(
        self, plan: Plan, visits: Sequence[Sequence[Visit]], exported: Iterable[ExportedSheet]
    ) -> None:
        self._plan = plan
        self._visits = visits
        self._revision = plan.case.replan.revision if plan.case.replan else 0
        self._last = {sheet.start: sheet for sheet in exported}

    @cached_property
    def revised(self) -> list[int]:
        """The periods whose sheets have changed since they were exported. One that is over never has."""
        return [
            t
            for t, period in enumerate(self._plan.periods)
            if period.start in self._last
            and not is_over(self._plan.case, t)
            and self._last[period.start].digest != self._digest(t)
        ]

    def mark(self, t: int) -> str:
        """What tells this sheet from the one on the wall. Empty for a first one, and for one that stands."""
        sheet = self._version(t, datetime.min)
        if sheet.replaces:
            mark = _("Revised: version {number}. It replaces the sheet of {time}.")
            return mark.format(number=sheet.version, time=text.day_and_time(sheet.replaces))
        return revision_mark(self._plan) if sheet.revision == self._revision else ""

    def after_export(self, periods: Iterable[int], now: datetime) -> tuple[ExportedSheet, ...]:
        """The record once these periods' sheets have gone out. Shifts before the plan are forgotten."""
        sheets = self._last | {self._plan.periods[t].start: self._version(t, now) for t in periods}
        return tuple(sheets[start] for start in sorted(sheets) if start >= self._plan.periods[0].start)

    def _version(self, t: int, now: datetime) -> ExportedSheet:
        start = self._plan.periods[t].start
        last = self._last.get(start)
        if last and t not in self.revised:
            return last
        first = ExportedSheet(start, self._digest(t), now.replace(microsecond=0), revision=self._revision)
        return replace(first, version=last.version + 1, replaces=last.time) if last else first

    def _digest(self, t: int) -> str:
        """Ships go by their names and shifts by their times, since a new call renumbers both."""
        plan = self._plan
        terminal = plan.case.terminal
        period = plan.periods[t]
        stints = crane_work(plan).stints
        facts: list[object] = [period.end, *self._crane_facts[t]]
        for resource, count in zip(terminal.resources, plan.allocation[t].tolist(), strict=True):
            facts += [resource.equipment, resource.place, count] if count else []
        for visit in self._visits[t]:
            call = plan.case.calls[visit.call]
            facts += [
                call.label,
                call.berth,
                call.departure,
                *(stint.end for stint in stints[visit.call][-1:]),
            ]
            facts += [visit.discharge, visit.load, visit.other, visit.left]
        for outage in terminal.outages:
            if outage.touches(period.start, period.end):
                facts += [outage.equipment, outage.units, outage.crane, outage.start, outage.end]
        return hashlib.sha256("|".join(map(str, facts)).encode("utf-8", "replace")).hexdigest()[:16]

    @cached_property
    def _crane_facts(self) -> dict[int, list[object]]:
        """By period: where each named crane stands, and what it works."""
        case = self._plan.case
        work = crane_work(self._plan)
        facts: dict[int, list[object]] = defaultdict(list)
        for lineup in work.lineups:
            facts[case.period_at(lineup.time)] += [lineup.time, lineup.berths]
        for spell in work.spells:
            facts[spell.period] += [spell.crane, case.calls[spell.call].label, spell.start, spell.end]
        return facts
