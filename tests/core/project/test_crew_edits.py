import pytest

from builders import make_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.terminal import Equipment
from quayplan.core.project import crew_edits as edits
from quayplan.core.project.project import Project

QC = Equipment.QUAY_CRANE
PLAIN = Project(make_terminal())


def rostered():
    project = edits.change_crews(PLAIN, 0, QC, {"rostered": 3, "most": 4})
    return edits.add_calendar_entry(edits.change_crews(project, 1, QC, {"rostered": 2, "most": 3}))


def test_crews_that_are_emptied_leave_no_trace():
    project = edits.change_crews(PLAIN, 1, QC, {"most": 3})
    assert project.terminal.shifts[1].crews == Crews(quay_crane=Crew(0, 3))
    assert edits.change_crews(project, 1, QC, {"rostered": None, "most": None}) == PLAIN


def test_no_more_are_rostered_than_can_be_had():
    with pytest.raises(InputError, match="5 crews would be rostered, but at most 4"):
        edits.change_crews(rostered(), 0, QC, {"rostered": 5})


@pytest.mark.parametrize(
    ("figures", "crew"),
    [
        ({"rostered": 1}, Crew(1, 4)),
        ({"rostered": 0}, Crew(0, 4)),
        ({"rostered": 6}, Crew(6, 6)),
        ({"most": 3}, Crew(2, 3)),
        ({"most": 0}, Crew(0, 0)),
    ],
)
def test_the_figure_that_a_calendar_entry_lacks_comes_from_its_shifts(figures, crew):
    assert edits.change_calendar_crews(rostered(), 0, QC, figures).terminal.calendar[0].crews == Crews(crew)


def test_an_entrys_limit_can_be_lifted_and_its_crews_given_back_to_the_shifts():
    project = edits.change_calendar_crews(rostered(), 0, QC, {"rostered": 1})
    project = edits.change_calendar_crews(project, 0, QC, {"most": None})
    assert project.terminal.calendar[0].crews == Crews(Crew(1))
    assert edits.change_calendar_crews(project, 0, QC, {"rostered": None}) == rostered()


def test_weekdays_are_added_before_holidays_so_that_the_holiday_holds():
    project = edits.add_calendar_entry(edits.add_calendar_entry(PLAIN, ["2026-01-11"]))
    assert [entry.days for entry in project.terminal.calendar] == [("sat", "sun"), ("2026-01-11",)]
    project = edits.remove_calendar_entry(edits.move_calendar_entry(project, 1, 0), 1)
    assert [entry.days for entry in project.terminal.calendar] == [("2026-01-11",)]
