"""Sentences with links in them."""

import html
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy

from quayplan.gui.colours import colours
from quayplan.gui.widgets import plain_tooltip


@dataclass(frozen=True)
class Link:
    """Words that can be clicked."""

    words: str
    target: str  # what `linkActivated` gives


Parts = tuple[str | Link, ...]
_SLACK = 8  # pixels, since marked-up text is laid out a little wider than plain
AFTER_LINK = "\N{NO-BREAK SPACE}·"  # a link has no full stop to part it from what follows


class LinkLabel(QLabel):
    """Its parts stand with a space between them, and none is read as HTML."""

    _parts: Parts = ()

    def __init__(self, role: str | None = None) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.setProperty("role", role)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)

    def show_parts(self, parts: Iterable[str | Link]) -> None:
        """Empty parts are passed over."""
        self._parts = tuple(filter(None, parts))
        self._draw()
        has_links = any(isinstance(part, Link) for part in self._parts)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if has_links else Qt.FocusPolicy.NoFocus)

    def text(self) -> str:
        """The words as they are read."""
        return " ".join(part.words if isinstance(part, Link) else part for part in self._parts)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _draw(self) -> None:
        self.setText(_marked_up(self._parts))


class LinkLine(LinkLabel):
    """One line, with as many of the parts as it has room for. Its tooltip then has them all."""

    def __init__(self) -> None:
        super().__init__()
        self.setWordWrap(False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.fontMetrics().height() + 2)
        self.shown: Parts = ()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._draw()

    def _draw(self) -> None:
        self.shown = tuple(self._parts_that_fit())
        self.setText(_marked_up(self.shown))
        sentences = (part for part in self._parts if isinstance(part, str))
        self.setToolTip("" if self.shown == self._parts else plain_tooltip("\n".join(sentences)))

    def _parts_that_fit(self) -> Iterator[str | Link]:
        """A link stays with the sentence before it. Only the first sentence is ever cut short."""
        metrics = self.fontMetrics()
        room = self.width() - metrics.horizontalAdvance(" …") - _SLACK
        for number, (part, following) in enumerate(pairwise((*self._parts, ""))):
            if isinstance(part, Link):
                yield part
                continue
            if isinstance(following, Link):
                room -= metrics.horizontalAdvance(f" {following.words}{AFTER_LINK}")
            needed = metrics.horizontalAdvance(f"{part} ")
            if needed > room and number:
                yield "…"
                return
            yield part if needed <= room else metrics.elidedText(part, Qt.TextElideMode.ElideRight, room)
            room -= needed
            if room < 0 and not isinstance(following, Link):
                return


def _marked_up(parts: Parts) -> str:
    ends = (AFTER_LINK * (isinstance(part, Link) and k < len(parts)) for k, part in enumerate(parts, 1))
    return " ".join(_as_html(part) + end for part, end in zip(parts, ends, strict=True))


def _as_html(part: str | Link) -> str:
    if isinstance(part, str):
        return html.escape(part)
    words = html.escape(part.words).replace(" ", "&nbsp;")
    return f'<a href="{html.escape(part.target)}" style="color: {colours().accent}">{words}</a>'
