"""Keeps the libraries of other programs on the building computer out of the executable.

PyInstaller looks for a library wherever the system would. So with Anaconda on PATH, its ICU would be packed,
and Qt would load that in place of Windows's own.
"""

import os
import sys
from collections.abc import Iterable
from pathlib import Path

_SEARCH_VARIABLES = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH")


def narrow_library_search() -> None:
    """Leave only the folders of this Python and of the system in the variables that PyInstaller searches."""
    for name in ("PATH",) if sys.platform == "win32" else _SEARCH_VARIABLES:
        folders = os.environ.pop(name, "").split(os.pathsep)
        if kept := [folder for folder in folders if _is_trusted(Path(folder))]:
            os.environ[name] = os.pathsep.join(kept)
    if sys.platform == "win32":
        system = str(Path(os.environ["SYSTEMROOT"], "System32"))
        os.environ["PATH"] = os.pathsep.join(filter(None, (system, os.environ.get("PATH"))))


def require_trusted(libraries: Iterable[Path]) -> None:
    """End the build if a library is from elsewhere. Only Windows keeps its own in one known folder."""
    if sys.platform == "win32" and (foreign := [str(path) for path in libraries if not _is_trusted(path)]):
        sys.exit("These libraries belong to another program on this computer:\n" + "\n".join(foreign))


def _is_trusted(path: Path) -> bool:
    roots = filter(None, (sys.prefix, sys.base_prefix, os.environ.get("SYSTEMROOT")))
    return path.is_absolute() and any(path.resolve().is_relative_to(Path(root).resolve()) for root in roots)
