"""Plain controls, set up in one line."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QMenu,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from quayplan.gui.widgets import set_primary


def button(text: str, run: Callable[[], object], tip: str = "") -> QPushButton:
    """A button that calls `run` with no arguments."""
    made = QPushButton(text)
    made.setToolTip(tip)
    made.clicked.connect(lambda: run())
    return made


def menu_button(text: str, fill: Callable[[QMenu], object]) -> QPushButton:
    """A button that opens a menu, to which `fill` adds the items."""
    made = QPushButton(text)
    menu = QMenu(made)
    fill(menu)
    made.setMenu(menu)
    return made


def splitter(name: str, orientation: Qt.Orientation, shares: Mapping[QWidget, int]) -> QSplitter:
    """Each part with its share of the room. The window remembers its position by `name`."""
    made = QSplitter(orientation, handleWidth=8)
    made.setObjectName(name)
    for widget in shares:
        made.addWidget(widget)
    made.setCollapsible(0, False)
    made.setSizes([1000 * share for share in shares.values()])
    return made


def stacked(*parts: QWidget | QHBoxLayout, spacing: int = 4) -> QWidget:
    """The parts one above the other, with no margin."""
    widget = QWidget()
    column = QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(spacing)
    for part in parts:
        if isinstance(part, QWidget):
            column.addWidget(part)
        else:
            column.addLayout(part)
    return widget


def scrolling(widget: QWidget) -> QScrollArea:
    """The widget in a frameless area that scrolls when it has too little room."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area


def dialog_buttons(dialog: QDialog, yes: QPushButton) -> QDialogButtonBox:
    """`yes` and Cancel."""
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.addButton(yes, QDialogButtonBox.ButtonRole.AcceptRole)
    set_primary(yes, True)
    yes.setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def choice_box(name: str, choices: Sequence[str]) -> QComboBox:
    """A drop-down list that has no label beside it. `name` is for screen readers."""
    box = QComboBox()
    box.setAccessibleName(name)
    box.addItems(choices)
    return box


def count_box(name: str, least: int, most: int, value: int) -> QSpinBox:
    """A field for a whole number. `name` is for screen readers."""
    box = QSpinBox(minimum=least, maximum=most, value=value)
    box.setAccessibleName(name)
    box.setAlignment(Qt.AlignmentFlag.AlignRight)
    box.setGroupSeparatorShown(True)
    return box


class NumberBox(QDoubleSpinBox):
    """Shows no needless zeros, and reports a typed value once it is complete."""

    def __init__(self, least: float, most: float, unit: str = "", *, whole: bool = False) -> None:
        super().__init__()
        self.setKeyboardTracking(False)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setDecimals(0 if whole else 2)
        self.setRange(least, most)
        self.setSuffix(f" {unit}" if unit else "")

    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 12).replace(self.locale().groupSeparator(), "")

    def show_value(self, value: float) -> None:
        """Without reporting it."""
        self.blockSignals(True)
        self.setValue(value)
        self.blockSignals(False)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0" * 7) + 34, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


class ActionRow(QWidget):
    """A row of flat buttons, as for the corner of a tab bar."""

    def __init__(self) -> None:
        super().__init__()
        self._buttons: list[QToolButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 2)
        self._row.setSpacing(2)

    def show_actions(self, actions: Sequence[QAction]) -> None:
        """A button for each action, in place of those before."""
        if list(actions) == [each.defaultAction() for each in self._buttons]:
            return
        for old in self._buttons:
            old.hide()
            old.deleteLater()
        self._buttons = [QToolButton(autoRaise=True) for _action in actions]
        for made, action in zip(self._buttons, actions, strict=True):
            made.setDefaultAction(action)
            self._row.addWidget(made)
            made.show()


class ProgressBar(QProgressBar):
    """A slim bar with no text, to stand in a row of buttons."""

    def __init__(self) -> None:
        super().__init__(textVisible=False)
        self.setMinimumSize(40, 8)
        self.setMaximumSize(160, 8)
        self.show_fraction(0)

    def show_fraction(self, fraction: float) -> None:
        """Until there is progress to show, the bar sweeps to and fro."""
        self.setMaximum(100 if fraction >= 0.01 else 0)
        self.setValue(round(100 * fraction))
