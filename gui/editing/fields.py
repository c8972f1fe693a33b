"""A field as the planner meets it: its title and unit, how a value is spelt, and how typing is read."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, time
from typing import Any, ClassVar

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.validation import require_range
from quayplan.core.reading.cells.values import parse_count, parse_moment

_NUMBER = re.compile(r"[+-]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?", re.I)
_CLOCK = re.compile(r"(\d{1,2})(?::?(\d\d)(?::00)?)?")


@dataclass(frozen=True)
class Field:
    """Plain text. `parse` raises `InputError`, with a sentence for the user."""

    key: str
    title: str
    help: str = ""
    unit: str = ""
    editable: bool = True
    numeric: ClassVar[bool] = False

    def show(self, value: Any) -> str:
        return str(value)

    def to_edit(self, value: Any) -> str:
        """What an editor starts with and what is copied: `parse` reads it back."""
        return self.show(value)

    def parse(self, typed: str) -> Any:
        return " ".join(typed.split())


@dataclass(frozen=True, kw_only=True)
class Number(Field):
    """A figure within a range. With a `blank` wording, it may be left empty."""

    least: float = 0
    most: float = MAX_UNITS
    whole: bool = False
    percent: bool = False  # the model holds a fraction
    blank: str = ""  # when given, the field may be left empty, and this is what it then says
    numeric: ClassVar[bool] = True

    def show(self, value: float | None) -> str:
        return self.blank if value is None else f"{value * (100 if self.percent else 1):,.13g}"

    def to_edit(self, value: float | None) -> str:
        return "" if value is None else self.show(value).replace(",", "")

    def parse(self, typed: str) -> float | None:
        plain = unicodedata.normalize("NFKC", typed).strip()
        if self.blank and plain.casefold() in ("", "-", self.blank.casefold()):
            return None
        plain = plain.removesuffix("%").strip() if self.percent else plain
        if not plain:
            raise InputError(_("A number is needed here."))
        if not _NUMBER.fullmatch(plain):
            raise InputError(_("“{value}” is not a number such as 12 or 7.5.").format(value=plain[:40]))
        number = float(plain.replace(",", "")) + 0.0  # the sum turns -0 into 0
        require_range(self.title, int(number) if number.is_integer() else number, self.least, self.most)
        if self.whole and not number.is_integer():
            raise InputError(_("“{value}” is not a whole number.").format(value=plain[:40]))
        return int(number) if self.whole else float(f"{number / 100:.13g}") if self.percent else number


class Amount(Number):
    """A cost: spelt as any amount, unless that would hide some of its digits."""

    def show(self, value: float | None) -> str:
        if value is None or round(value, text.money_decimals(value)) != value:
            return super().show(value)
        return text.money(value)


class Containers(Field):
    """A count of containers."""

    numeric = True

    def show(self, value: int) -> str:
        return f"{value:,}"

    def to_edit(self, value: int) -> str:
        return str(value)

    def parse(self, typed: str) -> int:
        return parse_count(typed.strip())


class Moment(Field):
    """A date with its time."""

    def show(self, value: datetime) -> str:
        return text.timestamp(value)

    def parse(self, typed: str) -> datetime:
        return parse_moment(typed.strip())


class Clock(Field):
    """A time of day."""

    def show(self, value: time) -> str:
        return value.isoformat("minutes")

    def parse(self, typed: str) -> time:
        if found := _CLOCK.fullmatch(unicodedata.normalize("NFKC", typed).strip()):
            hour, minute = int(found[1]), int(found[2] or 0)
            if minute < 60 and (hour, minute) <= (24, 0):
                return time(hour % 24, minute)
        raise InputError(_("“{value}” is not a time of day such as 06:00.").format(value=typed[:40]))


@dataclass(frozen=True, kw_only=True)
class Choice(Field):
    """One of a list, picked or typed."""

    options: Callable[[], Sequence[tuple[Any, str]]]  # (value, its name), asked for each time
    others: bool = False  # other text is taken as it is
    aliases: Sequence[tuple[Any, str]] = ()  # (value, another name that is understood)

    def show(self, value: Any) -> str:
        return next((name for option, name in self.options() if option == value), str(value))

    def parse(self, typed: str) -> Any:
        options = self.options()
        for spelling in (str, lambda name: " ".join(name.casefold().split())):
            for option, name in (*options, *self.aliases):
                if spelling(typed) in (spelling(name), spelling(option or "")):
                    return option
        if self.others and typed.strip():
            return super().parse(typed)
        names = ", ".join(name for _option, name in options)
        raise InputError(_("Choose one of: {choices}.").format(choices=names))


@dataclass(frozen=True, kw_only=True)
class Names(Field):
    """Several of the options, with commas between them. None of them is an empty tuple."""

    options: Sequence[str]
    blank: str = ""  # what it says with none

    def show(self, value: Sequence[str] | None) -> str:
        return self.to_edit(value) or self.blank

    def to_edit(self, value: Sequence[str] | None) -> str:
        return ", ".join(value or ())

    def parse(self, typed: str) -> tuple[str, ...]:
        one = Choice(self.key, self.title, options=lambda: [(name, name) for name in self.options])
        if typed not in self.options and typed.strip().casefold() in ("", self.blank.casefold()):
            return ()
        parts = [typed] if typed in self.options else typed.split(",")
        return tuple(dict.fromkeys(one.parse(part) for part in parts if part.strip()))


def crane_limit(help_text: str, blank: str = "") -> Number:
    """The column for the most cranes at a berth, in a yard or on a ship."""
    return Number("max_cranes", _("Max cranes"), help_text, whole=True, blank=blank or _("No limit"))
