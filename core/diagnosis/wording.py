"""Shifts, spelt briefly."""

from collections.abc import Iterable
from itertools import groupby

from quayplan.core.i18n import _
from quayplan.core.model.case import Case


def shifts(case: Case, periods: Iterable[int]) -> str:
    """Runs of periods as ranges: `Mon 06-29 Day to Tue 06-30 Night, Thu 07-02 Day`."""
    parts = []
    for _offset, run in groupby(enumerate(sorted(set(periods))), key=lambda item: item[1] - item[0]):
        first, *rest = (case.periods[t].label for _position, t in run)
        parts.append(_("{first} to {last}").format(first=first, last=rest[-1]) if rest else first)
    return ", ".join(parts)
