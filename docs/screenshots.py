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
from quayplan.core.samples import SAMPLES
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
    page.views.side.setCurrentWidget(page.views.map)
    document.select_period(int(plan.manned.sum(axis=1).argmax()))
    save("plan")

    page.bar.switch.charts.button(1).click()
    page.views.tables.setCurrentWidget(page.views.crews)
    save("cranes")

    window.show_step(Step.EXPORT)
    save("export")
    document.undo_stack.setClean()
    window.close()


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as settings_folder:
        os.environ["QUAYPLAN_HOME"] = settings_folder
        preferences.choose_theme("light")
        for language in LANGUAGES:
            photograph(language)


if __name__ == "__main__":
    main()
