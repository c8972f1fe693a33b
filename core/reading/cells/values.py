"""Single values: the counts, lengths and marks in a file, and whatever the user types into a cell."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from enum import Enum, auto

from quayplan.core.i18n import N_
from quayplan.core.limits import FIRST_YEAR, LAST_YEAR, MAX_CONTAINERS_PER_CALL
from quayplan.core.reading.cells.cell import Cell, CellError, excerpt, is_blank, plain_text
from quayplan.core.reading.cells.moments import stamp_of

_UNIT = re.compile(r"\s*(?:vans?|box(?:es)?|moves?|units?|ea|개|대|박스|箱|本|個|个)$")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.0+)?|[1-9]\d{0,2}(?:[ .]\d{3})+,0+")
_DOT_GROUPED = re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+")
_DECIMAL = re.compile(r"\d+(?:[.,]\d*)?(?:e[+-]?\d\d?)?")

METRES_PER_FOOT = 0.3048

_NUMBER = r"\d{1,2}[,.]\d{3}(?!\d)|\d{1,4}(?:[.,]\d+)?"
_METRES = r"\s*(?:m|mt|mts|mtrs?|met(?:re|er|ro)s?|米|미터)?\.?"
_LENGTH = re.compile(rf"(\d,\d{{3}}|\d{{2,4}}(?:[.,]\d+)?)(?:(\s*(?:ft|feet|'))|{_METRES})")
_MARK = rf"(?:#|b[a-z]?)?({_NUMBER})번?{_METRES}"
_MARKS = re.compile(
    rf"[(\[]?(?:[^\W\d]{{2,8}} )?{_MARK}(?:\s*(?:[-–~〜/]|[^\W\d]{{1,5}})\s*{_MARK})?[)\]]?(?: ?\([ps]\))?"
)


class Dot(Enum):
    """What the dot in `1.500` means."""

    UNKNOWN = auto()
    THOUSANDS = auto()
    DECIMAL = auto()


def parse_moment(text: str) -> datetime:
    """A date and time in any spelling that can mean only one thing. A date alone is its midnight."""
    stamp = stamp_of(text)
    is_slip = stamp and stamp.clock and stamp.clock > timedelta(days=1)
    meanings = set(filter(None, map(stamp.resolve, stamp.orders))) if stamp and not is_slip else set()
    if len(meanings) > 1:
        raise CellError(
            N_("“{value}” can mean more than one day. Write it as 2026-06-29 07:30."), value=excerpt(text)
        )
    if not meanings:
        raise CellError(N_("“{value}” is not a date and time such as 2026-06-29 07:30."), value=excerpt(text))
    return within_years(meanings.pop())


def within_years(moment: datetime) -> datetime:
    """The moment itself. Raises `CellError` if its year must be a slip."""
    if not FIRST_YEAR <= moment.year <= LAST_YEAR:
        raise CellError(N_("The year {year} cannot be right."), year=moment.year)
    return moment


def parse_count(text: Cell, dot: Dot = Dot.UNKNOWN) -> int:
    """A whole number of containers or cranes. An empty cell or a dash is 0."""
    if isinstance(text, str) and len(text) < 6 and text.isdecimal():
        return int(text)
    if isinstance(text, float) and 0 <= text <= MAX_CONTAINERS_PER_CALL and text.is_integer():
        return int(text)
    if is_blank(text):
        return 0
    number = (
        text
        if isinstance(text, (int, float)) and not isinstance(text, bool)
        else _number(plain_text(text), dot)
    )
    if number is None or not 0 <= number < float("inf") or abs(number - round(number)) > 1e-6:
        raise CellError(N_("“{value}” is not a whole number of 0 or more."), value=excerpt(text))
    if number > MAX_CONTAINERS_PER_CALL:
        raise CellError(
            N_("“{value}” is above the limit of {limit}."),
            value=excerpt(text),
            limit=f"{MAX_CONTAINERS_PER_CALL:,}",
        )
    return round(number)


def count_parts(cell: Cell) -> list[Cell]:
    """The counts in a cell such as `1,514 / 2,043 / 62`."""
    return (
        list(re.split(r"\s*[/|\n]\s*", cell.strip().replace("／", "/"))) if isinstance(cell, str) else [cell]
    )


def meaning_of_dot(cells: Iterable[Cell]) -> Dot:
    """What all of a file's counts say about `1.500`."""
    texts = [cell.strip() for cell in cells if isinstance(cell, str) and not is_blank(cell)]
    dotted = [text for text in texts if "." in text]
    grouped = [text for text in dotted if _DOT_GROUPED.fullmatch(text)]
    if not grouped:
        return Dot.UNKNOWN
    if any(re.fullmatch(r"\d+\.\d+", text) for text in set(dotted) - set(grouped)):
        return Dot.DECIMAL
    if any(re.search(r"\d,\d{3}|\d{4}", text) for text in texts):
        return Dot.UNKNOWN  # other thousands are written another way
    if len(grouped) < len(texts) or not all(text.endswith(".000") for text in grouped):
        return Dot.THOUSANDS
    return Dot.DECIMAL if any(len(text) == len("100.000") for text in grouped) else Dot.UNKNOWN


def _number(text: str, dot: Dot) -> float | None:
    if text.isdecimal():
        return float(text)
    text = _UNIT.sub("", text).removeprefix("'").removeprefix("+")
    if _DOT_GROUPED.fullmatch(text) and dot is not Dot.DECIMAL:
        return float(text.replace(".", "")) if dot is Dot.THOUSANDS else None
    if _GROUPED.fullmatch(text):
        whole = text.rpartition(",")[0] if re.search(r"[ .]\d{3},0+$", text) else text.partition(".")[0]
        return float(re.sub(r"\D", "", whole))
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", "."))
    return None


def parse_length(cell: Cell, *, in_feet: bool = False) -> float | None:
    """Metres, or `None` for a cell that is no length. `in_feet` is for a number that has no unit."""
    found = _LENGTH.fullmatch(plain_text(cell))
    if found is None:
        return None
    number = float(found[1].replace(",", "" if found[1][1] == "," else "."))
    return round(number * METRES_PER_FOOT, 1) if found[2] or in_feet else number


def parse_marks(cell: Cell) -> tuple[float, ...]:
    """The one or two places along the quay in a cell such as `120`, or `120 - 410 m`. None for other text."""
    found = _MARKS.fullmatch(plain_text(cell))
    return tuple(map(_mark, filter(None, found.groups()))) if found else ()


def _mark(text: str) -> float:
    return float(re.sub("[,.]", "" if re.fullmatch(r"\d\d?[,.]\d{3}", text) else ".", text))
