from dataclasses import replace

import pytest

from builders import at, make_call, make_terminal
from editor_tools import groups_of, six_yards
from quayplan.core.errors import InputError
from quayplan.core.i18n import Message
from quayplan.core.model.case import Pin, Replan
from quayplan.core.model.schedule import LeftOutRow, Schedule
from quayplan.core.model.terminal import Berth, Equipment, Yard, YardKind
from quayplan.core.project import place_edits as edits
from quayplan.core.project.project import Project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb


def naming(berth, yard):
    """A project that names one berth and one yard in every place where a name can stand."""
    call = make_call(berth=berth, yards=((yard, 100), ("Out1", 20)), done=((yard, 5),))
    counts = (Pin(Equipment.AGV, berth, at(0), 2), Pin(Equipment.YARD_CRANE, yard, at(0), 1))
    row = LeftOutRow(7, Message("No arrival"), (("berth", berth), (yard, "12")))
    terminal = make_terminal(
        berths=(Berth(berth), Berth("B")), yards=(Yard(yard, YardKind.IN), Yard("Out1", YardKind.OUT))
    )
    schedule = Schedule((call.edited(vessel="Egret"),), left_out=(row,), removed=(call,))
    return Project(terminal, schedule, pins=counts, replan=Replan(at(0), counts, at(12)))


def test_a_new_name_reaches_everything_that_had_the_old_one():
    assert edits.change_berth(naming("A", "In1"), 0, name="North") == naming("North", "In1")
    assert edits.change_yard(naming("A", "In1"), 0, name="Reefer") == naming("A", "Reefer")


def test_a_berth_and_a_yard_of_the_same_name_are_renamed_apart():
    assert edits.change_berth(naming("1", "1"), 0, name="North") == naming("North", "1")
    assert edits.change_yard(naming("1", "1"), 0, name="Reefer") == naming("1", "Reefer")


def test_renaming_keeps_groups_plans_and_the_assumed_mark():
    project = six_yards(assumed=True)
    plan = rule_of_thumb(project.case)
    project = replace(project, plan=plan, kept=(plan,))
    renamed = edits.change_yard(edits.change_berth(project, 1, name="South"), 0, name="Reefer")
    assert groups_of(renamed)["G1"] == {"Reefer", "Out1", "InOut1"}
    assert not renamed.is_out_of_date(renamed.plan)
    assert not renamed.is_out_of_date(renamed.kept[0])
    assert renamed.terminal.assumed


def test_renaming_to_a_name_that_the_schedule_already_uses_adds_the_counts():
    call = make_call(yards=(("In1", 100), ("Block A", 20)))
    renamed = edits.change_yard(Project(make_terminal(), Schedule((call,))), 0, name="Block A")
    assert renamed.schedule.calls[0].yards == (("Block A", 120),)


@pytest.mark.parametrize(("name", "words"), [("B", "already in use"), ("", "must not be empty")])
def test_a_name_must_be_new_and_not_empty(name, words):
    with pytest.raises(InputError, match=words):
        edits.change_berth(six_yards(), 0, name=name)


@pytest.mark.parametrize(
    ("names", "added"), [(["T1", "T2"], "T3"), (["2", "1"], "3"), (["4B"], "5B"), (["A"], "Berth 2")]
)
def test_a_new_berth_follows_the_numbering(names, added):
    project = Project(make_terminal(berths=tuple(map(Berth, names))))
    assert edits.add_berth(project).terminal.berth_names == (*names, added)


def test_a_new_yard_stands_with_its_kind():
    names = edits.add_yard(six_yards(), YardKind.OUT).terminal.yard_names
    assert names == ("In1", "In2", "Out1", "Out2", "Out3", "InOut1", "InOut2")
    assert edits.add_yard(Project(make_terminal()), YardKind.INOUT).terminal.yard_names[-1] == "InOut1"


def test_a_berth_with_calls_goes_only_when_they_have_somewhere_to_go():
    project = naming("A", "In1")
    with pytest.raises(InputError, match="Choose another berth"):
        edits.remove_berth(project, 0)
    left = edits.remove_berth(project, 0, "B")
    assert [call.berth for call in (*left.schedule.calls, *left.schedule.removed)] == ["B", "B"]
    assert [pin.place for pin in (*left.pins, *left.replan.old_counts)] == ["In1", "In1"]
    with pytest.raises(InputError, match="at least one berth"):
        edits.remove_berth(left, 0)


@pytest.mark.parametrize(
    ("heir", "containers"),
    [
        (None, [[100, 30, 30, 0, 0], [90, 30, 0, 0, 0], [0, 60, 60, 0, 0]]),
        ("In2", [[100, 30, 30, 0, 0], [90, 30, 0, 0, 0], [0, 60, 60, 0, 0]]),
        ("InOut2", [[50, 30, 30, 0, 50], [20, 30, 0, 0, 70], [0, 60, 60, 0, 0]]),
    ],
)
def test_a_removed_yards_containers_go_where_the_user_says(heir, containers):
    left = edits.remove_yard(six_yards(), 0, heir)
    assert left.case.containers.tolist() == containers
    assert groups_of(left)["G1"] == {"Out1", "InOut1"}


def test_one_heir_among_several_of_the_kind_gets_it_all_and_the_landside_work():
    yards = tuple(Yard(f"In{n}", YardKind.IN, landside_moves_per_hour=4) for n in (1, 2, 3))
    project = Project(make_terminal(yards=yards), Schedule((make_call(discharge=90),)))
    to_one, shared = edits.remove_yard(project, 0, "In3"), edits.remove_yard(project, 0)
    assert to_one.case.containers.tolist() == [[30, 60]]
    assert [yard.landside_moves_per_hour for yard in to_one.terminal.yards] == [4, 8]
    assert shared.case.containers.tolist() == [[45, 45]]
    assert [yard.landside_moves_per_hour for yard in shared.terminal.yards] == [6, 6]


def test_reordering_keeps_each_yards_containers():
    moved = edits.move_yard(six_yards(), 0, 1)
    assert moved.terminal.yard_names[:2] == ("In2", "In1")
    assert moved.case.containers[1].tolist() == [20, 70, 30, 0, 0, 0]
