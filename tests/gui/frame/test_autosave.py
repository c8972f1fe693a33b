import os
import signal
import subprocess
import sys
from dataclasses import replace

import pytest

from quayplan.core.files.home import home
from quayplan.core.project.project_file import load_project
from quayplan.core.project.recovery import RecoveryCopy

EDITING_PROGRAM = """
import os, sys
print(os.getpid(), flush=True)
from dataclasses import replace
from PySide6.QtCore import QTimer
from quayplan.gui import app
from quayplan.gui.frame.preferences import application

def edit():
    (window,) = (w for w in application().topLevelWidgets() if isinstance(w, app.MainWindow))
    window.open_path(sys.argv[1])
    window.document.edit("Capacity", replace(window.document.project, capacity_percent=25.0))

QTimer.singleShot(0, application(), edit)
app.run()
"""


def edit(window):
    window.document.edit("Capacity", replace(window.document.project, capacity_percent=10.0))


def leave_copy(project):
    copy = RecoveryCopy.new()
    copy.write(project, None)
    return copy


def test_a_killed_process_recovers_its_work(qtbot, window, user, planned_file):
    saved = load_project(planned_file)
    command = [sys.executable, "-c", EDITING_PROGRAM, str(planned_file)]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        pid = int(process.stdout.readline())  # on Windows `process` may be a launcher, which outlives it
        try:
            qtbot.waitUntil(lambda: bool(RecoveryCopy.all()), timeout=60_000)
            window.start(None)
            assert user.told == []  # the copy is in use while its process lives
        finally:
            os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    user.answers.append("Restore")
    window.start(None)

    assert "week.quayplan" in user.told[0]
    assert window.document.project == replace(saved, capacity_percent=25.0)
    assert window.has_project and window.isWindowModified()
    assert load_project(planned_file) == saved
    assert len(RecoveryCopy.all()) == 1  # safe from a second crash
    user.press(window, "Ctrl+S")
    assert load_project(planned_file).capacity_percent == 25
    qtbot.waitUntil(lambda: not RecoveryCopy.all())


def test_the_copy_goes_when_the_user_lets_the_work_go(qtbot, window, user, planned_file):
    window.open_path(planned_file)
    edit(window)
    qtbot.waitUntil(lambda: bool(RecoveryCopy.all()))
    user.answers.append("Don’t save")
    assert window.close()
    assert list((home() / "recovery").iterdir()) == []


def test_a_copy_is_kept_for_later_unless_it_is_discarded(window, user, planned_file):
    copy = leave_copy(load_project(planned_file))
    user.answers.extend(["Later", "Discard"])
    window.start(None)
    assert copy.path.exists()
    window.start(None)
    assert not copy.path.exists() and not window.has_project


def test_a_damaged_copy_is_reported_once_and_the_program_starts(window, user, planned_file):
    copy = leave_copy(load_project(planned_file))
    copy.path.write_bytes(copy.path.read_bytes()[:200])
    window.start(planned_file)
    window.start(None)
    assert len(user.told) == 1 and "cannot be restored" in user.told[0]
    assert window.document.path == planned_file


def test_the_program_works_when_its_settings_folder_cannot_be_made(new_window, user, planned_file):
    home().write_bytes(b"a file in the way")
    window = new_window()
    window.start(planned_file)
    edit(window)
    assert not window.autosave.write_now()
    user.press(window, "Ctrl+S")
    assert load_project(planned_file).capacity_percent == 10


@pytest.mark.parametrize("content", [b"", bytes(90), b"12\nquayplan\nthe computer's old name\n"])
def test_a_lock_that_no_window_holds_does_not_hide_its_copy(window, user, planned_file, content):
    leave_copy(load_project(planned_file)).lock_path.write_bytes(content)
    user.answers.append("Restore")
    window.start(None)
    assert window.document.project == load_project(planned_file)


def test_the_copy_of_another_window_is_not_offered(new_window, user, planned_file):
    other = new_window()
    other.open_path(planned_file)
    edit(other)
    other.autosave.write_now()
    new_window().start(None)
    assert user.told == []
