"""Shifts and fleets, as they stand inside a sentence."""

from collections.abc import Iterable
from itertools import groupby

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import Equipment, Terminal


def fleet(terminal: Terminal, kind: Equipment) -> str:
    """The terminal's own name for a kind of equipment, or the usual one without its capital."""
    usual = {Equipment.QUAY_CRANE: _("quay cranes"), Equipment.YARD_CRANE: _("yard cranes")}
    name = terminal.label(kind)
    return usual.get(kind, name) if name == kind.label else name


def shifts(case: Case, periods: Iterable[int]) -> str:
    """Runs of periods as ranges: `Mon 06-29 Day to Tue 06-30 Night, Thu 07-02 Day to Evening`."""
    parts = []
    for _offset, run in groupby(enumerate(sorted(set(periods))), key=lambda item: item[1] - item[0]):
        first, *rest = (case.periods[t] for _position, t in run)
        if rest:
            last = rest[-1].shift.name if rest[-1].start.date() == first.start.date() else rest[-1].label
            parts.append(_("{first} to {last}").format(first=first.label, last=last))
        else:
            parts.append(first.label)
    return ", ".join(parts)
