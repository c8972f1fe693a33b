from dataclasses import replace
from datetime import date

import pytest

from builders import at, make_call
from editor_tools import six_yards
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.errors import InputError
from quayplan.core.model.schedule import Schedule
from quayplan.core.project import schedule_edits as edits
from quayplan.core.project.place_edits import add_berth


def test_an_edit_remembers_the_imported_call_until_it_is_taken_back():
    project = six_yards()
    twice = edits.change_call(edits.change_call(project, 0, berth="B"), 0, load=5)
    assert twice.schedule.calls[0].original == project.schedule.calls[0]
    assert edits.change_call(twice, 0, berth="A", load=60) == project


def test_only_imported_calls_are_remembered_as_deleted_and_as_they_were_imported():
    project = edits.add_calls(edits.change_call(six_yards(), 0, load=5), [make_call(vessel="Mine")])
    assert project.schedule.calls[3].added_by_hand
    left = edits.delete_calls(project, [0, 3]).schedule
    assert [call.vessel for call in left.calls] == ["Egret", "Stork"]
    assert left.removed == six_yards().schedule.calls[:1]


def test_a_new_call_takes_the_first_berth_to_be_free():
    call = edits.new_call(six_yards(), date(2030, 1, 1))
    assert (call.berth, call.arrival, call.containers) == ("B", at(24), 0)


def test_pasted_rows_update_the_calls_that_are_there_and_add_the_rest():
    rows = (make_call(2, 14, 0, vessel="Heron", voyage="H1"), make_call(40, 50, vessel="Crane"))
    calls = edits.add_pasted(six_yards(), Schedule(rows), six_yards().terminal).schedule.calls
    assert [call.vessel for call in calls] == ["Heron", "Egret", "Stork", "Crane"]
    assert (calls[0].arrival, calls[0].containers) == (at(2), 160)


def test_pasted_totals_carry_a_given_split_with_them():
    row = replace(six_yards().schedule.calls[1], yards=None, load=50)
    pasted = edits.add_pasted(six_yards(), Schedule((row,)), six_yards().terminal)
    assert dict(pasted.schedule.calls[1].yards)["Out1"] == 50


def test_rows_from_another_quay_never_replace_a_terminal_that_is_in_use():
    project, rows = six_yards(), Schedule((make_call(berth="T9", vessel="Crane"),))
    starter, extended = starter_terminal(rows), add_berth(project, "T9").terminal
    assert edits.add_pasted(project, rows, starter).terminal == project.terminal
    assert edits.add_pasted(project, rows, extended).terminal == extended
    assert edits.add_pasted(replace(project, schedule=Schedule()), rows, starter).terminal == starter


def test_a_date_range_keeps_whole_days_and_deletes_nothing_for_good():
    day = at(0).date()
    kept = edits.keep_dates(six_yards(), day, day).schedule
    assert ([call.vessel for call in kept.calls], kept.removed) == (["Heron", "Egret"], ())
    with pytest.raises(InputError, match="No call arrives"):
        edits.keep_dates(six_yards(), date(2030, 1, 1), date(2030, 1, 2))
