import re
import shutil
import subprocess
import threading
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QProgressDialog, QPushButton

from builders import at, make_call, make_case, make_terminal
from quayplan.core.export import notes, style, workbook
from quayplan.core.export.chart_pages import ChartSpan
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.model.case import Replan
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Yard, YardKind
from quayplan.core.project.project import Project
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.gui import dialogs
from quayplan.gui.chart.crane_scene import build_crane_scene
from quayplan.gui.document import Document
from quayplan.gui.export import printing
from quayplan.gui.export.contents import Contents, Part
from quayplan.gui.export.order_printing import print_order, save_order
from quayplan.gui.export.page import ExportPage
from quayplan.gui.export.painter import Page, paint_page
from quayplan.gui.export.period_list import next_day
from quayplan.gui.export.printout import Printout
from quayplan.gui.today import clock


def planned(*calls):
    case = make_case(*calls)
    return Project(case.terminal, case.schedule, plan=rule_of_thumb(case))


def pages_in(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def has_colour(image, colour):
    wanted = QColor(f"#{colour}")
    return any(
        image.pixelColor(x, y) == wanted for x in range(0, image.width(), 9) for y in range(image.height())
    )


@pytest.fixture
def page(qtbot, tmp_path, monkeypatch):
    """Four shifts on two days, the second and third idle."""
    monkeypatch.setattr(dialogs, "ask_save_path", lambda _parent, _title, name, _filters: tmp_path / name)
    page = ExportPage(Document(planned(make_call(0, 12), make_call(36, 48, vessel="Tern"))))
    qtbot.addWidget(page)
    page.resize(900, 400)
    page.show()
    page.periods.choose(lambda _t: True)
    return page


def press(qtbot, page, text):
    (button,) = (b for b in page.findChildren(QPushButton) if b.text() == text and b.isVisible())
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)


def save_workbook(qtbot, page):
    with qtbot.waitSignal(page.saver.saved, timeout=30_000) as saved:
        press(qtbot, page, "Save workbook…")
    return openpyxl.load_workbook(saved.args[0])


def test_with_no_plan_it_says_what_to_do(qtbot, page, monkeypatch):
    errors = []
    monkeypatch.setattr(dialogs, "show_error", lambda _parent, text: errors.append(text))
    page.document.reset(replace(page.document.project, plan=None))
    with qtbot.waitSignal(page.page_requested, check_params_cb=lambda name: name == "plan"):
        press(qtbot, page, "Go to Plan")
    page.print_sheets()
    assert errors == ["There is no plan to export yet."]


def test_the_chosen_shifts_are_saved_off_the_windows_thread(qtbot, page, monkeypatch):
    threads, write = [], workbook.write_workbook
    monkeypatch.setattr(
        workbook,
        "write_workbook",
        lambda *a, **k: (threads.append(threading.current_thread()), write(*a, **k)),
    )
    page.periods.choose(lambda t: t in (0, 3))
    assert page.count.text() == "Shifts ticked: 2 of 4"
    assert save_workbook(qtbot, page).sheetnames[-3:] == ["Crew order 01-06", "01-05 First", "01-06 Second"]
    assert threads != [threading.main_thread()]
    assert "Plan 2026-01-05.xlsx" in page.notice.text()


def test_a_day_is_ticked_as_one_and_ticks_outlive_a_new_plan(qtbot, page):
    press(qtbot, page, "None")
    assert not page.print_button.isEnabled()
    page.periods.setCurrentItem(page.periods.topLevelItem(1))
    qtbot.keyClick(page.periods, Qt.Key.Key_Space)
    assert page.periods.chosen() == [2, 3]
    page.document.edit("Plan", planned(make_call(12, 60)))
    assert page.periods.chosen() == [1, 2]
    page.document.reset(planned(make_call(0, 24)))
    assert page.periods.chosen() == [0, 1]


def test_the_list_opens_on_the_day_that_is_ticked(page, monkeypatch):
    monkeypatch.setattr(clock, "now", lambda: at(5 * 24 + 9))
    page.document.reset(planned(make_call(0, 12 * 24)))
    assert page.periods.chosen() == [12, 13]
    assert page.periods.itemAt(1, 1) is page.periods.topLevelItem(6)


def test_a_plan_by_ship_begins_with_the_next_day_ticked_and_the_studys_with_every_period(page):
    for terminal, ticked in ((make_terminal(handover_minutes=30), 2), (make_terminal(), 6)):
        case = make_case(make_call(0, 72), terminal=terminal)
        page.document.reset(Project(terminal, case.schedule, plan=rule_of_thumb(case)))
        assert page.periods.chosen() == list(range(ticked))


def test_the_preview_follows_the_shared_selection(page):
    page.document.select_period(3)
    assert "Tern" in [cell.value for row in page.preview.paper.page.rows for cell in row]
    assert has_colour(page.preview.paper.grab().toImage(), style.NAVY)
    page.periods.setCurrentItem(page.periods.topLevelItem(0).child(1))
    assert page.document.selected_period == 1


def test_a_shortfall_is_shown_in_red(page):
    assert not has_colour(page.preview.paper.grab().toImage(), style.ALARM.fill)
    page.document.edit("Plan", planned(make_call(0, 12, 520)))
    assert "short by 40" in page.banner.text()
    assert has_colour(page.preview.paper.grab().toImage(), style.ALARM.fill)


@pytest.mark.parametrize("action", ["save_workbook", "save_pdf", "print_sheets"])
@pytest.mark.parametrize("answer", [0, None])
@pytest.mark.parametrize("fault", ["OUT OF DATE", "BREAKS"])
def test_a_faulty_plan_is_not_exported_by_accident(page, tmp_path, monkeypatch, action, answer, fault):
    asked, project = [], page.document.project
    monkeypatch.setattr(dialogs, "choose", lambda _parent, text, *_a, **_k: asked.append(text) or answer)
    too_many = replace(project.plan, allocation=project.plan.allocation * 9)
    change = {"plan": too_many} if fault == "BREAKS" else {"capacity_percent": 5}
    page.hide()  # the menu can ask while another page is in front
    page.document.edit("Edit", replace(project, **change))
    getattr(page, action)()
    assert asked[0].startswith(fault)
    assert not page.saver.task.running
    assert not list(tmp_path.glob("Plan*"))


def test_insisting_marks_the_sheets(qtbot, page, monkeypatch):
    monkeypatch.setattr(dialogs, "choose", lambda *_a, **_k: 1)
    page.document.edit("Edit", replace(page.document.project, capacity_percent=5))
    assert page.preview.paper.page.rows[0][0].value.startswith("OUT OF DATE")
    assert all(sheet["A1"].value.startswith("OUT OF DATE") for sheet in save_workbook(qtbot, page))


@pytest.mark.parametrize("part", Part)
def test_every_kind_of_printed_page_says_that_the_plan_is_out_of_date(part):
    project = replace(planned(make_call(0, 36)), capacity_percent=5)
    printout = Printout(ShiftSheets(project.plan), notes.objections(project.plan, project))
    pages = printout.pages([part], range(3), next(iter(ChartSpan)))
    assert {make().rows[0][0].value[:11] for make in pages} == {"OUT OF DATE"}


def test_an_order_that_is_printed_or_saved_alone_says_that_the_plan_is_out_of_date(tmp_path, monkeypatch):
    project = replace(planned(make_call(0, 36)), capacity_percent=5)
    printed = []
    monkeypatch.setattr(printing, "print_or_save", lambda _parent, _title, pages: printed.extend(pages))
    monkeypatch.setattr(dialogs, "ask_save_path", lambda *_a: tmp_path / "order.xlsx")
    print_order(None, project, at(24).date())
    assert [make().rows[0][0].value[:11] for make in printed] == ["OUT OF DATE"]
    (sheet,) = openpyxl.load_workbook(save_order(None, project, at(24).date()))
    assert sheet["A1"].value.startswith("OUT OF DATE")


def test_a_failed_save_offers_another_place(qtbot, page, tmp_path, monkeypatch):
    reasons = []
    monkeypatch.setattr(dialogs, "ask_save_path", lambda *_a: tmp_path / "gone" / "a.xlsx")
    monkeypatch.setattr(dialogs, "ask_retry_path", lambda *a: reasons.append(a[2]) or tmp_path / "b.xlsx")
    assert "Summary" in save_workbook(qtbot, page)
    assert "folder does not exist" in reasons[0]


def test_the_pdf_has_the_crew_order_the_crane_chart_and_each_chosen_shift(qtbot, page, tmp_path):
    page.periods.choose(lambda t: t != 1)
    press(qtbot, page, "Save as PDF…")
    boxes = re.findall(rb"/MediaBox \[0 0 (\d+)[.\d]* (\d+)", (tmp_path / "Plan 2026-01-05.pdf").read_bytes())
    upright = (b"595", b"842")
    assert boxes == [upright, upright, upright[::-1], upright, upright, upright]


def test_the_kinds_of_page_are_chosen_and_remembered(qtbot, page, tmp_path):
    page.contents.ticks[Part.SHIFT_SHEETS].setChecked(False)
    page.contents.span_box.setCurrentText("A day to a page")
    assert page.preview.paper.page.chart
    press(qtbot, page, "Save as PDF…")
    assert pages_in(tmp_path / "Plan 2026-01-05.pdf") == 4
    later = Contents()
    assert (later.parts, later.span) == ([Part.CREW_ORDER, Part.CRANE_CHART], ChartSpan.DAY)
    for tick in page.contents.ticks.values():
        tick.setChecked(False)
    assert not page.pdf_button.isEnabled()


def test_the_crew_order_is_that_of_the_day_in_view(page):
    page.show_part(Part.CREW_ORDER)
    page.document.select_period(3)
    assert page.preview.paper.page.rows[0][1].value == "2026-01-06 Tue"


def test_sheets_that_differ_from_the_last_export_are_named_marked_and_printed_alone(qtbot, page, tmp_path):
    document = page.document
    press(qtbot, page, "Save as PDF…")
    assert len(document.project.exported) == 4 and not document.undo_stack.isClean()
    document.edit("Plan", planned(make_call(0, 12), make_call(36, 48, 150, vessel="Tern")))
    assert page.notice.text() == "1 sheet differs from the one last exported: Tue 01-06 Second"
    press(qtbot, page, "Tick only these")
    book = save_workbook(qtbot, page)
    assert book.sheetnames[-2:] == ["Crew order", "01-06 Second"]
    assert book["01-06 Second"]["A3"].value.startswith("Revised: version 2.")
    assert page.periods.revised == []
    document.undo_stack.undo()
    assert page.periods.revised == [3]


def test_an_order_is_printed_or_saved_by_itself(page, tmp_path, monkeypatch):
    monkeypatch.setattr(printing, "has_printer", lambda: False)
    monkeypatch.setattr(dialogs, "choose", lambda *_a, **_k: 0)
    assert print_order(page, page.document.project, at(24).date())
    assert pages_in(tmp_path / "Crew order 2026-01-06.pdf") == 1
    saved = save_order(page, page.document.project, at(24).date())
    assert openpyxl.load_workbook(saved).sheetnames == ["Crew order"]


def test_with_no_printer_it_says_so_and_offers_the_pdf(qtbot, page, tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(printing, "has_printer", lambda: False)
    monkeypatch.setattr(dialogs, "choose", lambda _parent, text, *_a, **_k: asked.append(text) or 0)
    press(qtbot, page, "Print…")
    assert asked[0].startswith("No printer")
    assert pages_in(tmp_path / "Plan 2026-01-05.pdf") == 7


def test_a_revision_is_marked_on_every_page_and_in_the_files_name(qtbot, page, tmp_path):
    case = make_case(make_call(0, 24), replan=Replan(at(0), (), at(24), revision=3))
    page.document.reset(Project(case.terminal, case.schedule, replan=case.replan, plan=rule_of_thumb(case)))
    for part in Part:
        page.show_part(part)
        assert any("Revision 3" in cell.shown for row in page.preview.paper.page.rows for cell in row)
    press(qtbot, page, "Save as PDF…")
    assert (tmp_path / "Plan 2026-01-05 revision 3.pdf").exists()


def test_a_cancelled_pdf_leaves_the_old_file(page, tmp_path, monkeypatch):
    path = tmp_path / "Plan 2026-01-05.pdf"
    path.write_bytes(b"old")
    monkeypatch.setattr(QProgressDialog, "wasCanceled", lambda dialog: dialog.value() > 0)
    page.save_pdf()
    assert path.read_bytes() == b"old"


def test_printing_sends_the_same_pages(qtbot, page, tmp_path, monkeypatch):
    def print_to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "printed.pdf"))
        return QPrintDialog.DialogCode.Accepted

    monkeypatch.setattr(printing, "has_printer", lambda: True)
    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    press(qtbot, page, "Print…")
    assert pages_in(tmp_path / "printed.pdf") == 7


@pytest.mark.parametrize(("stage", "printed"), [("Drawing", 0), ("Sending", 7)])
def test_a_cancelled_print_is_sent_whole_or_not_at_all(qtbot, page, tmp_path, monkeypatch, stage, printed):
    path = tmp_path / "printed.pdf"
    set_value = QProgressDialog.setValue

    def print_to_file(dialog):
        dialog.printer().setOutputFileName(str(path))
        return QPrintDialog.DialogCode.Accepted

    def close_at_the_third_page(dialog, value):
        set_value(dialog, value)
        if value == 2 and dialog.labelText().startswith(stage):
            dialog.show()
            assert dialog.close() == (stage == "Drawing")

    monkeypatch.setattr(printing, "has_printer", lambda: True)
    monkeypatch.setattr(QPrintDialog, "exec", print_to_file)
    monkeypatch.setattr(QProgressDialog, "setValue", close_at_the_third_page)
    press(qtbot, page, "Print…")
    assert (pages_in(path) if path.exists() else 0) == printed


def test_a_long_sheet_stays_inside_the_margins(qapp):
    yards = tuple(Yard(f"Reefer block {i}", YardKind.IN) for i in range(120))
    sheets = ShiftSheets(rule_of_thumb(make_case(terminal=make_terminal(yards=yards))))
    image = QImage(595, 842, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        paint_page(painter, image.rect().toRectF(), Page(sheets.rows(0), ""))
    assert has_colour(image.copy(0, 600, 595, 200), style.LABEL.fill)
    assert all(image.pixel(x, y) == 0xFFFFFFFF for x in range(595) for y in range(795, 842))


def test_a_word_that_is_a_little_too_wide_is_not_broken(qapp):
    def lowest_ink(word):
        image = QImage(595, 842, QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.white)
        with QPainter(image) as painter:
            paint_page(painter, image.rect().toRectF(), Page([[style.Cell(word, style.HEADER, 2)]], ""))
        return max(y for y in range(100) if image.pixel(40, y) != 0xFFFFFFFF)

    assert lowest_ink("Discharge") == lowest_ink("Load") < lowest_ink("Discharge" * 3)


def test_ships_of_one_line_are_told_apart_by_their_own_words():
    names = ("MAERSK EDIRNE", "GERD MAERSK", "MSC ALMA")
    plan = planned(*(make_call(12 * n, 12 * n + 12, vessel=name) for n, name in enumerate(names))).plan
    scene = replace(build_crane_scene(plan.case, plan), numbers={0: 1, 1: 2, 2: 3})
    assert scene.own_words == {0: ["EDIRNE"], 1: ["GERD"], 2: ["MSC", "ALMA"]}


def test_the_printed_crane_chart_says_that_a_berth_is_assumed():
    sheets = ShiftSheets(planned(make_call(berth_assumed=True)).plan)
    chart = Printout(sheets).page_with(0, Part.CRANE_CHART, [0], ChartSpan.DAY)
    assert [cell.value for row in chart.key for cell in row] == ["1 Heron (A?)"]


@pytest.mark.parametrize(
    ("now", "replan", "wanted"),
    [
        (-100, None, [0, 1]),
        (-3, None, [0, 1]),
        (9, None, [2, 3]),
        (60, None, [5]),
        (500, None, [0, 1]),
        (13, 13, [1, 2, 3]),
        (500, 30, [2, 3, 4]),
    ],
)
def test_the_next_day_is_offered_first(now, replan, wanted):
    case = make_case(make_call(0, 72), replan=replan and Replan(at(replan), (), at(72)))
    assert next_day(rule_of_thumb(case), at(now)) == wanted


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_cranes_and_voyages_can_be_searched_for_in_the_pdf(qapp, page, tmp_path):
    usual = qapp.font()
    qapp.setFont(QFont("Noto Sans CJK KR"))
    terminal = make_terminal(quay_cranes=tuple(QuayCrane(f"QC10{n}", "A", "B") for n in range(4)))
    sheets = ShiftSheets(rule_of_thumb(make_case(make_call(0, 12, 480, voyage="012E"), terminal=terminal)))
    try:
        content = printing.render_pdf(page, "", Printout(sheets).pages(list(Part), [0], ChartSpan.DAY))
    finally:
        qapp.setFont(usual)
    found = subprocess.run(["pdftotext", "-", "-"], input=content, capture_output=True, check=True).stdout
    _order, chart, sheet, _end = found.split(b"\f")
    assert b"QC102" in chart and b"QC102" in sheet and b"012E" in sheet
