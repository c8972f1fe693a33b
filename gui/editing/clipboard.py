"""Blocks of cells as spreadsheets put them on the clipboard."""

import csv
import io
from collections.abc import Iterable


def block_text(rows: Iterable[Iterable[str]]) -> str:
    """Cells as the tab-separated text that Excel pastes."""
    stream = io.StringIO()
    csv.writer(stream, csv.excel_tab, lineterminator="\n").writerows(rows)
    return stream.getvalue()


def read_block(text: str) -> list[list[str]]:
    """An empty line is one empty cell, as when a column with gaps is copied."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), csv.excel_tab, strict=True))
    except csv.Error:  # a quote that is part of a name
        rows = [line.split("\t") for line in text.splitlines()]
    while len(rows) > 1 and not rows[-1]:
        rows.pop()
    return [row or [""] for row in rows]
