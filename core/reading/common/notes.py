"""What the user should know about a reading, and what they must decide."""

from dataclasses import dataclass
from enum import Enum, auto

from quayplan.core.i18n import Message, _, ngettext

_ROWS_NAMED = 12


@dataclass(frozen=True)
class Note:
    """Something that stops nothing. With `doubt`, it is a guess or an oddity that someone should look at."""

    message: Message
    doubt: bool = False
    rows: tuple[int, ...] = ()  # as Excel numbers them

    def __str__(self) -> str:
        if not self.rows:
            return str(self.message)
        rows = ", ".join(map(str, self.rows[:_ROWS_NAMED]))
        if len(self.rows) > _ROWS_NAMED:
            rows = _("{rows} and {count:,} more").format(rows=rows, count=len(self.rows) - _ROWS_NAMED)
        where = ngettext("Row {rows}", "Rows {rows}", len(self.rows)).format(rows=rows)
        return f"{where}: {self.message}"


class Notes:
    """Collects notes, and makes one of those that say the same about several rows."""

    def __init__(self, known: tuple[Note, ...] = ()) -> None:
        self._rows = {(note.message, note.doubt): set(note.rows) for note in known}

    def tell(self, template: str, row: int | None = None, **values: object) -> None:
        """Adds something that is good to know."""
        self._add(Message.of(template, **values), False, row)

    def doubt(self, template: str, row: int | None = None, **values: object) -> None:
        """Adds something that the user should check."""
        self._add(Message.of(template, **values), True, row)

    def _add(self, message: Message, doubt: bool, row: int | None) -> None:
        self._rows.setdefault((message, doubt), set()).update(() if row is None else (row,))

    def collected(self) -> tuple[Note, ...]:
        """Doubts first."""
        notes = (Note(message, doubt, tuple(sorted(rows))) for (message, doubt), rows in self._rows.items())
        return tuple(sorted(notes, key=lambda note: not note.doubt))


class Topic(Enum):
    COLUMNS = auto()
    DATE_ORDER = auto()
    NO_CALLS = auto()
    SITE = auto()
    NO_COUNTS = auto()  # the window takes such calls, so that counts can be typed in


@dataclass(frozen=True)
class Question:
    """Why the schedule cannot be planned as it was read."""

    topic: Topic
    text: str
