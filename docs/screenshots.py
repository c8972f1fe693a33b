"""Remakes the pictures of the user guide, in both languages: `python docs/screenshots.py`.

It needs a Korean font, and no screen.
"""

import os
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage

from quayplan.core.i18n import LANGUAGES, language
from quayplan.core.samples import SAMPLES, STUDY_SAMPLE, Sample
from quayplan.core.solvers.options import SOLVERS
from quayplan.gui.frame import preferences
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.main_window import MainWindow
from quayplan.gui.task import Task
from quayplan.gui.today import clock
from quayplan.gui.widgets import commit_typing

PICTURES = Path(__file__).resolve().parent.parent / "resources" / "help" / "pictures"
SIZE = (1366, 740)
BEFORE_THE_WEEK = datetime(2027, 3, 7, 9)
SECOND_MORNING = timedelta(hours=27)  # after the start of the week's first shift


def let_it_draw() -> None:
    loop = QEventLoop()
    QTimer.singleShot(500, loop.quit)
    loop.exec()


def save_picture(window: MainWindow, name: str) -> None:
    """In 256 colours, which makes the file a third of the size."""
    path = PICTURES / f"{name}.{language()}.png"
    let_it_draw()
    image = window.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), dtype=np.uint32)
    colours, counts = np.unique(pixels, return_counts=True)
    commonest = colours[np.argsort(-counts)[:256]].tolist()
    image.convertToFormat(QImage.Format.Format_Indexed8, commonest).save(str(path), quality=0)
    print(f"{path.name}: {path.stat().st_size // 1024} kB")


def wait_for_work(window: MainWindow) -> None:
    """Until nothing has run for two seconds, since work on the risk starts a moment after the search."""
    quiet_looks = 0
    while quiet_looks < 4:
        let_it_draw()
        is_busy = any(task.running for task in window.findChildren(Task))
        quiet_looks = 0 if is_busy else quiet_looks + 1


def new_window(sample: Sample) -> MainWindow:
    window = MainWindow()
    window.showNormal()
    window.resize(*SIZE)
    window.opener.open_sample(sample)
    return window


def close(window: MainWindow) -> None:
    window.document.undo_stack.setClean()
    window.close()


def photograph_week() -> None:
    """The four steps before the week begins, and then Today, with a breakdown on its second morning."""
    window = new_window(SAMPLES[0])
    document = window.document
    workspace = window.workspace
    document.select_call(1)
    save_picture(window, "schedule")

    document.select_call(None)
    window.show_step(Step.TERMINAL)
    save_picture(window, "terminal")

    workspace.start_plan()
    wait_for_work(window)
    plan = document.project.plan
    assert plan and not plan.unserved and not plan.bent, "the pictures need a complete plan"
    views = workspace.plan_page.views
    views.show_search(False)
    document.select_call(0)
    save_picture(window, "plan")

    document.select_call(None)
    views.show_chart(views.crane_chart)
    views.tables.setCurrentIndex(1)
    save_picture(window, "cranes")

    window.show_step(Step.EXPORT)
    save_picture(window, "export")

    with patch.object(clock, "now", return_value=plan.periods[0].start + SECOND_MORNING):
        window.show_step(Step.TODAY)
        today = workspace.today_page
        today.news.breakdown_menu.aboutToShow.emit()
        next(action for action in today.news.breakdown_menu.actions() if action.text() == "QC7").trigger()
        commit_typing()
        today.replan.start()
        wait_for_work(window)
        save_picture(window, "today")
    close(window)


def photograph_solvers() -> None:
    """The genetic algorithm and then the exact solver, on the study's Table 1."""
    window = new_window(STUDY_SAMPLE)
    window.show_step(Step.SOLVERS)
    tab = window.workspace.solvers_page.runs
    for solver in ("ga", "exact"):
        tab.solver.setCurrentIndex(SOLVERS.index(solver))
        if solver == "exact":
            tab.form.time_limit.box.setValue(10)
        tab.start_run()
        wait_for_work(window)
    tab.solver.setCurrentIndex(SOLVERS.index("ga"))
    save_picture(window, "solvers")
    close(window)


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as settings_folder:
        os.environ["QUAYPLAN_HOME"] = settings_folder
        preferences.choose_theme("light")
        for code in LANGUAGES:
            preferences.use_language(code)
            with patch.object(clock, "now", return_value=BEFORE_THE_WEEK):
                photograph_week()
            photograph_solvers()


if __name__ == "__main__":
    main()
