"""Checks that the model's types make on their own fields when they are built."""

import math
from collections import Counter
from collections.abc import Iterable
from datetime import datetime

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import FIRST_YEAR, LAST_YEAR


def require_range(field: str, value: float | None, least: float, most: float) -> None:
    """`None` stands for "no limit" and passes."""
    if value is not None and not (least <= value <= most and math.isfinite(value)):
        message = _("{field} must be from {least} to {most}, not {value}.")
        given = str(value).removesuffix(".0")
        raise InputError(
            message.format(field=field, least=f"{least:,.15g}", most=f"{most:,.15g}", value=given)
        )


def require_name(name: str) -> None:
    """Raise `InputError` for a blank name."""
    if not name.strip():
        raise InputError(_("A name must not be empty."))


def require_distinct(field: str, names: Iterable[str]) -> None:
    """Raise `InputError` for the first name that is there twice."""
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(_("{field}: “{name}” is there twice.").format(field=field, name=name))


def require_wall_clock(field: str, moment: datetime) -> None:
    """Raise `InputError` for a time with a zone, or in an implausible year."""
    if moment.tzinfo is not None:
        raise InputError(_("{field} must be the terminal's local time, with no zone.").format(field=field))
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise InputError(
            _("{field} is in the year {year}. Check the date.").format(field=field, year=moment.year)
        )
