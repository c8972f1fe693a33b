"""The colours that views share, for light and dark. Colour is never the only signal."""

from dataclasses import dataclass

from PySide6.QtGui import QGuiApplication, QPalette

from quayplan.core.model.terminal import Equipment, YardKind


@dataclass(frozen=True)
class Colours:
    """One theme's colours, as `#rrggbb`."""

    window: str
    surface: str  # tables, charts and cards
    band: str  # every other shift or row
    line: str
    text: str
    muted: str
    accent: str
    accent_soft: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    bad: str
    bad_soft: str
    series: tuple[str, ...]

    def of_equipment(self, kind: Equipment) -> str:
        """A fleet's colour, the same in every view."""
        return self.series[list(Equipment).index(kind)]

    def of_yard(self, kind: YardKind) -> str:
        """The colour of a kind of yard."""
        return self.series[list(YardKind).index(kind)]


LIGHT = Colours(
    window="#f3f5f8",
    surface="#ffffff",
    band="#f1f4f8",
    line="#d3d9e2",
    text="#1b2430",
    muted="#5b6777",
    accent="#1c5fb0",
    accent_soft="#dbe8f8",
    good="#1b7443",
    good_soft="#e1f3e8",
    warning="#8a5a00",
    warning_soft="#fdf1d6",
    bad="#b92727",
    bad_soft="#fbe3e1",
    series=("#2f6fc0", "#1d9185", "#c9801a", "#8459b8", "#b8517f", "#66778c"),
)
DARK = Colours(
    window="#1d2229",
    surface="#252b34",
    band="#2b323c",
    line="#414b59",
    text="#e5e9ef",
    muted="#a0abba",
    accent="#6aa8f2",
    accent_soft="#2a405c",
    good="#63c98e",
    good_soft="#223c2e",
    warning="#e8b650",
    warning_soft="#45391c",
    bad="#f4837b",
    bad_soft="#4d2a2a",
    series=("#6aa8f2", "#45bfb2", "#e8a94e", "#b08ee0", "#e288b0", "#9aa9bb"),
)


def colours() -> Colours:
    """Those of the current theme. Ask when drawing, and redraw on `QEvent.PaletteChange`."""
    return DARK if QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT
