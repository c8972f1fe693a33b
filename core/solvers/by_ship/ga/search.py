"""The `ga` solver by ship, in outline."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.carry_over import carried_over, within_limits
from quayplan.core.solvers.by_ship.ga.evolution import Evolution
from quayplan.core.solvers.by_ship.ga.quay import at_the_quay, with_kinds_apart, with_kinds_merged
from quayplan.core.solvers.by_ship.ga.seeding import Laying, Rounding, laid_down, rounded, rounding_edges
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.relaxation import quick_bounds
from quayplan.core.solvers.by_ship.run import Run
from quayplan.core.solvers.by_ship.thumb import thumb_spans
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.workers.pool import Pool, cores

_FEW_SHIPS = 6  # are planned before a worker process could start
_SECONDS_TO_ROUND = 0.02  # for each call


@dataclass(frozen=True)
class Tuning:
    """The search's effort. A level ends once `patience` generations gain under `least_gain`."""

    population: int
    crossover_rate: float
    patience: int
    least_gain: float  # as a share of the cost
    quay_share: float = 0.6  # of a time limit, or of a set number of generations

    @staticmethod
    def of(options: SolveOptions) -> Tuning:
        """By the options' effort. With a time limit, a run ends early only if it gains nothing."""
        tuning = _EFFORTS[options.effort]
        if options.solver == "exact":  # it goes on for as long as the proof does
            tuning = _BESIDE_A_PROOF
        elif options.time_limit is not None:
            tuning = replace(tuning, patience=60, least_gain=0.0)
        if options.population is not None:
            tuning = replace(tuning, population=options.population)
        if options.mutation_share is not None:
            tuning = replace(tuning, crossover_rate=1 - options.mutation_share)
        return tuning


_EFFORTS = {
    "quick": Tuning(population=2, crossover_rate=0.15, patience=2, least_gain=3e-3),
    "normal": Tuning(population=2, crossover_rate=0.15, patience=3, least_gain=2e-3),
    "thorough": Tuning(population=4, crossover_rate=0.15, patience=40, least_gain=1e-4),
}
_BESIDE_A_PROOF = Tuning(population=2, crossover_rate=0.15, patience=8, least_gain=1e-4)


class Search:
    """Profiles evolve at the quay, where a child is cheap. Then whole plans are made, and evolve."""

    def __init__(
        self,
        run: Run,
    ) -> None:
        self._run = run
        self.tuning = Tuning.of(run.options)
        self._must_end = run.interrupted
        ships = run.instance.ships
        with_work = np.flatnonzero(ships.closes > ships.opens)
        self._calls = with_work[np.argsort(ships.opens[with_work], kind="stable")]
        self.pool = Pool(cores(), run.interrupted, self.report, processes=len(with_work) > _FEW_SHIPS)
        rate = self.tuning.crossover_rate
        self.quay = Evolution(at_the_quay(run.instance), self.pool, run.rng, rate, lambda _member: None)
        self.whole = Evolution(run.instance, self.pool, run.rng, rate, run.offer)
        self._progress = 0.0
        self._thumb = Individual.of(run.instance, thumb_spans(run.instance))
        run.offer(self._thumb)

    @property
    def generation(self) -> int:
        """How many have been bred, at both levels."""
        return self.quay.generations + self.whole.generations

    def start(self, plan: Plan | None) -> None:
        """All that comes before the first generation of whole plans."""
        run = self._run
        carried = carried_over(run.instance, run.case, plan)
        if carried is not None:
            self.whole.adopt(within_limits(run.instance, carried, run.rng, self._must_end))
        self.report()
        bounds = self.pool.submit(quick_bounds, run.instance, None)
        bounds.add_done_callback(
            lambda done: None if done.cancelled() or done.exception() else run.raise_bounds(done.result())
        )
        disturbed = self._disturbed()
        if disturbed is not None:
            self._calls = disturbed
        elif len(self._calls):
            self._seed_the_quay()
            self._evolve_the_quay()
            self._make_crews_whole()
        if not self.whole.population or self._thumb.rank < self.whole.best.rank:
            self.whole.adopt(self._thumb)
        self.whole.shrink(self.tuning.population)
        self.pool.result(bounds)

    def advance(self) -> None:
        """One generation of whole plans."""
        self.whole.advance(self._calls)

    def is_over(self) -> bool:
        """Whether the run has done its generations, or has stopped gaining."""
        last = self._run.options.generations
        if not len(self._calls):
            return True
        if last is not None:
            self._progress = self.generation / max(last, 1)
            return self.generation >= last
        idle = self._idle_generations(self.whole)
        self._progress = 0.6 + 0.4 * idle / self.tuning.patience
        return idle >= self.tuning.patience

    def report(self, fraction: float | None = None) -> None:
        """Tell the run how it is going."""
        population = self.whole.population if self.whole.history else self.quay.population
        mean = sum(member.shift_cost for member in population) / len(population) if population else None
        self._run.report(min(self._progress, 0.99) if fraction is None else fraction, mean, self.generation)

    def _disturbed(self) -> Ints | None:
        """In a re-plan with little news, the calls that it has upset and those beside them; else None."""
        if not self._run.case.replan or not self.whole.population:
            return None
        ships = self._run.instance.ships
        upset = np.intersect1d(self.whole.best.flawed, self._calls)
        if len(upset) > max(2, len(self._calls) // 4):
            return None
        if not len(upset):
            return self._calls
        calls = self._calls[:, None]
        return self._calls[
            ((ships.opens[calls] < ships.closes[upset]) & (ships.opens[upset] < ships.closes[calls])).any(
                axis=1
            )
        ]

    def _seed_the_quay(self) -> None:
        quay = self.quay
        for member in (*self.whole.population, self._thumb):
            quay.adopt(Individual.of(quay.instance, with_kinds_merged(member.spans)))
        jobs = [Laying(Spans.none(1), self._calls, self._seed()) for _member in range(self.tuning.population)]
        for spans in self.pool.map(laid_down, quay.instance, jobs):
            quay.adopt(Individual.of(quay.instance, spans))
            self._show_the_quay()
        quay.shrink(self.tuning.population)

    def _evolve_the_quay(self) -> None:
        """Until it no longer gains, or has had its share. It always leaves time to make the crews whole."""
        run = self._run
        share = self.tuning.quay_share
        last = run.options.generations
        deadline = min(share * run.search_seconds, run.search_seconds - _SECONDS_TO_ROUND * len(self._calls))
        took = 0.0
        while run.seconds + took / 2 < deadline:
            if last is not None and self.generation >= math.ceil(share * last):
                return
            idle = self._idle_generations(self.quay)
            if last is None and idle >= self.tuning.patience:
                return
            self._progress = (
                self.generation / last
                if last
                else 0.6 * self.generation / (self.generation + self.tuning.patience - idle)
            )
            began = run.seconds
            try:
                self.quay.advance(self._calls)
            finally:
                self._show_the_quay()
            took = run.seconds - began

    def _show_the_quay(self) -> None:
        """Offer its best with the crews simply rounded up, so that there is a good plan early on."""
        instance = self._run.instance
        if self.quay.population:
            self._run.offer(Individual.of(instance, with_kinds_apart(instance, self.quay.best.spans)))

    def _make_crews_whole(self) -> None:
        instance = self._run.instance
        spans = with_kinds_apart(instance, self.quay.best.spans)
        members = []
        for _member in range(self.tuning.population):
            edges = rounding_edges(instance, spans, self._run.rng)
            jobs = [Rounding(spans, start, end, self._seed()) for start, end in pairwise(edges)]
            members.append(self.pool.map(rounded, instance, jobs))
        for parts in members:
            self.whole.adopt(within_limits(instance, Spans.joined(*parts), self._run.rng, self._must_end))
        if self._run.best and self._run.best.rank < self.whole.best.rank:
            self.whole.adopt(self._run.best)

    def _idle_generations(self, evolution: Evolution) -> int:
        """For how many generations the best has together gained less than is worth going on for."""
        history = evolution.history
        gain = self.tuning.least_gain
        idle = 0
        for rank in reversed(history[:-1]):
            now = history[-1]
            mended = (
                now.unserved < rank.unserved * (1 - 20 * gain) - 0.01
                or now.bent < rank.bent * (1 - 20 * gain) - 0.5
            )
            if mended or now.cost < rank.cost * (1 - gain - 1e-9):
                break
            idle += 1
        return min(idle, self.tuning.patience)

    def _seed(self) -> int:
        return int(self._run.rng.integers(2**63))
