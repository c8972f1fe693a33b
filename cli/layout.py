"""Lining text up on a terminal."""

import unicodedata
from collections.abc import Container, Sequence


def aligned(rows: Sequence[Sequence[str]], left: Container[int] = (0,)) -> list[str]:
    """The lines of a table, the columns in `left` to the left and the others to the right."""
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        pads = [" " * (width - columns(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [cell + pads[c] if c in left else pads[c] + cell for c, cell in enumerate(row)]
        lines.append("   ".join(cells).rstrip())
    return lines


def columns(line: str) -> int:
    """Its width on a terminal, where a Korean letter takes two columns."""
    if line.isascii():
        return len(line)
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in line)
