"""The terminals that the user has kept for later schedules: terminal files in the settings folder."""

import contextlib
import re
import uuid
from dataclasses import dataclass, field, fields, replace
from functools import cache
from itertools import count
from pathlib import Path

from quayplan.core.errors import InputError, WriteError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.home import home
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.files.own_folder import folder_to_write
from quayplan.core.files.terminal_file import load_terminal, save_terminal
from quayplan.core.i18n import _, language
from quayplan.core.model.terminal import Terminal
from quayplan.core.samples import SAMPLES

_FOLDER = "terminals"
_CHOSEN = "chosen"  # holds the name of one of the folder's files, or nothing
_FORMAT_1_FILE = "last-terminal.json"


@dataclass(frozen=True)
class OwnTerminal:
    """A remembered terminal. Its file stays the same when it is edited or renamed."""

    path: Path
    terminal: Terminal
    seen: SeenFile = field(compare=False)  # its file, when `terminal` was read from it

    @property
    def name(self) -> str:
        """What to list it as."""
        return self.terminal.name or _("Untitled")


def own_terminals() -> list[OwnTerminal]:
    """All that can be read, by name."""
    paths = [home() / _FORMAT_1_FILE]
    if _migrated():
        try:
            paths = sorted((home() / _FOLDER).glob("*.json"))
        except OSError:
            return []
    return sorted(filter(None, map(own_terminal_at, paths)), key=lambda own: own.name.casefold())


def own_terminal_at(path: Path | None) -> OwnTerminal | None:
    """The terminal as its file has it now. None if it has been removed, or is damaged."""
    if path is None:
        return None
    seen = SeenFile.now(path)
    try:
        return OwnTerminal(path, load_terminal(path), seen)
    except InputError:
        return None


def chosen_terminal() -> OwnTerminal | None:
    """The one that a new schedule is read for. With none, a terminal is assumed from the schedule."""
    if not _migrated():
        return own_terminal_at(home() / _FORMAT_1_FILE)
    name = _chosen_name()
    return own_terminal_at(home() / _FOLDER / name) if name else None


def choose_terminal(own: OwnTerminal | None) -> None:
    """Set `chosen_terminal`. Raises `WriteError`."""
    write_atomically(folder_to_write(_FOLDER) / _CHOSEN, own.path.name.encode() if own else b"")


def remember_terminal(terminal: Terminal, instead_of: OwnTerminal | None = None) -> OwnTerminal:
    """Keep a terminal, and choose it. A name that another has gets a number.

    Raises `WriteError`, also if the file of `instead_of` has changed since it was read.
    """
    taken = _names_beside(instead_of)
    names = (f"{terminal.name} ({n})".strip() if n > 1 else terminal.name for n in count(1))
    terminal = replace(terminal, name=next(name for name in names if name.casefold() not in taken))
    file = instead_of.path.name if instead_of else f"{uuid.uuid4().hex[:12]}.json"
    path = folder_to_write(_FOLDER) / file
    seen = save_terminal(terminal, path, instead_of.seen if instead_of else None)
    own = OwnTerminal(path, terminal, seen)
    choose_terminal(own)
    return own


def rename_terminal(own: OwnTerminal, name: str) -> None:
    """Raises `InputError` for a name that is empty or taken, and `WriteError`."""
    if not (name := name.strip()):
        raise InputError(_("A terminal needs a name."))
    if name.casefold() in _names_beside(own):
        raise InputError(_("There is already a terminal called “{name}”.").format(name=name))
    latest = own_terminal_at(own.path) or own  # another window may have changed it since it was listed
    save_terminal(replace(latest.terminal, name=name), latest.path, latest.seen)


def forget_terminal(own: OwnTerminal) -> None:
    """Projects that were made with it keep their own copy. Raises `WriteError`."""
    try:
        own.path.unlink(missing_ok=True)
    except OSError as error:
        message = _("{file} cannot be removed ({reason}).")
        raise WriteError(message.format(file=own.path, reason=error.strerror or error)) from error


def namesake(terminal: Terminal) -> OwnTerminal | None:
    """The remembered terminal that this one is a version of.

    That is the likest of those with its name and quay, or one that has been renamed and is otherwise equal.
    """

    def differences(own: OwnTerminal) -> tuple[int, bool]:
        names = (each.name for each in fields(Terminal) if each.name != "name")
        apart = sum(getattr(own.terminal, name) != getattr(terminal, name) for name in names)
        return apart, own.terminal.name != terminal.name

    def is_version(own: OwnTerminal) -> bool:
        ours, theirs = set(own.terminal.berth_names), set(terminal.berth_names)
        named = _unnumbered(own.terminal.name) == _unnumbered(terminal.name)
        return named and (ours <= theirs or theirs <= ours)

    terminals = own_terminals()
    versions = [own for own in terminals if is_version(own)]
    return min(
        versions or [own for own in terminals if not differences(own)[0]], key=differences, default=None
    )


def is_sample(terminal: Terminal) -> bool:
    """A sample that is tried under the other time model is still a sample."""
    return any(
        terminal == replace(sample, time_model=terminal.time_model)
        for sample in _sample_terminals(language())
    )


def is_named_as_sample(terminal: Terminal) -> bool:
    """Also true of a sample that a remedy has changed, or that another version or language has saved."""
    return any(terminal.name in sample.terminal_names for sample in SAMPLES)


@cache
def _sample_terminals(_language: str) -> tuple[Terminal, ...]:
    """As their files have them, and with their names in the user's language."""
    return tuple(
        each for sample in SAMPLES for each in (load_terminal(sample.terminal_path), sample.terminal())
    )


def _unnumbered(name: str) -> str:
    return re.sub(r"\s*\(\d+\)$", "", name).casefold()


def _names_beside(own: OwnTerminal | None) -> set[str]:
    others = (other for other in own_terminals() if not own or other.path.name != own.path.name)
    return {other.terminal.name.casefold() for other in others}


def _chosen_name() -> str | None:
    try:
        return Path((home() / _FOLDER / _CHOSEN).read_text(encoding="utf-8", errors="replace").strip()).name
    except OSError:
        return None


def _migrated() -> bool:
    """Take in the one terminal of a format 1 settings folder, once. False if the folder cannot be written."""
    if _chosen_name() is not None or not (old := own_terminal_at(home() / _FORMAT_1_FILE)):
        return True
    with contextlib.suppress(WriteError):
        save_terminal(old.terminal, folder_to_write(_FOLDER) / _FORMAT_1_FILE)
        choose_terminal(old)
        return True
    return False
