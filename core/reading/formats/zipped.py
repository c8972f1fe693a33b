"""Workbooks that are zip archives: xlsx, xlsm and ods."""

import io
import zipfile

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.reading.cells.cell import Cell
from quayplan.core.reading.cells.grid import MAX_UNPACKED_BYTES, Grid, damaged, locked, wrong_type
from quayplan.core.reading.formats.marks import Marks
from quayplan.core.reading.formats.ods_marks import ods_marks
from quayplan.core.reading.formats.xlsx_marks import xlsx_marks


def read_zipped(content: bytes) -> list[Grid]:
    """One grid for each sheet. Sizes are checked before the parser allocates anything."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _require_unpacked_size(archive)
            marks = _marks(archive)
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            return [
                _grid(
                    book.get_sheet_by_name(sheet.name),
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


def _marks(archive: zipfile.ZipFile) -> dict[str, Marks]:
    names = {name.replace("\\", "/").lower() for name in archive.namelist()}
    if "xl/workbook.xml" in names:
        return xlsx_marks(archive)
    if "mimetype" not in names or b"spreadsheet" not in archive.read("mimetype"):
        raise wrong_type()
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise locked()
    return ods_marks(archive)


def _grid(sheet: CalamineSheet, marks: Marks, *, hidden: bool) -> Grid:
    rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
    width = max(marks.columns, len(rows[0]) if rows else 0)
    rows += [[] for _row in range(marks.rows - len(rows))]
    for row in rows:
        row += [""] * (width - len(row))
    for (index, column), cell in marks.no_value.items():
        rows[index][column] = cell
    return Grid(sheet.name, rows, marks.struck, marks.hidden_rows, hidden).fill_merged(marks.merged)
