"""Where a plan's moves bend the working rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.case import Case
from quayplan.core.model.terminal import YardKind

NEGLIGIBLE_BEND = 0.5  # containers: a plan that bends less in all bends nothing


class BentRule(StrEnum):
    """The working rules. Only plans that were saved in format 2 can bend `STEADY_WORK`."""

    WAITS = "waits"
    STANDS = "stands"
    DIPS = "dips"
    STEADY_WORK = "steady_work"
    DISCHARGE_LEADS = "discharge_leads"


@dataclass(frozen=True)
class Bend:
    """By how many containers one call breaks one rule in one period."""

    call: int
    period: int
    rule: BentRule
    containers: float


def steady_steps(case: Case, call: int) -> Iterator[tuple[int, int, float]]:
    """(earlier, later, factor): the later period's moves may be `factor` times the earlier one's."""
    rules = case.terminal.rules
    if rules.most_rise is None:
        return
    hours = case.window_hours(case.calls[call])
    berth = case.terminal.berth_names.index(case.calls[call].berth)
    periods = list(hours)
    if periods and hours[periods[0]] * 60 <= rules.wait_minutes + 1e-9:
        del periods[0]
    productive = {t: hours[t] * case.periods[t].shift.productivity for t in periods}
    for earlier, later in pairwise(t for t in periods if case.can_man_a_quay_crane(t, berth)):
        yield earlier, later, rules.most_rise * productive[later] / productive[earlier]


def load_ahead(case: Case, call: int) -> tuple[Floats, float] | None:
    """(weights by yard, allowance): the load is too far ahead by weights · moves so far − allowance.

    None where the rule is off, or the call has only one of discharge and load.
    """
    kinds = [yard.kind for yard in case.terminal.yards]
    inward, outward = (np.array([kind == wanted for kind in kinds]) for wanted in (YardKind.IN, YardKind.OUT))
    discharge, load = (float(case.containers[call] @ yards) for yards in (inward, outward))
    if case.terminal.rules.load_lead is None or not discharge or not load:
        return None
    weights = outward - inward * (load / discharge)
    return weights, case.terminal.rules.load_lead * load - float(weights @ case.done[call])


def bends_of(case: Case, call: int, moves: dict[int, Floats]) -> Iterator[Bend]:
    """One call's bends, however small, from its moves in each period by yard."""
    none = np.zeros(len(case.terminal.yards))
    for earlier, later, factor in steady_steps(case, call):
        if (over := float(moves.get(later, none).sum() - factor * moves.get(earlier, none).sum())) > 0:
            yield Bend(call, later, BentRule.STEADY_WORK, over)
    if lead := load_ahead(case, call):
        weights, ahead = lead[0], -lead[1]
        for period in case.window_hours(case.calls[call]):
            ahead += float(weights @ moves.get(period, none))
            if ahead > 0:
                yield Bend(call, period, BentRule.DISCHARGE_LEADS, ahead)
