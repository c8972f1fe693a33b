"""Which language to speak, for the window and the command line alike."""

import locale
import os
import re
import sys
from pathlib import Path

from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.home import home
from quayplan.core.files.own_folder import folder_to_write
from quayplan.core.i18n import LANGUAGES


def preferred_language() -> str:
    """That of the variable QUAYPLAN_LANGUAGE, else the saved choice, else the system's."""
    return _known(os.environ.get("QUAYPLAN_LANGUAGE") or saved_language() or system_language())


def saved_language() -> str | None:
    """The code of the language that the user chose, if one is saved and we have it."""
    try:
        code = (home() / "language").read_text(encoding="utf-8", errors="replace").strip()
    except OSError:
        return None
    return code if code in LANGUAGES else None


def save_language(code: str | None) -> None:
    """`None` follows the system again. Raises `WriteError`."""
    write_atomically(folder_to_write() / "language", (code or "").encode("utf-8"))


def system_language() -> str:
    """The one of our languages that suits the operating system's setting."""
    if sys.platform == "win32":
        import ctypes

        return _known(locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ""))
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return _known(value)
    return _known(_mac_language() if sys.platform == "darwin" else "")


def _mac_language() -> str:
    """A program started from the Finder has no LANG."""
    import plistlib

    try:
        content = (Path.home() / "Library/Preferences/.GlobalPreferences.plist").read_bytes()
        return str(plistlib.loads(content)["AppleLanguages"][0])
    except (OSError, ValueError, LookupError):
        return ""


def _known(code: str) -> str:
    short = re.split(r"[-_.:@]", code)[0].lower()
    return short if short in LANGUAGES else "en"
