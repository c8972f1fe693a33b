"""Words that call a visit off."""

import re
from functools import lru_cache

from quayplan.core.reading.cells.cell import Cell, plain_text
from quayplan.core.reading.cells.glossary import glossary
from quayplan.core.reading.columns.wording import squeezed

_OFF = (
    "취소|결항|cancel+(?:ed|ation)?|cancl|cncl|cxl|"
    "omit(?:ted)?|omission|skip(?:ped)?|blank(?:ed)? ?sailing|void"
)
_SUBJECT = r"기항|입항|접안|운항|스케줄|call|port|vessel|voyage|visit"
_CANCELLED = re.compile(
    rf"\W*(?:.*로 )?(?:(?:{_SUBJECT})\s*)?(?:{_OFF})(?:됨|\s*(?:{_SUBJECT}))?"
    r"(?:\W*|\s*[(:\-–].*|\s+(?:by|due|because) .*)"
)
_MENTIONED = re.compile(rf"(?<![a-z])(?:{_OFF})(?![a-z])")
_TAGGED = re.compile(
    rf"[(\[]\s*(?:{_OFF})\s*[)\]]|[-–/:*]\s*(?:{_OFF})\W*$|\b(?:취소|결항|cancel+ed|omitted)\b"
)


def says_cancelled(cell: Cell, header: str = "") -> bool:
    """`Cancelled` or `기항 취소`, the same in another language, or a yes under a header that asks."""
    return _says_cancelled(cell, header) or (isinstance(cell, str) and _is_foreign_word(cell))


def _is_foreign_word(text: str) -> bool:
    return not text[:1].isdigit() and glossary().in_cell(text) == "cancelled"


@lru_cache(maxsize=4096, typed=True)
def _says_cancelled(cell: Cell, header: str) -> bool:
    if not isinstance(cell, str | bool) or cell == "":
        return False
    text = plain_text(cell)
    if text in ("y", "yes", "true", "o", "예"):
        return bool(_MENTIONED.match(squeezed(header)))
    return bool(_CANCELLED.fullmatch(text))


@lru_cache(maxsize=4096)
def mentions_cancelling(cell: Cell) -> bool:
    """As in `one crane cancelled`, which may not be about the call."""
    return bool(_MENTIONED.search(plain_text(cell)))


def is_tagged_cancelled(name: str) -> bool:
    """Whether a vessel's name carries the word, as in `ALPHA (omitted)`."""
    return bool(_TAGGED.search(name.lower())) or any(map(_is_foreign_word, re.split(r"[(（]| - ", name)[1:]))
