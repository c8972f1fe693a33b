"""The sheet that a foreman works from: one page for each shift."""

from collections.abc import Iterator
from dataclasses import replace

from quayplan.core import text
from quayplan.core.export import notes, page, style
from quayplan.core.export.crew_rows import CrewRows
from quayplan.core.export.page import Row, across
from quayplan.core.export.ship_rows import ShipRows, crane_list
from quayplan.core.export.style import Cell
from quayplan.core.export.visits import is_over, visits_by_period
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Outage
from quayplan.core.replanning.crew_changes import shift_changes
from quayplan.core.replanning.old_plan import old_counts, revision_mark
from quayplan.core.wording import verdict

_ROOM = "\n" * 4  # to write in
_BOX = replace(page.SMALL, colour=style.GREY)
_CHANGES = replace(style.BODY, fill=page.CHANGED.fill)


class ShiftSheets:
    """The sheets of a plan. `t` is the index of a period."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self._terminal = plan, plan.case.terminal
        self.visits = visits_by_period(plan)
        self.changes = {shift.period.start: shift for shift in shift_changes(plan)}
        self._short, self._ships = plan.short_calls, ShipRows(plan)
        self._remarks = [across(caution, style.WARNING) for caution in notes.cautions(plan.case)]
        self._outcome = verdict.outcome(plan)

    def is_past(self, t: int) -> bool:
        """Whether the period ended before the re-planning time, so that the plan has no moves for it."""
        return is_over(self.plan.case, t)

    def moves(self, t: int) -> int | None:
        """The containers handled in period `t`; None if it is before a re-plan's start."""
        return None if self.is_past(t) else sum(visit.moves for visit in self.visits[t])

    def short_calls(self, t: int) -> list[int]:
        """The calls alongside in this period that will not be finished."""
        return [visit.call for visit in self.visits[t] if visit.call in self._short]

    def rows(self, t: int) -> list[Row]:
        """The whole sheet of period `t`, from top to bottom, for Excel and the printer alike."""
        crews = CrewRows(self.plan, t)
        return [
            *self._head(t),
            *self._revision(t),
            *self._alarms(t),
            [],
            *self._ships.ships(t, self.visits[t]),
            *self._ships.handovers(t),
            *crews.crews(),
            *crews.berths(),
            *crews.yards(),
            [],
            [Cell(title + _ROOM, _BOX, span) for title, span in ((_("Notes"), 18), (_("Signature"), 6))],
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
        period, replan = self.plan.periods[t], self.plan.case.replan
        if replan is None:
            return
        yield across(revision_mark(self.plan), page.REVISION)
        if self.is_past(t):
            lines = [_("This shift was over by then. It shows its units, but no moves.")]
        elif old_counts(self.plan, t) is None:
            lines = [_("There was no sheet for this shift before.")]
        else:
            lines = [*self._change_lines(t)]
        if period.start < replan.start < period.end:
            lines.append(_("The moves shown are those after {time}.").format(time=text.clock(replan.start)))
        yield across("\n".join(lines), _CHANGES)

    def _change_lines(self, t: int) -> Iterator[str]:
        shift = self.changes.get(self.plan.periods[t].start)
        if shift is None:
            yield _("This replaces the last sheet for this shift. The numbers of crews are the same.")
            return
        yield _("This replaces the last sheet for this shift. Changes are from that sheet.")
        for what, crews in ((_("Call in"), shift.call_in), (_("Stand down"), shift.stand_down)):
            if crews:
                yield f"{what}: {crews}"
        yield from (handover.line for handover in shift.handovers)

    def _alarms(self, t: int) -> Iterator[Row]:
        period = self.plan.periods[t]
        for p in self.short_calls(t):
            call, left = self.plan.case.calls[p], self._short[p]
            message = ngettext(
                "SHORTFALL: {vessel} leaves {time} with {count:,} container unmoved.",
                "SHORTFALL: {vessel} leaves {time} with {count:,} containers unmoved.",
                left,
            )
            when = text.day_and_time(call.departure)
            yield across(message.format(vessel=call.label, time=when, count=left), style.ALARM)
        if self._short and not self.short_calls(t):
            yield across(_("In other shifts: {shortfall}").format(shortfall=self._outcome), style.BAD)
        for outage in self._terminal.outages:
            if outage.units and outage.touches(period.start, period.end):
                yield across(self._outage_line(outage), style.WARNING)
        yield from self._remarks

    def _outage_line(self, outage: Outage) -> str:
        times = {"start": text.day_and_time(outage.start), "end": text.day_and_time(outage.end)}
        if outage.crane is None:
            what = self._terminal.label(outage.equipment) + (f" ({outage.group})" if outage.group else "")
            message = _("{what}: {count} out of service from {start} to {end}.")
            return message.format(what=what, count=outage.units, **times)
        if outage.stuck_at is None:
            message = _("{crane} is out of service from {start} to {end}.")
        else:
            message = _("{crane} is out of service from {start} to {end}, and cannot be moved from {berth}.")
        return message.format(crane=crane_list([outage.crane]), berth=outage.stuck_at, **times)
