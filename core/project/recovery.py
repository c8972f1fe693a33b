"""Copies of unsaved work. They are ordinary project files in the settings folder, one for each window."""

from __future__ import annotations

import contextlib
import json
import uuid
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.home import home
from quayplan.core.files.json_file import json_bytes
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.files.own_folder import folder_to_write
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import SUFFIX, save_project

_FOLDER = "recovery"


@dataclass(frozen=True)
class RecoveryCopy:
    """One window's unsaved work on disk, to be offered back after a crash."""

    path: Path

    @classmethod
    def new(cls) -> RecoveryCopy:
        """Choose a path that no other window uses. The copy itself is not written yet."""
        return cls(folder_to_write(_FOLDER) / f"{uuid.uuid4().hex}{SUFFIX}")

    @classmethod
    def all(cls) -> list[RecoveryCopy]:
        """Newest first, those of windows that are still open included."""
        try:
            copies = [cls(path) for path in (home() / _FOLDER).glob(f"*{SUFFIX}")]
        except OSError:
            return []
        return sorted(copies, key=cls.written, reverse=True)

    @property
    def lock_path(self) -> Path:
        """Held by the window that the copy belongs to."""
        return self.path.with_suffix(".lock")

    @property
    def _origin_path(self) -> Path:
        return self.path.with_suffix(".origin")

    def write(self, project: Project, origin: SeenFile | None) -> None:
        """`origin` is the user's own file as last opened or saved, if there is one. Raises `WriteError`."""
        folder_to_write(_FOLDER)
        if origin != self.origin():
            # Never beside another project's copy: after a crash, Save would overwrite the wrong file.
            self.discard()
            stored = origin and {"path": str(origin.path), "digest": origin.digest}
            write_atomically(self._origin_path, json_bytes(stored))
        save_project(project, self.path)

    def origin(self) -> SeenFile | None:
        """The project file that the work belongs to, if it had one, as it was when the work began."""
        try:
            stored = json.loads(self._origin_path.read_bytes())
            if isinstance(stored, str):  # versions 1.0 and 1.1 kept only the path
                return self._origin_by_age(Path(stored))
            return SeenFile(Path(stored["path"]), stored["digest"])
        except (OSError, ValueError, TypeError, KeyError):
            return None

    def _origin_by_age(self, path: Path) -> SeenFile:
        """The file counts as unchanged only if it is older than the first unsaved edit."""
        with contextlib.suppress(OSError):
            if path.stat().st_mtime <= self._origin_path.stat().st_mtime:
                return SeenFile.now(path)
        return SeenFile(path, None)

    def written(self) -> datetime:
        """When the copy was last saved."""
        try:
            return datetime.fromtimestamp(self.path.stat().st_mtime)
        except OSError:  # its window has just closed
            return datetime.now()

    def discard(self) -> None:
        """Delete the copy's files, passing over any that cannot be deleted."""
        for path in (self.path, self._origin_path):
            with contextlib.suppress(OSError):
                path.unlink()

    def set_aside(self) -> Path:
        """Keep a copy that cannot be read, under a name that is not offered again."""
        aside = self.path.with_suffix(".unreadable")
        try:
            self.path.replace(aside)
        except OSError:
            return self.path
        self.discard()
        return aside
