"""Settling the order of day, month and year from a whole column."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from quayplan.core.reading.cells.moments import DateOrder, Stamp

Stay = tuple[Stamp | None, Stamp | None]  # arrival and departure, as written

LONG_STAY = timedelta(days=14)
_A_LEAP_SUMMER = datetime(2024, 7, 1)  # stands in for a year that is not written
_CLEAR_MAJORITY = 4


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
    sound = {order: _sound_stays(stays, order) for order in orders}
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


def _sound_stays(stays: Sequence[Stay], order: DateOrder) -> int:
    count = 0
    for first, last in stays:
        arrival = first.resolve(order, _A_LEAP_SUMMER) if first else None
        departure = last.resolve(order, arrival) if last and arrival else None
        count += bool(arrival and departure and timedelta() <= departure - arrival <= LONG_STAY)
    return count
