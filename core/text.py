"""How numbers, money and times are spelt for the user."""

import math
from datetime import datetime

from quayplan.core.i18n import _

_CENTS_BELOW = 1000


def money_decimals(amount: float) -> int:
    """2 for an amount under 1,000 that has cents, else 0. The workbook's number formats follow this too."""
    rounded = _rounded(amount, 2)
    return 2 if abs(rounded) < _CENTS_BELOW and rounded % 1 else 0


def money(amount: float, currency: str = "", *, signed: bool = False) -> str:
    """The one way in which an amount is spelt: `250.50`, `250` and `12,346`."""
    decimals = money_decimals(amount)
    rounded = _rounded(amount, decimals)
    return f"{rounded:{'+' if signed and rounded else ''},.{decimals}f} {currency}".rstrip()


def _rounded(amount: float, decimals: int) -> float:
    """As Excel rounds: a half goes away from zero, where Python would go to the even digit."""
    if not math.isfinite(amount):
        return amount
    scaled = math.floor(round(abs(amount) * 10**decimals, 6) + 0.5)
    return math.copysign(scaled / 10**decimals, amount) + 0.0  # no minus before a zero


def weekdays() -> list[str]:
    """Their short names, from Monday."""
    return _("Mon Tue Wed Thu Fri Sat Sun").split()


def weekday(moment: datetime) -> str:
    return weekdays()[moment.weekday()]


def day(moment: datetime) -> str:
    """A day with its weekday: `Mon 06-29`."""
    return _("{weekday} {month:02}-{day:02}").format(
        weekday=weekday(moment), month=moment.month, day=moment.day
    )


def clock(moment: datetime) -> str:
    return f"{moment.hour:02}:{moment.minute:02}"


def day_and_time(moment: datetime) -> str:
    return f"{day(moment)} {clock(moment)}"


def timestamp(moment: datetime) -> str:
    """The form that users type and files hold: `2026-06-29 07:24`."""
    return moment.isoformat(" ", "minutes")


def plain(name: str) -> str:
    """A name without case or spaces, so that two spellings of it compare equal."""
    return "".join(name.casefold().split())
