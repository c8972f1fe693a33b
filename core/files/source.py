"""Reading a user's file, with a clear error for each way that can fail."""

from pathlib import Path

from quayplan.core.errors import InputError
from quayplan.core.i18n import _


def read_source(path: Path, max_bytes: int) -> bytes:
    """A user's file, whole. Raises `InputError` if it is missing, unreadable or too large."""
    try:
        if path.is_dir():
            raise InputError(_("{file}: this is a folder, not a file.").format(file=path))
        with path.open("rb") as stream:
            too_large = path.stat().st_size > max_bytes
            content = b"" if too_large else stream.read(max_bytes + 1)
    except FileNotFoundError:
        raise InputError(_("{file}: there is no such file.").format(file=path)) from None
    except PermissionError:
        message = _(
            "{file}: the file cannot be read. If it is open in Excel or another program, close it there, "
            "or save a copy and open that. Otherwise ask for permission to read it."
        )
        raise InputError(message.format(file=path)) from None
    except OSError as error:
        message = _("{file}: the file cannot be read ({reason}).")
        raise InputError(message.format(file=path, reason=error.strerror or error)) from None
    if too_large or len(content) > max_bytes:
        message = _("{file}: the file is larger than the limit of {limit} MB.")
        raise InputError(message.format(file=path, limit=max_bytes // 2**20))
    if not content.strip():
        raise InputError(_("{file}: the file is empty.").format(file=path))
    return content
