"""What a change by hand did to a plan, in sentences."""

from collections.abc import Collection, Iterator

import numpy as np

from quayplan.core import text
from quayplan.core.appraisal.bottleneck import held_back
from quayplan.core.i18n import _
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.layout import Cell
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.tolerances import HALF_CENT
from quayplan.core.wording.bends import bent_calls
from quayplan.core.wording.verdict import containers, some_of

_EXPLAINED = 8  # cells that are looked at for what holds their cranes back; the first finding is told


def effect(before: Plan, after: Plan, typed: Collection[Cell] = (), call: int | None = None) -> str:
    """What a change did to the ships, the cost and the rules.

    `typed` are the cells that were set in a plan by berth, and `call` the ship that was set in one by ship.
    """
    if after.spans is None:
        sentences = [
            _cost(before, after),
            _vehicles(before, after, typed),
            *_ships(before, after),
            _knock_on(before, after),
            next(filter(None, _held_back(before, after)), ""),
        ]
    else:
        sentences = [
            _other_ships(before, after, call),
            *_ships(before, after),
            _cost(before, after),
            *_bends(before, after),
        ]
    return " ".join(filter(None, sentences))


def _other_ships(before: Plan, after: Plan, call: int | None) -> str:
    """The ships whose cranes have changed, beside the one that was set."""
    changed = [other for other, steps in enumerate(after.profiles) if steps != before.profiles[other]]
    others = [other for other in changed if other != call]
    if not others:
        return _("No ship's cranes change.") if not changed else _("No other ship changes.")
    if call is None:
        return _("The cranes change on {ships}.").format(ships=_names(after, others))
    return _("It takes crews from {ships}.").format(ships=_names(after, others))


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


def _vehicles(before: Plan, after: Plan, typed: Collection[Cell]) -> str:
    """What followed the typed cranes."""
    changed = [(t, c) for t, c in np.argwhere(before.allocation != after.allocation).tolist()]
    along = [cell for cell in changed if cell not in typed] if typed else []
    fleet = after.case.terminal.label(Equipment.AGV)
    if len(along) == 1:
        old = before.allocation[along[0]]
        new = after.allocation[along[0]]
        return _("{fleet} changed to match, from {old} to {new}.").format(fleet=fleet, old=old, new=new)
    return _("{fleet} changed to match.").format(fleet=fleet) if along else ""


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


def _held_back(before: Plan, after: Plan) -> Iterator[str]:
    case = after.case
    added = (after.allocation - before.allocation)[:, case.terminal.layout.quay_cranes]
    for period, berth in np.argwhere(added > 0).tolist()[:_EXPLAINED]:
        yield held_back(before, after, period, berth, int(added[period, berth]))


def _names(plan: Plan, calls: list[int]) -> str:
    return some_of([plan.case.calls[call].label for call in calls])
