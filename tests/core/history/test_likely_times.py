"""Ships are planned later than published, by a share of how far ahead they were published."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from builders import at, make_call, make_terminal
from quayplan.core.files.download_time import time_in_name
from quayplan.core.model.case import Case
from quayplan.core.model.orders import Ordering
from quayplan.core.model.schedule import Schedule
from quayplan.core.project.project import Project
from quayplan.core.replanning.merge import merge_newer
from quayplan.core.studies.fingerprint import case_fingerprint
from quayplan.core.wording.likely import daily_slip, times_label, times_note
from quayplan.core.wording.verdict import delays

DOWNLOADED = at(4)
TERMINAL = make_terminal(ordering=Ordering(slip_share=0.25))


def slipping(*calls, downloaded=DOWNLOADED):
    return Case(TERMINAL, Schedule(calls, downloaded=downloaded))


def test_a_ship_slips_by_its_lead_and_keeps_its_stay():
    case = slipping(make_call(28, 40))
    (call,) = case.calls
    assert (call.arrival, call.departure, call.published) == (at(34), at(46), at(28))
    assert call.slip == timedelta(hours=6)
    assert case.schedule.calls == (make_call(28, 40),)
    assert times_label(case) == "likely times"
    assert "6 hours later than published for each day after Mon 01-05 04:00" in times_note(case)


@pytest.mark.parametrize(
    "call",
    [
        make_call(0, 12),
        make_call(4, 12),
        make_call(28, 40, added_by_hand=True),
        make_call(28, 40).edited(arrival=at(30)),
        make_call(28, 40).edited(departure=at(42)),
    ],
)
def test_ships_alongside_and_typed_times_do_not_slip(call):
    assert slipping(call).calls == (call,)


def test_a_ship_whose_counts_were_edited_slips_and_is_not_called_delayed():
    case = slipping(make_call(28, 40).edited(discharge=50))
    assert case.calls[0].arrival == at(34)
    assert not delays(case)


def test_nothing_slips_twice():
    case = slipping(make_call(28, 40))
    assert slipping(*case.calls).calls == case.calls


def test_with_no_time_of_download_the_published_times_hold_and_that_is_said():
    case = slipping(make_call(28, 40), downloaded=None)
    assert case.calls == case.schedule.calls
    assert "published times" in times_note(case)
    assert case_fingerprint(case) != case_fingerprint(slipping(make_call(28, 40)))


def test_nothing_slips_unasked():
    case = replace(slipping(make_call(28, 40)), terminal=make_terminal())
    assert case.calls == case.schedule.calls
    assert not times_note(case)


def test_the_lead_counts_from_the_newer_download():
    project = Project(TERMINAL, slipping(make_call(28, 40)).schedule)
    merged = merge_newer(project, Schedule((make_call(32, 44),), downloaded=at(24))).applied()
    assert merged.case.calls[0].arrival == at(34)


@pytest.mark.parametrize(("share", "words"), [(1 / 8, "3 hours"), (0.02, "30 minutes"), (0.23, "5.5 hours")])
def test_a_slip_in_words(share, words):
    assert daily_slip(share) == words


@pytest.mark.parametrize(
    "name",
    [
        "2026-07-14_1735.csv",
        "berths 20260714173502.xls",
        "pier2_20260714_1735 (1).xlsx",
        "2026-07-14T17-35-00.csv",
        "2026.07.14 17.35.csv",
        "선석 2026년 07월 14일 17시 35분.xlsx",
    ],
)
def test_the_time_in_a_name(name):
    assert time_in_name(name) == datetime(2026, 7, 14, 17, 35)


@pytest.mark.parametrize(
    "name",
    [
        "week.csv",
        "2026-07-14.csv",
        "2026-13-14_1735.csv",
        "20260714-20260721.xls",
        "2026-07-14_2026-07-21.csv",
    ],
)
def test_names_with_no_time(name):
    assert time_in_name(name) is None
