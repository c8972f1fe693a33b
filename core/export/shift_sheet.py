"""The sheet that a foreman works from: one page for each shift."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import cycle

from quayplan.core import text
from quayplan.core.cranes.work import crane_work
from quayplan.core.export import notes, page, style
from quayplan.core.export.crane_rows import CraneRows, in_runs
from quayplan.core.export.crew_rows import CrewRows
from quayplan.core.export.page import Row, across
from quayplan.core.export.ship_rows import ShipRows
from quayplan.core.export.style import Cell, Style
from quayplan.core.export.versions import Versions
from quayplan.core.export.visits import is_over, past_spells, visits_by_period
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.replanning.crew_changes import shift_changes
from quayplan.core.wording import verdict
from quayplan.core.wording.lateness import is_slightly_late
from quayplan.core.wording.likely import times_note

_CHANGES = replace(style.BODY, fill=page.CHANGED.fill)


class ShiftSheets:
    """The sheets of a plan. `project` knows what was exported before. `t` is the index of a period."""

    def __init__(self, plan: Plan, project: Project | None = None) -> None:
        self.plan = plan
        self.visits = visits_by_period(plan)
        self.versions = Versions(plan, self.visits, project.exported if project else ())
        self.orders = project.orders if project else plan.case.orders
        self.changes = {shift.period.start: shift for shift in shift_changes(plan)}
        self._terminal = plan.case.terminal
        self.past_spells = past_spells(plan, project.past.ships if project else ())
        self._short = plan.short_calls
        self._ships = ShipRows(plan)
        self._remarks = [times_note(plan.case), *notes.cautions(plan.case)]

    @cached_property
    def cranes(self) -> CraneRows:
        """They need the cranes' names, which take time to work out."""
        return CraneRows(self.plan, self.past_spells)

    def is_past(self, t: int) -> bool:
        """Whether the period ended before the re-planning time, so that the plan has no moves for it."""
        return is_over(self.plan.case, t)

    def moves(self, t: int) -> int | None:
        """The containers handled in period `t`; None if it is before a re-plan's start."""
        return None if self.is_past(t) else sum(visit.moves for visit in self.visits[t])

    def short_calls(self, t: int) -> list[int]:
        """The short ships that this period must be warned of.

        Those are the ones alongside. One that is slightly late concerns only the shift that ends its work.
        """
        stints = crane_work(self.plan).stints
        alongside = [
            visit.call for visit in self.visits[t] if visit.call in self._short and not self.is_past(t)
        ]
        return [
            call
            for call in alongside
            if not is_slightly_late(self.plan, call) or stints[call][-1].period == t
        ]

    def needs_action(self, t: int) -> bool:
        """Whether any of the period's short ships is later than the tolerance."""
        return not all(is_slightly_late(self.plan, call) for call in self.short_calls(t))

    def look(self, t: int) -> Style:
        """For a cell that stands for the period: red or amber if it has short ships."""
        if self.needs_action(t):
            return style.BAD
        return style.WARNING if self.short_calls(t) else style.BODY

    def rows(self, t: int) -> list[Row]:
        """The whole sheet of period `t`, from top to bottom, for Excel and the printer alike."""
        crews = CrewRows(self.plan, t)
        fills = dict(zip((visit.call for visit in self.visits[t]), cycle(style.SHIP_FILLS)))
        return [
            *self._head(t),
            *self._revision(t),
            *self._warnings(t),
            [],
            crews.heading(Equipment.QUAY_CRANE),
            *self.cranes.rows(t, fills),
            [],
            *self._ships.rows(t, self.visits[t], fills),
            [],
            *crews.vehicles(),
            [],
            *crews.yards(),
            [],
            page.boxes({_("Notes"): 18, _("Signature"): 6}),
            *(across(remark, style.MUTED) for remark in self._remarks if remark),
        ]

    def _head(self, t: int) -> Iterator[Row]:
        period = self.plan.periods[t]
        hours = _("{start} – {end} ({hours:.4g} h)").format(
            start=text.clock(period.start), end=text.clock(period.end), hours=period.hours
        )
        yield [
            Cell(" · ".join(filter(None, [_("Shift sheet"), self._terminal.name])), style.TEXT, 20),
            Cell(f"{t + 1} / {len(self.plan.periods)}", replace(style.MUTED, align="right"), 4),
        ]
        yield [
            Cell(period.start.date(), replace(style.TITLE, align="left"), 6),
            Cell(f"{text.weekday(period.start)} · {period.shift.name}", style.TITLE, 10),
            Cell(hours, replace(style.HEADING, align="right"), 8),
        ]

    def _revision(self, t: int) -> Iterator[Row]:
        if mark := self.versions.mark(t):
            yield across(mark, page.REVISION)
        if changes := list(self._replan_notes(t)):
            yield across(" · ".join(changes), _CHANGES)

    def _replan_notes(self, t: int) -> Iterator[str]:
        """What a re-plan changes for the shift's crews, and how much of the shift it covers."""
        period = self.plan.periods[t]
        replan = self.plan.case.replan
        if replan is None:
            return
        if self.is_past(t):
            yield _("This shift was over when the plan was made. It shows its units, but no moves.")
            return
        if period.start < replan.start:
            yield _("The moves shown are those after {time}.").format(time=text.clock(replan.start))
        if shift := self.changes.get(period.start):
            for what, crews in ((_("Call in"), shift.call_in), (_("Stand down"), shift.stand_down)):
                if crews:
                    yield f"{what}: {crews}"
        if moved := self.cranes.moved(t):
            yield _("Not at this berth in the last plan: {cranes}").format(cranes=in_runs(self.plan, moved))

    def _warnings(self, t: int) -> Iterator[Row]:
        """Short ships, and outages that name no crane. One that does is on that crane's line."""
        if short := self.short_calls(t):
            yield across(
                verdict.shortfall(self.plan, short), style.ALARM if self.needs_action(t) else page.CAUTION
            )
        period = self.plan.periods[t]
        lost: Counter[str] = Counter()
        for outage in self._terminal.outages:
            if outage.crane is None and outage.touches(period.start, period.end):
                group = f" ({outage.group})" if outage.group else ""
                lost[self._terminal.label(outage.equipment) + group] += outage.units
        if listed := [f"{what} × {units}" for what, units in lost.items() if units]:
            yield across(
                _("Out of service in this shift: {units}").format(units=notes.first_few(listed)), page.CAUTION
            )
