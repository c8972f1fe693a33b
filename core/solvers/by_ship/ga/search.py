"""The `ga` solver by ship, in outline."""

from __future__ import annotations

import math
from concurrent.futures import Future
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.carry_over import carried_over, within_limits
from quayplan.core.solvers.by_ship.finishing import in_order, with_steady_yards
from quayplan.core.solvers.by_ship.ga.evolution import Evolution, idle_generations
from quayplan.core.solvers.by_ship.ga.quay import at_the_quay, with_kinds_apart, with_kinds_merged
from quayplan.core.solvers.by_ship.ga.revision import mended_alone, settled, with_changes_at_the_quay
from quayplan.core.solvers.by_ship.ga.seeding import Laying, Rounding, laid_down, rounded, rounding_edges
from quayplan.core.solvers.by_ship.individual import Individual
from quayplan.core.solvers.by_ship.relaxation import Bounds, quick_bounds
from quayplan.core.solvers.by_ship.run import Run
from quayplan.core.solvers.by_ship.thumb import thumb_spans
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.workers.pool import Pool, cores

_FEW_SHIPS = 6  # are planned before a worker process could start
_MANY_SHIPS = 80  # make a generation slow
_MUCH_NEWS = 0.25  # a revision that concerns more of the ships than this, and over a few, searches them all
_QUAY_SHARE = 0.65  # of a time limit, or of a set number of generations
_SECONDS_TO_LAY = 0.02  # for each call
_SECONDS_TO_ROUND = 0.006
_SEEDING_SHARE = 0.3  # of a time limit: if new lines would take more, the rule of thumb's plan evolves
_SECONDS_OF_GRACE = 0.15
# Generations in which new lines may mend their flaws. Before that, the rule of thumb's plan would outrank
# them, although it is far dearer.
_HEAD_START = 4
_IMMIGRATION = 20  # once the best has gained nothing for so many generations, a new line replaces the worst


@dataclass(frozen=True)
class Tuning:
    """The search's effort. A level ends once `patience` generations together gain under `least_gain`."""

    population: int
    crossover_rate: float
    patience: int
    least_gain: float  # as a share of the cost

    @staticmethod
    def of(options: SolveOptions) -> Tuning:
        """By the options' effort. With a time limit, a run ends early only if it gains nothing."""
        tuning = EFFORTS[options.effort]
        if options.solver == "exact":
            tuning = _BESIDE_A_PROOF
        elif options.time_limit is not None:
            tuning = replace(tuning, patience=_PATIENCE_WITH_A_LIMIT, least_gain=0.0)
        if options.population is not None:
            tuning = replace(tuning, population=options.population)
        if options.mutation_share is not None:
            tuning = replace(tuning, crossover_rate=1 - options.mutation_share)
        return tuning


EFFORTS = {
    "quick": Tuning(population=2, crossover_rate=0.15, patience=2, least_gain=4e-3),
    "normal": Tuning(population=2, crossover_rate=0.15, patience=6, least_gain=2e-3),
    "thorough": Tuning(population=3, crossover_rate=0.15, patience=25, least_gain=2e-4),
}
_BESIDE_A_PROOF = Tuning(population=2, crossover_rate=0.15, patience=12, least_gain=2e-4)
_PATIENCE_WITH_A_LIMIT = 60


class Search:
    """Profiles evolve at the quay, where a child is cheap. Then whole plans are made, and evolve.

    A revision with little news keeps the old plan, and works only around the ships that the news concerns.
    """

    def __init__(self, run: Run) -> None:
        self._run = run
        self.tuning = Tuning.of(run.options)
        ships = run.instance.ships
        with_work = np.flatnonzero(ships.has_work)
        self._calls = with_work[np.argsort(ships.opens[with_work], kind="stable")]
        self.pool = Pool(cores(), run.interrupted, self.report, processes=len(with_work) > _FEW_SHIPS)
        rate = self.tuning.crossover_rate
        self.quay = Evolution(at_the_quay(run.instance), self.pool, run.rng, rate, lambda _member: None)
        # With whole crews a cross is slow to repair and hardly ever gains, so there the best only mutates.
        self.whole = Evolution(run.instance, self.pool, run.rng, 0.0, run.offer)
        self._progress = 0.0
        self._rounded_up: list[Individual] = []  # the members of the quay, as whole plans
        self._thumb = Individual.of(run.instance, thumb_spans(run.instance, run.interrupted))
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
            self.whole.adopt(within_limits(run.instance, carried, run.rng, run.interrupted))
        self.report()
        bounds = self.pool.submit(quick_bounds, run.instance, None)
        bounds.add_done_callback(self._take_bounds)
        concerned = self._concerned_by_little_news()
        if concerned is not None and carried is not None:
            self._calls = concerned
            self._take_in_the_news(carried)
        elif len(self._calls):
            self._seed_the_quay()
        if self._rounded_up:
            self._evolve_the_quay()
            self._make_crews_whole()
        if not self.whole.population or (concerned is None and self._thumb.rank < self.whole.best.rank):
            self.whole.adopt(self._thumb)
        self.whole.shrink(self.tuning.population)
        self.pool.result(bounds)

    def advance(self) -> None:
        """One generation of whole plans."""
        self.whole.advance(self._calls)

    def is_over(self) -> bool:
        """Whether the run has done its generations, or has stopped gaining."""
        if not len(self._calls):
            return True
        last = self._run.options.generations
        if last is not None:
            self._progress = self.generation / max(last, 1)
            return self.generation >= last
        patience = self._patience(self.whole)
        idle = idle_generations(self.whole.history, self.tuning.least_gain)
        self._progress = _QUAY_SHARE + (1 - _QUAY_SHARE) * idle / patience
        return idle >= patience

    def finish(self) -> None:
        """Give the best plan its last touches. After Stop or a time limit, each gets only a moment."""
        run = self._run
        assert run.best is not None
        deadline = 0.0

        def must_end() -> bool:
            return bool(run.interrupted()) and run.seconds > deadline

        for touch in (in_order, with_steady_yards):
            deadline = run.seconds + _SECONDS_OF_GRACE
            run.best = touch(run.instance, run.best, self._calls, must_end)

    def report(self, fraction: float | None = None) -> None:
        """Tell the run how it is going. At the quay, the mean is of members with their crews rounded up."""
        mean = None
        if self.whole.history:
            mean = fmean(member.shift_cost for member in self.whole.population)
        elif self._rounded_up:
            mean = fmean(member.shift_cost for member in self._rounded_up)
        self._run.report(min(self._progress, 0.99) if fraction is None else fraction, mean, self.generation)

    def _take_bounds(self, job: Future[Bounds]) -> None:
        if not job.cancelled() and not job.exception():
            self._run.raise_bounds(job.result())

    def _concerned_by_little_news(self) -> Ints | None:
        """The calls that a revision's news touches, and those with a flaw beside them. Else None."""
        ships = self._run.instance.ships
        if ships.touched is None or not self.whole.population:
            return None
        touched = self._calls[ships.touched[self._calls]]
        flawed = np.intersect1d(self.whole.best.flawed, self._calls)
        meets = (ships.opens[flawed, None] < ships.closes[touched]) & (
            ships.opens[touched] < ships.closes[flawed, None]
        )
        concerned = np.union1d(touched, flawed[meets.any(axis=1)])
        return concerned if len(concerned) <= max(_FEW_SHIPS, _MUCH_NEWS * len(self._calls)) else None

    def _take_in_the_news(self, told: Spans) -> None:
        """From here on it costs something to unsettle a ship. Those with news first try to manage alone."""
        run = self._run
        run.instance = settled(run.instance, told)
        self.whole.instance = run.instance
        self.quay.instance = at_the_quay(run.instance)
        member = Individual.of(run.instance, self.whole.population.pop().spans)
        run.best = None  # it was ranked without that cost
        run.offer(member)
        run.offer(Individual.of(run.instance, self._thumb.spans))
        self.whole.adopt(mended_alone(run.instance, member, self._calls, run.rng, run.interrupted))
        if np.isin(self.whole.best.flawed, self._calls).any():
            self._make_room_at_the_quay()

    def _make_room_at_the_quay(self) -> None:
        """Flaws are mended much sooner there. The ships that it leaves alone keep their whole spans."""
        run = self._run
        whole = self.whole.best.spans
        self._adopt_at_the_quay(self.whole.best)
        if not self.quay.population:
            return
        while run.seconds < _QUAY_SHARE * run.search_seconds and not self._is_quay_over():
            self.quay.advance(self._calls)
        spans = with_changes_at_the_quay(run.instance, whole, self.quay.best.spans)
        self.whole.adopt(within_limits(run.instance, spans, run.rng, run.interrupted))
        self.whole.shrink(1)

    def _seed_the_quay(self) -> None:
        for member in self.whole.population:
            self._adopt_at_the_quay(member)
        if _SECONDS_TO_LAY * len(self._calls) < _SEEDING_SHARE * self._run.search_seconds:
            self._add_lines(self.tuning.population)
        else:
            self._adopt_at_the_quay(self._thumb)
            self._show_the_quay()

    def _adopt_at_the_quay(self, member: Individual) -> None:
        self.quay.adopt(Individual.of(self.quay.instance, with_kinds_merged(member.spans)))

    def _add_lines(self, count: int) -> None:
        jobs = [Laying(self._calls, self._seed()) for _line in range(count)]
        for spans in self.pool.map(laid_down, self.quay.instance, jobs):
            self.quay.adopt(Individual.of(self.quay.instance, spans))
            self._show_the_quay()

    def _evolve_the_quay(self) -> None:
        """Until it no longer gains, or has had its share. It always leaves time to make the crews whole."""
        run = self._run
        seconds = run.search_seconds
        deadline = min(_QUAY_SHARE * seconds, seconds - _SECONDS_TO_ROUND * len(self._calls))
        took = 0.0
        last_immigration = 0
        while run.seconds + took / 2 < deadline and not self._is_quay_over():
            began = run.seconds
            if self.quay.generations == _HEAD_START:
                self._adopt_at_the_quay(self._thumb)
                self.quay.shrink(self.tuning.population)
            idle = idle_generations(self.quay.history[last_immigration:], EFFORTS["normal"].least_gain / 2)
            if idle >= _IMMIGRATION and self.tuning.population > 1:
                self.quay.shrink(self.tuning.population - 1)
                self._add_lines(1)
                last_immigration = self.quay.generations + _IMMIGRATION
            try:
                self.quay.advance(self._calls)
            finally:
                self._show_the_quay()
            took = run.seconds - began

    def _is_quay_over(self) -> bool:
        last = self._run.options.generations
        if last is not None:
            self._progress = self.generation / max(last, 1)
            return self.generation >= math.ceil(_QUAY_SHARE * last)
        to_go = self._patience(self.quay) - idle_generations(self.quay.history, self.tuning.least_gain)
        self._progress = _QUAY_SHARE * self.generation / max(self.generation + to_go, 1)
        return to_go <= 0

    def _patience(self, level: Evolution) -> int:
        """Half as much for each thing that makes a generation slow, and twice until the plan is calm."""
        slow = [level is self.whole, not level.best.rank.flawless, len(self._calls) > _MANY_SHIPS]
        patience = self.tuning.patience / 2 ** sum(slow)
        if level.best.restlessness:
            patience *= 2
        return max(1, round(patience))

    def _show_the_quay(self) -> None:
        """Offer its members with their crews simply rounded up, so that there is a good plan early on."""
        instance = self._run.instance
        self._rounded_up = [
            Individual.of(instance, with_kinds_apart(instance, member.spans))
            for member in self.quay.population[: self.tuning.population]
        ]
        for member in self._rounded_up:
            self._run.offer(member)

    def _make_crews_whole(self) -> None:
        """The best member is rounded in runs of periods, which are jobs of their own.

        The other members stay simply rounded up.
        """
        run = self._run
        self.whole.attention = self.quay.attention
        best, *others = self._rounded_up
        edges = rounding_edges(run.instance, best.spans, run.rng)
        jobs = [Rounding(best, start, end, self._seed()) for start, end in pairwise(edges)]
        spans = Spans.joined(*self.pool.map(rounded, run.instance, jobs))
        self.whole.adopt(within_limits(run.instance, spans, run.rng, run.interrupted))
        for member in others:
            self.whole.adopt(member)
        if run.best and (not self.whole.population or run.best.rank < self.whole.best.rank):
            self.whole.adopt(run.best)

    def _seed(self) -> int:
        return int(self._run.rng.integers(2**63))
