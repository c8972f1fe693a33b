"""The `ga` solver, in outline."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from quayplan.core.model.plan import Ending
from quayplan.core.solvers.bound import BoundPart, partial_bound
from quayplan.core.solvers.ga.evolution import Evolution
from quayplan.core.solvers.ga.initial_population import even_start
from quayplan.core.solvers.ga.level import Individual, Level
from quayplan.core.solvers.ga.rescue import least_unserved, rescue, rescues
from quayplan.core.solvers.ga.stop import idle_generations
from quayplan.core.solvers.ga.tuning import Tuning
from quayplan.core.solvers.incumbent import Incumbent
from quayplan.core.solvers.lp import Interrupted, MustEnd
from quayplan.core.solvers.run import Outcome, Run
from quayplan.core.solvers.segment import divide
from quayplan.core.solvers.sketch import manned, over_yards
from quayplan.core.solvers.workers.pool import Pool, cores

_SMALL = 1500  # variables
_BOUND_RUN = 3000


def search(run: Run, tuning: Tuning | None = None) -> Outcome:
    """Evolve the quay cranes, place the rest around the best of them, and then evolve whole plans."""
    ga, ending = (
        Search(run, tuning or Tuning.of(run.options), Incumbent(run), run.interrupted),
        Ending.FINISHED,
    )
    try:
        with ga.pool:
            ga.start()
            while not ga.is_over():
                ga.advance()
    except Interrupted:
        ending = run.interrupted() or Ending.STOPPED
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
        self._run, self._tuning, self.incumbent = run, tuning, incumbent
        self._small = run.model.variables.size <= _SMALL
        self.pool = Pool(
            tuning.cores or cores(), must_end, pulse or self.report, processes=run.model.variables.size > 400
        )
        rng, whole = np.random.default_rng(run.options.seed), Level(run.model, tuning, is_quay=False)
        self.quay = Evolution(
            Level.quay(run.model, tuning), tuning.quay_population, self.pool, rng, self._sketch
        )
        self.whole = Evolution(whole, tuning.population, self.pool, rng, lambda m: incumbent.offer(m.point))
        self._sketched: Individual | None = None
        self._progress = 0.0
        self.log: list[tuple] = []

    @property
    def generation(self) -> int:
        """How many generations of whole plans have been bred."""
        return max(len(self.whole.history) - 1, 0)

    def start(self) -> None:
        """All that comes before the first generation of whole plans."""
        quay, whole, tuning = self.quay, self.whole, self._tuning
        quay.seed([(even_start(quay.level), False)] * tuning.quay_population)
        known = self._run.known_points(self._run.interrupted)
        for point in known:
            self.incumbent.offer(point)
            quay.adopt(quay.level.taken_from(self._run.model, point))
        self._settle_the_quay()
        self.log = [(self._run.seconds, quay.best.rank, len(quay.history))]
        members = quay.population
        starts = [
            whole.level.taken_from(quay.level.model, members[k % len(members)].point)
            for k in range(tuning.population)
        ]
        whole.seed([(point, not (self._small and k % 2)) for k, point in enumerate(starts)])
        self.log.append((self._run.seconds, whole.best.rank))
        for point in known:
            whole.adopt(point)
        self._bound()

    def advance(self) -> None:
        """One generation of whole plans."""
        self.whole.breed()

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
        problem, v = self._run.problem, self._run.model.variables
        costs = [problem.shift_cost(member.point[v.counts]) for member in self.whole.population]
        if fraction is None:
            fraction = (
                0.1 * bool(self.quay.population) + 0.3 * bool(costs) + 0.6 * min(self._progress, 0.99) ** 2
            )
        self.incumbent.report(fraction, sum(costs) / len(costs) if costs else None, self.generation)

    def _settle_the_quay(self) -> None:
        quay, tuning, options = self.quay, self._tuning, self._run.options
        seconds = (
            tuning.quay_share * options.time_limit
            if options.time_limit and options.generations is None
            else math.inf
        )
        most = math.inf if options.generations is None else 4 * options.generations
        margins = [1, 3]
        while self._run.seconds < seconds * (1 if quay.best.rank.flawless else 1.5):
            if quay.best.rank.flawless and max(len(quay.history) - 1, 0) >= most:
                return
            idle = self._idle(quay, tuning.least_gain or 2e-4)
            if margins and idle >= 2 and not quay.best.rank.flawless and quay.rescue_rate > 0.5:
                self._search_harder(margins.pop(0))
            elif idle >= (1 if self._run.model.variables.size < 400 else tuning.quay_patience):
                return
            quay.breed()

    def _search_harder(self, margin: int) -> None:
        quay, best = self.quay, self.quay.best
        jobs = rescues(quay.level, best, margin)
        if not best.rank.complete:
            problem = self._run.problem
            unworkable = float(problem.demand[problem.call_end <= problem.call_first].sum())
            least = unworkable + max(self.pool.map(least_unserved, quay.level, jobs), default=0.0)
            self.incumbent.raise_least_unserved(least)
        for patch in self.pool.map(rescue, quay.level, jobs):
            if patch:
                quay.take(0, patch, only_if_better=True)

    def _idle(self, evolution: Evolution, least_gain: float) -> int:
        model = evolution.level.model
        shift_cost = model.problem.shift_cost(evolution.best.point[model.variables.counts])
        return idle_generations(evolution.history, least_gain, shift_cost)

    def _sketch(self, member: Individual) -> None:
        """Show the quay's best with the other units rounded up, until there are whole plans."""
        if self._sketched is None or member.rank < self._sketched.rank:
            self._sketched, quay, model = member, self.quay.level.model, self._run.model
            given, moves = (
                quay.decisions(member.point),
                over_yards(model.problem, quay.moves(member.point).sum(axis=1)),
            )
            self.incumbent.offer(
                manned(model, moves, given.counts[:, quay.problem.layout.quay_cranes], given.handed)
            )

    def _bound(self) -> None:
        model, problem = (self.whole if self._small else self.quay).level.model, self._run.problem
        counts = self.whole.best.point[self._run.model.variables.counts]
        price = (
            0.9
            * (problem.shift_cost(counts) - problem.shift_cost(problem.lower))
            / max(problem.demand.sum(), 1)
        )
        parts = [BoundPart(periods, price) for periods in divide(model, _BOUND_RUN)]
        self.incumbent.raise_bound(sum(self.pool.map(partial_bound, model, parts)))
