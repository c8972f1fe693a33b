"""The model's rules: one function for each, which gives its rows. docs/model.md has them in symbols."""

import numpy as np

from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.variables import Variables
from quayplan.core.solvers.linear import Rows


def demand(problem: Problem, v: Variables) -> Rows:
    """For each call and yard: moves + unserved = containers."""
    call, needed = problem.call_slots[0], v.unserved >= 0
    row = np.cumsum(needed).reshape(needed.shape) - 1
    moves = row[call].ravel(), v.moves.ravel(), 1.0
    return Rows.equal(problem.demand[needed], moves, (row[needed], v.unserved[needed], 1.0))


def sums_over_yards(problem: Problem, v: Variables) -> Rows:
    """`pace` and `short` are the sums of `moves` and `unserved`."""
    totals, parts = np.concatenate((v.pace, v.short)), np.vstack((v.moves, v.unserved))
    row = np.arange(len(totals) if problem.layout.yards > 1 else 0)
    by_yard = np.repeat(row, problem.layout.yards), parts[row].ravel(), 1.0
    return Rows.equal(np.zeros(len(row)), by_yard, (row, totals[row], -1.0))


def capacity(problem: Problem, v: Variables) -> Rows:
    """For each slot and resource with work: moves ≤ rate × hours × (n − landside + handed in − out)."""
    (call, slot), layout, width = problem.call_slots, problem.layout, problem.layout.width
    call_slot, yard = np.nonzero(v.moves >= 0)
    places = [slot * width + resource for resource in layout.at_berth(problem.call_berth[call])]
    places.append(slot[call_slot] * width + layout.yard_crane(yard))
    used, row = np.unique(np.concatenate(places), return_inverse=True)
    used_slot, resource = np.divmod(used, width)
    period, each = problem.slot_period[used_slot], problem.rate[resource] * problem.slot_hours[used_slot]
    handover, in_slot, berth, share = problem.handovers.effects
    felt = np.isin(place := in_slot * width + layout.quay_crane(berth), used)
    changed = np.searchsorted(used, place[felt])
    return Rows.at_most(
        -each * np.minimum(problem.landside, problem.lower)[period, resource],
        (row, np.concatenate((v.pace, v.pace, v.moves[call_slot, yard])), 1.0),
        (np.arange(len(used)), v.counts[period, resource], -each),
        (changed, v.handed[handover[felt]], -each[changed] * share[felt]),
    )


def vessel_limits(problem: Problem, v: Variables) -> Rows:
    """For the calls whose crane limit has slack, in each slot: moves ≤ rate × hours × (limit + slack)."""
    call, slot = problem.call_slots
    soft = np.flatnonzero(v.call_slack[call] >= 0)
    call, hours, row = call[soft], problem.slot_hours[slot[soft]], np.arange(len(soft))
    crane = problem.rate[problem.layout.quay_crane(problem.call_berth[call])] * hours
    return Rows.at_most(
        problem.call_rate[call] * hours, (row, v.pace[soft], 1.0), (row, v.call_slack[call], -crane)
    )


def shared_limits(problem: Problem, v: Variables) -> Rows:
    """For each period and limit that the counts could pass: Σ n − slack ≤ available."""
    period, limit = np.nonzero(problem.upper @ problem.members.T > problem.available)
    row, resource = np.nonzero(problem.members[limit])
    return Rows.at_most(
        problem.available[period, limit],
        (row, v.counts[period[row], resource], 1.0),
        (np.arange(len(limit)), v.limit_slack[limit], -1.0),
    )


def limits_after_handovers(problem: Problem, v: Variables) -> Rows:
    """At each moment when cranes may come to the berths of a limit: Σ n + in − out − slack ≤ available."""
    handovers, members = (
        problem.handovers,
        problem.members[:, problem.layout.quay_cranes].T.astype(np.float64),
    )
    period, moment, made = handovers.moments()
    gain = (members[handovers.target] - members[handovers.source])[made]  # (moment and hand-over, limits)
    just_now = (
        handovers.leaves[made] == handovers.leaves[made[np.searchsorted(moment, moment, side="right") - 1]]
    )
    rises = np.zeros((len(period), members.shape[1]), dtype=np.bool_)
    np.logical_or.at(rises, moment, (gain > 0) & (just_now & (handovers.upper[made] > 0))[:, None])
    number, (when, limit) = np.cumsum(rises).reshape(rises.shape) - 1, np.nonzero(rises)
    row, resource = np.nonzero(problem.members[limit])
    pair, k = np.nonzero(rises[moment])
    return Rows.at_most(
        problem.available[period[when], limit],
        (row, v.counts[period[when[row]], resource], 1.0),
        (number[moment[pair], k], v.handed[made[pair]], gain[pair, k]),
        (np.arange(len(limit)), v.limit_slack[limit], -1.0),
    )


def cranes_to_hand_over(problem: Problem, v: Variables) -> Rows:
    """Only cranes that are at work can leave: n + those that have arrived − those that have left ≥ 0."""
    handovers = problem.handovers
    k, other, sign = handovers.departures()
    at_start = v.counts[handovers.period, problem.layout.quay_crane(handovers.source)]
    row = np.arange(len(handovers))
    rows = Rows.at_most(np.zeros(len(row)), (row, at_start, -1.0), (k, v.handed[other], -sign))
    return rows.only(handovers.upper > 0)


def extra_crews(problem: Problem, v: Variables) -> Rows:
    """For each period and kind with a roster: Σ n − extra ≤ rostered."""
    period, kind = np.nonzero(v.extra >= 0)
    row, resource = np.nonzero(kind[:, None] == problem.layout.kinds)
    return Rows.at_most(
        problem.rostered[period, kind],
        (row, v.counts[period[row], resource], 1.0),
        (np.arange(len(kind)), v.extra[period, kind], -1.0),
    )


def changes(problem: Problem, v: Variables) -> Rows:
    """For each cell of a plan that is being revised: n − added ≤ old."""
    revised = v.changes >= 0
    row = np.arange(np.count_nonzero(revised))
    return Rows.at_most(problem.old[revised], (row, v.counts[revised], 1.0), (row, v.changes[revised], -1.0))


def steady_work(problem: Problem, v: Variables) -> Rows:
    """A call's moves in a period − factor × its moves in the period before − bend ≤ 0."""
    rules = problem.rules
    row, later = problem.call_slots_in(rules.step_call, rules.later, rules.later)
    step, earlier = problem.call_slots_in(rules.step_call, rules.earlier, rules.earlier)
    steps = np.arange(len(rules.factor))
    return Rows.at_most(
        np.zeros(len(steps)),
        (row, v.pace[later], 1.0),
        (step, v.pace[earlier], -rules.factor[step]),
        (steps, v.bends[steps], -1.0),
    )


def discharge_leads(problem: Problem, v: Variables) -> Rows:
    """At each period's end: a call's load so far − its discharge so far, weighted, − bend ≤ allowance."""
    rules = problem.rules
    row, so_far = problem.call_slots_in(rules.lead_call, np.zeros_like(rules.lead_period), rules.lead_period)
    moves = np.repeat(row, problem.layout.yards), v.moves[so_far].ravel(), rules.weights[row].ravel()
    return Rows.at_most(
        rules.allowance, moves, (np.arange(len(rules.allowance)), v.bends[len(rules.factor) :], -1.0)
    )


WORKING_RULES = (steady_work, discharge_leads)  # in the order of `Variables.bends`
ALL = (
    demand,
    sums_over_yards,
    capacity,
    vessel_limits,
    shared_limits,
    limits_after_handovers,
    cranes_to_hand_over,
    extra_crews,
    changes,
    *WORKING_RULES,
)
