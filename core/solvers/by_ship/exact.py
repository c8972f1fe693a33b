"""The `exact` solver by ship: HiGHS proves a bound and solves the MILP, beside the genetic algorithm."""

from __future__ import annotations

import queue
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from quayplan.core.instance.ships import ShipInstance, ship_instance_of
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.builder import ProgramBuilder
from quayplan.core.solvers.by_ship.covers import add_covers
from quayplan.core.solvers.by_ship.ga.search import Search
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.milp import whole_crane_program
from quayplan.core.solvers.by_ship.program import ShipProgram
from quayplan.core.solvers.by_ship.relaxation import Bounds, cost_beyond, cost_bound, relaxation, unreachable
from quayplan.core.solvers.by_ship.room import require_room
from quayplan.core.solvers.by_ship.run import Run
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.solvers.milp import Milp
from quayplan.core.solvers.proof import Verdict, prove

_MOST_RELAXED_STEPS = 6000  # beyond this, the relaxation takes each period as one slot
_MOST_MILP_SHIPS = 12  # with more, HiGHS finds nothing in the MILP that the search has not
_NO_TIMES = np.zeros(0, dtype=np.int64)


def solve_exactly(run: Run, search: Search, start: Plan | None) -> None:
    """Search and prove until neither has more to give. Raises `Interrupted` if the run must end first."""
    is_over = threading.Event()
    found: queue.SimpleQueue[Spans] = queue.SimpleQueue()
    search.pool.leave_one_core()
    with ThreadPoolExecutor(1, "quayplan-proof") as thread:
        proof = thread.submit(_prove, run, found, lambda: is_over.is_set() or run.interrupted())
        try:
            search.start(start)
            while True:
                has_ended = proof.done()
                while not found.empty():
                    search.whole.adopt(Individual.of(run.instance, found.get()))
                search.whole.shrink(search.tuning.population)
                if search.is_over() and (has_ended or run.is_proven):
                    break
                search.advance()
        finally:
            is_over.set()
    proof.result()


def _prove(run: Run, found: queue.SimpleQueue[Spans], must_end: MustEnd) -> None:
    """First the bounds. If those are final, the MILP of a small case, whose solutions go to `found`."""
    instance = run.instance
    relaxed = relaxation(instance, _MOST_RELAXED_STEPS)
    if relaxed is None:
        return
    add_covers(relaxed)
    milp = _milp(relaxed, relaxed.crews.ravel())
    proof = prove(
        milp,
        must_end,
        on_bound=lambda bound: run.raise_bounds(Bounds(cost_bound(instance, relaxed, bound), 0.0)),
    )
    if proof.verdict is not Verdict.OPTIMAL or proof.point is None:
        return
    if proof.point[relaxed.unserved].any():
        _bound_the_shortfall(run, relaxed, milp, must_end)
    if len(relaxed.timeline.calls) <= _MOST_MILP_SHIPS and (whole := _whole_cranes(instance, run.best)):
        program, integer = whole
        prove(_milp(program, integer), must_end, on_solution=lambda point: found.put(program.spans(point)))


def _bound_the_shortfall(run: Run, relaxed: ShipProgram, milp: Milp, must_end: MustEnd) -> None:
    cost = np.zeros(len(milp.program.cost))
    cost[relaxed.unserved] = 1.0
    shortfall = replace(
        milp, program=replace(milp.program, cost=cost), constant=unreachable(run.instance, relaxed)
    )
    prove(shortfall, must_end, on_bound=lambda bound: run.raise_bounds(Bounds(0.0, max(bound, 0.0))))


def _whole_cranes(instance: ShipInstance, best: Individual | None) -> tuple[ShipProgram, Ints] | None:
    """The MILP, in which a count may also change whenever one does in the best plan so far."""
    times = np.concatenate((best.spans.start, best.spans.end)) if best else _NO_TIMES
    return whole_crane_program(instance, times, with_calm=True)


def _milp(program: ShipProgram, integer: Ints) -> Milp:
    return Milp(program.builder.program(), integer, list(program.builder.names()))


def milp_of(case: Case) -> Milp:
    """The MILP with whole cranes, for another solver. Its objective is the shift cost, in currency.

    Unserved and bent containers add their penalties to it. Calm is left out.
    """
    instance = ship_instance_of(case)
    require_room(case)
    whole = whole_crane_program(instance, _NO_TIMES, with_calm=False)
    if whole is None:
        nothing = ProgramBuilder()
        nothing.variables("no_work", {"c": np.zeros(1, dtype=np.int64)}, upper=0)
        return Milp(nothing.program(), _NO_TIMES, list(nothing.names()), cost_beyond(instance, None))
    milp = _milp(*whole)
    in_currency = replace(milp.program, cost=milp.program.cost * instance.cost_unit)
    return replace(milp, program=in_currency, constant=cost_beyond(instance, whole[0]))
