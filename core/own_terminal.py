"""The terminal that the user described last. It is kept in the settings folder, for next week's schedule."""

import contextlib
from dataclasses import replace

from quayplan.core.errors import InputError, WriteError
from quayplan.core.files.home import home
from quayplan.core.files.own_folder import folder_to_write
from quayplan.core.files.terminal_file import load_terminal, save_terminal
from quayplan.core.model.terminal import Terminal
from quayplan.core.samples import SAMPLES

_FILE = "last-terminal.json"


def own_terminal(current: Terminal) -> Terminal | None:
    """The current terminal if it is the user's own, else the one remembered."""
    if _is_own(current):
        return current
    try:
        return load_terminal(home() / _FILE)
    except InputError:
        return None


def remember_terminal(terminal: Terminal) -> None:
    """An assumed terminal or a sample's is passed over. So is a failure: this is only a convenience."""
    if _is_own(terminal):
        with contextlib.suppress(WriteError):
            save_terminal(terminal, folder_to_write() / _FILE)


def _is_own(terminal: Terminal) -> bool:
    """A sample that is tried under the other time model is still a sample."""
    samples = (replace(load_terminal(s.terminal_path), time_model=terminal.time_model) for s in SAMPLES)
    return not terminal.assumed and terminal not in samples
