"""Plain controls, set up in one line."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QMenu,
    QPushButton,
    QScrollArea,
    QSplitter,
    QWidget,
)

from quayplan.gui.widgets import set_primary


def button(text: str, run: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setToolTip(tip)
    made.clicked.connect(lambda: run())
    return made


def menu_button(text: str, fill: Callable[[QMenu], object]) -> QPushButton:
    made = QPushButton(text)
    menu = QMenu(made)
    fill(menu)
    made.setMenu(menu)
    return made


def splitter(name: str, orientation: Qt.Orientation, sizes: Mapping[QWidget, int]) -> QSplitter:
    """The window remembers its position by `name`."""
    made = QSplitter(orientation, handleWidth=8)
    made.setObjectName(name)
    for widget in sizes:
        made.addWidget(widget)
    made.setSizes(list(sizes.values()))
    return made


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area


def dialog_buttons(dialog: QDialog, yes: QPushButton) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.addButton(yes, QDialogButtonBox.ButtonRole.AcceptRole)
    set_primary(yes, True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons
