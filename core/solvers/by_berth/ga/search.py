"""The `ga` solver, in outline."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.model.plan import NEGLIGIBLE, Ending
from quayplan.core.solvers.by_berth.bound import BoundPart, partial_bound
from quayplan.core.solvers.by_berth.evaluate import LONG_RUN, best_moves
from quayplan.core.solvers.by_berth.formulation import divide
from quayplan.core.solvers.by_berth.ga.evolution import Evolution
from quayplan.core.solvers.by_berth.ga.initial_population import even_start, runs_of
from quayplan.core.solvers.by_berth.ga.level import Individual, Level
from quayplan.core.solvers.by_berth.ga.quay_cuts import quay_cuts
from quayplan.core.solvers.by_berth.ga.rescue import apart, least_unserved, rescue, rescues
from quayplan.core.solvers.by_berth.ga.stop import idle_generations
from quayplan.core.solvers.by_berth.ga.tuning import SMALL, TINY, Tuning
from quayplan.core.solvers.by_berth.incumbent import Incumbent
from quayplan.core.solvers.by_berth.rough_plans import manned, over_yards
from quayplan.core.solvers.by_berth.run import Outcome, Run
from quayplan.core.solvers.lp import Interrupted, MustEnd, SolverFault
from quayplan.core.solvers.workers.pool import Pool, cores

_BOUND_RUN = 3000  # variables
_QUAY_POPULATION = 3
_QUAY_SEEDS = 4
_QUAY_GAIN = 2e-4


def search(run: Run, tuning: Tuning | None = None) -> Outcome:
    """Evolve the quay cranes, place the rest around the best of them, and then evolve whole plans."""
    tuning = tuning or Tuning.of(run.options, run.model.variables.size)
    ending = Ending.FINISHED
    ga = Search(run, tuning, Incumbent(run), run.interrupted)
    try:
        with ga.pool:
            ga.start()
            while not ga.is_over():
                ga.advance()
    except Interrupted:
        ending = run.interrupted() or Ending.STOPPED
    except SolverFault:  # the best plan so far stands
        if ga.incumbent.best is None:
            raise
    ga.report(1.0)
    others = tuple(member.point for member in ga.whole.population)
    return replace(ga.incumbent.outcome(ending), generations=ga.generation, others=others)


class Search:
    """The two levels' populations, and the steps that lead from one to the other."""

    def __init__(
        self,
        run: Run,
        tuning: Tuning,
        incumbent: Incumbent,
        must_end: MustEnd,
        pulse: Callable[[], None] | None = None,
    ) -> None:
        self._run = run
        self._tuning = tuning
        self.incumbent = incumbent
        self._small = run.model.variables.size <= SMALL
        self.pool = Pool(
            tuning.cores or cores(),
            must_end,
            pulse or self.report,
            processes=run.model.variables.size > TINY,
        )
        rng = np.random.default_rng(run.options.seed)
        whole = Level(run.model, tuning, is_quay=False)
        self.quay = Evolution(
            Level.quay(run.model, tuning),
            min(_QUAY_POPULATION, 2 * tuning.population - 1),
            self.pool,
            rng,
            self._show_the_quay,
        )
        self.whole = Evolution(whole, tuning.population, self.pool, rng, lambda m: incumbent.offer(m.point))
        self._shown: Individual | None = None
        self._progress = 0.0

    @property
    def generation(self) -> int:
        """How many generations of whole plans have been bred."""
        return max(len(self.whole.history) - 1, 0)

    def start(self) -> None:
        """All that comes before the first generation of whole plans."""
        quay = self.quay
        whole = self.whole
        for point in self._run.known_points(self._run.interrupted):
            whole.adopt(point)
        if whole.population:
            whole.mend()
        if self._tuning.cuts:
            cuts = self.pool.map(quay_cuts, quay.level, runs_of(quay.level))
            quay.level = replace(quay.level, cuts=tuple(filter(None, cuts)))
        quay.seed([(even_start(quay.level), False)] * _QUAY_SEEDS)
        for member in whole.population:
            quay.adopt(quay.level.taken_from(self._run.model, member.point))
        self._settle_the_quay()
        self._bound()
        whole.seed(self._starts(), lambda point: self._show(whole.level, point))

    def advance(self) -> None:
        """One generation of whole plans."""
        # A shortfall that the quay's best has too is the quay's to mend, where a child costs a tenth as much.
        self.whole.breed(rescues=self.whole.best.rank.flaws_exceed(self.quay.best.rank))

    def is_over(self) -> bool:
        """Whether the run has done its generations, has stopped gaining, or has its proof."""
        last = self._run.options.generations
        if last is not None:
            self._progress = self.generation / last if last else 1.0
        else:
            idle = self._idle(self.whole, self._tuning.least_gain)
            self._progress = self.generation / (
                self.generation + self._tuning.patience - min(idle, self._tuning.patience)
            )
        return self._progress >= 1 or self.incumbent.proven

    def report(self, fraction: float | None = None) -> None:
        """Tell the run how it is going."""
        problem = self._run.problem
        v = self._run.model.variables
        costs = [problem.shift_cost(member.point[v.counts]) for member in self.whole.population]
        if fraction is None:
            fraction = (
                0.1 * bool(self.quay.population) + 0.3 * bool(costs) + 0.6 * min(self._progress, 0.99) ** 2
            )
        self.incumbent.report(fraction, sum(costs) / len(costs) if costs else None, self.generation)

    def _starts(self) -> list[tuple[Floats, bool]]:
        """The quay's members in turn. In a small model, all but the first draw their quay cranes again."""
        members = self.quay.population
        quay = self.quay.level.model
        return [
            (self.whole.level.taken_from(quay, members[k % len(members)].point), not (self._small and k))
            for k in range(self._tuning.population)
        ]

    def _settle_the_quay(self) -> None:
        """Evolve the quay until it no longer gains or has had its share. While it is short, it gets more."""
        quay = self.quay
        tuning = self._tuning
        options = self._run.options
        timed = options.time_limit and options.generations is None
        seconds = tuning.quay_share * (options.time_limit or 0) if timed else math.inf
        most = math.inf if options.generations is None else 4 * options.generations
        patience = 2 if self._run.model.variables.size < TINY else min(2 * tuning.patience, 12)
        margins = [1, 3]
        while self._run.seconds < seconds * (1 if quay.best.rank.complete else 2):
            if quay.best.rank.complete and max(len(quay.history) - 1, 0) >= most:
                return
            idle = self._idle(quay, tuning.least_gain or _QUAY_GAIN)
            if margins and idle >= 2 and self._may_be_mended(quay.best):
                self._search_harder(margins.pop(0))
            elif idle >= patience:
                return
            quay.breed(rescues=self._may_be_mended(quay.best))

    def _may_be_mended(self, member: Individual) -> bool:
        return member.rank.unserved > self.incumbent.least_unserved + NEGLIGIBLE

    def _search_harder(self, margin: int) -> None:
        quay = self.quay
        best = self.quay.best
        jobs = rescues(quay.level, best, margin)
        problem = self._run.problem
        unworkable = float(problem.demand[problem.call_end <= problem.call_first].sum())
        least = unworkable + sum(self.pool.map(least_unserved, quay.level, apart(jobs)))
        self.incumbent.raise_least_unserved(least)
        for patch in self.pool.map(rescue, quay.level, jobs if self._may_be_mended(best) else ()):
            if patch:
                quay.take(0, patch, only_if_better=True)

    def _idle(self, evolution: Evolution, least_gain: float) -> int:
        model = evolution.level.model
        shift_cost = model.problem.shift_cost(evolution.best.point[model.variables.counts])
        return idle_generations(evolution.history, least_gain, shift_cost)

    def _show_the_quay(self, member: Individual) -> None:
        if self._shown is None or member.rank < self._shown.rank:
            first_complete = member.rank.complete and not (self._shown and self._shown.rank.complete)
            self._shown = member
            rough = self._show(self.quay.level, member.point)
            model = self._run.model
            if first_complete and not model.rank(rough).complete and model.variables.size <= LONG_RUN:
                # An even split over the yards has passed a limit. The rounding mostly leaves room elsewhere.
                self.incumbent.offer(best_moves(model, model.counts(rough), self._run.interrupted))

    def _show(self, level: Level, point: Floats) -> Floats:
        """Offer a point with its fractions rounded up, so that there is a plan before the first whole one."""
        model = self._run.model
        moves = level.model.moves(point)
        if level.is_quay:
            moves = over_yards(model.problem, moves.sum(axis=1))
        quay_cranes = level.model.counts(point)[:, level.model.problem.layout.quay_cranes]
        self.incumbent.offer(rough := manned(model, moves, quay_cranes))
        return rough

    def _bound(self) -> None:
        quay = self.quay.level.model
        model = (self.whole if self._small else self.quay).level.model
        problem = quay.problem
        counts = self.quay.best.point[quay.variables.counts]
        by_choice = problem.shift_cost(counts) - problem.shift_cost(problem.lower)
        price = 0.9 * by_choice / max(problem.demand.sum(), 1)
        parts = [BoundPart(periods, price) for periods in divide(model, _BOUND_RUN)]
        self.incumbent.raise_bound(sum(self.pool.map(partial_bound, model, parts)))
