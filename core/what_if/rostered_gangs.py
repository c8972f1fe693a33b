"""A terminal with more or fewer rostered gangs, each with its vehicles and yard cranes."""

from dataclasses import replace

from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.terminal import Equipment, Terminal

_GANGS = Equipment.QUAY_CRANE


def rostered_gangs(terminal: Terminal) -> int:
    """Those of the shift that has the most, on a day that the calendar does not change."""
    return max(_crew(shift.crews, _GANGS).rostered for shift in terminal.shifts)


def with_rostered_gangs(terminal: Terminal, gangs: int) -> Terminal:
    """The terminal with so many in its fullest shift. Every other roster changes by the same number.

    Where some shifts have rostered gangs, one that has none is a shift off, and keeps none.
    """
    now = rostered_gangs(terminal)
    if gangs == now:
        return terminal

    def changed(crews: Crews | None) -> Crews | None:
        if now and not _crew(crews, _GANGS).rostered:
            return crews
        return _with_more_gangs(terminal, crews, gangs - now)

    shifts = tuple(replace(shift, crews=changed(shift.crews)) for shift in terminal.shifts)
    calendar = []
    for entry in terminal.calendar:
        # An entry that leaves the gangs to its shifts follows them, and keeps any other crews that it sets.
        if entry.crews and entry.crews[_GANGS] and (new := changed(entry.crews)):
            own = {kind.value: entry.crews[kind] and new[kind] for kind in Equipment}
            calendar.append(replace(entry, crews=Crews(**own)))
        else:
            calendar.append(entry)
    return replace(terminal, shifts=shifts, calendar=tuple(calendar))


def _with_more_gangs(terminal: Terminal, crews: Crews | None, more: int) -> Crews:
    """A gang brings the share of the other crews that it has now, or in a new roster, what keeps it busy."""
    gangs = _crew(crews, _GANGS).rostered
    crane_rate = terminal.equipment[_GANGS].moves_per_hour
    changed = {}
    for kind in Equipment:
        crew = _crew(crews, kind)
        fleet = terminal.equipment[kind]
        for_a_gang = crew.rostered / gangs if gangs else crane_rate / fleet.moves_per_hour
        rostered = max(0, round(crew.rostered + more * for_a_gang))
        if kind != _GANGS:  # gangs beyond the cranes are what is asked about, but nobody would hire these
            rostered = min(rostered, max(fleet.count, crew.rostered))
        changed[kind.value] = Crew(rostered, None if crew.most is None else max(crew.most, rostered))
    return Crews(**changed)


def _crew(crews: Crews | None, kind: Equipment) -> Crew:
    return (crews and crews[kind]) or Crew()
