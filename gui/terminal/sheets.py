"""The terminal's lists as tables: their columns, in the planner's words, and the edit behind each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_COST
from quayplan.core.model.terminal import Equipment, Terminal, YardKind
from quayplan.core.project import group_edits, place_edits, terminal_edits
from quayplan.core.project.project import Project
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Choice, Clock, Field, Moment, Number, crane_limit
from quayplan.gui.editing.model import ROOT, Changes, FieldModel, Index
from quayplan.gui.terminal.labels import kind_name

_MOST_PASTED = 200  # rows; more is surely not a terminal's list


@dataclass(frozen=True)
class Sheet:
    key: str  # the terminal's field
    title: str
    about: str
    undo_label: str
    change: Callable[..., Project]  # (project, index, **changes)
    fields: Sequence[Field]
    append: Callable[[Project], Project] | None = None  # for lines that are pasted past the end


def sheets(document: Document) -> list[Sheet]:
    return [_berths(), _yards(), _groups(), _equipment(), _shifts(), _outages(document)]


def _berths() -> Sheet:
    fields = [
        Field("name", _("Name")),
        crane_limit(_("The most quay cranes that can work this berth at once.")),
    ]
    about = _("In order along the quay. A new name carries through to the schedule.")
    return Sheet(
        "berths",
        _("Berths"),
        about,
        _("Change berth"),
        place_edits.change_berth,
        fields,
        place_edits.add_berth,
    )


def _yards() -> Sheet:
    share = _("Its weight among the yards of its kind: share 2 gets twice the containers of share 1.")
    landside = _("Moves for trucks and trains, which keep yard cranes busy beside the ships' work.")
    fields = [
        Field("name", _("Name")),
        Choice("kind", _("Kind"), options=lambda: [(kind, kind_name(kind)) for kind in YardKind]),
        Number("share", _("Share"), share, most=1e6),
        crane_limit(_("The most yard cranes that can work this yard at once.")),
        Number("landside_moves_per_hour", _("Landside work"), landside, _("moves/h"), most=1e5),
    ]
    about = _("In yards take discharge, Out yards take load, and InOut yards take transshipment and restows.")
    return Sheet("yards", _("Yards"), about, _("Change yard"), place_edits.change_yard, fields, _append_yard)


def _append_yard(project: Project) -> Project:
    return place_edits.add_yard(project, project.terminal.yards[-1].kind)


def _groups() -> Sheet:
    fields = [
        Field("name", _("Name")),
        Number("cranes", _("Yard cranes"), _("The most that its yards can use together."), whole=True),
        Field("yards", _("Yards"), editable=False),
    ]
    about = _("The yards of a group share its cranes. A yard may be in several groups, or in none.")
    return Sheet("yard_crane_groups", _("Groups"), about, _("Change group"), group_edits.change_group, fields)


def _equipment() -> Sheet:
    hourly = _("What one manned unit costs for an hour, whether it is busy or not. Plans minimise this.")
    per_move = _("What each ship container costs on this equipment. It is the same for every complete plan.")
    fields = [
        Field("label", _("Equipment"), editable=False),
        Number("count", _("Fleet"), _("How many the terminal has."), _("units"), whole=True),
        Number("moves_per_hour", _("Rate"), _("Of one unit."), _("moves/h"), least=0.01, most=1e5),
        Number("cost_per_hour", _("Shift cost"), hourly, _("per unit-hour"), most=MAX_COST),
        Number("cost_per_move", _("Move cost"), per_move, _("per move"), most=MAX_COST),
    ]
    about = _("The costs that come with Quayplan are assumptions. Put in your own. An AGV may be a tractor.")
    return Sheet("equipment", _("Equipment"), about, _("Change fleet"), terminal_edits.change_fleet, fields)


def _shifts() -> Sheet:
    def percent(key: str, title: str, help_text: str, least: float, most: float) -> Number:
        return Number(key, title, help_text, "%", least=least, most=most, percent=True)

    fields = [
        Field("name", _("Name")),
        Clock("start", _("Starts")),
        Number("hours", _("Length"), unit=_("hours"), editable=False),
        percent("cost_factor", _("Cost"), _("Of the normal shift cost: 150 for time and a half."), 0, 1e5),
        percent("productivity", _("Productivity"), _("Below 100 to allow for breaks."), 1, 1000),
        percent(
            "landside_factor", _("Landside work"), _("Of each yard's landside moves: 0 if shut."), 0, 1e5
        ),
    ]
    about = _("Shifts repeat every day. Each ends where the next one starts.")
    return Sheet("shifts", _("Shifts"), about, _("Change shift"), terminal_edits.change_shift, fields)


def _outages(document: Document) -> Sheet:
    def groups() -> list[tuple[str | None, str]]:
        return [(None, "–"), *((g.name, g.name) for g in document.project.terminal.yard_crane_groups)]

    fields = [
        Choice("equipment", _("Equipment"), options=lambda: [(kind, kind.label) for kind in Equipment]),
        Number("units", _("Units out"), whole=True),
        Moment("start", _("Starts")),
        Moment("end", _("Ends")),
        Choice("group", _("Group"), _("For yard cranes: the group that loses them."), options=groups),
    ]
    about = _("Repairs and servicing. The units are out for the whole of every shift that an outage touches.")
    return Sheet("outages", _("Outages"), about, _("Change outage"), terminal_edits.change_outage, fields)


class SheetModel(FieldModel):
    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__(document, sheet.fields)
        self.sheet = sheet
        self._terminal = document.project.terminal

    def refresh(self) -> None:
        terminal = self.document.project.terminal
        if len(self._records(terminal)) == self.rowCount():
            self._terminal = terminal
            self.repaint()
        else:
            self.beginResetModel()
            self._terminal = terminal
            self.endResetModel()

    def _records(self, terminal: Terminal) -> Sequence[Any]:
        if self.sheet.key == "equipment":
            return [terminal.equipment[kind] for kind in Equipment]
        return getattr(terminal, self.sheet.key)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._records(self._terminal))

    def value(self, row: int, key: str) -> Any:
        record = self._records(self._terminal)[row]
        if key == "label":
            return list(Equipment)[row].label
        if key == "hours":
            return round(terminal_edits.shift_minutes(self._terminal.shifts, record) / 60, 2)
        return ", ".join(record.yards) if key == "yards" else getattr(record, key)

    def apply(self, changes: Changes) -> None:
        project = self.document.project
        for row, fields in changes.items():
            if row >= self.rowCount():
                if not self.sheet.append or row >= _MOST_PASTED:
                    raise InputError(_("There are more lines than this table takes from this cell on."))
                project = self.sheet.append(project)
            project = self.sheet.change(project, row, **fields)
        self.document.edit(self.sheet.undo_label, project)
