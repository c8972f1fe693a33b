"""Opening a file. Its kind is told from its content, never from its name.

Each parser is imported when it is needed, which keeps them out of the program's start.
"""

import re
from pathlib import Path

from quayplan.core.errors import InputError
from quayplan.core.files.source import read_source
from quayplan.core.i18n import N_, Message, _
from quayplan.core.reading.cells.bulk import collector_paused
from quayplan.core.reading.cells.grid import MAX_FILE_BYTES, Grid, Source, wrong_type
from quayplan.core.reading.formats.delimited import read_delimited
from quayplan.core.reading.formats.encoding import decode

_ZIP, _OLE = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"
_TABLE = re.compile(r"<(?:table|tr)[\s>]", re.IGNORECASE)
_Content = tuple[list[Grid], tuple[Message, ...]]  # with doubts about the whole


@collector_paused()
def open_source(path: Path, encoding: str | None = None) -> Source:
    """Raises `InputError`, naming the file."""
    content = read_source(path, MAX_FILE_BYTES)
    try:
        return _source(path.name, str(path), _from_bytes(content, encoding))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def pasted_source(text: str, html: str = "") -> Source:
    """Rows from the clipboard. Its HTML form is the better one: it keeps merged and struck-through cells."""
    name = _("Pasted rows")
    try:
        if max(len(text), len(html)) > MAX_FILE_BYTES:
            raise InputError(
                _("There is more than the limit of {limit} MB.").format(limit=MAX_FILE_BYTES // 2**20)
            )
        content = _from_html(html)[0] if _TABLE.search(html) else [read_delimited(text)]
        return _source(name, name, (content, ()))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _source(name: str, origin: str, content: _Content) -> Source:
    grids, doubts = content
    filled = tuple(grid for grid in grids if any(str(cell).strip() for row in grid.rows for cell in row))
    if not filled:
        raise InputError(_("There are no rows to read."))
    return Source(name, origin, filled, doubts)


def _from_bytes(content: bytes, encoding: str | None) -> _Content:
    if content.startswith(_ZIP):
        from quayplan.core.reading.formats.zipped import read_zipped

        return read_zipped(content), ()
    if content.startswith(_OLE):
        from quayplan.core.reading.formats.xls import read_xls

        return read_xls(content), ()
    text, doubts = decode(content, encoding)
    grids, more = _from_text(text)
    return grids, doubts + more


def _from_text(text: str) -> _Content:
    start = text[:4000].lstrip()
    controls = len(re.findall(r"[\x00-\x08\x0e-\x19]", start))
    if controls > 2 + len(start) / 100 or re.match(r'%PDF|\{\\rtf|[\[{][\s{]*"[^"]*"\s*:', start):
        raise wrong_type()
    if re.search(r"<(?:\w+:)?Workbook\s", start) and "office:spreadsheet" in start:
        from quayplan.core.reading.formats.xml_sheet import read_xml_sheet

        return read_xml_sheet(text), ()
    is_page = re.search(r"<(?:!doctype html|html)", start[:200], re.IGNORECASE) and start.startswith("<")
    if is_page or (_TABLE.search(text) and re.search(r"</t[dhr]>|^<", text, re.IGNORECASE)):
        return _from_html(text)
    if start.startswith("<?xml"):
        raise wrong_type()
    return [read_delimited(text)], ()


def _from_html(text: str) -> _Content:
    from quayplan.core.reading.formats.html import is_cut_short, read_html

    doubt = N_("The page stops in the middle of its table. Calls may be missing: download it again.")
    return read_html(text), (Message(doubt),) if is_cut_short(text) else ()
