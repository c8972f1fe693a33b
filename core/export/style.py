"""How a cell looks, in terms that both Excel and the printed page can follow."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from functools import lru_cache
from typing import Literal

from quayplan.core import text

Value = str | int | float | datetime | date | time | None

# Excel number formats
WHOLE = "#,##0"
DECIMAL = "#,##0.0"
CENTS = "#,##0.00"
PERCENT = "0.0%"
WHOLE_PERCENT = "0%"
SIGNED = "+#,##0;-#,##0;0"
MONEY, SIGNED_MONEY = "money", "+money"  # each cell gets the decimals that `text.money` gives it
PLAIN = "General"
DATE = "yyyy-mm-dd"
CLOCK = "hh:mm"
DATE_TIME = "yyyy-mm-dd hh:mm"
DAY_TIME = "mm-dd hh:mm"
_USUAL_FORMATS = {datetime: DATE_TIME, date: DATE, time: CLOCK, int: WHOLE, str: "@"}

INDENT = 1.4  # in the unit of column widths
GAP = 7.0  # points: the height of a row with no cells

INK, GREY, NAVY, RULE = "1B2430", "5B6777", "1F3A5F", "C5CCD6"
SHIP_FILLS = (
    "CFE1F8",
    "CDECDF",
    "F9E5C2",
    "E4D7F3",
    "F7D5E0",
    "D1ECF2",
    "E8ECC3",
    "E9DCD0",
)  # neighbours differ
SERIES = ("2F6FC0", "1D9185", "C9801A")  # for charts, in the order of `Equipment`


@dataclass(frozen=True)
class Style:
    """How a cell looks, in terms that both Excel and the printer can draw."""

    size: float = 10  # points
    bold: bool = False
    colour: str = INK
    fill: str | None = None
    align: Literal["left", "center", "right"] | None = None  # None: text left, numbers right
    ruled: bool = False  # a thin line all round
    format: str | None = None  # None: by the value's type


TEXT = Style()
TITLE = Style(size=16, bold=True, colour=NAVY)
HEADING = Style(size=12, bold=True, colour=NAVY)
MUTED = Style(size=9, colour=GREY)
BODY = Style(ruled=True)
FAINT = replace(BODY, colour="8A94A3")
HEADER = replace(BODY, bold=True, colour="FFFFFF", fill=NAVY, align="center")
LABEL = replace(BODY, fill="F1F4F8")
TOTAL = replace(BODY, bold=True, fill="E3E9F1")
AMOUNT = replace(BODY, format=MONEY)
GOOD = replace(BODY, bold=True, colour="1B7443", fill="E1F3E8")
WARNING = replace(BODY, colour="6B4600", fill="FDF1D6")
BAD = replace(BODY, bold=True, colour="B92727", fill="FBE3E1")
ALARM = replace(BODY, size=11, bold=True, colour="FFFFFF", fill="B92727")


@dataclass(frozen=True, slots=True)
class Cell:
    """A value with a look of its own."""

    value: Value
    style: Style = BODY
    span: int = 1  # columns
    link: str | None = None  # the title of a sheet

    @property
    def format(self) -> str:
        """Excel's number format: the style's, or else the usual one for the value's type."""
        if self.style.format in (MONEY, SIGNED_MONEY):
            plain = CENTS if isinstance(self.value, float) and text.money_decimals(self.value) else WHOLE
            return plain if self.style.format == MONEY else f"+{plain};-{plain};0"
        if self.style.format:
            return self.style.format
        return _USUAL_FORMATS.get(type(self.value), PLAIN)

    @property
    def align(self) -> str:
        """The style's alignment, or else text left, numbers right and times centred."""
        if self.style.align or isinstance(self.value, str):
            return self.style.align or "left"
        return "right" if isinstance(self.value, int | float) else "center"

    @property
    def indented(self) -> bool:
        """Text keeps clear of the rule beside it."""
        return self.style.ruled and self.align == "left"

    @property
    def shown(self) -> str:
        """The text that Excel shows."""
        value = self.value
        if isinstance(value, datetime):
            stamp = text.timestamp(value)
            return {DATE: stamp[:10], DAY_TIME: stamp[5:], CLOCK: stamp[11:]}.get(self.format, stamp)
        if isinstance(value, time):
            return value.isoformat("minutes")
        if isinstance(value, int | float):
            if self.style.format in (MONEY, SIGNED_MONEY):
                return text.money(value, signed=self.style.format == SIGNED_MONEY)
            specs = {WHOLE: ",.0f", DECIMAL: ",.1f", CENTS: ",.2f", PERCENT: ".1%", SIGNED: "+,.0f"}
            specs[WHOLE_PERCENT] = ".0%"
            return format(value, specs.get(self.format, ".10g"))
        return "" if value is None else str(value)


@lru_cache(maxsize=4096)
def text_width(line: str, style: Style = TEXT) -> float:
    """A generous guess at a text's width in Excel's unit, which is one digit of the normal font."""
    return sum(map(_letter_width, line)) * style.size / TEXT.size * (1.08 if style.bold else 1)


def _letter_width(letter: str) -> float:
    if letter in "MW@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.95
    if letter in " .,:;-()/'iljtfrI":
        return 0.58
    return 1.33 if letter.isupper() or letter in "mw" or not letter.isascii() else 1.05


@lru_cache(maxsize=4096)
def line_count(content: str, style: Style, width: float) -> int:
    """How many lines a text takes when it is wrapped at spaces to a width."""
    lines, room, space = 0, max(width - 0.5, 1), text_width(" ", style)
    for paragraph in content.split("\n"):
        lines, used = lines + 1, 0.0
        for word in paragraph.split(" "):
            length = text_width(word, style)
            if used and used + length > room:
                lines, used = lines + 1, 0.0
            broken, rest = divmod(used + length, room)
            lines, used = lines + int(broken), rest + space
    return lines


def row_height(cells: Sequence[Cell], widths: Sequence[float]) -> float:
    """Points that a row needs. Excel does not work this out for merged cells."""
    tallest = 0.0  # the lines of one cell, in points of type
    column = 0
    for cell in cells:
        lines = 1
        if isinstance(cell.value, str):
            room = sum(widths[column : column + cell.span]) - INDENT * cell.indented
            lines = line_count(cell.value, cell.style, room)
        tallest = max(tallest, lines * cell.style.size)
        column += cell.span
    return tallest * 1.35 + 4 if cells else GAP
