"""An allocation with its moves and costs."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property

import numpy as np

from quayplan.core.model.arrays import ArrayRecord, Floats, Ints
from quayplan.core.model.bends import Bend
from quayplan.core.model.case import Case
from quayplan.core.model.layout import KINDS
from quayplan.core.model.periods import Period
from quayplan.core.model.rail import Handover, Lineup
from quayplan.core.model.rounding import round_moves
from quayplan.core.model.spans import Spans, Step
from quayplan.core.model.terminal import Equipment

NEGLIGIBLE = 0.01  # containers: a smaller shortfall is none


class Status(StrEnum):
    """How good a plan is: proven best, serving every ship, or leaving containers."""

    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    SHORTFALL = "shortfall"


class Ending(StrEnum):
    """Why a run ended, which says nothing of how good its plan is."""

    FINISHED = "finished"
    TIME_LIMIT = "time_limit"
    STOPPED = "stopped"


@dataclass(frozen=True)
class Origin:
    """How a plan was made, and what is proven about it."""

    solver: str = "hand"  # a solver's name, "rule-of-thumb", "remedy" or "hand"
    seed: int | None = None
    seconds: float = 0.0
    generations: int | None = None
    lower_bound: float | None = None  # on shift cost, among plans with nothing unserved or bent
    proven: bool = False  # no plan ranks better
    ending: Ending = Ending.FINISHED
    least_unserved: float | None = None  # no plan leaves fewer containers than this
    reserve: float = 0.0  # percent that it was planned with: see `core.studies.reserve`
    has_format_2_rules: bool = False  # by berth, but under that format's working rules and hand-overs
    started_from: str | None = None  # the `solver` of the plan that its run started from; None if afresh


@dataclass(frozen=True)
class Slot:
    """A part of a period in which the same calls can be worked throughout."""

    start: datetime
    end: datetime
    period: int


@dataclass(frozen=True, eq=False)
class Moves(ArrayRecord):
    """Containers moved between a call and a yard in a slot: one entry of each array a line."""

    call: Ints
    yard: Ints
    slot: Ints
    containers: Floats


@dataclass(frozen=True)
class CallWork:
    """One call's work in whole containers. For each yard, done + moves + unserved is exact."""

    periods: tuple[int, ...]  # those with moves, in order
    moves: Ints  # (len(periods), yards)
    unserved: Ints  # (yards,)


@dataclass(frozen=True, eq=False)
class Plan(ArrayRecord):
    """How many units to man in each period, and the moves that they make."""

    case: Case
    allocation: Ints  # (periods, resources), in the order of `Terminal.resources`
    slots: tuple[Slot, ...]
    moves: Moves
    origin: Origin = field(default_factory=Origin)
    name: str = ""
    handovers: tuple[Handover, ...] = ()  # in order of time
    # Cranes' names that people have seen, which stay where they fit. Being told does not change a plan.
    told: tuple[Lineup, ...] = field(default=(), compare=False)
    # Only in a plan by ship. Its counts, hand-overs and moves follow from these, and each slot is a period.
    spans: Spans | None = None
    # Where the working rules are bent, call by call. By berth, only a plan saved in format 2 has any.
    bends: tuple[Bend, ...] = ()

    @cached_property
    def profiles(self) -> tuple[tuple[Step, ...], ...]:
        """Each call's quay cranes over time. A plan by berth has no profiles."""
        if self.spans is None:
            return ()
        return tuple(self.spans.profile(call, self.periods[0].start) for call in range(len(self.case.calls)))

    @property
    def periods(self) -> tuple[Period, ...]:
        """The periods of the allocation's rows."""
        return self.case.periods

    def units(self, kind: Equipment) -> Ints:  # (periods, berths or yards)
        """The counts of one kind of equipment."""
        return self.allocation[:, self.case.terminal.layout.of(kind)].copy()

    @cached_property
    def manned(self) -> Ints:  # (periods, kinds)
        """Crews at work. `Case.roster` tells from these how many are extra, and how many on standby."""
        return self.case.terminal.layout.by_kind(self.allocation)

    @cached_property
    def period_costs(self) -> Floats:  # (periods, kinds)
        """The shift cost in its parts."""
        return self.case.roster.costs(self.manned)

    @property
    def rostered_cost(self) -> float:
        """The part of the shift cost that is paid whatever the plan."""
        return float((self.case.roster.pay * self.case.roster.rostered).sum())

    @property
    def extra_cost(self) -> float:
        """The part of the shift cost that is for crews beyond the roster, whether ordered or called late."""
        return float(self.case.roster.extra_costs(self.manned).sum())

    def shift_cost_of(self, kind: Equipment) -> float:
        """The cost of manning one kind of equipment."""
        return float(self.period_costs[:, KINDS.index(kind)].sum())

    def move_cost_of(self, kind: Equipment) -> float:
        """One kind's cost per move, for all containers that are not left unserved."""
        moved = float(self.case.containers.sum()) - self.unserved
        return moved * self.case.terminal.equipment[kind].cost_per_move

    @cached_property
    def shift_cost(self) -> float:
        """The pay of all crews, rostered and extra, which is what the solvers minimise."""
        return float(self.period_costs.sum())

    @property
    def move_cost(self) -> float:
        """The cost of the moves, which is the same for every complete plan."""
        return sum(self.move_cost_of(kind) for kind in Equipment)

    @property
    def total_cost(self) -> float:
        """Shift cost plus move cost."""
        return self.shift_cost + self.move_cost

    @cached_property
    def unserved_by_call(self) -> Floats:  # (calls,)
        """Containers left at each departure. All are zero when their sum is negligible."""
        moved = np.bincount(self.moves.call, self.moves.containers, len(self.case.calls))
        left = (self.case.containers - self.case.done).sum(axis=1) - moved
        return np.where(left > 1e-6, left, 0.0) if left.sum() >= NEGLIGIBLE else np.zeros(len(left))

    @property
    def unserved(self) -> float:
        """Containers left at departure, over all calls."""
        return float(self.unserved_by_call.sum())

    @property
    def is_of_the_study(self) -> bool:
        """Whether it is by berth, with no working rules or hand-overs. What is proven is of such plans."""
        return self.spans is None and not self.handovers and not self.origin.has_format_2_rules

    @property
    def shortfall_is_proven(self) -> bool:
        """Whether it is known that no plan serves every ship, and not only that none has been found."""
        return bool(self.unserved) and (self.origin.proven or (self.origin.least_unserved or 0) >= NEGLIGIBLE)

    @property
    def bent(self) -> float:
        """The containers by which the working rules are bent, over all calls."""
        return float(sum(bend.containers for bend in self.bends))

    @property
    def status(self) -> Status:
        """A shortfall if anything is unserved; otherwise optimal only with a proof."""
        if self.unserved:
            return Status.SHORTFALL
        return Status.OPTIMAL if self.origin.proven else Status.FEASIBLE

    @property
    def gap(self) -> float | None:
        """How far the shift cost is above the best possible, at most, as a fraction of the bound."""
        bound = self.origin.lower_bound
        if self.unserved or self.bent or bound is None or (bound <= 0 < self.shift_cost):
            return None
        return max(0.0, self.shift_cost / bound - 1) if self.shift_cost else 0.0

    @cached_property
    def _moves_by_call(self) -> list[tuple[Ints, Floats]]:
        """For each call: the periods with moves, and those moves as (periods, yards)."""
        period = np.array([slot.period for slot in self.slots], dtype=np.int64)[self.moves.slot]
        order, found = np.argsort(self.moves.call, kind="stable"), []
        for lines in np.split(order, np.searchsorted(self.moves.call[order], range(1, len(self.case.calls)))):
            periods, rows = np.unique(period[lines], return_inverse=True)
            exact = np.zeros((len(periods), len(self.case.terminal.yards)))
            np.add.at(exact, (rows, self.moves.yard[lines]), self.moves.containers[lines])
            found.append((periods, exact))
        return found

    @cached_property
    def work(self) -> tuple[CallWork, ...]:
        """Each call's moves as the sheets show them."""
        work = []
        for call, (periods, exact) in enumerate(self._moves_by_call):
            demand = self.case.containers[call] - self.case.done[call]
            whole = round_moves(exact, demand, complete=not self.unserved_by_call[call])
            used = whole.any(axis=1)
            work.append(CallWork(tuple(periods[used].tolist()), whole[used], demand - whole.sum(axis=0)))
        return tuple(work)

    @cached_property
    def period_moves(self) -> Ints:  # (periods, resources)
        """Whole ship containers that pass through each cell of the allocation."""
        berths, layout = self.case.terminal.berth_names, self.case.terminal.layout
        moves = np.zeros_like(self.allocation)
        for call, work in zip(self.case.calls, self.work, strict=True):
            berth, periods = berths.index(call.berth), list(work.periods)
            moves[periods, layout.quay_crane(berth)] += work.moves.sum(axis=1)
            moves[periods, layout.vehicle(berth)] += work.moves.sum(axis=1)
            moves[periods, layout.yard_cranes] += work.moves
        return moves

    @property
    def short_calls(self) -> dict[int, int]:
        """Whole containers left at departure, by the index of each call that is not finished."""
        return {int(p): int(self.work[p].unserved.sum()) for p in np.flatnonzero(self.unserved_by_call)}
