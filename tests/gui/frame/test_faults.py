import logging
import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer, qInstallMessageHandler

from quayplan.core.project.project_file import load_project
from quayplan.core.project.recovery import RecoveryCopy
from quayplan.gui.frame.faults import FaultDialog, log_path, start_log


@pytest.fixture
def guarded(window, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    logger = logging.getLogger("quayplan")
    monkeypatch.setattr(logger, "handlers", [])
    start_log()
    FaultDialog(window, window.autosave.write_now).install()
    yield window
    qInstallMessageHandler(None)
    logger.handlers[0].close()


def go_wrong():
    raise RuntimeError("선석 fault")


@pytest.mark.qt_no_exception_capture
@pytest.mark.parametrize(
    "start", [lambda: QTimer.singleShot(0, go_wrong), lambda: threading.Thread(target=go_wrong).start()]
)
def test_an_uncaught_error_is_logged_and_the_work_is_kept(qtbot, guarded, user, planned_file, start):
    guarded.open_path(planned_file)
    guarded.document.edit("Capacity", replace(guarded.document.project, capacity_percent=10.0))
    start()
    qtbot.waitUntil(lambda: bool(user.told))
    assert "Your work is still open" in user.told[0]
    assert "RuntimeError: 선석 fault" in log_path().read_text(encoding="utf-8")
    assert load_project(RecoveryCopy.all()[0].path) == guarded.document.project
    assert guarded.isVisible()


@pytest.mark.qt_no_exception_capture
def test_a_fault_that_repeats_opens_one_dialog(qtbot, guarded, user):
    with qtbot.waitSignal(guarded.findChild(FaultDialog).repeated):
        for _time in range(2):
            QTimer.singleShot(0, go_wrong)
    assert len(user.told) == 1
