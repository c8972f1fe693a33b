"""Which file a path names, and whether it has changed since the program last read or wrote it."""

from __future__ import annotations

import contextlib
import hashlib
import os
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class SeenFile:
    """A file as it was when it was read or written, so that another's later save can be noticed.

    The content is compared and not the time, which a shared folder keeps coarsely or by another clock.
    Give it to `write_atomically`, and keep the one that comes back for the next write.
    """

    path: Path
    digest: str | None  # of the content; None if there was no file, or its content is not known

    @classmethod
    def now(cls, path: Path) -> SeenFile:
        """Call this before reading: a save in between then raises a needless question, and loses nothing."""
        try:
            return cls(path.absolute(), _digest_of_file(path))
        except (OSError, ValueError):  # the read that follows says why
            return cls(path.absolute(), None)

    @classmethod
    def holding(cls, path: Path, content: bytes) -> SeenFile:
        """The file as it is once `content` has been written to it."""
        return cls(path.absolute(), hashlib.sha256(content).hexdigest())

    def has_changed(self) -> bool:
        """Whether it holds something else now. A file that has gone holds nothing that could be lost.

        Raises `OSError` if it is there but cannot be read.
        """
        return _digest_of_file(self.path) not in (self.digest, None)


def real_path(path: Path) -> Path:
    """The path with its links followed, or only made absolute on a drive that cannot say where they lead.

    Drives that are mounted with WinFsp, as by rclone and SSHFS, answer with Windows's error 1005.
    """
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return Path(os.path.normpath(path.absolute()))


def is_same_file(first: Path, second: Path) -> bool:
    """Whether two paths name one file, which need not exist yet."""
    with contextlib.suppress(OSError):
        if first.stat().st_ino:  # some drives give every file the number 0
            return first.samefile(second)
    return os.path.normcase(real_path(first)) == os.path.normcase(real_path(second))


def _digest_of_file(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
