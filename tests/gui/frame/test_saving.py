import errno
import os
from dataclasses import replace

import pytest
from PySide6.QtGui import QCloseEvent

from quayplan.core.files.on_disk import SeenFile
from quayplan.core.project.project_file import load_project
from quayplan.core.reading.read import read_schedule
from quayplan.gui.frame import saving


@pytest.fixture
def edited(window, planned_file):
    window.open_path(planned_file)
    window.document.edit("Capacity", replace(window.document.project, capacity_percent=10.0))
    return window


def test_the_modified_mark_follows_the_undo_history(edited, user):
    assert edited.isWindowModified()
    for keys, modified in (("Ctrl+Z", False), ("Ctrl+Y", True), ("Ctrl+S", False), ("Ctrl+Z", True)):
        user.press(edited, keys)
        assert edited.isWindowModified() == modified


def test_a_failed_save_offers_another_place(edited, user, tmp_path):
    user.files.extend([tmp_path / "no folder" / "week", tmp_path / "week 27.2"])
    user.answers.extend(["Try again", "Save as…"])
    user.press(edited, "Ctrl+Shift+S")
    assert len(user.told) == 2 and "folder does not exist" in user.told[0]
    assert edited.document.path == tmp_path / "week 27.2.quayplan"
    assert load_project(edited.document.path) == edited.document.project


def test_the_window_stays_open_when_its_work_could_not_be_saved(edited, user, tmp_path):
    edited.document.file = SeenFile.now(tmp_path / "no folder" / "week.quayplan")
    user.answers.extend(["Save", "Cancel"])
    assert not edited.close()
    assert edited.isVisible() and edited.isWindowModified()


def test_an_added_ending_does_not_overwrite_in_silence(edited, user, planned_file):
    user.files.append(planned_file.with_suffix(""))
    user.answers.append("Cancel")
    user.press(edited, "Ctrl+Shift+S")
    assert load_project(planned_file).capacity_percent == 0


@pytest.mark.parametrize(
    ("command", "name", "content"),
    [
        ("template", "a.xlsx", b"xl/workbook.xml"),
        ("model", "a.lp", b"Subject To"),
        ("model", "a.mps", b"COLUMNS"),
    ],
)
def test_the_menus_write_other_files(qtbot, edited, user, tmp_path, command, name, content):
    user.files.append(tmp_path / name)
    edited.menus.commands[command].trigger()
    qtbot.waitUntil((tmp_path / name).exists, timeout=20_000)
    assert content in (tmp_path / name).read_bytes()


def test_the_exported_schedule_reads_back(qtbot, edited, user, tmp_path):
    user.files.append(tmp_path / "calls.csv")
    edited.menus.commands["export_schedule"].trigger()
    qtbot.waitUntil((tmp_path / "calls.csv").exists, timeout=20_000)
    assert read_schedule(tmp_path / "calls.csv").calls == edited.document.project.schedule.calls


def test_the_window_stays_open_when_a_share_is_lost(edited, user, monkeypatch):
    def lost(*_arguments, **_more):
        raise OSError(errno.EHOSTDOWN, "Host is down")

    user.answers.extend(["Save", "Cancel"])
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", lost)
        closed = edited.close()
    assert not closed and edited.isWindowModified()
    assert "network folder cannot be reached" in user.told[-1]


def test_the_window_stays_open_whatever_goes_wrong_in_saving(edited, user, monkeypatch):
    def fail(*_arguments):
        raise MemoryError

    monkeypatch.setattr(saving, "save_project", fail)
    user.answers.append("Save")
    event = QCloseEvent()
    with pytest.raises(MemoryError):
        edited.closeEvent(event)
    assert not event.isAccepted()


def test_closing_does_not_hide_a_write_that_is_under_way(qtbot, window, user, planned_file, tmp_path):
    window.open_path(planned_file)
    user.files.append(tmp_path / "no folder" / "calls.csv")
    window.menus.commands["export_schedule"].trigger()
    assert not window.close() and "still being saved" in user.told[0]
    qtbot.waitUntil(lambda: "was not saved" in user.told[-1], timeout=20_000)
    assert window.close()
