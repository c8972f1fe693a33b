"""A worksheet's cells as ready XML.

openpyxl writes all else of a sheet. With an object for each cell and merged range, it takes most of a minute
over a year's shift sheets.
"""

import math
import re
from collections import defaultdict
from datetime import date, time
from xml.sax.saxutils import escape

from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel

from quayplan.core.export.style import Value


class SheetCells:
    """Rows and columns count from 1."""

    def __init__(self) -> None:
        self.heights: dict[int, float] = {}  # points, by row
        self.merged: list[str] = []
        self.links: dict[str, str] = {}  # the title of a sheet, by the name of the cell that leads to it
        self._rows: defaultdict[int, dict[int, str]] = defaultdict(dict)

    def put(self, row: int, column: int, value: Value, style_id: int, span: int = 1) -> str:
        """Set a cell, and return its name. A text must be one that XML can hold."""
        cells, name = self._rows[row], f"{get_column_letter(column)}{row}"
        cells[column] = f'<c r="{name}" s="{style_id}"{_content(value)}'
        for covered in range(column + 1, column + span):  # Excel draws a range's rules from each of its cells
            last = f"{get_column_letter(covered)}{row}"
            cells[covered] = f'<c r="{last}" s="{style_id}"/>'
        if span > 1:
            self.merged.append(f"{name}:{last}")
        return name

    def fill(self, sheet: str) -> str:
        """Put the cells into the XML of an empty sheet, which has a merged range if these have any."""
        width = max(map(max, self._rows.values()), default=1)
        rows = "".join(map(self._row, sorted(self._rows.keys() | self.heights.keys())))
        merged = "".join(f'<mergeCell ref="{cells}"/>' for cells in self.merged)
        parts = {
            "dimension": f'<dimension ref="A1:{get_column_letter(width)}{max(self._rows, default=1)}"/>',
            "sheetData": f"<sheetData>{rows}</sheetData>",
            "mergeCells": f'<mergeCells count="{len(self.merged)}">{merged}</mergeCells>',
        }
        return re.sub(rf"<({'|'.join(parts)})\b(?:[^>]*/>|.*?</\1>)", lambda found: parts[found[1]], sheet)

    def _row(self, row: int) -> str:
        height = f' ht="{self.heights[row]:.2f}" customHeight="1"' if row in self.heights else ""
        cells = self._rows.get(row, {})
        return f'<row r="{row}"{height}>{"".join([cells[column] for column in sorted(cells)])}</row>'


def _content(value: Value) -> str:
    """The rest of a cell's element, after its name and style."""
    if value is None or value == "":
        return "/>"
    if isinstance(value, str):
        spaces = ' xml:space="preserve"' if value != value.strip() or "\n" in value else ""
        return f' t="inlineStr"><is><t{spaces}>{escape(value)}</t></is></c>'
    number = to_excel(value) if isinstance(value, date | time) else value
    return f"><v>{number:.16g}</v></c>" if math.isfinite(number) else "/>"
