"""The days of a calendar entry, as a planner types and reads them."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from itertools import groupby

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.crews import WEEKDAYS
from quayplan.core.reading.cells.values import parse_moment
from quayplan.gui.editing.fields import Field

_A_MONDAY = datetime(2024, 1, 1)
_LONGEST_RUN = 366  # days
_ENGLISH = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_KOREAN = ("월요일", "화요일", "수요일", "목요일", "금요일", "토요일", "일요일")
_WORDS = {
    **{name[:n]: (day,) for day, name in zip(WEEKDAYS, _ENGLISH, strict=True) for n in (3, 4, 5, 9)},
    **{name[:n]: (day,) for day, name in zip(WEEKDAYS, _KOREAN, strict=True) for n in (1, 3)},
    **dict.fromkeys(("weekend", "weekends", "주말"), WEEKDAYS[5:]),
    **dict.fromkeys(("weekday", "weekdays", "평일", "주중"), WEEKDAYS[:5]),
}
_TO = re.compile(r"\s*[~–]\s*|\s+(?:-|to)\s+|(?<=[^\W\d])-(?=[^\W\d])")


def weekday_name(day: str) -> str:
    """One of `WEEKDAYS` in the user's language."""
    return text.weekday(_A_MONDAY + timedelta(days=WEEKDAYS.index(day)))


def in_order(days: Iterable[str]) -> tuple[str, ...]:
    """Each once and spelt one way: the weekdays from Monday, then the dates."""
    given = {day.lower() for day in days}
    dates = sorted({date.fromisoformat(day.upper()).isoformat() for day in given - set(WEEKDAYS)})
    return (*(day for day in WEEKDAYS if day in given), *dates)


class Days(Field):
    """A column of weekdays, dates and runs of either, in English or Korean."""

    def show(self, value: Sequence[str]) -> str:
        days = in_order(value)
        parts = [weekday_name(day) for day in days if day in WEEKDAYS]
        dates = [date.fromisoformat(day) for day in days[len(parts) :]]
        for _offset, pairs in groupby(enumerate(dates), lambda pair: pair[1].toordinal() - pair[0]):
            run = [day for _n, day in pairs]
            parts.append(f"{run[0]} ~ {run[-1]}" if len(run) > 1 else str(run[0]))
        return ", ".join(parts)

    def parse(self, typed: str) -> tuple[str, ...]:
        parts = filter(
            None, map(str.strip, re.split("[,;·]", unicodedata.normalize("NFKC", typed).casefold()))
        )
        if days := in_order(day for part in parts for day in _days_in(part)):
            return days
        raise InputError(_("At least one weekday or date is needed."))


def _days_in(part: str) -> Iterator[str]:
    ends, words = _TO.split(part), re.split(r"[\s/]+", part)
    if len(ends) == 2 and all(end in _WORDS for end in ends):
        first, last = (WEEKDAYS.index(_WORDS[end][0]) for end in ends)
        yield from (WEEKDAYS[(first + n) % 7] for n in range((last - first) % 7 + 1))
    elif all(word in _WORDS for word in words):
        yield from (day for word in words for day in _WORDS[word])
    else:
        start, end = map(_date, ends if len(ends) == 2 else (part, part))
        if not 0 <= (end - start).days < _LONGEST_RUN:
            raise InputError(_("A run of dates must go forward, and last no more than a year."))
        yield from (str(start + timedelta(days=n)) for n in range((end - start).days + 1))


def _date(typed: str) -> date:
    try:
        return parse_moment(typed).date()
    except InputError:
        message = _("“{value}” is neither a weekday nor a date such as 2026-10-03.")
        raise InputError(message.format(value=typed[:40])) from None
