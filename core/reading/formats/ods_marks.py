"""The sheets of an ods: their size, struck-through cells, hidden rows, merged cells and empty formulas."""

import re
from itertools import product

from quayplan.core.reading.cells.cell import NoValue
from quayplan.core.reading.cells.grid import AS_CELL, STANDING, STRUCK
from quayplan.core.reading.formats.marks import Attributes, Marks, pruned, scan
from quayplan.core.reading.formats.refusals import damaged
from quayplan.core.reading.formats.size import MAX_COLUMNS, MAX_ROWS, Budget, Census

_SPAN = re.compile(rb'<text:span text:style-name="([^"]*)">|</text:span>')
_CELLS = ("table-cell", "covered-table-cell")


def checked_content(xml: bytes) -> tuple[bytes, dict[str, Marks]]:
    """The content without what lies outside its tables, and the marks by the name of each sheet."""
    content = _ContentScan()
    scan(xml, content.start, content.text)
    content.close_sheet()
    if content.overhangs:
        cursor = _Cursor()

        def is_outside(tag: str, prefixed: Attributes) -> bool:
            found = cursor.move(tag, prefixed)
            if tag != "table-row" and tag not in _CELLS:
                return False
            rows, columns, _strays = content.by_sheet[cursor.sheet].extent
            if _has_value(found):  # a run of equal cells that reaches outside goes as a whole
                return cursor.rows.stop > rows or cursor.columns.stop > columns
            return cursor.rows.start >= rows or cursor.columns.start >= columns

        xml = pruned(xml, is_outside)

    def marked(span: re.Match[bytes]) -> bytes:
        return span[0] + content.style_marks.get((span[1] or b"").decode(), AS_CELL).encode()

    return _SPAN.sub(marked, xml), content.by_sheet


def _has_value(found: Attributes) -> bool:
    return any(name in found for name in ("value-type", "formula", "value", "string-value"))


class _Cursor:
    """ods writes equal neighbours once, with a count."""

    sheet = ""
    rows = columns = range(0)

    def move(self, tag: str, prefixed: Attributes) -> Attributes:
        found = {name.rpartition(":")[2]: value for name, value in prefixed.items()}
        if tag in _CELLS:
            self.columns = _next(self.columns, found.get("number-columns-repeated"))
        elif tag == "table-row":
            self.rows, self.columns = _next(self.rows, found.get("number-rows-repeated")), range(0)
        elif tag == "table":
            self.sheet, self.rows = found.get("name", ""), range(0)
        return found


class _ContentScan(_Cursor):
    def __init__(self) -> None:
        self.by_sheet: dict[str, Marks] = {}
        self.overhangs = False  # whether the parser would allocate more than the tables
        self._budget, self._marks = Budget(), Marks()
        self._census = Census(self._budget)
        self._style = ""  # the one being defined
        self.style_marks: dict[str, str] = {}  # of the styles that say whether they strike through
        self._column_styles: list[str] = []

    def start(self, tag: str, prefixed: Attributes) -> None:
        if tag == "p":
            self._spend_text(1)
            return
        if tag == "table":
            self.close_sheet()
        found = self.move(tag, prefixed)
        if tag in _CELLS and _has_value(found):
            self._cell(found)
        elif tag == "s":
            self._spend_text(abs(int(found.get("c", 1))))  # so many spaces
        elif tag == "table-row" and found.get("visibility", "visible") != "visible":
            self._marks.hidden_rows.update(range(self.rows.start, min(self.rows.stop, MAX_ROWS)))
        elif tag == "table-column":
            count = min(int(found.get("number-columns-repeated", 1)), MAX_COLUMNS - len(self._column_styles))
            if found.get("visibility", "visible") != "visible":
                self._marks.hidden_columns.update(len(self._column_styles) + n for n in range(count))
            self._column_styles += [found.get("default-cell-style-name", "")] * count
        elif tag == "table":
            if self.sheet in self.by_sheet:
                raise damaged()
            self._marks = self.by_sheet[self.sheet] = Marks(from_1904=self._marks.from_1904)
            self._budget.sheet, self._census, self._column_styles = self.sheet, Census(self._budget), []
        elif tag == "null-date":
            self._marks.from_1904 = found.get("date-value", "").startswith("1904")
        elif tag == "style":
            self._style = found.get("name", "")
        elif tag == "text-properties" and (line := found.get("text-line-through-style")):
            self.style_marks[self._style] = STANDING if line == "none" else STRUCK

    def text(self, text: str) -> None:
        if not text.isspace() or "\n" not in text:  # not the layout of the XML itself
            self._spend_text(len(text))

    def close_sheet(self) -> None:
        self._marks.extent = self._census.settle()
        self.overhangs |= bool(self._marks.extent.strays)

    def _spend_text(self, characters: int) -> None:
        copies = max(1, len(self.rows) * len(self.columns))
        self._budget.spend_text(characters * copies, (self.rows.start, self.columns.start))

    def _cell(self, found: Attributes) -> None:
        marks, top, left = self._marks, self.rows.start, self.columns.start
        last = (self.rows.stop - 1, self.columns.stop - 1)
        self._budget.require_cells(len(self._census) + len(self.rows) * len(self.columns), last)
        self._spend_text(len(found.get("string-value", "")) + len(found.get("formula", "")))
        for row, column in product(self.rows, self.columns):
            self._census.add(row, column)
            inherited = self._column_styles[column] if column < len(self._column_styles) else ""
            if self.style_marks.get(found.get("style-name", inherited)) == STRUCK:
                marks.struck.add((row, column))
            if found.get("value-type") == "error":
                marks.no_value[row, column] = NoValue("#ERROR")
            elif "value-type" not in found and "value" not in found:
                marks.no_value[row, column] = NoValue()
        if (down := int(found.get("number-rows-spanned", 1))) > 1:
            marks.merged.append(((top, left), (top + down - 1, left)))


def _next(before: range, repeated: str | None) -> range:
    return range(before.stop, before.stop + max(1, int(repeated or 1)))
