"""A study's results in a form that the window, the workbook and the command line all show."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from quayplan.core import text
from quayplan.core.i18n import _

Entry = str | float | datetime | None


@dataclass(frozen=True)
class Heading:
    """A column's title, and how its numbers are written."""

    title: str
    decimals: int | None = None  # None: the column holds no numbers
    signed: bool = False
    money: bool = False

    def spell(self, entry: Entry) -> str:
        """The entry as text, for where there are no number formats."""
        if isinstance(entry, datetime):
            return text.day_and_time(entry)
        if entry is None or isinstance(entry, str):
            return entry or ""
        if self.money:
            return text.money(entry, signed=self.signed)
        rounded = round(entry, self.decimals) + 0.0  # no minus before a zero
        return format(rounded, f"{'+' if self.signed and rounded else ''},.{self.decimals or 0}f")


@dataclass(frozen=True)
class Row:
    """One line of a table, with what should stand out in it."""

    entries: tuple[Entry, ...]
    tone: str = ""  # "bad", "muted" or "strong"; a word or a number in the row says the same
    marked: tuple[int, ...] = ()  # columns that stand out


@dataclass(frozen=True)
class StudyTable:
    """Results as plain values, for the window, the workbook and the command line to lay out."""

    title: str
    headings: tuple[Heading, ...]
    rows: tuple[Row, ...]
    total: Row | None = None
    notes: tuple[str, ...] = ()

    @cached_property
    def all_rows(self) -> tuple[Row, ...]:
        """The rows, with the total last if there is one."""
        return (*self.rows, self.total) if self.total else self.rows

    def spelt(self, row: Row) -> list[str]:
        """The row's entries as text, each in its column's format."""
        return [heading.spell(entry) for heading, entry in zip(self.headings, row.entries, strict=True)]


@dataclass(frozen=True)
class Series:
    """The points of one column of a table, as a chart draws them."""

    name: str
    column: int
    rows: tuple[int, ...]  # those with numbers
    xs: tuple[float, ...]
    ys: tuple[float, ...]


@dataclass(frozen=True)
class Figure:
    """A chart of a table's columns: a line for each of `ys`, or `by_row` a named point for each row."""

    title: str
    table: StudyTable
    x: int
    ys: tuple[int, ...]
    y_label: str
    by_row: bool = False
    log: bool = False
    from_zero: bool = False
    names: tuple[str, ...] = ()  # of the lines, in place of their columns' titles

    @property
    def x_label(self) -> str:
        """The title of the column that runs along the horizontal axis."""
        return self.table.headings[self.x].title

    def series(self) -> list[Series]:
        """Rows that are muted are left out."""
        found = []
        titles = self.names or [self.table.headings[column].title for column in self.ys]
        for column, title in zip(self.ys, titles, strict=True):
            points = [
                (number, x, y)
                for number, row in enumerate(self.table.rows)
                if isinstance(x := row.entries[self.x], int | float)
                and isinstance(y := row.entries[column], int | float)
                and row.tone != "muted"
            ]
            if self.by_row:
                names = [str(row.entries[0]) for row in self.table.rows]
                found += [Series(names[n], column, (n,), (x,), (y,)) for n, x, y in points]
            elif points:
                found.append(Series(title, column, *zip(*points, strict=True)))
        return found


def two_lines(title: str) -> tuple[str, str]:
    """A heading broken where that makes it narrowest. The first line is empty if there is no such place."""
    words = title.split()
    breaks = [n for n, word in enumerate(words) if word != "%"] or [0]
    splits = ((" ".join(words[:n]), " ".join(words[n:])) for n in breaks)
    return min(splits, key=lambda lines: max(map(len, lines)))


def money_heading(title: str, currency: str = "", *, signed: bool = False) -> Heading:
    """A column of amounts."""
    return Heading(f"{title} ({currency})" if currency else title, 0, signed, money=True)


def bends_note() -> str:
    """What the column of bent containers holds."""
    return _(
        "Against the rules: containers that are moved in breach of a working rule, so that a ship is served."
    )
