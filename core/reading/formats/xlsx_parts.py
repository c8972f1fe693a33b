"""The parts of an xlsx or xlsm, wherever its archive keeps them.

The workbook parser looks only in xl/, and allocates whatever a sheet asks for. So it is handed a new
archive, with the usual names and only what has been checked.
"""

import posixpath
import re
from html import escape
from urllib.parse import unquote
from zipfile import ZipFile

from quayplan.core.reading.formats.marks import Attributes, Marks, attribute, scan
from quayplan.core.reading.formats.refusals import damaged
from quayplan.core.reading.formats.size import MAX_ROWS, Budget
from quayplan.core.reading.formats.xlsx_marks import TRUE, BookFacts, checked_sheet

_Tags = list[tuple[str, Attributes]]
_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
_LINKS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{}</Relationships>'
)
_NO_CELLS = b"<worksheet><sheetData/></worksheet>"  # stands in for a chart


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
            return archive.read(name)
    return b""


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
