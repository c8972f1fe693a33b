from dataclasses import replace

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.model.case import ShipPin
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Berth, Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.replanning.news import breakdown, clash_of, with_arrival, with_outage
from quayplan.core.replanning.revision import brief_change


def project_of(*stays, terminal=None):
    calls = (make_call(start, end, vessel=name, berth=berth) for name, berth, start, end in stays)
    return Project(terminal or make_terminal(), Schedule(tuple(calls)))


def stays(project):
    return [(call.berth, call.arrival, call.departure) for call in project.schedule.calls]


def delay(project, call, hour, now=0):
    after = with_arrival(project, call, at(hour))
    return after, clash_of(project, after, call, at(now))


def test_a_later_arrival_moves_the_departure_and_is_kept_as_an_edit():
    project = project_of(("Heron", "A", 2, 12), ("Tern", "A", 16, 26))
    after, clash = delay(project, 0, 6)
    assert stays(after) == [("A", at(6), at(16)), ("A", at(16), at(26))]
    assert after.schedule.calls[0].original == project.schedule.calls[0]
    assert clash is None


def test_the_next_ship_is_put_off_with_those_behind_it_or_moved():
    project = project_of(
        ("Heron", "A", 2, 12), ("Tern", "A", 14, 24), ("Egret", "A", 24, 30), ("Ibis", "A", 50, 60)
    )
    after, clash = delay(project, 0, 8)
    assert clash.text == "Heron now runs into Tern at berth A, from Mon 01-05 14:00 to Mon 01-05 18:00."
    put_off, move = clash.ways_out
    assert put_off.text == "Put Tern off to Mon 01-05 19:00, and 1 ship after it"
    assert stays(put_off.applied(after))[1:] == [
        ("A", at(19), at(29)),
        ("A", at(29), at(35)),
        ("A", at(50), at(60)),
    ]
    assert move.text == "Move Tern to berth B"
    assert stays(move.applied(after))[1] == ("B", at(14), at(24))


@pytest.mark.parametrize(
    ("other", "terminal"),
    [
        ([("Ibis", "B", 23, 30)], make_terminal()),
        ([], make_terminal(berths=(Berth("A"), Berth("B", max_cranes=0)))),
        ([], make_terminal(quay_cranes=tuple(QuayCrane(name, last_berth="A") for name in "1234"))),
    ],
)
def test_no_berth_is_offered_that_is_taken_or_has_no_cranes(other, terminal):
    project = project_of(("Heron", "A", 2, 12), ("Tern", "A", 14, 24), *other, terminal=terminal)
    assert [way.text[:3] for way in delay(project, 0, 8)[1].ways_out] == ["Put"]


def test_an_overlap_that_the_terminal_published_stays():
    project = project_of(("Heron", "A", 2, 40), ("Tern", "A", 4, 12), ("Egret", "A", 38, 50))
    assert delay(project, 1, 9)[1] is None
    after, clash = delay(project, 0, 3)
    assert stays(clash.ways_out[0].applied(after))[1:] == [("A", at(4), at(12)), ("A", at(39), at(51))]


def test_a_ship_that_is_alongside_is_never_put_off():
    project = project_of(("Heron", "A", 2, 12), ("Tern", "A", 14, 24))
    _after, clash = delay(project, 0, 20, now=15)
    assert [way.text for way in clash.ways_out] == [
        "Put Heron off to Tue 01-06 01:00",
        "Move Heron to berth B",
    ]


def test_a_breakdown_lasts_to_the_end_of_the_next_shift_until_it_is_changed_or_removed():
    project = project_of(("Heron", "A", 2, 12))
    outage = breakdown(project.terminal, Equipment.QUAY_CRANE, at(5), crane="2")
    assert (outage.start, outage.end, outage.crane) == (at(5), at(24), "2")
    broken = with_outage(project, outage)
    shorter = replace(outage, end=at(7))
    assert with_outage(broken, shorter, instead_of=0).terminal.outages == (shorter,)
    assert with_outage(broken, None, instead_of=0) == project


@pytest.mark.parametrize(
    ("noted", "listed", "now", "outcome"),
    [
        ({"berth": "B"}, (3, 13), 1, ("B", 3, 13)),
        ({"berth": "B"}, (3, 13), 5, ("A", 3, 13)),
        ({"berth": "B"}, (2, 12), 5, ("B", 2, 12)),
        ({"arrival": at(8), "departure": at(18)}, (8, 23), 5, ("A", 8, 23)),
        ({"departure": at(20)}, (2, 14), 5, ("A", 2, 20)),
        ({"departure": at(20)}, (2, 14), 15, ("A", 2, 14)),
    ],
)
def test_what_a_download_reports_as_done_goes_before_what_was_noted(noted, listed, now, outcome):
    project = change_call(project_of(("Heron", "A", 2, 12)), 0, **noted)
    merge = merge_newer(project, Schedule((make_call(*listed),)), now=at(now))
    berth, arrival, departure = outcome
    assert stays(merge.applied()) == [(berth, at(arrival), at(departure))]


def test_a_ships_pin_follows_it_through_a_download():
    project = project_of(("Egret", "A", 0, 2), ("Heron", "A", 2, 12))
    project = replace(project, ship_pins=(ShipPin("Heron", "", "A", at(2), at(12), 3),))
    updated = merge_newer(project, Schedule((make_call(20, 32, berth="B"),)), now=at(-5)).applied()
    assert updated.ship_pins == (ShipPin("Heron", "", "B", at(20), at(32), 3),)


def test_a_calls_news_is_told_in_brief():
    before = make_call(2, 12, 100)
    assert brief_change(before, make_call(6, 16, 103, berth="B")) == "A → B · berths +4 h"
    assert brief_change(before, make_call(2, 13.5, 150)) == "leaves +1.5 h · moves +50"


@pytest.mark.parametrize(
    ("heron", "arrivals"),
    [
        (("A", 2, 12), [8, 19, 29]),  # the file has not heard of the delay
        (("A", 9, 19), [9, 19, 29]),  # it has, but not of the ships behind
        (("A", 3, 13), [3, 14, 24]),
        (("B", 8, 18), [8, 14, 24]),
    ],
)
def test_ships_stay_put_off_only_while_the_one_ahead_is_in_their_way(heron, arrivals):
    behind = ("Tern", "A", 14, 24), ("Egret", "A", 24, 30)
    after, clash = delay(project_of(("Heron", "A", 2, 12), *behind), 0, 8)
    merge = merge_newer(clash.ways_out[0].applied(after), project_of(("Heron", *heron), *behind).schedule)
    assert [call.arrival for call in merge.applied().schedule.calls] == [at(hour) for hour in arrivals]
    assert merge.applied({1: True}).schedule.calls[1].arrival == at(19)


def test_a_delay_of_its_own_is_not_ended_by_news_of_the_ship_ahead():
    project = with_arrival(project_of(("Heron", "A", 2, 12), ("Tern", "A", 14, 24)), 1, at(19))
    newer = project_of(("Heron", "A", 1, 11), ("Tern", "A", 14, 24)).schedule
    assert merge_newer(project, newer).applied().schedule.calls[1].arrival == at(19)


def test_a_ship_whose_work_has_begun_no_longer_waits():
    project = with_arrival(project_of(("Heron", "A", 2, 12)), 0, at(8))
    newer = Schedule((replace(make_call(2, 12), work_start=at(3)),))
    assert stays(merge_newer(project, newer, now=at(5)).applied()) == [("A", at(2), at(12))]
