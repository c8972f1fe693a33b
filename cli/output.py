"""Where a subcommand's results go: files, JSON and the standard streams."""

from __future__ import annotations

import argparse
import contextlib
import errno
import json
import os
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from quayplan.core.errors import InputError, QuayplanError, WriteError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.json_file import json_bytes
from quayplan.core.files.on_disk import is_same_file, real_path
from quayplan.core.i18n import _

if TYPE_CHECKING:  # it brings numpy, which the window's start and `inspect` can do without
    from quayplan.core.model.plan import Plan

STANDARD_OUTPUT = "-"
DONE, SHORTFALL = 0, 3
_READ_BY_PEOPLE = 200_000  # bytes of JSON; more is left on one line, which is several times as fast to write


def exit_code(plan: Plan) -> int:
    return SHORTFALL if plan.unserved else DONE


def add_json_argument(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--json", metavar="FILE|-", help=_("write the result as JSON; - is standard output"))


def say(*lines: str, json_target: str | Path | None = None) -> None:
    """Print for a person: on standard output, unless the JSON goes there."""
    _print("\n".join(lines) + "\n", sys.stderr if json_target == STANDARD_OUTPUT else sys.stdout)


def warn(*lines: str) -> None:
    """Print on standard error. If that fails there is nowhere to say so, and the work goes on."""
    with contextlib.suppress(WriteError):
        _print("".join(f"{line}\n" for line in lines), sys.stderr)


def write_json(data: Any, target: str | Path) -> None:
    content = json_bytes(data)
    if len(content) < _READ_BY_PEOPLE:
        content = json_bytes(data, indent=1)
    if str(target) == STANDARD_OUTPUT:
        _print(_ascii(content.decode("utf-8")), sys.stdout)
    else:
        write_atomically(Path(target), content)


def _ascii(content: str) -> str:
    """The same JSON with escapes for all but ASCII, since a shell decodes a pipe in its own code page."""
    return re.sub(r"[^\x00-\x7f]+", lambda letters: json.dumps(letters[0])[1:-1], content)


def _print(content: str, stream: Any) -> None:
    try:
        stream.write(content)
        stream.flush()
    except OSError as error:
        # A closed pipe, which Windows reports as EINVAL, only means that its reader has all it wants.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            message = _("{file} cannot be written. {advice}")
            raise WriteError(message.format(file=stream.name, advice=error.strerror)) from error
        with contextlib.suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())  # else Python's last flush fails too


def check_outputs(outputs: list[str | Path | None], inputs: list[str | Path | None]) -> None:
    """Refuse, before any long work, an output that cannot be written or that would replace an input."""
    targets = [Path(name) for name in outputs if name is not None and str(name) != STANDARD_OUTPUT]
    for number, target in enumerate(targets):
        try:
            if any(_same_file(target, Path(source)) for source in inputs if source):
                problem = _("It is an input of this command, and would be lost. Choose another name.")
            elif any(_same_file(target, other) for other in targets[:number]):
                problem = _("It is named for two outputs. Choose another name.")
            else:
                problem = _obstacle(target)
        except OSError as error:
            problem = _("{reason}. Try another name or folder.").format(reason=error.strerror or error)
        if problem:
            raise InputError(_("{file} cannot be written. {advice}").format(file=target, advice=problem))


def write_each(outputs: Sequence[tuple[str | Path | None, Callable[[], object]]]) -> list[str]:
    """Call the writer of each output that has a target, and return a line for each file.

    One that fails does not stop the others, since the work behind them may have taken long.
    The `WriteError` at the end then says of every file whether it was saved.
    """
    saved, failures = [], []
    for target, write in outputs:
        if not target:
            continue
        try:
            write()
        except QuayplanError as error:
            failures.append(str(error))
        else:
            if target != STANDARD_OUTPUT:
                saved.append(_("Saved {file}").format(file=target))
    if failures:
        raise WriteError("\n".join([*failures, *saved]))
    return saved


def require_suffix(path: Path | None, *suffixes: str) -> None:
    if path is not None and path.suffix.lower() not in suffixes:
        message = _("{file}: the name must end in {suffixes}.")
        raise InputError(message.format(file=path, suffixes=" / ".join(suffixes)))


def _same_file(first: Path, second: Path) -> bool:
    """A device, such as /dev/null, may take any number of outputs."""
    return is_same_file(first, second) and (first.is_file() or not first.exists())


def _obstacle(target: Path) -> str:
    folder = real_path(target).parent
    if target.is_dir():
        return _("That is the name of a folder. Choose another name.")
    if target.exists() and not target.is_file():  # a device or a pipe
        return ""
    if not folder.is_dir():
        return _("Its folder does not exist. Choose another folder.")
    if not os.access(folder, os.W_OK) or (target.exists() and not _opens_for_writing(target)):
        return _(
            "It is open in another program such as Excel, or it or its folder is read-only. "
            "Close it and try again, or save it somewhere else."
        )
    return ""


def _opens_for_writing(path: Path) -> bool:
    try:
        path.open("r+b").close()
    except PermissionError:
        return False
    return True
