"""The language and the theme of the running program."""

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from quayplan import resources
from quayplan.core import i18n
from quayplan.gui.settings import settings
from quayplan.gui.theme import THEMES, apply_theme

_LOCALES = {"en": "en_US", "ko": "ko_KR"}  # both spell numbers as core.text does


def application() -> QApplication:
    """The one `QApplication`, made if there is none yet."""
    existing = QApplication.instance()
    return existing if isinstance(existing, QApplication) else QApplication(["quayplan"])


def use_language(code: str) -> None:
    """For our own texts, and for Qt's buttons, dialogs and calendars. Widgets that exist keep theirs."""
    i18n.set_language(code)
    QLocale.setDefault(QLocale(_LOCALES[i18n.language()]))
    app = application()
    for name, folder in (
        ("qtbase", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)),
        ("qt-gaps", str(resources.FOLDER / "translations")),  # what Qt's own catalogue lacks
    ):
        translator = app.findChild(QTranslator, name) or QTranslator(app)
        translator.setObjectName(name)
        app.removeTranslator(translator)
        if translator.load(f"{name}_{i18n.language()}", folder):
            app.installTranslator(translator)


def saved_theme() -> str:
    """One of `THEMES`; the system's until the user chooses."""
    theme = str(settings().value("theme"))
    return theme if theme in THEMES else "system"


def use_saved_theme() -> None:
    """Apply it to the whole program."""
    apply_theme(application(), saved_theme())


def choose_theme(theme: str) -> None:
    """Apply a theme, and keep it for later runs."""
    settings().setValue("theme", theme)
    use_saved_theme()
