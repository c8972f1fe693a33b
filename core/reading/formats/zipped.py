"""Workbooks that are zip archives: xlsx, xlsm and ods."""

import io
import zipfile
from dataclasses import replace

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.reading.cells.cell import Cell
from quayplan.core.reading.cells.grid import Grid
from quayplan.core.reading.formats.marks import Marks
from quayplan.core.reading.formats.ods_marks import checked_content
from quayplan.core.reading.formats.refusals import damaged, locked, wrong_type
from quayplan.core.reading.formats.size import MAX_UNPACKED_BYTES
from quayplan.core.reading.formats.xlsx import workbook_part, xlsx_parts


def read_zipped(content: bytes) -> list[Grid]:
    """One grid for each sheet. Sizes are checked before the parser allocates anything."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _require_unpacked_size(archive)
            checked, marks = _checked(archive)
        with CalamineWorkbook.from_filelike(checked) as book:
            return [
                _grid(
                    book.get_sheet_by_name(sheet.name, load_merged_cells=False),
                    marks[sheet.name],
                    hidden=sheet.visible != SheetVisibleEnum.Visible,
                )
                for sheet in book.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet
            ]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic of the Rust parser is no `Exception`
        raise damaged() from None


def _require_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        message = _("Unpacked, the workbook is larger than the limit of {limit} MB.")
        raise InputError(message.format(limit=MAX_UNPACKED_BYTES // 2**20))
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise locked()
    if archive.testzip():  # a part that is larger than it claims fails its checksum here
        raise damaged()


def _checked(archive: zipfile.ZipFile) -> tuple[io.BytesIO, dict[str, Marks]]:
    """A new archive of what the parser needs, and the marks by the name of each sheet."""
    if book_part := workbook_part(archive):
        parts, marks = xlsx_parts(archive, book_part)
    elif "mimetype" in archive.namelist() and b"spreadsheet" in archive.read("mimetype"):
        parts = {name: archive.read(name) for name in ("mimetype", "META-INF/manifest.xml")}
        if b"encryption-data" in parts["META-INF/manifest.xml"]:
            raise locked()
        parts["content.xml"], marks = checked_content(archive.read("content.xml"))
    else:
        raise wrong_type()
    checked = io.BytesIO()
    with zipfile.ZipFile(checked, "w") as new:
        while parts:
            new.writestr(*parts.popitem())
    checked.seek(0)
    return checked, marks


def _grid(sheet: CalamineSheet, marks: Marks, *, hidden: bool) -> Grid:
    rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
    height, width, strays = marks.extent
    rows += [[] for _row in range(height - len(rows))]
    for row in rows:
        row += [""] * (width - len(row))
    for (index, column), cell in marks.no_value.items():
        if index < height and column < width:
            rows[index][column] = cell
    grid = Grid(sheet.name, rows, marks.struck, marks.hidden_rows, hidden, from_1904=marks.from_1904)
    grid = replace(grid, strays=strays, hidden_columns=marks.hidden_columns)
    return grid.fill_merged(marks.merged)
