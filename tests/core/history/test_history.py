"""Calls followed through the downloads, and what is learned from them."""

from dataclasses import replace

import pytest

from builders import at, make_call, make_case
from histories import TERMINAL, daily_downloads, daily_history, download, write_downloads
from quayplan.core.errors import InputError
from quayplan.core.history.downloads import read_download, read_folder
from quayplan.core.history.history import Forecast, History
from quayplan.core.history.offer import slip_offer
from quayplan.core.model.case import Case
from quayplan.core.model.orders import Ordering
from quayplan.core.project.study_records import MEASURED, USUAL, Lateness
from quayplan.core.studies.stress.draws import Scenario

IBIS = make_call(200, 212, vessel="Ibis", voyage="9W")


def heron(arrival, **more):
    return make_call(arrival, arrival + 12, voyage="1E", **more)


def test_what_happened_is_the_last_listing_after_berthing():
    final = heron(31, berth="B", discharge=150)
    history = History.of([download(54, final), download(6, heron(26)), download(30, heron(29))])
    assert list(history.outcomes.values()) == [final]
    assert history.forecasts == (Forecast(lead_hours=20, delay_hours=5),)
    assert not history.until(at(29)).outcomes


def test_a_call_that_vanishes_before_it_berths_never_came():
    history = History.of([download(6, heron(26), IBIS), download(30, IBIS)])
    assert not history.outcomes
    assert not history.forecasts


def test_a_call_that_is_put_off_after_its_published_arrival_has_not_berthed():
    assert not History.of([download(30, heron(29)), download(54, heron(70))]).outcomes


def test_a_call_that_is_missing_from_one_download_is_still_the_same():
    history = History.of([download(6, heron(46), IBIS), download(30, IBIS), download(54, heron(50), IBIS)])
    assert history.forecasts == (Forecast(40, 4),)


def test_a_ship_that_has_sailed_makes_a_new_call_under_the_same_voyage():
    history = History.of([download(30, heron(2)), download(54, heron(100)), download(126, heron(101))])
    assert [call.arrival for call in history.outcomes.values()] == [at(2), at(101)]


def test_repeated_and_untimed_downloads_change_nothing():
    downloads = daily_downloads()
    again = replace(downloads[2], downloaded=at(56))
    untimed = replace(downloads[3], downloaded=None)
    assert History.of([*downloads, downloads[1], again, untimed]) == History.of(downloads)


def test_the_slip_is_an_eighth_until_forty_forecasts_have_outcomes():
    history = daily_history(days=13, slip=0.5)
    before = history.until(history.downloads[-2].time)
    assert (len(before.forecasts), before.slip_share) == (38, 0.125)
    assert (len(history.forecasts), history.slip_share) == (42, 0.5)


def test_ships_that_come_early_give_no_slip():
    offer = slip_offer(daily_history(days=13, slip=-0.05))
    assert (offer.slip_share, offer.action) == (0, "Plan for the published times")
    assert "no later than published" in offer.finding


def test_lateness_is_learned_for_the_leads_that_have_enough_forecasts():
    assert daily_history(days=4, slip=0.5).lateness == ()
    # Published 4 and 20 hours ahead, ships are 2 and 10 hours late. At 36 and 52 hours, 18 and 26.
    assert daily_history(days=13, slip=0.5).lateness == (
        Lateness("1d", 23, 100, 5.8),
        Lateness("3d", 19, 100, 21.8),
    )


def test_the_stress_test_makes_each_ship_as_late_as_its_lead_says():
    settings = replace(USUAL, runs=10_000, own_lateness=(Lateness("1d", 20, 100, 2),))
    typed = heron(150).edited(arrival=at(151))
    schedule = download(6, heron(0), heron(20), heron(60), heron(100), typed)
    means = Scenario.drawn(Case(TERMINAL, schedule), settings).lateness.mean(axis=1)
    busan = [row.late_percent / 100 * row.late_hours for row in MEASURED[1:]]
    assert means == pytest.approx([0, 2, *busan, 2], rel=0.05)

    slipping = replace(TERMINAL, ordering=Ordering(slip_share=0.125))
    slips = [[call.slip.total_seconds() / 3600] for call in Case(slipping, schedule).calls]
    as_published = Scenario.drawn(Case(TERMINAL, schedule), settings).lateness
    assert Scenario.drawn(Case(slipping, schedule), settings).lateness == pytest.approx(
        (as_published - slips).clip(0)
    )


def test_with_no_time_of_download_the_stress_test_uses_its_two_figures():
    settings = replace(USUAL, runs=10_000, late_percent=50, late_hours=6)
    assert Scenario.drawn(make_case(heron(100)), settings).lateness.mean() == pytest.approx(3, rel=0.05)


def test_a_folder_names_the_files_that_it_cannot_read(tmp_path):
    folder = write_downloads(tmp_path / "downloads", daily_downloads(2))
    (folder / "2026-01-08_0600.csv").write_text("Service unavailable")
    (folder / "~$2026-01-05_0600.xlsx").write_text("")
    found = read_folder(folder, lambda path: read_download(path, TERMINAL))
    assert [each.downloaded for each in found.downloads] == [at(6), at(30)]
    assert [("2026-01-08_0600.csv" in reason) for reason in found.unreadable] == [True]
    with pytest.raises(InputError, match="cannot be read as a folder"):
        read_folder(tmp_path / "missing", read_download)


@pytest.mark.parametrize("name", ["2019-12-30_0600.csv", "2020-01-01_0600.csv"])
def test_dates_with_no_year_take_it_from_the_name(tmp_path, name):
    path = tmp_path / name
    path.write_text("vessel,berth,arrival,departure,discharge\nHeron,A,30 Dec 08:00,31 Dec 08:00,100\n")
    assert read_download(path, TERMINAL).calls[0].arrival.year == 2019
