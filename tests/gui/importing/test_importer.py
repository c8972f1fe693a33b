import pytest
from PySide6.QtCore import QDate, QMimeData, Qt
from PySide6.QtWidgets import QWidget

from builders import make_terminal
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Berth
from quayplan.gui.importing.importer import ScheduleImporter
from quayplan.gui.importing.new_berths import NewBerthsDialog
from schedule_forms import HEADER, HERON, TERN, as_xlsx, cells


class Desk:
    """A user at the importer."""

    def __init__(self, qtbot, folder):
        self.qtbot, self.path, self.window = qtbot, folder / "week.csv", QWidget()
        qtbot.addWidget(self.window)
        self.importer = ScheduleImporter(self.window)
        self.results = []
        self.importer.imported.connect(lambda *result: self.results.append(result))
        self.importer.failed.connect(self.results.append)

    def open(self, content, terminal=None, **options):
        """Gives the preview, or `None` if none was needed."""
        self.path.write_bytes(content if isinstance(content, bytes) else "\n".join(content).encode())
        self.results.clear()
        self.importer.open(self.path, terminal, **options)
        return self.wait()

    def wait(self):
        self.qtbot.waitUntil(
            lambda: bool(self.results or (self.importer.preview and not self.importer.preview.busy))
        )
        return self.importer.preview

    def pick(self, picker, text):
        index = picker.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0
        picker.setCurrentIndex(index)
        picker.activated.emit(index)
        self.wait()

    def accept(self):
        self.qtbot.mouseClick(self.importer.preview.import_button, Qt.MouseButton.LeftButton)
        return self.results[0]


@pytest.fixture
def desk(qtbot, tmp_path):
    return Desk(qtbot, tmp_path)


def test_a_header_is_shown_once_and_again_only_when_something_needs_attention(desk):
    preview = desk.open([HEADER, HERON])
    assert preview.totals.text() == "Calls: 1 · Discharge: 100 · Load: 200 · Restow: 0"
    schedule, terminal = desk.accept()
    assert schedule.source == "week.csv" and terminal.assumed
    assert desk.open([HEADER, TERN]) is None and desk.results[0][0].calls[0].vessel == "Tern"
    assert "1 row is left out" in desk.open([HEADER, HERON, TERN.replace("Tern", "")]).banner.text()
    assert desk.open([HEADER, TERN], preview=True)


def test_cancelling_imports_and_remembers_nothing(desk):
    desk.open([HEADER, HERON]).reject()
    assert not desk.results and desk.open([HEADER, HERON])


def test_a_chosen_column_is_remembered(desk):
    header = HEADER.replace("Berth", "Where")
    preview = desk.open([header, HERON], preview=False)
    assert "No berth column" in preview.banner.text() and preview.reading.schedule.calls[0].berth_assumed
    desk.pick(preview.file.picker(1), "Berth")
    assert desk.accept()[0].calls[0].berth == "A"
    assert desk.open(["Next week", header, TERN]) is None
    assert desk.results[0][0].calls[0].berth == "B"


def test_site_and_date_order_are_asked_and_counts_can_wait(desk):
    stay = "03/04/2026 08:00,03/04/2026 20:00"
    preview = desk.open(["Terminal,Vessel,Berth,ETB,ETD", f"North,Heron,1,{stay}", f"South,Tern,1,{stay}"])
    desk.pick(preview.options.date_order, "day/")
    assert not preview.import_button.isEnabled()
    desk.pick(preview.options.site, "South")
    assert "type the counts" in preview.banner.text()
    (call,) = desk.accept()[0].calls
    assert (call.vessel, call.arrival.month, call.containers) == ("Tern", 4, 0)


def test_the_encoding_can_be_chosen_and_is_remembered(desk):
    content = "\n".join([HEADER, HERON.replace("Heron", "Αθηνά")]).encode("cp1253")
    preview = desk.open(content)
    assert preview.options.encoding.isVisibleTo(preview) and "check the names" in preview.banner.text()
    desk.pick(preview.options.encoding, "Unicode (UTF-8)")
    assert "not text in the encoding" in preview.banner.text() and not preview.import_button.isEnabled()
    desk.pick(preview.options.encoding, "Greek")
    assert desk.accept()[0].calls[0].vessel == "Αθηνά"
    assert desk.open(content) is None and desk.results[0][0].calls[0].vessel == "Αθηνά"


def test_missing_counts_can_be_estimated_on_the_way_in(desk):
    preview = desk.open(["Vessel,Berth,ETB,ETD", HERON.removesuffix(",100,200")])
    assert not preview.options.encoding.isVisibleTo(preview)
    preview.options.estimate.click()
    desk.wait()
    assert desk.accept()[0].calls[0].counts_estimated


def test_sheet_and_date_range(desk):
    preview = desk.open(as_xlsx(cells(HEADER, HERON), Next=cells("Title", HEADER, HERON, TERN)))
    desk.pick(preview.options.sheet, "Next")
    assert preview.options.header_row.value() == 2
    preview.options.start.setDate(QDate(2026, 6, 30))
    desk.wait()
    assert [call.vessel for call in desk.accept()[0].calls] == ["Tern"]


@pytest.mark.parametrize(
    ("choice", "berths", "last_reached", "others"),
    [
        ("Not ours", ["A"], 1, ("OT",)),
        ("Ours, beyond B: extend the reach of 2 – 4", ["A", "OT"], 2, ()),
        ("Ours, beyond B: I will say", ["A", "OT"], 1, ()),
        ("Another name for B", ["A", "B"], 1, ()),
    ],
)
def test_the_user_says_once_what_a_new_berth_is(desk, qtbot, choice, berths, last_reached, others):
    lines = [HEADER, HERON, TERN.replace(",B,", ",OT,")]
    cranes = (QuayCrane("1", last_berth="A"), *map(QuayCrane, "234"))
    desk.path.write_text("\n".join(lines))
    desk.importer.open(desk.path, make_terminal(quay_cranes=cranes), preview=False)
    qtbot.waitUntil(lambda: desk.window.findChild(NewBerthsDialog) is not None)
    dialog = desk.window.findChild(NewBerthsDialog)
    assert not dialog.accept_button.isEnabled()
    dialog.pickers["OT"].setCurrentIndex(dialog.pickers["OT"].findText(choice, Qt.MatchFlag.MatchStartsWith))
    dialog.accept_button.click()
    desk.wait()
    schedule, terminal = desk.results[0]
    assert [call.berth for call in schedule.calls] == berths
    assert (terminal.crane_reaches[-1][-1], terminal.other_berths) == (last_reached, others)
    assert desk.open(lines, terminal, preview=False) is None
    assert desk.results == [(schedule, terminal)]


def test_the_preview_can_leave_out_a_berths_calls_for_one_file(desk):
    preview = desk.open([HEADER, HERON, TERN.replace(",B,", ",OT,")], make_terminal())
    assert preview.tabs.currentWidget() is preview.places
    desk.pick(preview.places.berths["OT"], "Leave")
    schedule, terminal = desk.accept()
    assert (len(schedule.calls), len(schedule.left_out), terminal) == (1, 1, make_terminal())


def test_a_terminal_with_none_of_the_berths_gives_way_to_a_starter_unless_it_is_wanted(desk):
    preview = desk.open([HEADER, HERON], make_terminal(berths=(Berth("9"),)), preview=False)
    assert preview.reading.terminal.assumed and "starter terminal" in preview.banner.text()
    preview.places.use_terminal.click()
    desk.wait()
    desk.pick(preview.places.berths["A"], "9")
    schedule, terminal = desk.accept()
    assert (schedule.calls[0].berth, terminal.name) == ("9", "Paper terminal")


def test_pasted_rows(desk):
    clipboard = QMimeData()
    clipboard.setText(f"{HEADER}\r\n{HERON}\r\n".replace(",", "\t"))
    desk.importer.paste(clipboard, None)
    desk.wait()
    assert desk.accept()[0].calls[0].load == 200


@pytest.mark.parametrize(
    "content", [b"", b"PK\x03\x04cut", b"fruit,price,stock\napple,3,12", HEADER.encode()]
)
def test_a_bad_file_fails_with_its_name_and_no_preview(desk, content):
    assert desk.open(content) is None
    assert desk.results[0].startswith(f"{desk.path}: ")
