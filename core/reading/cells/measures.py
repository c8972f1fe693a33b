"""A ship's length, and its place along the quay."""

import re

from quayplan.core.reading.cells.cell import Cell, plain_text

METRES_PER_FOOT = 0.3048

_NUMBER = r"\d{1,2}[,.]\d{3}(?!\d)|\d{1,4}(?:[.,]\d+)?"
_METRES = r"\s*(?:m|mt|mts|mtrs?|met(?:re|er|ro)s?|米|미터)?\.?"
_LENGTH = re.compile(rf"(\d,\d{{3}}|\d{{2,4}}(?:[.,]\d+)?)(?:(\s*(?:ft|feet|'))|{_METRES})")
_MARKS = re.compile(
    rf"[(\[]?(?:[^\W\d]{{2,8}} )?({_NUMBER}){_METRES}"
    rf"(?:\s*(?:[-–~〜/]|[^\W\d]{{1,5}})\s*({_NUMBER}){_METRES})?[)\]]?"
)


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
    return tuple(map(_number, filter(None, found.groups()))) if found else ()


def _number(text: str) -> float:
    return float(re.sub("[,.]", "" if re.fullmatch(r"\d\d?[,.]\d{3}", text) else ".", text))
