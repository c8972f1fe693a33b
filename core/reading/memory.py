"""The choices that the user made for earlier files, found again by the file's header."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from quayplan.core.errors import QuayplanError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.files.home import home
from quayplan.core.files.json_file import json_bytes, load_json
from quayplan.core.files.records import decode, encode
from quayplan.core.reading.cells.cell import Cell, cell_text
from quayplan.core.reading.columns.locate import SEARCHED_ROWS
from quayplan.core.reading.columns.table import table_at
from quayplan.core.reading.common.choices import Choices, Match
from quayplan.core.reading.formats.source import Source, recoded
from quayplan.core.reading.reading import Reading

_FORMAT = 1
_KEPT = 50


@dataclass(frozen=True)
class _Form:
    first_row: tuple[str, ...]  # of the header, to find it by
    headers: tuple[str, ...]
    choices: Choices


@dataclass(frozen=True)
class _Memory:
    forms: tuple[_Form, ...] = ()  # the newest first


def recall(source: Source) -> Choices | None:
    """`None` if no file with this header has been imported yet."""
    forms = _load().forms
    for encoding in dict.fromkeys(form.choices.encoding for form in forms if source.is_in_doubt):
        with contextlib.suppress(QuayplanError):  # the header can be told only in its own encoding
            own = [form for form in forms if form.choices.encoding == encoding]
            if choices := _recalled(recoded(source, encoding) if encoding else source, own):
                return choices
    choices = None if source.is_in_doubt else _recalled(source, forms)
    return choices and replace(choices, encoding=None)


def _recalled(source: Source, forms: Sequence[_Form]) -> Choices | None:
    wanted = {form.first_row for form in forms}
    places = [
        (texts, table_at(grid, index))
        for grid in (source.grids if forms else ())
        for index, row in enumerate(grid.rows[:SEARCHED_ROWS])
        if (texts := _texts(row)) in wanted
    ]
    for form in forms:
        tables = [t for texts, t in places if texts == form.first_row and _trimmed(t.headers) == form.headers]
        if tables:
            named = [table for table in tables if table.grid.name == form.choices.sheet]
            table = (named or tables)[0]
            # Among several sheets of this form, only the user's own choice may pass the others over.
            certain = named or (form.choices.columns and len({table.grid for table in tables}) == 1)
            header_row = None if form.choices.header_row is None else table.top + 1
            return replace(
                form.choices,
                sheet=table.grid.name if certain and len(source.grids) > 1 else None,
                header_row=header_row,
            )
    return None


def remember(reading: Reading, choices: Choices) -> None:
    """Keeps what will hold for the next file too.

    A date range or a year would not: it would quietly drop or misplace next week's calls. Nor would leaving
    out a berth's rows, which is asked again each time.
    """
    table = reading.table
    if not table.depth:
        return
    lasting = Choices(
        sheet=choices.sheet,
        header_row=choices.header_row,
        columns=choices.columns,
        usual_date_order=reading.date_order,
        site=choices.site,
        berths=_renamings(choices.berths),
        yards=_renamings(choices.yards),
        encoding=choices.encoding,
    )
    form = _Form(_texts(table.grid.rows[table.top]), _trimmed(table.headers), lasting)
    others = [other for other in _load().forms if other.headers != form.headers]
    data = {"format": _FORMAT, **encode(_Memory((form, *others[: _KEPT - 1])))}
    with contextlib.suppress(OSError, QuayplanError):  # a convenience is not worth failing an import for
        home().mkdir(parents=True, exist_ok=True)
        write_atomically(_path(), json_bytes(data))


def _renamings(matches: tuple[Match, ...]) -> tuple[Match, ...]:
    return tuple(match for match in matches if match.target not in (None, match.name))


def _texts(row: list[Cell]) -> tuple[str, ...]:
    return _trimmed(tuple(map(cell_text, row)))


def _trimmed(texts: tuple[str, ...]) -> tuple[str, ...]:
    return texts[: max((index + 1 for index, text in enumerate(texts) if text), default=0)]


def _path() -> Path:
    return home() / "imports.json"


def _load() -> _Memory:
    try:
        return load_json(_path(), _FORMAT, lambda _format, data: decode(_Memory, data))
    except QuayplanError:
        return _Memory()
