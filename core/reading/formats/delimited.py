"""CSV, TSV and their kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Literal

from quayplan.core.reading.cells.cell import Cell
from quayplan.core.reading.cells.grid import Grid
from quayplan.core.reading.formats.refusals import damaged
from quayplan.core.reading.formats.size import USUAL_COLUMNS, Budget, cut_to_size

_DELIMITERS = "\t;,|"
_PADDING = f'{_DELIMITERS} "\r\n'
_MOST_LINES = 2**21  # twice a sheet of Excel's; up to there, empty ones are free
_STATED = re.compile(r"\"?sep=(.)\"?\s*$", re.IGNORECASE)
_GUARDED = re.compile(r"'('*[=+\-@\t\r\n].*)|=\"(.*)\"", re.DOTALL)  # ways to keep Excel from changing a text


def read_delimited(text: str) -> Grid:
    """The rows of a text, cut at whichever delimiter fits it best."""
    text = text.rstrip("\x1a\x00").replace("\r\r\n", "\n")
    if end := re.compile(r"[\r\n]").search(text, len(text.rstrip(_PADDING))):
        text = text[: end.start()] if '"' not in text[end.start() :].replace('""', "") else text
    budget = Budget()
    if (count := max(text.count("\n"), text.count("\r"))) > _MOST_LINES:
        budget.spend(count, 1, (count, 0), (count, 0))
    lines = io.StringIO(text, newline=None).readlines()
    if stated := _STATED.match(lines[0] if lines else ""):
        delimiter, lines = stated[1], lines[1:]
    else:
        first = list(islice(filter(str.strip, lines), 200))
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(first, candidate))
    rows: list[list[Cell]] = []
    nothing: list[Cell] = []
    cells = 0
    for record in _records(lines, delimiter):
        if not any(record):
            rows.append(nothing)
            continue
        if len(record) > USUAL_COLUMNS and not any(record[USUAL_COLUMNS:]):
            del record[USUAL_COLUMNS:]
        cells += len(record) - record.count("")
        budget.require_cells(cells, (len(rows), len(record) - 1))
        rows.append([_unguarded(cell) if cell.startswith(("'", "=")) else cell for cell in record])
    return Grid("", rows, strays=cut_to_size(rows, budget, gaps_count=False))


def _fit(lines: list[str], delimiter: str) -> int:
    """How well a delimiter cuts the lines into rows of one length."""
    widths = Counter(len(record) for record in _records(lines, delimiter) if len(record) > 2)
    return max((rows * rows * width for width, rows in widths.items()), default=0)


def _records(lines: list[str], delimiter: str) -> Iterator[list[str]]:
    """A stray quote or a ditto mark stays in its own cell, instead of swallowing what follows."""
    start = width = 0
    while start < len(lines):
        rest = (lines[index] for index in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        done = 0
        try:
            for record in reader:
                if _swallows(
                    record, lines[start + done], lines[start + reader.line_num - 1], delimiter, width
                ):
                    raise csv.Error
                done = reader.line_num
                width = len(record) or width
                yield record
            return
        except csv.Error:
            start += done + 1
            yield _single_line(lines[start - 1], delimiter)


def _swallows(record: list[str], first: str, last: str, delimiter: str, width: int) -> bool:
    """Whether quotes have joined cells, or lines that are rows. `width` is that of the row before."""
    if first is not last and any(cell[:1] in ("\n", delimiter) and cell[-1] == delimiter for cell in record):
        return True  # both quotes had a cell to themselves
    if '"' not in first or min(first.count(delimiter), last.count(delimiter)) + 1 < width:
        return False
    if first is last and len(record) < width:
        return True
    return width > 2 and any("\n" in cell and delimiter in cell for cell in record)


def _single_line(line: str, delimiter: str) -> list[str]:
    line = delimiter.join("〃" if part.strip() == '"' else part for part in line.split(delimiter))
    quoting: Literal[0, 3] = csv.QUOTE_NONE if line.count('"') % 2 else csv.QUOTE_MINIMAL
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, quoting=quoting))
    except csv.Error:
        raise damaged() from None


def _unguarded(cell: str) -> str:
    found = _GUARDED.fullmatch(cell)
    return (found[1] or found[2]) if found else cell
