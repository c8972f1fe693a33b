import io
import zipfile
from dataclasses import replace

import pytest
from PySide6 import __version_info__
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from builders import make_terminal
from quayplan.core.files.terminal_file import save_terminal
from quayplan.core.project.project_file import load_project
from quayplan.core.samples import SAMPLES
from quayplan.gui.frame.step_bar import Step


def zip_of_text():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("notes.txt", "no sheets here")
    return content.getvalue()


BAD_FILES = {
    "missing.xlsx": None,
    "missing.quayplan": None,
    "empty.csv": b"",
    "empty.quayplan": b"",
    "cut short.xlsx": zip_of_text()[:60],
    "cut short.quayplan": b'{"format": 1, "terminal": {"ber',
    "newer.quayplan": b'{"format": 99}',
    "archive.xlsx": zip_of_text(),
    "picture.png": b"\x89PNG\r\n\x1a\n" + bytes(range(256)),
    "other.json": b'{"colour": "blue"}',
}


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    entry = QPointF if __version_info__ >= (6, 12) else QPoint
    for kind, place in ((QDragEnterEvent, entry(200, 200)), (QDropEvent, QPointF(200, 200))):
        how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
        QApplication.sendEvent(window, kind(place, *how))


def edit(window):
    window.document.edit("Capacity", replace(window.document.project, capacity_percent=10.0))


def test_a_bad_file_gives_one_message_and_leaves_the_work_untouched(qtbot, window, user, planned_file):
    window.open_path(planned_file)
    edit(window)
    project = window.document.project
    for name, content in BAD_FILES.items():
        path = planned_file.with_name(name)
        if content is not None:
            path.write_bytes(content)
        user.told.clear()
        window.open_path(path)
        qtbot.waitUntil(lambda: bool(user.told), timeout=20_000)
        QApplication.processEvents()
        assert len(user.told) == 1 and name in user.told[0]
        assert window.document.project is project and window.document.path == planned_file
        assert window.document.undo_stack.canUndo() and window.workspace.step == Step.PLAN


def test_rows_pasted_on_the_welcome_view_become_a_project(window, user):
    rows = "Vessel\tBerth\tETB\tETD\tDischarge\tLoad\nHeron\tA\t2026-01-05 06:00\t2026-01-05 20:00\t70\t50"
    QApplication.clipboard().setText(rows)
    user.import_by(window, "Ctrl+V")
    assert [call.containers for call in window.document.project.schedule.calls] == [120]


def test_a_sample_opens_from_the_welcome_view(window, user):
    user.click(window.welcome.sample_buttons[0])
    assert window.document.project == SAMPLES[0].load()
    assert window.workspace.isVisible() and not window.isWindowModified()


def test_a_dropped_file_opens_and_is_offered_next_time(qtbot, new_window, user, planned_file):
    window = new_window()
    drop(window, planned_file)
    qtbot.waitUntil(lambda: window.has_project)
    window.close()
    later = new_window()
    user.click(later.welcome.recent_buttons[0])
    assert later.document.project == load_project(planned_file)
    assert later.windowTitle().startswith("week")


def test_a_terminal_is_described_once_and_serves_next_weeks_schedule(
    new_window, user, tmp_path, schedule_file
):
    save_terminal(make_terminal(), tmp_path / "ours.json")
    window = new_window()
    window.open_path(tmp_path / "ours.json")
    assert window.workspace.step == Step.TERMINAL
    window.close()
    later = new_window()
    user.open(later, schedule_file)
    assert later.document.project.terminal == make_terminal()
    assert not later.workspace.bar.note_button.isVisible()


def test_with_no_terminal_one_is_assumed_and_the_window_says_so(window, user, schedule_file, tmp_path):
    user.open(window, schedule_file)
    assert window.document.project.terminal.assumed
    assert window.workspace.bar.note_button.isVisible()
    save_terminal(make_terminal(), tmp_path / "ours.json")
    window.open_path(tmp_path / "ours.json")
    assert window.document.project.terminal == make_terminal()
    assert len(window.document.project.schedule.calls) == 2


def test_a_schedule_over_a_plan_can_start_a_new_project(window, user, planned_file, schedule_file):
    window.open_path(planned_file)
    user.answers.append("New project")
    user.open(window, schedule_file)
    assert window.document.project.plan is None and window.document.path is None
    assert window.document.project.terminal == make_terminal()


def test_a_schedule_over_a_plan_can_update_the_project(window, user, planned_file, schedule_file):
    window.open_path(planned_file)
    user.answers.append("Update this project")
    user.open(window, schedule_file)
    assert window.document.path == planned_file
    assert window.document.project.schedule.calls[0].discharge == 320
    window.document.undo_stack.undo()
    assert window.document.project == load_project(planned_file)


@pytest.mark.parametrize(
    ("answer", "open_after", "saved"), [("Cancel", 10, 0), ("Don’t save", 0, 0), ("Save", 10, 10)]
)
def test_opening_over_unsaved_work_asks_first(window, user, planned_file, answer, open_after, saved):
    window.open_path(planned_file)
    edit(window)
    user.answers.append(answer)
    window.open_path(planned_file)
    assert window.document.project.capacity_percent == open_after
    assert load_project(planned_file).capacity_percent == saved


def test_enter_presses_the_welcome_views_main_button_or_the_one_in_focus(window, user, planned_file):
    user.files.append(planned_file)
    user.press(window, "Return")
    assert window.document.path == planned_file
    user.press(window, "Ctrl+W")
    window.welcome.sample_buttons[0].setFocus()
    user.press(window, "Enter")
    assert window.document.project == SAMPLES[0].load()
