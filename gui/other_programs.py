"""Starting another program, such as Excel, without making it load our libraries."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import PySide6

# PyInstaller and PySide6 put their own folders into these.
_FOLDER_LISTS = ("PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")
# With these, a program that is also packed with PyInstaller would take itself for a part of ours.
_LOADER_VARIABLES = ("_PYI_", "LD_LIBRARY_PATH_ORIG")


@contextmanager
def clean_environment() -> Iterator[None]:
    """What is started inside this inherits none of our folders. Our later imports need them back."""
    bundle: str | None = getattr(sys, "_MEIPASS", None)
    before = dict(os.environ)
    cleaned = _without_folders(before, Path(bundle or Path(PySide6.__file__).parent))
    changed = [name for name in before if cleaned.get(name) != before[name]]
    _set_variables(changed, cleaned)
    if bundle:
        _set_dll_directory(None)
    try:
        yield
    finally:
        _set_variables(changed, before)
        if bundle:
            _set_dll_directory(bundle)


def _without_folders(variables: Mapping[str, str], own_folder: Path) -> dict[str, str]:
    cleaned = {name: value for name, value in variables.items() if not name.startswith(_LOADER_VARIABLES)}
    for name in cleaned.keys() & _FOLDER_LISTS:
        folders = cleaned.pop(name).split(os.pathsep)
        if others := [folder for folder in folders if not Path(folder).is_relative_to(own_folder)]:
            cleaned[name] = os.pathsep.join(others)
    return cleaned


def _set_variables(names: Sequence[str], values: Mapping[str, str]) -> None:
    for name in names:
        if name in values:
            os.environ[name] = values[name]
        else:
            os.environ.pop(name, None)


def _set_dll_directory(folder: str | None) -> None:
    """Windows hands this folder down to child processes, apart from the variables."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.SetDllDirectoryW(folder)
