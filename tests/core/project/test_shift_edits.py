from dataclasses import replace
from datetime import time

import pytest

from builders import make_terminal
from gui_tools import planned, three_ships
from quayplan.core.errors import InputError
from quayplan.core.model.crews import CalendarEntry
from quayplan.core.model.terminal import Shift
from quayplan.core.project import shift_edits as edits
from quayplan.core.project.project import Project

CALENDAR = (CalendarEntry(("sat",), None, 1.2), CalendarEntry(("sun",), ("Second",), 2))


def shifts_in_calendar(project):
    return [entry.shifts for entry in project.terminal.calendar]


def test_shift_presets_keep_the_night_premium():
    shifts = (Shift("1", time(6)), Shift("2", time(14), 1.15), Shift("3", time(22), 1.5))
    two = edits.use_even_shifts(Project(make_terminal(shifts=shifts)), 2)
    assert two.terminal.shifts == (Shift("Day", time(6)), Shift("Night", time(18), 1.5))
    three = edits.use_even_shifts(two, 3).terminal.shifts
    assert [(shift.start.hour, shift.cost_factor) for shift in three] == [(6, 1), (14, 1), (22, 1.5)]


def test_a_new_shift_halves_the_longest_across_midnight():
    project = Project(make_terminal(shifts=(Shift("Day", time(8)), Shift("Night", time(17)))))
    shifts = edits.add_shift(project).terminal.shifts
    assert shifts[-1].start == time(0, 30)
    assert [edits.shift_minutes(shifts, shift) for shift in shifts] == [540, 450, 450]


def test_shifts_cannot_coincide_or_all_go():
    project = Project(make_terminal())
    with pytest.raises(InputError, match="already starts"):
        edits.change_shift(project, 0, start=time(12))
    with pytest.raises(InputError, match="at least one shift"):
        edits.remove_shift(edits.remove_shift(project, 0), 0)


def test_the_calendar_follows_a_renamed_shift_in_plans_too():
    project = edits.change_shift(planned(three_ships(terminal=make_terminal(calendar=CALENDAR))), 1, name="N")
    assert shifts_in_calendar(project) == [None, ("N",)]
    assert not project.is_out_of_date(project.plan)


def test_shifts_may_swap_names_and_times_but_not_merge_in_the_calendar():
    project = Project(make_terminal(calendar=CALENDAR))
    swap = {0: {"name": "Second", "start": time(12)}, 1: {"name": "First", "start": time(0)}}
    assert shifts_in_calendar(edits.change_shifts(project, swap)) == [None, ("First",)]
    with pytest.raises(InputError, match="could not tell"):
        edits.change_shift(project, 0, name="Second")
    assert edits.change_shift(Project(make_terminal()), 0, name="Second").terminal.shifts[0].name == "Second"


def test_an_entry_for_a_removed_shift_goes_and_does_not_spread_to_all():
    both = replace(CALENDAR[1], shifts=("First", "Second"))
    project = edits.remove_shift(Project(make_terminal(calendar=(*CALENDAR, both))), 1)
    assert shifts_in_calendar(project) == [None, ("First",)]


def test_new_shifts_take_over_the_calendar_of_those_that_they_replace():
    project = Project(
        make_terminal(shifts=(Shift("First", time(7)), Shift("Second", time(17))), calendar=CALENDAR)
    )
    assert shifts_in_calendar(edits.add_shift(project)) == [None, ("Second", "Shift 3")]
    assert shifts_in_calendar(edits.use_even_shifts(project, 3)) == [None, ("Evening", "Night")]
