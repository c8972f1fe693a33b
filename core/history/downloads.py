"""One download of a terminal's schedule, and reading a folder of them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.reading import interpret
from quayplan.core.studies.progress import Tracker

_HALF_A_YEAR = timedelta(days=183)
_NO_DOWNLOADS = ("thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Folder:
    """What a folder of downloads holds."""

    downloads: tuple[Schedule, ...]  # those with no time in their names have no `downloaded`
    unreadable: tuple[str, ...]  # a sentence for each other file, which names it


def read_folder(folder: Path, read: Callable[[Path], Schedule], tracker: Tracker | None = None) -> Folder:
    """Every file, by name, but for hidden ones and Excel's lock files. After Stop, those read so far.

    `read` raises `InputError` for a file that is no schedule. So does this, for a folder that is not there.
    """
    tracker = tracker or Tracker()
    try:
        paths = sorted(path for path in folder.iterdir() if path.is_file() and not _is_hidden(path))
    except OSError as error:
        message = _("{folder} cannot be read as a folder ({reason}).")
        raise InputError(message.format(folder=folder, reason=error.strerror or error)) from None
    downloads = []
    unreadable = []
    for number, path in enumerate(paths):
        if tracker.should_stop():
            break
        tracker.say(number / len(paths), path.name)
        try:
            downloads.append(read(path))
        except InputError as error:
            unreadable.append(str(error) if path.name in str(error) else f"{path.name}: {error}")
    return Folder(tuple(downloads), tuple(unreadable))


def read_download(path: Path, terminal: Terminal, choices: Choices | None = None) -> Schedule:
    """Dates with no year take it from the time in the file's name. Raises `InputError`."""
    choices = choices or Choices()
    source = open_source(path, choices.encoding)
    reading = interpret(source, choices, terminal)
    downloaded = reading.schedule.downloaded
    if reading.lacks_years and downloaded and choices.year is None:
        reading = interpret(source, replace(choices, year=downloaded.year), terminal)
        if reading.arrivals and reading.arrivals[0] > downloaded + _HALF_A_YEAR:  # December's, in January
            reading = interpret(source, replace(choices, year=downloaded.year - 1), terminal)
    if reading.questions:
        raise InputError(f"{path.name}: " + " ".join(question.text for question in reading.questions))
    return reading.schedule


def fits_its_time(download: Schedule, time: datetime) -> bool:
    """Whether a schedule can have been downloaded then: it has a call to come, and none is far off."""
    arrivals = [call.arrival for call in download.calls]
    return bool(arrivals) and min(arrivals) - timedelta(days=2) <= time <= max(arrivals)


def _is_hidden(path: Path) -> bool:
    return path.name.startswith((".", "~$")) or path.name.casefold() in _NO_DOWNLOADS
