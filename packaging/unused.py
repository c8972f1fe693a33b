"""What the executable leaves out."""

import sys
import sysconfig
from pathlib import Path

UNUSED_MODULES = [
    # The program uses no network, and hashlib does without OpenSSL.
    *("PySide6.QtNetwork", "ssl", "_ssl", "_hashlib"),
    # Libraries import these where they find them.
    *("PySide6.QtTest", "PySide6.QtUiTools", "pyqtgraph.opengl", "tkinter", "readline", "curses"),
    *("setuptools", "pkg_resources", "packaging"),
]

# By folder: the plugins that stay. Other folders go whole.
_QT_PLUGINS = {
    "iconengines": ("qsvgicon",),
    "imageformats": ("qico", "qjpeg", "qsvg"),
    "platforminputcontexts": ("composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"),
    "platforms": ("qcocoa", "qoffscreen", "qwindows", "qxcb"),
    "platformthemes": ("qxdgdesktopportal",),
    "printsupport": ("cupsprintersupport",),
}
_QT_TRANSLATIONS = ("qtbase_ko.qm",)


def remove_unused_qt_files() -> None:
    """Delete them from the build environment, so that what they link to is not gathered either."""
    if Path(sys.prefix).name != ".venv-build":
        sys.exit("This recipe deletes parts of Qt from its environment. Run python packaging/build.py.")
    pyside = Path(sysconfig.get_path("platlib"), "PySide6")
    qt = pyside if sys.platform == "win32" else pyside / "Qt"
    plugins = (path for path in qt.glob("plugins/*/*") if path.is_file())
    unused = [p for p in plugins if p.stem.removeprefix("lib") not in _QT_PLUGINS.get(p.parent.name, ())]
    unused += [path for path in qt.glob("translations/*.qm") if path.name not in _QT_TRANSLATIONS]
    unused += pyside.glob("opengl32sw.dll")
    for path in unused:
        path.unlink()
