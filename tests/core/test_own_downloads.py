"""Downloads are kept with their terminal, and nothing that one window keeps is lost through another."""

from dataclasses import replace

import pytest

from builders import at
from histories import TERMINAL, daily_downloads
from quayplan.core import own_downloads
from quayplan.core.history.downloads import Folder
from quayplan.core.history.offer import slip_offer
from quayplan.core.own_terminal import own_terminals, remember_terminal, rename_terminal
from quayplan.core.samples import SAMPLES

FIRST, SECOND, THIRD = daily_downloads(3)


@pytest.fixture
def own():
    return remember_terminal(TERMINAL)


def schedules(terminal=TERMINAL):
    return [kept.schedule for kept in own_downloads.kept_downloads(terminal)]


def test_downloads_come_back_whole_in_order_of_time_and_once(own):
    for download in (SECOND, FIRST, SECOND):
        own_downloads.keep_download(own, download)
    assert schedules() == [FIRST, SECOND]


def test_they_belong_to_one_terminal_whatever_it_is_called(own):
    own_downloads.keep_download(own, FIRST)
    other = remember_terminal(replace(TERMINAL, name="Other pier", start_margin_minutes=30))
    rename_terminal(own, "New name")
    assert schedules(own_terminals()[0].terminal) == [FIRST]
    assert schedules(other.terminal) == []


def test_two_windows_lose_nothing(own):
    own_downloads.keep_download(own, FIRST)
    (listed_in_one,) = own_downloads.kept_downloads(TERMINAL)
    of_the_same_time = replace(THIRD, downloaded=FIRST.downloaded)
    for download in (SECOND, of_the_same_time):
        own_downloads.keep_download(own, download)
    own_downloads.set_download_time(listed_in_one, at(5))
    own_downloads.forget_download(listed_in_one)
    assert schedules() == [replace(FIRST, downloaded=at(5)), of_the_same_time, SECOND]


def test_a_file_with_no_time_waits_for_it_and_is_not_added_again(own):
    folder = Folder((FIRST, replace(SECOND, downloaded=None)), ())
    own_downloads.keep_folder(own, folder)
    assert len(own_downloads.own_history(TERMINAL).downloads) == 1
    own_downloads.set_download_time(own_downloads.kept_downloads(TERMINAL)[0], SECOND.downloaded)
    own_downloads.keep_folder(own, folder)
    assert schedules() == [FIRST, SECOND]


def test_a_damaged_file_is_named_and_spoils_no_other(own):
    own_downloads.keep_download(own, FIRST).write_text("{")
    own_downloads.keep_download(own, SECOND)
    damaged, whole = own_downloads.kept_downloads(TERMINAL)
    assert damaged.path.name in damaged.damage
    assert whole.schedule == SECOND
    assert len(own_downloads.own_history(TERMINAL).downloads) == 1


def test_the_week_sample_has_a_history_that_drifts_as_at_busan():
    history = own_downloads.own_history(SAMPLES[0].terminal())
    assert len(history.downloads) == 15
    assert 0.1 < history.slip_share < 0.17
    assert [row.late_hours for row in history.lateness] == sorted(row.late_hours for row in history.lateness)
    assert slip_offer(history).question.startswith("Ships here berth about")


def test_busans_slip_is_offered_until_there_is_one_of_the_terminals_own():
    offer = slip_offer(own_downloads.own_history(TERMINAL))
    assert "Busan" in offer.finding
    assert (offer.slip_share, offer.is_news_for(0), offer.is_news_for(0.3)) == (0.125, True, False)
