"""Sentences with links in them."""

import html
from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QLabel

from quayplan.gui.colours import colours


@dataclass(frozen=True)
class Link:
    """Words that can be clicked."""

    words: str
    target: str  # what `linkActivated` gives


Parts = tuple[str | Link, ...]
AFTER_LINK = "\N{NO-BREAK SPACE}·"  # a link has no full stop to part it from what follows


class LinkLabel(QLabel):
    """Its parts stand with a space between them, and none is read as HTML. With none, it takes no room."""

    def __init__(self, role: str | None = None) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.setProperty("role", role)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self._parts: Parts = ()

    def show_parts(self, parts: Iterable[str | Link]) -> None:
        """Empty parts are passed over."""
        self._parts = tuple(filter(None, parts))
        self.setText(_marked_up(self._parts))
        has_links = any(isinstance(part, Link) for part in self._parts)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if has_links else Qt.FocusPolicy.NoFocus)
        self.setVisible(bool(self._parts))

    def text(self) -> str:
        """The words as they are read."""
        return " ".join(part.words if isinstance(part, Link) else part for part in self._parts)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self.setText(_marked_up(getattr(self, "_parts", ())))


def _marked_up(parts: Parts) -> str:
    ends = (AFTER_LINK * (isinstance(part, Link) and k < len(parts)) for k, part in enumerate(parts, 1))
    return " ".join(_as_html(part) + end for part, end in zip(parts, ends, strict=True))


def _as_html(part: str | Link) -> str:
    if isinstance(part, str):
        return html.escape(part)
    words = html.escape(part.words).replace(" ", "&nbsp;")
    return f'<a href="{html.escape(part.target)}" style="color: {colours().accent}">{words}</a>'
