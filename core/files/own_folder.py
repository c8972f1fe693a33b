"""Folders inside the settings folder, made when they are first needed."""

import contextlib
from pathlib import Path

from quayplan.core.files.home import home


def folder_to_write(name: str = "") -> Path:
    """If the folder cannot be made, the write that follows says so."""
    folder = home() / name
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder
