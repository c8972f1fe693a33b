"""The steps of the self-test. Its files and their right answers are in resources/self-test."""

import pkgutil
import traceback
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import cast

from PySide6.QtCore import QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from quayplan import resources
from quayplan.core.check import check
from quayplan.core.export.chart_pages import ChartSpan
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.history.downloads import read_download, read_folder
from quayplan.core.i18n import _, language, pgettext
from quayplan.core.model.plan import Plan, Status
from quayplan.core.model.working_rules import USUAL_HANDOVER_MINUTES
from quayplan.core.own_downloads import keep_folder
from quayplan.core.own_terminal import chosen_terminal
from quayplan.core.project.project_file import SUFFIX, save_project
from quayplan.core.project.replay_records import Way
from quayplan.core.reading.read import read_schedule
from quayplan.core.samples import SAMPLES, Sample
from quayplan.core.solvers.options import SolveOptions
from quayplan.gui import app
from quayplan.gui.export.contents import Part
from quayplan.gui.export.printing import render_pdf
from quayplan.gui.export.printout import Printout
from quayplan.gui.frame import preferences
from quayplan.gui.frame.help import GuideWindow
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.main_window import MainWindow
from quayplan.gui.self_test.driver import Driver, Failure, expect
from quayplan.gui.self_test.workers import shift_cost_from_a_worker
from quayplan.gui.studies.page import StudiesPage

_FILES = resources.FOLDER / "self-test"
_SCHEDULES = (
    *("schedule.xlsx", "schedule.xlsm", "schedule.xls", "schedule.ods", "schedule-html.xls"),
    *("schedule-utf-8.csv", "schedule-cp949.csv", "schedule-utf-16.tsv", "schedule-protected.xlsx"),
)
_CALLS = [("해오라기", 120), ("HERON", 240), ("EGRET", 100)]
_LEAST_SHIFT_COST = 9000
_ORDER_TIME = datetime(2026, 1, 18, 14)  # on the day before the first call
_ORDERED_CREWS = [(1, 1, 1), (2, 2, 2)]
_REPLAY_COST = 6 * 1800


def run_self_test(folder: Path, say: Callable[[str], None]) -> bool:
    """Start the program as usual, and work it until the first failure. Files are written in `folder`."""
    application = preferences.application()
    journey = _Journey(folder)

    def walk() -> None:
        try:
            journey.walk(say)
        finally:
            application.exit()

    QTimer.singleShot(0, walk)
    app.run()
    for window in _main_windows():
        window.autosave.close()  # Windows cannot delete its lock file while that is held
    return journey.passed


def _main_windows() -> list[MainWindow]:
    return [widget for widget in QApplication.topLevelWidgets() if isinstance(widget, MainWindow)]


class _Journey:
    def __init__(self, folder: Path) -> None:
        self.passed = False
        self._folder, self._driver = folder, Driver()

    def walk(self, say: Callable[[str], None]) -> None:
        self._driver.catch_errors()
        for title, step in self._steps():
            try:
                step()
                self._driver.wait()
            except Exception as error:
                say(f"{pgettext('self-test', 'FAILED')}  {title}")
                say(str(error) if isinstance(error, Failure) else traceback.format_exc())
                return
            say(f"{pgettext('self-test', 'ok')}  {title}")
        self.passed = True

    def _steps(self) -> Iterator[tuple[str, Callable[[], None]]]:
        yield _("Open the window"), self._find_window
        yield _("Load every part of the program"), self._load_every_part
        for sample in SAMPLES:
            yield _("Open {name}").format(name=sample.title), partial(self._open_sample, sample)
        yield _("Open {name}").format(name="terminal.json"), self._open_terminal
        for name in _SCHEDULES:
            yield _("Open {name}").format(name=name), partial(self._open_schedule, name)
        # So small a case is proven by the LP. Only exact-basic is sure to go through PuLP to the MIP solver.
        for solver in ("ga", "exact", "exact-basic"):
            yield _("Plan with {solver}").format(solver=solver), partial(self._solve, solver)
        yield _("Plan in a worker process"), self._solve_in_a_worker
        yield _("Plan by ship"), self._solve_by_ship
        yield _("Place an order"), self._place_order
        yield _("Replay a week of downloads"), self._replay
        yield _("Export the workbook and read it back"), self._export_workbook
        yield _("Draw the shift sheets as PDF"), self._export_pdf
        yield _("Save the project and open it again"), self._save_and_reopen
        yield _("Show every page and the guide in both languages"), self._switch_languages

    @property
    def _plan(self) -> Plan:
        if plan := self._window.document.project.plan:
            return plan
        raise Failure(_("There is no plan to export yet."))

    def _find_window(self) -> None:
        (self._window,) = _main_windows()
        self._driver.wait(self._window.windowHandle().isExposed)

    def _load_every_part(self) -> None:
        for part in ("quayplan.core", "quayplan.gui"):
            for module in pkgutil.walk_packages(import_module(part).__path__, f"{part}."):
                import_module(module.name)
        icons = (resources.FOLDER / "icons").iterdir()
        expect([path.name for path in icons if QImage(str(path)).isNull()], [])

    def _open_sample(self, sample: Sample) -> None:
        self._window.opener.open_sample(sample)
        expect(self._window.document.project.schedule.source, sample.schedule_path.name)

    def _open_terminal(self) -> None:
        self._window.opener.close_project()
        self._window.open_path(_FILES / "terminal.json")
        expect(self._window.document.project.terminal.berth_names, ("A", "B"))

    def _open_schedule(self, name: str) -> None:
        document = self._window.document
        self._window.open_path(_FILES / name)
        self._driver.wait(lambda: document.project.schedule.source == name)
        expect([(call.vessel, call.containers) for call in document.project.schedule.calls], _CALLS)

    def _solve(self, solver: str) -> None:
        document, page = self._window.document, self._window.workspace.plan_page
        options = SolveOptions(solver=solver, effort="quick")
        document.edit(solver, replace(document.project, options=options, plan=None))
        page.runner.failed.connect(self._driver.complain)
        self._window.workspace.start_plan()
        self._driver.wait(lambda: not page.running)
        plan = self._plan
        expect((plan.origin.solver, check(plan), plan.unserved), (solver, [], 0))
        expect(plan.shift_cost >= _LEAST_SHIFT_COST, True)
        if solver != "ga":
            expect((plan.status, plan.shift_cost), (Status.OPTIMAL, _LEAST_SHIFT_COST))

    def _solve_in_a_worker(self) -> None:
        expect(shift_cost_from_a_worker(self._plan.case, self._driver.wait), _LEAST_SHIFT_COST)

    def _solve_by_ship(self) -> None:
        document = self._window.document
        terminal = replace(document.project.terminal, handover_minutes=USUAL_HANDOVER_MINUTES)
        document.edit(_("Plan by ship"), replace(document.project, terminal=terminal))
        self._solve("exact")  # which searches with the GA too
        expect(self._plan.spans is not None, True)

    def _place_order(self) -> None:
        self._window.show_step(Step.TODAY)
        page = self._window.workspace.today_page
        page.day.set_time(_ORDER_TIME)
        self._driver.wait(lambda: page.order.is_due)
        page.order.only_place_button.click()
        expect([order.crews for order in self._window.document.project.orders], _ORDERED_CREWS)

    def _replay(self) -> None:
        document = self._window.document
        own = chosen_terminal()
        if own is None:
            raise Failure(_("The terminal cannot be remembered. Save it as a file."))
        keep_folder(own, read_folder(_FILES / "history", lambda path: read_download(path, own.terminal)))
        document.edit(_("Replay"), replace(document.project, options=SolveOptions(generations=1)))
        self._window.show_step(Step.STUDIES)
        page = cast(StudiesPage, self._window.workspace.page(Step.STUDIES))
        page.tabs.setCurrentWidget(page.replay)
        page.replay.task.failed.connect(self._driver.complain)
        page.replay.start_button.click()
        self._driver.wait(lambda: not page.running)
        replay = document.project.studies.replay
        expect(replay and [replay[way].cost for way in (Way.PUBLISHED, Way.HINDSIGHT)], [_REPLAY_COST] * 2)

    def _export_workbook(self) -> None:
        from python_calamine import CalamineWorkbook

        plan, path, project = self._plan, self._folder / "계획 1.xlsx", self._window.document.project
        self._window.show_step(Step.EXPORT)
        saver = self._window.workspace.export_page.saver
        saver.save(plan, project, range(len(plan.periods)), path)
        self._driver.wait(lambda: not saver.task.running)
        starts = [period.start for period in plan.periods]
        with CalamineWorkbook.from_path(path) as book:
            titles = book.sheet_names
            summary = book.get_sheet_by_index(0, load_merged_cells=False).to_python()
            sheet = book.get_sheet_by_name(pgettext("sheet", "Allocation"), load_merged_cells=False)
            allocation = sheet.to_python()
        rows = allocation[-len(starts) :]
        expect([row[3 : 3 + plan.allocation.shape[1]] for row in rows], plan.allocation.tolist())
        expect(any(_LEAST_SHIFT_COST in row for row in summary), True)
        expect(titles[-len(starts) :], [f"{p.start:%m-%d} {p.shift.name}" for p in plan.periods])
        expect(read_schedule(path, terminal=project.terminal).calls, project.schedule.calls)

    def _export_pdf(self) -> None:
        periods = range(len(self._plan.periods))
        pages = Printout(ShiftSheets(self._plan)).pages(list(Part), periods, ChartSpan.WEEK)
        content = render_pdf(self._window, "", pages) or b""
        expect(content.count(b"/Type /Page\n"), len(pages))

    def _save_and_reopen(self) -> None:
        document, path = self._window.document, self._folder / f"계획 1{SUFFIX}"
        saved = document.project
        save_project(saved, path)
        document.undo_stack.setClean()
        self._window.open_path(path)
        expect((document.path, document.project == saved), (path, True))

    def _switch_languages(self) -> None:
        """There and back, so that the report ends in the language in which it began."""
        for code in ("ko", "en") if language() == "en" else ("en", "ko"):
            self._window.choose_language(code)
            self._driver.wait()
            ours, qts = _("Cancel"), QApplication.translate("QPrintDialog", "Print")
            expect((ours.isascii(), qts.isascii()), (code == "en",) * 2)
            for step in Step:
                self._window.show_step(step)
                self._driver.wait()
            guide = GuideWindow(self._window)
            expect(guide.contents.count() > 0, True)
            guide.deleteLater()
