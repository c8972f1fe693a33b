"""The quay cranes on the map: where each stands, and bars along the quay for their reach."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, takewhile

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetricsF

from quayplan.core.model.terminal import Terminal

CRANE_HEIGHT = 15.0
_WIDEST_PITCH = 48.0


@dataclass(frozen=True)
class Stretch:
    """Neighbouring cranes with the same reach."""

    cranes: range
    berths: range
    lane: int  # stretches that overlap are drawn one under the other


def stretches(terminal: Terminal) -> list[Stretch]:
    """None where every crane reaches every berth."""
    if all(len(reach) == len(terminal.berths) for reach in terminal.crane_reaches):
        return []
    found: list[Stretch] = []
    ends: dict[int, int] = {}  # by lane
    for reach, alike in groupby(terminal.crane_reaches):
        first = found[-1].cranes.stop if found else 0
        lane = next((lane for lane, end in ends.items() if end <= reach.start), len(ends))
        ends[lane] = reach.stop
        found.append(Stretch(range(first, first + len(list(alike))), reach, lane))
    return found


def crane_places(terminal: Terminal, berths: Sequence[QRectF]) -> tuple[QRectF, ...]:
    """Each crane's part of the quay's edge: spread evenly over the berths, as far as their reach allows."""
    reaches = terminal.crane_reaches
    even = ((2 * n + 1) * len(berths) // (2 * len(reaches)) for n in range(len(reaches)))
    homes = Counter(min(max(b, reach[0]), reach[-1]) for b, reach in zip(even, reaches, strict=True))
    places = []
    for b, count in sorted(homes.items()):
        pitch = min(_WIDEST_PITCH, (berths[b].width() - 12) / count)
        left = berths[b].center().x() - count * pitch / 2
        places += [QRectF(left + n * pitch, berths[b].top(), pitch, CRANE_HEIGHT) for n in range(count)]
    return tuple(places)


def stretch_bar(stretch: Stretch, berths: Sequence[QRectF], top: float, height: float) -> QRectF:
    """The bar that spans the berths which these cranes reach."""
    left, right = berths[stretch.berths[0]].left(), berths[stretch.berths[-1]].right()
    return QRectF(left + 3, top + stretch.lane * height, right - left - 6, height - 3)


def fitting_names(names: Sequence[str], places: Sequence[QRectF], font: QFont) -> Sequence[str]:
    """The names whole, or else all without what they begin with alike, or else none."""
    width = QFontMetricsF(font).horizontalAdvance
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    common = "".join(letters[0] for letters in alike)
    for cut in (0, len(common.rstrip("0123456789")), len(common)):
        short = [name[cut:] for name in names]
        if all(width(name) <= place.width() - 3 for name, place in zip(short, places, strict=True)):
            return short
    return [""] * len(names)
