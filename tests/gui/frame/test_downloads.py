"""Keeping the downloads that are opened, the offer of likely times, and the replay, in the whole window."""

import os
from dataclasses import replace

import pytest
from PySide6.QtGui import QColor

from builders import at
from histories import TERMINAL, daily_downloads, write_downloads
from quayplan.core.own_downloads import keep_download, kept_downloads
from quayplan.core.own_terminal import remember_terminal
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SolveOptions
from quayplan.gui import dialogs
from quayplan.gui.colours import colours
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.history.downloads_panel import CallsDialog

DOWNLOADS = daily_downloads(days=13, slip=0.5)


def kept_times(terminal=TERMINAL):
    return [kept.schedule.downloaded for kept in kept_downloads(terminal)]


@pytest.fixture
def open_download(qtbot, window, tmp_path):
    def open_download(download, written=None):
        path = write_downloads(tmp_path / f"{len(list(tmp_path.iterdir()))}", [download]) / download.source
        if written:
            os.utime(path, (written.timestamp(), written.timestamp()))
        window.open_path(path)
        qtbot.waitUntil(lambda: window.document.project.schedule.source == download.source, timeout=20_000)
        qtbot.wait(1)
        return window.document.project

    return open_download


def test_downloads_are_kept_and_busans_slip_is_offered_from_the_second(window, user, open_download):
    remember_terminal(TERMINAL)
    open_download(DOWNLOADS[0])
    banner = window.workspace.slip_banner
    assert not banner.isVisible()
    project = open_download(replace(DOWNLOADS[1], source="berths.csv"), written=at(31))
    assert kept_times() == [at(6), at(31)]
    assert (project.schedule.downloaded, project.terminal.ordering.slip_share) == (None, 0)
    assert "Busan" in banner.text()
    user.click(banner.no_button)
    open_download(DOWNLOADS[2])
    assert not banner.isVisible()


def test_the_terminals_own_slip_is_offered_and_the_stress_test_learns(qtbot, window, user, open_download):
    own = remember_terminal(TERMINAL)
    for download in DOWNLOADS[:-1]:
        keep_download(own, download)
    project = open_download(DOWNLOADS[-1])
    assert [row.ahead for row in project.studies.stress.own_lateness] == ["1d", "3d"]
    assert window.document.undo_stack.count() == 0
    banner = window.workspace.slip_banner
    assert banner.text().startswith("Ships here berth about 12 hours later for each day ahead")
    user.click(banner.button)
    assert window.document.project.case.calls[-1].arrival == at(15 * 24 + 12)
    qtbot.waitUntil(banner.isHidden)


def test_a_terminal_that_slips_is_asked_for_the_time(window, user, open_download, monkeypatch):
    remember_terminal(replace(TERMINAL, ordering=replace(TERMINAL.ordering, slip_share=0.5)))
    suggested = []
    monkeypatch.setattr(dialogs, "ask_text", lambda *args: suggested.append(args[-1]))
    open_download(replace(DOWNLOADS[0], source="berths.csv"), written=at(7))
    assert suggested == ["2026-01-05 07:00"]
    banner = window.workspace.slip_banner
    assert "published times" in banner.text()
    answers = iter(["soon", "2026-01-05 06:00"])
    monkeypatch.setattr(dialogs, "ask_text", lambda *args: next(answers))
    user.click(banner.button)
    assert "soon" in user.told[-1]
    assert window.document.project.case.calls[0].arrival == at(12)


def test_a_download_is_kept_once_its_terminal_is_remembered(window, open_download):
    terminal = open_download(DOWNLOADS[0]).terminal
    assert kept_times(terminal) == []
    window.keeper.keep_whole(terminal)
    assert kept_times(terminal) == [at(6)]


@pytest.fixture
def tab(window):
    window.document.reset(Project(TERMINAL, DOWNLOADS[0], options=SolveOptions(generations=0)))
    window.show_step(Step.STUDIES)
    page = window.workspace.page(Step.STUDIES)
    page.tabs.setCurrentWidget(page.replay)
    return page.replay


def test_a_folder_is_added_and_its_downloads_are_viewed_timed_and_deleted(
    qtbot, user, tab, tmp_path, monkeypatch
):
    folder = write_downloads(tmp_path / "past", [DOWNLOADS[0], replace(DOWNLOADS[1], source="x.csv")])
    (folder / "notes.txt").write_text("Ring the agent")
    monkeypatch.setattr(dialogs, "ask_folder", lambda *_args: folder)
    monkeypatch.setattr(dialogs, "ask_text", lambda *_args: "2026-01-06 06:00")
    panel = tab.downloads
    user.answers.extend(["Remember it", "Delete"])
    with qtbot.waitSignal(panel.changed, timeout=20_000):
        user.click(panel.add_button)
    assert "x.csv" in tab.notice.text()
    assert "notes.txt" in tab.notice.text()
    assert [row.entries[0] for row in panel.table.table.rows] == ["2026-01-05 06:00", "No time"]
    panel.table.selectRow(1)
    user.click(panel.time_button)
    assert kept_times() == [at(6), at(30)]
    panel.table.selectRow(1)
    user.click(panel.view_button)
    dialog = panel.findChild(CallsDialog)
    assert len(dialog.table.table.rows) == len(DOWNLOADS[0].calls)
    dialog.reject()
    user.click(panel.delete_button)
    assert kept_times() == [at(30)]
    with qtbot.waitSignal(tab.task.failed):
        user.click(tab.start_button)
    assert "too few downloads" in tab.notice.text()


def test_the_replays_advice_takes_the_place_of_the_offer(qtbot, window, user, tab):
    own = remember_terminal(TERMINAL)
    for download in daily_downloads(days=5, slip=0.5):
        keep_download(own, download)
    window.document.reset(replace(window.document.project, schedule=DOWNLOADS[1]))
    qtbot.waitUntil(window.workspace.slip_banner.isVisible)
    with qtbot.waitSignal(tab.task.succeeded, timeout=60_000):
        user.click(tab.start_button)
    qtbot.waitUntil(window.workspace.slip_banner.isHidden)
    assert tab.banner.isVisible()


def test_the_replay_is_drawn_and_its_advice_is_taken_with_one_button(qtbot, window, user, tab):
    own = remember_terminal(TERMINAL)
    for download in daily_downloads(days=5):
        keep_download(own, download)
    project = window.document.project
    ordering = replace(TERMINAL.ordering, hold_back=1)
    window.document.reset(replace(project, terminal=replace(TERMINAL, ordering=ordering)))
    with qtbot.waitSignal(tab.task.succeeded, timeout=60_000):
        user.click(tab.start_button)
    assert tab.banner.text().startswith("Change to “Published times”")

    def shows_late_gangs():
        image = tab.gangs.grab().toImage()
        middle = [image.pixelColor(x, image.height() // 2) for x in range(image.width())]
        return QColor(colours().series[2]) in middle

    assert not shows_late_gangs()
    tab.ways.selectRow(3)
    assert shows_late_gangs()
    user.click(tab.banner.button)
    assert window.document.project.terminal.ordering == TERMINAL.ordering
    assert not tab.banner.button.isVisible()
