"""Times of day in their many spellings, and the words that other languages put around dates and times."""

import re
from collections.abc import Callable, Sequence
from datetime import time, timedelta
from functools import lru_cache

from quayplan.core.reading.cells.cell import Cell, plain_text
from quayplan.core.reading.cells.glossary import glossary

_HALF = r"[ap]\.?m\.?|오전|오후"
CLOCK = re.compile(
    rf"(?:(?P<before>{_HALF})\s*)?(?<![\d:])(?P<hour>\d\d?)"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?"
    r"|(?<![./-]\d\d)(?<![./-]\d)\.(?P<dotted>\d\d)"
    r"|\s*시(?:\s*(?P<korean>\d\d?)\s*분(?:\s*(?P<korean_second>\d\d?)\s*초)?)?"
    rf"|(?=\s*(?:{_HALF})$))\s*(?P<after>{_HALF})?\s*(?:h|hrs?|lt)?$"
)
_LATEST = timedelta(hours=36)  # a night's work is often counted on past midnight, as 25:30
_ON_DAY_ZERO = re.compile(r"(1899.12.3\d|190[04].01.0\d)[ t]?(.*)")  # a bare time, shown as a date

_FILLERS = "del?|d'|à|às|as|a las?|a les|le|el|ngày|lúc|pukul|jam|hs|uhr|um|saat"
_RESPELT = tuple(
    (re.compile(pattern), usual)
    for pattern, usual in (
        (r"(?:星期|周|週)[一二三四五六日天]|[月火水木金土日]曜日?|\([月火水木金土日一二三四五六]\)", " "),
        (r"พ\.ศ\.|\bb\.?e\b\.?|น\.$|เวลา", " "),
        (r"上午|午前", " 오전 "),
        (r"下午|午後", " 오후 "),
        (r"(?<=\d)\s*[时時点點]", "시"),
        (r"(?<=\d)\s*分", "분"),
        (r"(?<=\d)\s*秒", "초"),
        (r"(?<=\d)\s*号", "日"),
        (r"(?:ngày\s*)?(\d\d?)\s*tháng\s*(\d\d?)[\s,]*(?:năm\s*)?(\d{4})", r"\3-\2-\1"),
        (r"(?<=\d) ?(?:giờ|g) ?(?=\d\d\b)|(?<=\d) h (?=\d\d$)", ":"),
        (r"(?<![\d:.h])(\d\d?) ?h$", r"\1:00"),
        (r"(?<=\d )(?:a\. m\.|sa)$", "am"),
        (r"(?<=\d )(?:p\. m\.|ch)$", "pm"),
        (rf"(?<=\d)(?:er|o)\b|\b(?:{_FILLERS})(?:\b|(?<='))", " "),
    )
)
_WORD = re.compile(r"[\u0e01-\u0e4e][\u0e01-\u0e4e.]+|[^\W\d_]{2,}")


def clock_of(cell: Cell) -> timedelta | None:
    """The time since midnight in a cell that holds a time of day alone: `08:30`, `0830` or the hour `8`."""
    if isinstance(cell, time):
        return whole_seconds(cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta):
        return whole_seconds(cell.total_seconds()) if timedelta() <= cell < _LATEST else None
    if isinstance(cell, float) and 0 < cell < 1:
        return whole_seconds(cell * 86_400)
    dated = _ON_DAY_ZERO.fullmatch(plain_text(cell))
    return spelt_clock(dated[2] or "0" if dated else plain_text(cell))


def clock_reader(column: Sequence[Cell]) -> Callable[[Cell], timedelta | None]:
    """`clock_of` for one column, which shows what a bare number is: `15` is 00:15 beside `1830`.

    It also shows which times lie past midnight: a spreadsheet keeps 24:00 as the number 1, or as its day 1.
    """
    numbers = [number for number in map(_bare_number, column) if number is not None]
    fractions = {round(number % 1, 6) for number in numbers}
    in_days = max(numbers, default=0) < _LATEST / timedelta(days=1) and any(
        0 < number < 1 for number in numbers
    )
    day_zero = min(map(_day_shown, column), default="")
    scale = 0
    if any(number >= 100 for number in numbers):
        scale = 1
    elif max(numbers, default=0) > 1 and max(fractions) < 0.6 and fractions - {0, 0.25, 0.5}:
        scale = 100  # 18.3 is 18:30, unless the column could be in decimal hours

    def read(cell: Cell) -> timedelta | None:
        number = _bare_number(cell)
        if number is not None and in_days:
            return whole_seconds(number * 86_400)
        if number is not None and scale and round(number * scale, 6).is_integer():
            return time_of_day(*divmod(round(number * scale), 100))
        clock = clock_of(cell)
        return None if clock is None else clock + timedelta(days=_day_shown(cell) > day_zero)

    return read


def _day_shown(cell: Cell) -> str:
    dated = _ON_DAY_ZERO.fullmatch(plain_text(cell))
    return dated[1] if dated else ""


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
    """The time since midnight. `None` if there is no such time."""
    seconds = hour * 3600 + minute * 60 + second
    return (
        whole_seconds(seconds) if minute < 60 and second < 60 and seconds < _LATEST.total_seconds() else None
    )


def whole_seconds(seconds: float) -> timedelta:
    """Spreadsheets keep times as fractions of a day, which are never exact."""
    return timedelta(seconds=round(seconds))


def in_english(text: str) -> str:
    """`15 de agosto de 2026` as `15 august 2026`. The text is in lower case."""
    if not re.search(r"[^\W\d_]", text):
        return text
    for pattern, usual in _RESPELT:
        text = pattern.sub(usual, text)
    return " ".join(_WORD.sub(_english_word, text).split())


def _english_word(word: re.Match[str]) -> str:
    meaning = glossary().in_cell(word[0])
    return " " if meaning == "weekday" else meaning or word[0]
