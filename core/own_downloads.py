"""The downloads that are kept with a remembered terminal, in the settings folder.

Each is a file of its own that is named after its content and never rewritten. So two windows, or two people
with a shared folder, can only add to each other's.
"""

import hashlib
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cache, lru_cache
from pathlib import Path

from quayplan.core.errors import InputError, WriteError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.home import home
from quayplan.core.files.json_file import json_bytes, load_json
from quayplan.core.files.own_folder import folder_to_write
from quayplan.core.files.records import decode, encode
from quayplan.core.history.downloads import Folder, read_download, read_folder
from quayplan.core.history.history import History
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.own_terminal import OwnTerminal, namesake
from quayplan.core.samples import SAMPLES, Sample

_FOLDER = "downloads"
_FORMAT = 3
_NO_TIME = "0000-00-00_0000"  # so that it sorts first
_LEARNED_FROM = 120  # the latest downloads


@dataclass(frozen=True)
class KeptDownload:
    """A schedule as it was read from a file."""

    schedule: Schedule
    path: Path | None = None  # None for a sample's, which cannot be changed
    damage: str = ""  # why its file cannot be read. The schedule then has only a name.


def kept_downloads(terminal: Terminal, most: int | None = None) -> list[KeptDownload]:
    """The terminal's, oldest first, or only the `most` latest. A sample's terminal starts with its own."""
    own = namesake(terminal)
    try:
        paths = sorted((home() / _folder_of(own)).glob("*.json")) if own else []
    except OSError:
        paths = []
    if not paths:
        samples = (sample for sample in SAMPLES if terminal.name in sample.terminal_names)
        return [KeptDownload(each) for sample in samples for each in _downloads_of(sample)]
    return [_kept_at(path) for path in paths[-(most or len(paths)) :]]


def own_history(terminal: Terminal) -> History:
    """From the terminal's latest downloads."""
    return _history_of(tuple(kept.schedule for kept in kept_downloads(terminal, _LEARNED_FROM)))


def keep_download(own: OwnTerminal, schedule: Schedule) -> Path:
    """Keeping the same one twice changes nothing. Raises `WriteError`."""
    return _write(folder_to_write(_folder_of(own)), schedule)


def keep_folder(own: OwnTerminal, folder: Folder) -> None:
    """Keep a folder's downloads. One with no time is left out if it has been given its time before."""
    timed = {(kept.schedule.source, kept.schedule.calls) for kept in kept_downloads(own.terminal)}
    for download in folder.downloads:
        if download.downloaded or (download.source, download.calls) not in timed:
            keep_download(own, download)


def set_download_time(kept: KeptDownload, time: datetime) -> None:
    """Raises `WriteError`."""
    if kept.path and _write(kept.path.parent, replace(kept.schedule, downloaded=time)) != kept.path:
        forget_download(kept)


def forget_download(kept: KeptDownload) -> None:
    """The file that it was read from stays. Raises `WriteError`."""
    try:
        if kept.path:
            kept.path.unlink(missing_ok=True)
    except OSError as error:
        message = _("{file} cannot be removed ({reason}).")
        raise WriteError(message.format(file=kept.path, reason=error.strerror or error)) from error


def _folder_of(own: OwnTerminal) -> str:
    return f"{_FOLDER}/{own.path.stem}"


def _write(folder: Path, schedule: Schedule) -> Path:
    content = json_bytes({"format": _FORMAT, **encode(schedule)})
    time = f"{schedule.downloaded:%Y-%m-%d_%H%M}" if schedule.downloaded else _NO_TIME
    path = folder / f"{time}_{hashlib.sha256(content).hexdigest()[:12]}.json"
    write_atomically(path, content)
    return path


def _kept_at(path: Path) -> KeptDownload:
    try:
        return KeptDownload(_schedule_at(path), path)
    except InputError as error:
        return KeptDownload(Schedule(source=path.name), path, str(error))


@lru_cache(maxsize=2048)
def _schedule_at(path: Path) -> Schedule:
    return load_json(path, _FORMAT, lambda _format, data: decode(Schedule, data))


@lru_cache(maxsize=2)
def _history_of(schedules: tuple[Schedule, ...]) -> History:
    return History.of(schedules)


@cache
def _downloads_of(sample: Sample) -> tuple[Schedule, ...]:
    if sample.history_folder is None:
        return ()
    terminal = sample.terminal()
    return read_folder(sample.history_folder, lambda path: read_download(path, terminal)).downloads
