"""Remakes the pictures of the user guide, in both languages: `python docs/screenshots.py`.

It needs a Korean font, and no screen.
"""

import os
import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage

from quayplan.core.i18n import LANGUAGES
from quayplan.core.samples import SAMPLES, STUDY_SAMPLE
from quayplan.core.solvers.options import SOLVERS
from quayplan.gui.frame import preferences
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.main_window import MainWindow
from quayplan.gui.task import Task

PICTURES = Path(__file__).resolve().parent.parent / "resources" / "help" / "pictures"
SIZE = (1366, 740)


def let_it_draw() -> None:
    loop = QEventLoop()
    QTimer.singleShot(500, loop.quit)
    loop.exec()


def save_picture(window: MainWindow, path: Path) -> None:
    """In 256 colours, which makes the file a third of the size."""
    let_it_draw()
    image = window.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), dtype=np.uint32)
    colours, counts = np.unique(pixels, return_counts=True)
    commonest = colours[np.argsort(-counts)[:256]].tolist()
    image.convertToFormat(QImage.Format.Format_Indexed8, commonest).save(str(path), quality=0)
    print(f"{path.name}: {path.stat().st_size // 1024} kB")


def wait_for_work(window: MainWindow) -> None:
    """Until the search has ended, and the risk and the saving are known."""
    let_it_draw()
    while any(task.running for task in window.findChildren(Task)):
        let_it_draw()


def photograph(language: str) -> None:
    def save(name: str) -> None:
        save_picture(window, PICTURES / f"{name}.{language}.png")

    preferences.use_language(language)
    window = MainWindow()
    window.showNormal()
    window.resize(*SIZE)
    document, workspace = window.document, window.workspace
    window.opener.open_sample(SAMPLES[0])
    document.select_call(1)
    save("schedule")

    document.select_call(None)
    window.show_step(Step.TERMINAL)
    save("terminal")

    workspace.start_plan()
    wait_for_work(window)
    page, plan = workspace.plan_page, document.project.plan
    assert plan and not plan.unserved and not plan.bent, "the pictures need a complete plan"
    document.select_period(int(plan.manned.sum(axis=1).argmax()))
    save("plan")

    page.views.show_chart(page.views.crane_chart)
    save("cranes")

    window.show_step(Step.EXPORT)
    save("export")
    document.undo_stack.setClean()
    window.close()


def photograph_solvers(language: str) -> None:
    """The genetic algorithm and then the exact solver, on the study's Table 1."""
    preferences.use_language(language)
    window = MainWindow()
    window.showNormal()
    window.resize(*SIZE)
    window.opener.open_sample(STUDY_SAMPLE)
    window.show_step(Step.SOLVERS)
    tab = window.workspace.solvers_page.runs
    for solver in ("ga", "exact"):
        tab.solver.setCurrentIndex(SOLVERS.index(solver))
        if solver == "exact":
            tab.form.time_limit.box.setValue(10)
        tab.start_run()
        wait_for_work(window)
    tab.solver.setCurrentIndex(SOLVERS.index("ga"))
    save_picture(window, PICTURES / f"solvers.{language}.png")
    window.document.undo_stack.setClean()
    window.close()


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as settings_folder:
        os.environ["QUAYPLAN_HOME"] = settings_folder
        preferences.choose_theme("light")
        for language in LANGUAGES:
            photograph(language)
            photograph_solvers(language)


if __name__ == "__main__":
    main()
