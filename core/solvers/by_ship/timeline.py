"""The times at which some ships' counts and paces may change, as the steps of one linear program."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quayplan.core.instance.ships import ShipInstance
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.spans import Spans

NOT_PINNED = -1


@dataclass(frozen=True, eq=False)
class Timeline:
    """One entry of each array for each step, in order of call and then of time.

    A step of no length stands for the ship's count just before, or just after, the part that is planned.
    """

    call: Ints
    start: Ints
    end: Ints
    period: Ints
    least: Floats  # cranes
    most: Floats
    pinned: Ints  # the cranes that a pin asks for, or `NOT_PINNED`

    def __len__(self) -> int:
        return len(self.call)

    @cached_property
    def is_first(self) -> Bools:
        """Whether each step is its ship's first."""
        return np.append(True, self.call[1:] != self.call[:-1])[: len(self)]

    @cached_property
    def calls(self) -> Ints:
        """The calls that have steps."""
        return self.call[self.is_first]

    @cached_property
    def ship(self) -> Ints:
        """Where each step's call stands in `calls`."""
        return np.cumsum(self.is_first) - 1

    @cached_property
    def periods(self) -> slice:
        """From the first period that has a step to the last."""
        return slice(int(self.period.min()), int(self.period.max()) + 1)

    @property
    def axes(self) -> dict[str, Ints]:
        """What names a step's variables: its call, and its own number."""
        return {"c": self.call, "s": np.arange(len(self))}

    def cranes_in(self, spans: Spans) -> Ints:
        """The cranes that some spans have on each step's ship as the step begins."""
        held = self.least.astype(np.int64)
        if not len(spans):
            return held
        longest = int(max(spans.end.max(), self.end.max())) + 1
        places = spans.call * longest + spans.start
        span = np.searchsorted(places, self.call * longest + self.start, side="right") - 1
        covers = (span >= 0) & (spans.call[span] == self.call) & (self.start < spans.end[span])
        return np.where(self.start == self.end, held, spans.cranes[span] * covers)


def timeline_of(instance: ShipInstance, times: Sequence[tuple[int, Ints]], held: Spans) -> Timeline:
    """The steps between each call's times, which are cut again at the periods' edges and at pins.

    A call's times must lie in its window. `held` may have spans of these calls before or after them.
    """
    ships = instance.ships
    parts = [_steps_of(instance, call, own_times, held.of_call(call)) for call, own_times in times]
    call, start, end, cranes, pinned = np.concatenate([np.zeros((5, 0), dtype=np.int64), *parts], axis=1)
    is_held = start == end
    is_last = np.append(call[1:] != call[:-1], True)[: len(call)]
    period = instance.period_at(start - (is_held & is_last))
    most = np.where(
        pinned == NOT_PINNED, ships.most_cranes[call], np.minimum(pinned, ships.most_cranes[call])
    )
    return Timeline(call, start, end, period, cranes * 1.0, np.where(is_held, cranes, most) * 1.0, pinned)


def _steps_of(instance: ShipInstance, call: int, times: Ints, held: Spans) -> Ints:
    """Rows of call, start, end, held cranes and pinned cranes. Only workable time has steps."""
    ships = instance.ships
    first = int(times.min())
    last = int(times.max())
    pins = ships.pins[call]
    pin_times = np.array([time for start, end, _cranes in pins for time in (start, end)], dtype=np.int64)
    cuts = np.concatenate((times, instance.edges, instance.running_times, pin_times))
    cuts = np.unique(cuts[(first <= cuts) & (cuts <= last)])
    steps = np.zeros((5, len(cuts) - 1), dtype=np.int64)
    steps[0] = call
    steps[1] = cuts[:-1]
    steps[2] = cuts[1:]
    steps[4] = NOT_PINNED
    for start, end, cranes in pins:
        steps[4, (start <= steps[1]) & (steps[1] < end)] = cranes
    steps = steps[:, instance.workable[instance.period_at(steps[1]), ships.berth[call]]]
    if not steps.size:
        return steps
    earlier = held.cranes[held.end <= first]
    later = held.cranes[held.start >= last]
    if len(earlier):
        steps = np.column_stack(((call, first, first, earlier[-1], NOT_PINNED), steps))
    if len(later):
        steps = np.column_stack((steps, (call, last, last, later[0], NOT_PINNED)))
    return steps
