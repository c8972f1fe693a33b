"""The bends of a plan saved in format 2. That format does not store them: they follow from the moves.

Its rule of steady work let a call's pace in a shift be at most `most_rise` times that in the shift before.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.bends import NEGLIGIBLE_BEND, Bend, BentRule
from quayplan.core.model.case import Case
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import YardKind
from quayplan.core.tolerances import ROUNDING

_LEAST_BEND = 1e-4  # containers


def with_format_2_bends(plan: Plan) -> Plan:
    """The plan with the bends that it had when it was saved, and marked as made under those rules."""
    case = plan.case
    if not case.terminal.plans_by_ship:
        return plan
    plan = replace(plan, origin=replace(plan.origin, has_format_2_rules=True))
    slot_periods = np.array([slot.period for slot in plan.slots], dtype=np.int64)
    bends = []
    for call in range(len(case.calls)):
        own = plan.moves.call == call
        moves = np.zeros((len(case.periods), len(case.terminal.yards)))
        cells = (slot_periods[plan.moves.slot[own]], plan.moves.yard[own])
        np.add.at(moves, cells, plan.moves.containers[own])
        found = (*_rises(case, call, moves.sum(axis=1)), *_load_ahead(case, call, moves))
        bends += [bend for bend in found if bend.containers > _LEAST_BEND]
    if sum(bend.containers for bend in bends) < NEGLIGIBLE_BEND:
        return plan
    return replace(plan, bends=tuple(bends))


def _rises(case: Case, call: int, moves: Floats) -> Iterator[Bend]:
    """By how much each period's moves pass what steady work allows; negative where they do not."""
    rules = case.terminal.rules
    if rules.most_rise is None:
        return
    hours = case.window_hours(case.calls[call])
    berth = case.terminal.berth_names.index(case.calls[call].berth)
    periods = list(hours)
    if periods and hours[periods[0]] * 60 <= rules.wait_minutes + ROUNDING:
        del periods[0]
    productive = {period: hours[period] * case.periods[period].shift.productivity for period in periods}
    for earlier, later in pairwise(period for period in periods if _can_have_a_crane(case, period, berth)):
        allowed = rules.most_rise * productive[later] / productive[earlier] * moves[earlier]
        yield Bend(call, later, BentRule.STEADY_WORK, float(moves[later] - allowed))


def _can_have_a_crane(case: Case, period: int, berth: int) -> bool:
    if case.is_past(period):
        return bool(case.old_allocation[period, case.terminal.layout.quay_crane(berth)])
    return bool(case.roster.available[period, QUAY_CRANE])


def _load_ahead(case: Case, call: int, moves: Floats) -> Iterator[Bend]:
    """By how much the load is too far ahead at the end of each period, from moves by (periods, yards)."""
    inward = np.array([yard.kind == YardKind.IN for yard in case.terminal.yards])
    outward = np.array([yard.kind == YardKind.OUT for yard in case.terminal.yards])
    discharge = float(case.containers[call] @ inward)
    load = float(case.containers[call] @ outward)
    lead = case.terminal.rules.load_lead
    if lead is None or not discharge or not load:
        return
    so_far = case.done[call] + np.cumsum(moves, axis=0)
    ahead = so_far @ outward - (so_far @ inward / discharge + lead) * load
    for period in case.window_hours(case.calls[call]):
        yield Bend(call, period, BentRule.DISCHARGE_LEADS, float(ahead[period]))
