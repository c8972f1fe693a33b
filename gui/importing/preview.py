"""The import preview: the file, what was made of it, and every choice that went into that."""

from dataclasses import replace

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QDialog,
    QHBoxLayout,
    QPushButton,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.i18n import _, ngettext, pgettext
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.common.choices import Choices, ColumnChoice, Match
from quayplan.core.reading.common.notes import Topic
from quayplan.core.reading.common.roles import SHOWN, SINGLE, Role
from quayplan.core.reading.reading import Reading, interpret
from quayplan.gui.importing.file_view import FileView
from quayplan.gui.importing.options_bar import OptionsBar
from quayplan.gui.importing.places_view import PlacesView
from quayplan.gui.importing.tables import TextTable
from quayplan.gui.task import Task
from quayplan.gui.widgets import Banner, label, primary_button

_FINDINGS, _CALLS, _PLACES = range(3)  # the tabs


class ImportPreview(QDialog):
    """After it is accepted, `reading` and `choices` are what the user settled on."""

    def __init__(
        self,
        reading: Reading,
        choices: Choices,
        terminal: Terminal | None,
        fits_terminal: bool,
        parent: QWidget | None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Import {file}").format(file=reading.source.name))
        self.reading, self._fits_terminal = reading, fits_terminal
        self._task = Task(self)
        self.banner, self.options, self.file = Banner(), OptionsBar(), FileView(reading)
        self.options.choices = choices
        self.findings = TextTable([_("Kind"), _("What was found")])
        self.calls = TextTable([_("Row"), *(role.label for role in SHOWN)], numbers=(0, 6, 7, 8))
        self.places = PlacesView(terminal, fits_terminal)
        self.tabs, self.totals = QTabWidget(), label(role="heading")
        self.import_button = primary_button(pgettext("button", "Import"))
        self._lay_out()
        self._connect()
        self._show(reading)
        adds = terminal and (reading.terminal.berths, reading.terminal.yards) != (
            terminal.berths,
            terminal.yards,
        )
        self.tabs.setCurrentIndex(
            _PLACES if adds else _FINDINGS if reading.needs_attention or reading.schedule.left_out else _CALLS
        )
        (self.file if reading.obstacle else self.import_button).setFocus()

    @property
    def choices(self) -> Choices:
        return self.options.choices

    @property
    def busy(self) -> bool:
        return self._task.running

    def _lay_out(self) -> None:
        for page, title in ((self.findings, ""), (self.calls, ""), (self.places, _("Berths and yards"))):
            self.tabs.addTab(page, title)
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        halves.addWidget(self.file)
        halves.addWidget(self.tabs)
        halves.setSizes([5500, 4500])
        cancel = QPushButton(_("Cancel"), autoDefault=False)
        cancel.clicked.connect(self.reject)
        self.import_button.setDefault(True)
        foot = QHBoxLayout()
        foot.addWidget(self.totals, 1)
        foot.addWidget(self.import_button)
        foot.addWidget(cancel)
        column = QVBoxLayout(self)
        column.addWidget(self.banner)
        column.addWidget(self.options)
        column.addWidget(halves, 1)
        column.addLayout(foot)
        room = self.screen().availableGeometry()
        self.resize(min(1240, room.width() - 30), min(760, room.height() - 50))

    def _connect(self) -> None:
        self._task.succeeded.connect(self._show)
        self._task.failed.connect(self._refuse)
        self.options.chosen.connect(self._choose)
        self.file.role_chosen.connect(self._choose_role)
        self.places.berth_chosen.connect(self._choose_berth)
        self.places.yard_chosen.connect(self._choose_yard)
        self.places.use_terminal.toggled.connect(self._choose_terminal)
        self.findings.selectionModel().currentRowChanged.connect(self._go_to_finding)
        self.calls.selectionModel().currentRowChanged.connect(self._go_to_call)
        self.import_button.clicked.connect(self.accept)
        self.finished.connect(self._task.cancel)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field hands over its value, and does not also import."""
        typing = isinstance(self.focusWidget(), QAbstractSpinBox)
        if not (typing and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)

    def _choose(self, choices: Choices) -> None:
        self.options.choices = choices
        self.import_button.setEnabled(False)
        source, terminal = self.reading.source, self.places.terminal
        self._task.start(lambda _report, _should_stop: interpret(source, choices, terminal))

    def _choose_role(self, column: int, role: Role | None) -> None:
        """A role that only one column can have moves to this one."""
        chosen = {choice.index: choice.role for choice in self.choices.columns}
        if role in SINGLE:
            chosen |= {other: None for other, its_role in enumerate(self.reading.roles) if its_role is role}
        chosen[column] = role
        columns = tuple(ColumnChoice(*choice) for choice in chosen.items())
        self._choose(replace(self.choices, columns=columns))

    def _choose_berth(self, match: Match) -> None:
        self._choose(replace(self.choices, berths=_with(self.choices.berths, match)))

    def _choose_yard(self, match: Match) -> None:
        self._choose(replace(self.choices, yards=_with(self.choices.yards, match)))

    def _choose_terminal(self) -> None:
        self._choose(replace(self.choices, berths=(), yards=()))

    def _refuse(self, reason: str) -> None:
        self.banner.show_message(reason, "bad")

    def _show(self, reading: Reading) -> None:
        self.reading = reading
        notes, left_out, calls = reading.notes, reading.schedule.left_out, reading.schedule.calls
        self.options.show_reading(reading)
        self.file.show_reading(reading)
        self.places.show_reading(reading)
        self.findings.show_rows(len(notes) + len(left_out), self._finding_texts)
        self.calls.show_rows(len(calls), reading.call_texts)
        self.tabs.setTabText(
            _FINDINGS, _("Problems and notes ({count:,})").format(count=len(notes) + len(left_out))
        )
        self.tabs.setTabText(_CALLS, _("Calls ({count:,})").format(count=len(calls)))
        self.totals.setText(reading.totals)
        self.import_button.setEnabled(reading.obstacle is None)
        self.banner.show_message(*self._verdict())

    def _verdict(self) -> tuple[str, str]:
        reading = self.reading
        if obstacle := reading.obstacle:
            advice = {
                Topic.COLUMNS: _("Choose what each column is in the list above it."),
                Topic.DATE_ORDER: _("Choose the order below."),
                Topic.SITE: _("Choose the site below."),
            }
            return f"{obstacle.text} {advice.get(obstacle.topic, '')}".strip(), "bad"
        lines = []  # a matter each, with what to do about it
        if reading.questions:
            advice_text = _("Tick Estimate below, or import it and type the counts into the schedule.")
            lines.append([*(question.text for question in reading.questions), advice_text])
        if not self._fits_terminal and self.places.terminal is None:
            lines.append(
                [_("None of the file's berths is in the current terminal, so a starter terminal is used.")]
            )
        if count := len(reading.schedule.left_out):
            left_out = ngettext("{count:,} row is left out.", "{count:,} rows are left out.", count)
            mend = [_("Left-out rows can be mended after the import.")] if reading.faulty_rows else []
            lines.append([left_out.format(count=count), *mend])
        if doubts := [note for note in reading.notes if note.doubt]:
            more = [_("See “Problems and notes” for more.")] if len(doubts) > 1 else []
            lines.append([str(doubts[0]), *more])
        if lines:
            return "\n".join(map(" ".join, lines)), "warning"
        return _("Every call was read. Check the columns and the totals, then import."), "good"

    def _finding_texts(self, index: int) -> tuple[str, str]:
        notes = self.reading.notes
        if index < len(notes):
            return (
                "! " + pgettext("finding", "Check") if notes[index].doubt else pgettext("finding", "Note")
            ), str(notes[index])
        row = self.reading.schedule.left_out[index - len(notes)]
        return "✕ " + pgettext("finding", "Left out"), _("Row {rows}").format(rows=row.row) + f": {row.cause}"

    def _go_to_finding(self, index: QModelIndex) -> None:
        notes, place = self.reading.notes, index.row()
        if place >= len(notes):
            self.file.go_to_row(self.reading.schedule.left_out[place - len(notes)].row)
        elif place >= 0 and notes[place].rows:
            self.file.go_to_row(notes[place].rows[0])

    def _go_to_call(self, index: QModelIndex) -> None:
        if index.isValid():
            self.file.go_to_row(self.reading.call_rows[index.row()])


def _with(matches: tuple[Match, ...], match: Match) -> tuple[Match, ...]:
    return (*(other for other in matches if other.name != match.name), match)
