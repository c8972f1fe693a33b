from dataclasses import replace
from datetime import time

import pytest

from builders import at, make_terminal
from editor_tools import six_yards
from quayplan.core.errors import InputError
from quayplan.core.model.terminal import Equipment, Shift
from quayplan.core.project import terminal_edits as edits
from quayplan.core.project.project import Project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb


def test_figures_clear_the_assumed_mark_and_labels_do_not():
    project = six_yards(assumed=True)
    assert edits.change_terminal(project, name="Pier 7", currency="KRW").terminal.assumed
    assert edits.change_fleet(project, 0, count=4) is project
    assert not edits.change_fleet(project, 0, count=5).terminal.assumed
    assert not edits.change_terminal(project, start_margin_minutes=30).terminal.assumed


def test_confirming_leaves_the_plan_up_to_date_and_no_longer_assumed():
    project = six_yards(assumed=True)
    confirmed = edits.confirm_terminal(replace(project, plan=rule_of_thumb(project.case)))
    assert not confirmed.terminal.assumed
    assert not confirmed.plan.case.terminal.assumed
    assert not confirmed.is_out_of_date(confirmed.plan)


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


def test_an_outage_moved_past_its_end_keeps_its_length():
    assert edits.change_outage(six_yards(), 0, start=at(60)).terminal.outages[0].end == at(62)


def test_an_outage_leaves_its_group_when_it_is_no_longer_of_yard_cranes():
    (outage,) = edits.change_outage(six_yards(), 0, equipment=Equipment.AGV).terminal.outages
    assert (outage.equipment, outage.group) == (Equipment.AGV, None)
