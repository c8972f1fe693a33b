"""Times of day in their many spellings."""

import re
from collections.abc import Callable, Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache

from quayplan.core.reading.cells.cell import Cell, plain_text
from quayplan.core.reading.cells.foreign_dates import in_english

_HALF = r"[ap]\.?m\.?|오전|오후"
CLOCK = re.compile(
    rf"(?:(?P<before>{_HALF})\s*)?(?<![\d:])(?P<hour>\d\d?)"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"|(?<![./-]\d\d)(?<![./-]\d)\.(?P<dotted>\d\d)"
    r"|\s*시(?:\s*(?P<korean>\d\d?)\s*분(?:\s*(?P<korean_second>\d\d?)\s*초)?)?"
    rf"|(?=\s*(?:{_HALF})$))\s*(?P<after>{_HALF})?\s*(?:h|hrs?|lt)?$"
)


def clock_of(cell: Cell) -> timedelta | None:
    """The time since midnight in a cell that holds a time of day alone: `08:30`, `0830` or the hour `8`."""
    if isinstance(cell, datetime):  # a time that a spreadsheet has put on its day zero
        return clock_of(cell.time()) if cell.year <= 1904 else None
    if isinstance(cell, time):
        return whole_seconds(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta):
        return whole_seconds(cell.total_seconds()) if timedelta() <= cell <= timedelta(days=1) else None
    if isinstance(cell, float) and 0 < cell < 1:
        return whole_seconds(cell * 86_400)
    return spelt_clock(plain_text(cell))


def clock_reader(column: Iterable[Cell]) -> Callable[[Cell], timedelta | None]:
    """`clock_of` for one column, which shows what a bare number is: `15` is 00:15 beside `1830`."""
    numbers = [number for number in map(_bare_number, column) if number is not None]
    fractions = {round(number % 1, 6) for number in numbers}
    if any(number >= 100 for number in numbers):
        scale = 1
    elif max(numbers, default=0) > 1 and max(fractions) < 0.6 and fractions - {0, 0.25, 0.5}:
        scale = 100  # 18.3 is 18:30, unless the column could be in decimal hours
    else:
        return clock_of

    def read(cell: Cell) -> timedelta | None:
        number = _bare_number(cell)
        if number is None or not round(number * scale, 6).is_integer():
            return clock_of(cell)
        return time_of_day(*divmod(round(number * scale), 100))

    return read


def _bare_number(cell: Cell) -> float | None:
    text = plain_text(cell)
    return float(text) if re.fullmatch(r"\d{1,4}(?:\.\d+)?", text) else None


@lru_cache(maxsize=4096)
def spelt_clock(text: str) -> timedelta | None:
    """The time since midnight in a text such as `5:05 PM`, or `None`."""
    text = in_english(text.lower()).strip("() ")
    if text.isdecimal() and len(text) <= 4:
        return time_of_day(*divmod(int(text), 100)) if len(text) > 2 else time_of_day(int(text), 0)
    found = CLOCK.fullmatch(text)
    return matched_clock(found) if found else None


def matched_clock(found: re.Match[str]) -> timedelta | None:
    """The time since midnight in a match of `CLOCK`. `None` if there is no such time."""
    hour, half = int(found["hour"]), found["before"] or found["after"]
    if half:
        afternoon = half.startswith(("p", "오후"))
        if hour <= 12:
            hour = hour % 12 + 12 * afternoon
        elif not afternoon:  # `17:00 PM` is only wordy, but `17:00 AM` contradicts itself
            return None
    minute = int(found["minute"] or found["dotted"] or found["korean"] or 0)
    return time_of_day(
        hour, minute, float((found["second"] or found["korean_second"] or "0").replace(",", "."))
    )


def time_of_day(hour: int, minute: int, second: float = 0) -> timedelta | None:
    """The time since midnight, up to 24:00. `None` if there is no such time."""
    seconds = hour * 3600 + minute * 60 + second
    return whole_seconds(seconds) if minute < 60 and second < 60 and seconds <= 86_400 else None


def whole_seconds(seconds: float) -> timedelta:
    """Spreadsheets keep times as fractions of a day, which are never exact."""
    return timedelta(seconds=round(seconds))
