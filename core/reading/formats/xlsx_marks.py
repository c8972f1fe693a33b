"""Struck-through cells, hidden rows, merged cells and formulas without a value, in xlsx and xlsm."""

import io
import posixpath
import re
from functools import cache
from zipfile import ZipFile

from quayplan.core.reading.cells.cell import NoValue
from quayplan.core.reading.cells.grid import MAX_ROWS, Place, damaged
from quayplan.core.reading.formats.marks import Attributes, Marks, attribute, scan

_TRUE = ("1", "true")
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


def xlsx_marks(archive: ZipFile) -> dict[str, Marks]:
    """By the name of each sheet."""
    book = _tags(archive, "xl/workbook.xml")
    parts = {
        found["Id"]: posixpath.normpath(posixpath.join("xl", found["Target"])).lstrip("/")
        for tag, found in _tags(archive, "xl/_rels/workbook.xml.rels")
        if tag == "Relationship"
    }
    uncalculated = any(found.get("fullCalcOnLoad") in _TRUE for _tag, found in book)
    struck_styles = _struck_styles(_tags(archive, "xl/styles.xml"))
    by_sheet: dict[str, Marks] = {}
    cells = 0
    for tag, found in book:
        if tag == "sheet" and (part := _member(archive, parts.get(attribute(found, "id"), ""))):
            xml = archive.read(part)
            marks = None if struck_styles else _plain_marks(xml, cells)
            if marks is None:
                marks = Marks(cells)
                sheet = _SheetScan(marks, struck_styles, uncalculated)
                scan(io.BytesIO(xml), sheet.start, sheet.text)
            by_sheet[found["name"]], cells = marks, marks.cells_so_far
    return by_sheet


def _plain_marks(xml: bytes, cells_elsewhere: int) -> Marks | None:
    """Most sheets hold only values, in the usual spelling. Their size is found several times as fast."""
    if any(sign in xml for sign in _NEEDS_SCAN):
        return None
    marks, start = Marks(cells_elsewhere), 0
    while start < len(xml):
        end = xml.find(b"</row>", start + _CHUNK)
        end = len(xml) if end < 0 else end
        found = _PLAIN_CELL.findall(xml, start, end)
        if len(found) != len(_ANY_CELL.findall(xml, start, end)):
            return None
        if rows := {row for _letters, row, empty in found if not empty}:
            columns = {letters.decode() for letters in {cell[0] for cell in found if not cell[2]}}
            marks.reach(max(map(int, rows)) - 1, max(map(_column, columns)))
        start = end
    for first, last in re.findall(rb'<mergeCell ref="([A-Z]+\d+):([A-Z]+\d+)"', xml):
        marks.merged.append((_place(first.decode()), _place(last.decode())))
    return marks


def _member(archive: ZipFile, part: str) -> str | None:
    return next(
        (name for name in archive.namelist() if name.replace("\\", "/").lower() == part.lower()), None
    )


def _tags(archive: ZipFile, part: str) -> list[tuple[str, Attributes]]:
    tags: list[tuple[str, Attributes]] = []

    def keep(tag: str, found: Attributes) -> None:
        tags.append((tag, found))
        if len(tags) > 10 * MAX_ROWS:
            raise damaged()

    if name := _member(archive, part):
        with archive.open(name) as stream:
            scan(stream, keep)
    return tags


def _struck_styles(tags: list[tuple[str, Attributes]]) -> frozenset[str]:
    section, fonts, styles = "", [], []
    for tag, found in tags:
        if tag in ("fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"):
            section = tag
        elif section == "fonts" and tag == "font":
            fonts.append(False)
        elif section == "fonts" and tag == "strike":
            fonts[-1] = found.get("val", "1") in _TRUE
        elif section == "cellXfs" and tag == "xf":
            styles.append(int(found.get("fontId", 0)))
    return frozenset(str(index) for index, font in enumerate(styles) if font < len(fonts) and fonts[font])


@cache
def _column(letters: str) -> int:
    return (_column(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - ord("A") if letters else -1


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)


class _SheetScan:
    def __init__(self, marks: Marks, struck_styles: frozenset[str], uncalculated: bool) -> None:
        self.marks = marks
        self._struck_styles = struck_styles
        self._uncalculated = uncalculated  # programs that cannot calculate may store 0 for every formula
        self._row = self._column = -1
        self._cell: Attributes = {}
        self._awaits_value = self._past_cells = False

    def start(self, tag: str, found: Attributes) -> None:
        self._awaits_value = False
        if tag == "c":
            self._cell = found
            self._row, self._column = _place(found["r"]) if "r" in found else (self._row, self._column + 1)
        elif tag in ("v", "is", "f") and not self._past_cells:
            self._content(tag)
        elif tag in ("dataValidation", "conditionalFormatting", "sparkline"):  # these have formulas too
            self._past_cells = True
        elif tag == "row":
            self._row, self._column = int(found.get("r", self._row + 2)) - 1, -1
            if found.get("hidden") in _TRUE:
                self.marks.hidden_rows.add(self._row)
        elif tag == "mergeCell" and ":" in found["ref"]:
            first, last = found["ref"].split(":")
            self.marks.merged.append((_place(first), _place(last)))

    def _content(self, tag: str) -> None:
        place, kind = (self._row, self._column), self._cell.get("t")
        self.marks.reach(*place)
        if self._cell.get("s") in self._struck_styles:
            self.marks.struck.add(place)
        if tag == "f" or kind == "e":
            self.marks.no_value[place] = NoValue()
        if tag != "f" and place in self.marks.no_value:
            if kind in ("str", "inlineStr"):  # a formula may well give an empty text
                del self.marks.no_value[place]
            else:
                self._awaits_value = True

    def text(self, text: str) -> None:
        if self._awaits_value and text.strip():
            self._awaits_value = False
            if self._cell.get("t") == "e":
                self.marks.no_value[self._row, self._column] = NoValue(text.strip())
            elif not (self._uncalculated and text == "0"):
                del self.marks.no_value[self._row, self._column]
