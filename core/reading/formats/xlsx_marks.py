"""Struck-through cells, hidden rows, merged cells and formulas without a value, in xlsx and xlsm."""

import posixpath
from functools import cache
from zipfile import ZipFile

from quayplan.core.reading.cells import NoValue
from quayplan.core.reading.formats.marks import Attributes, Marks, attribute, scan
from quayplan.core.reading.grid import MAX_ROWS, Place, damaged

_TRUE = ("1", "true")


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
            sheet = _SheetScan(Marks(cells), struck_styles, uncalculated)
            with archive.open(part) as stream:
                scan(stream, sheet.start, sheet.text)
            by_sheet[found["name"]] = sheet.marks
            cells = sheet.marks.cells_so_far
    return by_sheet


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
