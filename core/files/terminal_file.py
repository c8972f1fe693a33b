"""The terminal file."""

from pathlib import Path

from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.json_file import json_bytes, load_json
from quayplan.core.files.records import decode, encode
from quayplan.core.model.terminal import Terminal

FORMAT = 2


def load_terminal(path: str | Path) -> Terminal:
    """Read a terminal file. Raises `InputError`, which names the file and what is wrong in it."""
    return load_json(Path(path), FORMAT, lambda _version, data: decode(Terminal, data))


def save_terminal(terminal: Terminal, path: str | Path) -> None:
    """Write a terminal file. If that fails, any old file stays whole."""
    data = {"format": FORMAT, **encode(terminal)}
    if not terminal.assumed:
        del data["assumed"]
    write_atomically(Path(path), json_bytes(data, indent=1))
