"""The terminal file."""

from pathlib import Path
from typing import Any

from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.json_file import json_bytes, load_json
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.files.records import decode, encode
from quayplan.core.model.orders import Ordering
from quayplan.core.model.terminal import Terminal

FORMAT = 3

# Fields that are written only when they have another value than this.
_UNSAID = {
    "assumed": False,
    "calendar": [],
    "quay_cranes": [],
    "vessels": [],
    "ordering": encode(Ordering()),
    "addressee": "",
    "late_tolerance_minutes": 30,
    "extra_cost_factor": 1,
    "rostered": 0,
}


def load_terminal(path: str | Path) -> Terminal:
    """Read a terminal file. Raises `InputError`, which names the file and what is wrong in it."""
    return load_json(Path(path), FORMAT, lambda _version, data: decode(Terminal, data))


def save_terminal(terminal: Terminal, path: str | Path, seen: SeenFile | None = None) -> SeenFile:
    """Write a terminal file, a line for each record. See `write_atomically` for `seen` and the errors."""
    data = {"format": FORMAT, **_shortened(encode(terminal))}
    for entry in data.get("calendar", ()):
        if entry["cost_factor"] == 1:
            del entry["cost_factor"]
    fields = (b" %b: %b" % (_line(name), _laid_out(name, value)) for name, value in data.items())
    return write_atomically(Path(path), b"{\n%b\n}\n" % b",\n".join(fields), seen)


def _shortened(data: Any) -> Any:
    if isinstance(data, dict):
        return {k: _shortened(v) for k, v in data.items() if k not in _UNSAID or v != _UNSAID[k]}
    return [_shortened(item) for item in data] if isinstance(data, list) else data


def _laid_out(name: str, value: Any) -> bytes:
    if name == "equipment":
        return b"{\n  %b\n }" % b",\n  ".join(b"%b: %b" % (_line(k), _line(v)) for k, v in value.items())
    if isinstance(value, list) and value:
        return b"[\n  %b\n ]" % b",\n  ".join(map(_line, value))
    return _line(value)


def _line(value: Any) -> bytes:
    return json_bytes(value).rstrip()
