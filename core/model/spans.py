"""What a plan by ship decides for its ships: their cranes and their moves, over time."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from quayplan.core.model.arrays import ArrayRecord, Bools, Floats, Ints
from quayplan.core.model.terminal import YardKind

YARD_KINDS = (YardKind.IN, YardKind.INOUT, YardKind.OUT)  # the order in which a ship's work is best done


@dataclass(frozen=True)
class Step:
    """A ship has this many quay cranes from this time until its next step."""

    time: datetime
    cranes: int


@dataclass(frozen=True, eq=False)
class Spans(ArrayRecord):
    """Stretches of time in which one ship is worked at one pace: an entry of each array for each.

    Times are whole minutes from the start of the case's first period. A span lies inside one period and has
    at least one crane. Spans are in order of call and then of time, and those of one call do not overlap.
    """

    call: Ints
    start: Ints
    end: Ints
    cranes: Ints
    containers: Floats  # (spans, kinds of yard) in the order of `YARD_KINDS`, moved evenly over the span

    def __post_init__(self) -> None:
        if not len(self.call) and self.containers.ndim == 1:  # a file cannot give an empty table's width
            object.__setattr__(self, "containers", self.containers.reshape(0, len(YARD_KINDS)))

    def __len__(self) -> int:
        return len(self.call)

    @staticmethod
    def none(kinds: int = len(YARD_KINDS)) -> Spans:
        """No work at all."""
        empty = np.zeros(0, dtype=np.int64)
        return Spans(empty, empty, empty, empty, np.zeros((0, kinds)))

    @staticmethod
    def joined(*parts: Spans) -> Spans:
        """All the parts' spans, in order."""
        spans = Spans(
            np.concatenate([part.call for part in parts]),
            np.concatenate([part.start for part in parts]),
            np.concatenate([part.end for part in parts]),
            np.concatenate([part.cranes for part in parts]),
            np.concatenate([part.containers for part in parts]),
        )
        return spans.only(np.lexsort((spans.start, spans.call)))

    def only(self, kept: Bools | Ints | slice) -> Spans:
        """Some of the spans."""
        return Spans(
            self.call[kept], self.start[kept], self.end[kept], self.cranes[kept], self.containers[kept]
        )

    def is_of(self, calls: Ints) -> Bools:
        """Whether each span belongs to one of these calls."""
        wanted = np.zeros(max(self.call.max(initial=0), calls.max(initial=0)) + 1, dtype=np.bool_)
        wanted[calls] = True
        return wanted[self.call]

    def with_calls(self, calls: Ints, new: Spans) -> Spans:
        """These spans with other ones for some calls."""
        return Spans.joined(self.only(~self.is_of(calls)), new)

    def of_call(self, call: int) -> Spans:
        """One call's spans."""
        first, stop = np.searchsorted(self.call, (call, call + 1)).tolist()
        return self.only(slice(first, stop))

    def profile(self, call: int, origin: datetime) -> tuple[Step, ...]:
        """A call's steps. The last has no crane, and a call that is never worked has no steps.

        `origin` is the start of the case's first period.
        """
        own = self.of_call(call)
        cranes_from: dict[int, int] = {}
        for start, end, cranes in zip(own.start.tolist(), own.end.tolist(), own.cranes.tolist(), strict=True):
            cranes_from[start] = cranes
            cranes_from[end] = 0
        steps: list[Step] = []
        for minute, cranes in cranes_from.items():
            if not steps or steps[-1].cranes != cranes:
                steps.append(Step(origin + timedelta(minutes=minute), cranes))
        return tuple(steps)
