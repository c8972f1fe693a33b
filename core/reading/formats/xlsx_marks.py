"""A sheet of an xlsx: its size, struck-through cells, hidden rows, merged cells and empty formulas."""

import re
from dataclasses import dataclass
from functools import cache

from quayplan.core.reading.cells.cell import NoValue
from quayplan.core.reading.cells.grid import Place
from quayplan.core.reading.formats.marks import Attributes, Marks, pruned, scan
from quayplan.core.reading.formats.size import Budget, Census, Extent

TRUE = ("1", "true")

_PLAIN_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: s="\d+"| t="(?:[snbd]|str|inlineStr)")* ?(/?)>')
_ANY_CELL = re.compile(rb"<c[\s/>]")
_NEEDS_SCAN = (
    b"<f ",
    b"<f>",
    b"<f/",
    b":c ",
    b":c>",
    b'hidden="1',
    b'hidden="t',
    b"hidden='",
    b"<!",
    b"\x00",
)
_CHUNK = 2**19  # bytes searched at a time, so that the window's thread gets its turns


@dataclass(frozen=True)
class BookFacts:
    """What the workbook's other parts say about all its sheets."""

    struck_styles: frozenset[str]
    text_sizes: list[int]  # of each shared text
    filled_texts: set[int]
    uncalculated: bool  # programs that cannot calculate may store 0 for every formula
    from_1904: bool


def checked_sheet(xml: bytes, book: BookFacts, budget: Budget) -> tuple[bytes, Marks]:
    """The sheet without what lies outside its table, and its marks. Raises `InputError` if too large."""
    if not book.struck_styles and (marks := _plain_marks(xml, book, budget)):
        return xml, marks
    sheet = _SheetScan(book, budget)
    scan(xml, sheet.start, sheet.text)
    extent = sheet.finish()
    if sheet.rows > extent.rows or sheet.columns > extent.columns:
        cursor = _Cursor()

        def is_outside(tag: str, found: Attributes) -> bool:
            cursor.move(tag, found)
            return tag in ("row", "c") and (cursor.row >= extent.rows or cursor.column >= extent.columns)

        xml = pruned(xml, is_outside)
    return xml, sheet.marks


def _plain_marks(xml: bytes, book: BookFacts, budget: Budget) -> Marks | None:
    """Most sheets hold only values, in the usual spelling. Their size is found several times as fast."""
    if not xml or any(sign in xml for sign in _NEEDS_SCAN):
        return None
    start = rows = columns = cells = 0
    while start < len(xml):
        end = xml.find(b"</row>", start + _CHUNK)
        end = len(xml) if end < 0 else end
        found = _PLAIN_CELL.findall(xml, start, end)
        if len(found) != len(_ANY_CELL.findall(xml, start, end)):
            return None
        if filled := [cell for cell in found if not cell[2]]:
            rows = max(rows, *map(int, {cell[1] for cell in filled}))
            columns = max(columns, *(_column(name.decode()) + 1 for name in {cell[0] for cell in filled}))
        start, cells = end, cells + len(filled)
    most_text = xml.count(b' t="s"') * max(book.text_sizes, default=0)
    if not budget.is_compact(rows, columns, cells) or not budget.has_text_for(4 * most_text):
        return None  # the margin leaves later sheets their due, since this bound may be far too high
    budget.spend(rows, columns, (0, 0), (0, 0))
    budget.spend_text(most_text, (0, 0))
    marks = Marks(Extent(rows, columns), book.from_1904)
    for first, last in re.findall(rb'<mergeCell ref="([A-Z]+\d+):([A-Z]+\d+)"', xml):
        marks.merged.append((_place(first.decode()), _place(last.decode())))
    return marks


@cache
def _column(letters: str) -> int:
    return (_column(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - ord("A") if letters else -1


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)


class _Cursor:
    """Rows and cells that do not say where they are follow the one before."""

    row = column = -1

    def move(self, tag: str, found: Attributes) -> None:
        if tag == "c":
            self.row, self.column = _place(found["r"]) if "r" in found else (self.row, self.column + 1)
        elif tag == "row":
            self.row, self.column = int(found.get("r", self.row + 2)) - 1, -1


class _SheetScan(_Cursor):
    def __init__(self, book: BookFacts, budget: Budget) -> None:
        self.marks = Marks(from_1904=book.from_1904)
        self.rows = self.columns = 0  # that the parser would allocate
        self._book, self._budget, self._census = book, budget, Census(budget)
        self._cell: Attributes = {}
        self._value = ""  # of a shared text, its number
        self._awaits_value = self._in_value = self._filled = self._past_cells = False

    def start(self, tag: str, found: Attributes) -> None:
        self._awaits_value = False
        if tag in ("c", "row"):
            self._close_cell()
            self.move(tag, found)
            self._cell = found
            if tag == "row" and found.get("hidden") in TRUE:
                self.marks.hidden_rows.add(self.row)
        elif tag in ("v", "is", "f") and not self._past_cells:
            self._content(tag)
        elif tag in ("dataValidation", "conditionalFormatting", "sparkline", "headerFooter"):
            self._close_cell()
            self._past_cells = True  # these have formulas and texts too
        elif tag == "mergeCell" and ":" in found["ref"]:
            first, last = found["ref"].split(":")
            self.marks.merged.append((_place(first), _place(last)))

    def _content(self, tag: str) -> None:
        place, kind = (self.row, self.column), self._cell.get("t")
        self._in_value = tag != "f"
        self.rows, self.columns = max(self.rows, self.row + 1), max(self.columns, self.column + 1)
        if self._cell.get("s") in self._book.struck_styles:
            self.marks.struck.add(place)
        if tag == "f" or kind == "e":
            self.marks.no_value[place] = NoValue()
        if tag != "f" and place in self.marks.no_value:
            if kind in ("str", "inlineStr"):  # a formula may well give an empty text
                del self.marks.no_value[place]
            else:
                self._awaits_value = True

    def text(self, text: str) -> None:
        if not self._in_value or text.isspace():
            return
        self._filled = True
        if self._cell.get("t") == "s":
            self._value += text
        if self._awaits_value:
            self._awaits_value = False
            if self._cell.get("t") == "e":
                self.marks.no_value[self.row, self.column] = NoValue(text.strip())
            elif not (self._book.uncalculated and text == "0"):
                del self.marks.no_value[self.row, self.column]

    def _close_cell(self) -> None:
        place = (self.row, self.column)
        if self._in_value and self._cell.get("t") == "s" and self._book.text_sizes:
            number = int(self._value) if self._value.strip().isdecimal() else 0  # as the parser takes it
            self._budget.spend_text(self._book.text_sizes[number], place)
            self._filled = number in self._book.filled_texts
        if self._filled or place in self.marks.no_value:
            self._census.add(*place)
        self._value, self._in_value, self._filled = "", False, False

    def finish(self) -> Extent:
        """Settles the sheet's extent, after the last tag."""
        self._close_cell()
        self.marks.extent = self._census.settle()
        return self.marks.extent
