"""Writing a file so that a failure at any step leaves the old one whole, and nobody's save is lost."""

import contextlib
import errno
import hashlib
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path

from quayplan.core.errors import FileChangedError, WriteError
from quayplan.core.files.on_disk import SeenFile, is_same_file, real_path
from quayplan.core.i18n import _

_DRAFTS = ".quayplan-*.tmp"
_ABANDONED_SECONDS = 3600  # no save takes this long
_RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4)  # Excel and sync clients hold files briefly on Windows
_NETWORK_LOST = (errno.ENETDOWN, errno.ENETUNREACH, errno.EHOSTDOWN, errno.EHOSTUNREACH, errno.ESTALE)
_WINDOWS_SHARE_LOST = (
    51,
    53,
    55,
    59,
    64,
    67,
    1222,
    1231,
)  # ERROR_BAD_NETPATH, ERROR_NETNAME_DELETED and the like


class _HeldError(OSError):
    """The swap failed because another program has the file open, or is saving it too."""


def write_atomically(path: Path, content: bytes, seen: SeenFile | None = None) -> SeenFile:
    """Write beside `path`, then swap the finished file in. Raises `WriteError`, saying what to do.

    If `seen` is of this file and it has changed since, the error is a `FileChangedError`.
    """
    written = SeenFile.holding(path, content)
    with _failure_explained(path):
        if seen and (not is_same_file(seen.path, path) or SeenFile.now(path) == written):
            seen = None
        _write(path, content, seen)
    return written


def write_atomically_with(path: Path, write: Callable[[Path], object]) -> None:
    """As `write_atomically`, for a library that writes only to a named file."""
    with _failure_explained(path), _draft_of(real_path(path)) as draft:
        write(draft)
        content = draft.read_bytes()
    write_atomically(path, content)


@contextlib.contextmanager
def _failure_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:  # the latter for a name that no file can have
        message = _("{file} was not saved. {advice}")
        raise WriteError(message.format(file=path, advice=_advice(error))) from error


def _write(path: Path, content: bytes, seen: SeenFile | None) -> None:
    target = real_path(path)  # a link keeps pointing at the new content
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "")
    if path.exists() and not path.is_file():  # a device or a pipe cannot be swapped
        path.write_bytes(content)
        return
    for pause in _RETRY_SECONDS:
        try:
            _swap_in(target, content, seen)
            return
        except _HeldError:
            time.sleep(pause)
    _swap_in(target, content, seen)


def _swap_in(target: Path, content: bytes, seen: SeenFile | None) -> None:
    """The order of the steps does the work of a lock, with none that a killed program could leave held.

    Of two programs that save at once, the one that made its draft later removes the other's. So the other's
    swap either fails and is tried again, or has already happened and is noticed as a change.
    """
    with _draft_of(target) as draft:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        _remove_other_drafts(target, draft)
        if seen and seen.has_changed():
            message = _("{file} was not saved, because another window or person has changed it meanwhile.")
            raise FileChangedError(message.format(file=seen.path))
        try:
            draft.replace(target)
        except (PermissionError, FileNotFoundError) as error:
            raise _HeldError(errno.EBUSY, error.strerror) from error


@contextlib.contextmanager
def _draft_of(target: Path) -> Iterator[Path]:
    """A free name beside the target. Whatever is left under it is removed afterwards."""
    draft = target.parent / f"{_draft_prefix(target)}{uuid.uuid4().hex[:8]}.tmp"
    try:
        yield draft
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _draft_prefix(target: Path) -> str:
    """It is short whatever the target's name, since Windows limits the length of a path."""
    name = ascii(target.name.casefold()).encode("ascii")
    return f".quayplan-{hashlib.sha256(name).hexdigest()[:8]}-"


def _remove_other_drafts(target: Path, own_draft: Path) -> None:
    """Remove those of the same file, and old ones of any file, which only a killed program leaves."""
    prefix = _draft_prefix(target)
    with contextlib.suppress(OSError):
        now = own_draft.stat().st_mtime  # by the folder's own clock
        for draft in set(target.parent.glob(_DRAFTS)) - {own_draft}:
            with contextlib.suppress(OSError):
                if draft.name.startswith(prefix) or now - draft.stat().st_mtime > _ABANDONED_SECONDS:
                    draft.unlink()


def _advice(error: OSError | ValueError) -> str:
    if not isinstance(error, OSError):
        return _("{reason}. Try another name or folder.").format(reason=error)
    if error.errno in _NETWORK_LOST or getattr(error, "winerror", None) in _WINDOWS_SHARE_LOST:
        return _("Its network folder cannot be reached. Reconnect and try again, or save it somewhere else.")
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return _("The disk is full. Free some space, or save to another disk.")
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return _("Its folder does not exist. Choose another folder.")
    if error.errno == errno.EISDIR:
        return _("That is the name of a folder. Choose another name.")
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY):
        return _(
            "It is open in another program such as Excel, or it or its folder is read-only. "
            "Close it and try again, or save it somewhere else."
        )
    return _("{reason}. Try another name or folder.").format(reason=error.strerror or error)
