"""Opening a file. Its kind is told from its content, never from its name.

Each parser is imported when it is needed, which keeps them out of the program's start.
"""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from quayplan.core.errors import InputError
from quayplan.core.files.source import read_source
from quayplan.core.i18n import N_, Message, _
from quayplan.core.reading.cells.bulk import collector_paused
from quayplan.core.reading.cells.cell import cell_text
from quayplan.core.reading.cells.grid import Grid
from quayplan.core.reading.common.notes import Note
from quayplan.core.reading.formats.delimited import read_delimited
from quayplan.core.reading.formats.encoding import decode
from quayplan.core.reading.formats.refusals import wrapped, wrong_type
from quayplan.core.reading.formats.size import MAX_FILE_BYTES, Budget

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_XLS = re.compile(rb"\xd0\xcf\x11\xe0|\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00")  # or bare, up to Excel 4
_OTHER_KINDS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MZ", b"7z", b"Rar!", b"\x1f\x8b")
_DRM_SIGN = re.compile(rb"DRM|SCDSA|NASCA|DOCUMENT SAFER|Fasoo|MarkAny|SoftCamp|^\.pfile")
_OFFICE_NAME = re.compile(r"(?i)\.(?:xl[st][xmb]?|ods)$")
_TABLE = re.compile(r"<(?:table|tr)[\s>]", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Source:
    """A file, or pasted rows."""

    name: str  # the file's name alone
    origin: str  # what errors call it
    grids: tuple[Grid, ...] = ()
    notes: tuple[Note, ...] = ()  # about the file as a whole
    encoding: str | None = None  # of a text file
    content: bytes = field(default=b"", repr=False)  # of a text file, to be read in another encoding

    @property
    def is_in_doubt(self) -> bool:
        """Whether the file is text that could be in another encoding than it was read in."""
        return self.encoding is not None and (not self.encoding.startswith("utf") or bool(self.notes))


def open_source(path: Path, encoding: str | None = None) -> Source:
    """The sheets of a file. Raises `InputError`, naming the file."""
    return recoded(Source(path.name, str(path), content=read_source(path, MAX_FILE_BYTES)), encoding)


@collector_paused()
def recoded(source: Source, encoding: str | None) -> Source:
    """The same file, read anew in an encoding. With `None`, the most plausible one is taken."""
    try:
        return _checked(_from_bytes(Source(source.name, source.origin), source.content, encoding))
    except InputError as error:
        raise InputError(f"{source.origin}: {error}") from None


def pasted_source(text: str, html: str = "") -> Source:
    """Rows from the clipboard. Its HTML form is the better one: it keeps merged and struck-through cells."""
    name = _("Pasted rows")
    try:
        if max(len(text), len(html)) > MAX_FILE_BYTES:
            raise InputError(
                _("There is more than the limit of {limit} MB.").format(limit=MAX_FILE_BYTES // 2**20)
            )
        source = Source(name, name)
        grids = _from_pages(source, [("", html)]).grids if _TABLE.search(html) else (read_delimited(text),)
        return _checked(replace(source, grids=grids))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _checked(source: Source) -> Source:
    budget = Budget()
    for grid in source.grids:  # a merged cell is stored once, too
        budget.sheet = grid.name
        for place in sorted(grid.repeated):
            budget.spend_text(len(cell) if isinstance(cell := grid.cell(*place), str) else 0, place)
        grid.tidy()
    filled = (grid for grid in source.grids if any(str(cell).strip() for row in grid.rows for cell in row))
    if not (grids := tuple(filled)):
        raise InputError(_("There are no rows to read."))
    return replace(source, grids=tuple(replace(grid, name=cell_text(grid.name)) for grid in grids))


def _from_bytes(source: Source, content: bytes, encoding: str | None) -> Source:
    if content.startswith(_ZIP):
        from quayplan.core.reading.formats.zipped import read_zipped

        return replace(source, grids=tuple(read_zipped(content)))
    if _XLS.match(content):
        from quayplan.core.reading.formats.xls import read_xls

        return replace(source, grids=tuple(read_xls(content)))
    if re.search(rb"(?i)content-type:\s*multipart/", content[:8000]):
        from quayplan.core.reading.formats.mhtml import is_archive, pages_of

        if is_archive(content):
            pages = pages_of(content, encoding)
            for _sheet, page in sorted(pages, key=lambda page: len(page[1].text))[-1:]:
                source = replace(source, notes=page.notes, encoding=page.encoding, content=content)
            return _from_pages(source, [(sheet, page.text) for sheet, page in pages])
    text, used, notes = decode(content, encoding)
    if _is_scrambled(text[-4000:].rstrip("\x00")):
        signed = _DRM_SIGN.search(content[:1000]) or _OFFICE_NAME.search(source.name)
        if signed and not content.startswith(_OTHER_KINDS):
            raise wrapped()
    return _from_text(replace(source, notes=notes, encoding=used, content=content), text)


def _is_scrambled(text: str) -> bool:
    return len(re.findall(r"[\x00-\x08\x0e-\x19]", text)) > 2 + len(text) / 100


def _from_text(source: Source, text: str) -> Source:
    start = text[:4000].lstrip()
    if _is_scrambled(start) or re.match(r'%PDF|\{\\rtf|[\[{][\s{]*"[^"]*"\s*:', start):
        raise wrong_type()
    if re.search(r"<(?:\w+:)?Workbook\s", start) and "office:spreadsheet" in start:
        from quayplan.core.reading.formats.xml_sheet import read_xml_sheet

        return replace(source, grids=tuple(read_xml_sheet(text)))
    is_page = re.search(r"<(?:!doctype html|html)", start[:200], re.IGNORECASE) and start.startswith("<")
    if is_page or (_TABLE.search(text) and re.search(r"</t[dhr]>|^<", text, re.IGNORECASE)):
        return _from_pages(source, [("", text)])
    if start.startswith("<?xml"):
        raise wrong_type()
    return replace(source, grids=(read_delimited(text),))


def _from_pages(source: Source, pages: list[tuple[str, str]]) -> Source:
    """`pages` are the name of each in Excel, if it has one, and its HTML."""
    from quayplan.core.reading.formats.html import is_cut_short, read_html

    grids: list[Grid] = []
    budget = Budget()
    for sheet, text in pages:
        for place, grid in enumerate(read_html(text, budget)):
            numbered = _("Table {number}").format(number=len(grids) + 1)
            grids.append(replace(grid, name=numbered if place or not sheet else sheet))
    if not grids:
        raise InputError(_("The file is a web page with no table in it. Download the schedule again."))
    doubt = N_("The page stops in the middle of its table. Calls may be missing: download it again.")
    cut_short = [Note(Message(doubt), doubt=True)] * any(is_cut_short(text) for _sheet, text in pages)
    return replace(source, grids=tuple(grids), notes=(*source.notes, *cut_short))
