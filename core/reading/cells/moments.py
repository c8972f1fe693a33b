"""Dates and times in their many spellings.

Reading takes two steps, because `03/04/26` means nothing alone: `stamp_of` takes a cell apart, and
`Stamp.resolve` makes it a time once the whole column has settled the order of day, month and year.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from quayplan.core.reading.cells.cell import Cell, is_undecided, plain_text
from quayplan.core.reading.cells.clocks import (
    CLOCK,
    in_english,
    matched_clock,
    spelt_clock,
    time_of_day,
    whole_seconds,
)
from quayplan.core.reading.cells.glossary import MONTHS

LONG_STAY = timedelta(days=14)
_A_LEAP_SUMMER = datetime(2024, 7, 1)  # stands in for a year that is not written
_CLEAR_MAJORITY = 4


class DateOrder(StrEnum):
    YMD = "ymd"
    DMY = "dmy"
    MDY = "mdy"


_YEAR_FIRST = (DateOrder.YMD,)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_SERIALS = (36_526, 73_051)  # Excel's day numbers for 2000 to 2099
_BUDDHIST_YEARS = range(2550, 2590)  # as Thailand counts them, also by their last two digits
_BUDDHIST_LEAD = 543
_MONTHS = {name[:length]: number for number, name in enumerate(MONTHS, 1) for length in (3, 4, 9)}
_USUAL = re.compile(r"(\d+[-/.]\d+[-/.]\d+)[ T](\d\d?:\d\d(?::\d\d)?(?: [AP]M)?)", re.ASCII)
_WEEKDAY = re.compile(
    r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b\.?"
    r"|[월화수목금토일]요일|\([월화수목금토일]\)|(?<=\D )[월화수목금토일](?= )|(?<= )[화수목금토](?= )"
)
_ZONE_NAMES = "utc|gmt|[kjib]st|sgt|hkt|myt|ict|[ecmp][sd]t|[ecw]es?t|a[ecw][sd]t|nz[sd]t|wi(?:b|ta?)|brt"
_ZONE = re.compile(
    rf"(?:(?<=\d)z|\s*\b(?:{_ZONE_NAMES})(?:[+-][\d:]+)?|(?<=:\d\d)(?:\.\d+)? ?\+\d\d:?\d\d"
    r"|(?:(?<=:\d\d:\d\d)|(?<=t\d\d:\d\d))(?:\.\d+)? ?-\d\d:?\d\d)(?= \d{4}$|$)"  # `08:00-10:00` is a span
)
_DECORATION = re.compile(r"\((?:[ea]|est|act)\)|예정|실적|[()\[\]*']")
_RUN_TOGETHER = re.compile(r"(?<=\d[-/.]\d\d[-/.]\d\d)(?=\d\d:\d\d)")  # a line break that was lost
_PACKED = re.compile(r"((?:19|20|25)\d\d)(\d\d)(\d\d)(?:[ t_-]?(\d\d)(\d\d)(\d\d)?)?")
_ARMY_CLOCK = re.compile(r"[ /]([0-3]\d)([0-5]\d)\s*(?:h|hrs?|lt)?$")
_RESPELT = (  # rarer spellings, as the usual ones
    (re.compile(r" (\d\d)\.(\d\d)\.(\d\d)(?:\.0+)?(?= ?[ap]m$)"), r" \1:\2:\3"),  # `05.05.00 PM`
    (re.compile(r"^(\d\d?:[\d:]+(?: ?[ap]m)?|\d{4} ?hrs?)[ ,]+([^:]+)$"), r"\2 \1"),  # the time first
    (re.compile(r" (\d\d?:[\d:]+) +(\d{4})$"), r" \2 \1"),  # `Jun 29 17:05:00 2026`
    (re.compile(r"^(\d\d)(\d\d)(\d\d)(?= \d\d:?\d\d)"), r"\1/\2/\3"),  # `260629 17:05`
    (re.compile(r"^(\d{4}[-/.]\d\d[-/.]\d\d \d\d)$"), r"\1:00"),  # the hour alone
)
_NO_DATE = re.compile(r"[0 :/.-]+|(?:1899.12.3\d|1900.01.0[01]|1970.01.01|0001.01.01|9999.12.31)(?:[ t].*)?")
_KOREAN_DATE = re.compile(r"(?:(\d{4}|\d\d)\s*[년年]\s*)?(\d\d?)\s*[월月]\s*(\d\d?)\s*[일日]?")
_FILLERS = frozenset({"st", "nd", "rd", "th", "of", "at", "t"})


class Stamp(NamedTuple):
    """A date as it was written, with its time of day if it had one."""

    numbers: tuple[int, ...]  # three, or two when there is no year
    orders: tuple[DateOrder, ...] = _YEAR_FIRST  # those that the spelling allows
    clock: timedelta | None = None
    zoned: bool = False
    reversible: bool = False  # `29-Jun-26`, which a few systems write for 26 June 2029

    @property
    def has_year(self) -> bool:
        return len(self.numbers) == 3

    @property
    def is_open(self) -> bool:
        """Whether the spelling leaves the order open."""
        return len(self.orders) > 1

    def swapped(self, order: DateOrder | None) -> Stamp:
        """With day and month the other way round, where the day could be a month."""
        day = self._replace(clock=None).resolve(order)
        return Stamp((day.year, day.day, day.month), clock=self.clock) if day and day.day <= 12 else self

    def resolve(self, order: DateOrder | None, near: datetime | None = None) -> datetime | None:
        """`None` if there is no such day. A date without a year takes the one that is closest to `near`."""
        if self.orders == _YEAR_FIRST and len(self.numbers) == 3:
            return self._on(*self.numbers)
        if not self.is_open:
            order = self.orders[0]
        elif order is DateOrder.YMD and not self.has_year:
            order = DateOrder.MDY
        if order not in self.orders:
            return None
        if self.has_year:
            first, second, third = self.numbers
            if order is DateOrder.YMD:
                return self._on(first, second, third)
            return (
                self._on(third, second, first) if order is DateOrder.DMY else self._on(third, first, second)
            )
        if near is None:
            return None
        month, day = reversed(self.numbers) if order is DateOrder.DMY else self.numbers
        found = (self._on(near.year + step, month, day) for step in (0, 1, -1))
        return min(filter(None, found), key=lambda moment: abs(moment - near), default=None)

    def _on(self, year: int, month: int, day: int) -> datetime | None:
        if year + 2500 in _BUDDHIST_YEARS and (year, month, day) != (70, 1, 1):  # Unix's day zero
            year += 2500
        if year < 100:
            year += 2000 if year < 70 else 1900
        elif year in _BUDDHIST_YEARS:
            year -= _BUDDHIST_LEAD
        try:
            return datetime(year, month, day) + (self.clock or timedelta())
        except (ValueError, OverflowError):
            return None


def stamp_of(cell: Cell, day_zero: int = 0) -> Stamp | None:
    """`None` for a cell that is no date. A bare day number counts from Excel's `day_zero`."""
    if isinstance(cell, str) and (usual := _USUAL.fullmatch(cell)):  # days and times recur, so keep them
        day, clock = _day(usual[1]), spelt_clock(usual[2])
        return Stamp(day.numbers, day.orders, clock) if day and clock is not None else None
    if isinstance(cell, datetime):
        seconds = cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
        return Stamp((cell.year, cell.month, cell.day), _YEAR_FIRST, whole_seconds(seconds))
    if isinstance(cell, date):
        return Stamp((cell.year, cell.month, cell.day), clock=timedelta())
    text = plain_text(cell)
    if not 3 <= len(text) <= 60 or not re.search(r"\d", text):
        return None
    if re.fullmatch(r"\d{5}(?:[.,]\d+)?", text):
        days = day_zero + float(text.replace(",", "."))
        return (
            stamp_of(_EXCEL_EPOCH + whole_seconds(days * 86_400))
            if _SERIALS[0] <= days < _SERIALS[1]
            else None
        )
    text = _RUN_TOGETHER.sub(" ", _DECORATION.sub(" ", _WEEKDAY.sub(" ", in_english(text))))
    text, zones = _ZONE.subn("", text.strip())
    text = text.strip(" ,")
    for pattern, usual_form in _RESPELT:
        text = pattern.sub(usual_form, text)
    stamp = _spelt(text)
    return stamp._replace(zoned=True) if stamp and zones else stamp


def is_no_date(cell: Cell) -> bool:
    """What databases and formulas put for a time that is not known yet, such as 0 or `1900-01-01`."""
    if str(cell).startswith("20"):  # most cells
        return False
    return is_undecided(cell) or bool(_NO_DATE.fullmatch(plain_text(cell)))


@lru_cache(maxsize=4096)
def _day(text: str) -> Stamp | None:
    return _dated(text, None)


def _spelt(text: str) -> Stamp | None:
    if packed := _PACKED.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in packed.groups())
        clock = time_of_day(hour, minute, second)
        return None if clock is None else Stamp((year, month, day), clock=clock if packed[4] else None)
    whole = _dated(text, None)
    if whole is None and (found := CLOCK.search(text)):
        clock = matched_clock(found)
        return None if clock is None else _dated(text[: found.start()], clock)
    # `29/06 2030` may end in a year or in a time; a space after other separators makes it a time.
    army = _ARMY_CLOCK.search(text)
    if army and (whole is None or re.fullmatch(r"\w+[/.-]\w+ \d{4}", text)):
        clock = time_of_day(int(army[1]), int(army[2]))
        return None if clock is None else _dated(text[: army.start()], clock)
    return whole


def _dated(text: str, clock: timedelta | None) -> Stamp | None:
    text = text.strip(" ,-/_@")
    if korean := _KOREAN_DATE.fullmatch(text):
        return Stamp(tuple(int(part) for part in korean.groups() if part), clock=clock)
    if packed := re.fullmatch(r"((?:19|20|25)\d\d)(\d\d)(\d\d)t?", text):
        return Stamp(tuple(map(int, packed.groups())), clock=clock)
    if re.search(r"[^\da-z ,./‐‑–−-]", text):
        return None
    digits = re.findall(r"\d+", text)
    words = [word for word in re.findall(r"[a-z]+", text) if word not in _FILLERS]
    widths, numbers = [len(part) for part in digits], tuple(map(int, digits))
    if any(width not in (1, 2, 4) for width in widths) or widths.count(4) > 1:
        return None
    if words:
        stamp = _named_month(words, numbers, widths, clock)
        return stamp._replace(reversible=True) if stamp and re.fullmatch(r"\d\d\W?\D+\d\d", text) else stamp
    if len(numbers) == 2 and 4 not in widths:
        return Stamp(numbers, (DateOrder.MDY, DateOrder.DMY), clock)
    if len(numbers) != 3 or widths[1] == 4:
        return None
    year_first = _YEAR_FIRST if widths[0] > 1 and widths[2] < 4 else ()
    year_last = (DateOrder.DMY, DateOrder.MDY) if widths[2] > 1 and widths[0] < 4 else ()
    return Stamp(numbers, year_first + year_last, clock) if year_first or year_last else None


def _named_month(
    words: list[str], numbers: tuple[int, ...], widths: list[int], clock: timedelta | None
) -> Stamp | None:
    month = _MONTHS.get(words[0]) if len(words) == 1 else None
    if month and widths in ([1], [2]):
        return Stamp((month, numbers[0]), clock=clock)
    if month and len(numbers) == 2 and max(widths) > 1:
        year, day = numbers if widths[0] == 4 else reversed(numbers)
        return Stamp((year, month, day), clock=clock)
    return None


Stay = tuple[Stamp | None, Stamp | None]  # arrival and departure, as written


class Verdict(NamedTuple):
    orders: list[DateOrder]  # that fit best: none if no date needs one, several if the dates do not tell
    certain: bool = True  # every other order gives days that do not exist, and not only unlikely ones


def judge_order(
    stays: Sequence[Stay], others: Callable[[], Iterable[Stamp]], custom: DateOrder | None
) -> Verdict:
    """For when the stays leave it open, `others` gives the dates in the table's other columns, and `custom`
    is the order that is usual in the file's language."""
    stamps = [stamp for stay in stays for stamp in stay if stamp and stamp.is_open]
    orders = [order for order in DateOrder if any(order in stamp.orders for stamp in stamps)]
    orders = _by_valid_dates(orders, stamps)
    if len(orders) > 1:
        orders = _by_valid_dates(orders, [*stamps, *(stamp for stamp in others() if stamp.is_open)])
    if len(orders) < 2:
        return Verdict(orders)
    days = list({stamp._replace(clock=None) for stamp in stamps})
    read = {order: [day.resolve(order, _A_LEAP_SUMMER) for day in days] for order in orders}
    if all(moments == read[orders[0]] for moments in read.values()):
        return Verdict(orders[:1])
    if len({tuple(moment is None for moment in moments) for moments in read.values()}) > 1:
        return Verdict(orders)  # some rows are written one way and some the other
    sound = {order: sum(map(_is_sound, stay_lengths(stays, order))) for order in orders}
    likely = [order for order in orders if sound[order] == max(sound.values())]
    if len(likely) > 1:  # taking days for years spreads one week over several years
        years = {order: len({moment.year for moment in read[order] if moment}) for order in likely}
        likely = [order for order in likely if years[order] == min(years.values())]
    if custom and custom in likely:
        return Verdict([custom], certain=len(likely) == 1)
    return Verdict(likely, certain=False)


def year_leads(stamps: Iterable[Stamp]) -> bool:
    """Whether dates such as `26-Jun-29` start with their year: a schedule has more days than years."""
    dates = [stamp.numbers for stamp in stamps if stamp.reversible]
    return len({year for year, _month, _day in dates}) > len({day for _year, _month, day in dates}) + 1


def is_half_swapped(stamps: Sequence[Stamp], order: DateOrder | None) -> bool:
    """Whether an Excel of the other date order has turned the dates round that it could, and left the rest.

    It has, if turning them back brings all closer together: much closer, where all are spelt alike.
    """
    days = {Stamp(stamp.numbers, stamp.orders) for stamp in stamps}
    written = list(filter(None, (day.resolve(order) for day in days)))
    turned = list(filter(None, (day.swapped(order).resolve(order) for day in days)))
    if all(moment.day <= 12 for moment in written):
        return False
    margin = 1 if len({day.is_open for day in days}) > 1 else _CLEAR_MAJORITY
    return margin * (max(turned) - min(turned)) < max(written) - min(written)


def _by_valid_dates(orders: list[DateOrder], stamps: Sequence[Stamp]) -> list[DateOrder]:
    """Drops each order that another beats clearly, so that one mistyped date does not decide."""
    distinct = {(stamp.numbers, stamp.orders): stamp for stamp in stamps}
    valid = {
        order: {key for key, stamp in distinct.items() if stamp.resolve(order, _A_LEAP_SUMMER)}
        for order in orders
    }
    return [
        order
        for order in orders
        if not any(
            len(valid[o] - valid[order]) > _CLEAR_MAJORITY * len(valid[order] - valid[o]) for o in orders
        )
    ]


def _is_sound(stay: timedelta) -> bool:
    return timedelta() <= stay <= LONG_STAY


def stay_lengths(stays: Iterable[Stay], order: DateOrder) -> Iterator[timedelta]:
    """Of the stays that can be read in this order. Where one end has no time of day, only days count."""
    for first, last in stays:
        if first and last and not (first.clock and last.clock):
            first, last = first._replace(clock=None), last._replace(clock=None)
        arrival = first.resolve(order, _A_LEAP_SUMMER) if first else None
        if arrival and last and (departure := last.resolve(order, arrival)):
            yield departure - arrival
