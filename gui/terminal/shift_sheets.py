"""The tables of shifts, their crews and the calendar, in the planner's words."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from quayplan.core.i18n import _, pgettext
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project import crew_edits, shift_edits
from quayplan.core.project.project import Project
from quayplan.gui.editing.fields import Clock, Field, Names, Number
from quayplan.gui.terminal.days import Days
from quayplan.gui.terminal.sheet import Row, Sheet, row_by_row, with_usual

_AS_SHIFT = -1  # in place of a count, where a calendar entry leaves a kind's crews alone


def _percent(key: str, title: str, help_text: str, least: float = 0, most: float = 1e5) -> Number:
    return Number(key, title, help_text, "%", least=least, most=most, percent=True)


def shifts() -> Sheet:
    """A row for each shift, with its hours, pay and productivity."""
    pay = with_usual(
        _("Of the normal shift cost: 150 for time and a half."), _("100 by day and 150 at night")
    )
    productivity = with_usual(_("Below 100 to allow for breaks."), _("85 to 100"))
    landside = with_usual(_("Of each yard's landside moves: 0 if shut."), _("100 by day and 30 at night"))
    fields = [
        Field("name", _("Name")),
        Clock("start", _("Starts")),
        Number("hours", _("Length"), unit=_("hours"), editable=False),
        _percent("cost_factor", _("Pay"), pay),
        _percent("productivity", _("Productivity"), productivity, 1, 1000),
        _percent("landside_factor", _("Landside work"), landside),
    ]

    def rows(terminal: Terminal) -> Sequence[Row]:
        minutes = partial(shift_edits.shift_minutes, terminal.shifts)
        return [vars(shift) | {"hours": round(minutes(shift) / 60, 2)} for shift in terminal.shifts]

    return Sheet(
        key="shifts",
        title=_("Shifts"),
        about=_("Shifts repeat every day. Each ends where the next one starts."),
        undo_label=_("Change shift"),
        fields=lambda _terminal: fields,
        rows=rows,
        change=shift_edits.change_shifts,
        append=shift_edits.add_shift,
    )


@dataclass(frozen=True, kw_only=True)
class _CrewCount(Number):
    whole: bool = True

    def show(self, value: float | None) -> str:
        return _("As usual") if value == _AS_SHIFT else super().show(value)

    def to_edit(self, value: float | None) -> str:
        return "" if value == _AS_SHIFT else super().to_edit(value)

    def parse(self, typed: str) -> float | None:
        return None if typed.strip() == _("As usual") else super().parse(typed)


def _crew_fields(terminal: Terminal) -> Sequence[Field]:
    paid = with_usual(
        _("Crews that are paid in this shift whether they work or not."), _("about half of the fleet")
    )
    most = with_usual(_("The most crews that can be had, rostered and extra together."), _("no limit"))
    return [
        _CrewCount(f"{kind}.{figure}", terminal.label(kind), help_text, title, blank=blank)
        for kind in Equipment
        for figure, title, help_text, blank in (
            ("rostered", _("rostered"), paid, "–"),
            ("most", _("at most"), most, _("No limit")),
        )
    ]


def _crew_values(crews: Crews | None, missing: dict[str, Any]) -> Row:
    figures = {kind: vars(crew) if (crew := crews and crews[kind]) else missing for kind in Equipment}
    return {f"{kind}.{name}": value for kind in Equipment for name, value in figures[kind].items()}


def _with_crews(change: Callable[..., Project], project: Project, index: int, **typed: Any) -> Project:
    for kind in Equipment:
        keys = {figure: f"{kind}.{figure}" for figure in ("rostered", "most")}
        if figures := {figure: typed[key] for figure, key in keys.items() if key in typed}:
            project = change(project, index, kind, figures)
    return project


def crews() -> Sheet:
    """A row for each shift, with each fleet's rostered crews and its limit."""
    return Sheet(
        key="crews",
        title=_("Crews"),
        about=_(
            "A crew mans one unit. Rostered crews are paid anyway, so a plan uses them before it calls more."
        ),
        undo_label=_("Change crews"),
        fields=lambda terminal: [Field("name", _("Shift"), editable=False), *_crew_fields(terminal)],
        rows=lambda terminal: [
            {"name": s.name, **_crew_values(s.crews, vars(Crew()))} for s in terminal.shifts
        ],
        change=row_by_row(partial(_with_crews, crew_edits.change_crews)),
    )


def calendar() -> Sheet:
    """A row for each calendar entry."""

    def fields(terminal: Terminal) -> Sequence[Field]:
        pay = with_usual(_("Of the shift's own cost: 150 for time and a half."), _("125 to 200"))
        names = list(dict.fromkeys(shift.name for shift in terminal.shifts))
        return [
            Days(
                "days",
                pgettext("calendar", "Days"),
                _("Weekdays or dates, such as Sat, Sun or 2026-10-03 ~ 2026-10-05."),
            ),
            Names("shifts", _("Shifts"), options=names, blank=_("All shifts")),
            _percent("cost_factor", _("Pay"), pay),
            *_crew_fields(terminal),
        ]

    usual = dict.fromkeys(("rostered", "most"), _AS_SHIFT)
    return Sheet(
        key="calendar",
        title=_("Calendar"),
        about=_(
            "Other pay or other crews at weekends and on holidays. A shift "
            "belongs to the day on which it starts. Where several lines match it, only the lowest one holds."
        ),
        undo_label=_("Change calendar"),
        fields=fields,
        rows=lambda terminal: [vars(entry) | _crew_values(entry.crews, usual) for entry in terminal.calendar],
        change=row_by_row(_change_entry),
        append=partial(crew_edits.add_calendar_entry, last=True),
        is_optional=True,
    )


def _change_entry(project: Project, index: int, **typed: Any) -> Project:
    own: Row = {key: typed[key] for key in ("days", "cost_factor") if key in typed}
    if "shifts" in typed:
        own["shifts"] = typed["shifts"] or None
    project = crew_edits.change_calendar_entry(project, index, **own)
    return _with_crews(crew_edits.change_calendar_crews, project, index, **typed)
