"""Writing a file so that a failure at any step leaves the old one whole."""

import contextlib
import errno
import os
import shutil
import time
import uuid
from pathlib import Path

from quayplan.core.errors import WriteError
from quayplan.core.i18n import _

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


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside `path`, then swap the finished file in. Raises `WriteError`, saying what to do."""
    try:
        _write(path, content)
    except (OSError, ValueError) as error:  # the latter for a name that no file can have
        raise WriteError(
            _("{file} was not saved. {advice}").format(file=path, advice=_advice(error))
        ) from error


def _write(path: Path, content: bytes) -> None:
    target = Path(os.path.realpath(path))  # a link keeps pointing at the new content
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "")
    if path.exists() and not path.is_file():  # a device or a pipe cannot be swapped
        path.write_bytes(content)
        return
    draft = target.parent / f".quayplan-{uuid.uuid4().hex[:12]}.tmp"
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        _replace(draft, target)
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _replace(draft: Path, target: Path) -> None:
    for pause in _RETRY_SECONDS:
        try:
            draft.replace(target)
            return
        except PermissionError:
            time.sleep(pause)
    draft.replace(target)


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
