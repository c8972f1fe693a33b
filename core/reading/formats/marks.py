"""What a sheet's XML says beside its values, which the workbook parser does not pass on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO
from xml.parsers import expat

from quayplan.core.reading.cells.cell import NoValue
from quayplan.core.reading.cells.grid import Place, damaged, require_size

Attributes = dict[str, str]


@dataclass
class Marks:
    """Filled in while a sheet is scanned."""

    cells_elsewhere: int = 0
    rows: int = 0
    columns: int = 0
    struck: set[Place] = field(default_factory=set)
    no_value: dict[Place, NoValue] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    merged: list[tuple[Place, Place]] = field(default_factory=list)

    def reach(self, row: int, column: int) -> None:
        """Note a cell that holds something. The parser allocates the whole rectangle, so check it first."""
        if row >= self.rows or column >= self.columns:
            self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
            require_size(self.rows, self.columns, self.cells_elsewhere)

    @property
    def cells_so_far(self) -> int:
        return self.cells_elsewhere + self.rows * self.columns


def scan(
    stream: IO[bytes],
    start: Callable[[str, Attributes], None],
    text: Callable[[str], None] | None = None,
) -> None:
    """Stream through XML, giving each tag without its prefix. Workbooks never declare entities."""

    def refuse(*_declaration: object) -> None:
        raise damaged()

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = lambda tag, found: start(
        tag.rpartition(":")[2] if ":" in tag else tag, found
    )
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = refuse
    parser.ParseFile(stream)


def attribute(attributes: Attributes, name: str, default: str = "") -> str:
    """An attribute under any prefix."""
    return next((value for key, value in attributes.items() if key.rpartition(":")[2] == name), default)
