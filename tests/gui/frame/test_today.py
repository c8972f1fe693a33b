"""Running the day in the real window."""

from dataclasses import replace
from datetime import time, timedelta

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication, QPushButton

from builders import at, make_terminal
from editor_tools import choose_from, click_cell, type_into, type_text
from quayplan.core.appraisal.review import review
from quayplan.core.model.orders import Ordering
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth
from quayplan.core.own_terminal import chosen_terminal
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import request_for
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.reading.read import read_schedule
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.solvers.options import SolveOptions
from quayplan.gui.export import order_printing
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.importing.new_berths import NewBerthsDialog
from quayplan.gui.today import clock
from quayplan.gui.today.review import ReviewDialog

TERMINAL = make_terminal(
    berths=(Berth("A"), Berth("B"), Berth("C")),
    quay_cranes=tuple(QuayCrane(f"QC{number}") for number in range(1, 5)),
    handover_minutes=30,
    ordering=Ordering(deadline=time(15)),
)
MORNING = 9  # the hour at which each day's download is made


def download(folder, day, *, leave_out=None, more=()):
    """Three days ahead. Berth A has a ship every 12 hours, and B one a day. Later files have them later."""
    lines = ["vessel,voyage,berth,arrival,departure,discharge,load"]
    stays = [(f"A{n}", "A", 12 * n + 4, 10, 60, 50) for n in range(20)]
    stays += [(f"B{n}", "B", 24 * n + 2, 18, 100, 80) for n in range(10)]
    for name, berth, hour, stay, discharge, load in (*stays, *more):
        slip = timedelta(minutes=10 * min(day, hour // 24))
        if 24 * (day - 1) <= hour < 24 * (day + 3) and name != leave_out:
            times = f"{at(hour) + slip},{at(hour + stay) + slip}"
            lines.append(f"{name},V-{name},{berth},{times},{discharge},{load}")
    path = folder / f"{at(24 * day + MORNING):%Y-%m-%d_%H%M}.csv"
    path.write_text("\n".join(lines))
    return path


class Planner:
    """Works in the Today view, and counts each click, each drop and each figure typed as an action."""

    def __init__(self, qtbot, user, new_window, monkeypatch, folder):
        self.qtbot = qtbot
        self.user = user
        self.new_window = new_window
        self.monkeypatch = monkeypatch
        self.folder = folder
        self.path = folder / "terminal.quayplan"
        self.actions = 0
        self.printed = []
        monkeypatch.setattr(order_printing, "print_order", self._print)
        project = Project(TERMINAL, read_schedule(download(folder, 0)), options=SolveOptions(generations=2))
        save_project(replace(project, plan=make_plan(request_for(project)).plan), self.path)

    def _print(self, _parent, project, day):
        self.actions += 1  # the system's print dialog
        self.printed.append([order for order in project.orders if order.start.date() == day])

    def start(self, day):
        """Start the program on that day's morning, and open the project."""
        self.monkeypatch.setattr(clock, "now", lambda: at(24 * day + MORNING))
        self.window = self.new_window()
        self.window.open_path(self.path)
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        self.actions = 0
        return self.window.workspace.today_page

    @property
    def project(self):
        return self.window.document.project

    @property
    def primary(self):
        buttons = self.window.findChildren(QPushButton)
        return [button.text() for button in buttons if button.isVisible() and button.property("primary")]

    def call(self, name):
        return next(call for call in self.project.schedule.calls if call.vessel == name)

    def click(self, button):
        self.actions += 1
        self.user.click(button)

    def type(self, table, vessel, key, text):
        self.actions += 1
        names = [table.rows.value(row, table.rows.fields[0].key) for row in range(table.rows.rowCount())]
        type_into(table, names.index(vessel), key, text)

    def drop(self, path, *answers):
        """Each answer is a kind of dialog that is to open, with what to do in it."""
        self.actions += 1
        waiting = list(answers)
        day = self.window.workspace.today_page.day
        before = day.merge

        def answer():
            if waiting and isinstance(dialog := QApplication.activeModalWidget(), waiting[0][0]):
                waiting.pop(0)[1](dialog)
                self.click(dialog.accept_button)

        timer = QTimer(interval=10, timeout=lambda: QTimer.singleShot(0, answer))
        timer.start()
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path)])
        keys = Qt.KeyboardModifier.NoModifier
        self.window.dropEvent(
            QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, keys)
        )
        self.qtbot.waitUntil(lambda: day.merge is not before, timeout=20_000)
        timer.stop()
        assert not waiting
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)

    def break_down(self, crane, until):
        news = self.window.workspace.today_page.news
        self.actions += 3  # the button, the crane in its menu, and the time
        news.breakdown_menu.popup(news.breakdown_button.mapToGlobal(news.breakdown_button.rect().center()))
        choose_from(news.breakdown_menu, crane)
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow)
        type_text(until)

    def replan(self):
        self.click(self.window.workspace.today_page.replan.run_button)
        self.qtbot.waitUntil(lambda: not self.window.workspace.planning, timeout=60_000)
        assert self.project.current_plan and not review(self.project.plan).violations


@pytest.fixture
def planner(qtbot, user, new_window, monkeypatch, tmp_path):
    return Planner(qtbot, user, new_window, monkeypatch, tmp_path)


def test_five_days_with_a_restart_each_day(planner, user):
    for day in range(1, 6):
        today = planner.start(day)
        now = at(24 * day + MORNING)
        assert planner.window.workspace.step == Step.TODAY
        assert planner.primary == ["Open the new download…"]

        planner.drop(download(planner.folder, day))
        assert planner.primary == ["Re-plan"]
        assert "Due by" in today.order.banner.text()
        planner.type(today.alongside.table, f"B{day}", "discharge_left", "15")
        delayed = f"A{2 * day + 1}"
        published = planner.call(delayed)
        planner.type(today.news.table, delayed, "arrival", "+4")
        assert planner.call(delayed).departure == published.departure + timedelta(hours=4)
        assert f"{delayed} now runs into A{2 * day + 2} at berth A" in today.news.banner.text()
        planner.click(next(offer for offer in today.news.offers if offer.text().endswith("to berth C")))
        assert not today.news.banner.isVisible()
        planner.break_down("QC1", "14:00")
        planner.replan()
        assert planner.primary == ["Place and print…"]
        planner.click(today.order.place_button)
        assert planner.actions <= 10

        project = planner.project
        assert project.replan.start == now and not project.plan.unserved
        assert today.day.work[project.schedule.calls.index(planner.call(f"B{day}"))].left.discharge == 15
        outage = project.terminal.outages[-1]
        assert (outage.crane, outage.start, outage.end) == ("QC1", now, at(24 * day + 14))
        assert [order.start for order in planner.printed[-1]] == [at(24 * day + 24), at(24 * day + 36)]
        assert project.orders == tuple(order for printed in planner.printed for order in printed)
        assert planner.primary == []
        assert planner.window.close() and user.told == []
        assert load_project(planner.path) == project

    today = planner.start(6)
    today.tabs.setCurrentIndex(1)
    table = today.past.table.model()
    assert table.rowCount() == 12
    ordered = [table.index(row, 2).data() for row in reversed(range(12))]
    assert ordered == ["–"] * 4 + [str(order.quay_crane) for order in planner.project.orders[:8]]
    assert chosen_terminal().terminal == TERMINAL


def test_a_first_time_user_meets_none_of_it(planner, user, qtbot, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: at(30))
    window = planner.new_window()
    user.open(window, download(planner.folder, 1))
    window.document.edit("Quick", replace(window.document.project, options=SolveOptions(generations=1)))
    user.click(window.workspace.bar.next_button)
    qtbot.waitUntil(lambda: window.document.project.plan is not None, timeout=60_000)
    user.click(window.workspace.bar.next_button)
    assert window.workspace.step == Step.EXPORT
    assert not window.workspace.bar.buttons[Step.TODAY].isVisible()


def test_a_project_whose_schedule_is_over_opens_on_its_plan(planner):
    planner.start(30)
    assert planner.window.workspace.step == Step.PLAN
    assert not planner.window.workspace.bar.buttons[Step.TODAY].isVisible()


def test_a_window_that_is_left_open_asks_for_the_next_days_download(planner, monkeypatch):
    today = planner.start(1)
    planner.drop(download(planner.folder, 1))
    planner.window.menus.commands["run"].trigger()
    planner.qtbot.waitUntil(lambda: planner.project.current_plan is not None, timeout=60_000)
    assert planner.project.replan.start == at(24 + MORNING) and today.isVisible()
    monkeypatch.setattr(clock, "now", lambda: at(48 + MORNING))
    today.day.changed.emit()
    assert planner.primary == ["Open the new download…"]
    assert today.order.days.currentText() == "Thu 01-08"


def test_before_the_first_ship_the_order_is_for_its_day(planner):
    today = planner.start(-3)
    planner.window.show_step(Step.TODAY)
    assert today.order.days.currentText() == "Mon 01-05"
    planner.break_down("QC1", "+80")
    planner.replan()
    assert today.order.is_due


def test_another_time_is_typed_and_given_up(planner):
    today = planner.start(1)
    today.time_entry.setFocus()
    today.time_entry.selectAll()
    type_text("21:00")
    assert [planner.project.schedule.calls[call].vessel for call in today.day.work] == ["A3"]
    planner.click(today.now_button)
    assert today.time_entry.text() == "2026-01-06 09:00"


def test_a_call_that_is_gone_and_a_new_berth_are_asked_about(planner):
    def not_ours(dialog):
        dialog.pickers["OT"].setCurrentIndex(0)

    def keep_the_call(dialog):
        rows = [(item.text(1), item.text(3)) for item in dialog.items.values()]
        assert rows[:3] == [("Alongside", "B1"), ("Alongside", "A2"), ("Due soon", "A3")]
        next(item for item in dialog.items.values() if item.text(2) == "Gone").setCheckState(
            0, Qt.CheckState.Checked
        )

    planner.start(1)
    stranger = [("Stranger", "OT", 60, 6, 30, 0)]
    first = download(planner.folder, 1, leave_out="A3", more=stranger)
    planner.drop(first, (NewBerthsDialog, not_ours), (ReviewDialog, keep_the_call))
    assert planner.call("A3").added_by_hand
    assert planner.window.saver.save() and planner.window.close()

    planner.start(2)
    planner.drop(download(planner.folder, 2, more=stranger))
    assert planner.project.terminal == chosen_terminal().terminal == replace(TERMINAL, other_berths=("OT",))
    assert "Stranger" not in [call.vessel for call in planner.project.schedule.calls]


def test_a_download_replaces_a_noted_delay_unless_the_review_keeps_it(planner, monkeypatch):
    def keep_mine(dialog):
        row = next(item for item in dialog.items.values() if item.text(3) == "A3")
        row.setCheckState(0, Qt.CheckState.Checked)
        return True

    today = planner.start(1)
    planner.type(today.news.table, "A3", "arrival", "+1")
    planner.drop(download(planner.folder, 1))
    assert planner.call("A3").arrival == at(40) + timedelta(minutes=10)
    monkeypatch.setattr(ReviewDialog, "exec", keep_mine)
    planner.click(today.download.review_button)
    assert planner.call("A3").arrival == at(41)
    planner.window.document.undo_stack.setIndex(1)
    assert not today.download.review_button.isVisible()


def test_a_ship_being_moored_is_alongside_and_a_delay_counts_from_the_likely_time(planner):
    today = planner.start(1)
    terminal = replace(TERMINAL, start_margin_minutes=330, ordering=Ordering(slip_share=0.1))
    schedule = replace(planner.project.schedule, downloaded=at(30))
    planner.window.document.edit("Edit", replace(planner.project, terminal=terminal, schedule=schedule))
    alongside = today.alongside.model
    assert [alongside.value(0, key) for key in ("label", "discharge_left", "load_left")] == ["A2", 60, 50]
    arrival = today.news.model.index(0, today.news.model.column_of("arrival"))
    assert arrival.data() == "≈Tue 01-06 17:00"
    planner.type(today.news.table, "A3", "arrival", "+1")
    assert arrival.data() == "Tue 01-06 18:00"


def test_wrong_figures_are_refused_at_their_cell(planner):
    today = planner.start(1)
    before = planner.project
    for table, row, key, typed, words in (
        (today.alongside.table, "B1", "load_left", "81", "80"),
        (today.alongside.table, "B1", "departure", "-30", "after the arrival"),
        (today.news.table, "A3", "arrival", "soon", "not a time"),
        (today.order.table, "First 00:00", "quay_crane", "5", "4 that can be had"),
    ):
        planner.type(table, row, key, typed)
        assert words in table.message.text()
        type_text("", Qt.Key.Key_Escape)
    assert planner.project is before and not today.day.corrections


def test_with_no_news_the_plan_stays_unless_another_choice_is_made(planner):
    today = planner.start(1)
    runs = []
    planner.window.workspace.runner.started.connect(runs.append)
    same = download(planner.folder, 0)
    planner.drop(same.rename(same.with_name("2026-01-06_0900.csv")))
    planner.replan()
    assert not runs and "no news" in today.replan.note.text()
    today.replan.steadiness.setCurrentText(Steadiness.AFRESH.label)
    today.replan.steadiness.activated.emit(today.replan.steadiness.currentIndex())
    planner.replan()
    assert [request.case.replan.change_cost for request in runs] == [0]


def test_a_broken_cranes_changes_are_listed_until_the_breakdown_is_removed(planner):
    today = planner.start(1)
    for crane in ("QC1", "QC2"):
        planner.break_down(crane, "+6")
    planner.replan()
    changes = today.replan.changes
    named = {changes.topLevelItem(row).text(1) for row in range(changes.topLevelItemCount())}
    assert any("QC1" in cranes or "QC2" in cranes for cranes in named)
    click_cell(today.news.outages, 0, "subject")
    planner.click(today.news.remove_button)
    assert [outage.crane for outage in planner.project.terminal.outages] == ["QC2"]
    assert planner.primary == ["Re-plan"] and not changes.topLevelItemCount()


def test_an_order_is_typed_over_corrected_withdrawn_and_undone(planner):
    today = planner.start(1)
    planner.type(today.order.table, "First 00:00", "quay_crane", "4")
    assert not planner.project.orders
    planner.click(today.order.only_place_button)
    assert load_project(planner.path).orders[0].quay_crane == 4
    planner.type(today.order.table, "First 00:00", "quay_crane", "0")
    assert planner.project.orders[0].quay_crane == 0
    assert today.order.model.value(0, "remark").startswith("Quay cranes × ")
    planner.click(today.order.withdraw_button)
    assert not planner.project.orders
    planner.window.document.undo_stack.undo()
    planner.window.document.undo_stack.undo()
    assert planner.project.orders[0].quay_crane == 4 and "Placed on" in today.order.banner.text()


def test_an_order_never_replaces_another_windows_in_silence(planner, user):
    first = planner.start(1)
    second = planner.start(1)
    user.click(first.order.only_place_button)
    placed = load_project(planner.path).orders
    planner.type(second.order.table, "First 00:00", "agv", "8")
    user.answers.append("Cancel")
    user.click(second.order.place_button)
    assert "changed in another window" in user.told[-1]
    assert load_project(planner.path).orders == placed and not planner.printed


def test_the_deadline_is_set_on_the_labour_tab_and_leaves_the_plan_up_to_date(planner):
    today = planner.start(1)
    today.order.deadline_requested.emit()
    QApplication.focusWidget().selectAll()
    type_text("8:30")
    assert planner.project.terminal.ordering.deadline == time(8, 30) and planner.project.current_plan
    planner.window.show_step(Step.TODAY)
    assert today.order.banner.text() == "It was due by Tue 01-06 08:30, and is not placed."
