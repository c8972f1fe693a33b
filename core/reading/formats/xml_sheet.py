"""Excel's "XML Spreadsheet 2003", another thing that web sites hand out under the name .xls."""

from lxml import etree

from quayplan.core.reading.cells.cell import Cell, NoValue
from quayplan.core.reading.cells.grid import Grid, Place, damaged, require_size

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
        grids: list[Grid] = []
        for sheet in book.iter(f"{_SS}Worksheet"):
            grids.append(_grid(sheet, striking, sum(sum(map(len, grid.rows)) for grid in grids)))
    except etree.LxmlError:
        raise damaged() from None
    return grids


def _number(element: etree._Element, name: str, default: int) -> int:
    value = element.get(_SS + name, "")
    return int(value) if value.isdecimal() and len(value) < 10 else default


def _grid(sheet: etree._Element, striking: set[str], cells_elsewhere: int) -> Grid:
    grid = Grid(sheet.get(f"{_SS}Name", ""), [])
    merged: list[tuple[Place, Place]] = []
    width = 0
    for element in sheet.iter(f"{_SS}Row"):
        index, column = max(_number(element, "Index", 0) - 1, len(grid.rows)), 0
        row: list[Cell] = []
        for cell in element.iter(f"{_SS}Cell"):
            column = max(_number(cell, "Index", 0) - 1, column)
            width = max(width, column + 1)
            require_size(index + 1, width, cells_elsewhere)
            row += [*[""] * (column - len(row)), _value(cell)]
            if cell.get(f"{_SS}StyleID", element.get(f"{_SS}StyleID")) in striking:
                grid.struck.add((index, column))
            if down := _number(cell, "MergeDown", 0):
                merged.append(((index, column), (index + down, column)))
            column += 1 + _number(cell, "MergeAcross", 0)
        if row:
            grid.rows.extend([] for _gap in range(index - len(grid.rows)))
        grid.rows.append(row)
        if element.get(f"{_SS}Hidden") == "1":
            grid.hidden_rows.add(index)
    require_size(len(grid.rows), width, cells_elsewhere)
    for row in grid.rows:
        row += [""] * (width - len(row))
    return grid.fill_merged(merged)


def _value(cell: etree._Element) -> Cell:
    data = cell.find(f"{_SS}Data")
    if data is None:
        return NoValue() if cell.get(f"{_SS}Formula") else ""
    text = "".join(data.itertext())
    if data.get(f"{_SS}Type") == "DateTime" and text.startswith("1899"):  # a time of day
        return text.partition("T")[2]
    return NoValue(text) if data.get(f"{_SS}Type") == "Error" else text
