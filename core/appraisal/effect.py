"""What a change by hand did to a plan, in sentences."""

from collections.abc import Collection, Iterator

import numpy as np

from quayplan.core import text
from quayplan.core.appraisal.bottleneck import held_back
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment
from quayplan.core.tolerances import HALF_CENT
from quayplan.core.wording.bends import bent_calls
from quayplan.core.wording.verdict import containers, some_of

_EXPLAINED = 8  # cells that are looked at for what holds their cranes back; the first finding is told


def effect(before: Plan, after: Plan, typed: Collection[Cell] = (), chosen: Collection[Handover] = ()) -> str:
    """What typing these cells, or choosing these hand-overs, did to the cost, the ships and the rules."""
    sentences = (
        _cost(before, after),
        *_followed(before, after, typed, chosen),
        *_ships(before, after),
        _knock_on(before, after),
        *_bends(before, after),
        next(filter(None, _held_back(before, after, chosen)), ""),
    )
    return " ".join(filter(None, sentences))


def _cost(before: Plan, after: Plan) -> str:
    change = after.shift_cost - before.shift_cost
    amount = text.money(abs(change), after.case.terminal.currency)
    if abs(change) >= HALF_CENT:
        if change > 0:
            return _("Your change adds {amount} to the shift cost.").format(amount=amount)
        return _("Your change takes {amount} off the shift cost.").format(amount=amount)
    if (after.case.roster.standby(after.manned) != before.case.roster.standby(before.manned)).any():
        return _("Your change leaves the shift cost as it was: rostered crews are paid anyway.")
    return _("Your change leaves the shift cost as it was.")


def _followed(
    before: Plan, after: Plan, typed: Collection[Cell], chosen: Collection[Handover]
) -> Iterator[str]:
    """What changed beyond what the user asked for."""
    changed = [(t, c) for t, c in np.argwhere(before.allocation != after.allocation).tolist()]
    fleet = after.case.terminal.label(Equipment.AGV)
    along = [cell for cell in changed if cell not in typed] if typed else []
    if len(along) == 1:
        old = before.allocation[along[0]]
        new = after.allocation[along[0]]
        yield _("{fleet} changed to match, from {old} to {new}.").format(fleet=fleet, old=old, new=new)
    elif along:
        yield _("{fleet} changed to match.").format(fleet=fleet)
    routes = {each.route for each in chosen}
    if count := sum(each.route not in routes for each in set(before.handovers) - set(after.handovers)):
        yield ngettext(
            "{count} hand-over is cut back for lack of cranes.",
            "{count} hand-overs are cut back for lack of cranes.",
            count,
        ).format(count=count)


def _ships(before: Plan, after: Plan) -> Iterator[str]:
    was_short = before.short_calls
    is_short = after.short_calls
    if fallen := [call for call in is_short if call not in was_short]:
        yield _("Now short: {ships}.").format(ships=_names(after, fallen))
    if rescued := [call for call in was_short if call not in is_short]:
        yield _("Now on time: {ships}.").format(ships=_names(after, rescued))
    if not (fallen or rescued) and (more := sum(is_short.values()) - sum(was_short.values())):
        sentence = (
            _("The shortfall grows by {containers}.")
            if more > 0
            else _("The shortfall shrinks by {containers}.")
        )
        yield sentence.format(containers=containers(abs(more)))


def _knock_on(before: Plan, after: Plan) -> str:
    """Why a ship that is not there in any of the changed shifts has become short."""
    case = after.case
    changed = set(np.flatnonzero((before.allocation != after.allocation).any(axis=1)).tolist())
    changed |= {case.period_at(each.time) for each in set(before.handovers) ^ set(after.handovers)}
    periods = [case.periods[t] for t in changed]
    fallen = {index: case.calls[index] for index in after.short_calls if index not in before.short_calls}
    elsewhere = [
        index
        for index, call in fallen.items()
        if not any(period.start < call.departure and call.arrival < period.end for period in periods)
    ]
    sentence = _("Work moves to other shifts, and takes equipment there from {ships}.")
    return sentence.format(ships=_names(after, elsewhere)) if elsewhere else ""


def _bends(before: Plan, after: Plan) -> Iterator[str]:
    was_bent = bent_calls(before)
    is_bent = bent_calls(after)
    if bent := [call for call in is_bent if call not in was_bent]:
        yield _("It bends a working rule for {ships}.").format(ships=_names(after, bent))
    if straightened := [call for call in was_bent if call not in is_bent]:
        yield _("It restores the working rules for {ships}.").format(ships=_names(after, straightened))
    if not (bent or straightened) and abs(more := after.bent - before.bent) > NEGLIGIBLE_BEND:
        sentence = (
            _("The bends grow by {containers}.") if more > 0 else _("The bends shrink by {containers}.")
        )
        yield sentence.format(containers=containers(abs(round(more))))


def _held_back(before: Plan, after: Plan, chosen: Collection[Handover]) -> Iterator[str]:
    case = after.case
    added = (after.allocation - before.allocation)[:, case.terminal.layout.quay_cranes]
    made = {each.route: each.cranes for each in before.handovers}
    for each in chosen:
        cell = case.period_at(each.time), case.terminal.berth_names.index(each.to_berth)
        added[cell] += each.cranes - made.get(each.route, 0)
    for period, berth in np.argwhere(added > 0).tolist()[:_EXPLAINED]:
        yield held_back(before, after, period, berth, int(added[period, berth]))


def _names(plan: Plan, calls: list[int]) -> str:
    return some_of([plan.case.calls[call].label for call in calls])
