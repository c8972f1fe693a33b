"""The families of the model for hand-overs and for the working rules."""

from collections.abc import Iterator

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.variables import Block, Family, Variables, everywhere
from quayplan.core.solvers.linear import Rows
from quayplan.core.tolerances import SOLVER_NOISE

# As a multiple of the dearest decision. A container left behind outweighs the bends that would save it.
BEND_PENALTY = 5.0


class HandedCranes(Family):
    """Quay cranes that change berth within a shift."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """The cranes of each hand-over that could be made."""
        handovers = problem.handovers
        yield Block(
            "handed",
            everywhere(len(handovers)),
            lambda k: f"handover{k + 1}_b{handovers.source[k] + 1}_b{handovers.target[k] + 1}",
            period=handovers.period,
            lower=handovers.lower,
            upper=handovers.upper,
        )

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """The limits hold after each hand-over, and its cranes are there to go."""
        if len(problem.handovers):
            yield _limits_after_handovers(problem, v)
            yield _cranes_to_hand_over(problem, v)


class WorkingRules(Family):
    """Inequalities on one call's moves, which may be bent at a penalty."""

    def blocks(self, problem: Problem) -> Iterator[Block]:
        """The containers by which each is bent."""
        rules = problem.rules
        kinds = ["rise"] * len(rules.factor) + ["load_ahead"] * len(rules.allowance)
        calls = rules.calls
        periods = rules.periods
        yield Block(
            "bends",
            everywhere(len(kinds)),
            lambda k: f"{kinds[k]}_c{calls[k] + 1}_t{periods[k] + 1}",
            period=periods,
            call=calls,
        )

    def rows(self, problem: Problem, v: Variables) -> Iterator[Rows]:
        """One for each bend, in their order."""
        yield _rule_rows(problem, v)

    def add_costs(self, problem: Problem, v: Variables, cost: Floats) -> float:
        """The penalty."""
        cost[v.bends] += BEND_PENALTY * problem.dearest_decision
        return 0.0

    def derive(self, problem: Problem, v: Variables, point: Floats) -> None:
        """By how much the moves pass each inequality."""
        if len(v.bends):
            rows = _rule_rows(problem, v)
            bends = rows.activity(point) - rows.upper
            point[v.bends] = np.where(bends > SOLVER_NOISE, bends, 0.0)


def _rule_rows(problem: Problem, v: Variables) -> Rows:
    return Rows.stacked([_steady_work(problem, v), _discharge_leads(problem, v)])


def _limits_after_handovers(problem: Problem, v: Variables) -> Rows:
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


def _cranes_to_hand_over(problem: Problem, v: Variables) -> Rows:
    """Only cranes that are at work can leave: n + those that have arrived − those that have left ≥ 0."""
    handovers = problem.handovers
    k, other, sign = handovers.departures()
    at_start = v.counts[handovers.period, problem.layout.quay_crane(handovers.source)]
    row = np.arange(len(handovers))
    rows = Rows.at_most(np.zeros(len(row)), (row, at_start, -1.0), (k, v.handed[other], -sign))
    return rows.only(handovers.upper > 0)


def _steady_work(problem: Problem, v: Variables) -> Rows:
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


def _discharge_leads(problem: Problem, v: Variables) -> Rows:
    """At each period's end: a call's load so far − its discharge so far, weighted, − bend ≤ allowance."""
    rules = problem.rules
    row, so_far = problem.call_slots_in(rules.lead_call, np.zeros_like(rules.lead_period), rules.lead_period)
    moves = np.repeat(row, problem.layout.yards), v.moves[so_far].ravel(), rules.weights[row].ravel()
    return Rows.at_most(
        rules.allowance, moves, (np.arange(len(rules.allowance)), v.bends[len(rules.factor) :], -1.0)
    )
