"""Tables in a web page, which many terminals hand out under the name .xls. Nothing is fetched or run."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lxml import etree

from quayplan.core.i18n import _
from quayplan.core.reading.cells.cell import Cell
from quayplan.core.reading.cells.grid import AS_CELL, STRUCK, Grid, Place
from quayplan.core.reading.formats.refusals import damaged
from quayplan.core.reading.formats.size import MAX_COLUMNS, Budget, cut_to_size

Element = etree._Element

_STRIKING_TAGS = ("s", "strike", "del")
_BREAKING_TAGS = ("br", "p", "div", "li", "td")
_HIDING = re.compile(r"display\s*:\s*none", re.IGNORECASE)


def read_html(text: str, budget: Budget) -> list[Grid]:
    """One grid for each table of the page, which may have none."""
    if re.search(r"<\w+\s+\w+=&quot;", text):  # attributes whose quotes were escaped by mistake
        text = text.replace("&quot;", '"')
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True, huge_tree=True)
    try:
        page = etree.fromstring(text.encode("utf-8", "replace"), parser)
    except etree.LxmlError:
        raise damaged() from None
    if page is None or any(entry.level_name == "FATAL" for entry in parser.error_log):
        raise damaged()  # the parser gave up, and the rest of the page is missing
    striking = _striking_classes(page)
    etree.strip_elements(page, "script", "style", with_tail=False)
    grids: list[Grid] = []
    for rows in _tables(page):
        budget.sheet = _("Table {number}").format(number=len(grids) + 1)
        grids.append(replace(_grid(rows, striking, budget), titles=_titles(rows[0])))
    return grids


def is_cut_short(text: str) -> bool:
    """Whether the page ends inside a table, as after a broken download."""
    lower = text.lower()
    return lower.rfind("<td") > max(lower.rfind("</table"), lower.rfind("</body"))


def _striking_classes(page: Element) -> frozenset[str]:
    rules = (rule.partition("{") for style in page.iter("style") for rule in (style.text or "").split("}"))
    return frozenset(
        found[1]
        for selectors, _brace, body in rules
        if "line-through" in body
        for selector in selectors.split(",")
        if (found := re.search(r"\.([\w-]+)(?:[\s>]+(?:td|span|a|\*))*\s*$", selector))
    )


def _tables(page: Element) -> list[list[Element]]:
    """The rows of each table. A header that has a table to itself, so as not to scroll, joins the next."""
    by_table: dict[Element, list[Element]] = {}
    for row in page.iter("tr"):
        by_table.setdefault(next(row.iterancestors("table"), page), []).append(row)
    tables: list[list[Element]] = []
    for rows in by_table.values():
        before = tables[-1] if tables else []
        heading = 0 < len(before) <= 3 and not re.search(r"\d[-/.:]\d", str(before[-1].xpath("string()")))
        if heading and _width(before[0]) == _width(rows[0]) > 3 and rows[0].find("th") is None:
            before.extend(rows)
        else:
            tables.append(rows)
    return tables


def _titles(first_row: Element) -> tuple[str, ...]:
    """The last words before a table, which may be its caption, and the last heading."""
    paths = ("text()[normalize-space()][1]/..", "*[self::h1 or self::h2 or self::h3 or self::h4][1]")
    return tuple(str(first_row.xpath(f"normalize-space(preceding::{path})")) for path in paths)


def _own_cells(element: Element) -> Iterator[Element]:
    for child in element:
        if (tag := child.tag) in ("td", "th"):
            yield child
        elif tag not in ("tr", "table"):  # sloppy pages wrap cells in forms and fonts
            yield from _own_cells(child)


def _span(cell: Element, name: str) -> int:
    found = re.search(r"\d{1,6}", cell.get(name, ""))
    return max(1, int(found[0])) if found else 1


def _width(row: Element) -> int:
    return sum(_span(cell, "colspan") for cell in _own_cells(row))


def _grid(elements: list[Element], striking: frozenset[str], budget: Budget) -> Grid:
    grid = Grid(budget.sheet, [])
    hanging: dict[int, tuple[int, list[Cell]]] = {}  # by column: the last row of a cell from above, its text
    cells = 0
    for index, element in enumerate(elements):
        row: list[Cell] = []
        struck_row = _strikes(element, striking)
        for cell in _own_cells(element):
            if hanging:
                _take_hanging(grid, row, hanging)
            if not (len(cell) or cell.keys() or struck_row):  # most cells, so this is worth a short cut
                row.append(_spaced(cell.text or ""))
                continue
            place: Place = (index, len(row))
            if struck_row or _strikes(cell, striking):
                grid.struck.add(place)
            row.append(_content(cell, striking))
            if cell.keys():
                if _HIDING.search(cell.get("style", "")):
                    grid.hidden_columns.add(place[1])
                row.extend([""] * (min(_span(cell, "colspan"), MAX_COLUMNS // 10) - 1))
                if (down := _span(cell, "rowspan")) > 1:
                    hanging[place[1]] = (index + down - 1, row[place[1] :])
        _take_hanging(grid, row, hanging)
        row = row if any(row) else []
        cells += len(row)
        budget.require_cells(cells, (index, len(row) - 1))
        grid.rows.append(row)
        if _HIDING.search(element.get("style", "")):
            grid.hidden_rows.add(index)
    return replace(grid, strays=cut_to_size(grid.rows, budget, gaps_count=False))


def _take_hanging(grid: Grid, row: list[Cell], hanging: dict[int, tuple[int, list[Cell]]]) -> None:
    while len(row) in hanging and hanging[len(row)][0] >= len(grid.rows):
        grid.repeated.add((len(grid.rows), len(row)))
        row.extend(hanging[len(row)][1])


def _strikes(element: Element, striking: frozenset[str]) -> bool:
    return (
        element.tag in _STRIKING_TAGS
        or "line-through" in element.get("style", "")
        or not striking.isdisjoint(element.get("class", "").split())
    )


def _content(cell: Element, striking: frozenset[str]) -> str:
    """The cell's text, with its struck parts marked."""
    if (inner := cell.find(".//table")) is not None and len(inner.findall(".//tr")) > 2:
        return ""  # a table used for the page's layout
    for element in list(cell.iterdescendants()):
        if _HIDING.search(element.get("style", "")):  # such as a key to sort by
            element.clear(keep_tail=True)
    text = ""
    depth = 0  # within so many elements that strike through
    for event, element in etree.iterwalk(cell, events=("start", "end")):
        if _strikes(element, striking):
            depth += 1 if event == "start" else -1
            text += STRUCK if depth else AS_CELL
        text += "\x00" if element.tag in _BREAKING_TAGS else ""
        text += (element.text if event == "start" else element is not cell and element.tail) or ""
    return "\n".join(filter(None, map(_spaced, text.split("\x00"))))


def _spaced(text: str) -> str:
    return " ".join(text.split())
