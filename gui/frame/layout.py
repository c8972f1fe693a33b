"""The window's place and size, and where the user left each named splitter."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from quayplan.gui.settings import settings

_FIRST_SIZE = (1366, 820)


def restore_window(window: QWidget) -> None:
    """As it was left, or the first time as large as suits the screen."""
    stored = settings().value("layout/window")
    if isinstance(stored, QByteArray) and window.restoreGeometry(stored):
        return
    room = window.screen().availableSize()
    window.resize(min(_FIRST_SIZE[0], room.width()), min(_FIRST_SIZE[1], room.height()))
    if room.height() <= _FIRST_SIZE[1]:
        window.setWindowState(Qt.WindowState.WindowMaximized)


def remember_window(window: QWidget) -> None:
    """Store its place and size for the next run."""
    settings().setValue("layout/window", window.saveGeometry())


def restore_splitters(page: QWidget) -> None:
    """Only a splitter that the user moves is remembered: the others go on fitting themselves."""
    for splitter in page.findChildren(QSplitter):
        if splitter.objectName():
            _follow(splitter, f"layout/{splitter.objectName()}")


def _follow(splitter: QSplitter, key: str) -> None:
    if isinstance(stored := settings().value(key), QByteArray):
        splitter.restoreState(stored)
    memory = settings()
    memory.setParent(splitter)  # one that lasts writes its file when the program is idle
    splitter.splitterMoved.connect(lambda: memory.setValue(key, splitter.saveState()))
