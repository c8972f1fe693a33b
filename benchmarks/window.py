"""How well the real window answers while it plans, is typed into and is panned.

    python benchmarks/window.py [SCHEDULE [--terminal T.json]] [--seconds 15]

The week is the schedule's first seven days and the month its first 31. With no schedule, they are the week
sample and a month generated for its terminal. Without a screen, set QT_QPA_PLATFORM=offscreen.
"""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cases import BUSY
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.project.adjust import most_cranes
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import keep_dates
from quayplan.core.reading.read import read_schedule
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.generator import generate_schedule
from quayplan.gui.frame import preferences
from quayplan.gui.main_window import MainWindow
from quayplan.gui.plan.page import PlanPage

TICK_MS = 5
EDITS, FRAMES = 12, 120


def load(schedule_path: Path | None, terminal_path: Path | None) -> Project:
    """The given files, or a generated month at the sample terminal."""
    terminal = load_terminal(terminal_path) if terminal_path else None
    if schedule_path is None:
        terminal = terminal or SAMPLES[0].load().terminal
        return Project(terminal, generate_schedule(terminal, 31, 1, BUSY))
    schedule = read_schedule(schedule_path, terminal=terminal)
    return Project(terminal or starter_terminal(schedule), schedule)


def first_days(project: Project, days: int) -> Project:
    """The project with only the calls of its first days."""
    first = min(call.arrival for call in project.schedule.calls).date()
    return keep_dates(project, first, first + timedelta(days=days - 1))


def spin(until: Callable[[], object]) -> list[float]:
    """Run the event loop until the condition holds. Returns the times at which a fast timer got its turn."""
    ticks, loop = [time.perf_counter()], QEventLoop()

    def tick() -> None:
        ticks.append(time.perf_counter())
        if until():
            loop.quit()

    timer = QTimer(interval=TICK_MS, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return ticks


def rest(seconds: float) -> list[float]:
    """Run the event loop for a while, as `spin` does."""
    end = time.perf_counter() + seconds
    return spin(lambda: time.perf_counter() > end)


def open_page(window: MainWindow, project: Project) -> PlanPage:
    """Put the project on the Plan page, and let that settle."""
    window.document.reset(project)
    window.show_step("plan")
    rest(1)
    return window.workspace.plan_page


def stalls(window: MainWindow, project: Project, options: SolveOptions) -> list[float]:
    """From pressing Plan until the result has been drawn."""
    page = open_page(window, replace(project, options=options))
    pressed = time.perf_counter()
    page.start_plan()
    ticks = [pressed, *spin(lambda: not page.running), *rest(1)]
    return [later - earlier for earlier, later in pairwise(ticks)]


def first_complete_plan(window: MainWindow, project: Project) -> float | None:
    """Seconds from pressing Plan until a plan that serves every ship is drawn, if one ever is."""
    page = open_page(window, project)
    canvas = page.views.chart.canvas

    def complete() -> bool:
        return canvas.scene.plan is not None and not canvas.scene.plan.unserved

    pressed = time.perf_counter()
    page.start_plan()
    spin(lambda: complete() or not page.running)
    QApplication.processEvents()  # which paints
    seconds = time.perf_counter() - pressed if complete() else None
    page.stop()
    spin(lambda: not page.running)
    return seconds


def risk_on_screen(window: MainWindow, project: Project) -> tuple[float, list[float]]:
    """From a plan's arrival until its risk is shown, and the event loop's pauses meanwhile."""
    page, plan = open_page(window, project), rule_of_thumb(project.case)
    arrived = time.perf_counter()
    window.document.edit("Plan", replace(project, plan=plan))
    risk = page.summary.risk
    ticks = [arrived, *spin(lambda: risk.value.text().endswith("%") or not risk.isVisible())]
    return ticks[-1] - arrived, [later - earlier for earlier, later in pairwise(ticks)]


def ship_edits(window: MainWindow, project: Project) -> list[float]:
    """From typing a ship's cranes until the new plan has been drawn. Each ship gets one more or fewer."""
    plan = rule_of_thumb(project.case)
    views = open_page(window, replace(project, plan=plan)).views
    history = window.document.undo_stack
    worked = [call for call, steps in enumerate(plan.profiles) if steps]
    seconds = []
    for edit, call in enumerate(worked[:: max(1, len(worked) // EDITS)]):
        window.document.select_call(call)
        peak = max(step.cranes for step in plan.profiles[call])
        cranes = min(max(1, peak + (1 if edit % 2 else -1)), most_cranes(project, call), 9)
        rest(0.2)
        pressed = time.perf_counter()
        QTest.keyClicks(views.chart.canvas, str(cranes))
        spin(lambda: history.index() > 0 or window.workspace.plan_page.notice.isVisible())
        QApplication.processEvents()  # which paints
        seconds.append(time.perf_counter() - pressed)
        history.undo()
    return seconds


def pan_frames(window: MainWindow, project: Project, *, whole: bool) -> list[float]:
    """The time to draw each frame of a drag across the berth chart."""
    chart = open_page(window, replace(project, plan=rule_of_thumb(project.case))).views.chart
    if whole:
        chart.view.show_all()
    start, seconds = QPoint(chart.canvas.width() - 20, 10), []
    QTest.mousePress(chart.canvas, Qt.MouseButton.LeftButton, pos=start)
    for frame in range(FRAMES):
        began = time.perf_counter()
        QTest.mouseMove(chart.canvas, start - QPoint(20 + 8 * frame, 0))
        QApplication.processEvents()
        seconds.append(time.perf_counter() - began)
    QTest.mouseRelease(chart.canvas, Qt.MouseButton.LeftButton, pos=start)
    return seconds


def report(what: str, seconds: list[float], target_ms: int) -> None:
    """Print one measure beside its target."""
    median, longest = 1000 * statistics.median(seconds), 1000 * max(seconds)
    print(f"{what:<40} median {median:6.0f} ms   longest {longest:6.0f} ms   target {target_ms} ms")


def main() -> None:
    """Open one window, and take every measure in it."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("schedule", nargs="?", type=Path)
    parser.add_argument("--terminal", type=Path)
    parser.add_argument("--seconds", type=float, default=15, help="each solver's time limit on the month")
    args = parser.parse_args()

    preferences.application()
    preferences.use_saved_theme()
    project = load(args.schedule, args.terminal)
    week = first_days(project, 7) if args.schedule or args.terminal else SAMPLES[0].load()
    month = first_days(project, 31)
    for name, part in (("week", week), ("month", month)):
        print(f"{name}: {len(part.schedule.calls)} calls, {len(part.case.periods)} shifts")
    window = MainWindow()
    window.resize(1366, 740)
    window.show()

    if (seconds := first_complete_plan(window, week)) is None:
        print("No plan that serves every ship was found for the week.")
    else:
        report("first complete plan on screen, week", [seconds], 1000)
    waited, pauses = risk_on_screen(window, week)
    report("risk on screen, week", [waited], 2000)
    report("event loop while the risk is tested", pauses, 100)
    report("a ship's cranes set, week", ship_edits(window, week), 100)
    report("pan frame, month, a week in view", pan_frames(window, month, whole=False), 33)
    report("pan frame, month, all in view", pan_frames(window, month, whole=True), 33)
    for solver in ("ga", "exact"):
        options = SolveOptions(solver=solver, time_limit=args.seconds)
        report(f"event loop while {solver} runs, month", stalls(window, month, options), 100)
    window.document.undo_stack.setClean()
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["QUAYPLAN_HOME"] = home
        main()
