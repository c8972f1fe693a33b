"""Excel's "XML Spreadsheet 2003", another thing that web sites hand out under the name .xls."""

from dataclasses import replace

from lxml import etree

from quayplan.core.reading.cells.cell import Cell, NoValue
from quayplan.core.reading.cells.grid import AS_CELL, STRUCK, Grid, Place
from quayplan.core.reading.formats.refusals import damaged
from quayplan.core.reading.formats.size import MAX_COLUMNS, Budget, Census

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"


def read_xml_sheet(text: str) -> list[Grid]:
    """One grid for each sheet."""
    parser = etree.XMLParser(encoding="utf-8", no_network=True, resolve_entities=False)
    try:
        book = etree.fromstring(text.lstrip().encode("utf-8", "replace"), parser)
        striking = {
            style.get(f"{_SS}ID", "")
            for style in book.iter(f"{_SS}Style")
            if any(font.get(f"{_SS}StrikeThrough") == "1" for font in style)
        }
        budget, from_1904 = Budget(), book.find(".//{*}Date1904") is not None
        grids = [_grid(sheet, striking, budget, from_1904) for sheet in book.iter(f"{_SS}Worksheet")]
    except etree.LxmlError:
        raise damaged() from None
    return grids


def _number(element: etree._Element, name: str, default: int) -> int:
    value = element.get(_SS + name, "")
    return int(value) if value.isdecimal() and len(value) < 10 else default


def _grid(sheet: etree._Element, striking: set[str], budget: Budget, from_1904: bool) -> Grid:
    budget.sheet, census = sheet.get(f"{_SS}Name", ""), Census(budget)
    values: dict[Place, Cell] = {}
    merged: list[tuple[Place, Place]] = []
    struck, hidden_rows, index = set(), set(), -1
    for element in sheet.iter(f"{_SS}Row"):
        index, column = max(_number(element, "Index", 0) - 1, index + 1), 0
        for cell in element.iter(f"{_SS}Cell"):
            column = max(_number(cell, "Index", 0) - 1, column)
            if not isinstance(value := _value(cell), str) or value.strip():
                values[index, column] = value
                census.add(index, column)
            if cell.get(f"{_SS}StyleID", element.get(f"{_SS}StyleID")) in striking:
                struck.add((index, column))
            if down := _number(cell, "MergeDown", 0):
                merged.append(((index, column), (index + down, column)))
            column += 1 + _number(cell, "MergeAcross", 0)
        if element.get(f"{_SS}Hidden") == "1":
            hidden_rows.add(index)
    height, width, strays = census.settle()
    rows = [[values.get((row, column), "") for column in range(width)] for row in range(height)]
    grid = Grid(budget.sheet, rows, struck, hidden_rows, from_1904=from_1904, strays=strays)
    return replace(grid, hidden_columns=_hidden_columns(sheet)).fill_merged(merged)


def _hidden_columns(sheet: etree._Element) -> set[int]:
    hidden: set[int] = set()
    end = 0
    for column in sheet.iter(f"{_SS}Column"):
        start = _number(column, "Index", end + 1) - 1
        end = min(start + 1 + _number(column, "Span", 0), MAX_COLUMNS)
        if column.get(f"{_SS}Hidden") == "1":
            hidden.update(range(start, end))
    return hidden


def _value(cell: etree._Element) -> Cell:
    data = cell.find(f"{_SS}Data")
    if data is None:
        return NoValue() if cell.get(f"{_SS}Formula") else ""
    for old in data.iter("{*}S"):
        old.text = STRUCK + (old.text or "")
        old.tail = AS_CELL + (old.tail or "")
    text = "".join(data.itertext())
    if data.get(f"{_SS}Type") == "DateTime" and text.startswith("1899"):  # a time of day
        return text.partition("T")[2]
    return NoValue(text) if data.get(f"{_SS}Type") == "Error" else text
