"""How numbers, money and times are spelt for the user."""

from datetime import datetime

from quayplan.core.i18n import _


def money(amount: float, currency: str = "") -> str:
    digits = 2 if 0 < abs(amount) < 100 and amount != round(amount) else 0
    return f"{amount:,.{digits}f} {currency}".rstrip()


def weekday(moment: datetime) -> str:
    return _("Mon Tue Wed Thu Fri Sat Sun").split()[moment.weekday()]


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
