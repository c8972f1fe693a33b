"""Step 2: what each ship alongside has left. Also the table of ships that step 3 notes delays in."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from PySide6.QtCore import Signal

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.project.input_findings import Finding, Severity
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.merge import Urgency
from quayplan.core.replanning.news import with_arrival
from quayplan.core.replanning.revision import brief_change
from quayplan.core.replanning.work_done import Basis, WorkDone
from quayplan.core.wording.lateness import is_slightly_late
from quayplan.core.wording.verdict import containers
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Choice, Containers, Field
from quayplan.gui.editing.model import Changes, Index, Role
from quayplan.gui.today.day import Day
from quayplan.gui.today.parts import Card, RecordsModel, SmallTable, Time, typed_time
from quayplan.gui.widgets import label, plain_tooltip

_LEFT = ("discharge_left", "load_left")
_MOST_ROWS = 6
_LONG_TO_LIE_IDLE = timedelta(hours=4)
_SOONER = timedelta(hours=6)  # a time of day that is typed means at most so much before the time shown


class ShipsModel(RecordsModel):
    """Calls with their berths and times, which can be typed over, some figures, and their news."""

    moved = Signal(object, int)  # the project before a call was given another time or berth, and that call

    def __init__(self, document: Document, day: Day, *figures: Field) -> None:
        def berths() -> list[tuple[str, str]]:
            return [(name, name) for name in document.project.terminal.berth_names]

        how = _("Type hours later as +4, or a time as 14:30.")
        fields = (
            Field("label", _("Vessel"), editable=False),
            Choice("berth", _("Berth"), options=berths),
            Time("arrival", _("Arrival"), how + " " + _("The departure moves with it.")),
            Time("departure", _("Departure"), how),
            *figures,
            Field("news", _("News"), editable=False),
        )
        super().__init__(document, fields)
        self._day = day
        self._project = document.project
        self._news: dict[tuple[str, str, datetime], str] = {}

    def show_records(self, records: list[int]) -> None:
        self._project = self.document.project
        merge = self._day.download
        self._news = {_listing(entry.call): entry.brief for entry in merge.entries} if merge else {}
        super().show_records(records)

    def mark(self, findings: Sequence[Finding]) -> None:
        """The ships that the plan leaves short are marked too."""
        plan = self._project.current_plan
        short = [_shortfall(plan, call, self._day.time) for call in plan.short_calls] if plan else []
        super().mark([*findings, *short])

    def value(self, row: int, key: str) -> Any:
        call = self.records[row]
        if key == "news":
            return self._news_of(self._project.schedule.calls[call])
        return getattr(self._project.case.calls[call], key)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        """A likely time is marked as one."""
        shown = super().data(index, role)
        published = self._project.case.calls[self.records[index.row()]].published
        if published is None or not isinstance(self.fields[index.column()], Time):
            return shown
        if role == Role.ToolTipRole:
            said = _("A likely time. The ship is published to berth on {time}.")
            return plain_tooltip(said.format(time=text.day_and_time(published)))
        return f"≈{shown}" if role == Role.DisplayRole else shown

    def _news_of(self, call: Call) -> str:
        if edit := call.original and brief_change(call.original, call):
            return _("Noted by you: {change}").format(change=edit)
        return self._news.get(_listing(call), "")

    def apply(self, changes: Changes) -> None:
        before = self.document.project
        project = before
        moved = []
        for row, fields in changes.items():
            for key in fields.keys() - _LEFT:
                project = self._with_field(project, self.records[row], key, fields[key])
                moved.append(self.records[row])
        self.document.edit(_("Note a delay"), project)
        for call in moved:
            self.moved.emit(before, call)

    def _with_field(self, project: Project, call: int, key: str, typed: str) -> Project:
        if key == "berth":
            return change_call(project, call, berth=typed)
        planned = project.case.calls[call]
        shown = getattr(planned, key)
        time = typed_time(typed, shown, shown - _SOONER)
        if key == "arrival":
            return with_arrival(project, call, time)
        return change_call(project, call, arrival=planned.arrival, departure=time)


def is_urgent(plan: Plan, call: int, now: datetime) -> bool:
    """Whether a ship that is short needs action today. One due later will have moved again by then."""
    return not is_slightly_late(plan, call) and Urgency.of(plan.case.calls[call], now) <= Urgency.DUE_SOON


def _shortfall(plan: Plan, call: int, now: datetime) -> Finding:
    said = _("The plan leaves {containers} on it.").format(containers=containers(plan.short_calls[call]))
    severity = Severity.ERROR if is_urgent(plan, call, now) else Severity.WARNING
    return Finding(severity, "calls", call, "label", plan.case.calls[call].label, said)


def _listing(call: Call) -> tuple[str, str, datetime]:
    """What a call is known by in the file that it came from."""
    listed = call.original or call
    return listed.vessel, listed.voyage, listed.arrival


class _AlongsideModel(ShipsModel):
    def __init__(self, document: Document, day: Day) -> None:
        figures = Containers(_LEFT[0], _("Discharge left")), Containers(_LEFT[1], _("Load left"))
        super().__init__(document, day, *figures)

    def value(self, row: int, key: str) -> Any:
        if key not in _LEFT:
            return super().value(row, key)
        kind = key.removesuffix("_left")
        if work := self._day.work.get(self.records[row]):
            return getattr(work.left, kind)
        call = self._project.case.calls[self.records[row]]
        _opens, closes = self._project.terminal.working_window(call.arrival, call.departure)
        return 0 if closes <= self._day.time else getattr(call, kind)  # it is being lashed, or moored

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        work = self._day.work.get(self.records[index.row()])
        if work and role == Role.ToolTipRole and self.fields[index.column()].key in _LEFT:
            return plain_tooltip(work.basis.text)
        return super().data(index, role)

    def apply(self, changes: Changes) -> None:
        for row, fields in changes.items():
            if fields.keys() & _LEFT:
                discharge, load = (fields.get(key, self.value(row, key)) for key in _LEFT)
                if self.records[row] not in self._day.work:
                    message = _("By its times it is not being worked. Change its arrival or departure first.")
                    raise InputError(self._day.obstacle or message)
                self._day.set_left(self.records[row], discharge, load)
        super().apply(changes)


class AlongsideCard(Card):
    """The estimates stand unless they are typed over. Those that are weak are marked."""

    def __init__(self, document: Document, day: Day) -> None:
        super().__init__(2, _("Ships alongside"))
        self._document = document
        self._day = day
        self.model = _AlongsideModel(document, day)
        self.table = SmallTable(self.model, _("Ships alongside"))
        self.advice = label(role="muted", wrap=True)
        self.header.addSpacing(8)
        self.header.addWidget(self.advice, 1)
        self.column.addWidget(self.table)

    def refresh(self) -> None:
        """Show the ships that are being worked at the day's time, along the quay."""
        project = self._document.project
        calls = project.case.calls
        work = self._day.work
        places = {name: b for b, name in enumerate(project.terminal.berth_names)}
        self.model.show_records(
            sorted(self._day.alongside, key=lambda p: (places.get(calls[p].berth, 0), calls[p].arrival))
        )
        reasons = {call: self._doubt(each) for call, each in work.items()}
        doubts = [
            Finding(Severity.WARNING, "calls", call, key, calls[call].label, reason)
            for call, reason in reasons.items()
            for key in _LEFT
            if reason
        ]
        self.model.mark(doubts)
        self.table.fit_columns()
        self.table.fit_rows(_MOST_ROWS)
        if self._day.obstacle:
            self.advice.setText("")
        elif not self._day.alongside:
            self.advice.setText(_("No ship is being worked at this time."))
        elif doubts:
            self.advice.setText(
                _("Check the marked figures against the quay, and type over any that is wrong.")
            )
        else:
            self.advice.setText(_("What is left is estimated. Type over a figure that is wrong."))

    def _doubt(self, work: WorkDone) -> str:
        """Why the planner should check an estimate, if there is a reason."""
        call = self._document.project.case.calls[work.call]
        is_said_to_be_done = work.basis == Basis.PLANNED and call.containers and not any(work.left)
        if is_said_to_be_done and call.departure - self._day.time > _LONG_TO_LIE_IDLE:
            return _("The old plan has finished it, but it stays for hours yet. Please check.")
        return work.basis.text if work.doubtful else ""
