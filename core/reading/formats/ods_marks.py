"""Struck-through cells, hidden rows, merged cells and formulas without a value, in ods."""

from itertools import product
from zipfile import ZipFile

from quayplan.core.reading.cells.cell import NoValue
from quayplan.core.reading.cells.grid import MAX_COLUMNS, MAX_ROWS
from quayplan.core.reading.formats.marks import Attributes, Marks, scan


def ods_marks(archive: ZipFile) -> dict[str, Marks]:
    """By the name of each sheet."""
    content = _ContentScan()
    with archive.open("content.xml") as stream:
        scan(stream, content.start)
    return content.by_sheet


class _ContentScan:
    def __init__(self) -> None:
        self.by_sheet: dict[str, Marks] = {}
        self._marks = Marks()
        self._style = ""  # the one being defined
        self._struck_styles: set[str] = set()
        self._column_styles: list[str] = []
        self._rows = self._columns = range(0)  # ods writes equal neighbours once, with a count

    def start(self, tag: str, prefixed: Attributes) -> None:
        if tag == "p":
            return
        found = {name.rpartition(":")[2]: value for name, value in prefixed.items()}
        if tag in ("table-cell", "covered-table-cell"):
            self._columns = _next(self._columns, found.get("number-columns-repeated"))
            if "value-type" in found or "formula" in found or "value" in found:
                self._cell(found)
        elif tag == "table-row":
            self._rows, self._columns = _next(self._rows, found.get("number-rows-repeated")), range(0)
            if found.get("visibility", "visible") != "visible":
                self._marks.hidden_rows.update(range(self._rows.start, min(self._rows.stop, MAX_ROWS)))
        elif tag == "table-column":
            count = min(int(found.get("number-columns-repeated", 1)), MAX_COLUMNS - len(self._column_styles))
            self._column_styles += [found.get("default-cell-style-name", "")] * count
        elif tag == "table":
            self._marks = self.by_sheet[found.get("name", "")] = Marks(self._marks.cells_so_far)
            self._rows, self._column_styles = range(0), []
        elif tag == "style":
            self._style = found.get("name", "")
        elif tag == "text-properties" and found.get("text-line-through-style", "none") != "none":
            self._struck_styles.add(self._style)

    def _cell(self, found: Attributes) -> None:
        marks, top, left = self._marks, self._rows.start, self._columns.start
        marks.reach(self._rows.stop - 1, self._columns.stop - 1)
        for row, column in product(self._rows, self._columns):
            inherited = self._column_styles[column] if column < len(self._column_styles) else ""
            if found.get("style-name", inherited) in self._struck_styles:
                marks.struck.add((row, column))
            if found.get("value-type") == "error":
                marks.no_value[row, column] = NoValue("#ERROR")
            elif "value-type" not in found and "value" not in found:
                marks.no_value[row, column] = NoValue()
        if (down := int(found.get("number-rows-spanned", 1))) > 1:
            marks.merged.append(((top, left), (top + down - 1, left)))


def _next(before: range, repeated: str | None) -> range:
    return range(before.stop, before.stop + max(1, int(repeated or 1)))
