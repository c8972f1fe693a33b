"""The parts of an xlsx or xlsm, wherever its archive keeps them, and what its sheets say beside their values.

The workbook parser looks only in xl/, and allocates whatever a sheet asks for. So it is handed a new
archive, with the usual names and only what has been checked.
"""

import posixpath
import re
from dataclasses import dataclass
from functools import cache
from html import escape
from urllib.parse import unquote
from zipfile import ZipFile

from quayplan.core.reading.cells.cell import NoValue
from quayplan.core.reading.cells.grid import AS_CELL, STANDING, STRUCK, Place
from quayplan.core.reading.formats.marks import Attributes, Marks, attribute, pruned, scan
from quayplan.core.reading.formats.refusals import damaged
from quayplan.core.reading.formats.size import MAX_COLUMNS, MAX_ROWS, Budget, Census, Extent

_Tags = list[tuple[str, Attributes]]
_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
_LINKS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>'
)
_RUN = re.compile(
    rb"(?s)<(?:\w+:)?r>\s*(<(?:\w+:)?rPr.{0,1000}?)?<(?:\w+:)?t(?: [^>]*[^>/])?>"
)  # up to its text
_NO_CELLS = b"<worksheet><sheetData/></worksheet>"  # stands in for a chart

TRUE = ("1", "true")


def workbook_part(archive: ZipFile) -> str | None:
    """The name of the part that lists the sheets. `None` if the archive is no xlsx."""
    named = [part for kind, part in _links(archive, "").values() if kind == "officeDocument"]
    for part in (*named, "xl/workbook.xml"):
        if not part.endswith(".bin") and re.search(rb"<(?:\w+:)?workbook[\s>]", _read(archive, part)):
            return part
    return None


def xlsx_parts(archive: ZipFile, book_part: str) -> tuple[dict[str, bytes], dict[str, Marks]]:
    """The parts for the parser by their usual names, and the marks by the name of each sheet."""
    links = _links(archive, book_part)
    parts = {"xl/workbook.xml": _read(archive, book_part)}
    for kind in ("styles", "sharedStrings"):
        beside = posixpath.join(posixpath.dirname(book_part), f"{kind}.xml")
        named = [part for its_kind, part in links.values() if its_kind == kind]
        if xml := next(filter(None, (_read(archive, part) for part in (*named, beside))), None):
            parts[f"xl/{kind}.xml"] = re.sub(rb"""\suniqueCount\s*=\s*["']\d*["']""", b"", xml, count=1)
    book = _tags(parts["xl/workbook.xml"])
    facts = BookFacts(
        _struck_styles(_tags(parts.get("xl/styles.xml", b""))),
        *_text_sizes(parts.get("xl/sharedStrings.xml", b"")),
        uncalculated=any(found.get("fullCalcOnLoad") in TRUE for _tag, found in book),
        from_1904=any(tag == "workbookPr" and found.get("date1904") in TRUE for tag, found in book),
    )
    budget, marks, new_links = Budget(), {}, {}
    for number, sheet in enumerate((found for tag, found in book if tag == "sheet"), 1):
        link, budget.sheet = attribute(sheet, "id"), sheet["name"]
        kind, part = links.get(link, ("", ""))  # a module of macros has no part
        xml = _read(archive, part) if kind == "worksheet" else _NO_CELLS
        if sheet["name"] in marks or (link and link in new_links):
            raise damaged()
        target = f"worksheets/sheet{number}.xml"
        parts[f"xl/{target}"], marks[sheet["name"]] = checked_sheet(xml, facts, budget)
        new_links[link] = _link(link, "worksheet", target)
    parts["xl/_rels/workbook.xml.rels"] = _LINKS.format("".join(new_links.values())).encode()
    parts["_rels/.rels"] = _LINKS.format(_link("book", "officeDocument", "xl/workbook.xml")).encode()
    return parts, marks


def _link(name: str, kind: str, target: str) -> str:
    return f'<Relationship Id="{escape(name)}" Type="{_KINDS}{kind}" Target="{target}"/>'


def _links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """What a part refers to: by the name of each link, its kind and the part that it leads to."""
    folder, name = posixpath.split(part)
    return {
        found.get("Id", ""): (
            found.get("Type", "").rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, found.get("Target", "").replace("\\", "/"))).lstrip(
                "/"
            ),
        )
        for tag, found in _tags(_read(archive, posixpath.join(folder, "_rels", f"{name}.rels")))
        if tag == "Relationship"
    }


def _read(archive: ZipFile, part: str) -> bytes:
    """Empty if there is no such part."""
    wanted = unquote(part).lower()
    for name in archive.namelist():
        if unquote(name).replace("\\", "/").lstrip("/").lower() == wanted:
            return _with_runs_marked(archive.read(name))
    return b""


def _with_runs_marked(xml: bytes) -> bytes:
    """The parser joins the parts of a text, so each says first whether its font strikes it through."""

    def marked(run: re.Match[bytes]) -> bytes:
        strikes = run[1] and re.search(rb"""[<:]strike(?!\s+val=["'][0f])""", run[1])
        return run[0] + (STRUCK if strikes else STANDING if run[1] else AS_CELL).encode()

    return _RUN.sub(marked, xml) if b"rPr" in xml else xml


def _tags(xml: bytes) -> _Tags:
    tags: _Tags = []

    def keep(tag: str, found: Attributes) -> None:
        tags.append((tag, found))
        if len(tags) > 10 * MAX_ROWS:
            raise damaged()

    if xml:
        scan(xml, keep)
    return tags


def _text_sizes(xml: bytes) -> tuple[list[int], set[int]]:
    """The length of each shared text, and which of them are more than spaces."""
    sizes: list[int] = []
    filled: set[int] = set()

    def text(part: str) -> None:
        if sizes:
            sizes[-1] += len(part)
            if not part.isspace():
                filled.add(len(sizes) - 1)

    if xml:
        scan(xml, lambda tag, _found: sizes.append(0) if tag == "si" else None, text)
    return sizes, filled


def _struck_styles(tags: _Tags) -> frozenset[str]:
    section, fonts, styles = "", [], []
    for tag, found in tags:
        if tag in ("fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"):
            section = tag
        elif section == "fonts" and tag == "font":
            fonts.append(False)
        elif section == "fonts" and tag == "strike":
            fonts[-1] = found.get("val", "1") in TRUE
        elif section == "cellXfs" and tag == "xf":
            styles.append(int(found.get("fontId", 0)))
    return frozenset(str(index) for index, font in enumerate(styles) if font < len(fonts) and fonts[font])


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
        elif tag == "col" and (found.get("hidden") in TRUE or float(found.get("width", 1)) < 0.5):
            end = min(int(found["max"]), MAX_COLUMNS)
            self.marks.hidden_columns.update(range(int(found["min"]) - 1, end))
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
