"""Starts the window."""

import signal
from pathlib import Path

from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtGui import QIcon

from quayplan import resources
from quayplan.core import __version__
from quayplan.core.files.home import home
from quayplan.core.files.language import preferred_language
from quayplan.gui.frame import preferences
from quayplan.gui.frame.faults import FaultDialog, start_log
from quayplan.gui.main_window import MainWindow
from quayplan.gui.task import Task


def run(path: Path | None = None) -> int:
    """Show the window, with a schedule, a terminal or a project open, until the user closes it."""
    # Qt's own file dialog keeps its state in a file, which belongs in our folder too.
    QSettings.setPath(QSettings.Format.NativeFormat, QSettings.Scope.UserScope, str(home()))
    app = preferences.application()
    start_log()  # after Qt has started, so that a failure to find a screen is still printed
    app.setApplicationName("Quayplan")
    app.setApplicationVersion(__version__)
    app.setWindowIcon(QIcon(str(resources.FOLDER / "icons" / "quayplan.png")))
    preferences.use_language(preferred_language())
    preferences.use_saved_theme()
    app.styleHints().colorSchemeChanged.connect(
        preferences.use_saved_theme, Qt.ConnectionType.QueuedConnection
    )
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Qt's loop would swallow Ctrl+C; the recovery copy stays

    window = MainWindow()
    faults = FaultDialog(window, window.autosave.write_now)
    faults.repeated.connect(window.show_notice)
    faults.install()
    window.show()
    QTimer.singleShot(0, lambda: window.start(Path(path) if path else None))
    try:
        return app.exec()
    finally:
        Task.shut_down()
