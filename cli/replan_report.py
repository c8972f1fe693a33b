"""What `quayplan replan` prints, for a person and as JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from quayplan.cli import output
from quayplan.cli.layout import aligned
from quayplan.cli.plan_json import plan_json
from quayplan.cli.summary import print_summary
from quayplan.core import text
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.replanning.changes import handover_changes, plan_changes, units_changed
from quayplan.core.replanning.crane_changes import crane_changes
from quayplan.core.replanning.crew_changes import changes_summary, shift_changes
from quayplan.core.replanning.merge import Fate, Merge
from quayplan.core.replanning.work_done import WorkDone


@dataclass(frozen=True)
class Report:
    """A finished re-plan, with the merge and the work done that it started from."""

    merge: Merge | None
    calls: tuple[Call, ...]  # those that `work` refers to
    work: tuple[WorkDone, ...]
    shortfall: ShortfallReport
    afresh: Plan | None  # from the same time, with no cost on changes
    is_kept: bool  # there was no news, and so no search

    def show(self, json_target: str | None, remarks: list[str]) -> None:
        """`remarks` go under the plan's summary."""
        if lines := [*self._schedule(), *self._work()]:
            output.say(*lines, json_target=json_target)
        print_summary(self.shortfall.plan, json_target, remarks)
        output.say(*self._shortfall(), "", *self._changes(), *self._comparison(), json_target=json_target)

    def _schedule(self) -> Iterator[str]:
        if self.merge:
            yield from (self.merge.summary, *self.merge.notes)
            for entry in self.merge.entries:
                if entry.details and entry.fate != Fate.SAILED:
                    name = f"{entry.call.label} ({text.day_and_time(entry.call.arrival)})"
                    yield f"  [{entry.status}] {name}: {'; '.join(entry.details)}"
            yield ""

    def _work(self) -> Iterator[str]:
        if alongside := [item for item in self.work if item.is_alongside]:
            yield _("Work done on the ships alongside")
            for item in alongside:
                call = self.calls[item.call]
                done = f"{sum(item.done):,} / {sum(item.containers):,}"
                left = _("Left: discharge {discharge:,}, load {load:,}.").format(**item.left._asdict())
                yield f"  {call.label} ({call.berth}): {done}. {left} {item.basis.text}"
            yield ""

    def _shortfall(self) -> Iterator[str]:
        for heading, paragraph in self.shortfall.paragraphs():
            yield from ("", heading, *(f"  {line}" for line in paragraph))

    def _changes(self) -> Iterator[str]:
        if self.is_kept:
            yield _("There is no news, so the plan is kept.")
        if changes := crane_changes(self.shortfall.plan):
            yield _("What changes now, crane by crane")
            yield from (
                f"  {text.day_and_time(change.time)}  {change.crane}: {change.sentence}" for change in changes
            )
            yield ""
        yield changes_summary(self.shortfall.plan)
        for shift in shift_changes(self.shortfall.plan):
            yield f"  {shift.period.label}"
            for what, crews in ((_("Call in"), shift.call_in), (_("Stand down"), shift.stand_down)):
                if crews:
                    yield f"    {what}: {crews}"
            yield from (f"    {line}" for line in shift.other_lines())

    def _comparison(self) -> Iterator[str]:
        if self.afresh:
            rows = [["", _("Changed cells"), _("Units changed"), _("Shift cost"), _("Unserved")]]
            for name, plan in ((_("Re-plan"), self.shortfall.plan), (_("Planned afresh"), self.afresh)):
                cells, units, cost, unserved = _figures(plan).values()
                rows.append([name, f"{cells:,}", f"{units:,}", text.money(cost), f"{unserved:,.0f}"])
            yield from ("", *aligned(rows))

    def as_json(self) -> dict[str, Any]:
        """The plan's fields, and those of docs/command-line.md."""
        plan = self.shortfall.plan
        calls = self.calls
        replan = plan.case.replan
        assert replan is not None
        return {
            **plan_json(plan),
            **self.shortfall.as_json(),
            "replan_from": replan.start.isoformat(),
            "revision": replan.revision,
            "change_cost": replan.change_cost,
            "kept": self.is_kept,
            "calls": [
                {
                    "vessel": e.call.vessel,
                    "voyage": e.call.voyage,
                    "status": e.fate.value,
                    "conflict": e.conflict,
                }
                for e in (self.merge.entries if self.merge else ())
            ],
            "work_done": [
                {
                    "vessel": calls[w.call].vessel,
                    "voyage": calls[w.call].voyage,
                    "done": sum(w.done),
                    "left": w.left._asdict(),
                    "basis": w.basis.value,
                }
                for w in self.work
            ],
            "changes": [
                {
                    "start": change.period.start.isoformat(),
                    "equipment": change.resource.equipment.value,
                    "place": change.resource.place,
                    "old": change.old,
                    "new": change.new,
                }
                for change in plan_changes(plan)
            ],
            "crane_changes": [
                {
                    "cranes": change.cranes,
                    "time": change.time.isoformat(),
                    "old": change.old and change.old.label,
                    "new": change.new and change.new.label,
                    "text": change.sentence,
                }
                for change in crane_changes(plan)
            ],
            "crew_changes": [
                {
                    "start": shift.period.start.isoformat(),
                    "equipment": crew.equipment.value,
                    "rostered": crew.rostered,
                    "ordered": crew.ordered,
                    "old": crew.old,
                    "new": crew.new,
                    "call_in": crew.call_in,
                    "stand_down": crew.stand_down,
                }
                for shift in shift_changes(plan)
                for crew in shift.crews
            ],
            "handover_changes": [
                {
                    "time": h.time.isoformat(),
                    "from": h.from_berth,
                    "to": h.to_berth,
                    "old": h.old,
                    "new": h.new,
                }
                for h in handover_changes(plan)
            ],
            **_figures(plan),
            "afresh": self.afresh and _figures(self.afresh),
        }


def _figures(plan: Plan) -> dict[str, float]:
    changes = plan_changes(plan)
    return {
        "changed_cells": len(changes),
        "changed_units": units_changed(changes),
        "shift_cost": plan.shift_cost,
        "unserved": plan.unserved,
    }
