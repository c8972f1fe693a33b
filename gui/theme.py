"""The look of the whole program: Fusion, a palette and one style sheet, light or dark."""

import sys
from dataclasses import asdict
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from quayplan import resources
from quayplan.core.i18n import N_
from quayplan.gui.colours import DARK, LIGHT, Colours

THEMES = {"system": N_("Follow the system"), "light": N_("Light"), "dark": N_("Dark")}

# Left to itself, Qt may draw Korean with a serif or a Japanese face.
_KOREAN_FONT = {"win32": "Malgun Gothic", "darwin": "Apple SD Gothic Neo"}.get(
    sys.platform, "Noto Sans CJK KR"
)


def apply_theme(app: QApplication, theme: str) -> None:
    """`theme` is one of `THEMES`."""
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints = app.styleHints()
    hints.setColorScheme(schemes.get(theme, Qt.ColorScheme.Unknown))  # for the title bar
    colours = DARK if schemes.get(theme, hints.colorScheme()) == Qt.ColorScheme.Dark else LIGHT
    font = app.font()
    sheet = _style_sheet(colours, font.pointSizeF())
    if sheet == app.styleSheet():
        return
    app.setStyleSheet("")  # under a style sheet, a new palette does not reach the widgets
    if app.style().name() != "fusion":
        app.setStyle("Fusion")
    if _KOREAN_FONT not in font.families():
        font.setFamilies([font.family(), _KOREAN_FONT])
        app.setFont(font)
    app.setPalette(_palette(colours))
    app.setStyleSheet(sheet)


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.surface), QColor(colours.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    for roles, colour in (
        (texts, colours.text),
        ((role.Base, role.Button, role.ToolTipBase), colours.surface),
        ((role.AlternateBase,), colours.band),
        ((role.Highlight,), _blend(colours.accent_soft, colours.accent, 0.18)),
        ((role.Accent, role.Link, role.LinkVisited), colours.accent),
        ((role.PlaceholderText,), colours.muted),
        ((role.Mid, role.Midlight), colours.line),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(_faint(colours)))
    return palette


def _style_sheet(colours: Colours, points: float) -> str:
    folder = resources.FOLDER
    return Template((folder / "theme.qss").read_text(encoding="utf-8")).substitute(
        asdict(colours),
        faint=_faint(colours),
        edge=_blend(colours.line, colours.muted, 0.3),
        accent_hover=_blend(colours.accent, colours.text, 0.25),
        icons=(folder / "icons").as_posix(),
        mode="dark" if colours is DARK else "light",
        heading_size=f"{points * 1.1:.1f}pt",
        title_size=f"{points * 1.45:.1f}pt",
        brand_size=f"{points * 2.5:.1f}pt",
    )


def _faint(colours: Colours) -> str:
    return _blend(colours.muted, colours.window, 0.4)


def _blend(base: str, other: str, share: float) -> str:
    a, b = (bytes.fromhex(colour[1:]) for colour in (base, other))
    return "#" + bytes(round(x + (y - x) * share) for x, y in zip(a, b, strict=True)).hex()
