"""Reading a schedule in one step, where nobody can be asked."""

from datetime import date
from pathlib import Path

from quayplan.core.errors import InputError
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.moments import DateOrder
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.formats.source import open_source
from quayplan.core.reading.reading import interpret


def read_schedule(
    path: str | Path,
    *,
    sheet: str | None = None,
    start: date | None = None,
    end: date | None = None,
    terminal: Terminal | None = None,
    site: str | None = None,
    date_order: DateOrder | None = None,
    estimate_counts: bool = False,
) -> Schedule:
    """The calls that arrive from `start` to `end`. An `end` without a time takes in that whole day.

    Rows that cannot be used, such as those at a berth that `terminal` lacks, are in `Schedule.left_out`.
    A call with no berth is given one. With `estimate_counts`, a call with no counts is given those too.
    Raises `InputError` if the file cannot be read, or cannot be planned without a decision.
    """
    choices = Choices(
        sheet=sheet, start=start, end=end, site=site, date_order=date_order, estimate_counts=estimate_counts
    )
    reading = interpret(open_source(Path(path)), choices, terminal)
    if reading.questions:
        raise InputError(f"{path}: " + " ".join(question.text for question in reading.questions))
    return reading.schedule
