"""Edits of the crews in each shift, and of the calendar that changes them and their pay on some days."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.crews import WEEKDAYS, CalendarEntry, Crew, Crews
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import change_terminal, changed_at, moved, without

Figures = Mapping[str, int | None]  # `rostered`, `most` or both
WEEKEND = WEEKDAYS[-2:]


def change_crews(project: Project, shift: int, kind: Equipment, figures: Figures) -> Project:
    """Set how many crews of a kind are rostered in a shift, or the most that can be had."""
    crews = project.terminal.shifts[shift].crews
    crew = _changed((crews and crews[kind]) or Crew(), figures)
    crews = _with_crew(crews, kind, None if crew == Crew() else crew)
    return change_terminal(project, shifts=changed_at(project.terminal.shifts, shift, {"crews": crews}))


def add_calendar_entry(project: Project, days: Sequence[str] = WEEKEND, *, last: bool = False) -> Project:
    """An entry that changes nothing yet. One for weekdays goes before those for dates, which are to win."""
    calendar = project.terminal.calendar
    dated = (n for n, entry in enumerate(calendar) if _has_dates(entry.days))
    place = len(calendar) if last or _has_dates(days) else next(dated, len(calendar))
    return change_terminal(
        project, calendar=(*calendar[:place], CalendarEntry(tuple(days)), *calendar[place:])
    )


def _has_dates(days: Sequence[str]) -> bool:
    return any(day.lower() not in WEEKDAYS for day in days)


def change_calendar_entry(project: Project, index: int, **changes: Any) -> Project:
    """Set an entry's `days`, `shifts` or `cost_factor`."""
    return change_terminal(project, calendar=changed_at(project.terminal.calendar, index, changes))


def change_calendar_crews(project: Project, index: int, kind: Equipment, figures: Figures) -> Project:
    """Set an entry's crews of a kind. A figure that it does not have yet starts as its shifts have it.

    With `rostered` set to `None` and no `most`, the shifts' own crews hold again.
    """
    entry = project.terminal.calendar[index]
    crew = entry.crews[kind] if entry.crews else None
    given = {name: value for name, value in figures.items() if value is not None}
    if not given and ("rostered" in figures or crew is None):
        crew = None
    elif crew is None or figures.get("rostered", 0) is None:
        crew = _changed(_usual_crew(project.terminal, entry, kind, given), given)
    else:
        crew = _changed(crew, figures)
    return change_calendar_entry(project, index, crews=_with_crew(entry.crews, kind, crew))


def _usual_crew(terminal: Terminal, entry: CalendarEntry, kind: Equipment, given: Figures) -> Crew:
    """The fewest rostered and the highest limit among the entry's shifts, yielding to the given figures."""
    shifts = (shift for shift in terminal.shifts if shift.name in (entry.shifts or (shift.name,)))
    crews = [(shift.crews and shift.crews[kind]) or Crew() for shift in shifts]
    rostered, limits = min(crew.rostered for crew in crews), [crew.most for crew in crews]
    if (most := given.get("most")) is not None:
        return Crew(min(rostered, most), most)
    return Crew(rostered, None if None in limits else max(n or 0 for n in (*limits, given.get("rostered"))))


def move_calendar_entry(project: Project, index: int, target: int) -> Project:
    """Put an entry at another place. Of those that match a shift, the last holds."""
    return change_terminal(project, calendar=moved(project.terminal.calendar, index, target))


def remove_calendar_entry(project: Project, index: int) -> Project:
    """Its days go back to the entries before it, or to the shifts' own pay and crews."""
    return change_terminal(project, calendar=without(project.terminal.calendar, index))


def _changed(crew: Crew, figures: Figures) -> Crew:
    rostered, most = figures.get("rostered", crew.rostered) or 0, figures.get("most", crew.most)
    if most is not None and rostered > most:
        text = _("{rostered} crews would be rostered, but at most {most} can be had.")
        raise InputError(text.format(rostered=rostered, most=most))
    return Crew(rostered, most)


def _with_crew(crews: Crews | None, kind: Equipment, crew: Crew | None) -> Crews | None:
    crews = replace(crews or Crews(), **{kind: crew})
    return None if crews == Crews() else crews
