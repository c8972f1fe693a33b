"""What the window remembers between runs."""

from pathlib import Path

from PySide6.QtCore import QSettings

from quayplan.core.files.home import home

_RECENT_FILES = 8


def settings() -> QSettings:
    return QSettings(str(home() / "window.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    """Newest first. They are not looked for: a network drive that is away would hold up the window."""
    stored = settings().value("recent_files")
    names = stored if isinstance(stored, list) else [stored]  # an ini file gives a list of one as its item
    return [Path(name) for name in names if name and isinstance(name, str)]


def remember_file(path: Path) -> None:
    path = path.absolute()
    set_recent_files([path, *(other for other in recent_files() if other != path)])


def set_recent_files(paths: list[Path]) -> None:
    settings().setValue("recent_files", [str(path) for path in paths[:_RECENT_FILES]])
