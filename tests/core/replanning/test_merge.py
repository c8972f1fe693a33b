from dataclasses import replace

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.i18n import Message
from quayplan.core.model.schedule import LeftOutRow, Schedule
from quayplan.core.model.terminal import Berth
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import add_calls, change_call, delete_calls
from quayplan.core.replanning.matching import match_calls
from quayplan.core.replanning.merge import Fate, merge_newer


def call(vessel, arrival, voyage=None, stay=12, **more):
    voyage = f"{vessel}-1" if voyage is None else voyage
    return make_call(arrival, arrival + stay, vessel=vessel, voyage=voyage, **more)


def project_of(*calls):
    return Project(make_terminal(), Schedule(calls))


def merge(project, *calls, **more):
    return merge_newer(project, Schedule(calls), **more)


def fates(result):
    return {entry.call.vessel: entry.fate for entry in result.entries}


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ([call("A", 0, "v 1"), call("A", 168, "V2")], [call("A", 170, "V1")], {0: 0}),
        ([call("A", 0, ""), call("A", 168, "")], [call("A", 200, ""), call("A", 336, "")], {1: 0}),
        ([call("A", 0, "")], [call("A", 14, "V1")], {0: 0}),
        ([call("A", 0, ""), call("B", 40, "")], [call("B", 40, ""), call("A", 60, "")], {1: 0}),
        (
            [call("A", 0, "001E"), call("B", 9, "001E")],
            [call("B", 1, "001E"), call("A", 8, "001E")],
            {0: 1, 1: 0},
        ),
        ([call("A", 0, "001E"), call("B", 30)], [call("B", 30), call("C", 200, "001E")], {1: 0}),
        ([call("Heron", 0, "V1")], [call("MV Heron", 5, "V1")], {0: 0}),
        ([call("A", 0, "V1")], [call("A", 2, "V1/E")], {0: 0}),
        ([call("A", 0, "V1")], [call("A", 20, "V2")], {}),
        ([call("A", 0, "V1"), call("A", 14, "V1")], [call("A", 16, "V1")], {1: 0}),
    ],
    ids=[
        "voyage before time",
        "weekly service",
        "voyage on one side",
        "feeder comes back",
        "carriers' numbers",
        "number used again",
        "respelt vessel",
        "respelt voyage",
        "next voyage",
        "shifting berth",
    ],
)
def test_matching(old, new, expected):
    assert match_calls(old, new) == expected


def test_new_moved_changed_gone_and_sailed():
    old = [call(name, 20 * n) for n, name in enumerate(("Sailed", "Same", "Gone", "Moved", "Changed"))]
    newer = old[1], replace(old[3], berth="B"), replace(old[4], load=5), call("New", 100)
    result = merge(project_of(*old), *newer)
    assert fates(result) == {name: Fate(name.lower()) for name in (*(c.vessel for c in old), "New")}
    assert result.applied().schedule.calls == (old[0], *newer)
    assert [entry.file_changes for entry in result.entries[3:5]] == ["Berth A → B", "Load 0 → 5"]


def test_a_short_stay_beside_a_long_one_has_sailed_too():
    long, short = call("Long", 0, stay=60), call("Short", 10)
    assert fates(merge(project_of(long, short), long))["Short"] == Fate.SAILED
    assert fates(merge(project_of(long, short), long, now=at(5)))["Short"] == Fate.GONE


def test_a_file_that_ends_sooner_cancels_nothing():
    calls = [call(f"S{n}", 20 * n) for n in range(6)]
    assert merge(project_of(*calls), *calls[:2]).applied().schedule.calls == tuple(calls)


def test_a_row_that_was_left_out_is_named():
    first, second = call("A", 0), call("B", 20)
    row = LeftOutRow(7, Message.of("Cancelled."), (("voyage", first.voyage),))
    entry = merge_newer(project_of(first, second), Schedule((second,), left_out=(row,))).entries[0]
    assert (entry.fate, entry.file_changes) == (Fate.GONE, "Row 7 is left out: Cancelled.")


def test_edits_are_kept_field_by_field_through_two_imports():
    project = change_call(project_of(call("A", 0)), 0, berth="B", max_cranes=2)
    for arrival in (3, 5):
        result = merge(project, call("A", arrival, discharge=200))
        project = result.applied()
        assert not result.entries[0].conflict
        expected = call("A", arrival, discharge=200, berth="B", max_cranes=2)
        assert replace(project.schedule.calls[0], original=None) == expected


def test_a_conflict_keeps_the_users_value_unless_they_choose():
    project = change_call(project_of(call("A", 0)), 0, discharge=150, berth="B")
    result = merge(project, call("A", 0, discharge=90))
    assert result.entries[0].edits == "Discharge: yours 150, the file's 90; Kept: Berth"
    mine, theirs = (result.applied(choice).schedule.calls[0] for choice in (None, {0: False}))
    assert (mine.discharge, mine.berth, theirs.discharge, theirs.berth) == (150, "B", 90, "B")
    assert not merge(result.applied(), call("A", 0, discharge=90)).entries[0].conflict


def test_an_edit_that_the_file_confirms_is_no_longer_an_edit():
    project = change_call(project_of(call("A", 0)), 0, berth="B")
    assert merge(project, call("A", 0, berth="B")).applied().schedule.calls == (call("A", 0, berth="B"),)


def test_times_are_never_mixed_into_an_impossible_stay():
    project = change_call(project_of(call("A", 0)), 0, departure=at(6))
    result = merge(project, replace(call("A", 0), arrival=at(8)))
    stays = [(c.arrival, c.departure) for c in (result.entries[0].mine, result.entries[0].theirs)]
    assert stays == [(at(8), at(14)), (at(8), at(12))]


def stay(project):
    return project.schedule.calls[0].arrival, project.schedule.calls[0].departure


@pytest.mark.parametrize(
    ("edit", "ticked"),
    [
        ({"departure": at(16)}, (at(24), at(40))),
        ({"departure": at(30)}, (at(24), at(54))),
        ({"arrival": at(2)}, (at(2), at(12))),
        ({"arrival": at(2), "departure": at(14)}, (at(2), at(14))),
    ],
)
def test_a_ship_that_has_moved_takes_its_new_times(edit, ticked):
    result = merge(change_call(project_of(call("A", 0)), 0, berth="B", **edit), call("A", 24))
    assert result.entries[0].conflict and not result.entries[0].keep
    assert stay(result.applied()) == (at(24), at(36)) and result.applied().schedule.calls[0].berth == "B"
    assert stay(result.applied({0: True})) == ticked


def test_keeping_my_counts_does_not_keep_the_times_of_a_ship_that_has_moved():
    project = change_call(project_of(call("A", 0)), 0, departure=at(16), discharge=150)
    updated = merge(project, call("A", 24, discharge=90)).applied()
    assert stay(updated) == (at(24), at(36)) and updated.schedule.calls[0].discharge == 150


def test_my_departure_stands_for_a_ship_that_comes_as_before():
    project = change_call(project_of(call("A", 0)), 0, departure=at(16))
    assert stay(merge(project, call("A", 0, stay=14)).applied()) == (at(0), at(16))


def test_a_split_set_by_hand_follows_the_files_new_totals():
    project = change_call(project_of(call("A", 0)), 0, yards=(("In1", 100), ("Out1", 20)))
    merged = merge(project, call("A", 0, discharge=150)).applied().schedule.calls[0]
    assert dict(merged.yards) == {"In1": 130, "Out1": 20}


def test_deleted_calls_stay_out_and_added_ones_stay_in():
    first, second = call("A", 0), call("B", 20)
    project = add_calls(delete_calls(project_of(first, second), [0]), [call("Own", 40)])
    result = merge(project, call("A", 2), second)
    assert fates(result) == {"A": Fate.DELETED, "B": Fate.SAME, "Own": Fate.KEPT}
    assert [c.vessel for c in result.applied().schedule.calls] == ["B", "Own"]
    assert result.applied().schedule.removed == (call("A", 2),)
    assert result.applied({2: False}).schedule.calls[-1] == call("A", 2)


def test_an_added_call_that_the_file_now_has_is_not_doubled():
    project = add_calls(project_of(), [call("Own", 40, "", discharge=0)])
    assert merge(project, call("Own", 40)).applied().schedule.calls == (call("Own", 40),)


def test_only_the_new_berth_is_taken_from_the_imports_terminal():
    offered = make_terminal(berths=(Berth("OT", 2), Berth("Unused")), max_cranes_per_vessel=1)
    result = merge(project_of(call("A", 0)), call("A", 0, berth="OT"), read_with=offered)
    assert result.applied().terminal == make_terminal(berths=(Berth("A"), Berth("B"), Berth("OT", 2)))
    assert result.notes == ["Added to the terminal: OT."]


def test_a_file_of_other_calls_is_questioned():
    assert "right file" in merge(project_of(call("A", 0)), call("Z", 500)).notes[0]
