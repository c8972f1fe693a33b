"""How a study of many solves and tests reports one progress, and learns that it must stop."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

from quayplan.core.solvers.options import OnProgress, ShouldStop


@dataclass(frozen=True)
class Tracker:
    """Progress and Stop for one piece of a study, mapped onto its part of the whole."""

    report: Callable[[float, str], None] = lambda fraction, text: None
    should_stop: ShouldStop = lambda: False
    start: float = 0.0  # this piece of work's part of the whole
    width: float = 1.0

    def part(self, index: int, count: int, length: int = 1) -> Self:
        """The tracker for `length` of `count` equal parts, from part `index` on."""
        each = self.width / count
        return replace(self, start=self.start + index * each, width=length * each)

    def say(self, fraction: float, text: str) -> None:
        """Report how far this piece has got, from 0 to 1."""
        self.report(self.start + fraction * self.width, text)

    def solving(self, text: str) -> OnProgress:
        """Announce a solve, and give the callback that follows it."""
        self.say(0, text)
        return lambda progress: self.say(progress.fraction, text)
