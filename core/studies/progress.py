"""What a study reports while it goes."""

from collections.abc import Callable
from dataclasses import dataclass

from quayplan.core.solvers.options import OnProgress, ShouldStop


@dataclass(frozen=True)
class Step:
    fraction: float  # of the whole study
    text: str


@dataclass(frozen=True)
class Watch:
    """Where a piece of work reports, which part of the whole it is, and whether to stop."""

    report: Callable[[Step], None] = lambda step: None
    should_stop: ShouldStop = lambda: False
    start: float = 0.0
    width: float = 1.0

    def part(self, index: float, count: float, length: float = 1) -> "Watch":
        """The watch for `length` of `count` equal parts, from part `index` on."""
        each = self.width / count
        return Watch(self.report, self.should_stop, self.start + index * each, length * each)

    def say(self, fraction: float, text: str) -> None:
        self.report(Step(self.start + fraction * self.width, text))

    def solving(self, text: str) -> OnProgress:
        """Announce a solve, and give the callback that follows it."""
        self.say(0, text)
        return lambda progress: self.say(progress.fraction, text)
