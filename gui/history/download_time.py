"""Asking when a schedule was downloaded."""

from dataclasses import replace
from datetime import datetime

from PySide6.QtWidgets import QWidget

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.history.downloads import fits_its_time
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.gui import dialogs


def with_download_time(parent: QWidget, schedule: Schedule, guess: datetime | None = None) -> Schedule:
    """The schedule with its time, which is asked for unless it is known. After Cancel it has none."""
    if schedule.downloaded:
        return schedule
    return replace(schedule, downloaded=ask_download_time(parent, schedule, guess))


def ask_download_time(parent: QWidget, schedule: Schedule, guess: datetime | None = None) -> datetime | None:
    """None for Cancel. Failing a guess, the present is suggested if it fits, or else the first arrival."""
    from quayplan.core.reading.cells.values import parse_moment  # the readers are slow to load

    now = datetime.now()
    first_arrival = min((call.arrival for call in schedule.calls), default=now)
    answer: str | None = text.timestamp(guess or (now if fits_its_time(schedule, now) else first_arrival))
    question = _(
        "When was this schedule downloaded?\nHow far ahead each ship was published counts from then."
    )
    while answer is not None:
        answer = dialogs.ask_text(parent, schedule.source or _("Time of the download"), question, answer)
        try:
            return None if answer is None else parse_moment(answer)
        except InputError as error:
            dialogs.show_error(parent, str(error))
    return None
