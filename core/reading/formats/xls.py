"""The binary workbooks of Excel 2 to 2003."""

import io
from dataclasses import replace
from datetime import timedelta

import xlrd

from quayplan.core.errors import InputError
from quayplan.core.reading.cells.cell import Cell, NoValue
from quayplan.core.reading.cells.grid import STANDING, STRUCK, Grid
from quayplan.core.reading.formats.refusals import damaged, locked, wrapped, wrong_type
from quayplan.core.reading.formats.size import Budget, cut_to_size
from quayplan.core.reading.formats.zipped import read_zipped

_OTHER_DOCUMENTS = ("WordDocument", "PowerPoint Document", "FileHeader", "__substg1.0")  # with hwp and msg

_BUILT_IN_PASSWORD = "VelvetSweatshop"  # published in [MS-OFFCRYPTO]


def read_xls(content: bytes) -> list[Grid]:
    """One grid for each sheet."""
    if _has_stream(content, "DRMEncrypted", "DRMContent", "DRMTransform"):
        raise wrapped()
    if _has_stream(content, "EncryptedPackage"):  # an xlsx inside
        return read_zipped(_unlocked(content))
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            formatting_info=True,
            on_demand=True,
            ignore_workbook_corruption=True,  # as in the readable files that PHPExcel writes
            ragged_rows=True,
            logfile=io.StringIO(),
        )
        grids, budget = [], Budget()
        for index in range(book.nsheets):
            grids.append(_grid(book, book.sheet_by_index(index), budget))
            book.unload_sheet(index)
    except InputError:
        raise
    except Exception as error:  # xlrd meets damage with errors of every kind
        if "encrypted" in str(error):
            return read_xls(_unlocked(content))
        if "Can't find workbook" in str(error):
            raise (wrong_type() if _has_stream(content, *_OTHER_DOCUMENTS) else wrapped()) from None
        raise damaged() from None
    return grids


def _unlocked(content: bytes) -> bytes:
    """Excel encrypts workbooks to keep them read-only, and opens those again without asking."""
    import msoffcrypto

    plain = io.BytesIO()
    try:
        book = msoffcrypto.OfficeFile(io.BytesIO(content))
        book.load_key(password=_BUILT_IN_PASSWORD)
        book.decrypt(plain)
    except Exception:  # a wrong key shows as errors of every kind
        raise locked() from None
    return plain.getvalue()


def _has_stream(content: bytes, *names: str) -> bool:
    return any(name.encode("utf-16-le") in content for name in names)


def _grid(book: xlrd.Book, sheet: xlrd.sheet.Sheet, budget: Budget) -> Grid:
    rows = [
        [_cell(kind, value, book.datemode) for kind, value in zip(kinds, values, strict=True)]
        for kinds, values in ((sheet.row_types(row), sheet.row_values(row)) for row in range(sheet.nrows))
    ]
    fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}  # that strike through
    for (index, column), changes in sheet.rich_text_runlist_map.items():
        letters = list(sheet.cell_value(index, column))
        for start, font in reversed(changes):
            letters.insert(start, STRUCK if font in fonts else STANDING)
        rows[index][column] = "".join(letters)
    for row in rows:
        while row and row[-1] == "":  # cells that only have a format
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    budget.sheet = sheet.name
    strays = cut_to_size(rows, budget)
    width = max(map(len, rows), default=0)
    for index, row in enumerate(rows):  # an xls stores equal texts once
        sizes = [len(cell) if isinstance(cell, str) else 0 for cell in row] or [0]
        budget.spend_text(sum(sizes), (index, sizes.index(max(sizes))))
    striking = {index for index, xf in enumerate(book.xf_list) if xf.font_index in fonts}
    struck = {
        (index, column)
        for index, row in enumerate(rows if striking else ())
        for column, cell in enumerate(row)
        if cell != "" and sheet.cell_xf_index(index, column) in striking
    }
    for row in rows:
        row += [""] * (width - len(row))
    merged = (((top, left), (end - 1, left)) for top, end, left, _right in sheet.merged_cells)
    hidden_rows = {index for index, about in sheet.rowinfo_map.items() if about.hidden}
    hidden, from_1904 = bool(sheet.visibility), bool(book.datemode)
    grid = Grid(sheet.name, rows, struck, hidden_rows, hidden, from_1904=from_1904, strays=strays)
    grid = replace(grid, hidden_columns={index for index, about in sheet.colinfo_map.items() if about.hidden})
    return grid.fill_merged(merged)


def _cell(kind: int, value: str | float, datemode: int) -> Cell:
    if kind == xlrd.XL_CELL_ERROR:
        return NoValue(xlrd.error_text_from_code.get(value, "#ERROR"))
    if kind == xlrd.XL_CELL_BOOLEAN:
        return bool(value)
    if kind == xlrd.XL_CELL_DATE and isinstance(value, float) and 1 < value < 2_000_000:
        return xlrd.xldate_as_datetime(value, datemode)
    if kind == xlrd.XL_CELL_DATE and isinstance(value, float) and 0 <= value <= 1:
        return timedelta(days=value)
    return value
