"""Assumed berths, estimates and a ship's particulars in a merge."""

from dataclasses import replace

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.merge import Fate, merge_newer

GIVEN = make_call(voyage="H1")
ASSUMED = replace(GIVEN, berth_assumed=True)
ESTIMATED = replace(GIVEN, discharge=70, load=70, counts_estimated=True)
UNCOUNTED = replace(GIVEN, discharge=0)


def project_of(*calls):
    return Project(make_terminal(), Schedule(calls))


def merged(project, *newer):
    return merge_newer(project, Schedule(newer)).applied().schedule.calls


@pytest.mark.parametrize(
    ("mine", "newer", "fate", "details"),
    [
        (ASSUMED, replace(GIVEN, berth="B"), Fate.MOVED, ["Berth A (assumed) → B"]),
        (ASSUMED, GIVEN, Fate.CHANGED, ["Berth A (assumed) → A"]),
        (ESTIMATED, GIVEN, Fate.CHANGED, ["Discharge 70 (estimated) → 120; Load 70 (estimated) → 0"]),
        (GIVEN, replace(GIVEN, service="AE1", length=300.0), Fate.SAME, []),
        (replace(GIVEN, length=200.0), replace(GIVEN, length=300.0), Fate.CHANGED, ["Length (m) 200 → 300"]),
    ],
)
def test_what_a_later_file_knows_replaces_a_guess(mine, newer, fate, details):
    result = merge_newer(project_of(mine), Schedule((newer,)))
    (entry,) = result.entries
    assert (entry.fate, entry.details, entry.conflict) == (fate, details, False)
    assert result.applied().schedule.calls == (newer,)


@pytest.mark.parametrize("mine", [GIVEN, ASSUMED, ESTIMATED, replace(GIVEN, service="AE1", length=300.0)])
@pytest.mark.parametrize("counts", [UNCOUNTED, replace(ESTIMATED, load=5)])
def test_a_file_that_does_not_know_takes_nothing_away(mine, counts):
    newer = replace(counts, berth="B", berth_assumed=True, departure=at(14))
    assert merged(project_of(mine), newer) == (replace(mine, departure=at(14)),)


def test_what_i_typed_over_a_guess_is_an_edit():
    project = change_call(project_of(replace(ESTIMATED, berth_assumed=True)), 0, berth="B", load=99)
    (call,) = merged(project, replace(UNCOUNTED, berth_assumed=True))
    assert (call.berth, call.load, call.berth_assumed, call.counts_estimated) == ("B", 99, False, False)
    (entry,) = merge_newer(project_of(call), Schedule((GIVEN,))).entries
    assert entry.edits == "Berth: yours B, the file's A; Load: yours 99, the file's 0"


def test_an_assumed_berth_is_given_up_only_when_it_is_taken():
    def ship(name, arrival, berth, assumed=True):
        return make_call(arrival, arrival + 10, vessel=name, voyage=name, berth=berth, berth_assumed=assumed)

    project = project_of(ship("Stays", 0, "B"), ship("Pushed", 20, "A"))
    newer = ship("Stays", 0, "A"), ship("Pushed", 20, "B"), ship("New", 5, "B"), ship("Given", 22, "A", False)
    berths = {call.vessel: call.berth for call in merged(project, *newer)}
    assert berths == {"Stays": "B", "Pushed": "B", "New": "A", "Given": "A"}


def test_a_known_stay_outlasts_an_estimated_one_and_moves_with_the_ship():
    later = replace(GIVEN, arrival=at(3), departure=at(9), stay_estimated=True)
    assert merged(project_of(GIVEN), later) == (replace(GIVEN, arrival=at(3), departure=at(15)),)
    assert merged(project_of(replace(GIVEN, stay_estimated=True)), later) == (later,)


def test_a_merge_takes_the_times_of_work_from_the_newer_file():
    worked = replace(GIVEN, work_start=at(1), work_end=at(11))
    assert merged(project_of(GIVEN), worked) == (worked,)
