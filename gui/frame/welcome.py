"""What the window shows before anything is open."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QKeyEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from quayplan import resources
from quayplan.core.i18n import _
from quayplan.core.own_terminal import chosen_terminal, own_terminals
from quayplan.core.samples import SAMPLES
from quayplan.gui.settings import recent_files
from quayplan.gui.widgets import Banner, label, plain_caption, plain_tooltip, primary_button, set_role

_WIDTH = 820
_RECENT_SHOWN = 5


class WelcomeView(QScrollArea):
    """What the window shows with no project: Open, the samples and the recent files."""

    open_requested = Signal()
    new_requested = Signal()
    help_requested = Signal()
    terminals_requested = Signal()
    sample_chosen = Signal(object)
    experiment_chosen = Signal()
    file_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.open_button = primary_button(_("Open a schedule or project…"))
        self.open_button.clicked.connect(self.open_requested)
        self.new_button = QPushButton(_("New empty project"))
        self.new_button.clicked.connect(self.new_requested)
        self.terminal_button = QPushButton(flat=True)
        self.terminal_button.clicked.connect(self.terminals_requested)
        self.notice = Banner()
        self.sample_buttons: list[QPushButton] = []
        about = _("The study's GA, our genetic algorithm and the exact solver, beside its Table 3.")
        self.experiment_button = _Entry(_("The study's experiment"), about, "card")
        self.experiment_button.clicked.connect(self.experiment_chosen)
        self.recent_buttons: list[QPushButton] = []
        self._recent = QVBoxLayout()
        self._recent.setSpacing(0)
        self._no_recent = label(_("Files that you open or save are listed here."), "muted", wrap=True)
        self._recent.addWidget(self._no_recent)

        content = QWidget(maximumWidth=_WIDTH)
        grid = QGridLayout(content)
        grid.setHorizontalSpacing(28)
        grid.setVerticalSpacing(18)
        grid.addLayout(self._brand(), 0, 0, 1, 2)
        grid.addWidget(self._start_card(), 1, 0, 1, 2)
        for place, (heading, items) in enumerate(
            ((_("Samples"), self._samples()), (_("Recent"), self._recent))
        ):
            column = QVBoxLayout()
            column.setSpacing(6)
            column.addWidget(label(heading, "heading"))
            column.addLayout(items)
            column.addStretch()
            grid.addLayout(column, 2, place)
            grid.setColumnStretch(place, 1)
        grid.addWidget(self.notice, 3, 0, 1, 2)
        page = QWidget()
        centre = QGridLayout(page)
        centre.addWidget(content, 1, 1)
        centre.setRowStretch(0, 2)
        centre.setRowStretch(2, 3)
        for place, stretch in enumerate((1, 100, 1)):
            centre.setColumnStretch(place, stretch)
        self.setWidget(page)

    def list_recent_files(self) -> None:
        for button in self.recent_buttons:
            self._recent.removeWidget(button)
            button.hide()
            button.deleteLater()
        self.recent_buttons = [self._recent_button(path) for path in recent_files()[:_RECENT_SHOWN]]
        for button in self.recent_buttons:
            self._recent.addWidget(button)
            button.show()
        self._no_recent.setVisible(not self.recent_buttons)

    def show_terminal(self) -> None:
        """Which terminal a schedule will be read for. A newcomer has none, and sees nothing of this."""
        chosen = chosen_terminal()
        name = self._shortened(chosen.name) if chosen else _("None")
        self.terminal_button.setText(plain_caption(_("Terminal: {name}").format(name=name)) + "  ▾")
        self.terminal_button.setVisible(bool(chosen or own_terminals()))

    def show_notice(self, text: str) -> None:
        self.notice.show_message(text)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self.notice.hide()
            self.open_button.setFocus()
        self.list_recent_files()
        self.show_terminal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the focus, or else the main one."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            focused = self.focusWidget()
            (focused if isinstance(focused, QPushButton) else self.open_button).click()
        else:
            super().keyPressEvent(event)

    def _brand(self) -> QGridLayout:
        icon = label()
        icon.setPixmap(QIcon(str(resources.FOLDER / "icons" / "quayplan.png")).pixmap(QSize(64, 64)))
        purpose = _(
            "Quay cranes, vehicles and yard cranes for every shift: every ship on time, at the least cost."
        )
        guide = QPushButton(_("User guide"), flat=True)
        guide.clicked.connect(self.help_requested)
        grid = QGridLayout()
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(0)
        grid.addWidget(icon, 0, 0, 2, 1)
        grid.addWidget(label("Quayplan", "brand"), 0, 1)
        grid.addWidget(label(purpose, "muted", wrap=True), 1, 1)
        grid.addWidget(guide, 1, 2)
        grid.setColumnStretch(1, 1)
        return grid

    def _start_card(self) -> QFrame:
        card = QFrame()
        set_role(card, "card")
        hint = _("Or drop the file on this window: Excel or CSV, as the terminal publishes it.")
        buttons = QHBoxLayout()
        for button in (self.open_button, self.new_button):
            button.setMinimumHeight(34)
            buttons.addWidget(button)
        buttons.addStretch()
        buttons.addWidget(self.terminal_button)
        column = QVBoxLayout(card)
        column.setContentsMargins(20, 16, 20, 16)
        column.setSpacing(10)
        column.addWidget(label(_("Start with the ship schedule"), "title"))
        column.addLayout(buttons)
        column.addWidget(label(hint, "muted", wrap=True))
        return card

    def _samples(self) -> QVBoxLayout:
        column = QVBoxLayout()
        for sample in SAMPLES:
            button = _Entry(sample.title, sample.description, "card")
            button.clicked.connect(lambda _checked=False, chosen=sample: self.sample_chosen.emit(chosen))
            self.sample_buttons.append(button)
            column.addWidget(button)
        column.addWidget(self.experiment_button)
        return column

    def _shortened(self, text: str) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, _WIDTH * 2 // 5)

    def _recent_button(self, path: Path) -> QPushButton:
        button = _Entry(self._shortened(path.name), self._shortened(str(path.parent)), "row")
        button.setToolTip(plain_tooltip(str(path)))
        button.clicked.connect(lambda: self.file_chosen.emit(path))
        return button


class _Entry(QPushButton):
    """A button with a name and a few words under it."""

    def __init__(self, name: str, detail: str, role: str) -> None:
        super().__init__()
        card = role == "card"
        set_role(self, role)
        self.setAccessibleName(name)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(*((12, 8, 12, 8) if card else (6, 3, 6, 3)))
        self._column.setSpacing(2 if card else 0)
        self._column.addWidget(label(name, "heading" if card else None, wrap=card))
        self._column.addWidget(label(detail, "muted", wrap=card))

    def sizeHint(self) -> QSize:
        return self._column.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._column.minimumSize()
