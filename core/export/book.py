"""A workbook being made: safe text, shared styles, sheet titles, and saving."""

import io
import re
from functools import lru_cache
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import quote_sheetname
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.cell_range import MultiCellRange
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from quayplan.core.export.sheet_cells import SheetCells
from quayplan.core.export.style import RULE, TEXT, Cell
from quayplan.core.files.atomic import write_atomically

_MAX_TEXT, _MAX_TITLE = 32_767, 31
_NOT_XML = r"\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"
_FONT, _KOREAN_FONT = "Arial", "Malgun Gothic"
_HANGUL = re.compile("[가-힣]")
_LINE = Side(style="thin", color=RULE)


@lru_cache(maxsize=4096)
def safe_text(content: str) -> str:
    """Text as the file format needs it: `_x0007_` for what XML cannot hold, which Excel reads back."""
    content = re.sub(r"[\ud800-\udfff]", "\ufffd", content)
    return re.sub(rf"[{_NOT_XML}]|_(?=x[0-9A-Fa-f]{{4}}_)", lambda m: f"_x{ord(m[0]):04X}_", content)[
        :_MAX_TEXT
    ]


def one_line(content: str) -> str:
    """For titles and page footers, which can hold no odd character in any form."""
    return " ".join(re.sub(f"[{_NOT_XML}]", " ", content).split())


class Book:
    """`warnings` stand at the top of every sheet, and `footer` at the foot of every printed page."""

    def __init__(self, footer: str = "", warnings: tuple[str, ...] = ()) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.creator = "Quayplan"
        self.footer, self.warnings = footer, warnings
        self._set_normal_font()
        self._titles = {"history"}  # Excel keeps this one for itself
        self._style_ids: dict[tuple[object, ...], int] = {}
        self._cells: dict[Worksheet, SheetCells] = {}

    def _set_normal_font(self: Any) -> None:
        """Column widths are counted in its digits, and openpyxl's Calibri is on few machines but Windows."""
        font = Font(name=_FONT, family=2, size=TEXT.size)
        self.workbook._fonts = IndexedList([font])
        self.workbook._named_styles["Normal"].font = font

    def add_worksheet(self, title: str) -> Worksheet:
        """A new last sheet, under the nearest title that Excel allows and that is still free."""
        stem = one_line(re.sub(r"[\[\]:*?/\\\U00010000-\U0010ffff]", " ", title))
        free, number = stem[:_MAX_TITLE].strip("' ") or "_", 1
        while free.casefold() in self._titles:
            number += 1
            free = f"{stem[: _MAX_TITLE - len(str(number)) - 3]} ({number})".strip("' ")
        self._titles.add(free.casefold())
        worksheet = self.workbook.create_sheet(free)
        self._cells[worksheet] = SheetCells()
        return worksheet

    def write(self, worksheet: Worksheet, row: int, column: int, cell: Cell) -> None:
        """Rows and columns count from 1. Text is never taken for a formula or an error code."""
        cells, value = self._cells[worksheet], cell.value
        content = safe_text(value) if isinstance(value, str) else value
        name = cells.put(row, column, content, self._style_id(worksheet, cell), cell.span)
        if cell.link:
            cells.links[name] = cell.link

    def set_height(self, worksheet: Worksheet, row: int, points: float) -> None:
        """Fix the height of a row."""
        self._cells[worksheet].heights[row] = points

    def _style_id(self, worksheet: Worksheet, cell: Cell) -> int:
        """openpyxl is slow to register a style, so each is registered once."""
        style, is_text = cell.style, isinstance(cell.value, str)
        formula_like = is_text and str(cell.value).startswith(("=", "+", "-", "@"))
        # Excel shows a long text in the text format as ####.
        spelling = "General" if is_text and len(str(cell.value)) > 255 else cell.format
        font = _KOREAN_FONT if is_text and _HANGUL.search(str(cell.value)) else _FONT
        key = (style, font, spelling, cell.align, is_text, formula_like, bool(cell.link))
        if (found := self._style_ids.get(key)) is not None:
            return found
        model: Any = WriteOnlyCell(worksheet)
        model.font = Font(
            name=font,
            family=2,
            size=style.size,
            bold=style.bold,
            color=style.colour,
            underline="single" if cell.link else None,
        )
        model.fill = PatternFill("solid", fgColor=style.fill) if style.fill else PatternFill()
        model.border = Border(_LINE, _LINE, _LINE, _LINE) if style.ruled else Border()
        model.alignment = Alignment(
            cell.align, "center", indent=int(cell.indented), wrap_text=is_text, shrink_to_fit=not is_text
        )
        model.number_format = spelling
        model.quotePrefix = formula_like  # it stays text when someone edits the cell
        self._style_ids[key] = model.style_id
        return self._style_ids[key]

    def save(self, path: str | Path) -> None:
        """Raises `WriteError`, and leaves any old file whole."""
        content = io.BytesIO()
        _MemoryWriter(self.workbook, ZipFile(content, "w", ZIP_DEFLATED), self._cells).save()
        write_atomically(Path(path), content.getvalue())


class _MemoryWriter(ExcelWriter):
    """openpyxl's own writer passes every sheet through a file in the system's temporary folder."""

    def __init__(self, workbook: Workbook, archive: ZipFile, cells: dict[Worksheet, SheetCells]) -> None:
        super().__init__(workbook, archive)
        self._cells = cells

    def write_worksheet(self: Any, ws: Any) -> None:
        cells = self._cells[ws]
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts, ws._drawing.images = ws._charts, ws._images
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        ws.merged_cells = MultiCellRange(" ".join(cells.merged[:1]))
        ws._hyperlinks = [
            Hyperlink(name, location=f"{quote_sheetname(title)}!A1") for name, title in cells.links.items()
        ]
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], cells.fill(writer.read().decode("utf-8")))
        self.manifest.append(ws)
