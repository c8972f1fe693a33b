"""A workbook being made: safe text, shared formats, sheet titles, and saving."""

import io
import math
import re
from datetime import date, time
from functools import lru_cache
from pathlib import Path

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import quote_sheetname
from xlsxwriter.worksheet import Worksheet

from quayplan.core.export.style import RULE, TEXT, Cell
from quayplan.core.files.atomic import write_atomically

_MAX_TITLE = 31
_NOT_XML = r"\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff"
_HALF_CHARACTER = re.compile(r"[\ud800-\udfff]")  # it cannot be encoded
_FONT = "Arial"
_KOREAN_FONT = "Malgun Gothic"
_HANGUL = re.compile("[가-힣]")


def one_line(content: str) -> str:
    """For titles and page footers, which can hold no odd character in any form."""
    return " ".join(re.sub(f"[{_NOT_XML}]", " ", content).split())


@lru_cache(maxsize=4096)
def _traits(content: str) -> tuple[str, bool, bool]:
    """A text's font, whether it begins like a formula, and whether it is too long for the text format."""
    font = _KOREAN_FONT if _HANGUL.search(content) else _FONT
    return font, content.startswith(("=", "+", "-", "@")), len(content) > 255


class Book:
    """`warnings` stand at the top of every sheet, and `footer` at the foot of every printed page."""

    def __init__(self, footer: str = "", warnings: tuple[str, ...] = ()) -> None:
        self.footer = footer
        self.warnings = warnings
        self._content = io.BytesIO()
        # Column widths are counted in the normal font's digits, and Calibri is on few machines but Windows.
        normal = {"font_name": _FONT, "font_size": TEXT.size}
        self.workbook = Workbook(self._content, {"in_memory": True, "default_format_properties": normal})
        self.workbook.set_properties({"author": "Quayplan"})
        self._taken = {"history"}  # Excel keeps this title for itself
        self._formats: dict[tuple[object, ...], Format] = {}

    @property
    def titles(self) -> list[str]:
        """Of the sheets so far, in order."""
        return [worksheet.name for worksheet in self.workbook.worksheets()]

    def add_worksheet(self, title: str) -> Worksheet:
        """A new last sheet, under the nearest title that Excel allows and that is still free."""
        stem = one_line(re.sub(r"[\[\]:*?/\\\U00010000-\U0010ffff]", " ", title))
        free = stem[:_MAX_TITLE].strip("' ") or "_"
        number = 1
        while free.casefold() in self._taken:
            number += 1
            free = f"{stem[: _MAX_TITLE - len(str(number)) - 3]} ({number})".strip("' ")
        self._taken.add(free.casefold())
        return self.workbook.add_worksheet(free)

    def write(self, worksheet: Worksheet, row: int, column: int, cell: Cell) -> None:
        """Rows and columns count from 0. Text is never taken for a formula or a link."""
        value = cell.value
        look = self._format(cell)
        if cell.span > 1:
            # Excel draws a range's rules from each of its cells, and all else from the first.
            covered = look if cell.style.ruled else None
            worksheet.merge_range(row, column, row, column + cell.span - 1, None, covered)
        if cell.link:
            worksheet.write_url(row, column, f"internal:{quote_sheetname(cell.link)}!A1", look, cell.shown)
        elif isinstance(value, str) and value:
            worksheet.write_string(row, column, _HALF_CHARACTER.sub("\ufffd", value), look)
        elif isinstance(value, date | time):
            worksheet.write_datetime(row, column, value, look)
        elif isinstance(value, int | float) and math.isfinite(value):
            worksheet.write_number(row, column, value, look)
        else:
            worksheet.write_blank(row, column, None, look)

    def _format(self, cell: Cell) -> Format:
        """Cells that look the same share one."""
        style = cell.style
        spelling = cell.format
        is_text = isinstance(cell.value, str)
        font, is_like_a_formula, is_long = _traits(cell.value) if is_text else (_FONT, False, False)
        key = (style, spelling, type(cell.value), font, is_like_a_formula, is_long, bool(cell.link))
        if (found := self._formats.get(key)) is not None:
            return found
        properties = {
            "font_name": font,
            "font_size": style.size,
            "bold": style.bold,
            "font_color": f"#{style.colour}",
            "underline": int(bool(cell.link)),
            "align": cell.align,
            "valign": "vcenter",
            "indent": int(cell.indented),
            "text_wrap" if is_text else "shrink": True,
            "num_format": "General" if is_long else spelling,  # or Excel shows a long text as ####
            "quote_prefix": is_like_a_formula,  # it stays text when someone edits the cell
        }
        if style.fill:
            properties["bg_color"] = f"#{style.fill}"
        if style.ruled:
            properties |= {"border": 1, "border_color": f"#{RULE}"}
        self._formats[key] = self.workbook.add_format(properties)
        return self._formats[key]

    def save(self, path: str | Path) -> None:
        """Raises `WriteError`, and leaves any old file whole. A book is saved once."""
        self.workbook.close()
        write_atomically(Path(path), self._content.getvalue())
