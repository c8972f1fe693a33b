"""What a sheet's XML says beside its values, which the workbook parser does not pass on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from quayplan.core.reading.cells.cell import NoValue
from quayplan.core.reading.cells.grid import Place
from quayplan.core.reading.formats.refusals import damaged
from quayplan.core.reading.formats.size import Extent

Attributes = dict[str, str]


@dataclass
class Marks:
    """Filled in while a sheet is scanned."""

    extent: Extent = field(default_factory=lambda: Extent(0, 0))
    from_1904: bool = False
    struck: set[Place] = field(default_factory=set)
    no_value: dict[Place, NoValue] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[Place, Place]] = field(default_factory=list)


def scan(
    xml: bytes, start: Callable[[str, Attributes], object], text: Callable[[str], None] | None = None
) -> None:
    """Stream through XML, giving each tag without its prefix."""
    parser = _parser()
    parser.StartElementHandler = lambda tag, found: start(
        tag.rpartition(":")[2] if ":" in tag else tag, found
    )
    parser.CharacterDataHandler = text
    parser.Parse(xml, True)


def pruned(xml: bytes, unwanted: Callable[[str, Attributes], bool]) -> bytes:
    """The XML without some elements. `unwanted` is not asked about anything inside one that goes."""
    parser, kept = _parser(), bytearray()
    depth, resume = 0, 0  # within an unwanted element; where the text goes on, or -1 for "at the next tag"

    def at_tag() -> None:
        nonlocal resume
        if resume < 0 and not depth:
            resume = parser.CurrentByteIndex

    def start(tag: str, found: Attributes) -> None:
        nonlocal depth, resume
        at_tag()
        if depth:
            depth += 1
        elif unwanted(tag.rpartition(":")[2], found):
            kept.extend(xml[resume : parser.CurrentByteIndex])
            depth, resume = 1, -1

    def end(_tag: str) -> None:
        nonlocal depth
        at_tag()
        depth = max(0, depth - 1)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.Parse(xml, True)
    return bytes(kept) + xml[resume:]


def attribute(attributes: Attributes, name: str, default: str = "") -> str:
    """An attribute under any prefix."""
    return next((value for key, value in attributes.items() if key.rpartition(":")[2] == name), default)


def _parser() -> expat.XMLParserType:
    def refuse(*_declaration: object) -> None:
        raise damaged()  # workbooks never declare entities

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    return parser
