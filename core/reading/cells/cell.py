"""What a cell can hold, whatever the kind of file."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from quayplan.core.errors import InputError
from quayplan.core.i18n import Message
from quayplan.core.reading.cells.glossary import glossary


@dataclass(frozen=True)
class NoValue:
    """A formula that was never calculated, or one that gave an error. It is never read as empty."""

    error: str = ""  # such as #N/A


Cell = str | int | float | date | datetime | time | timedelta | NoValue  # an empty cell is ""
DITTO = frozenset({*'〃"″”“„', "''", '-"-', "상동", "同上", "ditto", "do.", "-do-"})  # as in the row above
# What a formula's error becomes when a sheet is pasted, or saved as text or as a web page.
ERROR_TEXTS = frozenset({"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"})

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\x00-\x08\x0e-\x1f\x7f-\x9f]")
_BREAK = re.compile(r"\s*[\t-\r]\s*|[\xa0\u202f]")
_UNDECIDED = re.compile(
    r"(?i)\s*(?:t\.?b\.?[acdn]\.?|n/a|nan|nat|null|none|미정|미배정|미지정|미확정|[-\s:/().?]+"
    r"|un(?:assigned|allocated)|not (?:yet )?(?:assigned|allocated)"
    r"|to be (?:advised|assigned|confirmed|decided))\s*"
)
_DASHES = "-‐‑–—―−ㅡ－"


class CellError(InputError):
    """A cell or a row cannot be used. The cause can be stored, and shown later in any language."""

    def __init__(self, template: str, **values: object) -> None:
        self.cause = Message.of(template, **values)
        super().__init__(str(self.cause))


def cell_text(cell: Cell) -> str:
    """The cell as a person would read it out, on one line."""
    if isinstance(cell, str):
        if cell.isascii() and cell.isprintable():
            return cell.strip()
        return unicodedata.normalize("NFC", _BREAK.sub(" ", _INVISIBLE.sub("", cell))).strip()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, datetime | time):
        return cell.isoformat(timespec="seconds" if cell.second else "minutes").replace("T", " ")
    if isinstance(cell, NoValue):
        return cell.error or "=?"
    return str(cell)


def plain_text(cell: Cell) -> str:
    """The cell's text in lower case, with full-width digits and signs made ordinary."""
    text = cell_text(cell)
    return (text if text.isascii() else unicodedata.normalize("NFKC", text)).lower()


def is_blank(cell: Cell) -> bool:
    """Empty, or a dash that stands for none."""
    return isinstance(cell, str) and not "0" <= cell[:1] <= "z" and not cell_text(cell).strip(_DASHES)


def is_undecided(cell: Cell) -> bool:
    """Blank, or a word for "not known yet"."""
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    return is_blank(cell) or bool(_UNDECIDED.fullmatch(cell)) or glossary().in_cell(cell) == "undecided"


def excerpt(cell: Cell) -> str:
    """The cell's text, cut short enough for a message."""
    text = cell_text(cell)
    return text if len(text) <= 60 else text[:59] + "…"


def cell_name(row: int, column: int) -> str:
    """`A1` for row 0 and column 0, as in Excel."""
    return f"{column_letter(max(0, column))}{row + 1}"


def column_letter(index: int) -> str:
    """`A` for 0, as in Excel."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
